"""The small steps of which every command is made. Each notes in the `Change` what it replaced, for an undo."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product

import orjson

import mustanad_cataloguing as rules
from mustanad_authority.domain import extraction
from mustanad_authority.domain.change import Change, EditContent, ReplacedDecision, ReplacedEdit, ReplacedPin
from mustanad_authority.domain.errors import RetiredAuthorityError, StaleRevisionError, UnknownAuthorityError
from mustanad_authority.domain.ids import digest, edit_id
from mustanad_authority.domain.model import Authority, Decision, Name
from mustanad_authority.domain.state import RecordData
from mustanad_authority.pipeline import intake
from mustanad_authority.pipeline.decisions import record_decision
from mustanad_authority.storage.session import Session
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.record import Field, FieldData, Record, fields_from_data
from mustanad_runtime.audience import Audience


def edit_digest(name: Name) -> str:
    """Return a digest of a cataloguer's record, by which an undo tells whether it has been edited since."""
    return digest(orjson.dumps([name.record, name.removed]).decode())


async def get_authority(session: Session, id: str) -> Authority:
    """Read an authority, whatever its status, or raise `UnknownAuthorityError`."""
    authority = await session.authorities.get(id)
    if authority is None:
        raise UnknownAuthorityError(id)
    return authority


class Editor:
    """One cataloguer's change in the making."""

    def __init__(self, session: Session, change: Change, agency: str, audience: Audience) -> None:
        self.session, self.change, self.agency, self.audience = session, change, agency, audience

    async def open(self, id: str, revision: int | None = None) -> Authority:
        """Fetch a live authority and its names for changing. A `revision` that is not the current one is refused."""
        authority = await get_authority(self.session, id)
        if not authority.live:
            raise RetiredAuthorityError(authority)
        if revision is not None and revision != authority.published["revision"]:
            raise StaleRevisionError(id, revision, authority.published["revision"])
        await self.session.members(authority)
        self.change.authorities.setdefault(id, "")
        self.change.groups.setdefault(id, list(authority.members))
        self.session.pending.to_recompose.add(id)
        return authority

    def decide(self, pairs: Iterable[tuple[str, str]], decision: Decision | None) -> None:
        """Record one decision on each pair of names, or with None forget it."""
        for one, other in pairs:
            a, b = self.session.names[one], self.session.names[other]
            if a is not b and a.decisions.get(other) != decision:
                self.change.decisions.append(ReplacedDecision(one, other, a.decisions.get(other)))
                record_decision(self.session, a, b, decision)

    def join(self, ids: Sequence[str]) -> None:
        """Record that these names are one, whatever was decided among them before."""
        within = set(ids)
        parted = [
            (id, other) for id in ids for other, said in self.session.names[id].decisions.items() if said != "same"
        ]
        self.decide([pair for pair in parted if pair[1] in within], None)
        self.decide([(ids[0], id) for id in ids[1:]], "same")

    def separate(self, ours: Sequence[str], theirs: Sequence[str], decision: Decision = "different") -> None:
        """Record that two groups of names are apart. An earlier "different" is never weakened to "held"."""
        pairs = [(a, b) for a, b in product(ours, theirs) if self.session.names[a].decisions.get(b) != "different"]
        self.decide(pairs, decision)

    def own_record(self, authority: Authority) -> Record:
        """Return the record without what the pipeline maintains: reciprocals, former ids and outside fields."""
        record, derived = authority.record, set(fields_from_data([*authority.derived, *authority.supplied]))
        former = {(("z", f"({OWN_CODE}){id}"),) for id in authority.absorbed}
        kept = (f for f in record.fields if f not in derived and not (f.tag == "035" and f.subfields in former))
        return replace(record, fields=tuple(kept))

    async def save(self, authority: Authority, record: Record, removed: Iterable[Field] = ()) -> Name:
        """Make this the cataloguers' record of the authority. Its names stay with it, however it is reworded."""
        id = edit_id(authority.id)
        name = await self.session.names.get(id) or Name(id, "cataloguer", "subject", library=OWN_CODE)
        self.session.names.add(id, name)
        unwanted = {*fields_from_data(name.removed), *removed} - set(record.fields)
        self.set_edit(name, record.to_data(), [field.to_data() for field in sorted(unwanted)])
        self.bar([id], barred=False)
        name.authority = authority.id
        authority.members = [id, *(member for member in authority.members if member != id)]
        self.join(authority.members)
        self.session.pending.survivors.add(authority.id)
        return name

    async def amend(self, authority: Authority, record: Record, removed: Iterable[Field] = ()) -> None:
        """Save a record with the 005, 040 $d and notes that an edit leaves (MA-11, MA-18, MA-42)."""
        when, why = self.session.now, self.change.why
        stamped = rules.stamp_edit(authority.record, record, agency=self.agency, when=when, reason=why)
        await self.save(authority, stamped, removed)

    def set_edit(self, name: Name, record: RecordData | None, removed: list[FieldData]) -> None:
        """Set the cataloguers' record that a name holds, and the fields that they took out."""
        before: EditContent = {"record": name.record, "removed": name.removed}
        name.record, name.removed = None, removed
        if record:
            extraction.set_record(name, Record.from_data(record))
        self.change.edits.append(ReplacedEdit(name.id, before, edit_digest(name)))
        self._mark_changed(name)

    def bar(self, ids: Iterable[str], *, barred: bool = True) -> None:
        """Mark authority records as deleted by a cataloguer, so that a reload does not revive them; or unmark them."""
        for name in (self.session.names[id] for id in ids):
            if name.origin != "heading" and name.barred != barred:
                name.barred = barred
                self.change.barred += [name.id] * barred
                self._mark_changed(name)

    def reject(self, ids: Iterable[str], entity: str, *, rejected: bool = True) -> None:
        """Record that these names are not a reference entity; or take that back."""
        for name in (self.session.names[id] for id in ids):
            if (entity in name.rejected) != rejected:
                name.rejected = sorted(set(name.rejected) ^ {entity})
                self.change.rejections += [(name.id, entity)] * rejected
                self._mark_changed(name)

    async def pin(self, key: str, heading: str, to: str | None) -> None:
        """Fix one heading of one record to a name or an authority, or with None release it."""
        (record,) = await self.session.records.fetch([key])
        self.change.pins.append(ReplacedPin(key, heading, record.pins.get(heading), to))
        pins = {own: target for own, target in (record.pins | {heading: to}).items() if target}
        await intake.replace_records(self.session, {key: replace(record, pins=pins)})

    def _mark_changed(self, name: Name) -> None:
        self.session.names.save(name.id)
        self.session.pending.changed_names.add(name.id)
