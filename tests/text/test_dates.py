import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mustanad_text.calendars import convert_year, likeliest_year
from mustanad_text.date_comparison import Agreement, compare_dates
from mustanad_text.dates import parse_dates, split_dates


def stated(dates):
    """The likeliest reading in short: `birth-death`, or `first..last` for activity."""
    best = dates.best
    if best.active:
        return f"{best.active.first}..{best.active.last}"
    return "-".join(str(span.likeliest) if span else "" for span in (best.birth, best.death))


@pytest.mark.parametrize(
    ("year", "calendar", "overlaps"),
    [(1, "hijri", (622, 623)), (505, "hijri", (1111, 1112)), (1400, "hijri", (1979, 1980)),
     (1429, "hijri", (2008, 2008)), (1357, "solar", (1978, 1979)), (-1, "hijri", (621, 622)),
     (-44, "gregorian", (-44, -44))],
)  # fmt: skip
def test_a_year_overlaps_the_gregorian_years_that_it_really_did(year, calendar, overlaps):
    assert convert_year(year, calendar) == overlaps


@settings(derandomize=True, max_examples=50)
@given(st.integers(-600, 1500).filter(bool), st.sampled_from(["hijri", "solar"]))
def test_conversion_there_and_back_holds_the_year(year, calendar):
    first, last = convert_year(likeliest_year(year, calendar), "gregorian", calendar)
    assert first <= year <= last


def test_there_is_no_year_zero():
    with pytest.raises(ValueError, match="no year 0"):
        convert_year(0, "hijri")


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("1058-1111.", "1058-1111"), ("1957-", "1957-"), ("-1639", "-1639"), ("1909--", "1909-"),
        ("1958-....", "1958-"),
        ("ت. 505 هـ", "-1111"), ("ت. ٥٧٤هـــ", "-1178"), ("۴۵۰-۵۰۵ق.", "1058-1111"), ("۱۳۰۲-۱۳۴۸", "1923-1969"),
        ("1281-1330 ه.ش.", "1902-1951"), ("ت. 1008هـ/1600م", "-1600"), ("505/1111", "1111..1111"),
        ("38ه/658م - 110ه/728م", "658-728"), ("105 - 182 ه / 723 - 798 م", "723-798"), ("1347/48-1404", "1347-1404"),
        ("980 أو 81-1037", "980-1037"), ("d. 767 or 8", "-767"), ("8 or 857 .d.", "-857"), ("1920-85", "1920-1985"),
        ("ولد 1950", "1950-"), ("geb. 1950", "1950-"), ("gest. 934", "-934"), ("mort en 1406", "-1406"),
        ("اشتهر في القرن 8،", "700..799"), ("اشتهر في القرن الثامن", "700..799"), ("ق. 7 هـ.", "1203..1300"),
        ("قرن ۷ق.", "1203..1300"), ("active 14th century-15th century", "1300..1499"), ("16th/17th cent", "1500..1699"),
        ("late 19th century", "1860..1899"), ("XIIe siècle", "1100..1199"), ("12. Jh.", "1100..1199"),
        ("fl. 808-842", "808..842"), ("1122-1054", "1054-1122"), ("626-574هـ.", "1178-1229"),
        ("\u200f\u202a1201-1125\u202c.", "1125-1201"), ("1899؟1997", "1899-1997"), ("9731057", "973-1057"),
        ("918 ر 919991 ر 992", "918-991"), ("1267 or 12668-1338", "1267-1338"), ("1875 Nov. 9-1955", "1875-1955"),
        ("1702 او 1703 او 1762 او 1763", "1702-1762"), ("384-322 B.C.", "-384--322"), ("v485-v425", "-485--425"),
        ("37 ق.م.-42 م.", "-37-42"), ("ت. 22 ق. هـ", "-601"), ("1900 ـ 1950", "1900-1950"), ("18..-1884", "1849-1884"),
        ("ولد سنة 958 هـ وتوفي سنة 1052 هـ", "1551-1642"), ("?-ca. 1446", "-1446"), ("1880-195.", "1880-1950"),
    ],
)  # fmt: skip
def test_every_spelling_of_a_date_is_read(text, meaning):
    assert stated(parse_dates(text)) == meaning


@pytest.mark.parametrize("text", ["", "معد.", "ت.", "-", "0", "99999", "century"])
def test_a_text_without_a_year_has_no_dates(text):
    assert parse_dates(text) is None


