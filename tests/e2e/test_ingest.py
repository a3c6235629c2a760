"""Whatever a library exports goes in; a report, and a harvest's changes and deletions, follow."""

import json
import threading
import time

import pytest

from mustanad_formats import write_records
from tests.formats.samples import cds_fields, encoded, isis
from tests.formats.test_unimarc import BOOK as UNIMARC_BOOK
from tests.ingest.repository import Repository
from tests.support.records import authority, book
from tools.harness.catalogue import RunningCatalogue, checked, mustanad
from tools.harness.servers import wait_until

LIMIT = 200_000
BOOKS = [book(1, r"=100  1\$6880-01$aHusayn, Taha"), book(" "), book(3, "=082  04$a89.27"), book(4)]
DOUBTFUL = encoded(book(1, r"=100  0\$aمحمد"), "iso8859-6", "a")


@pytest.fixture(scope="module")
def catalogue(backend, tmp_path_factory):
    settings = {"max_upload_bytes": LIMIT, "harvest_networks": "127.0.0.1"}
    with RunningCatalogue(tmp_path_factory.mktemp("catalogue"), backend, **settings) as running:
        yield running
        assert running.dead_letters() == []


@pytest.fixture
def repository():
    with Repository() as running:
        for number in range(1, 6):
            running.put(f"r{number}", book(number, rf"=100  1\$aHarvested, Author {'ABCDEF'[number]}"))
        yield running


def linked(catalogue, library):
    catalogue.settle()
    return sorted(record for own, record, _, _ in catalogue.links() if own == library)


@pytest.mark.parametrize("format", ["text", "json", "csv"])
@pytest.mark.long_on_servers
def test_a_contribution_gets_the_report_that_validating_its_file_gives(catalogue, format):
    library, content = f"REPORT-{format}", b"".join(write_records(BOOKS, "marc"))
    choices = {"format": format, "lang": "fa"}
    validated = checked(catalogue.admin.post("/v1/validate", params=choices, files={"file": content}))
    assert catalogue.public.get(f"/v1/libraries/{library}").status_code == 404
    contribution = catalogue.finished(catalogue.send(library, content))
    report = checked(catalogue.public.get(f"/v1/contributions/{contribution['id']}/report", params=choices))
    assert (report.content, report.headers["content-type"]) == (validated.content, validated.headers["content-type"])
    assert all(rule in report.text for rule in ("MA-129", "no-control-number", "DD-"))
    assert (contribution["accepted"], contribution["rejected"], contribution["warnings"]) == (3, 1, 2)
    verdicts = catalogue.get(f"/v1/contributions/{contribution['id']}/verdicts", findings=True)["results"]
    assert [verdict["position"] for verdict in verdicts] == [1, 2, 3]


@pytest.mark.long_on_servers
def test_an_ambiguous_file_names_the_setting_which_can_be_given_once_or_kept(catalogue):
    failed = catalogue.finished(catalogue.send("CODEPAGE", DOUBTFUL))
    assert (failed["state"], "encoding setting" in failed["failure"]) == ("failed", True)
    assert "ترميزه" in catalogue.get(f"/v1/contributions/{failed['id']}", lang="ar")["failure"]
    assert "ترميزه" in catalogue.get(f"/v1/contributions/{failed['id']}/report", lang="ar")["failure"]["message"]
    assert catalogue.finished(catalogue.send("CODEPAGE", DOUBTFUL, encoding="iso-8859-6"))["accepted"] == 1
    own = catalogue.client(catalogue.token(library="CODEPAGE"))
    checked(own.put("/v1/libraries/codepage/settings", json={"encoding": "iso-8859-6"}))
    assert catalogue.finished(catalogue.send("CODEPAGE", DOUBTFUL))["unchanged"] == 1
    assert checked(own.post("/v1/validate", content=DOUBTFUL)).json()["failure"] is None
    assert catalogue.finished(catalogue.send("CODEPAGE", DOUBTFUL, encoding="windows-1256"))["accepted"] == 1


def test_settings_are_checked_when_they_are_given_and_belong_to_their_library(catalogue):
    other = catalogue.client(catalogue.token(library="STRANGER"))
    catalogue.register("SETTLED")
    path = "/v1/libraries/SETTLED/settings"
    assert [client.put(path, json={}).status_code for client in (catalogue.public, other)] == [401, 403]
    for wrong in ({"encoding": "klingon"}, {"profile": "none-such"}, {"profile": {"fields": 7}}, {"colour": "red"}):
        assert catalogue.admin.put(path, json=wrong).status_code == 422
    assert "klingon" in other.post("/v1/contributions?encoding=klingon", content=b"x").json()["detail"]
    assert catalogue.public.post("/v1/validate", content=b"x").status_code == 401


