"""Events that come twice, out of order, or unreadable."""

import json

import pytest

from mustanad import SERVICES
from mustanad_runtime.admin.backup import topics_of
from mustanad_runtime.bus import Message
from tests.faults.trial import messages_on, on_bus
from tests.support.records import book
from tests.support.states import exactly, faults
from tools.harness.catalogue import RunningCatalogue

TOPICS = [topic for service in SERVICES for topic in topics_of(service)]


def publish(catalogue, messages):
    on_bus(catalogue, lambda bus: bus.publish(messages))


@pytest.mark.long_on_servers
def test_old_events_repeated_in_any_order_change_nothing(trial):
    catalogue, seen = trial.catalogue, []
    for _, records in trial.files(3, 20):
        trial.send("EAST", records)
        catalogue.finished(trial.acknowledged[-1][0])
        catalogue.settle()
        seen.append(messages_on(catalogue, *TOPICS))
    before = exactly(catalogue)
    latest = {(message.topic, message.key): message for message in seen[-1]}
    old = {one.headers["ce_id"]: one for messages in seen for one in messages if one != latest[one.topic, one.key]}
    assert {one.topic for one in old.values()} >= {"records.v1", "authorities.v1", "links.v1", "entries.v1"}
    for messages in (list(old.values()), list(latest.values())):
        publish(catalogue, trial.chance.sample(messages, len(messages)))
        catalogue.settle()
        assert exactly(catalogue) == before
    trial.ends_as_a_clean_run()


@pytest.mark.long_on_servers
def test_poison_on_every_topic_is_set_aside_and_what_is_behind_it_goes_on(backend, tmp_path):
    with RunningCatalogue(tmp_path, backend) as catalogue:
        catalogue.token(library="EAST")
        catalogue.load("EAST", [book(1, r"=100  1\$aBefore, Poison")])
        sound = {message.topic: message for message in messages_on(catalogue, *TOPICS)}
        assert sorted(sound) == sorted(TOPICS)
        poison = []
        for topic, (_, _, headers, value) in sound.items():
            poison.append(Message(topic, "bytes", headers, b"\xff\x00{"))
            poison.append(Message(topic, "newer", headers | {"ce_type": "mustanad.unknown.v9"}, value))
            poison.append(Message(topic, "shape", headers, json.dumps(json.loads(value) | {"version": "x"}).encode()))
        publish(catalogue, poison)
        catalogue.load("EAST", [book(2, r"=100  1\$aAfter, Poison")])
        assert catalogue.get("/v1/search", q="Poison")["total"] == 2
        letters = catalogue.dead_letters()
        assert {(one["original_topic"], one["original_key"]) for one in letters} == {one[:2] for one in poison}
        assert {fault.key for fault in faults(catalogue)} == {"dead letters"}

        # One that can never be handled stays until an operator gives it up.
        path = f"/v1/services/{letters[0]['service']}/dead-letters/{letters[0]['id']}"
        assert catalogue.admin.post(f"{path}/replay").status_code == 409
        catalogue.run("dead-letters", "discard", *(letter["id"] for letter in letters))
        assert faults(catalogue) == catalogue.dead_letters() == []
