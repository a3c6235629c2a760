import json

import pytest

import mustanad_dewey as dewey
from tests.support.needs import ROOT

LINES = (ROOT / "tests/cases/dewey-number-building.jsonl").read_text("utf-8").splitlines()
# A flagged case is an example that the source itself gets wrong or leaves in doubt.
CASES = [case for case in map(json.loads, LINES) if "flag" not in case]


def of_kind(*kinds):
    return pytest.mark.parametrize("case", [case for case in CASES if case["kind"] in kinds], ids=lambda c: c["id"])


def built(case, steps):
    try:
        return dewey.build(case["base"], steps, case.get("scheme"))
    except dewey.DeweyError as error:
        assert error.rule == "DD-4"
        return None


@of_kind("build")
def test_a_number_is_built_from_the_instruction_that_the_classifier_gives(case):
    result = built(case, [dewey.Step(**step) for step in case["steps"]])
    assert (result and result.number) == case["expect"]


@of_kind("build")
def test_the_sample_tables_know_the_same_instructions(case):
    result = built(case, [dewey.Step(step["table"], step["notation"]) for step in case["steps"]])
    assert (result and result.number) == case["expect"]
    assert result is None or result.verified


@of_kind("decompose")
def test_a_built_number_is_taken_apart(case):
    analysis = dewey.explain(case["number"], case.get("scheme"))
    readings = [{"base": r.base, "parts": [list(part[:2]) for part in r.parts]} for r in analysis.readings]
    assert (analysis.status, readings) == ("explained", [case["expect"]])


@of_kind("area_from_history", "language_from_class")
def test_notation_follows_from_a_class_number(case):
    assert getattr(dewey, case["kind"])(case["number"]) == case["expect"]


@of_kind("dictionary")
def test_a_dictionary_takes_the_language_of_its_entry_words(case):
    assert dewey.dictionary_number(case["languages"], case.get("scheme")) == case["expect"]


@of_kind("normalise")
def test_any_digits_and_decimal_mark_are_read(case):
    assert dewey.normalise(case["value"]) == case["expect"]


@of_kind("sort")
def test_plain_numbers_sort_as_decimal_fractions(case):
    assert sorted(case["values"], key=dewey.normalise) == case["expect"]
