"""Building the authorised heading from the forms seen."""

import pytest

from mustanad_cataloguing import Citation, Contributed, Form, build_authorised, check_record, choose_citation
from mustanad_marc.headings import display_text
from tests.cataloguing.shorthand import AUTHORITY, BOOK, compose, field, fixed, lines, record


def seen(subfields, uses=1, tag="100 1", **more):
    return Form(field(f"{tag}\\$a{subfields}"), uses, **more)


def built(*forms):
    """The headings, whichever form comes first."""
    found, reverse = (
        sorted(display_text(f.field) for f in build_authorised(one).forms) for one in (forms, forms[::-1])
    )
    assert found == reverse
    return found


@pytest.mark.parametrize(
    ("dates", "best"),
    [
        ({"1950-": 9, "1950-2020": 1}, "1950-2020"),
        ({"d. 1701 or 2": 9}, "-1701 or 1702"),
        ({"16501701": 9, "1650-1701": 1}, "1650-1701"),
        ({"1701-1650": 9, "-1701": 1}, "-1701"),
        ({"active 17th century": 9, "-1701": 1}, "-1701"),
        ({"1701": 9, "-1701": 1}, "-1701"),
        ({"active 17th century": 1, "approximately 1680": 2}, "active 17th century"),
        ({"-1701": 9, "1650-1702": 1}, "-1701"),
        ({"-1701": 2, "1650-1701": 1, "1651-1701": 1}, "-1701"),
        ({"1690-1761": 1, "1650-1761": 1}, "1690-1761"),
        ({"1650-1701": 5, "1605-1701": 1}, "1650-1701"),
    ],
)
def test_the_fullest_sound_dates_win_unless_others_outweigh_them(dates, best):
    assert built(*(seen(f"Qaṣṣār, Munīr,$d{text}", uses) for text, uses in dates.items())) == [f"Qaṣṣār, Munīr, {best}"]


def test_garbled_dates_that_nothing_settles_stay_out_of_the_heading_and_its_variants():
    made = compose(seen("Qaṣṣār, Munīr,$d16501701"))
    assert lines(made, "1", "4") == [r"100 1\$aQaṣṣār, Munīr"]


def test_dates_and_titles_reach_every_script_in_its_own_language():
    forms = seen("Mustaʻṣim,$cSultan of Yemen,$dca. 1301-1370", tag="100 0"), seen("المستعصم", tag="100 0")
    assert built(*forms) == [
        "Mustaʻṣim, Sultan of Yemen, approximately 1301-1370",
        "المستعصم، سلطان اليمن، حوالي 1301-1370",
    ]


def test_each_heading_keeps_the_calendar_of_its_own_forms():
    forms = (
        seen("Qaṣṣār, Munīr,$d1058-1111", 5),
        seen("القصار، منير،$dت. 505 هـ"),
        seen("قصار، منیر،$d۴۵۰-۵۰۵ق.", language="per"),
    )
    arabic = seen("القصار، منير", language="ara")
    assert built(*forms[::2], forms[1]._replace(language="ara"), arabic) == [
        "Qaṣṣār, Munīr, 1058-1111",
        "القصار، منير، 450-505 هـ",
        "قصار، منیر، ۴۵۰-۵۰۵ق.",
    ]
    assert built(forms[1], seen("Qaṣṣār, Munīr"))[0] == "Qaṣṣār, Munīr"


def test_dates_that_were_left_behind_from_another_heading_do_not_spread():
    copied = seen("Qaṣṣār, Munīr,$d1274-1348", copied_dates=True)
    assert built(copied, seen("Qaṣṣār, Munīr", 3)) == ["Qaṣṣār, Munīr"]
    assert built(copied) == ["Qaṣṣār, Munīr, 1274-1348"]


@pytest.mark.parametrize(
    ("spellings", "best"),
    [
        ({"الاميني، ابراهيم أحمد": 9, "الأمينى، إبراهيم احمد": 1}, "الأميني، إبراهيم أحمد"),
        ({"إبن القصار، مصطفي": 9, "ابن القصار، مصطفى": 1}, "ابن القصار، مصطفى"),
        ({"قصار، حمزه": 5, "القصار، حمزة": 1}, "القصار، حمزة"),
        ({"القصىبى، ىحىى": 1}, "القصيبي، يحيى"),
        ({"القصار، ابارهيم": 1, "القصار، ابراهيم": 3}, "القصار، ابراهيم"),
        ({"منير القصار": 5, "القصار، منير": 1}, "القصار، منير"),
        ({"Qassar, Munir": 9, "Qaṣṣār, Munīr": 1}, "Qaṣṣār, Munīr"),
        ({"Qaṣṣār, Mūnīr": 1, "Qaṣṣār, Munīr": 1}, "Qaṣṣār, Munīr"),
        ({"Qaṣṣār, Sa‘īd": 9, "Qaṣṣār, Saʻīd": 1}, "Qaṣṣār, Saʻīd"),
        ({"Qaṣṣār, Sālim ibn Salīm": 1, "Qassar, Salim ibn Salim": 1}, "Qaṣṣār, Sālim ibn Salīm"),
        ({"Qaṣṣār, M.": 9, "Qaṣṣār, Munīr": 1}, "Qaṣṣār, Munīr"),
    ],
)
def test_careful_spelling_beats_careless_and_common_spelling_beats_a_slip(spellings, best):
    assert built(*(seen(text, uses) for text, uses in spellings.items())) == [best]


