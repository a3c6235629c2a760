import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_cataloguing import (
    Citation,
    Contributed,
    Form,
    Policy,
    authorised_form,
    authorised_forms,
    check_record,
    clean_heading,
    main_heading,
    record_status,
    series_treatment,
)
from mustanad_marc.identifiers import record_identifiers
from mustanad_marc.mnemonic import format_record
from mustanad_marc.record import Field
from tests.cataloguing.shorthand import AUTHORITY, compose, errors, field, fixed, line, lines, record

LATIN = field(r"700 1\$6880-01$aḤaddād, Samīr,$d1950-2010,$eauthor.")
ARABIC = field("100 1\\$a\u200fحداد ، سمير$d1950-2010.")
UNDATED = field(r"100 0\$aسمير حداد.")
FORMS = [Form(LATIN, 9, ("B",), (ARABIC,)), Form(ARABIC, 2, ("A",)), Form(UNDATED, 30, ("C",))]


def member(library, *fields, **codes):
    head = (AUTHORITY, f"001 {library}7", "005 20080501120000.0", fixed(**codes), rf"040 \\$a{library}$c{library}")
    return Contributed(library, record(*head, *fields))


def test_a_new_record_is_whole():
    made = compose(
        *FORMS,
        agency="XX-UC",
        works=[Citation("أيام الري /", "1999.", "سمير حداد", "A", "b1")],
        identifiers=["viaf:12", "lccn:n80000001"],
        former_ids=["m0"],
        start=1950,
        end=2010,
    )
    assert format_record(made) == [
        r"=LDR  00000nz\\a2200000oi\4500",
        "=001  m1",
        "=003  Mustanad",
        "=005  20240301093000.0",
        r"=008  240301nn\azznnaabn\\\\\\\\\\\b\aad\\\\\d",
        r"=024  7\$a12$2viaf",
        r"=035  \\$a(DLC)n80000001",
        r"=035  \\$z(Mustanad)m0",
        r"=040  \\$aXX-UC$bara$erda$cXX-UC$flocal",
        r"=046  \\$f1950$g2010$2edtf",
        r"=100  1\$aحداد، سمير،$d1950-2010",
        r"=400  0\$aسمير حداد",
        r"=400  1\$aḤaddād, Samīr,$d1950-2010",
        r"=670  \\$aأيام الري، 1999:$b(سمير حداد)$w(A)b1",
        r"=700  14$wna$aḤaddād, Samīr,$d1950-2010",
    ]
    assert check_record(made) == []
    assert record_status(made) == "provisional"
    assert {"viaf:12", "lccn:n80000001", "mustanad:m0"} <= record_identifiers(made, "X")


@pytest.mark.parametrize(
    ("policy", "heading"),
    [
        (Policy(), "حداد، سمير،"),
        (Policy(scripts=("Latn", "Arab")), "Ḥaddād, Samīr,"),
        (Policy(order=("most_used",)), "سمير حداد،"),
        (Policy(libraries=("c",)), "سمير حداد،"),
        (Policy(order=("library", "script"), libraries=("B", "A")), "Ḥaddād, Samīr,"),
        (Policy(order=("fullest",)), "Ḥaddād, Samīr,"),
    ],
)
def test_the_policy_chooses_the_heading(policy, heading):
    assert main_heading(compose(*FORMS, policy=policy)).first("a") == heading


def test_spellings_with_one_conflict_key_count_together():
    forms = [Form(field(r"100 0\$aدِمَشْقي"), 2), Form(field(r"100 0\$aدمشقي."), 3), Form(field(r"100 0\$aالشامي"), 4)]
    assert lines(compose(*forms), "1", "4") == [r"100 0\$aدمشقي", r"400 0\$aالشامي"]


def test_the_other_script_is_the_form_paired_with_the_heading():
    made = compose(*FORMS, Form(field(r"100 1\$aHaddad, S.,$d1950-2010"), 50))
    assert authorised_form(made, "Latn").first("a") == "Ḥaddād, Samīr,"


def test_the_other_script_can_go_in_an_880():
    made = compose(*FORMS, policy=Policy(other_scripts="880"))
    assert lines(made, "1", "4", "7", "8") == [
        r"100 1\$6880-01$aحداد، سمير،$d1950-2010",
        r"400 0\$aسمير حداد",
        r"880 1\$6100-01/(B$aḤaddād, Samīr,$d1950-2010",
    ]
    assert check_record(made) == []
    assert authorised_forms(made) == authorised_forms(compose(*FORMS))


def test_a_member_gets_its_own_language_or_else_the_heading():
    made = compose(
        Form(field(r"100 0\$aابن سينا"), 5, language="ara"),
        Form(field(r"100 0\$aبوعلی سینا"), language="per"),
        Form(field(r"100 0\$aAvicenna")),
    )
    asked = [{}, {"language": "fa"}, {"language": "ar"}, {"language": "en"}, {"script": "Cyrl"}]
    expected = ["ابن سينا", "بوعلی سینا", "ابن سينا", "Avicenna", "ابن سينا"]
    assert [authorised_form(made, **arguments).first("a") for arguments in asked] == expected


