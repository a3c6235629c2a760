"""Which two personal headings are linked, proposed or kept apart, and why."""

import json
import unicodedata
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_names import doubted_forms, index_keys, learn_spellings, probe_keys, profile, spelling_words
from tests.support.needs import ROOT
from tests.support.persons import codes, compared, groups, name, person

GHAZZALI = [
    "$aالغزالي، أبو حامد محمد بن محمد،$dت. 505 هـ",
    "$aغزالی، محمد بن محمد،$d۴۵۰-۵۰۵ق.",
    "$aGhazzālī,$d1058-1111",
]
HIS_BROTHER = "$aGhazzālī, Aḥmad ibn Muḥammad,$d-1126"
A_MODERN_NAMESAKE = "$aالغزالي، محمد،$d1917-1996"


@pytest.mark.parametrize("inline", [False, True])
@pytest.mark.parametrize("order", list(permutations(GHAZZALI)))
def test_three_spellings_join_in_any_order_and_the_namesakes_stay_apart(order, inline):
    names = [*order, HIS_BROTHER, A_MODERN_NAMESAKE]
    names = [text[2:].replace("$d", " ") for text in names] if inline else names
    assert groups(*names) == [[0, 1, 2], [3], [4]]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("ابن خلدون، عبد الرحمن بن محمد", "ʻAbd al-Raḥmān ibn Muḥammad Ibn Khaldūn"),
        ("Ibn-Ḫaldūn, ʿAbd-ar-Raḥmān Ibn-Muḥammad", "Ibn Khaldūn, ʻAbd al-Raḥmān ibn Muḥammad, 1332-1406"),
        ("الشدياق، أحمد فارس", "Chidiac, Ahmed Farès"),
        ("زرین\u200cکوب، عبدالحسین", "Zarrinkoub, Abdolhossein"),
        ("$aدهخدا، علی\u200cاکبر،$d۱۲۵۸-۱۳۳۴ش.", "$aDihkhudā, ʻAlī Akbar,$d1879-1956"),
        ("Cevdet Paşa, Ahmet, 1822-1895", "أحمد جودت باشا، 1822-1895"),
        ("باكثير، علي أحمد", "Bā Kathīr, ʻAlī Aḥmad"),
        ("پورداود، ابراهیم", "Pūr Dāvūd, Ibrāhīm"),
        ("بن جلون، الطاهر", "Benjelloun, Tahar"),
        ("رحمة الله، مليحة", "Raḥmat Allāh, Malīḥah"),
        ("بروكلمان، كارل", "Brockelmann, Carl"),
        ("Avicenna, 980-1037", "ابن سينا، 370-428 هـ"),
        ("السيوطي، ت 911 هـ", "Suyūṭī, Jalāl al-Dīn ʻAbd al-Raḥmān ibn Abī Bakr, 1445-1505"),
        ("الدكتور شبلي شميل", "Shumayyil, Shiblī"),
    ],
)
def test_one_person_is_linked_across_scripts_schemes_and_calendars(one, other):
    assert groups(one, other) == [[0, 1]]


@pytest.mark.parametrize(
    ("one", "other", "reason"),
    [
        ("الطباطبائي، حسن", "Ṭabāṭabāʼī, Ḥusayn", "ism-differs"),
        ("تيمور، محمد", "تيمور، محمود", "ism-differs"),
        ("السبكي، علي بن عبد الكافي", "Subkī, ʻAbd al-Wahhāb ibn ʻAlī", "lineage-order"),
        ("البغدادي، جعفر بن يحيى", "البغدادي، يحيى بن جعفر", "lineage-order"),
        ("الحلبي، عمر بن خليل", "الحلبي، عمر بن يوسف", "father-differs"),
        ("الخولي، عبد الرحمن", "الخولي، عبد الرحيم", "ism-differs"),
        ("ابن قتيبة", "قتيبة", "ibn-or-abu"),
        ("أبو شامة", "شامة", "ibn-or-abu"),
    ],
)
def test_near_misses_are_not_linked(one, other, reason):
    found = compared(one, other)
    assert found.verdict != "link"
    assert reason in codes(found)


