"""The 9,005 real records of five libraries."""

import json
import shutil
import sqlite3
from collections import defaultdict
from contextlib import closing

import pytest

from mustanad_formats import read_records
from mustanad_marc.headings import NAME_TYPES, display_text, find_headings
from tests.support.needs import public_data
from tests.support.union import LIBRARIES, load_union
from tools.harness.catalogue import RunningCatalogue, json_lines, mustanad


@pytest.fixture(scope="module")
def union(union_folder, tmp_path_factory):
    folder = tmp_path_factory.mktemp("served-union")
    shutil.copytree(union_folder, folder / "data")
    with RunningCatalogue(folder) as running:
        yield running
        assert running.dead_letters() == []


def exported_links(folder):
    rows = json_lines(mustanad("export", "links", "--data", folder).stdout)
    return {(row["library"], row["record"], row["tag"], row["occurrence"]): row for row in rows}


def memberships(links):
    members = defaultdict(set)
    for place, row in links.items():
        members[row["authority"]].add(place)
    return set(map(frozenset, members.values()))


def test_every_record_loads(union):
    libraries = union.get("/v1/libraries")["results"]
    assert [library["code"] for library in libraries] == list(LIBRARIES)
    assert sum(library["accepted"] + library["unchanged"] for library in libraries) == 9005


def test_taha_husayn_is_one_authority_in_both_scripts_with_works_from_several_libraries(union):
    found = [
        json.loads(union.run("search", query, "--json").stdout)["results"][0] for query in ("طه حسين", "Taha Husayn")
    ]
    assert found[0]["id"] == found[1]["id"]
    assert "1889" in found[0]["heading"]
    works = union.get(f"/v1/authorities/{found[0]['id']}/works", limit=100)["results"]
    assert len({work["library"] for work in works}) > 1


def test_loading_again_changes_nothing_and_emits_no_event(union):
    def last_message():
        with closing(sqlite3.connect(union.data / "bus.sqlite3")) as bus:
            return bus.execute("SELECT topic, max(number) FROM messages GROUP BY topic").fetchall()

    before = last_message()
    counts = load_union(union.data)
    assert sum(count["unchanged"] for count in counts.values()) == 9005
    assert last_message() == before


@pytest.mark.long
def test_the_order_of_the_libraries_hardly_matters(union_folder, tmp_path):
    load_union(tmp_path, LIBRARIES[::-1])
    forwards, backwards = memberships(exported_links(union_folder)), memberships(exported_links(tmp_path))
    print(f"{len(forwards & backwards)} of {len(forwards)} authorities have the same members")
    assert len(forwards & backwards) >= 0.99 * max(len(forwards), len(backwards))


@pytest.mark.long
def test_corrected_records_leave_no_stale_link(union):
    expected = {}
    for library in ("columbia", "cornell"):
        path = public_data(f"union/corrected/{library}.mrc.gz")
        assert union.load(library, path)["accepted"]
        with path.open("rb") as stream:
            for item in read_records(stream):
                names = [heading for heading in find_headings(item.record) if heading.type in NAME_TYPES]
                live = {
                    (one.tag, one.occurrence): display_text(one.forms[0]) for one in names if not item.record.is_deleted
                }
                expected[library, item.control_number] = live
    found, records = defaultdict(dict), defaultdict(set)
    for (library, record, *place), row in exported_links(union.data).items():
        found[library, record][tuple(place)] = row["heading"]
        records[row["authority"]].add((library, record))
    assert {record: found[record] for record in expected} == expected
    figures = union.get("/v1/statistics")
    assert figures["statuses"]["provisional"] == len(records)
    assert sum(library["links"] for library in figures["libraries"].values()) == sum(map(len, records.values()))
