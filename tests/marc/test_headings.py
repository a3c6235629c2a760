import unicodedata

import pytest

from mustanad_marc.headings import authority_type, display_text, find_headings, heading_script, name_part, trim
from mustanad_marc.keys import conflict_key, match_key
from tests.cataloguing.shorthand import field, line, record


def test_headings_are_numbered_by_tag_and_empty_ones_are_passed_over():
    book = record(r"245 10$aX", r"650 \0$aWater", r"700 1\$eeditor", r"700 1\$aHaddad", r"830 \0$aBooks ;$v1")
    assert [(h.tag, h.occurrence, h.type, h.use) for h in find_headings(book)] == [
        ("650", 1, "subject", "subject"),
        ("700", 2, "person", "added"),
        ("830", 1, "title", "series"),
    ]


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        (r"700 12$iContains:$aA,$d1900-$eauthor.$tB.$n2$0x", r"700 12$aA,$d1900-"),
        (r"610 10$aEgypt.$tTreaties.$d1936$xHistory", r"610 10$aEgypt."),
        (r"711 2\$aForum$n(2 :$d1990).$eBoard,$jeditor", r"711 2\$aForum$n(2 :$d1990).$eBoard,"),
    ],
)
def test_the_name_part_has_no_relator_title_or_subdivision(heading, name):
    assert line(name_part(field(heading))) == name


@pytest.mark.parametrize(
    ("text", "trimmed"),
    [("حداد، سمير.", "حداد، سمير"), ("Haddad, S.,", "Haddad, S."), ("1904-.", "1904-"), ("Nur Co. ;", "Nur Co.")],
)
def test_a_final_mark_goes_unless_it_belongs_to_the_data(text, trimmed):
    assert trim(text) == trimmed


def test_a_series_is_shown_without_its_number_and_a_subject_with_its_dashes():
    assert display_text(field(r"830 \0$aBooks ;$v3.$x1234-5678")) == "Books"
    assert display_text(field("650 \\0$a\u200fالري$zمصر.$2x")) == "الري--مصر"


def test_a_name_with_a_title_or_a_subdivision_is_not_a_person():
    kinds = [authority_type(field(r"100 0\$aA" + rest)) for rest in ("", "$tB", "$xB")]
    assert kinds == ["person", "title", "subject"]


def test_the_script_is_that_of_the_entry_element():
    assert heading_script(field(r"100 0\$aحافظ،$dactive 14th century,$eauthor.")) == "Arab"


@pytest.mark.parametrize("name", ["Ṭabarī, Muḥammad ibn Jarīr", "الأئمة، مؤمن آل", "خانۀ کتاب"])
def test_one_name_in_nfc_and_nfd_has_one_key_and_one_display(name):
    composed, decomposed = (field(r"100 1\$a" + unicodedata.normalize(form, name)) for form in ("NFC", "NFD"))
    assert composed != decomposed
    for view in (conflict_key, match_key, display_text):
        assert view(composed) == view(decomposed)


@pytest.mark.parametrize(
    ("a", "b", "conflict", "match"),
    [
        ("$aʻAlī, Ḥasan,$eauthor.$0x", "$a‘Ali, Hasan", True, True),
        ("$aعلی‌زاده", "$aعليزاده", True, True),
        ("$aعلی زاده", "$aعليزاده", False, True),
        ("$aأحمد ابن علي", "$aاحمد بن على", False, True),
        ("$aAli, Hasan", "$aAli Hasan", False, True),
        ("$aحداد$cمهندس", "$aحداد", False, False),
        ("$aپارسا", "$aبارسا", False, False),
        ("$aالحداد", "$aحداد", False, False),
    ],
)
def test_the_match_key_is_looser_than_the_conflict_key(a, b, conflict, match):
    a, b = field("100 1\\" + a), field("700 0\\" + b)
    assert (conflict_key(a) == conflict_key(b), match_key(a) == match_key(b)) == (conflict, match)
