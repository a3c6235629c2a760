"""One word against another, in one script or two."""

import random
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_names import words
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


def whole_distance(one, one_absent, other, other_absent):
    """The weighted edit distance by its definition, with nothing left out."""

    @cache
    def between(i, j):
        ways = [between(i - 1, j) + one_absent[i - 1]] if i else []
        ways += [between(i, j - 1) + other_absent[j - 1]] if j else []
        if i and j:
            costs = words._costs().get(one[i - 1], {one[i - 1]: 0.0})
            ways.append(between(i - 1, j - 1) + costs.get(other[j - 1], words._UNLIKE))
        return min(ways, default=0.0)

    return between(len(one), len(other))


def test_leaving_out_the_cells_over_the_limit_changes_no_distance():
    chance, under = random.Random(9), 0
    for _ in range(3000):
        one, other = ("".join(chance.choices("aiāhtm'اهتم", k=chance.randint(0, 7))) for _ in range(2))
        pair = one, words._absences(one, chance.random() < 0.5), other, words._absences(other, chance.random() < 0.5)
        most, whole = chance.uniform(0.05, 4), whole_distance(*pair)
        assert words._distance(*pair, most) == min(whole, most), (one, other, most)
        under += whole < most
    assert 500 < under < 2500
