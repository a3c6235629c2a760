"""What an earlier release stored opens whole.

Each archive in `released` was written by a release of its format, and is never changed. It has a data folder, a backup
of it, and that release's exports. In `format-N` the catalogue is the sample and the library OWN, whose Pen Name (m88)
was merged into Real, Writer (m87) by change 1, and filed as Aardvark.

`format-1-corrections` has the libraries A and B, whose records that release damaged, and the cursors of their feeds.
In it a cataloguer merged the two headings of B's record `merged`, and kept those of `apart` apart.

`format-1-identities` has the library A, in which that release joined a daughter to her father and the like, with its
links and the cursor of its feed. A cataloguer merged `merged-1` and `merged-2`, and split `apart-1` from `apart-2`.

`format-1-aldoc` has the library OLD: a master file, and tagged text that that release numbered by digest and by A110.
It holds ISN 31 twice, as first sent and as edited. It has a data folder only, and is opened in `tests/aldoc`.
"""

import json
import tarfile
from collections import Counter
from pathlib import Path

import pytest

from mustanad import SERVICES
from mustanad.wiring import load_service
from mustanad_runtime.data_folder import NEWEST_FORMAT
from tests.faults.trial import messages_on
from tests.support.records import book
from tools.harness.catalogue import RunningCatalogue, checked, json_lines, mustanad

RELEASED = Path(__file__).with_name("released")


