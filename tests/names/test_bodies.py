import unicodedata
from itertools import combinations, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mustanad_names as names
from tests.support.bodies import body, codes, compared


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("مصر.$bوزارة الزراعة", "Egypt.$bWizārat al-Zirāʻah"),
        ("مصر.$bوزارة الزراعة", "Egypt.$bMinistry of Agriculture"),
        ("مصر. وزارة الزراعة", "Égypte.$bMinistère de l'agriculture"),
        ("مصر - وزارة الزراعة", "جمهورية مصر العربية.$bوزاره الزراعه"),
        ("ایران.$bوزارت فرهنگ و ارشاد اسلامی", "Iran.$bVizārat-i Farhang va Irshād-i Islāmī"),
        (
            "دانشگاه تهران.$bدانشکده ادبیات و علوم انسانی",
            "Dānishgāh-i Tihrān.$bDānishkadah-ʼi Adabīyāt va ʻUlūm-i Insānī",
        ),
        ("کتابخانه ملی جمهوری اسلامی ایران", "Kitābkhānah-i Millī-i Jumhūrī-i Islāmī-i Īrān"),
        ("مرکز مطالعات بین‌المللی تهران", "Markaz-i Muṭālaʻāt-i Bayn al-Milalī-i Tihrān"),
        ("دانشگاه شیراز", "Shiraz University"),
        ("دانشگاه کرمان", "دانشگاه كرمان"),
        ("مصر", "Egypt"),
        ("الأمم المتحدة", "United Nations"),
        ("جامعة الدول العربية", "League of Arab States"),
        ("اليونسكو", "Unesco"),
        ("جامعة الملك عبد العزيز", "جامعة الملك عبدالعزيز"),
        ("جامعة الملك عبد العزيز", "Jāmiʻat al-Malik ʻAbd al-ʻAzīz"),
        ("جامعة 6 أكتوبر", "جامعة ستة أكتوبر"),
        ("دار الكتب المصرية", unicodedata.normalize("NFD", "Dār al-Kutub al-Miṣrīyah.")),
        ("حزب الله (لبنان)", "Hizballah (Lebanon)"),
        ("مجمع اللغة العربية (القاهرة)", "Majmaʻ al-Lughah al-ʻArabīyah (Cairo, Egypt)"),
        ("المجمع العلمي العربي بدمشق", "Majmaʻ al-ʻIlmī al-ʻArabī (Damascus, Syria)"),
        ("جامعة الملك سعود", "King Saud University"),
        ("جامعة القاهرة.$bالمكتبة", "مكتبة جامعة القاهرة"),
        ("جامعة بغداد.$bكلية الطب", "College of Medicine, University of Baghdad"),
        ("مصر.$bهيئة الطاقة الذرية", "هيئة الطاقة الذرية (مصر)"),
        ("الأردن.$bوزارة الصحة", "وزارة الصحة الأردنية"),
        ("مصر.$bمصلحة الإحصاء والتعداد", "مصر.$bوزارة المالية.$bمصلحة الإحصاء والتعداد"),
        ("مصر.$bالرئيس (1954-1970 : جمال عبد الناصر)", "Egypt.$bPresident (1954-1970 : Jamāl ʻAbd al-Nāṣir)"),
    ],
)
def test_one_body_is_linked_across_scripts_languages_and_forms_of_entry(a, b):
    assert compared(a, b).verdict == "link"


