"""Work in shards, and the turn that follows it, on both back ends."""

import asyncio
import time
from contextlib import asynccontextmanager

import pytest
from aiokafka.partitioner import DefaultPartitioner

from mustanad_contracts.access import LibraryChanged
from mustanad_runtime.backends import open_store
from mustanad_runtime.errors import TooLargeError, UnavailableError
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.messaging.handover import Handover
from mustanad_runtime.store.recent_writes import note_writes, written_between
from mustanad_runtime.store.shards import SHARDS, shard_of
from mustanad_runtime.store.unit_of_work import UnitOfWork
from tests.runtime.test_delivery import caught_up, send, service

pytestmark = pytest.mark.anyio


@pytest.fixture
async def second(store, settings):
    """The store as another instance has it."""
    opened = open_store(settings, "test") if settings.distributed else store
    yield opened
    if opened is not store:
        await opened.close()


def test_a_keys_shard_is_its_kafka_partition():
    partitions = list(range(SHARDS))
    for key in ("طه/b/m1234567890"[start:] for start in range(15)):
        assert shard_of("a", key) == f"a:{DefaultPartitioner()(key.encode(), partitions, partitions):02}"


async def test_writers_wait_only_for_the_scopes_that_they_share(store, second):
    async def write(scopes):
        async with second.lock_all(scopes) as revisions:
            await second.commit_all(revisions, {"things": {"a": {}}})
            return revisions

    async with asyncio.timeout(60):
        async with store.lock_all(["b", "d"]) as revisions:
            assert await write(["a", "c"]) == {"a": 0, "c": 0}
            overlapping = asyncio.create_task(write(["e", "d", "a"]))
            await asyncio.sleep(0.1)
            await store.commit_all(revisions, {})
        assert await overlapping == {"a": 1, "d": 1, "e": 0}


async def test_a_claim_on_work_is_refused_at_once_while_another_has_it(store, second):
    async def is_free(to, scope):
        async with to.try_lock(scope) as found:
            return found

    async with asyncio.timeout(60):
        async with store.try_lock("jobs:NILE") as taken:
            assert taken
            # A refused claim must not release the holder's.
            assert [await is_free(to, "jobs:NILE") for to in (second, store, second)] == [False] * 3
            assert await is_free(second, "jobs:TIGRIS")
        assert await is_free(second, "jobs:NILE")


async def test_one_stale_scope_among_several_refuses_the_whole_commit(store):
    await store.commit("b", 0, {})
    with pytest.raises(UnavailableError, match="changed b first"):
        await store.commit_all({"a": 0, "b": 0, "c": 0}, {"things": {"key": {}}})
    async with store.lock_all("abc") as revisions:
        assert (revisions, await store.count("things")) == ({"a": 0, "b": 1, "c": 0}, 0)


@pytest.mark.long_on_servers
async def test_a_keys_events_leave_in_order_whatever_shards_each_commit_held(settings):
    keys = [f"L{number}" for number in range(30)]
    async with service(settings) as runtime:
        await runtime.stop()
        for version, some in enumerate([keys[5:], keys[:10], keys[::2], keys[-1:]], 1):
            async with runtime.sharded_work("parts", some) as work:
                for key in some:
                    work.emit(LibraryChanged(version=version, code=key, name=""))
        sent = []

        class Writer:
            async def publish(self, messages):
                sent.extend((one.key, one.headers["ce_id"]) for one in messages)

            async def aclose(self):
                pass

        runtime.bus.writer = lambda _: asyncio.sleep(0, Writer())
        await runtime.flush()
    assert len(sent) == 51
    assert sorted(sent, key=lambda pair: pair[0]) == sorted(sent)


