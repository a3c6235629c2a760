"""One conformance suite for both buses."""

import asyncio

import pytest

from mustanad_runtime.bus import MAX_MESSAGE_BYTES, Message

pytestmark = pytest.mark.anyio


def message(key, value, topic="things"):
    return Message(topic, key, {"ce_type": "نوع"}, value)


async def take(subscription, enough):
    found = []
    async with asyncio.timeout(60):
        while not enough(found):
            found += await subscription.poll(1000, 0.2)
    return found


async def test_messages_arrive_whole_with_the_last_of_each_key_last(bus):
    sent = [message(f"مفتاح{n % 5}", b"%d" % n) for n in range(20)]
    await bus.publish([*sent, message("other", b"", "others")])
    subscription = await bus.subscribe("group", ["things"])
    found = await take(subscription, lambda found: all(last in found for last in sent[-5:]))
    assert {one.key: one for one in found} == {one.key: one for one in sent}
    await subscription.close()


async def test_a_group_goes_on_from_its_commit_and_a_new_group_from_the_start(bus):
    await bus.publish([message("a", b"1")])
    first = await bus.subscribe("group", ["things"])
    await take(first, bool)
    assert await bus.positions("group", ["things"]) == {}
    await first.commit()
    # On Kafka a transaction's marker takes the offset after the message.
    assert (
        1 <= sum((await bus.positions("group", ["things"])).values()) <= sum((await bus.ends(["things"])).values()) <= 2
    )
    await bus.publish([message("b", b"2")])
    await take(first, bool)
    await first.close()
    for group, expected in (("group", {"b"}), ("newcomer", {"a", "b"})):
        subscription = await bus.subscribe(group, ["things"])
        found = await take(subscription, lambda found, expected=expected: len(found) >= len(expected))
        assert {one.key for one in found} == expected
        await subscription.close()


async def test_a_poll_keeps_to_its_limit_and_the_largest_message_passes(bus):
    large = message("large", b"x" * MAX_MESSAGE_BYTES)
    await bus.publish([*(message(str(n), b"small") for n in range(10)), large])
    subscription, batches = await bus.subscribe("group", ["things"]), []
    async with asyncio.timeout(60):
        while sum(map(len, batches)) < 11:
            batches.append(await subscription.poll(3, 0.2))
    assert max(map(len, batches)) <= 3
    assert any(large in batch for batch in batches)
    await subscription.close()
