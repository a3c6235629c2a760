"""The examples of the ALDOC manual. A flagged case records damaged print, and counts neither way."""

import json
from dataclasses import asdict

import pytest

import mustanad_aldoc as aldoc
from mustanad_aldoc import dates, values
from mustanad_aldoc.romanising import letter_spellings
from mustanad_text.folding import fold
from tests.support.needs import ROOT

LINES = (ROOT / "tests/cases/aldoc-records.jsonl").read_text(encoding="utf-8").splitlines()
CASES = [case for case in map(json.loads, LINES) if "flag" not in case]
PAIRS = [case for case in CASES if case["kind"] == "name_pair"]
NAME_PARTS = ("shuhra", "shuhra_is_first", "khitab", "kunya", "ism", "patronymic", "other")


def code(case):
    found = aldoc.decode(case["table"], case["value"])
    return found and (found.meaning if case["table"] in ("personal_role", "status") else found.latin)


def symbol(case):
    found = aldoc.parse_symbol(case["value"])
    return found and {name: value for name, value in asdict(found).items() if value}


ANSWERS = {
    "capitalise": lambda c: aldoc.capitalise(c["value"], c["context"]),
    "classical_entry": lambda c: aldoc.classical_entry(**{part: c[part] for part in NAME_PARTS}),
    "code": code,
    "corporate_entry": lambda c: aldoc.corporate_entry(c["found"], c.get("qualifier")),
    "corporate_role": lambda c: aldoc.leading_role(c["roles"]),
    "country": lambda c: sorted(country.iso for country in aldoc.countries(c["value"])),
    "date": lambda c: dates.read_date(c["value"]),
    "descriptors": lambda c: values.descriptors(c["value"]),
    "field_group": lambda c: not aldoc.check_field(c["tag"], c["subfields"]),
    "field_value": lambda c: not aldoc.check_field(c["tag"], c["value"]),
    "fixed_form": lambda c: aldoc.established_form(c["latin"]),
    "language": lambda c: aldoc.languages(c["value"]),
    "level_blocks": lambda c: values.level_blocks(c["item"], c["host"]),
    "master_code": lambda c: values.master_code(c["value"])._asdict(),
    "meeting_date": lambda c: dates.meeting_dates(c["value"]),
    "meeting_heading": lambda c: aldoc.meeting_heading(c["found"], c["date"], c["place"]),
    "person_entry": lambda c: aldoc.person_entry(c["found"], c["language"], realm=c.get("qualifier")),
    "romanise": lambda c: aldoc.romanise(c["arabic"]),
    "romanise_letter": lambda c: letter_spellings(c["arabic"]),
    "symbol": symbol,
    "symbol_sort": lambda c: sorted(c["values"], key=aldoc.symbol_sort_key),
    "year": lambda c: dates.publication_year(c["value"]),
}


@pytest.mark.parametrize("case", [c for c in CASES if c["kind"] != "name_pair"], ids=lambda case: case["id"])
def test_the_manuals_example(case):
    assert json.loads(json.dumps(ANSWERS[case["kind"]](case))) == case["expect"]


#: Spelling does not settle sound, so the manual's form is not always our first guess. This is its place for the rest.
LATER_GUESSES = {
    2: "Andrew Arthur Bach Baffin Balfour Dante Eisenhower George Kant Mach Taylor",
    3: "Anthony Bevin Columbus Kissinger Plautus Rubens Ryder Urey Wise Young",
    4: "Joseph Kipling Russell",
    5: "Bacon Thomson",
    7: "Rutherford",
    9: "Shakespeare",
    10: "Davis Ruskin Turner",
    11: "Turgenev",
    17: "Churchill",
}


@pytest.mark.parametrize("case", PAIRS, ids=lambda case: case["id"])
def test_the_manuals_spelling_is_the_first_guess_or_no_later_than_it_is_known_to_be(case):
    place = next((place for place, names in LATER_GUESSES.items() if case["latin"] in names.split()), 1)
    assert fold(case["expect"]) in map(fold, aldoc.arabisations(case["latin"])[:place])