RUMI_AR, RUMI_FA = field(r"100 0\$aجلال الدين الرومي"), field(r"100 1\$aمولوی، جلال‌الدین")


def served(made):
    return [authorised_forms(made, language, automatic=True)["Arab"].first("a") for language in ("ara", "per", "eng")]


@pytest.mark.parametrize(("arabic", "persian"), [(1, 5), (5, 1)])
@pytest.mark.parametrize("texts", [("جلال الدين الرومي", "مولوی"), ("ابن سينا", "ابن سینا")])
def test_each_language_is_served_its_own_spelling_whichever_is_the_heading(texts, arabic, persian):
    first, second = (field(rf"100 0\$a{text}") for text in texts)
    made = compose(Form(first, arabic, language="ara"), Form(second, persian, language="per"))
    assert served(made) == [*texts, texts[persian > arabic]]
    assert (len(made.tagged("700")), errors(made)) == (1, [])


def test_a_heading_that_both_languages_use_needs_no_equivalent():
    forms = [
        Form(RUMI_AR, 5, language="ara"),
        Form(RUMI_AR, 3, language="per"),
        Form(field(r"100 0\$aمولانا"), language="per"),
    ]
    assert compose(*forms).tagged("700") == []


def test_an_established_heading_is_not_displaced_by_a_form_of_its_own_language():
    forms = Form(RUMI_AR, 9, language="ara"), Form(RUMI_FA, 9, language="per")
    sent = record(AUTHORITY, "001 1", fixed(p33="a"), r"040 \\$aX$bper", r"100 0\$aمولانا")
    assert served(compose(*forms, contributed=[Contributed("A", sent)])) == ["جلال الدين الرومي", "مولانا", "مولانا"]
    typed = record(AUTHORITY, "001 m1", fixed(p33="a"), r"100 0\$aالرومي")
    assert served(compose(*forms, edited=typed)) == ["الرومي", "مولوی، جلال‌الدین", "الرومي"]


@pytest.mark.parametrize(("control", "asked", "unasked"), [("$wna", 2, 2), ("", 2, 1), ("$wnn", 2, 1), ("$wnb", 1, 1)])
def test_a_7xx_is_substituted_unasked_only_if_it_says_that_it_may_be(control, asked, unasked):
    place = record(r"151 \\$aمصر", rf"751 \0{control}$aEgypt")
    assert (len(authorised_forms(place)), len(authorised_forms(place, automatic=True))) == (asked, unasked)


@pytest.mark.parametrize(
    ("heading", "typed"),
    [(r"110 2\$aبنك مصر", True), (r"110 2\$aبنك مصر.$bاجتماع$d(1990)", False), (r"111 2\$aندوة الري", False)],
)
def test_the_entity_type_is_optional_and_only_for_bodies(heading, typed):
    made = compose(Form(field(heading)), policy=Policy(entity_types=True))
    assert lines(made, "075") == [r"075 \\$aاسم هيئة$bco$2auce"] * typed
    assert [finding.rule for finding in check_record(made)] == []
    assert lines(compose(Form(field(heading))), "075") == []


@pytest.mark.parametrize(
    ("heading", "years", "expected"),
    [
        (r"100 0\$aأرسطو", {"start": -384, "end": -322}, [r"046 \\$f-0383$g-0321$2edtf"]),
        (r"100 0\$aالجاحظ", {"end": 868}, [r"046 \\$g0868$2edtf"]),
        (r"100 0\$aحافظ", {"start": 1301, "end": 1400, "active": True}, [r"046 \\$s1301$t1400$2edtf"]),
        (r"110 2\$aجمعية النور", {"start": 1900}, [r"046 \\$q1900$2edtf"]),
        (r"100 0\$aحافظ", {"start": 1400, "end": 1301}, []),
    ],
)
def test_years_are_coded_by_kind_of_entity(heading, years, expected):
    assert lines(compose(Form(field(heading)), **years), "046") == expected


def test_a_contributed_record_comes_out_as_it_went_in_but_for_its_numbers():
    source = member("A", r"100 1\$aḤaddād, Samīr,$d1950-2010.", r"670 \\$aX", r"999 \\$alocal", p29="n")
    made = compose(contributed=[source], agency="UC")
    assert lines(made) == [r"035 \\$a(A)A7", r"040 \\$aA$cA$dUC", *lines(source.record)[1:]]
    assert (made.leader, made.control("008")) == (source.record.leader, source.record.control("008"))