@pytest.mark.parametrize(
    ("one", "other", "reason"),
    [
        ("زيدان، جرجي، 1861-1914", "Zaydān, Jirjī, 1930-1999", "dates-conflict"),
        ("$aʻAbbās$bI,$cKhedive of Egypt", "$aعباس$bالثاني،$cخديوي مصر", "numeration-differs"),
        ("Dumas, Alexandre, Sr.", "Dumas, Alexandre, Jr.", "seniority-differs"),
        ("=100  3\\$aالبستاني", "=100  0\\$aالبستاني", "family"),
    ],
)
def test_a_conflict_keeps_equal_names_apart(one, other, reason):
    found = compared(one, other)
    assert (found.verdict, found.conflict) == ("apart", True)
    assert reason in codes(found)


def test_a_shared_rare_name_proves_more_than_a_shared_common_one():
    assert compared("محمد أحمد", "Muḥammad Aḥmad").score < compared("محمد الزفتاوي", "Muḥammad al-Ziftāwī").score


@pytest.mark.parametrize("qualified", ["$aحداد، سمير$c(مهندس)", "حداد، سمير (مهندس)", "$aḤaddād, Samīr$c(Agronomist)"])
def test_a_qualifier_on_one_side_asks_for_a_cataloguer(qualified):
    found = compared("حداد، سمير", qualified)
    assert found.verdict == "propose"
    assert "qualifier" in codes(found)


def test_a_rulers_forename_is_not_linked_to_a_surname():
    assert compared("$aإسكندر$bالثاني،$cقيصر روسيا", "إسكندر، نجيب").verdict != "link"


def test_equal_dates_do_not_join_two_given_names_even_through_the_surname_alone():
    brother, sister = "Khūrī, Nabīl, 1700-1760", "Khūrī, Zaynab, 1700-1760"
    assert compared(brother, sister).verdict == "propose"
    assert groups(brother, sister, "خوري، 1700-1760", "خوري، نبيل، 1700-1760") == [[0, 3], [1], [2]]


def test_one_qualifier_in_two_languages_is_no_obstacle():
    assert compared("$aḤaddād, Samīr$c(Engineer)", "$aحداد، سمير$c(مهندس)").verdict == "link"


def test_a_bare_common_name_that_equals_a_variant_is_only_proposed():
    authority = person("$aالكيلاني، محمد علي،$d1901-1970", variants=["محمد علي"])
    found = compared(authority, "محمد علي")
    assert found.verdict == "propose"
    assert {"common-name", "traced"} <= codes(found)


@pytest.mark.parametrize(("one", "other"), [("محمدی، علی", "Mohammadi, Ali"), ("John Smith", "Smith, John, 1950-")])
def test_a_common_iranian_or_western_name_is_only_proposed(one, other):
    assert compared(one, other).verdict == "propose"


def test_a_year_does_not_confirm_a_fragment_of_the_commonest_names():
    assert compared("محمد، ت 1111", GHAZZALI[0]).verdict != "link"
    assert compared("$aمحمد،$cالنبي،$d-632", "$aMuḥammad,$cProphet,$d-632").verdict == "link"


def test_a_heading_equal_to_one_side_of_an_880_pair_is_linked_however_common():
    paired = person("Muṣṭafá, Maḥmūd", "مصطفى، محمود")
    assert [compared(paired, side).verdict for side in ("Mustafa, Mahmud.", "مصطفى، محمود")] == ["link", "link"]
    assert compared(person("Muṣṭafá, Maḥmūd, 1896-1941", "مصطفى، محمود"), "مصطفى، محمود").verdict == "propose"


