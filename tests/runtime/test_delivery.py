"""The outbox, retries, dead letters, stopping and format versions, on both back ends."""

import asyncio
import json
import logging
from contextlib import asynccontextmanager

import pytest

from mustanad_contracts.access import LibraryChanged
from mustanad_contracts.dead_letters import DeadLetter
from mustanad_runtime.admin.replay import ReplayError, replay
from mustanad_runtime.admin.status import service_status
from mustanad_runtime.bus import Message
from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.logs import JsonFormatter
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.messaging.dead_letters import DEAD_LETTERS
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.service import Service, running
from mustanad_runtime.settings import Settings, read_settings

pytestmark = pytest.mark.anyio


@asynccontextmanager
async def service(settings, handle=None, migrations=()):
    @asynccontextmanager
    async def run(runtime):
        if handle:
            runtime.consume(Consumer("libraries", (LibraryChanged,), handle))
        yield

    async with running([Service("test", [], run, migrations, issues_tokens=True)], settings, Metrics()) as runtimes:
        yield runtimes["test"]


async def send(runtime, *codes):
    async with runtime.unit_of_work("sender") as work:
        for code in codes:
            work.emit(LibraryChanged(version=1, code=code, name=code))
    await runtime.flush()


async def caught_up(runtime):
    async with asyncio.timeout(60):
        while (status := await service_status(runtime)).lag or status.outbox:
            await asyncio.sleep(0.02)
    return status


async def keep(work, events):
    for event in events:
        work.put("seen", event.code, {})


async def seen(runtime):
    return [key for key, _ in await runtime.store.scan("seen", limit=100)]


async def test_events_committed_while_the_bus_is_down_go_after_a_restart_as_cloudevents(settings, bus):
    async def down(_):
        raise UnavailableError("down")

    async with service(settings) as runtime:
        runtime.bus.writer = down
        with pytest.raises(UnavailableError):
            await send(runtime, "KEPT")
        with pytest.raises(ZeroDivisionError):
            async with runtime.unit_of_work() as work:
                work.emit(LibraryChanged(version=1, code="DISCARDED", name=""))
                work.put("seen", "DISCARDED", {"n": 1 / 0})
    async with service(settings, keep) as runtime:
        await runtime.flush()
        await caught_up(runtime)
        assert await seen(runtime) == ["KEPT"]
    subscription = await bus.subscribe("outsider", ["libraries.v1"])
    (message,) = await subscription.poll(10, 30)
    await subscription.close()
    assert message.headers.pop("ce_time")
    assert message.headers == {
        "ce_specversion": "1.0",
        "ce_id": "libraries.v1/KEPT@1",
        "ce_source": f"/{settings.namespace}/test",
        "ce_type": "mustanad.library.changed.v1",
        "content-type": "application/json",
    }


async def test_an_outage_is_waited_out_and_sets_nothing_aside(settings):
    failures = [UnavailableError("down"), OSError(28, "No space left on device")] * 2

    async def flaky(work, events):
        if failures:
            raise failures.pop()
        await keep(work, events)

    async with service(settings, flaky) as runtime:
        await send(runtime, "A")
        assert ((await caught_up(runtime)).dead_letters, await seen(runtime), failures) == (0, ["A"], [])


async def test_a_poison_event_is_set_aside_with_its_reason_and_can_be_replayed(settings):
    poison = {"C"}

    async def picky(work, events):
        await keep(work, events)
        if poison & {event.code for event in events}:
            raise ValueError("no C here")

    async with service(settings, picky) as runtime:
        await runtime.bus.publish([Message("libraries.v1", "X", {"ce_type": LibraryChanged.event_type}, b"\xff{")])
        await send(runtime, *"ABCDE")
        assert ((await caught_up(runtime)).dead_letters, await seen(runtime)) == (2, list("ABDE"))
        rows = await runtime.store.scan(DEAD_LETTERS, limit=9)
        letters = {row["original_key"]: DeadLetter.model_validate(row) for _, row in rows}
        assert letters["C"].reason == "ValueError: no C here"
        assert "not a valid mustanad.library.changed.v1" in letters["X"].reason
        async with runtime.bus.snapshot([DeadLetter.topic.name]) as pages:
            assert len([message async for page in pages for message in page]) == 2
        with pytest.raises(ReplayError, match="no C here"):
            await replay(runtime, letters["C"])
        poison.clear()
        await replay(runtime, letters["C"])
        assert ((await caught_up(runtime)).dead_letters, await seen(runtime)) == (1, list("ABCDE"))


async def test_stopping_lets_the_batch_in_hand_finish(settings):
    began = asyncio.Event()

    async def slow(work, events):
        began.set()
        await asyncio.sleep(0.2)
        await keep(work, events)

    async with service(settings, slow) as runtime:
        await send(runtime, "A")
        await began.wait()
    async with service(settings) as runtime:
        assert await seen(runtime) == ["A"]
        subscription = await runtime.bus.subscribe("test.libraries", ["libraries.v1"])
        await send(runtime, "B")
        assert [message.key for message in await subscription.poll(10, 30)] == ["B"]
        await subscription.close()


async def test_older_data_is_migrated_once_and_newer_data_is_refused(settings):
    ran = []

    async def migration(runtime):
        ran.append(runtime.name)

    for migrations in ([], [migration], [migration]):
        async with service(settings, migrations=migrations):
            pass
    assert ran == ["test"]
    with pytest.raises(SetupError, match="format 2, from a newer Mustanad"):
        async with service(settings):
            pass


def test_a_bad_setting_is_named_and_its_value_is_not_shown(monkeypatch):
    monkeypatch.setenv("MUSTANAD_ADMIN_TOKEN", "secret")
    with pytest.raises(SetupError, match="MUSTANAD_ADMIN_TOKEN") as raised:
        read_settings(Settings)
    assert "secret" not in str(raised.value)
    monkeypatch.delenv("MUSTANAD_ADMIN_TOKEN")
    monkeypatch.setenv("MUSTANAD_KAFKA_SERVERS", "127.0.0.1:1")
    with pytest.raises(SetupError, match="or neither"):
        read_settings(Settings)


def test_a_log_record_is_one_line_of_json():
    line = JsonFormatter().format(logging.makeLogRecord({"msg": "two\nlines", "levelname": "INFO", "key": "طه"}))
    assert "\n" not in line
    assert json.loads(line).items() >= {"message": "two\nlines", "level": "info", "key": "طه"}.items()
