"""The browse read model, fed events in any order and any number of times."""

import asyncio
import random
import time

import pytest

from mustanad_contracts.filing import EntriesFiled, FiledRow, GenerationBegun
from mustanad_runtime.bus.embedded import SqliteBus
from mustanad_runtime.errors import ExpiredError
from mustanad_runtime.messaging.cloudevents import to_messages
from mustanad_runtime.messaging.consumer import ConsumerRunner
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.settings import Settings
from mustanad_runtime.store.embedded import SqliteStore
from mustanad_search.browse import generations
from mustanad_search.browse.browser import Browser, BrowseRequest
from mustanad_search.browse.index import BROWSE_CONSUMER


def begun(generation, carried):
    return GenerationBegun(version=generation, rules_version=str(generation), profile={}, carried=carried)


def filed(name, generation, place):
    row = FiledRow(kind="heading", heading=name, places={"nli-fa": f"{0x80 + place:x}"})
    return EntriesFiled(source=name, version=generation, generation=generation, carried=generation > 1, rows=(row,))


FIRST = [begun(1, 0), *(filed(name, 1, at) for at, name in enumerate("abcd"))]
SECOND = [begun(2, 4), *(filed(name, 2, at) for at, name in enumerate("dcba"))]


async def deliver(runtime, events):
    await ConsumerRunner(runtime, BROWSE_CONSUMER).handle(to_messages(events, "sortkey"))


def with_browser(folder, scenario):
    async def main():
        store, bus = SqliteStore(folder / "store"), SqliteBus(folder / "bus")
        runtime = Runtime("search", Settings(data=folder), store, bus, Metrics())

        async def feed(events):
            await deliver(runtime, events)
            await BROWSE_CONSUMER.finish(runtime)

        try:
            await feed(FIRST)
            await scenario(runtime, feed, Browser(runtime))
        finally:
            await runtime.stop()
            await store.close()
            await bus.close()

    asyncio.run(main())


async def order(browser, cursor=None):
    return "".join(row.heading for row in (await browser.page(BrowseRequest(cursor=cursor), 10)).results)


@pytest.mark.parametrize("seed", range(8))
def test_the_new_order_takes_over_only_when_it_is_whole(tmp_path, seed):
    events = SECOND * 2 + FIRST
    random.Random(seed).shuffle(events)

    async def scenario(runtime, feed, browser):
        for count, event in enumerate(events, 1):
            await feed([event])
            whole = all(needed in events[:count] for needed in SECOND)
            assert await order(browser) == ("dcba" if whole else "abcd")

    with_browser(tmp_path, scenario)


def test_a_reference_that_sources_in_several_shards_ask_for_stays_until_the_last_has_gone(tmp_path):
    row = FiledRow(kind="see", heading="x", target="a", rule="PF-10", places={"nli-fa": "90"})

    def asking(sources, version, *rows):
        return [EntriesFiled(source=f"m{n}", version=version, generation=1, rows=rows) for n in sources]

    async def scenario(runtime, feed, browser):
        await deliver(runtime, asking(range(9), 1, row))
        await feed(asking(range(8), 2))
        assert await order(browser) == "abcdx"
        await feed(asking([8, 0], 2))
        assert await order(browser) == "abcd"

    with_browser(tmp_path, scenario)


def test_the_old_order_serves_its_cursors_for_a_while_and_is_then_cleared(tmp_path, monkeypatch):
    async def scenario(runtime, feed, browser):
        cursor = (await browser.page(BrowseRequest(), 1)).next
        await feed(SECOND)
        assert not await generations.clear_retired(runtime)
        assert await order(browser, cursor) == "bcd"
        later = time.time() + 3600
        monkeypatch.setattr(time, "time", lambda: later)
        while await generations.clear_retired(runtime):
            pass
        assert [await runtime.store.count(name) for name in (generations.PLACES, generations.SOURCES)] == [4, 4]
        assert await order(browser) == "dcba"
        with pytest.raises(ExpiredError, match="order has changed"):
            await order(browser, cursor)

    with_browser(tmp_path, scenario)