def test_an_established_heading_stays_and_gains_the_forms_seen():
    made = compose(*FORMS, contributed=[member("A", r"100 1\$aHaddad, Sam", p29="n")])
    assert [line(form) for form in authorised_forms(made).values()] == [
        r"100 1\$aHaddad, Sam",
        r"100 1\$aحداد، سمير،$d1950-2010",
    ]
    assert len(made.tagged("400")) == 3
    assert errors(made) == []


def test_a_policy_that_puts_script_first_changes_a_contributed_heading_but_not_an_edited_one():
    source, policy = member("A", r"100 1\$aHaddad, Sam"), Policy(order=("script", "dated", "established"))
    made = compose(*FORMS, contributed=[source], policy=policy)
    assert r"400 1\$wnne$aHaddad, Sam" in lines(made)
    assert next(form.first("a") for form in authorised_forms(made).values()) == "حداد، سمير،"
    assert lines(compose(*FORMS, edited=source.record, policy=policy), "1") == [r"100 1\$aHaddad, Sam"]


def test_composing_again_from_an_edited_record_adds_nothing():
    arguments = {"identifiers": ["viaf:12"], "former_ids": ["m0"], "works": [Citation("X")], "start": 1950}
    made = compose(*FORMS, **arguments)
    assert compose(*FORMS, edited=made, **arguments) == made


def test_a_merge_keeps_numbers_sources_and_each_librarys_series_treatment():
    a = member("A", r"010 \\$an 80000001", r"130 \0$aكتب للجميع", r"645 \\$at$5A", r"675 \\$aX", p12="ab", p29="n")
    b = member(
        "B",
        r"010 \\$an 80000002",
        r"130 \0$aكتب الجميع",
        r"430 \0$aكتب للجميع",
        r"641 \\$aNumbered from 1960",
        r"645 \\$an",
        r"675 \\$aX$aY",
        r"999 \\$alocal",
        p12="aa",
    )
    made = compose(contributed=[b, a], policy=Policy(libraries=("A",)))
    assert lines(made, "01", "03", "1", "4", "675", "9") == [
        r"010 \\$an 80000001$zn 80000002",
        r"035 \\$a(B)B7",
        r"035 \\$a(A)A7",
        r"130 \0$aكتب للجميع",
        r"430 \0$aكتب الجميع",
        r"675 \\$aX$aY",
    ]
    assert [series_treatment(made, library).tracing for library in "abc"] == ["t", "n", None]
    assert errors(made) == []


def test_a_deleted_contribution_is_not_the_base_of_a_heading_in_use():
    source = member("A", r"100 1\$aHaddad, Sam")
    gone = Contributed("A", replace(source.record, leader="00000dz  a2200000n  4500"))
    assert record_status(compose(*FORMS, contributed=[gone])) == "provisional"
    assert record_status(compose(contributed=[gone])) == "deleted"


def test_a_cluster_with_no_word_is_refused():
    with pytest.raises(ValueError, match="needs a heading"):
        compose(Form(field(r"100 1\$a.,$eauthor")))


def test_a_policy_is_json():
    policy = Policy(order=("fullest",), libraries=("A",))
    assert Policy.from_data(json.loads(json.dumps(policy.to_data()))) == policy


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"order": ["longest"]}, "not a criterion"),
        ({"order": "script"}, "list"),
        ({"scripts": ["arabic"]}, "ISO 15924"),
        ({"other_scripts": "4XX"}, "7XX or 880"),
        ({"most_citations": 0}, "whole number"),
        ({"language": ""}, "code"),
        ({"name_profile": "yes"}, "true or false"),
        ({"colour": 1}, "no setting"),
    ],
)
def test_a_wrong_policy_is_refused_with_its_cause(data, cause):
    with pytest.raises(ValueError, match=cause):
        Policy.from_data(data)


MESSY = st.builds(
    Field,
    st.sampled_from(["100", "700", "610", "711", "830", "650", "651"]),
    st.text("0123 x", min_size=2, max_size=2),
    st.lists(st.tuples(st.sampled_from("aabcdqtxe6"), st.text("aسع1 ,،.(\u200fʻ-ال", max_size=7)), max_size=4).map(
        tuple
    ),
)


@given(
    st.lists(st.builds(lambda *given: Form(*given), MESSY, st.integers(1, 3)), max_size=5),
    st.randoms(),
    st.sampled_from(["7XX", "880"]),
)
def test_any_forms_in_any_order_give_one_valid_record(forms, random, other_scripts):
    forms, policy = [*forms, Form(field(r"100 0\$aZ"))], Policy(other_scripts=other_scripts)
    made = compose(*forms, policy=policy)
    random.shuffle(forms)
    assert compose(*forms, policy=policy) == made
    assert errors(made) == []


@given(MESSY)
def test_a_clean_heading_is_already_clean(messy):
    assert clean_heading(clean_heading(messy)) == clean_heading(messy)
