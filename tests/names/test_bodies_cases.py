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
    a, b, basis = case["a"], case["b"], case.get("basis")
    if basis == "similar":
        assert compared(a, b).verdict in ("link", "propose")
    elif fields := [a, "=4" + b[2:]] if basis == "rejected_form" else CASES.get(case.get("via"), case).get("fields"):
        assert [compared(record(fields), form).verdict for form in (a, b)] == ["link", "link"]
    else:
        assert compared(a, b).verdict == "link"


@pytest.mark.parametrize("case", pairs("different"))
def test_different_bodies_are_never_linked(case):
    assert compared(case["a"], case["b"]).verdict != "link"
