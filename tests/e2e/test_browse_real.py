"""Paging through the real union catalogue in each rule set."""

import shutil

import pytest

from mustanad_formats import read_records
from tests.filing.paging import check_catalogue, whole_list
from tests.support import needs
from tools.harness.catalogue import RunningCatalogue, json_lines

#: The rule sets share their blocks and their code, so every run tries one and the long run the rest.
TEXT_RULES = ["nli-fa", *(pytest.param(rules, marks=pytest.mark.long) for rules in ("nli-fa-words", "ar", "latin"))]


@pytest.fixture(scope="module")
def records():
    found = {}
    for path in sorted(needs.public_data("union").glob("*.xml.gz")):
        with path.open("rb") as stream:
            latest = {item.record.control("001").strip(): item.record for item in read_records(stream) if item.record}
        found[path.name.partition(".")[0]] = [record for record in latest.values() if not record.is_deleted]
    return found


@pytest.fixture(scope="module")
def union(union_folder, tmp_path_factory):
    folder = tmp_path_factory.mktemp("browse")
    shutil.copytree(union_folder, folder / "data")
    with RunningCatalogue(folder) as catalogue:
        catalogue.settle()
        yield catalogue


@pytest.mark.parametrize("rules", [*TEXT_RULES, "dewey", "lcc"])
def test_every_entry_of_the_real_records_is_shown_once_in_order(union, records, rules):
    assert check_catalogue(union.get, records, rules, limit=1000) > 3000


@pytest.mark.parametrize("rules", TEXT_RULES)
def test_every_authority_is_shown_once_in_order(union, rules):
    rows = whole_list(union.get, rules=rules, limit=1000)
    assert [row["key"] for row in rows] == sorted(row["key"] for row in rows)
    assert len({str(row) for row in rows}) == len(rows)
    linked = {link["authority"] for link in json_lines(union.public.get("/v1/exports/links").text)}
    assert {row["authority"] for row in rows if row["kind"] == "heading"} >= linked
