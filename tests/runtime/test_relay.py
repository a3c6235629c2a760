"""Instances that send one service's outbox side by side, on both back ends."""

import asyncio
from contextlib import asynccontextmanager

import pytest

from mustanad_contracts.access import LibraryChanged
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.messaging.context import ServiceContext
from mustanad_runtime.messaging.outbox import OUTBOX
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.store.shards import shard_like

pytestmark = [pytest.mark.anyio, pytest.mark.long_on_servers]


class NotingBus:
    """It notes the writers that are opened and what they send. `before_sending` may stall or fail."""

    def __init__(self):
        self.opened, self.sent, self.before_sending = [], [], None

    async def writer(self, name):
        self.opened.append(name)
        return self

    async def publish(self, messages):
        action, self.before_sending = self.before_sending, None
        if action:
            await action()
        self.sent += [one.headers["ce_id"].partition("/")[2] for one in messages]

    async def aclose(self):
        pass


@asynccontextmanager
async def two_instances(settings, store):
    bus = NotingBus()
    instances = [ServiceContext("test", settings, store, bus, Metrics()) for _ in range(2)]
    for instance in instances:
        await instance._relay.stop()
        await instance.flush()
    async with asyncio.timeout(60):
        yield bus, *instances


async def emit(instance, scope, code, version):
    async with instance.unit_of_work(scope) as work:
        work.emit(LibraryChanged(version=version, code=code, name=""))


async def test_a_stalled_instance_holds_up_no_other_librarys_events(settings, store):
    assert shard_like(OUTBOX, "library:A") != shard_like(OUTBOX, "library:B")

    async def other_sends():
        await emit(second, "library:B", "B", 1)
        await second.flush()

    async with two_instances(settings, store) as (bus, first, second):
        bus.before_sending = other_sends
        await emit(first, "library:A", "A", 1)
        await first.flush()
    assert bus.sent == ["B@1", "A@1"]


async def test_instances_that_take_turns_keep_their_writers_until_one_fails(settings, store):
    async def fail():
        raise UnavailableError("no answer")

    async with two_instances(settings, store) as (bus, first, second):
        for version, instance in enumerate([first, second, first, second], 1):
            await emit(instance, "main", "A", version)
            await instance.flush()
        names = list(bus.opened)
        assert len(names) == len(set(names)) == 2
        bus.before_sending = fail
        await emit(first, "main", "A", 5)
        with pytest.raises(UnavailableError):
            await first.flush()
        await emit(second, "main", "A", 6)
        await second.flush()
    assert bus.opened == [*names, names[0]]
    assert bus.sent == [f"A@{version}" for version in range(1, 7)]


async def test_what_a_dead_instance_committed_is_sent_by_another(settings, store):
    async with two_instances(settings, store) as (bus, dead, other):
        await emit(dead, "library:A", "A", 1)
        for expected in ([], ["A@1"]):
            await other._outbox.look_for_abandoned()
            await other.flush()
            assert bus.sent == expected
