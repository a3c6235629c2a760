import json

import pytest

from mustanad_filing import explain, read_entry, sort_key
from tests.filing.orders import alike, in_order
from tests.support.needs import ROOT

CASES = [json.loads(line) for line in (ROOT / "tests/cases/persian-filing.jsonl").read_text("utf-8").splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['id']}-{case['rule']}")
def test_the_books_orders_hold(case):
    entries = [read_entry(entry) for entry in case["entries"]]
    (in_order if case["kind"] == "order" else alike)(*entries, rules=case["rules"])
    assert [explain(e, case["rules"]).key for e in entries] == [sort_key(e, case["rules"]) for e in entries]
