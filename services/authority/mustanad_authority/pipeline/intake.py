"""Taking in contributed records: which names they use, and the members' own authority records."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import product

import orjson

from mustanad_authority.domain import extraction
from mustanad_authority.domain.ids import digest, member_id
from mustanad_authority.domain.linked_record import FORMAT, AccessPoint, LinkedRecord
from mustanad_authority.domain.model import Name, add_count
from mustanad_authority.domain.rows import Citation
from mustanad_authority.domain.terms import identifier_key
from mustanad_authority.domain.trust import libraries_of
from mustanad_authority.pipeline.decisions import record_decision
from mustanad_authority.pipeline.links import pin_key
from mustanad_authority.pipeline.replacements import take_back_replacement
from mustanad_authority.storage import census
from mustanad_authority.storage.collections import USES
from mustanad_authority.storage.libraries import trust_by_library
from mustanad_authority.storage.session import Session
from mustanad_cataloguing import cataloguing_language, record_status
from mustanad_contracts.records import RecordChanged
from mustanad_marc.headings import display_text
from mustanad_names import Context, merge_contexts
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Document, prefix

_MAX_WORKS = 5
#: A name with more records than this keeps the context that a departed record gave it.
_MAX_REREAD = 100


async def store_records(session: Session, events: Mapping[str, RecordChanged]) -> dict[str, RecordChanged]:
    """Store a batch of records, skipping versions already seen, and mark their names for the pipeline.

    Returns the members' authority records that are marked as replaced, by the authority that each belonged to.
    """
    members = {member_id(key): event for key, event in events.items() if event.kind == "authority"}
    await session.names.fetch(members)
    replaced, trust = {}, await trust_by_library(session.work) if members else {}
    for id, event in members.items():
        name = session.names.loaded.get(id)
        if name and name.authority and event.version > name.version and record_status(event.record) == "replaced":
            replaced[name.authority] = event
        if name and name.redirected and event.version > name.version and not event.withdrawn:
            await take_back_replacement(session, name)
        _take_authority_record(session, id, event, trust.get(event.library, event.trusted))
    books = {key: event for key, event in events.items() if event.kind == "bibliographic"}
    await session.records.fetch(books)
    changed = {}
    renamed: list[tuple[str, str]] = []
    async for key, event in paced(books.items()):
        old = session.records.loaded.get(key) or LinkedRecord(event.library, event.control_number)
        if (event.version, FORMAT) > (old.version, old.format):
            headings, citation, language = session.memo.keyed(partial(str, key), _read, event)
            new = replace(old, version=event.version, headings=headings, citation=citation, language=language)
            new.format, changed[key] = FORMAT, new
            if old.headings and old.format < FORMAT:
                renamed += _renamed(old, new)
    both = {key: (session.records.loaded.get(key), new) for key, new in changed.items()}
    await replace_records(session, changed)
    for key, records in both.items():
        for record in filter(None, records):
            for heading in _names(record):
                note_cause(session, session.names[record.name_of(heading)], books[key], sent=record is records[1])
    for before, after in renamed:
        await _inherit_id(session, before, after)
    return replaced


def _read(event: RecordChanged) -> tuple[list[AccessPoint], Citation, str]:
    return extraction.read_headings(event), extraction.read_citation(event), cataloguing_language(event.record) or ""


def note_cause(session: Session, name: Name, event: RecordChanged, *, sent: bool = True) -> None:
    """Remember which contribution touched a name, for the history and for warnings to its sender."""
    for id in filter(None, (name.id, name.authority)):
        session.causes.setdefault(id, set()).add(event.contribution)
    if sent:
        session.senders[name.id] = event


def _renamed(old: LinkedRecord, new: LinkedRecord) -> list[tuple[str, str]]:
    """The names that are another's only because the record is read in a newer format. Their pins go with them."""
    before = {(one["tag"], one["occurrence"], one["text"]): one for one in old.headings}
    pairs = [(was, now) for now in new.headings if (was := before.get((now["tag"], now["occurrence"], now["text"])))]
    keyed = ((was, now) for was, now in pairs if all("name" in one or "terms" in one for one in (was, now)))
    moved = {pin_key(was): pin_key(now) for was, now in keyed}
    new.pins = {moved.get(key, key): target for key, target in old.pins.items()}
    names = ((old.name_of(was), new.name_of(now)) for was, now in pairs if "name" in was and "name" in now)
    return [(was, now) for was, now in names if was != now]


async def _inherit_id(session: Session, before: str, after: str) -> None:
    """A name takes over the id of the one that it was, and through it what cataloguers decided."""
    old, new = await session.names.fetch([before, after])
    session.pending.heirs[before] = after
    if set(old.decisions) - set(old.followed):
        new.followed += [before] * ("same" not in old.decisions.values())
        record_decision(session, new, old, "same")


def _take_authority_record(session: Session, id: str, event: RecordChanged, trusted: bool) -> None:
    source = f"{event.library}/{event.control_number}"
    name = session.names.loaded.setdefault(id, Name(id, "member", "subject", library=event.library, source=source))
    if event.version > name.version:
        name.version, name.withdrawn, name.trusted = event.version, event.withdrawn, trusted
        note_cause(session, name, event)
        if not event.withdrawn:
            extraction.set_record(name, event.record)
        session.names.save(id)
        session.pending.changed_names.add(id)


