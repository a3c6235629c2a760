"""Forms of entry, dates, symbols and transliteration beyond the manual's examples, with near misses."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mustanad_aldoc as aldoc
from mustanad_aldoc.articles import article_length
from mustanad_aldoc.dates import meeting_dates, publication_year, read_date
from mustanad_aldoc.persons import in_heritage_order


@pytest.mark.parametrize(
    ("name", "language", "heading"),
    [
        ("محمد مهدي شمس الدين", "ara", "شمس الدين، محمد مهدي"),
        ("الدكتور طه حسين", "ara", "حسين، طه"),
        ("عبد الله", "ara", "عبد الله"),
        ("Tawfiq al-Hakim", "ara", "al-Hakim, Tawfiq"),
        ("Gamal Abdel Nasser", "ara", "Abdel Nasser, Gamal"),
        ("Joachim du Bellay", "fre", "Du Bellay, Joachim"),
        ("Agrippa d'Aubigné", "fre", "Aubigné, Agrippa d'"),
        ("Johann Wolfgang von Goethe", "ger", "Goethe, Johann Wolfgang von"),
        ("Wernher von Braun", "eng", "Von Braun, Wernher"),
        ("Bartolomé de las Casas", "spa", "Casas, Bartolomé de las"),
        ("José Ortega y Gasset", "spa", "Ortega y Gasset, José"),
        ("Martin Luther King Jr.", "eng", "King, Martin Luther, Jr."),
        ("King Vidor", "eng", "Vidor, King"),
        ("Husayn, Taha", "ara", "Husayn, Taha"),
    ],
)
def test_a_person_is_entered_by_the_usage_of_their_language(name, language, heading):
    assert aldoc.person_entry(name, language) == heading


def test_a_cataloguer_may_give_the_entry_element_or_the_realm():
    assert (
        aldoc.person_entry("Gabriel García Márquez", "spa", entry_element="García Márquez") == "García Márquez, Gabriel"
    )
    assert aldoc.person_entry("الملك فيصل الأول", "ara", realm="العراق") == "فيصل الأول، ملك العراق"
    with pytest.raises(ValueError, match="not part of the name"):
        aldoc.person_entry("Taha Husayn", "ara", entry_element="Amin")


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("Arab Potash Company, Ltd.", "Arab Potash Company"),
        ("La Société générale", "Société générale"),
        ("La Paz Museum", "La Paz Museum"),
        ('"The Times" Company', '"The Times" Company'),
        ("al-Azhar University", "al-Azhar University"),
    ],
)
def test_a_body_loses_only_a_true_article_or_a_needless_term(name, heading):
    assert aldoc.corporate_entry(name) == heading


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("المؤتمر السنوي الحادي والعشرون للمكتبات", "المؤتمر للمكتبات (21)"),
        ("The 16th Annual Conference on Water", "Conference on Water (16)"),
        ("Third World Congress of Psychiatry", "World Congress of Psychiatry (3)"),
        ("Third World Forum", "Third World Forum"),
        ("ندوة العالم الثالث", "ندوة العالم الثالث"),
    ],
)
def test_only_the_meetings_own_number_leaves_its_name(name, heading):
    assert aldoc.meeting_heading(name) == heading


@pytest.mark.parametrize(
    ("title", "language", "length"),
    [("الأيام", "ara", 2), ("[The sea]", "eng", 5),
     ("ash-Shams", "und", 4), ("L'eau", "fre", 2), ("ألف ليلة", "ara", 0),
     ("الله", "ara", 0), ("التزام الأديب", "ara", 0), ("A propos", "fre", 0), ("Theory", "eng", 0)],
)  # fmt: skip
def test_nonfiling_characters(title, language, length):
    assert article_length(title, language) == length


def test_capitals_leave_subtitles_and_proper_names_alone():
    assert aldoc.capitalise("water : a study of UNESCO = l'eau", "title") == "Water : a study of UNESCO = L'eau"
    assert aldoc.capitalise("league of arab states", "english_body") == "League of Arab States"


@given(st.dates(), st.dates())
def test_dates_read_the_same_from_either_end(one, other):
    forward = [day.isoformat().replace("-", "/") for day in (one, other)]
    backward = ["/".join(reversed(day.split("/"))) for day in forward]
    assert read_date(forward[0]) == read_date(backward[0]) == one.isoformat()
    expected = [tuple(sorted((one.isoformat(), other.isoformat())))]
    assert meeting_dates("-".join(forward)) == meeting_dates("-".join(backward)) == expected


def test_short_and_impossible_dates():
    assert meeting_dates("١١-١٤/٠٩/١٩٨٢") == [("1982-09-11", "1982-09-14")]
    assert [meeting_dates(text) for text in ("1982/02/30", "11-14", "May 1982")] == [None] * 3
    assert [publication_year(text) for text in ("1980-83", "1402 هـ = 1982", "1402")] == ["1983", "1982", None]


@pytest.mark.parametrize(
    ("value", "latin", "doubtful"),
    [
        ("ج ٠١/٣٢-٢ (22/05/1983)/ن س - ١", "C01/32-2(1983/05/22)/LD-1", False),
        ("ج 01/س (83)", "C01/س(1983)", False),
        ("ن 4/06 (81)", "M06/4(1981)", True),
        ("C01/3(05/06)", "C01/3(2005/06)", True),
    ],
)
def test_a_symbol_has_a_latin_form_that_reads_back(value, latin, doubtful):
    symbol = aldoc.parse_symbol(value)
    assert (str(symbol), symbol.doubtful) == (latin, doubtful)
    assert str(aldoc.parse_symbol(latin)) == latin


@pytest.mark.parametrize("value", ["", "A/RES/217", "S/1983", "S01", "C", "C01/32/X-1", "C01(1983/13)"])
def test_other_numbers_are_not_league_symbols(value):
    assert aldoc.parse_symbol(value) is None


def test_sessions_file_as_numbers():
    ordered = ["ق/2", "C01/9", "ج 01/32/L-2", "C01/32/L-10", "C01-03", "A15", "A151", "A16", "A/RES/217"]
    assert sorted(ordered[1::2] + ordered[::2], key=aldoc.symbol_sort_key) == ordered


def test_a_code_is_read_only_by_its_own_list():
    assert (aldoc.languages("فا"), aldoc.countries("فا")[0].iso, aldoc.decode("level", "فا")) == (("per",), "FO", None)
    assert aldoc.countries("376") == ()


@pytest.mark.parametrize(
    ("arabic", "latin"),
    [
        ("مُحَمَّد", "muhammad"),
        ("نُور الدِّين", "nour ad-din"),
        ("كِتَابًا", "kitaban"),
        ("رَمَضَان", "ramadhan"),
        ("مکتبة", "maktaba"),
    ],
)
def test_romanising(arabic, latin):
    assert aldoc.romanise(arabic) == latin


def test_romanised_variants_are_bounded():
    assert aldoc.romanisations("سَعِيد") == ["sa‘id", "sa‘eed"]
    assert len(aldoc.romanisations("سَعِيد " * 40)) == 32


@given(st.text("abcdefghijklmnopqrstuvwxyz", min_size=1, max_size=14))
def test_arabised_names_use_only_standard_letters(name):
    assert all("ء" <= letter <= "ي" for form in aldoc.arabisations(name, 10) for letter in form.replace(" ", ""))


def test_an_established_form_comes_before_any_transliteration():
    assert aldoc.arabisations("Averroës")[0] == "ابن رشد"


@pytest.mark.parametrize(
    ("given", "ordered"),
    [
        ("محمد بن عمر أبو عبد الله فخر الدين", "فخر الدين أبو عبد الله محمد بن عمر"),
        ("علي بن أبي طالب", "علي بن أبي طالب"),
        ("أحمد بن شمس الدين", "أحمد بن شمس الدين"),
        ("أبو بكر صلاح الدين بن يوسف", "أبو بكر صلاح الدين بن يوسف"),
        ("محمد عبد الملك", "محمد عبد الملك"),
    ],
)
def test_only_a_persons_own_khitab_and_kunya_come_to_the_front(given, ordered):
    assert in_heritage_order(given) == ordered


def test_places_and_governments_take_the_additions_of_their_kind():
    entry = aldoc.government_entry
    assert aldoc.place_entry("الزبير", "البصرة", "العراق") == "الزبير (البصرة، العراق)"
    assert aldoc.place_entry("Fez") == "Fez"
    assert entry("مصر", "الرئيس", years="1970-1981", holder="السادات") == "مصر. الرئيس (1970-1981، السادات)"
    assert entry("Egypt", "President") == "Egypt. President"
    assert entry("الأردن", "مجلس الأمة", "مجلس النواب", number=9, years="1967-1971") == (
        "الأردن. مجلس الأمة. مجلس النواب (9: 1967-1971)"
    )
    assert entry("Tunisia", "Embassy", place="Iraq") == "Tunisia. Embassy (Iraq)"


def test_laws_and_treaties_take_their_uniform_titles():
    assert (aldoc.law_title(), aldoc.law_title("قانون العمل", 1981)) == ("قوانين الخ.", "قانون العمل (1981)")
    assert aldoc.treaty_title("26/03/1979", party="تونس") == "معاهدات، الخ. تونس، 1979/03/26"
    assert aldoc.treaty_title("1950/06/17", name="Defence Treaty", protocol="1952", language="eng") == (
        "Defence Treaty (1950). Protocols, etc., 1952"
    )


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: aldoc.government_entry("مصر"), "name the office"),
        (lambda: aldoc.government_entry("مصر", "رئيس الوزراء", years="1980-"), "no dates or name"),
        (lambda: aldoc.government_entry("مصر", "قنصلية"), "its city"),
        (lambda: aldoc.government_entry("مصر", "الرئيس", holder="السادات"), "both years and a name"),
        (lambda: aldoc.government_entry("مصر", "وزارة الري", holder="السادات"), "only a head of state"),
        (lambda: aldoc.treaty_title("1979/13/40"), "not a year"),
        (lambda: aldoc.treaty_title("1979", party="A", name="B"), "not both"),
    ],
)
def test_an_addition_that_the_pattern_forbids_is_refused_with_its_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
