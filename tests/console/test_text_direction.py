"""Members' text reads in its own direction, and stays text."""

import re
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_console.bidi import direction, isolate, read_spelled, sentence, spell_out
from mustanad_console.marc_display import field_row
from mustanad_marc.mnemonic import parse_field

TRICKY = st.lists(
    st.sampled_from([*'\u202e\u2069\u2067\u2029\u200f\n<>&"$(); =aب1-', "{U+202E}", "{U+", "{U+D800}", "}"])
    | st.characters(codec="utf-8")
).map("".join)
REORDERING = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


@pytest.mark.parametrize(
    ("text", "way"),
    [("1919 ثورة", "rtl"), ("ʻAqqād", "ltr"), ("\u200fHusayn", "ltr"), ("(مصر)", "rtl"), ("۱۳۲۵-", None)],
)
def test_the_first_letter_gives_the_direction(text, way):
    assert direction(text) == way


@given(TRICKY)
def test_no_text_brings_markup_or_reordering_onto_a_page(text):
    for html in (isolate(text), sentence(text, "rtl"), sentence(text, "ltr")):
        assert not REORDERING & set(map(unicodedata.bidirectional, html))
        assert "<" not in re.sub(r'<bdi dir="(rtl|ltr)">|<span class="unbroken">|</bdi>|</span>', "", html)


def test_an_english_word_between_the_years_of_an_arabic_heading_stands_alone():
    assert '-868 <bdi dir="ltr">or</bdi> 869' in isolate("جاحظ، -868 or 869")
    assert "-868 or 869" in isolate("Jāḥiẓ, -868 or 869")


def test_a_zwnj_is_spelling_and_stays():
    assert "علی\u200cزاده" in isolate("علی\u200cزاده") and spell_out("علی\u200cزاده") == "علی\u200cزاده"


@given(TRICKY)
def test_what_is_spelled_out_for_editing_comes_back_the_same(text):
    assert read_spelled(spell_out(text)) == text
    assert not REORDERING & set(map(unicodedata.bidirectional, spell_out(text)))


@pytest.mark.parametrize(
    ("text", "way", "isolated"),
    [
        ("ينقص $a من الحقل 100.", "rtl", ["$a"]),
        ("تتفق: Ṭāhā = طه; ʻAlī = علي.", "rtl", ["Ṭāhā", "ʻAlī"]),
        ("الرأس Majmaʻ (Cairo, Egypt) مكرر.", "rtl", ["Majmaʻ (Cairo, Egypt)"]),
        ("Alike: طه = طاها; حسين، 1889-1973.", "ltr", ["طه", "طاها", "حسين، 1889-1973"]),
    ],
)
def test_each_name_in_a_sentence_of_the_other_direction_is_isolated(text, way, isolated):
    inner = str(sentence(text, way)).removeprefix(f'<bdi dir="{way}">')
    assert [re.sub("<.*?>", "", run) for run in re.findall("<bdi .*?</bdi>", inner)] == isolated


@pytest.mark.parametrize(
    ("line", "ways"),
    [
        (r"=880  1\$6100-01/(3/r$aحسين، طه،$d1889-1973$0(X)1", ["rtl", "ltr", "rtl", "rtl", "ltr"]),
        (r"=100  1\$aḤusayn, Ṭāhā,$d1889-1973", ["ltr", "ltr", "ltr"]),
        (r"=510  2\$wr$iPredecessor:$aالجامعة المصرية", ["rtl", "ltr", "ltr", "rtl"]),
    ],
)
def test_a_field_runs_the_way_of_its_words_and_its_dates_follow(line, ways):
    row = field_row(parse_field(line))
    assert [row.direction, *(subfield.direction for subfield in row.subfields)] == ways