@pytest.mark.long_on_servers
def test_converted_records_are_searchable_and_their_originals_are_kept(catalogue):
    table = "الاسم;النوع;صيغ أخرى\nزيدان، جرجي;شخص;Zaydan, Jurji\n".encode("cp1256")
    for content, query in ((UNIMARC_BOOK, "صادق هدایت"), (table, "Zaydan"), (isis(cds_fields(1)), "نجيب محفوظ")):
        assert catalogue.load("CONVERTED", content)["accepted"] == 1
        assert catalogue.get("/v1/search", q=query)["total"] >= 1
    path = "/v1/libraries/CONVERTED/original?record=u1"
    original = checked(catalogue.admin.get(path))
    assert (original.content, original.headers["mustanad-converted-from"]) == (UNIMARC_BOOK, "unimarc")
    catalogue.finished(catalogue.send("CONVERTED", [book("u1")]))
    assert catalogue.admin.get(path).status_code == 404


@pytest.mark.parametrize("path", ["/v1/contributions?library=LARGE", "/v1/validate"])
def test_an_upload_past_the_limit_is_refused_whether_or_not_its_size_is_declared(catalogue, path):
    catalogue.register("LARGE")
    large = b" " * (LIMIT + 1)
    for body in ({"content": large}, {"content": iter([large[:LIMIT], b" "])}, {"files": {"file": large}}):
        refused = catalogue.admin.post(path, **body)
        assert (refused.status_code, "MUSTANAD_MAX_UPLOAD_BYTES" in refused.text) == (413, True)
    assert catalogue.get("/v1/contributions", library="LARGE")["results"] == []


def harvested(catalogue, library, **params):
    checked(catalogue.admin.post(f"/v1/harvests/{library}/main/run", params=params))
    return at_rest(catalogue, library)


def at_rest(catalogue, library):
    def state():
        harvest = checked(catalogue.admin.get(f"/v1/harvests/{library}/main")).json()
        return (harvest["state"] == "failed" or (harvest["state"] == "idle" and harvest["finished"])) and harvest

    harvest = wait_until(state, "the harvest", 120)
    assert harvest["failure"] is None
    loaded = [catalogue.finished({"id": id}) for id in harvest["contributions"]]
    return {count: sum(one[count] for one in loaded) for count in ("accepted", "unchanged", "rejected", "withdrawn")}


def register(catalogue, library, repository, every_hours=0):
    catalogue.register(library)
    body = {"url": repository.url, "every_hours": every_hours}
    checked(catalogue.admin.put(f"/v1/harvests/{library}/main", json=body))


@pytest.mark.long_on_servers
def test_a_harvest_brings_records_and_then_only_changes_and_deletions(catalogue, repository):
    repository.put("a1", authority(1, r"=100  1\$aHarvested, Authority"))
    register(catalogue, "OAI", repository, every_hours=24)
    assert at_rest(catalogue, "OAI")["accepted"] == 6
    assert linked(catalogue, "OAI") == ["1", "2", "3", "4", "5"]
    repository.put("r1", book(1, r"=100  1\$aHarvested, Changed"))
    repository.put("r2", None)
    repository.put("a1", None)
    repository.put("never-seen", None)
    assert harvested(catalogue, "OAI") == {"accepted": 3, "unchanged": 1, "rejected": 0, "withdrawn": 2}
    assert (linked(catalogue, "OAI"), catalogue.get("/v1/libraries/OAI")["holdings"]) == (["1", "3", "4", "5"], 4)
    assert harvested(catalogue, "OAI", full=True) == {"accepted": 0, "unchanged": 7, "rejected": 0, "withdrawn": 0}


@pytest.mark.long_on_servers
def test_only_a_full_harvest_finds_what_a_repository_deletes_silently(catalogue, repository):
    repository.deleted_record = "no"
    register(catalogue, "SILENT", repository)
    harvested(catalogue, "SILENT")
    del repository.records["r1"]
    assert "--full" in catalogue.run("harvest", "run", "SILENT").stderr and len(linked(catalogue, "SILENT")) == 5
    assert harvested(catalogue, "SILENT", full=True)["withdrawn"] == 1
    del repository.records["r2"]
    refused = catalogue.run("harvest", "run", "SILENT", "--full", check=False)
    assert (refused.returncode, "1 of 4" in refused.stderr, len(linked(catalogue, "SILENT"))) == (1, True, 4)
    assert harvested(catalogue, "SILENT", full=True, force=True)["withdrawn"] == 1