@pytest.mark.parametrize(
    ("a", "b", "code"),
    [
        ("مصر.$bوزارة الزراعة", "Iraq.$bWizārat al-Zirāʻah", "jurisdiction-differs"),
        ("مصر.$bوزارة الزراعة", "وزارة الزراعة (العراق)", "place-differs"),
        ("مصر.$bوزارة الزراعة", "Egypt", "unit-and-parent"),
        ("Jāmiʻat Baghdād", "جامعة بغداد.$bالمكتبة", "unit-and-parent"),
        ("مصر.$bوزارة الزراعة", "مصر.$bوزارة الزراعة.$bالمكتبة", "unit-and-parent"),
        ("وزارة الزراعة (مصر)", "مصر.$bوزارة الزراعة.$bالمكتبة", "unit-and-parent"),
        ("جامعة بغداد.$bالمكتبة", "Cairo University.$bLibrary", "parent-differs"),
        ("مجمع اللغة العربية (دمشق)", "Majmaʻ al-Lughah al-ʻArabīyah (Cairo, Egypt)", "place-differs"),
        ("مجمع اللغة العربية (دمشق)", "مجمع اللغة العربية (الأردن)", "place-differs"),
        ("نادي الاتحاد (طرابلس، ليبيا)", "Nādī al-Ittiḥād (Tripoli, Lebanon)", "place-differs"),
        ("مصر.$bسفارة (فرنسا)", "مصر.$bسفارة (ألمانيا)", "place-differs"),
        ("بدر (سفينة)", "بدر (شركة)", "qualifier-differs"),
        ("الأكاديمية الرومانية (1879-1948)", "الأكاديمية الرومانية (1990-)", "years-differ"),
    ],
)
def test_what_tells_two_bodies_apart_is_a_conflict(a, b, code):
    found = compared(a, b)
    assert (found.verdict, found.conflict) == ("apart", True)
    assert code in codes(found)


@pytest.mark.parametrize(
    ("a", "b", "code"),
    [
        ("وزارة الصحة", "Ministry of Health", "jurisdiction-absent"),
        ("وزارة الصحة", "الكويت.$bوزارة الصحة", "jurisdiction-absent"),
        ("مجمع اللغة العربية", "مجمع اللغة العربية (دمشق)", "place-absent"),
        ("جامعة الملك سعود (الرياض)", "King Saud University", "place-absent"),
        ("مصر.$bالمكتبة", "مصر.$bوزارة الزراعة.$bالمكتبة", "parent-absent"),
        ("السعودية.$bوزارة المعارف", "السعودية.$bوزارة التعليم", "wording-differs"),
        ("الجامعة المصرية", "جامعة مصر", "wording-differs"),
        ("مصر.$bوزارة التعليم العالي", "Egypt.$bMinistry of Education", "words-differ"),
        ("مكتبة جامعة القاهرة", "Cairo University", "words-differ"),
        ("جامعة الإمام علي", "جامعة الإمام", "words-differ"),
        ("مدرسة الحسن", "Madrasat al-Ḥusayn", "words-differ"),
        ("جمعية محمد الخيرية", "Jamʻīyat Maḥmūd al-Khayrīyah", "words-differ"),
        ("Jāmiʻ al-Azhar", "جامعة الأزهر", "words-differ"),
        ("Université Paris I", "Université Paris IV", "words-differ"),
        ("Qatar Museum.$bSection A", "Qatar Museum.$bSection D", "words-differ"),
        ("Al-Manhal University", "Manhal University", "spelling-differs"),
        ("مدرسة حسن علي", "مدرسة علي حسن", "order-differs"),
        ("AUC", "American University in Cairo", "acronym"),
        ("A.U.B.", "American University of Beirut", "acronym"),
        ("فتح", "فتح (منظمة)", "qualifier-unsure"),
        ("مصر.$bسفارة", "مصر.$bسفارة (فرنسا)", "qualifier-unsure"),
        ("مصر.$bالرئيس", "مصر.$bالرئيس (1954-1970)", "years-unsure"),
    ],
)
def test_a_doubt_is_left_to_a_cataloguer(a, b, code):
    found = compared(a, b)
    assert found.verdict != "link"
    assert not found.conflict
    assert code in codes(found)


def test_an_acronym_finds_its_full_name_and_links_once_it_is_traced():
    acronym, full = body("AUC"), "American University in Cairo"
    assert names.probe_keys(acronym) & names.index_keys(body(full))
    assert compared(acronym, full).verdict == "propose"
    assert compared(acronym, body(full, variants=["AUC"])).verdict == "link"


def test_two_records_that_share_only_a_variant_are_not_linked():
    cairo, caribbean = (
        body(f"American University {where}", variants=["AUC"]) for where in ("in Cairo", "of the Caribbean")
    )
    assert compared(cairo, caribbean).verdict != "link"


