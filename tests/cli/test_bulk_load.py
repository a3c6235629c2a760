"""A load so large that the authority service runs in a second process, with growing batches."""

import os
import subprocess

import pytest

from mustanad_formats import write_records
from tests.support.records import book
from tools.harness.catalogue import MUSTANAD, clean_environment, json_lines, mustanad

AUTHORS = (r"Maḥfūẓ, Najīb,$d1911-2006", r"Ḥusayn, Ṭāhā,$d1889-1973", r"Idrīs, Yūsuf,$d1927-1991")
#: Batches of 10, 30, 40 and 40 leave 7 records that never fill one.
RECORDS, SMALL_BATCHES = 127, {"MUSTANAD_BATCH_SIZE": "10"}


@pytest.fixture
def large_file(tmp_path):
    note = r"=500  \\$a" + "A long note. " * 400
    records = [book(number, rf"=100  1\$a{AUTHORS[number % 3]}", note) for number in range(RECORDS)]
    path = tmp_path / "large.mrc"
    path.write_bytes(b"".join(write_records(records, "marc")))
    assert path.stat().st_size > 500_000
    return path


def assert_all_is_linked(data):
    links = json_lines(mustanad("export", "links", "--data", data).stdout)
    assert sorted(int(link["record"]) for link in links) == list(range(RECORDS))
    pairs = {(int(link["record"]) % 3, link["authority"]) for link in links}
    assert len(pairs) == len({authority for _, authority in pairs}) == len(AUTHORS)
    mustanad("verify", "--data", data)


def test_the_records_after_the_last_full_batch_are_linked_too(large_file, tmp_path):
    mustanad("load", large_file, "--library", "NILE", "--data", tmp_path / "data", env=SMALL_BATCHES, timeout=120)
    assert_all_is_linked(tmp_path / "data")


def test_a_killed_load_is_finished_by_the_next(large_file, tmp_path):
    """The second file is a pipe that gives nothing, so the load is killed with its last batch not yet full."""
    os.mkfifo(pipe := tmp_path / "second")
    target = ("--library", "NILE", "--data", tmp_path / "data")
    command = [*MUSTANAD, "load", large_file, pipe, *target]
    loading = subprocess.Popen(command, stderr=subprocess.PIPE, env=clean_environment(**SMALL_BATCHES))
    with pipe.open("wb"):
        loading.kill()
        loading.communicate(timeout=120)  # The second process shares the stream, so this waits for it too.
    assert f"{RECORDS} unchanged" in mustanad("load", large_file, *target, env=SMALL_BATCHES, timeout=120).stdout
    assert_all_is_linked(tmp_path / "data")
