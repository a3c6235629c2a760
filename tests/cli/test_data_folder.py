"""Commands on a data folder, alone and beside a server."""

import json
import os
import pty
import re
import signal
import sqlite3
import subprocess
import time
from contextlib import closing, suppress
from functools import partial

import pytest

from mustanad import SERVICES
from mustanad_formats import write_records
from mustanad_runtime.data_folder import DataFolder
from tests.support.records import SAMPLE, authority
from tools.harness.catalogue import MUSTANAD, RunningCatalogue, clean_environment, json_lines, mustanad
from tools.harness.servers import free_port


def one_line(done):
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1), done.stderr
    return done.stderr


def total(query, folder):
    return json.loads(mustanad("search", query, "--data", folder, "--json").stdout)["total"]


def test_a_command_goes_through_the_server_that_has_the_folder_and_a_second_server_is_refused(tmp_path):
    with RunningCatalogue(tmp_path) as server:
        mustanad("load", SAMPLE["NILE"], "--library", "NILE", "--data", server.data)
        assert server.get("/v1/search", q="طه حسين")["total"] == total("طه حسين", server.data) > 0
        assert server.url in one_line(mustanad("serve", "--data", server.data, "--port", 0, check=False))
        port = server.url.rpartition(":")[2]
        assert "--port" in one_line(mustanad("serve", "--data", tmp_path / "other", "--port", port, check=False))
        assert not list(server.data.glob("run/*.operator"))
        assert server.processes["all"].stop() == 0
    assert total("طه حسين", server.data) > 0


def test_a_command_finishes_what_a_killed_server_had_acknowledged(tmp_path):
    with RunningCatalogue(tmp_path, batch_size=1) as server:
        server.send("NILE", SAMPLE["NILE"])
    assert total("نجيب محفوظ", server.data) > 0
    again = json.loads(mustanad("load", SAMPLE["NILE"], "--library", "nile", "--data", server.data, "--json").stdout)
    assert again["unchanged"] == again["records"] > 30


def test_services_share_an_embedded_folder_as_processes_of_their_own(tmp_path):
    catalogue = RunningCatalogue(tmp_path)
    *most, last = processes = [catalogue.process(name, free_port()) for name in SERVICES]
    try:
        for process in most:
            process.start()
        load = ("load", SAMPLE["NILE"], "--library", "NILE", "--data", catalogue.data)
        assert "start search" in one_line(mustanad(*load, check=False))
        last.start()
        mustanad(*load)
        assert total("طه حسين", catalogue.data) > 0
    finally:
        for process in processes:
            process.kill()


def test_a_command_waits_for_another_that_has_the_folder(tmp_path):
    command = [*MUSTANAD, "library", "add", "LATE", "--data", tmp_path]
    with DataFolder(tmp_path).hold(SERVICES):
        waiting = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=clean_environment())
        assert "waiting" in waiting.stderr.readline()
    assert "Registered" in waiting.communicate()[1]


def test_a_terminal_gets_a_progress_bar_and_then_a_summary(tmp_path):
    ours, theirs = pty.openpty()
    command = [*MUSTANAD, "load", SAMPLE["ALBORZ"], "--library", "ALBORZ", "--data", tmp_path]
    loading = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs, env=clean_environment(TERM="xterm"))
    os.close(theirs)
    shown = b""
    with suppress(OSError):  # The terminal closes with the process.
        while chunk := os.read(ours, 4096):
            shown += chunk
    os.close(ours)
    assert re.search(r"ALBORZ\.mrk.*━.*\d+%", shown.decode())
    assert re.search(r"(\d+) records, \1 accepted, 0 unchanged, 0 rejected", loading.communicate()[0].decode())


