import pytest

from tests.filing.orders import alike, in_order


@pytest.mark.parametrize(
    "forms",
    [
        ("۸فا۱/۶۲", "فا۸ ۱/۶۲", "فا۸۱/۶۲", "1/62فا8", "62/1فا8", "8 فا 1.62"),
        ("۹۵۵/۰۸ ج۵۶۸", "۹۵۵/۰۸ ۵۶۸ج", "955.08 ج 568", "۹۵۵/۰۸/ج۵۶۸", "\u202b955/08\u202c \u202aج568\u202c"),
        ("۹۵۵ الف۲۳ ۱۳۸۰", "۹۵۵ ۲۳الف ۱۳۸۰", "955 ا23 1380"),
        ("891.5511", "891/.5511", "891.55/11", "۸۹۱٫۵۵۱۱"),
    ],
)
def test_a_dewey_number_has_one_key_however_it_is_stored(forms):
    alike(*forms, rules="dewey")


def test_dewey_shelf_order():
    in_order("025.4", "409.9", "۴فا۰/۷", "۴فا۳", "410", "953", "953 M36", "953 M36 1990", "953 M36i", "953 M361",
             "953 M4", "953 M4 v.2", "953 M4 v.10", "953.01", "[Fic]", rules="dewey")  # fmt: skip
    in_order("۳۳۱ س۶۴۴خ", "۳۳۱ س۶۴۴خ و ۲", "۳۳۱ س۶۴۴خ و ۱۰", "۳۳۱ س۶۴۴خ ۱۳۵۰", "۳۳۱ س۶۴۴د", rules="dewey")
    in_order("۳۳۸ الف ب - ج", "۳۳۸ س ع - ج", "۳۳۸ س ع - ج ۱۳۵۰", "۳۳۸ س ع - د", "۳۳۸ ف ر - الف", rules="dewey")


@pytest.mark.parametrize(
    "forms",
    [
        ("DSR۱۲۱/ج۵", "DSR۱۲۱/۵ج", "DSR 121 / ج 5", "dsr121 .ج5"),
        ("PIR۸۰۵۸/۲/الف۲ک۹ ۱۳۸۰", "PIR8058/2/2الف9ک 1380", "PIR8058.2 /الف2 ک9 1380"),
        ("PJ7864.A35 Z5 1990", "PJ 7864 .A35Z5 1990", "PJ7864 A35 .Z5 1990."),
    ],
)
def test_an_lc_number_has_one_key_however_it_is_stored(forms):
    alike(*forms, rules="lcc")


def test_lc_shelf_order():
    in_order("DS79", "DS79 .F36", "DS79 .F36 1950", "DS79 .F36 1950b", "DS79 .F36 A2", "DS79 .F4", "DS79 .F4 v.2",
             "DS79 .F4 v.10", "DS79.65 .A1", "DS79.7", "DS100", "DSR5/آ۹", "DSR5/الف۲", "DSR5/ب۱", "DSR5/و۲", "DSR5/ه۲",
             "DT1", "Microfilm 7", rules="lcc")  # fmt: skip