@pytest.mark.long_on_servers
async def test_what_a_stopped_instance_left_for_the_turn_is_handled_once_by_the_next(settings):
    failed, is_down = asyncio.Event(), True

    async def store(work, events):
        for event in events:
            if not await work.get("seen", event.key):
                work.put("seen", event.key, {"version": event.version})
                handover.add(work, event.key, {})

    async def count(work, items):
        if is_down:
            failed.set()
            raise UnavailableError("down")
        if len(items) > 2:
            raise TooLargeError("too many")
        work.put("count", "all", {"n": (await work.get("count", "all") or {"n": 0})["n"] + len(items)})

    handover = Handover("waiting", "main", count)

    @asynccontextmanager
    async def instance():
        async with service(settings) as runtime:
            runtime.consume(Consumer("libraries", (LibraryChanged,), store, "parts", sharded=True, handover=handover))
            yield runtime

    async with instance() as runtime:
        await send(runtime, *"ABCDE")
        await failed.wait()
        assert await runtime.store.count("waiting")
    is_down = False
    async with instance() as runtime:
        await caught_up(runtime)
        assert (await runtime.store.get("count", "all"), await runtime.store.count("waiting")) == ({"n": 5}, 0)


@pytest.mark.long_on_servers
async def test_a_catalogue_wide_turn_is_charged_with_its_own_cpu_time_and_not_with_another_tasks(settings):
    async def burn(seconds):
        until = time.thread_time() + seconds
        while time.thread_time() < until:
            pass

    async def step():
        wide = [runtime.unit_of_work(), runtime.sharded_work("whole")]
        for opening in (*wide, runtime.unit_of_work("library:A"), runtime.sharded_work("parts", ["key"])):
            async with opening:
                await burn(0.01)
                await asyncio.create_task(burn(0.1))
        done.set()

    done = asyncio.Event()
    async with service(settings) as runtime:
        runtime.repeat("burning", step, every=60)
        await done.wait()
    (family,) = runtime.metrics.turn_cpu_seconds.collect()
    seconds = {one.labels["turn"]: one.value for one in family.samples if one.name.endswith("_total")}
    assert seconds.keys() == {"_format", "main", "whole"}
    assert all(0.01 <= seconds[turn] < 0.1 for turn in ("main", "whole"))


async def test_a_frozen_scope_shows_no_later_commit(store, second):
    async def write(number):
        async with second.lock("main") as revision:
            await second.commit("main", revision, {"things": {"a": {"n": number}, f"b{number}": {}}})

    await write(1)
    async with store.frozen("main") as (reader, revision):
        writing = asyncio.create_task(write(2))
        await asyncio.wait([writing], timeout=0.1 if second is store else 60)
        assert (revision, await reader.get("things", "a")) == (1, {"n": 1})
        assert [key for key, _ in await reader.scan("things", limit=5)] == ["a", "b1"]
    await writing


@pytest.mark.parametrize("is_overtaken", [False, True])
async def test_optimistic_work_runs_again_only_if_another_has_committed_and_then_has_its_memo(settings, is_overtaken):
    computed, seen, others = [], [], []

    async def add(work, amount):
        work.put("things", "sum", {"n": (await work.get("things", "sum") or {"n": 0})["n"] + amount})

    async def overtake():
        async with runtime.unit_of_work() as work:
            await add(work, 10)

    async def action(work):
        seen.append(work.revision)
        work.memo.call(computed.append, "dear")
        await add(work, 1)
        if is_overtaken and not others:
            others.append(asyncio.create_task(overtake()))
            await asyncio.wait(others, timeout=60 if settings.distributed else 0.05)

    async with service(settings) as runtime:
        await runtime.run_optimistically("main", action)
        assert await runtime.store.get("things", "sum") == {"n": 11 if is_overtaken else 1}
    assert (seen, computed) == ([0, 1] if is_overtaken else [0], ["dear"])


async def test_a_second_run_keeps_only_the_documents_that_no_commit_can_have_changed(store):
    async def commit(revision, key, *, is_noted=True):
        work = UnitOfWork(store, revision)
        work.put("things", key, {"n": revision})
        if is_noted:
            note_writes(work)
        await store.commit("main", revision, work.writes)

    await store.commit("main", 0, {"things": {key: {"n": 0} for key in "abc"}})
    first, second = UnitOfWork(store, 1), UnitOfWork(store, 3)
    read = await first.get_many("things", "abcd")
    first.put("things", "a", {"n": -1})
    await commit(1, "b")
    await commit(2, "d")
    second.take_reads(first, await written_between(store, "main", range(1, 3)))
    again = await second.get_many("things", "abcd")
    assert [again[key]["n"] for key in "abcd"] == [0, 1, 0, 2]
    assert again["c"] is read["c"]
    await commit(3, "c", is_noted=False)
    assert await written_between(store, "main", range(1, 4)) is None
