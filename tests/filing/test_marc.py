import pytest

from mustanad_filing import Profile, call_numbers, explain, heading_entry, record_entries
from mustanad_marc.mnemonic import parse_field, parse_record
from tests.filing.orders import alike, in_order, person


def entries(*lines, profile=None):
    return record_entries(parse_record(lines), profile or Profile())


@pytest.mark.parametrize(
    ("field", "rules", "filed"),
    [
        ("=245  14$aThe Arabs /$cby X.", "latin", "arabs"),
        ("=245  13$aal-Ayyām", "latin", "ayyam"),
        ("=245  12$aالموت", "nli-fa", "موت"),
        ("=245  10$aالکتاب", "nli-fa", "الکتاب"),
        ("=245  1\\$aالکتاب", "nli-fa", "کتاب"),
        ("=880  13$6245-01$a\u200fالأيام", "ar", "ايام"),
        ("=245  12$aكتاب الجامع", "ar", "كتاب الجامع"),
        ("=245  19$aAb", "latin", "ab"),
        ("=245  10$a\x98دیوان \x9cحافظ", "nli-fa", "حافظ"),
        ("=245  10$aگلستان =$bThe rose garden", "nli-fa", "گلستان"),
        ("=730  4\\$aThe Bible", "latin", "bible"),
    ],
)
def test_non_filing_indicators_and_marks_win_unless_they_cut_a_word(field, rules, filed):
    (found,) = entries(field)
    assert explain(found.entry, rules).filing_form == filed


def test_a_catalogue_may_take_a_zero_indicator_as_not_set():
    (found,) = entries("=245  10$aal-Ayyām", profile=Profile(ignore_zero_indicator=True))
    assert (found.heading, explain(found.entry, "latin").filing_form) == ("al-Ayyām", "ayyam")


def test_a_record_gives_names_titles_subjects_and_series_with_the_work_in_their_own_script():
    found = entries(
        "=100  1\\$6880-01$aḤusayn, Ṭāhā,$d1889-1973,$eauthor.",
        "=245  13$6880-02$aal-Ayyām /$cṬāhā Ḥusayn.",
        "=260  \\\\$c1929.",
        "=490  1\\$aIqraʼ ;$v12",
        "=650  \\0$aAuthors$zEgypt.",
        "=650  \\7$aAuthors$zEgypt$2fast",
        "=830  \\0$aIqraʼ ;$v12.",
        "=880  1\\$6100-01$aحسين، طه",
        "=880  12$6245-02$aالأيام",
    )
    assert [(f.heading, f.entry.type, f.entry.use, f.work.title) for f in found] == [
        ("Ḥusayn, Ṭāhā, 1889-1973", "person", "main", "al-Ayyām"),
        ("al-Ayyām", "title", "added", "al-Ayyām"),
        ("Authors--Egypt", "subject", "subject", "al-Ayyām"),
        ("Iqraʼ", "series", "added", "al-Ayyām"),
        ("حسين، طه", "person", "main", "الأيام"),
        ("الأيام", "title", "added", "الأيام"),
    ]
    assert (found[3].entry.number, found[0].work.year) == ("12.", "1929")


def test_a_uniform_title_keeps_a_work_together():
    def work(*lines):
        return entries("=100  0\\$aسعدی", *lines)[0].entry

    in_order(work("=245  10$aبوستان"), work("=245  10$aگلستان"), work("=240  10$aگلستان.$lعربی", "=245  10$aاحسن"))


def test_subfields_say_what_counts():
    def heading(line):
        return heading_entry(parse_field(line))

    alike(heading("=100  1\\$aپهلوی، رضا،$cسردار سپه،$d۱۲۵۶-۱۳۲۳$eنویسنده"), person("پهلوی، رضا، ۱۲۵۶-۱۳۲۳"))
    in_order(*(heading(f"=100  0\\$aMehmed$b{n},$cSultan") for n in ("II", "V", "IX")), rules="latin")
    in_order(*(heading(f"=111  2\\$aندوة$n{n}$d{d}") for n, d in ((2, 1990), (10, 1980))), rules="ar")
    in_order(heading("=100  0\\$aسعدی"), heading("=100  0\\$aسعدی$tگلستان"), heading("=100  0\\$aسعدی$xنقد"))


def test_call_numbers_go_to_the_shelf_list_of_their_scheme():
    lines = ["=050  00$aPJ7864.A35$bA9 1929", "=082  04$a892.7$222", "=090  \\\\$a۸فا۱/۳۲$bح۱۹۸د", "=090  \\\\$fh"]
    assert call_numbers(parse_record(lines)) == [
        ("lcc", "PJ7864.A35 A9 1929"), ("dewey", "892.7"), ("dewey", "۸فا۱/۳۲ ح۱۹۸د"),
    ]  # fmt: skip
