"""Lost topics are written again from the stores, and a service that has lost everything is rebuilt from them."""

import asyncio
import json
import shutil
import sqlite3
from contextlib import closing

import pytest
from aiokafka.admin import AIOKafkaAdminClient
from pymongo import MongoClient

from mustanad_contracts.registry import all_events
from tests.faults.trial import messages_on
from tests.support.records import authority, book
from tests.support.states import every, faults
from tools.harness.catalogue import RunningCatalogue, checked

TOPICS = sorted({kind.topic.name for kind in all_events()})
WRITERS = ["Haqqi, Yahya,$d1905-1992", "Idris, Yusuf,$d1927-1991", "Salih, Tayyib,$d1929-2009", "Taymur, Mahmud"]


def books(*numbers, shift=0):
    return [book(str(n), rf"=100  1\$a{WRITERS[(n + shift) % len(WRITERS)]}") for n in numbers]


def lose_the_topics_and_search(catalogue):
    async def delete_topics():
        admin = AIOKafkaAdminClient(bootstrap_servers=catalogue.servers[0].servers)
        await admin.start()
        own = {f"{catalogue.namespace}.{topic}" for topic in TOPICS}
        await admin.delete_topics(sorted(own & set(await admin.list_topics())))
        while own & set(await admin.list_topics()):
            await asyncio.sleep(0.1)
        await admin.close()

    if catalogue.servers:
        asyncio.run(delete_topics())
        with MongoClient(catalogue.servers[1].url) as client:
            client.drop_database(f"{catalogue.namespace}_search")
        shutil.rmtree(catalogue.folder / "search")
    else:
        with closing(sqlite3.connect(catalogue.data / "bus.sqlite3")) as bus:
            bus.executescript("DELETE FROM messages; DELETE FROM positions")
        shutil.rmtree(catalogue.data / "search")


def as_read(catalogue):
    return {
        "search": every(catalogue, "/v1/search"),
        "browse": every(catalogue, "/v1/browse", rules="latin", index="catalogue"),
        "records": checked(catalogue.admin.get("/v1/exports/records?format=mrk")).text,
        "authorities": checked(catalogue.admin.get("/v1/exports/authorities?format=mrk&deleted=true")).text,
    }


def newest(catalogue, topic):
    events = [(one.key, json.loads(one.value)) for one in messages_on(catalogue, topic)]
    return dict(sorted(events, key=lambda pair: pair[1]["version"]))


@pytest.mark.long_on_servers
def test_every_topic_comes_back_and_search_is_rebuilt_from_them(backend, tmp_path):
    with RunningCatalogue(tmp_path, backend, batch_size=3) as catalogue:
        token = catalogue.token(library="A")
        catalogue.load("A", [*books(*range(8)), authority("a1", r"=100  1\$aḤaqqī, Yaḥyá,$d1905-1992")])
        catalogue.load("A", books(*range(2, 9), shift=1), replace_all=True, force=True)
        mistake = catalogue.load("A", books(3, 20, shift=2))
        catalogue.finished(checked(catalogue.admin.post(f"/v1/contributions/{mistake['id']}/revert")).json())
        catalogue.load("B", b"id,name\n1,Salih Tayyib\n", name_type="person")
        before, sent = as_read(catalogue), {topic: newest(catalogue, topic) for topic in TOPICS}
        assert sum(event["withdrawn"] for event in sent["records.v1"].values()) == 3

        for process in catalogue.processes.values():
            process.stop()
        lose_the_topics_and_search(catalogue)
        with catalogue:
            assert catalogue.get("/v1/search")["total"] == 0
            assert catalogue.client(token).post("/v1/services/ingest/republish").status_code == 403
            assert "no service sorting" in catalogue.run("republish", "sorting", check=False).stderr
            catalogue.run("republish")
            assert as_read(catalogue) == before
            assert not faults(catalogue)
            for topic in ("authorities.v1", "links.v1", "entries.v1", "generations.v1", "tokens.v1"):
                assert newest(catalogue, topic) == sent[topic], topic
            versions = {key: event["version"] for key, event in newest(catalogue, "records.v1").items()}
            assert versions == {key: event["version"] for key, event in sent["records.v1"].items()}
