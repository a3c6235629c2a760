"""The books' pairs of corporate and meeting headings."""

import json

import pytest

from tests.support.bodies import body, compared
from tests.support.needs import ROOT

CASES = {
    case["id"]: case
    for book in ("corporate-and-meeting-names", "marc21-authority")
    for case in map(json.loads, (ROOT / "tests/cases" / f"{book}.jsonl").read_text("utf-8").splitlines())
}

#: Rejected forms that the two headings alone cannot settle. A cataloguer has to confirm them, or to trace them.
NEEDS_A_CATALOGUER = {
    "cm-same-030": "apart",
    "cm-same-031": "propose",
    "cm-same-033": "apart",
    "cm-same-035": "propose",
}


def pairs(kind):
    chosen = [c for c in CASES.values() if c["kind"] == kind and c["a"][2:4] in ("10", "11")]
    # A pair with different conflict keys may still be one body: that is a question for the keys alone.
    return [pytest.param(c, id=c["id"]) for c in chosen if kind == "same" or c.get("level", "entity") == "entity"]


def record(fields):
    (heading,) = (field for field in fields if field.startswith("=1"))
    variants = [field for field in fields if field[1:4] in ("410", "411", "710", "711")]
    return body(heading, variants=variants, established_by="BOOK")


@pytest.mark.parametrize("case", pairs("same"))
def test_the_same_body_is_found(case):
    """With no record but the one that the book itself prints."""
    a, b = case["a"], case["b"]
    if case.get("basis") == "similar":
        assert compared(a, b).verdict in ("link", "propose")
    elif fields := CASES.get(case.get("via"), case).get("fields"):
        assert [compared(record(fields), form).verdict for form in (a, b)] == ["link", "link"]
    else:
        assert compared(a, b).verdict == NEEDS_A_CATALOGUER.get(case["id"], "link")


@pytest.mark.parametrize("case", pairs("different"))
def test_different_bodies_are_never_linked(case):
    assert compared(case["a"], case["b"]).verdict != "link"
