import unicodedata

from hypothesis import given, settings
from hypothesis import strategies as st

from mustanad_filing import BLOCKS, RULE_SETS, Entry, Filer, explain, references_for, sort_key, years
from mustanad_text.dates import parse_dates

FILER = Filer()
WORDS = [
    "الكتاب", "الوند", "موسی", "اسمعيل", "اشیاء", "ابن", "علی", "عبدالله", "سلامة", "آئین", "مؤمن", "خانهٔ", "به", "دقت",
    "قرن", "دومین", "al-Ṭabarī", "Ḥusayn", "é", "1342", "6/5", "12", "0", "،", ".", "-", "--", "(ع)", "ق", "=", "%",
    "DS", "فا", "/", "(", ")", "مترجم", "تا", "ی", "ـ", "½", "ۀ", "Ж",
]  # fmt: skip
INVISIBLE = st.sampled_from("\u200b\u200c\u200d\u200e\u200f\u202b\u202c\ufeff\u061c\xad")
PHRASES = st.lists(st.sampled_from(WORDS), max_size=7).map(" ".join)
TEXTS = st.text() | PHRASES | st.text("".join(WORDS) + " \x98\x9c\u200c\u064b\u0670", max_size=14)
TYPES = st.sampled_from(["person", "corporate", "meeting", "uniform_title", "series", "title", "subject"])
USES = st.sampled_from([None, "main", "added", "subject", "reference", "explanatory"])
MAYBE = st.none() | TEXTS
NUMBER = MAYBE | st.integers()
ENTRIES = st.builds(
    Entry, TEXTS, TYPES, USES, MAYBE, MAYBE, MAYBE, NUMBER, NUMBER, NUMBER, st.sampled_from([None, "ara"])
)


def every_key(text, kind):
    return [sort_key(Entry(text, kind), rules) for rules in RULE_SETS]


@settings(max_examples=200)
@given(ENTRIES)
def test_any_entry_gets_a_key_and_an_explanation(entry):
    for rules in RULE_SETS:
        key = sort_key(entry, rules)
        assert not {0x00, 0xFF} & set(key)
        assert FILER.place(entry, rules, []) == FILER.place(entry, rules)
        assert explain(entry, rules).key == key
    assert all(sort_key(reference.entry) for reference in references_for(entry))


@given(ENTRIES)
def test_the_places_that_a_catalogue_stores_are_those_of_the_keys(entry):
    places = dict(FILER.place(entry, rules) for rules in BLOCKS if rules not in ("dewey", "lcc"))
    assert FILER.places(entry) == places


@given(PHRASES, TYPES, st.sampled_from([("يك", "یک"), ("یک", "يك"), ("یيک", "ىىك")]))
def test_the_keyboard_never_changes_a_key(text, kind, letters):
    assert every_key(text.translate(str.maketrans(*letters)), kind) == every_key(text, kind)


@given(PHRASES, TYPES, st.sampled_from(["۰۱۲۳۴۵۶۷۸۹", "٠١٢٣٤٥٦٧٨٩"]))
def test_the_digit_set_never_changes_a_key(text, kind, digits):
    assert every_key(text.translate(str.maketrans("0123456789", digits)), kind) == every_key(text, kind)


@given(TEXTS, TYPES, st.sampled_from(["NFC", "NFD"]))
def test_the_unicode_form_never_changes_a_key(text, kind, form):
    assert every_key(unicodedata.normalize(form, text), kind) == every_key(text, kind)


@given(PHRASES, TYPES, st.lists(st.tuples(st.integers(0, 60), INVISIBLE)))
def test_invisible_marks_never_change_a_key(text, kind, marks):
    marked = text
    for at, mark in marks:
        marked = marked[:at] + mark + marked[at:]
    assert every_key(marked, kind) == every_key(text, kind)


def test_presentation_forms_file_as_their_letters():
    assert every_key("ﺍﻟﻜﺘﺎﺏ ﻣﻮﺳﻰ", "title") == every_key("الكتاب موسى", "title")


def test_very_long_text_gets_a_key():
    for text in ("9" * 6000, "الف " * 3000, "(" * 6000, "1," * 3000, "a-" * 3000):
        assert all(every_key(text, "meeting")) and all(every_key(text, "person"))


YEAR = st.builds(
    "{}{}{}{}".format,
    st.sampled_from(["", "", "approximately ", "حوالی "]),
    st.integers(600, 2000),
    st.sampled_from(["", "", " or 9", " او 1999", " or 0"]),
    st.sampled_from(["", "?"]),
)


@given(st.sampled_from(["{}-{}", "{} - {}.", "{}-", "-{}", "d. {}", "ت {}", "b. {}", "({})"]), YEAR, YEAR)
def test_the_short_cut_for_plain_years_agrees_with_the_full_grammar(shape, first, second):
    text = shape.format(first, second)
    if quick := years._plain_period(text):
        assert quick.first == years._period(parse_dates(text)).first
