"""Each case damages a copy of a sound catalogue behind the services' backs."""

import asyncio
import json
import shutil
import sqlite3
from contextlib import closing

import pytest
import tantivy

from mustanad.client.connection import connect_to_folder
from mustanad.operations.verify import verify
from mustanad_runtime.sqlite_compression import Compression
from tools.harness.catalogue import mustanad


@pytest.fixture(scope="module")
def sound(backup, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sound")
    mustanad("restore", backup, "--data", folder)
    return folder


@pytest.fixture
def copy(sound, tmp_path):
    return shutil.copytree(sound, tmp_path / "data")


def found_in(folder):
    async def run():
        async with connect_to_folder(folder) as catalogue:
            return await verify(catalogue, lambda note: None)

    return asyncio.run(run())


def run_sql(folder, service, statement):
    with closing(sqlite3.connect(folder / service / "store.sqlite3")) as connection, connection:
        connection.create_function("plain", 2, Compression(connection).decompress)
        assert connection.execute(statement).rowcount == 1


def last(collection, where):
    return f'key = (SELECT max(key) FROM "c:{collection}" WHERE {where})'


def lose(collection, where="true"):
    return f'DELETE FROM "c:{collection}" WHERE {last(collection, where)}'


def alter(collection, path, value, where="true"):
    document = f"CAST(json_set(CAST(plain('{collection}', document) AS TEXT), '$.{path}', {value}) AS BLOB)"
    return f'UPDATE "c:{collection}" SET document = {document} WHERE {last(collection, where)}'


def test_a_sound_catalogue_has_no_faults_and_every_audit_looked_at_something(copy):
    outcome = found_in(copy)
    assert (outcome.faults, outcome.steady) == ([], True)
    assert len(outcome.checked) >= 12
    assert all(outcome.checked.values())


STORED_EVENT = "json_extract(CAST(plain('authorities', document) AS TEXT), '$.event')"
ANOTHER_HEADING = f"'' || json_set({STORED_EVENT}, '$.heading', 'Another')"
DAMAGE = [
    ("ingest", alter("library_tallies", "holdings", 999), "libraries", "its tally says 999"),
    ("ingest", lose("upload_chunks"), "contributions", "not as it was received"),
    ("ingest", alter("contributions", "accepted", 999), "contributions", "do not add up"),
    ("authority", lose("records"), "records", "has nothing; ingest has version 1"),
    ("authority", lose("uses", "key LIKE '%/OWN/b/2'"), "links", "is not listed under the name"),
    ("authority", lose("names", "key LIKE 'r%'"), "member-files", "in all"),
    ("authority", lose("authorities"), "names", "no member of a live authority"),
    ("authority", alter("authorities", "libraries.OWN", 7), "holdings", "'OWN': 7"),
    ("sortkey", alter("sources", "revision", 0, "key LIKE 'm%'"), "revisions", "has revision 0"),
    ("sortkey", lose("_tokens"), "tokens", "has nothing"),
    ("search", lose("records"), "records", "its fields are lost"),
    ("search", alter("authorities", "event", ANOTHER_HEADING), "authorities", "authority has version"),
    ("search", lose("works"), "links", "is not among the works"),
    ("search", lose("browse-places"), "filings", "not in the browse lists"),
    ("search", lose("browse-sources"), "filings", "their sources account for"),
]


@pytest.mark.parametrize(("service", "statement", "audit", "words"), DAMAGE, ids=[one[3] for one in DAMAGE])
def test_one_lost_or_altered_document_is_found(copy, service, statement, audit, words):
    run_sql(copy, service, statement)
    faults = found_in(copy).faults
    assert [fault for fault in faults if fault.audit == audit and words in fault.what], faults


def test_a_document_that_cannot_be_read_is_a_fault_and_the_other_audits_go_on(copy):
    run_sql(copy, "search", """UPDATE "c:accounts" SET document = '{"held' WHERE key = 'OWN/b/1'""")
    outcome = found_in(copy)
    assert {fault.audit for fault in outcome.faults if "cannot be read" in fault.what} == {"records", "links"}
    assert outcome.checked["filings"]


def test_an_entry_lost_from_the_text_index_is_named_and_reindex_mends_it(copy):
    (folder,) = (copy / "search" / "index").iterdir()
    writer = tantivy.Index.open(str(folder)).writer()
    writer.delete_documents_by_term("keys", "entry:m1")
    writer.commit()
    writer.wait_merging_threads()
    failed = mustanad("verify", "--data", copy, "--json", check=False)
    assert (failed.returncode, failed.stderr.count("\n")) == (1, 1)
    assert {fault["audit"] for fault in json.loads(failed.stdout)["faults"]} == {"index-entries"}
    mustanad("reindex", "--data", copy)
    assert found_in(copy).faults == []
