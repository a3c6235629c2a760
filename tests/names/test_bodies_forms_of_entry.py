"""Embassies, rulers, branches and places: what the form of a heading says beyond its words."""

import pytest

from tests.support.bodies import body, codes, compared


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("اليابان.$bسفارة (الأردن)", "سفارة اليابان في الأردن"),
        ("اليابان.$bسفارة (الأردن)", "السفارة اليابانية بالأردن"),
        ("اليابان.$bسفارة (الأردن)", "Embassy of Japan in Jordan"),
        ("فرانسه.$bسفارت (ایران)", "سفارت فرانسه در ایران"),
    ],
)
def test_an_embassy_is_linked_however_it_is_entered(a, b):
    assert compared(a, b).verdict == "link"


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("اليابان.$bسفارة (الأردن)", "سفارة الأردن في اليابان"),
        ("اليابان.$bسفارة (الأردن)", "السفارة الأردنية باليابان"),
        ("سفارة قطر لدى الهند", "سفارة الهند لدى قطر"),
        ("Embassy of Sudan in Kenya", "Kenyan Embassy in Sudan"),
        ("فرانسه.$bسفارت (ایران)", "سفارت ایران در فرانسه"),
    ],
)
def test_an_embassy_has_a_direction(a, b):
    found = compared(a, b)
    assert (found.verdict, found.conflict) == ("apart", True)


def test_a_consulate_is_not_known_by_its_host_country_alone():
    assert compared("فرنسا.$bقنصلية (المغرب)", "فرنسا.$bقنصلية (طنجة، المغرب)").verdict == "propose"


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("المغرب.$bحاكم (1961-1999 : الحسن الثاني)", "المغرب.$bالملك (1961-1999 : الحسن الثاني)"),
        ("عمان.$bالسلطان (1970-2020 : قابوس بن سعيد)", "Oman.$bSovereign (1970-2020 : Qābūs)"),
        ("مصر.$bالخديوي (1863-1879 : إسماعيل)", "مصر.$bحاكم (1863-1879 : إسماعيل)"),
    ],
)
def test_a_ruler_is_known_by_years_and_name_whatever_the_title(a, b):
    found = compared(a, b)
    assert found.verdict == "link"
    assert "same-ruler" in codes(found)


@pytest.mark.parametrize(
    "other",
    [
        "الأردن.$bحاكم (1999- : عبد الله الثاني)",
        "الأردن.$bحاكم (1952-1999 : طلال)",
        "الأردن.$bرئيس الوزراء (1952-1999 : الحسين)",
        "العراق.$bحاكم (1952-1999 : الحسين)",
        "الأردن.$bالملك",
    ],
)
def test_another_reign_name_office_or_country_is_another_heading(other):
    assert compared("الأردن.$bالملك (1952-1999 : الحسين)", other).verdict != "link"


@pytest.mark.parametrize(
    ("bare", "placed"),
    [
        ("جامعة الزيتونة", "جامعة الزيتونة (الأردن)"),
        ("نادي الهلال", "نادي الهلال (أم درمان)"),
        ("Dār al-Andalus", "دار الأندلس (جدة)"),
        ("کتابخانه ملک", "کتابخانه ملک (تهران)"),
    ],
)
def test_a_place_on_one_side_gives_a_proposal_and_no_link(bare, placed):
    found = compared(bare, placed)
    assert found.verdict == "propose"
    assert "place-absent" in codes(found)


def test_a_place_that_the_name_already_gives_is_no_doubt():
    assert compared("جامعة الموصل", "جامعة الموصل (العراق)").verdict == "link"


def test_an_880_that_drops_the_place_does_not_lead_to_a_namesake():
    assert compared(body("Nādī al-Hilāl (Sudan)", "نادي الهلال"), "نادي الهلال").verdict == "propose"


def test_a_branch_may_be_entered_as_a_unit_or_by_a_qualifier():
    unit = "دانشگاه پیام نور.$bمرکز شیراز"
    assert compared(unit, "دانشگاه پیام نور (شیراز)").verdict == "propose"
    assert compared(unit, "دانشگاه پیام نور (مرکز شیراز)").verdict == "link"
    assert compared(unit, "دانشگاه پیام نور (مشهد)").verdict == "apart"


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("قطر.$bوزارة الشؤون البلدية", "قطر.$bوزارة الشئون البلدية"),
        ("جمعية المسؤولية الاجتماعية (مصر)", "جمعية المسئولية الاجتماعية (مصر)"),
        ("إيران.$bوزارة الصناعة", "ایران.$bوزارت صنعت"),
        ("إيران.$bوزارة الزراعة", "ایران.$bوزارت کشاورزی"),
    ],
)
def test_spellings_and_cognates_are_not_synonyms(a, b):
    found = compared(a, b)
    assert found.verdict == "link"
    assert "wording-differs" not in codes(found)
