import pytest

import mustanad_names as names
from mustanad_marc.headings import display_text
from tests.support.bodies import body, codes, compared, heading

SECOND = "مؤتمر الأدباء العرب$n(2 :$d1956 :$cدمشق، سوريا)"


@pytest.mark.parametrize(
    "other",
    [
        "Muʼtamar al-Udabāʼ al-ʻArab$n(2nd :$d1956 :$cDamascus, Syria)",
        "Conference of Arab Writers$n(2nd :$d1956 :$cDamascus)",
        "Second Conference of Arab Writers$d(1956)",
        "IIe Congrès des écrivains arabes, 1956",
        "مؤتمر الأدباء العرب (٢ : ١٩٥٦ : دمشق)",
        "مؤتمر الأدباء العرب$n(الثاني :$d1375 هـ)",
        "المؤتمر الثاني للأدباء العرب",
        "مؤتمر الأدباء العرب الثاني 1956",
        "Muʼtamar al-Thānī lil-Udabāʼ al-ʻArab",
        "مؤتمر الأدباء العرب$d(1956 :$cسوريا)",
    ],
)
def test_one_session_is_linked_however_its_number_and_date_are_written(other):
    assert compared(SECOND, other, "111").verdict == "link"


def test_a_persian_session_is_linked_across_calendars():
    persian = "سومین کنگره تحقیقات ایرانی$d(۱۳۵۱ :$cتهران)"
    assert compared(persian, "Kungrah-ʼi Taḥqīqāt-i Īrānī$n(3rd :$d1972 :$cTehran, Iran)", "111").verdict == "link"


@pytest.mark.parametrize(
    ("other", "code"),
    [
        ("مؤتمر الأدباء العرب$n(3 :$d1956 :$cدمشق، سوريا)", "session-differs"),
        ("المؤتمر الثاني عشر للأدباء العرب", "session-differs"),
        ("مؤتمر الأدباء العرب$d(1957)", "session-differs"),
        ("مؤتمر الأدباء العرب$n(2 :$d1976)", "session-differs"),
        ("مؤتمر الأدباء العرب", "session-and-series"),
    ],
)
def test_two_sessions_and_their_series_are_separate(other, code):
    found = compared(SECOND, other, "111")
    assert found.conflict
    assert code in codes(found)


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (SECOND, "مؤتمر الأدباء العرب$n(2 :$d1956 :$cبيروت)"),
        (SECOND, "مؤتمر الأدباء العرب$n(2 :$d1957 :$cدمشق)"),
        ("مؤتمر الأدباء العرب$n(2)", "مؤتمر الأدباء العرب$d(1956)"),
    ],
)
def test_a_session_that_is_not_pinned_down_goes_to_review(a, b):
    found = compared(a, b, "111")
    assert (found.verdict, found.conflict) == ("propose", False)


def test_two_sessions_of_one_year_are_parted_by_the_day():
    assert compared("ندوة البترول$d(2005 فبراير 3)", "ندوة البترول$d(2005 فبراير 20)", "111").conflict
    assert compared("ندوة البترول$d(2005/02/03)", "ندوة البترول$d(2005)", "111").verdict == "link"


def test_a_legislature_and_a_bodys_own_meeting_have_sessions_too():
    first, second = (f"مصر.$bمجلس الشعب$n({number} :$d2002)" for number in (1, 2))
    assert compared(first, second).conflict
    assert compared(first, "Egypt.$bMajlis al-Shaʻb$n(1st :$d2002)").verdict == "link"


def test_an_880_without_the_session_still_names_the_session():
    paired = body("Muʼtamar al-Udabāʼ al-ʻArab$n(2nd :$d1956)", "مؤتمر الأدباء العرب", tag="111")
    assert compared(paired, SECOND, "111").verdict == "link"
    assert compared(paired, "مؤتمر الأدباء العرب", "111").conflict


