import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_text.date_forms import DateForm, Year, read_date_form, settles
from mustanad_text.date_writing import current_dates, write_dates
from mustanad_text.marks import marks_disagree


@pytest.mark.parametrize(
    ("typed", "language", "current"),
    [
        ("d. 1521 or 2", "eng", "-1521 or 1522"),
        ("b. ca. 1410", "eng", "approximately 1410-"),
        ("1499 or 1500-1570 (ca.)", "eng", "1499 or 1500-approximately 1570"),
        ("1299 or 00-1350", "eng", "1299 or 1300-1350"),
        ("fl. 801-833", "eng", "active 801-833"),
        ("12th cent.", "eng", "active 12th century"),
        ("حوالي ١٣٠١-١٣٧٠", "eng", "approximately 1301-1370"),
        ("vers 1301-1370", "eng", "vers 1301-1370"),
        ("-approximately 901 or 902", "ara", "-حوالي 901 أو 902"),
        ("active 8th century-9th century", "ara", "اشتهر في القرن 8-القرن 9"),
        ("1201?-1280", "ara", "1201؟-1280"),
        ("ت. 505 هـ", "ara", "ت. 505 هـ"),
        ("450 أو 1-505 هـ", "ara", "450 أو 451-505 هـ"),
        ("ت. 1008هـ/1600م", "ara", "ت. 1008هـ/1600م"),
        ("approximately 1207-1273", "per", "حدود 1207-1273"),
        ("۴۵۰ or ۱-۵۰۵ق.", "per", "۴۵۰ یا ۴۵۱-۵۰۵ق."),
        ("356 B.C.-323 B.C.", "ara", "356 ق.م.-323 ق.م."),
        ("1875 Nov. 9-1955", "ara", None),
    ],
)
def test_dates_are_written_by_todays_rules_in_the_language_of_the_heading(typed, language, current):
    assert current_dates(typed, language) == current


@pytest.mark.parametrize(
    ("garbled", "settled"),
    [
        ("12011280", True),
        ("1280-1201", True),
        ("1201-128", True),
        ("1201؟1280", True),
        ("1201-12801280", True),
        ("1280 .d.", True),
        ("1201-1820", False),
        ("12021281", False),
        ("1201-1280.tKitāb al-nujūm", False),
    ],
)
def test_garbled_dates_are_settled_only_by_the_years_that_they_are_made_of(garbled, settled):
    assert read_date_form(garbled) is None
    assert settles(read_date_form("1201-1280"), garbled) is settled


@given(
    st.integers(100, 1900),
    st.integers(20, 90),
    st.lists(st.booleans(), min_size=6, max_size=6),
    st.sampled_from(["eng", "ara", "per"]),
)
def test_dates_read_back_as_they_were_written(born, age, flags, language):
    first, last = (
        Year((year, year + 1)[: 1 + either], about, doubtful)
        for year, (either, about, doubtful) in ((born, flags[:3]), (born + age, flags[3:]))
    )
    for form in (DateForm("life", first, last), DateForm("life", None, last), DateForm("active", first, last)):
        text = write_dates(form, language)
        assert (read_date_form(text), current_dates(text, language)) == (form, text)


@pytest.mark.parametrize(
    ("one", "other", "in_terms", "in_names"),
    [
        ("المرآة", "المرأة", True, True),
        ("عَمّان", "عُمان", True, True),
        ("عمان", "عُمان", False, False),
        ("المراة", "المرأة", False, False),
        ("الأعلام", "الإعلام", True, False),
        ("pêche", "péché", True, False),
    ],
)
def test_marks_disagree_only_where_both_spellings_have_one(one, other, in_terms, in_names):
    assert (marks_disagree(one, other), marks_disagree(one, other, names=True)) == (in_terms, in_names)