def unpacked(name, folder):
    with tarfile.open(RELEASED / f"{name}.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.fixture(params=range(1, NEWEST_FORMAT), ids="format-{}".format)
def released(request, tmp_path):
    return unpacked(f"format-{request.param}", tmp_path)


def records_in(mnemonic):
    """The data fields of each record, by 001."""
    blocks = [block.strip().splitlines() for block in mnemonic.split("\n\n") if block.strip()]
    return {
        next(line[6:] for line in lines if line.startswith("=001")): [line for line in lines if "=010" <= line < "=A"]
        for lines in blocks
    }


def assert_whole(catalogue, released):
    """Headings, variants and citations that the program made are made again. All else in a record stays."""
    catalogue.settle()
    catalogue.run("verify")
    links = checked(catalogue.public.get("/v1/exports/links")).text
    assert json_lines(links) == json_lines((released / "links.jsonl").read_text("utf-8"))
    before = records_in((released / "authorities.mrk").read_text("utf-8"))
    after = records_in(catalogue.run("export", "authorities", "--format", "mrk").stdout)
    assert after.keys() == before.keys()
    rebuilt = ("=046", "=1", "=4", "=670", "=7")
    for id, lines in before.items():
        authority = catalogue.get(f"/v1/authorities/{id}/record")
        made = ("=4", "=7") if authority["status"] == "established" or id == "m87" else rebuilt
        assert [line for line in lines if not line.startswith((*made, "=670")) and line not in after[id]] == []
    assert catalogue.get("/v1/search", q="Pen Name")["results"][0]["id"] == "m87"
    first = catalogue.get("/v1/browse", rules="latin", limit=1, **{"from": "Aardvark"})["results"][0]
    assert first["heading"] == "Real, Writer"


def test_the_folder_knows_the_newest_format():
    assert max(len(load_service(name).migrations) for name in SERVICES) + 1 == NEWEST_FORMAT


def test_a_released_folder_opens_and_goes_on(released):
    with RunningCatalogue(released) as catalogue:
        assert_whole(catalogue, released)
        catalogue.load("OWN", [book(3, r"=100  1\$aReal, Writer")])
        checked(catalogue.admin.post("/v1/changes/1/undo"))
        catalogue.settle()
        assert list(catalogue.links(library="OWN").values()) == ["m88", "m87", "m87"]
        checked(catalogue.admin.put("/v1/filing/profile", json={"ezafe_counts": True}))
        catalogue.settle()
        (begun,) = messages_on(catalogue, "generations.v1")
        assert json.loads(begun.value)["carried"] == len(messages_on(catalogue, "entries.v1"))


def test_a_released_backup_is_restored(released):
    mustanad("restore", released / "catalogue.backup.gz", "--data", released / "restored" / "data")
    with RunningCatalogue(released / "restored") as catalogue:
        assert_whole(catalogue, released)


def test_a_command_finishes_the_upgrade_before_it_answers(tmp_path):
    folder = unpacked("format-1-corrections", tmp_path)
    records = mustanad("export", "records", "--library", "A", "--format", "mrk", "--data", folder / "data").stdout
    assert "12921350" in (folder / "A.mrk").read_text("utf-8")
    assert "12921350" not in records


def test_headings_are_rebuilt_after_an_upgrade_and_the_feeds_mend_what_members_were_given(backend, tmp_path):
    folder = unpacked("format-1-corrections", tmp_path)
    catalogue = RunningCatalogue(folder, backend)
    if backend:
        mustanad("restore", folder / "catalogue.backup.gz", env=catalogue.env)
    with catalogue:
        catalogue.settle()
        catalogue.run("verify")
        now = {}
        for library, cursor in json.loads((folder / "cursors.json").read_text()).items():
            given = {
                n: Counter(lines) for n, lines in records_in((folder / f"{library}.mrk").read_text("utf-8")).items()
            }
            for change in json_lines(catalogue.run("feed", "--library", library, "--cursor", cursor, "--json").stdout):
                assert Counter(change["before"]) <= given[change["record"]]
                given[change["record"]] += Counter(change["after"])
                given[change["record"]] -= Counter(change["before"])
            exported = records_in(catalogue.run("export", "records", "--library", library, "--format", "mrk").stdout)
            assert given == {number: Counter(lines) for number, lines in exported.items()}
            now |= {number: "\n".join(lines) for number, lines in exported.items()}
        links = catalogue.links(library="B")
        cited = catalogue.get(f"/v1/authorities/{catalogue.links(library='A')['A', 'paired', '100', 1]}/record")
        assert catalogue.dead_letters() == []

    assert "$aالقرمشلي، محمد بن أبي بكر،$d1292-1350" in now["undated"]
    assert "$aCanals$xDredging$zIraq" in now["canal"]
    assert "$aتربية النحل" in now["bees"] and "$aالقانون البحري" in now["law"]
    assert "$aKarmashli" in now["fast"] and "$aFarhūd" in now["vendor"]
    assert now["namesakes"].count("=700") == 2 and now["series"].count("=830") == 1
    assert "=670  \\\\$aزاد المسافر" in cited["mnemonic"]
    assert links["B", "merged", "700", 1] == links["B", "merged", "700", 2]
    assert links["B", "apart", "700", 1] != links["B", "apart", "700", 2]


@pytest.mark.long_on_servers
def test_wrong_joins_part_after_an_upgrade_and_decisions_stand(backend, tmp_path):
    folder = unpacked("format-1-identities", tmp_path)
    before = {row["record"]: row["authority"] for row in json_lines((folder / "links.jsonl").read_text("utf-8"))}
    parted = {"daughter": "father-1", "modern": "classic-1", "woman": "son"}
    assert all(before[one] == before[other] for one, other in parted.items())
    catalogue = RunningCatalogue(folder, backend)
    if backend:
        mustanad("restore", folder / "catalogue.backup.gz", env=catalogue.env)
    with catalogue:
        catalogue.settle()
        catalogue.run("verify")
        after = {record: id for (_, record, _, _), id in catalogue.links(library="A").items()}
        cursor = (folder / "cursor").read_text().strip()
        told = json_lines(catalogue.run("feed", "--library", "A", "--cursor", cursor, "--json").stdout)
        history = catalogue.get(f"/v1/authorities/{after['daughter']}/history")["results"]
        assert catalogue.dead_letters() == []

    assert {record for record in before if after[record] != before[record]} == set(parted)
    assert len({after[record] for record in parted} - set(before.values())) == len(parted)
    assert after["merged-1"] == after["merged-2"] and after["apart-1"] != after["apart-2"]
    for record in parted:
        *_, change = (change for change in told if change["record"] == record)
        assert f"(Mustanad){after[record]}" in "".join(change["after"])
    assert [(change["action"], change["unattended"]) for change in history] == [("part", True)]
