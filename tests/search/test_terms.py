import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_search.fulltext.analyzer import stems, terms, tokens
from mustanad_search.fulltext.documents import centuries


@pytest.mark.parametrize(
    "spellings",
    [
        ["عبد الرحمن", "عبدالرحمن", "عبد‌الرحمن", "عَبْدُ الرَّحْمَن"],
        ["ʻAbd al-Raḥmān", "Abdurrahman", "Abdulrahman", "abd ar-rahman", "Abdel Rahman"],
        ["Abd Allah", "Abdullah", "Abdallah", "Abdalla"],
        ["Nūr al-Dīn", "Nuruddin", "Nureddine"],
        ["صلاح الدين", "صلاحالدین"],
        ["أبو بكر", "ابوبکر", "أبي بكر"],
        ["الآلوسي", "آلوسی", "الوسي"],
        ["للتربية", "التربية", "والتربيه", "تربية"],
        ["١٣٢٥", "۱۳۲۵", "1325"],
        ["l'Institut", "Institut"],
    ],
)
def test_the_ways_of_writing_a_name_have_the_same_terms(spellings):
    assert len({tuple(stems(terms(spelling))) for spelling in spellings}) == 1


@pytest.mark.parametrize("word", ["الله", "عبده", "عبدي", "ابواب", "ali", "alavi", "abdi", "odin", "li", "an"])
def test_a_word_that_only_looks_like_a_compound_or_an_article_stays_whole(word):
    assert stems(terms(word)) == [word]


@given(st.text(st.sampled_from("الله عبدالدين‌abdulrhinzep'ʻāİﷺ-،,1٣\u064e\u202e") | st.characters(), max_size=40))
def test_every_term_is_one_indexable_word_with_a_place_in_the_text(text):
    read = tokens(text)
    assert [token.term for token in read] == terms(text)
    for term, start, end in read:
        assert 0 <= start < end <= len(text)
        assert all(len(part.split()) == 1 and ":" not in part for part in (term.stem, term.plain, term.spelling))


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [(1889, 1973, [19, 20]), (1901, 2000, [20]), (None, 1900, [19]), (-63, 14, [-1, 1]), (None, None, [])],
)
def test_an_authority_belongs_to_each_century_that_its_years_touch(start, end, expected):
    assert centuries(start, end) == expected
