from mustanad_filing import Entry, Filer, Profile
from tests.filing.orders import alike, in_order, person


def test_the_article_is_skipped_and_look_alikes_stay_whole():
    in_order("Āl-i Aḥmad", "Alavi", "Baker", "Syed", "al-Ṭabarī", "Taha", rules="latin", kind="person")
    for rules in ("nli-fa", "ar"):
        in_order("الله", "بدر", "صالح", "الطبري", "عمر", rules=rules, kind="person")
    in_order("اکبر", "الوند", "امید")


def test_arabic_files_word_by_word_with_digits_first():
    in_order("2 كتب", "10 كتب", "1,000 كتاب", "ءا", "آثار", "دار الكتب", "دار نشر", "دارة", rules="ar")
    alike("أحمد مؤمن ليلى فاطمة بئر", "احمد مومن ليلي فاطمه بير", rules="ar")


def test_arabic_names_lose_the_article_of_every_word_and_titles_only_the_first():
    alike("الجامعة اللبنانية", "جامعة لبنانية", rules="ar", kind="corporate")
    in_order("الجامعة اللبنانية", "جامعة بيروت", rules="ar")
    in_order("التزام", "ألمانيا", "إلياس", "أمل", "الموت", rules="ar")


def test_abd_files_alike_joined_or_not():
    alike("عبد الرحمن، طه", "عبدالرحمن، طه", rules="ar", kind="person")
    alike("أبو بكر نور الدين", "ابوبكر نورالدين", rules="ar", kind="person")
    in_order("عبدالله", "عبد الرحمن", "عبده", rules="ar", kind="person")


def test_ibn_and_abu_count_unless_the_catalogue_says_otherwise():
    in_order("ابن رشد", "أبو تمام", "بدر", rules="ar", kind="person")
    filer = Filer(Profile(skip_ibn_abu_umm=True))
    in_order("أم", "بدر", "أبو تمام", "ابن رشد", "أم كلثوم", rules="ar", kind="person", filer=filer)


def test_latin_is_naco_normalised():
    alike("ʻAbd al-Raḥmān, Ṭāhā", "'abd al rahman, TAHA", "‘Abd al-Rahman, Taha.", rules="latin", kind="person")
    alike("el-Shāfiʻī", "ash-Shafii", "Al-Shafi'i", "Shafii", rules="latin", kind="person")
    in_order("Part 2", "Part 10", "Part A", "Partita", rules="latin")
    in_order(person("New, Ann"), Entry("New"), Entry("New York"), Entry("Newark"), rules="latin")


def test_each_script_keeps_to_its_own_block():
    in_order("یوسف", "1984 and after", "Zayd", "Αθήνα", "Москва", "ירושלים")
    in_order("1984", "Zayd", "20 عاما", "يوسف", "Москва", rules="latin")
    in_order("یوسف", "Iran", "Iran. مجلس شورای اسلامی", "Iraq")
    in_order("20 عاما", "1984", "يوسف", "Adam", rules="ar")
