"""Noticing that a record would now go back to its library differently, and writing that in the journal.

Nothing is corrected here. A record's *control* says which edition of which authority stands over each heading; an
entry holds the control before and after, and the fields are made from the two when someone asks.

Records and authorities are stored in their shards. The journal has one order, so it is written after them, in a turn.
A record is looked at there after every change to its state, so the turn needs no lock on the states that it reads.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from mustanad_cataloguing import clean_heading
from mustanad_contracts.access import LibraryChanged
from mustanad_contracts.event import Event
from mustanad_contracts.links import RecordLinked
from mustanad_marc.headings import NAME_TYPES, find_headings, name_part
from mustanad_marc.keys import conflict_key
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.messaging.handover import Handover
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import Document
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_search.exports.authorised_forms import (
    fetch_authorised_forms,
    ids_reached,
    revised_state,
    store_authorised_forms,
    survivor,
)
from mustanad_search.exports.journal import (
    RECORD_JOURNAL,
    journalled_states,
    move_authority_entries,
    save_journalled,
    stamp_key,
    take_stamps,
)
from mustanad_search.storage.authorities import AUTHORITIES, AuthorityToStore, store_authorities
from mustanad_search.storage.libraries import store_libraries
from mustanad_search.storage.records import (
    RECORDS,
    RecordToStore,
    linked_ids,
    split_key,
    store_records,
    stored_links,
    stored_record,
    work_keys,
)

Control = list[list[Any]]
"""A `ControlledHeading` for each heading with a live authority. Trailing members with default values are left out."""

#: The format of the rules by which a control is applied. What is stored without one is of format 1.
FORMAT = 2


class ControlledHeading(NamedTuple):
    """One heading of a record, and the edition of the authority that governs it."""

    tag: str
    occurrence: int
    cited: str
    """The id for its $0."""
    doubted: bool
    id: str
    """The authority whose form it takes."""
    edition: int
    pinned: bool = False
    earlier: list[Any] | None = None
    """The id and edition of the former name of a place, which the heading matches."""


def editions_in(control: Control) -> set[tuple[str, int]]:
    """Return the id and edition of each authority in a control."""
    rows = [ControlledHeading(*row) for row in control]
    return {(row.id, row.edition) for row in rows} | {(row.earlier[0], row.earlier[1]) for row in rows if row.earlier}


#: Id -> after, queued. An authority that changed, the last of its records that has been reviewed since, and the
#: revision of the turn that queued it.
FAN_OUTS = "fan_outs"
#: Id -> records. Links can arrive before their authority.
AWAITED = "awaited_authorities"
RECORDS_PER_STEP = 1000

_AUTHORITIES_PER_STEP = 200
_MAX_WAITING = 100


class ChangeTracker:
    """Follows records, links and authorities, and carries an authority's change to its records in the background."""

    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self._loop = runtime.repeat("fan-out", self.fan_out, every=2)
        runtime.backlogs.append(lambda: runtime.store.count(FAN_OUTS))
        self._revisions = revisions = Handover("authority_handover", "main", self._journal_authorities)
        self.consumer = Consumer(
            AUTHORITIES, (AuthorityToStore,), self._follow_authorities, AUTHORITIES, sharded=True, handover=revisions
        )

    async def _follow_authorities(self, work: UnitOfWork, events: list[Event]) -> None:
        changes = store_authorities(work, events)
        states = {change[1].id: state async for change in changes if (state := revised_state(change))}
        for revision in await store_authorised_forms(work, states):
            self._revisions.add(work, revision["id"], revision)

    async def _journal_authorities(self, work: UnitOfWork, revisions: list[Document]) -> None:
        """Journal revised authorities, and queue the records that their changes reach."""
        await move_authority_entries(work, {revision["id"]: revision.get("stamp") for revision in revisions})
        reaching = await ids_reached(work, revisions)
        released: list[str] = []
        new = (revision["id"] for revision in revisions if "new" in revision)
        for id, awaited in (await work.get_many(AWAITED, new)).items():
            work.delete(AWAITED, id)
            released += awaited["records"]
            if len(awaited["records"]) >= _MAX_WAITING:
                reaching.append(id)
        await journal_changes(work, released)
        for id in reaching:
            work.put(FAN_OUTS, id, {"after": None, "queued": work.revision})
        if reaching:
            work.on_commit(self._loop.wake)

    async def fan_out(self) -> bool:
        """Journal the next batch of records whose authorities have changed. Returns whether there was any.

        They are found before the turn. A record that is linked after that is journalled for its own links.
        """
        store = self.runtime.store
        if not (queued := dict(await store.scan(FAN_OUTS, limit=_AUTHORITIES_PER_STEP))):
            return False
        keys: list[str] = []
        onward: dict[str, str | None] = {}
        for id, progress in queued.items():
            room = RECORDS_PER_STEP - len(keys)
            found = await work_keys(store, [id], limit=room, after=progress["after"])
            keys += found
            onward[id] = found[-1] if len(found) == room else None
            if onward[id]:
                break
        async with self.runtime.unit_of_work() as work:
            for id, progress in (await work.get_many(FAN_OUTS, onward)).items():
                if progress != queued[id]:
                    continue  # It has changed again meanwhile, or another instance has taken this step.
                if onward[id]:
                    work.put(FAN_OUTS, id, progress | {"after": onward[id]})
                else:
                    work.delete(FAN_OUTS, id)
            await journal_changes(work, keys)
        return True


