"""A rule of language is written once, so every library that needs it gives the same answer."""

import pytest

from mustanad_aldoc import articles, persons
from mustanad_aldoc.bodies import meeting_name
from mustanad_cataloguing import punctuation
from mustanad_cataloguing.meetings import split_session
from mustanad_filing import Entry, sort_key
from mustanad_formats import unimarc_headings
from mustanad_marc.publication import publication_date, publication_year
from mustanad_names.bodies.sessions import take_from_name
from tests.support.records import book


@pytest.mark.parametrize(
    ("title", "length"),
    [
        ("الأيام", 2),
        ("اَلْكتاب", 4),
        ("al-Ayyām", 3),
        ("ash-Shiʻr", 4),
        ("البرت كامو", 0),
        ("ألبرت كامو", 0),
        ("الف ليلة", 0),
        ("الكترونيات القدرة", 0),
        ("التهاب الكبد", 0),
        ("اليزابيث الثانية", 0),
        ("الى ولدي", 0),
    ],
)
def test_the_article(title, length):
    assert articles.article_length(title, "ara") == punctuation.article_length(title) == length
    filed = sort_key(Entry(title, language="ara"), "ar")
    assert filed == sort_key(Entry(f"\x98{title[:length]}\x9c{title[length:]}", language="ara"), "ar")


def test_a_word_may_have_the_article_in_arabic_only():
    assert [articles.article_length("الموت", language) for language in ("ara", "per")] == [2, 0]
    assert punctuation.article_length("الموت") == 0 and punctuation.skips_article("الموت", 2)


@pytest.mark.parametrize(
    ("name", "rest", "number"),
    [
        ("مؤتمر الأدباء العرب 5", "مؤتمر الأدباء العرب", 5),
        ("المؤتمر الحادي والعشرون للمكتبات", "المؤتمر للمكتبات", 21),
        ("الندوة العالمية الثانية لتاريخ العلوم", "الندوة العالمية لتاريخ العلوم", 2),
        ("المؤتمر الثاني لدول العالم الثالث", "المؤتمر لدول العالم الثالث", 2),
        ("مؤتمر القرن العشرين الثالث", "مؤتمر القرن العشرين", 3),
        ("دومین همایش ملی آب", "همایش ملی آب", 2),
        ("The Second Conference on the Third World", "Conference on the Third World", 2),
        ("Third World Congress of Sociology", "World Congress of Sociology", 3),
        ("XII Congress of Orientalists", "Congress of Orientalists", 12),
        ("al-Muʼtamar al-Thālith lil-Āthār", "al-Muʼtamar lil-Āthār", 3),
        ("مؤتمر الملك فؤاد الأول", None, None),
        ("ملتقى الملك عبد الله الثاني", None, None),
        ("Conference on the Third World", None, None),
        ("Symposium on Second Temple Judaism", None, None),
        ("مؤتمر القرن الحادي والعشرين", None, None),
        ("ندوة الحرب العالمية الثانية", None, None),
        ("همایش جنگ جهانی دوم", None, None),
        ("مؤتمر 6 أكتوبر", None, None),
        ("Meeting of the Group of 77", None, None),
    ],
)
def test_the_number_of_a_session(name, rest, number):
    assert meeting_name(name) == split_session(name)[:2] == take_from_name(name)[:2] == (rest or name, number)


@pytest.mark.parametrize(
    ("coded", "imprint", "date", "year"),
    [
        ("1985", "1405 هـ.", "1985", 1985),
        ("19uu", "[١٩٥٢؟]", "[١٩٥٢؟]", 1952),
        ("9999", "1380", "1380", 1380),
        ("0000", "[د.ت]", "[د.ت]", None),
    ],
)
def test_the_year_of_publication(coded, imprint, date, year):
    record = book(1, f"=008  260101s{coded}", rf"=260  \\$c{imprint}")
    assert (publication_date(record), publication_year(record)) == (date, year)


@pytest.mark.parametrize(("text", "comma"), [("محفوظ", "،"), ("«الأيام»", "،"), ("پژمان", "،"), ("Mahfouz", ",")])
def test_the_comma(text, comma):
    assert punctuation.comma_for(text) == persons.comma(text) == unimarc_headings.comma(text) == comma