def test_the_arabic_shows_which_diacritics_are_right():
    assert built(seen("Baṭṭāḥ, Munīr", 2), seen("Baṭṭāh, Munīr", 3), seen("بطاح، منير"))[0] == "Baṭṭāḥ, Munīr"


def test_a_persian_heading_has_persian_letters_and_an_arabic_one_does_not():
    forms = seen("كرماني، علي", 9), seen("کرمانی، علی")
    assert built(*(form._replace(language="per") for form in forms)) == ["کرمانی، علی"]
    assert built(forms[0]._replace(uses=1, language="ara"), forms[1]._replace(uses=9, language="ara")) == [
        "كرماني، علي"
    ]


def test_the_language_of_a_book_alone_gives_no_second_form():
    guessed = seen("كرماني، منير،$dca. 1650-1701", language="per", guessed_language=True)
    assert built(guessed) == ["كرماني، منير، حدود 1650-1701"]
    assert built(guessed, seen("كرماني، منير", language="ara")) == ["كرماني، منير، حوالي 1650-1701"]
    assert len(built(guessed._replace(guessed_language=False), seen("كرماني، منير", language="ara"))) == 2


def test_the_form_with_an_lc_number_leads_unless_it_is_a_rare_slip():
    usual = seen("Qaṣṣār, Abū Bakr Munīr", 5)
    assert built(usual, seen("Qaṣṣār, Munīr", 2, numbered=2)) == ["Qaṣṣār, Munīr"]
    assert built(usual, seen("Qaṣṣār, Abū Bakr Munrī", numbered=1)) == ["Qaṣṣār, Abū Bakr Munīr"]


def test_another_vocabulary_has_no_say_in_the_name():
    assert built(seen("Kassar, Mounir", 9, borrowed=9), seen("Qassar, Munir")) == ["Qassar, Munir"]


def test_a_rare_title_or_a_role_does_not_join_a_surname_and_a_title_belongs_in_its_own_subfield():
    assert built(seen("Qaṣṣār, Munīr", 3), seen("Qaṣṣār, Munīr,$cPasha")) == ["Qaṣṣār, Munīr"]
    assert built(seen("Qaṣṣār, Munīr,$ctranslator")) == ["Qaṣṣār, Munīr"]
    made = compose(seen("Mustaʻṣim, Caliph", 2), seen("Mustaʻṣim,$cCaliph", tag="100 0"))
    assert lines(made, "1") == [r"100 0\$aMustaʻṣim,$cCaliph"]


def test_a_country_keeps_its_english_name():
    forms = seen("Iraq.$bWizārat al-Rayy", 3, "110 1"), seen("ʻIrāq.$bWizārat al-Rayy", 1, "110 1")
    assert built(*forms) == ["Iraq. Wizārat al-Rayy"]


def test_a_first_indicator_does_not_depend_on_which_form_came_first():
    forms = [seen("Dār al-Rayy", tag="110 1"), seen("Dār al-Rayy", tag="110 2")]
    assert lines(compose(*forms), "1") == lines(compose(*forms[::-1]), "1") == [r"110 2\$aDār al-Rayy"]


def test_a_family_keeps_its_colons():
    text = "Qaṣṣār (Family :$d1750-1903 :$cAleppo, Syria)"
    assert lines(compose(seen(text, tag="100 3")), "1") == [rf"100 3\$a{text}"]


def test_an_established_heading_is_never_rebuilt():
    own = record(AUTHORITY, "001 1", fixed(p33="a"), r"100 1\$aQassar, Munir,$dd. 1701")
    made = compose(seen("Qaṣṣār, Munīr,$d1650-1701", 9), contributed=[Contributed("A", own)])
    assert lines(made, "1") == [r"100 1\$aQassar, Munir,$dd. 1701"]


