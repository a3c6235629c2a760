"""Writing a backup's lines straight to empty stores and an empty bus, before any service has started on them."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AsyncExitStack, aclosing, closing

from mustanad_runtime.admin.backup import Line, message_of, topics_of
from mustanad_runtime.admin.migrations import FORMAT, RESTORING
from mustanad_runtime.backends import open_bus, open_store
from mustanad_runtime.bus import Bus, Message, Writer
from mustanad_runtime.errors import SetupError
from mustanad_runtime.settings import Settings
from mustanad_runtime.store import Document, Store

_ROWS_AT_A_TIME = 2000
_BYTES_AT_A_TIME = 8 << 20


async def restore(
    settings: Settings, formats: Mapping[str, int], checksum: str, lines: Iterable[tuple[Line, int]]
) -> None:
    """Write a backup's lines to empty stores and an empty bus.

    `formats` has each service of the backup, and each line comes with its size. The caller has checked the file.

    Until the end, every store is marked with the checksum. No service starts on a marked store, and only the same
    backup may be restored over it, which finishes the work.
    """
    async with AsyncExitStack() as stack:
        bus = open_bus(settings)
        stack.push_async_callback(bus.close)
        stores = {name: open_store(settings, name) for name in formats}
        for store in stores.values():
            stack.push_async_callback(store.close)
        stamps = {name: await store.get(FORMAT, "version") or {} for name, store in stores.items()}
        marked = [name for name, stamp in stamps.items() if stamp.get(RESTORING) == checksum]
        if not marked:
            await _require_empty(stores, bus)
        # Marked stores beside a finished one: the last try wrote everything, and ended while taking the marks away.
        if not any("version" in stamp for stamp in stamps.values()):
            marked = list(stores)
            for store in stores.values():
                await _write(store, {FORMAT: {"version": {RESTORING: checksum}}})
            writer = await stack.enter_async_context(aclosing(await bus.writer("restore")))
            await _copy(_without_stale_messages(lines), stores, writer)
        for name in marked:
            await _write(stores[name], {FORMAT: {"version": {"version": formats[name]}}})


async def _require_empty(stores: Mapping[str, Store], bus: Bus) -> None:
    advice = "restore into a new folder, or a new MUSTANAD_NAMESPACE, before any service has started on it"
    for name, store in stores.items():
        if any([await store.scan(collection, limit=1) for collection in await store.collections()]):
            raise SetupError(f"the catalogue is not empty (the {name} service has data): {advice}")
    ends = await bus.ends([topic for name in stores for topic in topics_of(name)])
    if used := [partition for partition, end in ends.items() if end]:
        raise SetupError(f"the catalogue is not empty (the topic {used[0].partition('/')[0]} has events): {advice}")


async def _write(store: Store, writes: Mapping[str, Mapping[str, Document]]) -> None:
    async with store.lock(FORMAT) as revision:
        await store.commit(FORMAT, revision, writes)


def _without_stale_messages(lines: Iterable[tuple[Line, int]]) -> Iterator[tuple[Line, int]]:
    """Leave out a message that follows a newer one of its key, which compaction would otherwise let win.

    A backup has one partition after another, and a key moves to another partition when some are added.
    """
    newer = "INSERT INTO seen VALUES (?, ?) ON CONFLICT DO UPDATE SET version = ?2 WHERE version <= ?2"
    with closing(sqlite3.connect("")) as seen:  # A temporary file, so that memory does not grow.
        seen.execute("CREATE TABLE seen (id TEXT PRIMARY KEY, version INTEGER) WITHOUT ROWID")
        for line, length in lines:
            id, _, version = line[3].get("ce_id", "").rpartition("@") if line[0] == "message" else ("", "", "")
            if not version.isdecimal() or seen.execute(newer, (id, int(version))).rowcount:
                yield line, length


async def _copy(lines: Iterable[tuple[Line, int]], stores: Mapping[str, Store], writer: Writer) -> None:
    service, size = "", 0
    batch: list[Line] = []
    for line, length in lines:
        if line[0] == "service":
            service = line[1]
        batch.append(line)
        size += length
        if line[0] == "end" or len(batch) >= _ROWS_AT_A_TIME or size >= _BYTES_AT_A_TIME:
            await _put(batch, stores[service], writer)
            batch, size = [], 0


async def _put(batch: Sequence[Line], store: Store, writer: Writer) -> None:
    revisions: dict[str, int] = {}
    documents: dict[str, dict[str, Document]] = defaultdict(dict)
    messages: list[Message] = []
    for line in batch:
        match line:
            case ["scope", scope, revision] if scope != FORMAT:
                revisions[scope] = revision
            case ["document", collection, key, document]:
                documents[collection][key] = document
            case ["message" | "packed-message", *_]:
                messages.append(message_of(line))
    if revisions:
        await store.set_revisions(revisions)
    if documents:
        await _write(store, documents)
    if messages:
        await writer.publish(messages)
