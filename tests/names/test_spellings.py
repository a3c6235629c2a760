"""Spellings that are learned from pairs, and names whose spaces fall differently."""

import pytest

from mustanad_names import index_keys, probe_keys
from mustanad_names.persons.transliteration import surprise
from tests.support.persons import compared, person

ONE = [
    ("فؤاد علاق", "Fouad Allag"),
    ("میرحسین صدرعرفایی", "Mir-Hossein Sadre-Orafaee"),
    ("کریمی‌نژاد، فرهاد", "Karimi Nejad, Farhad"),
    ("رشيد بوشعالة", "Rachid Bouchaala"),
    ("جمال الجندي", "Gamal El-Gendy"),
    ("جاسم القطامي", "Jassim Al-Gatami"),
]


@pytest.mark.parametrize(("arabic", "latin"), ONE)
def test_regional_spellings_and_compounds_are_found_and_linked(arabic, latin):
    a, b = person(arabic), person(latin)
    assert index_keys(a) & probe_keys(b) and index_keys(b) & probe_keys(a)
    assert compared(a, b).verdict == "link"


@pytest.mark.parametrize(
    ("arabic", "latin"),
    [
        ("شحادات، نبيل", "Shahadati, Nabil"),
        ("الزيتونجي، فوزي", "Zaytunji, Fawzia"),
        ("انصاریان، حسین", "Ansarian, Hassan"),
        ("زیتونچی، رضا", "Zeytunchi, Gholamreza"),
    ],
)
def test_near_names_are_not_linked(arabic, latin):
    assert compared(arabic, latin).verdict != "link"


def test_a_usual_spelling_surprises_less_than_a_strange_one():
    usual, strange, unrelated = (surprise((word,), "شريف") for word in ("Cherif", "Sarifo", "Mahmoud"))
    assert usual < strange < unrelated
