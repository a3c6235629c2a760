"""One word against another, in one script or two."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_names.words import SAME_WORD, likeness, phrase_key, read_word, split_words

SPELLINGS = [
    ("طبري", "Ṭabarī"),
    ("غزالی", "Ghazzālī"),
    ("غزالي", "Ġazzālī"),
    ("خطيب", "Ḫaṭīb"),
    ("خطيب", "K̲h̲aṭīb"),
    ("جاحظ", "Djāḥiẓ"),
    ("جاحظ", "Ǧāḥiẓ"),
    ("شدياق", "Chidiac"),
    ("خوري", "Khoury"),
    ("اسحاق", "Ishaq"),
    ("رضوی", "Raz̤avī"),
    ("رضوی", "Razavi"),
    ("قزوینی", "Ghazvini"),
    ("ذهبي", "Thahabi"),
    ("حافظ", "Hafezh"),
    ("جلبي", "Çelebi"),
    ("زيدان", "Зейдан"),
    ("Šaʿrānī", "Shaʻrānī"),
    ("فاطمة", "فاطمه"),
]


@pytest.mark.parametrize(("one", "other"), SPELLINGS)
def test_the_usual_spellings_of_a_word_are_alike_and_share_a_key(one, other):
    a, b = read_word(one), read_word(other)
    assert likeness(a, b) >= SAME_WORD - 0.1
    assert set(a.keys) & set(b.keys)


@pytest.mark.parametrize(
    ("one", "other"),
    [("حامد", "Ḥamīd"), ("حسين", "Ḥasan"), ("محمود", "Muḥammad"), ("طبري", "Ṭabarānī"), ("حلبي", "Ḥillī")],
)
def test_long_vowels_and_consonants_tell_words_apart(one, other):
    assert likeness(read_word(one), read_word(other)) < SAME_WORD - 0.1


def test_a_title_has_one_key_in_both_scripts():
    assert phrase_key("تاريخ الأدب العربي", 4) == phrase_key("Tārīkh al-adab al-ʻArabī /", 4)
    assert phrase_key("تاريخ الأدب العربي", 4) != phrase_key("Tārīkh al-adab al-Fārisī", 4)


def test_words_keep_their_marks_and_lose_the_invisible_ones():
    assert split_words("\u200fal-Maʻarrī, علی\u200cزاده") == ["al", "Maʻarrī", "علیزاده"]


@given(*[st.text("abdhiklmrsuāīḥṣʻ'ابحرسعلمهوي", min_size=1, max_size=9)] * 2)
def test_likeness_is_symmetric_and_from_0_to_1(one, other):
    a, b = read_word(one), read_word(other)
    assert 0 <= likeness(a, b) == likeness(b, a) <= 1 == likeness(a, a)
