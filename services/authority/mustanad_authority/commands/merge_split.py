"""Merging, keeping apart, splitting, deleting, replacing and relinking."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import mustanad_cataloguing as rules
from mustanad_authority.commands.edit import same_kind
from mustanad_authority.commands.editor import Editor
from mustanad_authority.domain.composition import forms_seen
from mustanad_authority.domain.errors import type_name
from mustanad_authority.domain.ids import digest, edit_id
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.pipeline.identity import retire_authority
from mustanad_authority.pipeline.links import pin_key
from mustanad_authority.pipeline.runner import run_pipeline
from mustanad_authority.storage.statistics import library_code
from mustanad_cataloguing.upkeep import trace_former, with_evaluation
from mustanad_contracts.records import record_key
from mustanad_i18n import tr
from mustanad_marc.identifiers import scoped_record_identifiers
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record, fields_from_data
from mustanad_runtime.errors import ConflictError, InvalidError, NotFoundError


def _require_alike(one: Authority, other: Authority) -> None:
    if one is other:
        raise InvalidError(tr("{id} is named on both sides.").filled(id=one.id))
    if not same_kind(one.type, other.type):
        raise InvalidError(
            tr("{id} is a {kind} and {other} is a {other_kind}.").filled(
                id=one.id, kind=type_name(one.type), other=other.id, other_kind=type_name(other.type)
            )
        )


async def merge(editor: Editor, survivor: Authority, losers: Sequence[Authority], *, keep_heading: bool) -> None:
    """Merge the losers into the survivor, which keeps its id.

    With `keep_heading` the survivor's record stands; otherwise the policy chooses among all the forms.
    """
    for loser in losers:
        _require_alike(survivor, loser)
    own = editor.session.names[survivor.members[0]]
    if keep_heading and not (own.id == edit_id(survivor.id) and own.active):
        await editor.save(survivor, editor.own_record(survivor))
    editor.join([id for authority in (survivor, *losers) for id in authority.members])
    editor.session.pending.survivors.add(survivor.id)


def keep_apart(editor: Editor, one: Authority, other: Authority) -> None:
    """Record that two authorities are different, so that they are never merged or proposed."""
    if one is other:
        raise InvalidError(tr("{id} is named on both sides.").filled(id=one.id))
    editor.separate(one.members, other.members)


async def split(editor: Editor, authority: Authority, parts: Sequence[Sequence[str]]) -> None:
    """Move each part's names to a new authority.

    If no name remains, the old id is deleted and lists the new ones (MA-13).
    """
    session, moving = editor.session, [id for part in parts for id in part]
    movable = [name.id for name in await session.members(authority) if name.active and name.id != edit_id(authority.id)]
    if strangers := [id for id in moving if id not in movable]:
        raise InvalidError(
            tr("{name} is not among the names of {id}.").filled(name=repr(strangers[0]), id=authority.id)
        )
    if len(set(moving)) < len(moving):
        raise InvalidError(tr("A name is in more than one part."))
    emptied = len(moving) == len(movable)
    if emptied and len(parts) == 1:
        raise InvalidError(tr("That is every name: leave one behind, or give two parts."))
    staying = [id for id in authority.members if id not in moving]
    for ours, theirs in combinations([staying, *parts], 2):
        editor.separate(ours, theirs)
    for side in (staying, *parts):
        editor.join(side)
    if emptied:
        _delete(editor, authority, staying)
    else:
        await release_names(editor, authority, moving)
    await run_pipeline(session)
    made = [id for part in parts if (id := session.names[part[0]].authority)]
    editor.change.authorities.update(dict.fromkeys(made, ""))
    if emptied:
        authority.replaced_by = made
        session.pending.to_recompose.add(authority.id)


async def release_names(editor: Editor, authority: Authority, leaving: Sequence[str]) -> None:
    """Prepare for names to leave: the id stays with the others, and the cataloguers' record loses their fields."""
    authority.members.sort(key=lambda id: id in leaving)
    names = [name for name in await editor.session.members(authority) if name.active]
    own = next((name for name in names if name.id == edit_id(authority.id)), None)
    if own and own.record:
        record = Record.from_data(own.record)
        gone = [name for name in names if name.id in leaving]
        kept = [name for name in names if name.id not in leaving and name is not own]
        fields = [f for f in record.fields if not _comes_from(f, gone) or _comes_from(f, kept)]
        heading = rules.main_heading(record)
        if heading and heading not in fields:
            # The heading itself is leaving: the best of the forms that stay takes its place.
            policy = await editor.session.policy()
            stated = [
                rules.Form(form, 0, established=True)
                for name in kept
                if name.record
                for form in fields_from_data(name.forms)
            ]
            forms = [*rules.build_authorised(forms_seen(kept), policy).forms, *stated]
            best = next(iter(rules.rank_forms(forms, policy)), rules.Form(heading)).field
            others = (f for f in fields if f.tag[0] not in "47" or conflict_key(f) != conflict_key(best))
            fields = sorted([best, *others], key=lambda field: field.tag)
        if tuple(fields) != record.fields:
            record = with_evaluation(replace(record, fields=tuple(fields)), reviewed=True)
            editor.set_edit(own, record.to_data(), own.removed)


