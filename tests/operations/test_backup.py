import asyncio
import gzip
import hashlib
import json
import re
import shutil

import httpx
import pytest

from mustanad.client.catalogue import Catalogue
from mustanad.client.connection import connect_to_folder, connect_to_url
from mustanad.errors import CommandError
from mustanad.operations import backup_file
from mustanad.operations.backup import back_up, restore_file
from mustanad_runtime.errors import SetupError
from mustanad_runtime.settings import Settings
from tests.support import workload
from tests.support.records import book
from tests.support.states import assert_same_up_to_ids, exactly, faults
from tools.harness.catalogue import RunningCatalogue, checked, mustanad
from tools.harness.servers import wait_until


def restore_to(path, folder):
    return asyncio.run(restore_file(path, Settings(data=folder)))


def take(catalogue, path):
    async def run():
        async with connect_to_url(catalogue.url, catalogue.admin_token) as client:
            await back_up(client, path, lambda service, size: None)

    asyncio.run(run())


def test_a_catalogue_moves_to_kafka_and_mongodb_and_back_with_every_id_and_decision(original, servers, tmp_path):
    take(original, tmp_path / "out.gz")
    (tmp_path / "there").mkdir()
    moved = RunningCatalogue(tmp_path / "there", servers)
    mustanad("restore", tmp_path / "out.gz", env=moved.env)
    with moved:
        moved.settle()
        assert exactly(moved) == exactly(original)
        assert moved.public.get(f"/v1/authorities/{original.pen}").headers["location"].endswith(original.real)

        # It goes on from there: old tokens work, no id is used again, and new versions outrank the old ones.
        assert moved.client(original.contributor).get("/v1/whoami").json()["library"] == "OWN"
        issued = sum(moved.get("/v1/statistics")["statuses"].values())
        moved.load("OWN", [book(1, r"=100  0\$aPen Name", "=500  \\\\$aNew"), book(3, r"=100  1\$aNewcomer, Nadia")])
        assert list(moved.links(library="OWN").values()) == [original.real, original.real, f"m{issued + 1}"]
        checked(moved.admin.post(f"/v1/changes/{original.merge}/undo"))
        checked(moved.admin.patch("/v1/libraries/OWN", json={"name": "Renamed twice"}))
        assert faults(moved) == []
        assert moved.links(library="OWN")["OWN", "1", "100", 1] == original.pen

        with pytest.raises(SetupError, match="not empty"):
            kafka, mongo = servers
            same = Settings(namespace=moved.namespace, kafka_servers=kafka.servers, mongo_url=mongo.url)
            asyncio.run(restore_file(tmp_path / "out.gz", same))
        take(moved, tmp_path / "back.gz")
        home = RunningCatalogue(tmp_path)
        mustanad("restore", tmp_path / "back.gz", "--data", home.data, env=moved.env)
        with home:
            assert exactly(home) == exactly(moved)


def backed_up_during_a_load(tmp_path, servers, size):
    for name in ("busy", "copy"):
        (tmp_path / name).mkdir()
    with RunningCatalogue(tmp_path / "busy", servers, batch_size=10) as busy:
        for library, records in workload.files("backup", 3, size):
            busy.send(library, records)
        wait_until(lambda: busy.get("/v1/search", limit=1)["total"], "the load to be under way")
        assert any(busy.get(f"/v1/services/{name}")["lag"] for name in ("authority", "sortkey", "search"))
        take(busy, tmp_path / "busy.gz")
        copy = RunningCatalogue(tmp_path / "copy", batch_size=10)
        restore_to(tmp_path / "busy.gz", copy.data)
        with copy:
            for catalogue in (busy, copy):
                for contribution in catalogue.get("/v1/contributions")["results"]:
                    catalogue.finished(contribution)
                assert faults(catalogue) == []
            assert_same_up_to_ids(copy, busy)


def test_a_backup_taken_during_a_load_ends_as_the_load_does(tmp_path):
    backed_up_during_a_load(tmp_path, None, 80)


@pytest.mark.long
def test_so_does_one_taken_from_kafka_and_mongodb(tmp_path, servers):
    backed_up_during_a_load(tmp_path, servers, 200)


def test_a_text_index_from_after_the_backup_is_not_trusted(original, tmp_path):
    take(original, tmp_path / "before.gz")
    original.load("OWN", [book("later", r"=100  1\$aLatecomer, Layla")])
    copy = RunningCatalogue(tmp_path)
    restore_to(tmp_path / "before.gz", copy.data)
    shutil.copytree(original.data / "search" / "index", copy.data / "search" / "index")
    with copy:
        assert faults(copy) == []
        assert [one.get("/v1/search", q="Latecomer", loose=False)["total"] for one in (original, copy)] == [1, 0]