async def replace_records(session: Session, records: Mapping[str, LinkedRecord]) -> None:
    """Put each record in the place of what was held under its key."""
    both = [*records.values(), *(session.records[key] for key in records if key in session.records.loaded)]
    await session.names.fetch(record.name_of(heading) for record in both for heading in _names(record))
    was_active: dict[str, bool] = {}
    were_users: dict[str, set[str]] = {}
    shrunk: set[str] = set()
    async for key, new in paced(records.items()):
        old = session.records.loaded.get(key) or LinkedRecord(new.library, new.control_number)
        session.records.add(key, new)
        session.records.save(key)
        session.pending.to_link.add(key)
        before, after = _use_keys(old), _use_keys(new)
        for gone in before - after:
            session.work.delete(USES, f"{gone}/{key}")
        for come in after - before:
            session.work.put(USES, f"{come}/{key}", {})
        for record, step in ((new, 1), (old, -1)):
            for heading in _names(record):
                name = _name_for(session, record, heading)
                if name.id not in was_active:
                    was_active[name.id], were_users[name.id] = name.active, libraries_of(name)
                _count_use(name, record, heading, step)
                if step > 0:
                    _add_context(session, name, record, [heading])
        if old.headings:
            shrunk |= {id for id, *_ in _evidence(old) - _evidence(new)}
    for id in sorted(shrunk):
        await _rebuild_context(session, session.names[id])
    for id, active in was_active.items():
        _update_compared_form(session, session.names.save(id), active)
        if session.names[id].edges and libraries_of(session.names[id]) != were_users[id]:
            session.pending.changed_libraries.add(id)
    await census.update_busy_names(session, [session.names[id] for id in was_active])


def _names(record: LinkedRecord) -> list[AccessPoint]:
    return [heading for heading in record.headings if "name" in heading]


def _use_keys(record: LinkedRecord) -> set[str]:
    """A term is filed under its shortest leading part, which every authority that could control it shares."""
    keys = set(map(record.name_of, _names(record)))
    for heading in record.headings:
        if "terms" in heading:
            keys.update(parts[-1] for parts in heading["terms"] if parts)
            keys.update(map(identifier_key, heading["identifiers"]))
            keys.update(heading["series"]["keys"] if "series" in heading else ())
    return keys


def _evidence(record: LinkedRecord) -> set[tuple[str, ...]]:
    return {(record.name_of(heading), str(heading["context"]), *record.citation) for heading in _names(record)}


def _name_for(session: Session, record: LinkedRecord, heading: AccessPoint) -> Name:
    id = record.name_of(heading)
    if id not in session.names.loaded:
        pinned = id != heading["name"]
        identifiers = [] if pinned else extraction.name_identifiers(heading)
        session.names.add(id, Name(id, "heading", heading["type"], identifiers=identifiers, solitary=pinned))
    return session.names[id]


def _count_use(name: Name, record: LinkedRecord, heading: AccessPoint, step: int) -> None:
    key = heading.get("spelling") or _spelling_of_format_1(name, heading)
    if key not in name.spellings:
        forms = [form.to_data() for form in extraction.spelt_forms(heading)]
        name.spellings[key] = {"forms": forms, "libraries": {}, "languages": {}}
    spelling = name.spellings[key]
    add_count(spelling["libraries"], record.library, step)
    add_count(spelling["languages"], heading.get("language", record.language), step)
    if heading.get("borrowed"):
        spelling["borrowed"] = spelling.get("borrowed", 0) + step
    if heading.get("copied"):
        spelling["copied"] = spelling.get("copied", 0) + step
    if not spelling["libraries"]:
        del name.spellings[key]
    name.uses += step


def _spelling_of_format_1(name: Name, heading: AccessPoint) -> str:
    """Format 1 keyed a spelling by its display texts, from which it dropped the stops of more abbreviations."""
    texts = [(text, text.removesuffix(".")) for text in map(display_text, extraction.name_forms(heading))]
    keys = [digest(*sorted(chosen))[:12] for chosen in product(*texts)]
    return next((key for key in keys if key in name.spellings), keys[0])


def _add_context(session: Session, name: Name, record: LinkedRecord, headings: Iterable[AccessPoint]) -> None:
    contexts = [name.context, *(heading["context"] for heading in headings)]
    alone = len(contexts) == 2 and not name.context
    context = contexts[1] if alone else session.memo.keyed(partial(orjson.dumps, contexts), _merged, contexts)
    if context != name.context:
        name.context = context
        session.pending.changed_contexts.add(name.id)
    if record.citation not in name.works:
        name.works = sorted([*name.works, record.citation])[:_MAX_WORKS]


def _merged(contexts: Iterable[Document]) -> Document:
    return merge_contexts(map(Context.from_data, contexts)).to_data()


async def _rebuild_context(session: Session, name: Name) -> None:
    """Forget what a changed or withdrawn record said of a name."""
    name.works = []
    if name.uses <= _MAX_REREAD:
        name.context = {}
        session.pending.changed_contexts.add(name.id)
    if name.uses:
        rows = await session.work.scan(USES, prefix(f"{name.id}/"), limit=_MAX_REREAD)
        for record in await session.records.fetch(key.partition("/")[2] for key, _ in rows):
            _add_context(session, name, record, (h for h in _names(record) if record.name_of(h) == name.id))


def _update_compared_form(session: Session, name: Name, was_active: bool) -> None:
    """Choose the spelling that is compared: the one with most diacritics and vowel marks. Mark what has changed."""
    if name.spellings:
        best, *others = name.spellings
        if others:
            best = max(name.spellings, key=lambda key: (len(str(name.spellings[key]["forms"]).encode()), key))
        if name.spellings[best]["forms"] is not name.forms and name.spellings[best]["forms"] != name.forms:
            name.forms = name.spellings[best]["forms"]
            session.pending.changed_names.add(name.id)
    if name.active != was_active:
        session.pending.changed_names.add(name.id)
    if name.authority:
        session.pending.to_recompose.add(name.authority)
