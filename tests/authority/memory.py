"""The authority service with no server: its real pipeline and commands, over a store in a dictionary."""

import asyncio
from collections import Counter, defaultdict
from datetime import UTC, datetime

import orjson

from mustanad_authority.commands import merge_split
from mustanad_authority.commands.editor import Editor
from mustanad_authority.commands.runner import run_command
from mustanad_authority.commands.undo import undo_change
from mustanad_authority.domain.change import Change
from mustanad_authority.domain.model import Authority
from mustanad_authority.domain.profiles import ProfileCache
from mustanad_authority.pipeline.authority_file import receive_records
from mustanad_authority.pipeline.links import load_queued_relinks
from mustanad_authority.pipeline.runner import run_pipeline
from mustanad_authority.storage.change_log import CHANGES, JOINS
from mustanad_authority.storage.collections import AUTHORITIES, NAMES, RELINKS
from mustanad_authority.storage.session import Session
from mustanad_contracts.links import RecordLinked
from mustanad_contracts.records import RecordChanged
from mustanad_marc.headings import find_headings
from mustanad_runtime.audience import Audience
from mustanad_runtime.memo import Memo
from mustanad_runtime.store import EVERYTHING
from mustanad_runtime.store.unit_of_work import UnitOfWork
from tests.support.records import book


class MemoryStore:
    """Documents are kept as JSON, so that each unit of work reads its own copy, as it does from a database."""

    def __init__(self):
        self.collections = defaultdict(dict)

    async def get_many(self, collection, keys):
        held = self.collections[collection]
        return {key: orjson.loads(held[key]) for key in keys if key in held}

    async def scan(self, collection, span=EVERYTHING, *, limit, reverse=False):
        rows = sorted(self.collections[collection].items(), reverse=reverse)
        return [(key, orjson.loads(text)) for key, text in rows if span.start <= key < span.end][:limit]

    def commit(self, writes):
        for collection, documents in writes.items():
            for key, document in documents.items():
                self.collections[collection].pop(key, None)
                if document is not None:
                    self.collections[collection][key] = orjson.dumps(document, default=tuple)

    def all(self, collection):
        return {key: orjson.loads(text) for key, text in self.collections[collection].items()}


class MemoryFile:
    def __init__(self):
        self.store, self.events = MemoryStore(), []
        self._profiles, self._versions = ProfileCache(), Counter()

    def run(self, action, first_run=None):
        """Run `action(session)` in one unit of work, and then the relinking that a background loop would do."""
        result = self._commit(action, first_run)
        while self.store.collections[RELINKS]:
            self._commit(load_queued_relinks)
        return result

    def _work(self, first_run, others_wrote):
        work = UnitOfWork(self.store, 0, memo=first_run.memo if first_run else Memo())
        if first_run:
            work.take_reads(first_run, others_wrote)
        return work

    def _commit(self, action, first_run=None):
        async def work_on():
            session = Session(self._work(first_run, {}), self._profiles)
            result = await action(session)
            await run_pipeline(session)
            self.store.commit(session.work.writes)
            self.events += session.work.events
            return result

        return asyncio.run(work_on())

    def try_batch(self, events, now, first_run=None, others_wrote=None):
        """Handle a batch at a given time, and return its unit of work without committing it."""
        session = Session(self._work(first_run, others_wrote or {}), self._profiles)
        session.now = now
        asyncio.run(receive_records(session, {event.key: event for event in events}))
        return session.work

    def send(self, library, *records, trusted=True):
        """The batch is run twice, as it is when another instance has committed first."""
        events = [self.event(library, record, trusted) for record in records]
        first_run = self.try_batch(events, datetime.now(UTC))
        self.run(lambda session: receive_records(session, {event.key: event for event in events}), first_run)

    def event(self, library, record, trusted=True):
        kind, number = "authority" if record.is_authority else "bibliographic", record.control("001")
        self._versions[library, kind, number] += 1
        return RecordChanged(
            version=self._versions[library, kind, number],
            library=library,
            control_number=number,
            kind=kind,
            withdrawn=record.is_deleted,
            record=record,
            headings=() if record.is_authority or record.is_deleted else tuple(find_headings(record)),
            contribution=f"c{self._versions.total()}",
            received=datetime.now(UTC),
            trusted=trusted,
        )

    def add(self, number, *lines, library="A"):
        """Send one book, and return the authority of its first heading."""
        self.send(library, book(number, *lines))
        return self.link(number, library)

    def withdraw(self, number, library="A"):
        self.send(library, book(number, status="d"))

    def link(self, number, library="A"):
        """The authority of a book's first heading, as the other services were last told."""
        sent = (event for event in reversed(self.events) if isinstance(event, RecordLinked))
        links = next(event.links for event in sent if (event.library, event.control_number) == (library, str(number)))
        return links[0].authority if links else None

    def __getitem__(self, id):
        return Authority.from_document(self.store.all(AUTHORITIES)[id])

    def resolve(self, id):
        return self.run(lambda session: session.resolve(id)).id

    def name_with(self, text):
        """The id of the one heading in use that has this text."""
        names = self.store.all(NAMES).items()
        (id,) = (id for id, name in names if name["uses"] and text in str(name["forms"]))
        return id

    def history(self, action):
        changes = map(Change.from_document, (self.store.all(CHANGES) | self.store.all(JOINS)).values())
        return [change for change in changes if change.action == action]

    def command(self, action, operation):
        change = Change(action, "tester", "")
        audience = Audience(notes_are_public=True)
        self.run(lambda session: run_command(Editor(session, change, "A", audience), operation))
        return change

    def merge(self, survivor, *losers, revision=None):
        async def operation(editor):
            kept = await editor.open(survivor, revision)
            await merge_split.merge(editor, kept, [await editor.open(id) for id in losers], keep_heading=True)

        return self.command("merge", operation)

    def split(self, id, *parts):
        async def operation(editor):
            await merge_split.split(editor, await editor.open(id), parts)

        return self.command("split", operation)

    def delete(self, id, successor=None):
        async def operation(editor):
            authority = await editor.open(id)
            await merge_split.delete(editor, authority, await editor.open(successor) if successor else None)

        return self.command("replace" if successor else "delete", operation)

    def undo(self, change):
        return self.command("undo", lambda editor: undo_change(editor, change.id))
