"""PF-1 to PF-19 and PF-32, on words that the book does not use, and on words that only look like them."""

import pytest

from mustanad_filing import Entry, Filer, Profile, explain
from tests.filing.orders import alike, in_order, person


def form(text, kind="title", **more):
    return explain(Entry(text, kind, **more)).filing_form


def test_persian_and_arabic_alphabets_differ():
    in_order("بهار", "پروین", "تقی", "وحید", "هما")
    in_order("بهار", "پروین", "تقی", "هما", "وحید", rules="ar")


def test_letters_of_other_languages_file_next_to_their_base_letter():
    in_order("تیر", "ٹوپی", "ثمر", "دیوار", "ڈاک", "ذره", "فیل", "ڤیان", "قلم")
    alike("ݐاب", "باب")


@pytest.mark.parametrize(
    "word", ["الطبري", "الکسائی", "الفارابی", "اللمع", "الیمن", "الهند", "الباب", "التاریخ", "الفقه"]
)
def test_the_article_is_skipped_at_the_start(word):
    alike(word, word[2:])
    alike(f"«{word}»", word[2:])


@pytest.mark.parametrize(
    "word",
    ["الله", "الوند", "البرز", "الفبای", "الگوهای", "الکترومغناطیس", "الکساندر", "الیزابت", "المپیاد", "التهاب", "الهی",
     "الف", "إلیاس", "ألمانیا", "الیگودرز", "التزامات", "الفاظ", "الهیات"],
)  # fmt: skip
def test_al_that_is_part_of_the_word_counts(word):
    in_order("اکبر", word, "امید")


def test_the_article_counts_inside_an_entry():
    in_order("کتاب الهند", "کتاب باران")


def test_the_language_of_a_title_settles_the_castle_and_death():
    assert (form("الموت"), form("الموت", language="ara")) == ("الموت", "موت")


def test_a_latin_initial_files_as_its_persian_letter():
    alike("براون، E. G.", "براون، ا. ج.", kind="person")


@pytest.mark.parametrize(
    ("text", "filed"),
    [
        ("علماء بزرگ", "علمای بزرگ"), ("شعراء و ادباء", "شعرا و ادبا"), ("انبیاء در قرآن", "انبیا در قران"),
        ("احیاء العلوم", "احیا العلوم"), ("خلفاء: تاریخ", "خلفا تاریخ"), ("نامه ی من", "نامه من"),
        ("نامهء من", "نامه من"), ("ماهی سیاه", "ماهی سیاه"), ("نامه‌ای به پدر", "نامهای به پدر"),
        ("قرون وسطی", "قرون وسطا"), ("مصطفى", "مصطفا"), ("الکبری", "کبرا"), ("موسی‌زاده", "موسازاده"),
        ("سیدمرتضی", "سیدمرتضا"), ("طوبی", "طوبا"), ("موسیقی", "موسیقی"), ("اکبری", "اکبری"), ("کبریت", "کبریت"),
        ("کسری بودجه", "کسری بودجه"), ("مصرى", "مصری"), ("علی", "علی"), ("ناموسی", "ناموسی"), ("ملی", "ملی"),
        ("زندگی حسین ابن علی", "زندگی حسین بن علی"), ("دیوان ابن یمین", "دیوان ابن یمین"), ("ابنیه", "ابنیه"),
        ("عبدالرحمن", "عبدالرحمان"), ("اسمعیل‌آباد", "اسماعیلاباد"), ("صلوة", "صلات"), ("حیوة الحیوان", "حیات الحیوان"),
        ("نصراله", "نصرالله"), ("حبیب اله", "حبیب الله"), ("نعمت‌الهی", "نعمتاللهی"), ("حکمت الهی", "حکمت الهی"),
        ("رساله", "رساله"), ("لاله", "لاله"), ("طهرانیها", "تهرانیها"), ("حیوان", "حیوان"),
        ("به سرعت بخوانیم", "بسرعت بخوانیم"), ("سفر بایران", "سفر به ایران"), ("به مدرسه", "به مدرسه"),
        ("تحفة الملوک", "تحفت الملوک"), ("دائرة‌المعارف", "دایرتالمعارف"), ("رسالة فی العشق", "رساله فی العشق"),
        ("المدینة الفاضلة", "مدینه الفاضله"), ("رحلة ابن بطوطة", "رحلت ابن بطوطه"), ("حقیقةً", "حقیقت"),
        ("مثلاً", "مثلا"), ("قضاة", "قضات"), ("مُحَمَّـــد", "محمد"),
    ],
)  # fmt: skip
def test_a_word_files_as_the_rules_spell_it(text, filed):
    assert form(text).replace("آ", "ا") == filed


def test_personal_names_keep_what_is_their_own():
    assert [form(name, "person") for name in ("طهرانی", "تقوی", "کسری", "علاء حسینی")] == [
        "طهرانی", "تقوی", "کسرا", "علا حسینی",
    ]  # fmt: skip
    alike(person("رازی، محمد ابن زکریا"), person("رازی، محمد بن زکریا"))
    alike("حسین‌ابن‌منصور", "حسین بن منصور", kind="person")
    alike("صفا، ذبیح اله", "صفا، ذبیح‌الله", "صفا، ذبیح الله", kind="person")


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("۴۰ حدیث", "چهل حدیث"), ("۵۱۸", "پانصد و هجده"), ("۱۱۰۰", "هزار و صد"), ("۱٬۰۰۱٬۰۰۰", "یک میلیون و هزار"),
        ("۲۰,۰۰۰ فرسنگ", "بیست هزار فرسنگ"), ("۱۰۰۰۰۰", "صد هزار"), ("۰", "صفر"), ("مأمور ۰۰۷", "مامور صفر صفر هفت"),
        ("۳٫۱۴", "سه و چهارده صدم"), ("۰/۵", "پنج دهم"), ("۲¾", "دو و سه چهارم"), ("⅓", "یک سوم"),
        ("۲۵مین سال", "بیست و پنجمین سال"), ("قرن ۳ام", "قرن سوم"), ("٪۲۰ تخفیف", "بیست درصد تخفیف"),
        ("۷-۳=۴", "هفت منهای سه مساوی است با چهار"),
        ("۳x۴", "سه ضربدر چهار"), ("جنگ ۵۹-۶۷", "جنگ پنجاه و نه شصت و هفت"),
        ("زن - مرد", "زن مرد"), ("۵۷/۱۱/۲۲", "پنجاه و هفت یازده بیست و دو"), ("عمر (رض)", "عمر رضی الله عنه"),
        ("حسین(ع)", "حسین علیه‌السلام"), ("محمد ﷺ", "محمد صلی الله علیه و آله و سلم"),
    ],
)  # fmt: skip
def test_numerals_signs_and_blessings_file_as_spoken(text, spoken):
    alike(text, spoken)


def test_an_arabic_title_is_spoken_in_arabic():
    alike(Entry("1001 ليلة", language="ara"), Entry("ألف وواحد ليلة", language="ara"))
    alike(Entry("3025", language="ara"), Entry("ثلاثة آلاف وخمسة وعشرون", language="ara"))


def test_the_other_policy_counts_the_ezafe():
    filer = Filer(Profile(ezafe_counts=True))
    alike("نقشهٔ راه", "نقشه‌ی راه", "نقشه ی راه", filer=filer)
    in_order("نقشه‌ها", "نقشهٔ راه", filer=filer)
