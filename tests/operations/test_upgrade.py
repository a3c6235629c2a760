"""What an earlier release stored opens whole.

Each archive in `released` was written by the first release of its format, and is never changed. It has a data folder,
a backup of it, and that release's exports. The catalogue is the sample and the library OWN, whose Pen Name (m88) was
merged into Real, Writer (m87) by change 1, and filed as Aardvark.
"""

import tarfile
from pathlib import Path

import pytest

from tests.support.catalogue import RunningCatalogue, checked, json_lines, mustanad
from tests.support.records import book

ARCHIVES = sorted(Path(__file__).with_name("released").glob("*.tar.xz"))


@pytest.fixture(params=ARCHIVES, ids=lambda path: path.name)
def released(request, tmp_path):
    with tarfile.open(request.param) as archive:
        archive.extractall(tmp_path, filter="data")
    return tmp_path


def assert_whole(catalogue, released):
    catalogue.settle()
    catalogue.run("verify")
    links = checked(catalogue.public.get("/v1/exports/links")).text
    assert json_lines(links) == json_lines((released / "links.jsonl").read_text("utf-8"))
    records = catalogue.run("export", "authorities", "--format", "mrk").stdout
    assert records == (released / "authorities.mrk").read_text("utf-8")
    assert catalogue.get("/v1/search", q="Pen Name")["results"][0]["id"] == "m87"
    first = catalogue.get("/v1/browse", rules="latin", limit=1, **{"from": "Aardvark"})["results"][0]
    assert first["heading"] == "Real, Writer"


def test_a_released_folder_opens_and_goes_on(released):
    with RunningCatalogue(released) as catalogue:
        assert_whole(catalogue, released)
        catalogue.load("OWN", [book(3, r"=100  1\$aReal, Writer")])
        checked(catalogue.admin.post("/v1/changes/1/undo"))
        catalogue.settle()
        assert list(catalogue.links(library="OWN").values()) == ["m88", "m87", "m87"]


def test_a_released_backup_is_restored(released):
    mustanad("restore", released / "catalogue.backup.gz", "--data", released / "restored" / "data")
    with RunningCatalogue(released / "restored") as catalogue:
        assert_whole(catalogue, released)