@pytest.mark.parametrize(
    ("session", "series"),
    [
        (SECOND, "مؤتمر الأدباء العرب"),
        ("المؤتمر الحادي والعشرون للآثار$d(2010)", "المؤتمر للآثار"),
        ("المؤتمر الثاني العربي حول المرأة العربية", "المؤتمر العربي حول المرأة العربية"),
        ("بیست و یکمین جشنواره فیلم فجر", "جشنواره فیلم فجر"),
        ("3rd Arab Petroleum Congress (1961 : Alexandria)", "Arab Petroleum Congress"),
        ("Muʼtamar al-Ṭibbī al-Thālith", "Muʼtamar al-Ṭibbī"),
        ("مؤتمر العالم الثالث$d(1980)", "مؤتمر العالم الثالث"),
        ("Conference on the Third World$d(1980)", "Conference on the Third World"),
        ("=110  2\\$aمجمع اللغة العربية (القاهرة).$bمؤتمر$n(5 :$d1938)", "مجمع اللغة العربية (القاهرة). مؤتمر"),
    ],
)
def test_a_session_is_tied_to_its_series(session, series):
    form = names.series_form(heading(session, "111"))
    assert display_text(form) == series
    own = body(session, tag="111")
    assert names.series_key(own) == names.series_key(names.profile(names.Name(own.name.type, (form,))))


@pytest.mark.parametrize(
    "text", ["=111  2\\$aمؤتمر الأدباء العرب", "=111  2\\$aندوة الملك فؤاد الأول", "=110  2\\$aجامعة فؤاد الأول"]
)
def test_a_name_that_is_no_session_has_no_series_form(text):
    assert names.series_form(heading(text)) is None


def test_an_ordinal_that_is_not_the_given_number_stays_in_the_name():
    assert display_text(names.series_form(heading("Third World Conference$n(2nd)", "111"))) == "Third World Conference"


def test_the_series_key_is_shared_by_both_scripts_and_by_no_other_series():
    keys = [
        names.series_key(body(text, tag="111"))
        for text in (SECOND, "Muʼtamar al-Udabāʼ al-ʻArab$n(7th)", "مؤتمر الأطباء العرب$n(2)")
    ]
    assert keys[0] == keys[1] != keys[2]
    assert names.series_key(body("جامعة بغداد")) is None


def session(date, number=None):
    return "ندوة تاريخ العلوم" + (f"$n({number} :$d{date})" if number else f"$d({date})")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("1409 هـ", "1410 هـ"),
        ("1428 هـ", "1429 هـ"),
        ("1409", "1410"),
        ("1409 هـ", "1410"),
        ("1409 A.H.", "١٤١٠هـ"),
        ("۱۳۷۴", "۱۳۷۵"),
        ("۱۳۷۴ ه.ش.", "1375"),
        ("۱۳۷۴ ش", "۱۳۷۴ ق"),
        ("1380", "1339"),
        ("2002-2003", "2003-2004"),
        ("1409-1410 هـ", "1410-1411 هـ"),
        ("۱۳۵۴ = ۱۹۷۵م.", "۱۳۵۳"),
        ("۱۳۵۴ = ۱۹۷۵م.", "1976"),
        ("1409 هـ/1989 م", "1410 هـ/1989 م"),
        ("3 رجب 1409 هـ", "3 رجب 1410 هـ"),
    ],
)
def test_two_years_of_one_calendar_are_two_sessions(one, other):
    assert "session-differs" in codes(compared(session(one), session(other), "111"))
    assert compared(session(one, 4), session(other), "111").conflict


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("۱۳۵۴ = ۱۹۷۵م.", "1975"),
        ("۱۳۵۴ = ۱۹۷۵م.", "1354"),
        ("1975 = 1354", "۱۳۵۴ ش"),
        ("1409 هـ/1989 م", "1409"),
        ("1409هـ - 1989م", "1989"),
        ("1409 هـ، 1989 م", "1409 هـ"),
        ("1409 [1989]", "1989"),
        ("۱۳۵۴ ش = ۱۳۹۵ ق = ۱۹۷۵ م", "1395 هـ"),
        ("۱۳۵۴ = ۱۳۹۵ ق", "1975"),
        ("1409 هـ", "1989"),
        ("1409 هـ", "۱۳۶۷"),
        ("3-5 رجب 1409 هـ", "9-11 فبراير 1989"),
        ("2002-2003", "2002"),
        ("2002-03", "2002-2003"),
    ],
)
def test_one_year_in_two_calendars_is_one_session(one, other):
    assert compared(session(one), session(other), "111").verdict == "link"


def test_a_year_in_two_calendars_is_taken_out_of_the_name():
    assert compared("ندوة تاريخ العلوم لعام 1409هـ/1989م", session("1989"), "111").verdict == "link"
    assert compared("ندوة تاريخ العلوم لعام 1409هـ/1989م", session("1410 هـ"), "111").conflict
