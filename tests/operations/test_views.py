"""The manual's example queries, on a catalogue that was restored into MongoDB and then sent one more file."""

import re
from datetime import datetime

import pytest
from bson import json_util
from pymongo import MongoClient

from tests.support.needs import ROOT
from tests.support.records import SAMPLE, book
from tests.support.states import every, every_library
from tools.harness.catalogue import RunningCatalogue, mustanad
from tools.harness.servers import wait_until

PAGE = (ROOT / "docs/operations/queries.md").read_text()
VIEWS = re.findall(r"^## `NAMESPACE_(\w+)\.(\w+)`\n(.*?)(?=^## )", PAGE, re.MULTILINE | re.DOTALL)
EXAMPLES = re.findall(r"in `NAMESPACE_(\w+)`:\n\n```json\n(.*?)```", PAGE, re.DOTALL)


@pytest.fixture(scope="module")
def queried(servers, tmp_path_factory):
    folder = tmp_path_factory.mktemp("views")
    mustanad("load", SAMPLE["NILE"], "--library", "NILE", "--data", folder / "embedded")
    mustanad("backup", folder / "backup.gz", "--data", folder / "embedded")
    catalogue = RunningCatalogue(folder, servers)
    mustanad("restore", folder / "backup.gz", env=catalogue.env, cwd=folder)
    with catalogue, MongoClient(servers[1].url) as client:
        names = ("جامعة المنهل", "جامعة المنهل (غزة)")
        catalogue.load("LATER", [book(str(n), rf"=110  2\$a{name}") for n, name in enumerate(names)])
        databases = {name: client[f"{catalogue.namespace}_{name}"] for name in ("authority", "ingest")}
        for service, view, _ in VIEWS:
            wait_until(lambda own=databases[service], view=view: view in own.list_collection_names(), view)
        yield catalogue, databases


def test_every_row_has_just_the_documented_fields_and_real_dates(queried):
    assert len(VIEWS) == 3
    for service, view, text in VIEWS:
        cells = re.findall(r"^\| (`[^|]*) \|", text, re.MULTILINE)
        rows = list(queried[1][service][view].find())
        assert {frozenset(row) for row in rows} == {frozenset(re.findall(r"`(\w+)`", "".join(cells)))}, view
        dates = [row[name] for row in rows for name in ("created", "updated", "received", "finished") if name in row]
        assert dates and all(isinstance(date, datetime) for date in dates)


def test_the_examples_use_an_index_and_agree_with_the_routes(queried):
    catalogue, databases = queried
    commands = [(databases[service], json_util.loads(text)) for service, text in EXAMPLES]
    for database, command in commands:
        plan = str(database.command("explain", command, verbosity="queryPlanner"))
        assert "IXSCAN" in plan and "COLLSCAN" not in plan, plan
    used, waiting, loaded = (database.command(command)["cursor"]["firstBatch"] for database, command in commands)
    hits = catalogue.get("/v1/search", library="NILE", limit=10)["results"]
    assert [row["uses"] for row in used] == [hit["uses"] for hit in hits]
    likely = [one for one in every(catalogue, "/v1/proposals", library="LATER") if one["score"] >= 0.5]
    assert {row["_id"]: row["waiting"] for row in waiting}["LATER"] == len(likely)
    assert sum(row["accepted"] for row in loaded) == sum(one["accepted"] for one in every_library(catalogue))