def test_an_880_that_names_someone_else_merges_nobody():
    mispaired = name("Mubārak, Zakī", "عقراوي، متى")
    assert groups(mispaired, "Mubārak, Zakī", "عقراوي، متى") == [[0, 1], [2]]
    assert doubted_forms(profile(mispaired)) == {1}
    assert doubted_forms(person("Mubārak, Zakī", "مبارك، زكي")) == set()
    found = compared(profile(mispaired), "عقراوي، متى")
    assert "doubtful-880" in codes(found) and found.score <= 0.5


def test_composed_and_decomposed_letters_are_one_name():
    text = "Ṭahṭāwī, Rifāʻah Rāfiʻ"
    composed, decomposed = (person(unicodedata.normalize(form, text)) for form in ("NFC", "NFD"))
    assert index_keys(composed) == index_keys(decomposed)
    assert compared(composed, decomposed).verdict == "link"


def test_an_880_teaches_a_spelling_that_then_links_other_names():
    taught = learn_spellings(person("Colquhoun, Yūsuf, 1901-1970", "كهون، يوسف، 1901-1970"))
    assert taught == {("colquhoun", "كهون")}
    spellings = {word: {other} for pair in taught for word, other in (pair, pair[::-1])}
    a, b = person("Colquhoun, Ibrāhīm Khalīl"), person("كهون، إبراهيم خليل")
    assert "colquhoun" in spelling_words(a)
    assert (compared(a, b).verdict, compared(a, b, spellings).verdict) == ("apart", "link")


def test_a_mistaken_880_teaches_nothing():
    assert learn_spellings(person("Taymūr, Muḥammad, 1892-1921", "تيمور، محمود، 1892-1921")) == set()
    assert learn_spellings(person("Ḥalabī, Yūsuf, 1901-1970", "الحنبلي، يوسف، 1901-1970")) == set()
    assert learn_spellings(person("Mubārak, Zakī", "عقراوي، متى")) == set()


def test_every_reason_is_worded_in_three_languages_and_names_the_parts():
    reasons = compared(GHAZZALI[0], GHAZZALI[2]).reasons
    assert {"parts-agree", "dates-converted", "parts-unmatched"} <= {reason.code for reason in reasons}
    assert all(len(set(reason.text)) == 3 and "{" not in "".join(reason.text) for reason in reasons)
    assert all("Ghazzālī" in text and "الغزالي" in text for text in reasons[0].text)


CASES = [
    case
    for case in map(json.loads, (ROOT / "tests/cases/marc21-authority.jsonl").read_text("utf-8").splitlines())
    if case["kind"] in ("same", "different") and case["a"].startswith("=100")
]


@pytest.mark.parametrize("case", [case for case in CASES if case["kind"] == "same"], ids=lambda case: case["id"])
def test_the_guides_same_persons(case):
    if "fields" in case:
        heading, *variants = case["fields"]
        assert groups(name(heading, variants=variants, established_by="GUIDE"), case["a"], case["b"]) == [[0, 1, 2]]
    else:
        a, b = person(case["a"]), person(case["b"])
        assert probe_keys(a) & index_keys(b)
        assert compared(a, b).verdict != "apart"


@pytest.mark.parametrize(
    "case", [case for case in CASES if (case["kind"], case["level"]) == ("different", "entity")], ids=lambda c: c["id"]
)
def test_the_guides_different_persons(case):
    assert compared(case["a"], case["b"]).verdict == "apart"


WORDS = "محمد بن أبو عبد الله الدين ، ( ) الشيخ المعروف الثاني حسن الحلبي Ḥasan al- ibn Abū , of II J. Sir 1111 -505 ʻ"
NAMES = st.lists(st.sampled_from(WORDS.split()), max_size=8).map(" ".join) | st.text(max_size=20).map("\u200f{}".format)


@given(NAMES, NAMES, NAMES)
def test_comparing_is_symmetric_and_never_fails(one, other, variant):
    a, b = person(one, variants=[variant]), person(other)
    there, back = compared(a, b), compared(b, a)
    assert there == back
    assert 0 <= there.score <= 1
    assert there.reasons == back.reasons != []
    assert index_keys(a) and probe_keys(a)