def test_a_garbled_form_is_no_variant_and_one_in_english_words_is_traced_in_arabic():
    forms = [
        seen("القصار، منير،$d1650-1701", 5),
        seen("القصار، منىر"),
        seen("ابن القصار، منير،$dapproximately 1650-1701"),
    ]
    assert lines(compose(*forms), "4") == [r"400 1\$aابن القصار، منير،$dحوالي 1650-1701"]


@pytest.mark.parametrize(
    ("fields", "rules"),
    [
        ([r"100 1\$aQaṣṣār, Munīr,$d1701-1650"], ["garbled-dates"]),
        ([r"100 1\$6880-01$aQaṣṣār, Munīr,$d1650-1701", r"880 1\$6100-01$aالقصار، منير،$d16501701"], []),
        ([r"100 0\$aالمستعصم،$cKeeper of the Seal"], ["foreign-words"]),
        ([r"100 0\$aالمستعصم،$cCaliph"], []),
        ([r"710 2\$aDār al-Rayy (Cairo"], ["garbled-name"]),
    ],
)
def test_what_no_rule_mends_is_a_finding(fields, rules):
    assert [finding.rule for finding in check_record(record(BOOK, *fields)) if "-" in finding.rule[3:]] == rules


@pytest.mark.parametrize(
    ("language", "name", "cited"),
    [
        ("ara", "القصار، منير", ("كتاب الري", "حققه منير القصار")),
        ("eng", "Qaṣṣār, Munīr", ("Kitāb al-rayy", "ḥaqqaqahu Munīr al-Qaṣṣār")),
        ("ara", "ابن وحشية، أحمد بن علي", ("كتاب الري", "لابن وحشية")),
        ("ara", "القصار، وليد", ("كتاب الري", "")),
    ],
)
def test_a_670_is_in_the_language_of_cataloguing_and_quotes_only_what_names_this_person(language, name, cited):
    versions = [
        Citation("Kitāb al-rayy", found="li-Ibn Waḥshīyah ; ḥaqqaqahu Munīr al-Qaṣṣār"),
        Citation("كتاب الري", found="لابن وحشية ؛ حققه منير القصار"),
    ]
    work = choose_citation(versions, [field(rf"100 1\$a{name}")], language)
    assert (work.title, work.found) == cited


def test_an_lc_number_does_not_promote_an_880_that_the_romanisation_refutes():
    latin = seen("Qaṣṣār, Sulaymān", 4, numbered=1)
    assert built(latin, seen("القصار، سلميان", 2, numbered=1), seen("القصار، سليمان", 2))[1] == "القصار، سليمان"


def test_a_name_as_its_bearer_spelt_it_borrows_no_diacritics():
    romanised = seen("Qaṣṣār, Munīr Fāris")
    assert built(seen("Qassar, Mouneer Fares", 9), romanised) == ["Qassar, Mouneer Fares"]
    assert built(seen("Qussar, Munir", 9), romanised) == ["Qussar, Munir"]
    assert built(seen("Qassar, Munir", 9), romanised) == ["Qaṣṣār, Munīr"]


def test_quotation_marks_in_a_romanisation_become_ayn_and_hamza():
    assert built(seen("Qaṣṣār, ‘Alā’", 2), seen("Qassar, Ala")) == ["Qaṣṣār, ʻAlāʼ"]
    assert built(seen("D’Arcy, Émile", 2), seen("D’Arcy, Emile")) == ["D’Arcy, Émile"]


def test_a_fuller_form_is_not_moved_into_the_name():
    made = compose(seen("Weller, J. (John)", 2), seen("Weller, J.$q(John)"))
    assert lines(made, "1") == [r"100 1\$aWeller, J.$q(John)"]


def test_a_hamza_that_a_name_does_not_need_is_no_sign_of_care():
    assert built(seen("القصار، داود", 2), seen("القصار، داؤد")) == ["القصار، داود"]


def test_the_words_of_arabic_dates_and_titles_are_spelt_with_care():
    assert built(seen("منير،$cالامام،$d915او 916-965", tag="100 0")) == ["منير، الإمام، 915 أو 916-965"]
    forms = seen("القصار، منير،$d1642- حو. 1707", 3), seen("القصار، منير،$d1642-حوالى 1707")
    assert built(*forms) == ["القصار، منير، 1642-حوالي 1707"]


def test_ibn_between_two_names_loses_its_alif_where_a_form_shows_it():
    forms = seen("القصار الحلبي، منير ابن وديع", 3), seen("القصار، منير بن وديع")
    assert built(*forms) == ["القصار الحلبي، منير بن وديع"]