@pytest.mark.long_on_servers
def test_a_full_harvest_of_one_set_withdraws_only_what_it_brought(catalogue, repository):
    catalogue.load("SET", [book(9, r"=100  1\$aUploaded, Author")])
    body = {"url": repository.url, "set": "books", "every_hours": 0}
    checked(catalogue.admin.put("/v1/harvests/SET/main", json=body))
    harvested(catalogue, "SET")
    del repository.records["r1"]
    assert harvested(catalogue, "SET", full=True)["withdrawn"] == 1
    assert linked(catalogue, "SET") == ["2", "3", "4", "5", "9"]


@pytest.mark.long_on_servers
def test_a_record_that_came_again_under_a_new_identifier_outlives_the_deletion_of_the_old(catalogue, repository):
    register(catalogue, "MOVED", repository)
    harvested(catalogue, "MOVED")
    _, record = repository.records.pop("r1")
    repository.put("new", record)
    repository.put("r1", None)
    assert harvested(catalogue, "MOVED")["withdrawn"] == 0
    repository.put("new", None)
    assert harvested(catalogue, "MOVED")["withdrawn"] == 1


def test_only_an_administrator_sets_an_address_and_only_its_library_sees_it(catalogue, repository):
    own, editor = catalogue.client(catalogue.token(library="OWN")), catalogue.client(catalogue.token("editor"))
    path, body = "/v1/harvests/OWN/main", {"url": repository.url, "every_hours": 0}
    assert [client.put(path, json=body).status_code for client in (catalogue.public, own, editor)] == [401, 403, 403]
    register(catalogue, "OWN", repository)
    assert [client.get(path).status_code for client in (catalogue.public, own, editor)] == [401, 200, 403]
    assert [one["library"] for one in own.get("/v1/harvests").json()["results"]] == ["OWN"]
    assert [client.delete(path).status_code for client in (own, catalogue.admin, catalogue.admin)] == [403, 204, 404]
    assert repository.requests == []


def test_a_harvest_waits_as_it_is_told_and_goes_on_from_its_token_after_a_crash(catalogue, repository):
    times, stalled, crashed = [], threading.Event(), threading.Event()

    def misbehave(query, body):
        if not query.get("resumptionToken", "").startswith("4"):
            return None
        times.append(time.monotonic())
        if len(times) == 2:
            stalled.set()
            crashed.wait(60)
        return (503, {"Retry-After": "2"}, b"") if len(times) == 1 else None

    repository.misbehave = misbehave
    register(catalogue, "CRASH", repository, every_hours=24)
    assert stalled.wait(60)
    process = catalogue.processes.get("ingest") or catalogue.processes["all"]
    process.kill()
    crashed.set()
    process.launch()
    process.wait()
    assert at_rest(catalogue, "CRASH") == {"accepted": 5, "unchanged": 0, "rejected": 0, "withdrawn": 0}
    assert times[1] - times[0] >= 2
    assert [query.get("resumptionToken", "")[:1] for query in repository.lists] == ["", "2", "4", "4", "4"]


def test_validate_needs_no_catalogue_and_fails_only_when_asked_or_when_it_cannot_read(tmp_path):
    (tmp_path / "books").write_bytes(b"".join(write_records(BOOKS, "json")))
    done = mustanad("validate", "books", "--json", cwd=tmp_path)
    assert (json.loads(done.stdout)["summary"]["rejected"], len(list(tmp_path.iterdir()))) == (1, 1)
    piped = mustanad("validate", "-", "--strict", input=(tmp_path / "books").read_text("utf-8"), check=False)
    assert (piped.returncode, "[no-control-number]" in piped.stdout) == (1, True)
    (tmp_path / "doubtful").write_bytes(DOUBTFUL)
    refused = mustanad("validate", tmp_path / "doubtful", check=False)
    assert (refused.returncode, refused.stderr.count("\n"), "--encoding" in refused.stderr) == (1, 1, True)


def test_the_commands_harvest_into_a_folder_and_no_other_command_sets_a_harvest_off(tmp_path, repository):
    data, permitted = ("--data", tmp_path / "data"), {"MUSTANAD_HARVEST_NETWORKS": "127.0.0.1"}
    refused = mustanad("harvest", "set", "LIB", repository.url, *data, check=False)
    assert (refused.returncode, "MUSTANAD_HARVEST_NETWORKS" in refused.stderr) == (1, True)
    mustanad("harvest", "set", "LIB", repository.url, *data, env=permitted)
    kept = mustanad("library", "settings", "LIB", "--encoding", "windows-1256", *data, env=permitted)
    assert (json.loads(kept.stdout)["encoding"], repository.requests) == ("windows-1256", [])
    done = json.loads(mustanad("harvest", "run", "LIB", "--json", *data, env=permitted).stdout)
    assert (done["accepted"], done["pages"]) == (5, 3)
    assert "Records: 5" in mustanad("report", *data).stdout
