import gzip
import json

import pytest

from mustanad_formats import write_records
from tests.support.records import book
from tools.harness.catalogue import checked


def counts(contribution):
    return tuple(contribution[count] for count in ("records", "accepted", "unchanged", "rejected"))


def record_events(catalogue):
    consumers = catalogue.get("/v1/services/authority")["consumers"]
    return sum(end for one in consumers for name, end in one["ends"].items() if name.startswith("records."))


def test_a_file_sent_twice_is_unchanged_and_emits_nothing_in_any_format(catalogue):
    books = [book(n, r"=100  1\$aمحفوظ، نجيب", r"=650  \4$aالرواية") for n in range(3)]
    first = catalogue.load("TWICE", books)
    assert (counts(first), first["headings"], first["state"]) == ((3, 3, 0, 0), 6, "done")
    events = record_events(catalogue)
    assert counts(catalogue.load("TWICE", gzip.compress(b"".join(write_records(books, "marc"))))) == (3, 0, 3, 0)
    assert record_events(catalogue) == events >= 3


def test_a_file_with_one_number_twice_keeps_the_last_and_is_unchanged_when_sent_again(catalogue):
    books = [book(1, r"=100  1\$aFirst, Copy"), book(1, r"=100  1\$aSecond, Copy")]
    first = catalogue.load("REPEAT", books)
    verdicts = catalogue.get(f"/v1/contributions/{first['id']}/verdicts")["results"]
    assert "repeated-control-number" in [finding["rule"] for finding in verdicts[1]["findings"]]
    assert counts(catalogue.load("REPEAT", books)) == (2, 0, 2, 0)
    assert counts(catalogue.load("REPEAT", books[:1])) == (1, 1, 0, 0)
    assert catalogue.get("/v1/libraries/repeat")["holdings"] == 1


def test_leader_05_d_withdraws_a_record_once(catalogue):
    catalogue.load("GONE", [book(1), book(2)])
    gone = catalogue.load("GONE", [book(1, status="d"), book("never-sent", status="d")])
    assert (counts(gone), gone["withdrawn"]) == ((2, 1, 1, 0), 1)
    assert counts(catalogue.load("GONE", [book(1, status="d")])) == (1, 0, 1, 0)
    assert catalogue.get("/v1/libraries/GONE")["holdings"] == 1
    assert counts(catalogue.load("GONE", [book(1)])) == (1, 1, 0, 0)


def test_a_bad_record_is_rejected_with_its_place_and_its_bytes_are_kept(catalogue):
    good, nameless, last = (b"".join(write_records([book(number)], "marc")) for number in (1, " ", 3))
    contribution = catalogue.load("BROKEN", good + nameless + last)
    assert counts(contribution) == (3, 2, 0, 1)
    path = f"/v1/contributions/{contribution['id']}"
    (verdict,) = catalogue.get(f"{path}/verdicts", outcome="rejected")["results"]
    assert verdict["position"] == 2
    assert str(len(good)) in verdict["place"]
    assert "001" in verdict["findings"][0]["message"]
    assert catalogue.admin.get(f"{path}/rejected/2").content == nameless
    assert catalogue.admin.get(f"{path}/file").content == good + nameless + last


def test_writing_needs_the_librarys_own_token_and_only_its_digest_is_stored(catalogue):
    own, other = catalogue.token(library="OWN"), catalogue.token(library="OTHER")
    content = b"".join(write_records([book(1)], "marc"))
    clients = (catalogue.public, catalogue.client("mst_wrong"), catalogue.client(other), catalogue.client(own))
    answers = [client.post("/v1/contributions?library=OWN", content=content) for client in clients]
    assert [answer.status_code for answer in answers] == [401, 401, 403, 202]
    assert answers[0].headers["content-type"] == "application/problem+json"
    catalogue.finished(answers[3].json())
    folders = [catalogue.folder, *(server.log.parent for server in catalogue.servers or ())]
    stored = [path for folder in folders for path in folder.rglob("*") if path.suffix != ".wt" and path.is_file()]
    stored = [path for path in stored if "tokens" in str(path) or catalogue.folder in path.parents]
    assert stored
    assert not [path for path in stored if own.encode() in path.read_bytes()]


def test_a_revoked_token_is_refused(catalogue):
    catalogue.register("REVOKED")
    issued = checked(catalogue.admin.post("/v1/tokens", json={"library": "revoked"})).json()
    client = catalogue.client(issued["token"])
    assert client.get("/v1/whoami").json()["library"] == "REVOKED"
    assert client.get("/v1/services/search/dead-letters").status_code == 403
    catalogue.run("token", "revoke", issued["id"])
    catalogue.settle()
    assert client.get("/v1/whoami").status_code == client.get("/v1/services/search/dead-letters").status_code == 401


def test_a_form_upload_is_a_contribution_too(catalogue):
    client = catalogue.client(catalogue.token(library="FORM"))
    sent = client.post("/v1/contributions", files={"file": ("كتب.mrc", b"".join(write_records([book(1)], "marc")))})
    contribution = client.get(f"/v1/contributions/{catalogue.finished(checked(sent).json())['id']}").json()
    assert (contribution["filename"], contribution["accepted"]) == ("كتب.mrc", 1)
    assert [one["id"] for one in catalogue.get("/v1/contributions", library="FORM")["results"]] == [contribution["id"]]


def test_load_exits_0_with_rejects_and_otherwise_says_what_is_wrong_in_one_line(catalogue, tmp_path):
    catalogue.register("CLI")
    (tmp_path / "books.mrc").write_bytes(b"".join(write_records([book(1), book(" ")], "marc")))
    done = catalogue.run("load", tmp_path / "books.mrc", "--library", "CLI", "--json")
    assert counts(json.loads(done.stdout)) == (2, 1, 0, 1)
    (tmp_path / "picture.png").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    for name, library, cause in [("picture.png", "CLI", "picture.png"), ("books.mrc", "NOBODY", "no library NOBODY")]:
        failed = catalogue.run("load", tmp_path / name, "--library", library, check=False)
        assert (failed.returncode, failed.stderr.count("\n")) == (1, 1)
        assert cause in failed.stderr


@pytest.mark.parametrize("command", [("status",), ("export", "links")])
def test_a_command_that_only_reads_takes_a_token_too(catalogue, command):
    catalogue.run(*command, "--token", catalogue.admin_token)