def test_match_answers_each_line_and_changes_nothing(tmp_path):
    record = authority("n1", r"=100  1\$aMaḥfūẓ, Najīb,$d1911-2006")
    (tmp_path / "file.xml").write_bytes(b"".join(write_records([record], "marcxml")))
    (tmp_path / "names.txt").write_text("محفوظ، نجيب، 1911-2006\n\nNobody, Known\n", "utf-16", newline="\r\n")
    mustanad("load", tmp_path / "file.xml", "--library", "LC", "--data", tmp_path / "data")
    match = ("match", tmp_path / "names.txt", "--type", "person", "--data", tmp_path / "data", "--json")
    known, unknown = json_lines(mustanad(*match).stdout)
    assert list(known["candidates"][0]) == ["id", "heading", "score", "sources"]
    assert (known["match"], known["candidates"][0]["sources"]) == (known["candidates"][0]["id"], ["LC/n1"])
    assert unknown == {"query": "Nobody, Known", "match": None, "candidates": []}
    assert total("Nobody Known", tmp_path / "data") == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["search", "x", "--data", "{}/absent"], "no catalogue"),
        (["search", "x", "--data", "{}", "--url", "http://127.0.0.1:1"], "not both"),
        (["load", "{}/absent.mrc", "--library", "A", "--data", "{}"], "no such file"),
        (["load", str(SAMPLE["NILE"]), "--library", "A", "--data", str(SAMPLE["NILE"])], "as a data folder"),
        (["load", str(SAMPLE["NILE"]), "--library", "two words", "--data", "{}"], "letters, digits"),
    ],
)
def test_a_mistake_gets_one_clear_line(tmp_path, arguments, cause):
    assert cause in one_line(mustanad(*(word.format(tmp_path) for word in arguments), check=False))
    assert not (tmp_path / "absent").exists()


def test_a_server_that_does_not_answer_is_named():
    url = f"http://127.0.0.1:{free_port()}"
    assert f"no answer from {url}" in one_line(mustanad("search", "x", "--url", url, check=False))


def test_a_folder_from_a_newer_release_is_refused(tmp_path):
    with closing(sqlite3.connect(tmp_path / "bus.sqlite3")) as database:
        database.execute("PRAGMA user_version = 99")
    assert "newer Mustanad" in one_line(mustanad("search", "x", "--data", tmp_path, check=False))


def test_a_dry_run_makes_no_catalogue_and_a_load_says_when_it_registers_a_library(tmp_path):
    file, data = tmp_path / "one.mrk", tmp_path / "data"
    file.write_bytes(b"".join(write_records([authority(1, r"=100  1\$aZaytūnjī, Fāyiz")], "mrk")))
    assert "1 new" in mustanad("load", file, "--library", "LeBAU", "--dry-run", "--data", data).stdout
    assert not data.exists()
    first, mistyped = (mustanad("load", file, "--library", code, "--data", data).stderr for code in ("LeBAU", "LeBUA"))
    assert "new library LeBAU, as trusted" in first and "also" not in first
    assert "There is also LeBAU" in mistyped


def test_an_interrupted_load_says_what_will_be_loaded_and_that_is_loaded(tmp_path):
    """The second file is a pipe that gives nothing, so the first has been received and the second has not."""
    pipe = tmp_path / "second"
    os.mkfifo(pipe)
    command = [*MUSTANAD, "load", SAMPLE["NILE"], pipe, "--library", "NILE", "--data", tmp_path / "data"]
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # A job in the background would ignore it.
    loading = subprocess.Popen(
        command, stderr=subprocess.PIPE, encoding="utf-8", env=clean_environment(), preexec_fn=heed
    )
    with pipe.open("wb"):
        loading.send_signal(signal.SIGINT)
        time.sleep(0.2)
        loading.send_signal(signal.SIGINT)
        said = loading.communicate(timeout=120)[1]
    assert loading.returncode == 130 and "Traceback" not in said
    assert f"{SAMPLE['NILE'].name} was received" in said and "second was not received" in said
    assert total("طه حسين", tmp_path / "data") > 0
