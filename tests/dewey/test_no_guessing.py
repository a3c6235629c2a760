import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_dewey import DeweyError, Tables, build, dictionary_number, explain, normalise, read_step

OWN = {
    "notation": {"T2": {"-55": "Iran"}, "schedule": {"780": {"en": "music", "fa": "موسیقی"}, "069": "museums"}},
    "bases": {"780": {"zeros": 0}, "069": {"add": [[{"table": "T2", "range": ["3", "9"]}]]}},
    "languages": {"per": {"class": "491.55"}},
}


def make(base, *steps, **options):
    return build(base, [read_step(step) for step in steps], **options)


def refusal(base, *steps):
    with pytest.raises(DeweyError) as caught:
        make(base, *steps)
    return caught.value.rule


def test_unknown_zeros_after_a_final_zero_are_asked_for():
    with pytest.raises(DeweyError, match=r"Ambiguous.*780\.3 or 780\.03"):
        make("780", "T1:03")
    assert make("780", "T1:03,zeros=0").number == "780.3"


@pytest.mark.parametrize(
    ("base", "steps", "number", "rule"),
    [
        ("621", ["T1:03"], "621.03", "DD-11"),
        ("621.9", ["T2:44"], "621.944", "DD-5"),
        ("385", ["T1:09", "T2:55"], "385.0955", "DD-5"),
        ("611", ["T1:03,zeros=1"], "611.03", "DD-10"),
        ("301", ["T1:025", "T1:05"], "301.02505", "DD-11"),
        ("368.9", ["T1:09,zeros=1", "T2:73"], "368.90973", "DD-15"),
        ("810", ["T3:1"], "811", "DD-28"),
    ],
)
def test_what_the_tables_do_not_bear_out_is_marked_unverified(base, steps, number, rule):
    built = make(base, *steps)
    assert (built.number, built.verified, [doubt.rule for doubt in built.doubts]) == (number, False, [rule])


def test_what_the_tables_forbid_is_refused():
    assert refusal("385", "T2:44") == "DD-4"
    assert refusal("900", "T1:04") == refusal("900", "T1:09") == "DD-8"
    assert refusal("530", "T4:3") == "DD-20"
    assert refusal("420", "T3:1") == "DD-18"
    assert refusal("-09", "T2:44") == refusal("385", "T7:1") == refusal("385", "T1:9") == "DD-1"


def test_filler_zeros_are_dropped_where_the_rules_say_and_nowhere_else():
    assert make("900", "T1:03").number == "903"
    assert make("420", "T4:82").number == "428.2"
    assert make("۴۲۰", "T1:-۰۷۲").number == "420.72"


def test_a_zero_that_may_be_a_separator_or_a_subdivision_is_ambiguous():
    analysis = explain("327.5405")
    assert analysis.status == "ambiguous"
    assert {r.parts[1].table for r in analysis.readings} == {"zero", "T1"}


def test_arab_modifications_are_not_assumed():
    meanings = {r.scheme: r.meaning.en for r in explain("811").readings}
    assert (explain("811").status, meanings) == (
        "ambiguous",
        {"arab": "Arabic literature", "standard": "American literature"},
    )
    assert explain("811", "arab").status == "explained"
    with pytest.raises(DeweyError, match="Ambiguous"):
        dictionary_number(["eng", "ara"])


def test_an_unknown_number_is_not_split_by_sight():
    assert explain("297.0944") == ("297.0944", "unknown", ())
    partial = explain("385.09441")
    assert (partial.status, [r.remainder for r in partial.readings]) == ("partial", ["1"])
    assert [r.parts for r in explain("909").readings] == [()]


def test_a_reversed_number_is_reported_and_not_repaired():
    with pytest.raises(DeweyError, match=r"reversed.*420\.72"):
        normalise("72 .420")


def test_a_library_supplies_its_own_tables():
    tables = Tables(OWN)
    assert make("780", "T1:09", "T2:55", tables=tables)[::2] == ("780.955", ())
    assert explain("069.55", tables=tables).readings[0].parts[0].meaning.en == "Iran"
    assert dictionary_number(["per", "eng"], tables=tables) == "491.55321"
    assert explain("069.55").status == "unknown"


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ([], "an object"),
        ({"base": {}}, "no members but notation"),
        ({"bases": {"780": {"zeros": "1"}}}, "780 zeros"),
        ({"bases": {"780": {"add": [[{"table": "T9"}]]}}}, "780 table"),
        ({"bases": {"780": {"add": [[{"table": "T2", "range": [4, 9]}]]}}}, "780 range"),
        ({"notation": {"T2": {"x": "y"}}}, "digits"),
    ],
)
def test_bad_tables_are_refused_with_the_place(tables, cause):
    with pytest.raises(DeweyError, match=cause):
        Tables(tables)


@given(st.sampled_from(["327", "305.8", "385.", "338.47", "42", "9", "611."]), st.text("0012345479", max_size=6))
def test_every_exact_reading_builds_the_number_again(start, more):
    digits = (start.replace(".", "") + more).ljust(3, "0")
    number = f"{digits[:3]}.{digits[3:].rstrip('0')}".rstrip(".")
    for reading in explain(number, "arab").readings:
        if not reading.remainder:
            steps = ["0" if part.table == "zero" else f"{part.table}:{part.notation}" for part in reading.parts]
            assert make(reading.base, *steps, scheme="arab").number == number