def test_an_unmarked_year_keeps_each_plausible_calendar():
    def calendars(text, script=None):
        return [reading.calendar for reading in parse_dates(text, script).readings]

    assert calendars("1332-1406") == ["gregorian", "hijri", "solar"]
    assert calendars("194-260", "Arab") == ["hijri", "gregorian"]
    assert calendars("1917-1996") == calendars("1332-1406 م") == calendars("active 1261") == ["gregorian"]


def test_a_reversed_range_is_flagged():
    assert parse_dates("1122-1054").backwards
    assert not parse_dates("384-322 B.C.").backwards


@pytest.mark.parametrize(
    ("text", "name", "meaning"),
    [
        ("الغزالي، أبو حامد، ت. 505 هـ", "الغزالي، أبو حامد", "-1111"),
        ("Ghazzālī, 1058-1111.", "Ghazzālī", "1058-1111"),
        ("النسفي (المتوفى: 537هـ) الحنفي", "النسفي الحنفي", "-1142"), ("Smith, D. 1950-", "Smith, D.", "1950-"),
        ("Smith, John, d. 1950", "Smith, John", "-1950"),
        ("Bustānī, Buṭrus al- 1819-1883", "Bustānī, Buṭrus al-", "1819-1883"),
        ("Rāġib ar- -1108", "Rāġib ar-", "-1108"), ("Ptolemy 2nd cent.", "Ptolemy", "100..199"),
        ("ابن النديم، اشتهر في القرن العاشر", "ابن النديم", "900..999"),
        ("Herodotus v485-v425", "Herodotus", "-485--425"),
        ("Timur 1336-1405 Amir", "Timur Amir", "1336-1405"), ("حسن، م. 1950-", "حسن، م.", "1950-"),
    ],
)  # fmt: skip
def test_a_plain_name_is_parted_from_its_dates(text, name, meaning):
    found, dates = split_dates(text)
    assert (found, stated(dates)) == (name, meaning)


@pytest.mark.parametrize("text", ["Henry 8", "²x09", "أويس القرني", "Vincent, Paul", "محمد الخامس"])
def test_a_name_without_dates_stays_whole(text):
    assert split_dates(text) == (text, None)


@pytest.mark.parametrize(
    ("a", "b", "agreement"),
    [
        ("1058-1111", "1111-1058", "EXACT"), ("1058-1111", "ت. 505 هـ", "AGREE"), ("۴۵۰-۵۰۵ق.", "1058-1111", "AGREE"),
        ("194-260", "809?-873", "AGREE"), ("1281-1330", "1903-1951", "AGREE"), ("1917-", "1917-1996", "AGREE"),
        ("840 هـ", "-1436", "AGREE"), ("active 12th century", "1058-1111", "COMPATIBLE"),
        ("1917-", "-1996", "COMPATIBLE"),
        ("1330-", "-1990", "UNKNOWN"), ("1950-", "1951-", "NEAR_MISS"), ("1917-1996", "1917-1969", "NEAR_MISS"),
        ("1947-", "-1947", "NEAR_MISS"), ("1058-1111", "-1126", "CONFLICT"), ("ت. 505 هـ", "1917-1996", "CONFLICT"),
        ("1950-", "1960-", "CONFLICT"), ("1917-1996", "1917-1950", "CONFLICT"), ("1950-", "-1900", "CONFLICT"),
        ("active 14th century", "1917-1996", "CONFLICT"), ("ت. 505 م", "-1111", "CONFLICT"), ("", "1950-", "UNKNOWN"),
    ],
)  # fmt: skip
def test_dates_are_compared_as_intervals(a, b, agreement):
    assert compare_dates(parse_dates(a), parse_dates(b)).agreement == Agreement[agreement]


PIECES = [
    "1",
    "00",
    "18..",
    "505",
    "1111",
    "9731057",
    "-",
    "/",
    "؟",
    " ",
    "ت",
    "هـ",
    "ق",
    "م",
    "or",
    "cent",
    "fl",
    "v",
    "b",
]
scraps = st.lists(st.sampled_from(PIECES), max_size=9).map(" ".join)


@settings(derandomize=True, max_examples=200)
@given(scraps, scraps)
def test_any_scrap_is_read_without_error_and_compares_symmetrically(one, other):
    a, b = parse_dates(one), split_dates(other)[1]
    assert compare_dates(a, b) == compare_dates(b, a)
    assert compare_dates(a, a).agreement >= Agreement.UNKNOWN