async def _follow_records(work: UnitOfWork, events: list[Event]) -> None:
    await store_libraries(work, events)
    for key, state in (await store_records(work, events)).items():
        if is_linked(state):
            _LINKED.add(work, key, {"record": key})


async def _journal_records(work: UnitOfWork, items: list[Document]) -> None:
    await journal_changes(work, [item["record"] for item in items])


_LINKED = Handover("record_handover", "main", _journal_records)
RECORD_CONSUMER = Consumer(
    "records", (LibraryChanged, RecordToStore, RecordLinked), _follow_records, RECORDS, sharded=True, handover=_LINKED
)


def current_ids(state: Document) -> set[str]:
    """The ids that the record is linked to, if the links are those of the version that is held."""
    return linked_ids(state) if state["linked"] == state["held"] else set()


def control_of(state: Document, known: Mapping[str, Document]) -> Control:
    """Work out which edition of which authority governs each heading of a record.

    A name with a title takes its form from the authority of the two together, if there is one.

    A main entry has its title in the 240, so its own $0 stays that of the name.
    """
    if state["linked"] != state["held"]:
        return []
    control = []
    for link in stored_links(state):
        name, whole = _live(link.authority, known), _live(link.work, known)
        if matched := whole or name:
            source = _latest_name(matched, known) if link.use == "subject" else matched
            cited = name if link.use == "main" and name else source
            doubted, pinned = ([link.tag, link.occurrence] in state.get(flag, ()) for flag in ("doubted", "pinned"))
            earlier = [matched, known[matched]["edition"]] if source != matched else None
            row = [link.tag, link.occurrence, cited, doubted, source, known[source]["edition"]]
            control.append([*row, pinned, earlier] if pinned or earlier else row)
    return control


def _live(id: str | None, known: Mapping[str, Document]) -> str | None:
    return id if id and (id := survivor(id, known)) in known and known[id]["live"] else None


def _latest_name(id: str, known: Mapping[str, Document]) -> str:
    """Only the latest name of a place is valid as a subject (MA-64). Names that form a ring have no latest."""
    passed = [id]
    while later := _live(known[passed[-1]].get("later"), known):
        if later in passed:
            return id
        passed.append(later)
    return passed[-1]


def is_linked(state: Document) -> bool:
    """Tell whether the links of a record's current version have arrived, or it needs none."""
    return bool(state["held"]) and (state["linked"] == state["held"] or not state["has_headings"])


async def journal_changes(work: UnitOfWork, keys: Iterable[str]) -> None:
    """Journal each record that is of a new version, control or format, once all that it needs has arrived."""
    states = await journalled_states(work, keys)
    ids = {key: current_ids(state) for key, state in states.items() if is_linked(state)}
    known = await fetch_authorised_forms(work, set().union(*ids.values()))
    waiting: dict[str, list[str]] = defaultdict(list)
    entries = []
    for key, own in ids.items():
        if absent := [id for linked in own if (id := survivor(linked, known)) not in known]:
            waiting[min(absent)].append(key)
            continue
        state = states[key]
        before = state["control"] if state.get("journalled") == state["held"] else None
        formats = [state.get("format", 1), FORMAT]
        after = control_of(state, known)
        if before is None or formats[0] != FORMAT or await _differs(work, key, before, after, known):
            entry = {"record": key, "version": state["held"], "before": before, "after": after}
            entries.append(entry | {"formats": formats})
    for entry, stamp in zip(entries, await take_stamps(work, len(entries)), strict=True):
        key = entry["record"]
        states[key].update(journalled=entry["version"], control=entry["after"], stamp=stamp, format=FORMAT)
        save_journalled(work, key, states[key])
        work.put(RECORD_JOURNAL, stamp_key(stamp, split_key(key)[0]), entry)
    awaited = await work.get_many(AWAITED, waiting)
    for id, records in waiting.items():
        earlier = awaited[id]["records"] if id in awaited else []
        work.put(AWAITED, id, {"records": list(dict.fromkeys([*earlier, *records]))[:_MAX_WAITING]})


async def _differs(work: UnitOfWork, key: str, before: Control, after: Control, known: Mapping[str, Document]) -> bool:
    """Not where the newer editions concern only forms of a name that the record does not have."""
    if len(before) != len(after):
        return True
    concerned: set[str] = set()
    for old, new in (
        (ControlledHeading(*a), ControlledHeading(*b)) for a, b in zip(before, after, strict=True) if a != b
    ):
        authority = known[new.id]
        if old._replace(edition=new.edition) != new or old.edition < authority.get("common", new.edition):
            return True
        concerned.update(form for form, edition in authority["particular"].items() if edition > old.edition)
    stored = await work.get(RECORDS, key) if concerned else None
    headings = find_headings(stored_record(stored)) if stored else []
    names = (name_part(form) for heading in headings if heading.type in NAME_TYPES for form in heading.forms)
    return not concerned.isdisjoint(conflict_key(clean_heading(name)) for name in names)