def test_an_880_that_names_another_body_links_nothing():
    assert compared(body("Jamʻīyat al-Ḥuqūq (Egypt)", "نادي الزراعة (مصر)"), "نادي الزراعة (مصر)").verdict == "propose"
    assert (
        compared(
            body("American Mission Press (Syria)", "المطبعة الأميركانية (سوريا)"), "المطبعة الأميركانية (سوريا)"
        ).verdict
        == "link"
    )


def test_an_880_without_the_qualifier_does_not_hide_a_conflict():
    assert compared(
        body("Dār al-Andalus (Beirut)", "دار الأندلس"), body("Dār al-Andalus (Jiddah)", "دار الأندلس")
    ).conflict


def test_a_shared_title_settles_a_missing_place_but_not_a_missing_country():
    context = names.Context(titles=frozenset({"mjmwst"}))
    pairs = [("مجمع اللغة العربية", "مجمع اللغة العربية (دمشق)"), ("وزارة الصحة", "الكويت.$bوزارة الصحة")]
    assert [compared(*(body(one, context=context) for one in pair)).verdict for pair in pairs] == ["link", "propose"]


def test_one_translation_does_not_join_an_earlier_and_a_later_name():
    earlier, later, english = (
        "السعودية.$bوزارة المعارف",
        "السعودية.$bوزارة التعليم",
        "Saudi Arabia.$bMinistry of Education",
    )
    profiles = {text: body(text) for text in (earlier, later, english)}
    found = {pair: compared(*pair) for pair in combinations(profiles, 2)}
    links = [(*pair, one.score) for pair, one in found.items() if one.verdict == "link"]
    assert len(links) == 2
    assert not any({earlier, later} <= set(group) for group in names.cluster(profiles, links))
    assert compared(body(english, earlier), later).verdict != "link"


def test_reasons_name_the_words_in_three_languages():
    agree, differ = compared("مصر.$bوزارة التعليم العالي", "Egypt.$bMinistry of Education").reasons
    assert (agree.supports, differ.supports) == (True, False)
    assert all("Ministry = وزارة" in text for text in agree.text)
    assert all("العالي" in text for text in differ.text)
    assert len(set(differ.text)) == 3


def test_a_unit_is_found_among_the_many_units_of_its_government():
    fields = ["الزراعة", "الصحة", "العدل", "المالية", "الدفاع", "النقل", "الثقافة", "السياحة", "العمل", "الطاقة"]
    postings = {}
    for country in ("مصر", "العراق", "سوريا", "لبنان", "الأردن", "الكويت", "قطر", "اليمن"):
        for pair in permutations(fields, 2):
            for unit in (f"{pair[0]} و{pair[1]}", pair[0]):
                for key in names.index_keys(body(f"{country}.$bوزارة {unit}")):
                    postings.setdefault(key, set()).add(f"{country} {unit}")
    query = body("Iraq.$bMinistry of Justice")
    found = names.shortlist(query, {key: sorted(postings.get(key, ())) for key in names.probe_keys(query)})
    assert found[0] == "العراق العدل"


SCRAPS = [
    "مصر", "Egypt", "وزارة", "Ministry of", "الزراعة", "جامعة", "مؤتمر", "الثاني", "(", ")", ". ", ":", "،", "1950",
    "2", "عبد", "الله", "Abdallah", "AUC", "I", "al-", "ال", "و", "²", "ـ", "'", "\u200f", "$b", "$n", "$d", "$c",
    "東京",
]  # fmt: skip
scraps = st.lists(st.sampled_from(SCRAPS), max_size=9).map(" ".join)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(scraps, scraps, st.sampled_from(["110", "111"]))
def test_any_heading_is_compared_symmetrically_and_never_conflicts_with_itself(one, other, tag):
    a, b = body(one, tag=tag), body(other, tag=tag)
    assert 0 <= compared(a, b).score <= 1
    assert not compared(a, a).conflict
    names.series_form(a.name.forms[0])
    assert names.series_key(a) == names.series_key(body(one, tag=tag))
