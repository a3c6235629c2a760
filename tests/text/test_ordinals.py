import pytest

from mustanad_text.ordinals import ordinal_value, read_ordinal, roman_value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("الأول", 1), ("الأولى", 1), ("الثانية عشرة", 12), ("الحادي والعشرون", 21), ("الخامس و الثلاثين", 35),
        ("نخستین", 1), ("سومین", 3), ("بیست و یکمین", 21), ("سی‌امین", 30), ("al-Thālith ʻashar", 13),
        ("al-Ḥādī wa-al-ʻIshrūn", 21), ("al-Thāniyah", 2), ("Duvvumīn", 2), ("twenty-first", 21), ("dix-septième", 17),
        ("vingt et unième", 21), ("3rd", 3), ("2ème", 2), ("(١٢ :", 12), ("XIV", 14), ("XIIe", 12), ("۵ امین", 5),
    ],
)  # fmt: skip
def test_an_ordinal_is_read_in_each_language(text, value):
    assert ordinal_value(text) == value


@pytest.mark.parametrize("text", ["", "twenty", "عشر", "first aid", "IIII", "الدولي"])
def test_other_words_have_no_value(text):
    assert ordinal_value(text) is None


def test_an_ordinal_inside_a_name_tells_where_it_ends():
    assert read_ordinal(["الموتمر", "الثاني", "عشر", "للاثار"], 1) == (12, 3)
    assert read_ordinal(["الموتمر", "الثاني"], 0) is None


def test_roman_numerals_subtract():
    assert [roman_value(numeral) for numeral in ("iv", "MCMXC", "vx")] == [4, 1990, None]
