"""PF-20 to PF-33."""

import pytest

from mustanad_filing import Entry
from tests.filing.orders import alike, in_order, person


@pytest.mark.parametrize("rules", ["nli-fa", "nli-fa-words", "ar"])
def test_one_name_as_author_then_subject_then_subdivided(rules):
    name = "بهار، محمدتقی"
    in_order(
        Entry("بهار", "subject", "explanatory"),
        person(name, use="reference"),
        person(name, use="main", title="Poems"),
        person(name, use="added", main_entry="احمدی، علی", title="دیوان"),
        person(name, use="main", title="دیوان", year=1335),
        person(name, use="added", main_entry="کریمی، علی", title="دیوان"),
        person(name, use="subject", main_entry="احمدی، علی"),
        person(name + " -- نامه‌ها", use="subject"),
        person("بهار، مهرداد"),
        Entry("بهار", "subject", "reference"),
        Entry("بهار", "title", "main"),
        Entry("بهار", "subject", "subject", "احمدی، علی"),
        Entry("بهار", "title", "added", "کریمی، علی"),
        Entry("بهاران"),
        rules=rules,
    )


@pytest.mark.parametrize(
    ("plain", "fuller"),
    [
        ("معین، محمد", "معین، محمد، مصحح"),
        ("معین، محمد، ۱۲۹۷-۱۳۵۰", "معین، محمد، ۱۲۹۷ - ۱۳۵۰، گردآورنده و مترجم"),
        ("معین، محمد", "معین، دکتر محمد"),
        ("معین، محمد", "معین، محمد مترجم"),
        ("معین، محمد -- نامه‌ها", "معین، محمد - نامه‌ها"),
        ("معین، محمد، ۱۲۹۷- -- نامه‌ها", "معین، محمد، ۱۲۹۷---نامه‌ها"),
        ("دانشور آل احمد، سیمین", "دانشور (آل احمد)، سیمین"),
        ("ویکتوریا", "ویکتوریا، ملکه انگلستان"),
        ("سعد بن زنگی", "سعد بن زنگی، اتابک فارس"),
        ("لینکلن، آبراهام", "لینکلن، آبراهام، رئیس‌جمهور آمریکا"),
        ("حسین بن علی، ۴-۶۱ق", "حسین بن علی (ع)، امام سوم، ۴ - ۶۱ق."),
        ("محمد", "محمد (ص)، پیغمبر اسلام"),
        ("هدایت، صادق", "هدایت، صادق (نام مستعار)"),
    ],
)
def test_relators_titles_and_brackets_do_not_count(plain, fuller):
    alike(plain, fuller, kind="person")


def test_a_forename_that_is_also_a_title_counts():
    in_order("رضایی", "رضایی، احمد", "رضایی، امیر", "رضایی، امیر حسین", "رضایی، ملکه", kind="person")


def test_dates_of_three_calendars_are_on_one_time_line():
    dates = ["۹۲۵ق", "۱۸۴۰-۱۸۸۲م", "۱۲۹۰-۱۳۵۰ق", "۱۲۸۰ش-", "۱۹۱۰-", "۱۳۰۰-"]
    in_order("نوری، حسن", *(f"نوری، حسن، {date}" for date in dates), kind="person")


def test_years_and_editions_file_by_value_in_any_calendar():
    issues = [(1950, None), (1340, None), (1340, "چاپ دوم"), (1340, 10), ("۱۴۰۰ق", 1), (1990, 1)]
    in_order(*(person("دشتی، علی", title="سایه", year=year, edition=edition) for year, edition in issues))


def test_a_series_files_by_number():
    in_order(*(Entry("گنجینه", "series", "added", "ی", number=n) for n in (2, "ش. ۹", 10, "10, pt. 2", 100)))


def test_periods_file_by_time_and_do_not_count_against_other_entries():
    in_order(
        "شعر انگلیسی",
        "شعر انگلیسی - قرن ۹",
        "شعر انگلیسی - قرن ۱۴",
        "شعر انگلیسی -- قرن نوزدهم",
        "شعر انگلیسی - ۱۸۵۰ - ۱۹۰۰",
        "شعر انگلیسی - قرن ۲۰م.",
        "شعر انگلیسی - قرن ۲۰م. - تاریخ و نقد",
        "شعر انگلیسی - قرن ۲۰م. - مجموعه‌ها",
        "شعر انگلیسی - آموزش",
        kind="subject",
    )
    periods = [
        "تا ۲۱ق",
        "سامانیان، ۲۷۹-۳۸۹ق.",
        "قرن ۶ق.",
        "صفویان، ۹۰۷ - ۱۱۴۸ق.",
        "قرن ۱۳ق.",
        "قرن ۱۴",
        "پهلوی، ۱۳۲۰-۱۳۵۷",
    ]
    in_order(*(f"ایران -- تاریخ -- {period}" for period in periods), "ایران -- تاریخ -- اسناد", kind="subject")
    periods = ["To 622", "Umayyads, 661-750", "10th century", "1516-1918", "20th century", "Revolution, 1958"]
    in_order(
        *(f"Iraq--History--{period}" for period in periods), "Iraq--History--Atlases", kind="subject", rules="latin"
    )


def test_meetings_file_by_session():
    sessions = ["نخستین", "دومین", "نهمین", "دهمین", "یازدهمین", "بیست و یکمین", "بیست‌ودومین"]
    in_order(*(f"کنگره تاریخ، {session}" for session in sessions), "کنگره تاریخ ادبیات", kind="meeting")
    in_order(*(f"{session} کنگره تاریخ" for session in sessions), "کنگره تاریخ ادبیات", kind="meeting")
    in_order(
        "کنگره تاریخ (۹ : ۱۳۸۰ : یزد)", "کنگره تاریخ (دهمین : ۱۳۸۱ : اراک)", "کنگره تاریخ (۱۱ : ۱۳۸۲)", kind="meeting"
    )
    in_order("کنگره تاریخ، ۱۹۵۰م", "کنگره تاریخ، ۱۳۴۰", "کنگره تاریخ، ۱۹۷۰", kind="meeting")
    in_order("مؤتمر الآثار (الثاني : 1957)", "مؤتمر الآثار (الحادي عشر : 1988)", kind="meeting", rules="ar")
    in_order(
        "Congress (2nd : 1990 : Tunis)", "Congress (10th : 1998)", "Congress of Art", kind="meeting", rules="latin"
    )


def test_numbered_units_of_a_body_file_by_value():
    in_order("مجلس", "مجلس. دوره ۲", "مجلس. دوره نهم", "مجلس. دوره ۱۰", "مجلس. کتابخانه", kind="corporate")


def test_numbered_parts_of_a_sacred_book_follow_the_named_ones():
    parts = [
        "",
        ". ۱۳۴۰",
        ". جزء عم",
        ". جزء ۲",
        ". جزء ۲-۱۱",
        ". جزء دهم",
        ". جزء ۲۹",
        ". فارسی. ۱۳۰۰ق",
        ". فارسی. ۱۲۹۰ش",
    ]
    in_order(*("قرآن" + part for part in parts), kind="uniform_title")
