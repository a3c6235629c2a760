"""One conformance suite for both stores."""

import asyncio
import random

import pytest

from mustanad_runtime.backends import open_store
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.store import EVERYTHING, Span, prefix
from mustanad_runtime.store.unit_of_work import UnitOfWork

pytestmark = pytest.mark.anyio


async def write(store, writes, scope="main"):
    async with store.lock(scope) as revision:
        await store.commit(scope, revision, writes)


async def test_documents_come_back_as_json_and_outlast_the_connection(store, settings):
    document = {"اسم": "طه", "a.b": {"$set": None}, "n": 2**40, "x": 0.5, "list": [[1, "two"], True], "_id": "own"}
    await write(store, {"things": {"$where": document, "gone": {}, "": {"empty": "key"}}})
    await write(store, {"things": {"gone": None, "never": None}})
    again = open_store(settings, "test")
    assert await again.get_many("things", ["$where", "gone", "never"]) == {"$where": document}
    assert (await again.get("things", ""), await again.get("no_such", "key")) == ({"empty": "key"}, None)
    assert await again.collections() == ["things"]
    await again.close()


async def test_keys_are_in_code_point_order_and_page_both_ways(store):
    keys = ["a", "a\0", "a/", "a/1", "a/ب", "a/\uffff", "a/\U0001f600", "a0", "B", "é", "10", "9"]
    await write(store, {"things": {key: {"key": key} for key in keys}})
    assert [key async for page in store.pages("things", size=2) for key, _ in page] == sorted(keys)
    within = [key for key in sorted(keys) if key.startswith("a/")]
    assert [key for key, _ in await store.scan("things", prefix("a/"), limit=99)] == within
    backwards = await store.scan("things", prefix("a/").before("a/\uffff"), limit=2, reverse=True)
    assert [key for key, _ in backwards] == ["a/ب", "a/1"]
    assert (await store.count("things", prefix("a/")), await store.count("things", Span("z", "a"))) == (5, 0)
    assert await store.scan("things", limit=0) == await store.scan("no_such", limit=5) == []


async def test_thousands_of_keys_are_read_at_once(store):
    await write(store, {"things": {str(n): {"n": n} for n in range(6000)}})
    assert len(await store.get_many("things", map(str, range(-10, 6010)))) == 6000


async def test_a_commit_from_a_stale_revision_writes_nothing(store):
    await write(store, {"one": {"key": {"n": 1}}})
    with pytest.raises(UnavailableError, match="another writer"):
        await store.commit("main", 0, {"one": {"key": {"n": 2}}, "two": {"key": {"n": 2}}})
    assert (await store.get("one", "key"), await store.get("two", "key")) == ({"n": 1}, None)


async def test_a_commit_that_fails_half_way_writes_nothing(store):
    with pytest.raises(Exception, match=r"(?i)encod"):
        await write(store, {"one": {"key": {}}, "two": {"key": {"bad": object()}}})
    assert await store.get("one", "key") is None
    await write(store, {"one": {"key": {}}})
    assert await store.get("one", "key") == {}


async def test_writers_in_one_scope_take_turns(store, settings):
    second = open_store(settings, "test") if settings.distributed else store

    async def add_one(own):
        async with own.lock("main") as revision:
            count = (await own.get("counts", "n") or {"n": 0})["n"]
            await asyncio.sleep(0.002)
            await own.commit("main", revision, {"counts": {"n": {"n": count + 1}}})

    await asyncio.gather(*(add_one(own) for own in [store, second] * 8))
    assert await store.get("counts", "n") == {"n": 16}
    await second.close()


async def test_a_unit_of_work_reads_as_if_its_writes_were_made(store):
    chance = random.Random(7)
    model = {f"{n:02}": {"n": n} for n in range(0, 40, 2)}
    await write(store, {"things": model})
    work = UnitOfWork(store, 1)
    for step in range(60):
        key = f"{chance.randrange(40):02}"
        if chance.random() < 0.5:
            work.delete("things", key)
            model.pop(key, None)
        else:
            model[key] = {"step": step}
            work.put("things", key, model[key])
        reverse, rest = chance.random() < 0.5, EVERYTHING.after(f"{chance.randrange(30):02}")
        for span in (rest, rest.before(key)):
            expected = sorted(((k, v) for k, v in model.items() if span.start <= k < span.end), reverse=reverse)[:4]
            assert await work.scan("things", span, limit=4, reverse=reverse) == expected
        assert await work.get("things", key) == model.get(key)