def resealed(text):
    body = text[: text.rindex(b'["sha256"')]
    return gzip.compress(body + json.dumps(["sha256", hashlib.sha256(body).hexdigest()]).encode() + b"\n", 1)


SPOILT = {
    "not a Mustanad backup": lambda raw, text: b"<collection/>",
    "damaged: Compressed file ended": lambda raw, text: raw[:-2000],
    "damaged": lambda raw, text: raw[:9000] + bytes([raw[9000] ^ 1]) + raw[9001:],
    "checksum does not match": lambda raw, text: gzip.compress(text.replace(b"Pen Name", b"Pen Nome", 1), 1),
    "cut short": lambda raw, text: gzip.compress(text[: text.index(b'["end","sortkey"]')], 1),
    "lacks the ingest service": lambda raw, text: resealed(text.replace(b'["end","ingest"]\n', b"")),
    "backup format 2, from a newer": lambda raw, text: resealed(text.replace(b'backup",1', b'backup",2', 1)),
    "authority data .* format 99": lambda raw, text: resealed(re.sub(rb'(?<=e","authority",)\d+', b"99", text)),
}


@pytest.mark.parametrize("cause", SPOILT)
def test_a_damaged_or_newer_file_is_refused_before_anything_is_made(backup, tmp_path, cause):
    raw = backup.read_bytes()
    (tmp_path / "spoilt.gz").write_bytes(SPOILT[cause](raw, gzip.decompress(raw)))
    with pytest.raises(CommandError, match=cause):
        restore_to(tmp_path / "spoilt.gz", tmp_path / "data")
    assert not (tmp_path / "data").exists()


def test_a_catalogue_that_is_running_or_not_empty_is_left_as_it_is(original, backup, tmp_path):
    with pytest.raises(SetupError, match="in use by the server"):
        restore_to(backup, original.data)
    restore_to(backup, tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.sqlite3")}
    refused = mustanad("restore", backup, "--data", tmp_path, check=False)
    assert (refused.returncode, refused.stderr.count("\n"), "not empty" in refused.stderr) == (1, 1, True)
    assert len(before) == 5
    assert before == {path: path.read_bytes() for path in tmp_path.rglob("*.sqlite3")}


def test_no_service_starts_on_half_a_restore_and_only_the_same_file_finishes_it(backup, tmp_path, monkeypatch):
    whole = backup_file.part_lines

    def interrupted(path):
        for line, size in whole(path):
            if line[:2] == ["service", "authority"]:
                raise OSError("the disk went away")
            yield line, size

    async def total():
        async with connect_to_folder(tmp_path / "data") as catalogue:
            return (await catalogue.get("/v1/search", q="Pen Name", loose=False))["total"]

    with monkeypatch.context() as patch, pytest.raises(OSError, match="went away"):
        patch.setattr(backup_file, "part_lines", interrupted)
        restore_to(backup, tmp_path / "data")
    with pytest.raises(SetupError, match="has not finished"):
        asyncio.run(total())
    (tmp_path / "other.gz").write_bytes(resealed(gzip.decompress(backup.read_bytes()).replace(b"Pen N", b"Pin N")))
    with pytest.raises(SetupError, match="not empty"):
        restore_to(tmp_path / "other.gz", tmp_path / "data")
    restore_to(backup, tmp_path / "data")
    assert asyncio.run(total()) == 1


@pytest.mark.parametrize(
    ("answer", "cause"), [(b'["service","search",1]\n', "cut short"), (b'["failure","no"]\n', "no")]
)
def test_a_backup_that_fails_leaves_the_last_good_one(backup, tmp_path, answer, cause):
    path = shutil.copy(backup, tmp_path / "nightly.gz")
    transport = httpx.MockTransport(lambda request: httpx.Response(200, content=answer))
    failing = Catalogue(httpx.AsyncClient(transport=transport, base_url="http://catalogue.invalid"), local=False)
    with pytest.raises(CommandError, match=f"search service could not be backed up: .*{cause}"):
        asyncio.run(back_up(failing, path, lambda service, size: None))
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [backup.read_bytes()]


def test_a_backup_replaces_no_other_kind_of_file_and_only_its_owner_can_read_it(original, backup, tmp_path):
    (tmp_path / "records.mrc").write_bytes(b"precious")
    with pytest.raises(CommandError, match="is not a backup"):
        take(original, tmp_path / "records.mrc")
    assert (tmp_path / "records.mrc").read_bytes() == b"precious"
    assert backup.stat().st_mode & 0o777 == 0o600
    assert original.contributor.encode() not in gzip.decompress(backup.read_bytes())
