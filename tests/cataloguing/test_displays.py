import pytest

from mustanad_cataloguing import (
    make_tracing,
    public_record,
    reciprocal_tracing,
    references,
    relation_of,
    relations,
    thesaurus_view,
)
from tests.cataloguing.shorthand import field, fixed, line, lines, record

BODY = r"110 2\$aجمعية النور"


def shown(*fields, language="en", **arguments):
    return [(r.source, r.phrase, r.target) for r in references(record(*fields), language, **arguments)]


@pytest.mark.parametrize(("language", "phrase"), [("ar", "السابق"), ("fa", "پیشین"), ("en", "Predecessor")])
def test_a_designator_runs_from_the_heading_in_the_readers_language(language, phrase):
    assert shown(BODY, r"510 2\$wr$iالسابق :$aالفجر", language=language) == [("جمعية النور", phrase, "الفجر")]


def test_a_free_label_is_shown_as_written():
    assert shown(BODY, r"510 2\$wr$iRival:$aX") == [("جمعية النور", "Rival", "X")]


def test_another_script_gives_one_see_reference_unless_it_is_hidden():
    assert shown(BODY, r"410 2\$aNur", r"710 24$aNur") == [("Nur", "Search under", "جمعية النور")]
    assert [row[0] for row in shown(BODY, r"880 2\$6110-00$aNur", r"710 24$wa$aLight")] == ["Nur"]


def test_a_reference_appears_only_in_its_indexes():
    fields = (fixed(p14="aab"), BODY, r"410 2\$aAny", r"410 2\$wnc$aSeries", r"410 2\$wnh$aNone")
    assert [row[0] for row in shown(*fields)] == ["Any", "Series"]
    assert [row[0] for row in shown(*fields, index="name")] == ["Any"]
    assert [row[0] for row in shown(*fields, index="series")] == ["Series"]


def test_phrases_and_the_dash_can_be_set():
    assert shown(r"150 \\$aA$xB", r"450 \\$aC", phrases={"see": "انظر"}, dash=" - ") == [("C", "انظر", "A - B")]


def test_a_complex_reference_lists_its_targets_and_a_history_its_lines():
    see, history = references(record(BODY, r"664 \\$aSee$bA.$tWork$aand$bB.", r"665 \\$aOne.$aTwo."))
    assert (see.cited, history.target) == (("A. Work", "B."), "One.\nTwo.")


def test_the_thesaurus_view_labels_by_the_code_itself():
    term = record(r"150 \\$aالقدم", r"450 \\$aالأقدام", r"550 \\$wg$aالساق", r"550 \\$aالأحذية")
    assert thesaurus_view(term, "ar") == [("مستخدم لـ", "الأقدام"), ("مصطلح عام", "الساق"), ("مصطلح مترابط", "الأحذية")]


def test_the_public_never_sees_staff_notes_addresses_or_logons():
    whole = record(
        BODY, r"371 \\$aX", r"667 \\$aX", r"670 \\$aS", r"680 \\$iP", r"856 4\$uU$kX$lX", r"880 \\$6667-00$aX"
    )
    assert lines(public_record(whole)) == [BODY, r"680 \\$iP", r"856 4\$uU"]
    assert r"670 \\$aS" in lines(public_record(whole, sources=True))


@pytest.mark.parametrize(
    ("tracing", "back"),
    [
        (r"510 2\$wa$aX", r"510 2\$wb$aجمعية النور"),
        (r"510 2\$wt$aX", r"510 2\$wr$iالتابع هرميًا :$aجمعية النور"),
        (r"510 2\$wr$iSuccessor:$aX", r"510 2\$wr$iPredecessor:$aجمعية النور"),
        (r"550 \\$wg$aX", r"510 2\$wh$aجمعية النور"),
        (r"510 2\$wr$iRival:$aX", r"510 2\$aجمعية النور"),
    ],
)
def test_a_code_is_answered_by_a_code_and_a_designator_by_a_designator(tracing, back):
    assert line(reciprocal_tracing(field(BODY), field(tracing))) == back


@pytest.mark.parametrize("language", ["ar", "fa", "en"])
def test_every_relation_is_read_back_and_is_its_reciprocals_reciprocal(language):
    for name, relation in relations().items():
        assert relation_of(make_tracing(field(BODY), name, language=language)) == relation
        assert relations()[relation.reciprocal].reciprocal == name


def test_an_unknown_relation_is_refused():
    with pytest.raises(ValueError, match="not a known relation"):
        make_tracing(field(BODY), "rival")
