"""The growing batches of a bulk load."""

import random
from itertools import pairwise

import pytest

from mustanad_runtime.bus import Message, bulk
from mustanad_runtime.bus.bulk import BulkBus

pytestmark = pytest.mark.anyio


@pytest.fixture
async def bus(tmp_path):
    opened = BulkBus(tmp_path / "bus.sqlite3", "records")
    yield opened
    await opened.close()


def messages(numbers, topic="records", value=b"{}"):
    return [Message(topic, str(number), {}, value) for number in numbers]


async def batches_ready(subscription, limit=10):
    found = []
    while batch := await subscription.poll(limit, 0):
        found.append([int(message.key) for message in batch])
        await subscription.commit()
    return found


@pytest.mark.parametrize("seed", range(5))
async def test_batches_grow_and_end_at_the_same_messages_however_those_arrive(bus, seed):
    chance, subscription = random.Random(seed), await bus.subscribe("group", ["records"])
    cuts, found = [0, *sorted(chance.sample(range(1, 135), 4 * seed)), 135], []
    for start, end in pairwise(cuts):
        await bus.publish(messages(range(start, end)))
        found += await batches_ready(subscription)
    bus.is_draining = True
    found += await batches_ready(subscription)
    assert list(map(len, found)) == [10, 30, 40, 40, 15]
    assert [number for batch in found for number in batch] == list(range(135))
    assert await bus.positions("group", ["records"]) == await bus.ends(["records"])


async def test_messages_that_wait_for_a_full_batch_are_read_again_after_a_stop(bus):
    await bus.publish(messages(range(14)))
    assert await batches_ready(await bus.subscribe("group", ["records"])) == [list(range(10))]
    bus.is_draining = True
    assert await batches_ready(await bus.subscribe("group", ["records"])) == [[10, 11, 12, 13]]


async def test_a_batch_of_large_messages_ends_before_it_is_full(bus, monkeypatch):
    monkeypatch.setattr(bulk, "_MAX_BYTES", 15_000)
    await bus.publish(messages(range(50), value=b"x" * 1000))
    assert list(map(len, await batches_ready(await bus.subscribe("group", ["records"])))) == [10, 20, 20]


async def test_another_topic_does_not_wait_for_a_full_batch(bus):
    await bus.publish(messages([1], "libraries"))
    assert await batches_ready(await bus.subscribe("group", ["libraries"])) == [[1]]
