"""The demo sample is well-formed MARC 21."""

import json
from importlib import resources

import pytest

from mustanad_cataloguing import check_record
from mustanad_marc.linkage import pair_fields
from mustanad_marc.mnemonic import parse_record

SAMPLE = resources.files("mustanad") / "sample"


@pytest.mark.parametrize("library", json.loads((SAMPLE / "libraries.json").read_bytes()), ids=lambda one: one["code"])
def test_every_record_is_complete_and_its_880s_pair_up(library):
    blocks = (SAMPLE / library["file"]).read_text(encoding="utf-8").split("\n\n")
    records = [parse_record(block.splitlines()) for block in blocks]
    assert len({record.control("001") for record in records}) == len(records) >= 30
    for record in records:
        assert (len(record.leader), len(record.control("008"))) == (24, 40)
        assert record.first("040").first("a") == library["code"]
        assert record.is_authority or (record.first("245") and record.tagged("050", "082", "090"))
        assert pair_fields(record).faults == []
        assert [finding for finding in check_record(record) if finding.severity != "notice"] == []
