"""The search service's read models on a store of their own, fed with events by hand."""

from contextlib import asynccontextmanager
from datetime import UTC, datetime

from mustanad_contracts.access import LibraryChanged
from mustanad_contracts.authorities import AuthorityChanged, Rewriting
from mustanad_contracts.links import Link, RecordLinked
from mustanad_contracts.records import RecordChanged
from mustanad_marc.headings import display_text, find_headings
from mustanad_marc.mnemonic import format_field, parse_field
from mustanad_runtime.bus.embedded import SqliteBus
from mustanad_runtime.messaging.cloudevents import to_messages
from mustanad_runtime.messaging.consumer import ConsumerRunner
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.settings import Settings
from mustanad_runtime.store.embedded import SqliteStore
from mustanad_search.exports.corrected import correct_records, stored_records
from mustanad_search.exports.editions import ExportOptions
from mustanad_search.exports.feed import read_feed
from mustanad_search.exports.tracker import RECORD_CONSUMER, ChangeTracker
from tests.support.records import authority

WHEN = datetime(2026, 1, 1, tzinfo=UTC)


def sent(record, version=1, library="LIB"):
    return RecordChanged(
        version=version,
        library=library,
        control_number=record.control("001"),
        kind="bibliographic",
        withdrawn=record.is_deleted,
        record=record,
        headings=() if record.is_deleted else find_headings(record),
        contribution="c1",
        received=WHEN,
    )


def linked(record, *ids, version=1, record_version=1, library="LIB", work=None, doubted=False):
    links = [
        Link(
            tag=h.tag,
            occurrence=h.occurrence,
            type=h.type,
            use=h.use,
            heading=display_text(h.forms[0]),
            authority=id,
            work=work,
            doubted=doubted,
        )
        for h, id in zip(find_headings(record), ids, strict=True)
    ]
    number = record.control("001")
    return RecordLinked(
        version=version, library=library, control_number=number, record_version=record_version, links=links
    )


def described(id, *lines, version=1, revision=None, status="established", type="person", **more):
    return AuthorityChanged(
        version=version,
        revision=revision or version,
        id=id,
        type=type,
        status=status,
        heading=lines[0],
        record=authority(id, *lines),
        created=WHEN,
        updated=WHEN,
        **more,
    )


def vouching(*lines):
    """An authority record traces these forms."""
    return Rewriting(vouched=list(map(parse_field, lines)))


class ReadModels:
    def __init__(self, runtime):
        self.runtime, self.store, self.changes, self.cursor = runtime, runtime.store, ChangeTracker(runtime), 0

    async def deliver(self, *events, fan_out=True):
        """One batch for each consumer."""
        for consumer in (self.changes.consumer, RECORD_CONSUMER):
            messages = [message for message in to_messages(events, "test") if message.topic in consumer.topics]
            await ConsumerRunner(self.runtime, consumer).handle(messages)
            await consumer.finish(self.runtime)
        while fan_out and await self.changes.fan_out():
            pass

    async def news(self, limit=1000, **options):
        """The feed since it was last read."""
        results, more = [], True
        while more:
            feed = await read_feed(self.store, "LIB", self.cursor, limit, ExportOptions(**options))
            self.cursor, more = int(feed.cursor), feed.more
            results += feed.results
        return results

    async def corrected(self, since=None, **options):
        """The fields of each record but the title, by 001."""
        found = {}
        async for page in stored_records(self.store, "LIB", since):
            for record in (await correct_records(self.store, page, ExportOptions(**options))).values():
                found[record.control("001")] = [format_field(field) for field in record.fields if field.tag != "245"]
        return found


@asynccontextmanager
async def read_models(folder):
    store, bus = SqliteStore(folder / "store.sqlite3"), SqliteBus(folder / "bus.sqlite3")
    runtime = Runtime("search", Settings(data=folder), store, bus, Metrics())
    models = ReadModels(runtime)
    await runtime.stop()
    try:
        await models.deliver(*(LibraryChanged(version=1, code=code, name=code) for code in ("LIB", "LIB2")))
        yield models
    finally:
        await bus.close()
        await store.close()
