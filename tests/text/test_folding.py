import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_text.folding import fold, fold_digits, fold_strictly, tidy, words
from mustanad_text.scripts import script_of


@pytest.mark.parametrize(
    "spellings",
    [
        ["دمشق", "دِمَشْق", "دمشـــق", "\u200fدمشق\u202c", "ﺩﻣﺸﻖ"],
        ["كتابي", "کتابی"],
        ["علیزاده", "علی‌زاده"],
        ["خانه", "خانۀ", "خانهٔ", unicodedata.normalize("NFD", "خانۀ")],
        ["ʻAlī", "‘Ali", "`ALI", "ʿAlī", "´Ali", "ali"],
        ["1399", "١٣٩٩", "۱۳۹۹"],
    ],
)
def test_strict_folding_hides_keyboards_marks_and_case(spellings):
    assert len({fold_strictly(text) for text in spellings}) == 1


@pytest.mark.parametrize("spellings", [["أخبار", "اخبار", "إخبار"], ["فارسي", "فارسى"], ["فاطمة", "فاطمه"]])
def test_only_loose_folding_hides_hamza_and_final_letters(spellings):
    assert len({fold(text) for text in spellings}) == 1
    assert len({fold_strictly(text) for text in spellings}) == len(spellings)


@pytest.mark.parametrize(("a", "b"), [("پدر", "بدر"), ("گل", "كل"), ("چام", "جام"), ("ژاله", "زاله")])
def test_persian_letters_stay_distinct(a, b):
    assert fold(a) != fold(b)


def test_tidy_text_keeps_its_spelling_and_its_non_joiner():
    assert tidy(" \u202bعلی‌زاده\u00a0\tHa\u0304fiz\x00\u202c") == "علی‌زاده Hāfiz"
    assert fold_digits("ت. ٥٧٤هـ") == "ت. 574هـ"
    assert words(fold("al-Ṭabarī، 310")) == ["al", "tabari", "310"]


@given(
    st.text(
        st.characters(min_codepoint=0x20, max_codepoint=0x17F) | st.characters(min_codepoint=0x600, max_codepoint=0x6FF)
    )
)
def test_folding_is_blind_to_the_normal_form(text):
    assert fold(unicodedata.normalize("NFD", text)) == fold(unicodedata.normalize("NFC", text))


@pytest.mark.parametrize(
    ("text", "script"), [("حافظ b", "Arab"), ("ʻAlī", "Latn"), ("Иван", "Cyrl"), ("١٩٥٠-", "Zyyy")]
)
def test_the_script_is_that_of_most_letters(text, script):
    assert script_of(text) == script