def _comes_from(field: Field, names: Sequence[Name]) -> bool:
    for name in names:
        source = Record.from_data(name.record) if name.record else Record("")
        if field.tag[0] in "147" or field.tag == "880":
            forms = (*fields_from_data(name.forms), *rules.variants(source))
            if conflict_key(field) in map(conflict_key, forms):
                return True
        elif field.tag in ("010", "024", "035"):
            if scoped_record_identifiers(Record("", (), (field,)), name.library) & set(name.identifiers):
                return True
        elif field.tag == "670" and any(title in (field.first("a") or "") for title in _titles(name)):
            return True
        if field.tag != "040" and field in source.fields:
            return True
    return False


def _titles(name: Name) -> list[str]:
    return [title for work in name.works for title in (work.title, work.other_title) if title]


def _delete(editor: Editor, authority: Authority, members: Sequence[str]) -> None:
    editor.bar(members)
    retire_authority(editor.session, authority)
    authority.deleted_because = editor.change.why
    editor.change.deleted.append(authority.id)
    editor.session.pending.to_cluster.update(authority.members)


async def delete(editor: Editor, authority: Authority, successor: Authority | None) -> None:
    """Delete an authority, or replace it by a successor. One that is in use needs a successor.

    A replacement takes over the headings but, unlike a merge, nothing of the record except a reference.
    """
    headings = [name for name in await editor.session.members(authority) if name.origin == "heading" and name.active]
    if successor is None and headings:
        uses = sum(name.uses for name in headings)
        raise ConflictError(
            tr("{uses} headings are linked to {id}: replace, merge or split it instead.").filled(
                uses=uses, id=authority.id
            )
        )
    _delete(editor, authority, authority.members)
    if successor:
        _require_alike(successor, authority)
        former = rules.main_heading(authority.record)
        assert former is not None
        await editor.amend(successor, trace_former(editor.own_record(successor), former))
        editor.join([*successor.members, *authority.members])
        authority.replaced_by = [successor.id]


async def relink(editor: Editor, library: str, number: str, tag: str, occurrence: int, to: Authority | None) -> None:
    """Move one heading of one record, to an authority or else to a new one of its own."""
    session = editor.session
    key = record_key(await library_code(session, library), "bibliographic", number)
    record = await session.records.get(key)
    places = [(heading["tag"], heading["occurrence"]) for heading in record.headings] if record else []
    if record is None or (tag, occurrence) not in places:
        raise NotFoundError(
            tr("Record {number} of {library} has no heading {tag} number {occurrence}.").filled(
                number=number, library=library, tag=tag, occurrence=occurrence
            )
        )
    position = places.index((tag, occurrence))
    heading, old = record.headings[position], record.links[position].authority
    if old:
        editor.change.authorities.setdefault(old, "")
    if to and not same_kind(heading["type"], to.type):
        raise InvalidError(
            tr("The heading is a {kind} and {other} is a {other_kind}.").filled(
                kind=type_name(heading["type"]), other=to.id, other_kind=type_name(to.type)
            )
        )
    if "name" not in heading:
        if to is None:
            raise InvalidError(tr("Only a name gets an authority of its own: give the id to link this heading to."))
        return await editor.pin(key, pin_key(heading), to.id)
    pinned = "p" + digest(str(await session.next_number("pins")))
    await editor.pin(key, pin_key(heading), pinned)
    if to:
        editor.join([*to.members, pinned])
        return None
    await run_pipeline(session)
    editor.change.authorities[session.names[pinned].authority or ""] = ""
    return None
