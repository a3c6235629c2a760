"""Checking a record by itself and against the rest of the file."""

import asyncio
from collections.abc import Iterable

import mustanad_cataloguing as rules
from mustanad_authority.domain.model import Authority
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.pipeline.references import stored_key
from mustanad_authority.storage.session import Session
from mustanad_cataloguing.messages import found
from mustanad_marc.findings import Finding
from mustanad_marc.headings import display_text
from mustanad_marc.record import Record, fields_from_data

#: How many levels of broader terms or parent bodies are climbed in search of a cycle.
_MAX_LEVELS = 30


async def find_by_keys(session: Session, keys: Iterable[str]) -> dict[str, list[Record]]:
    """Return the authority records filed under each of these keys of `mustanad_cataloguing.lookup`."""
    stored = {key: stored_key(key) for key in keys}
    await session.headings.fetch(stored.values())
    records = {
        one.id: one.record
        for one in await session.authorities.fetch(id for k in stored.values() for id in session.headings.holders(k))
    }
    filed = rules.lookup_of(records.values())
    return {key: filed.get(key, []) for key in stored}


async def check_in_file(session: Session, record: Record) -> list[Finding]:
    """Check a record against the others: conflicts, blind references and cycles."""
    lookup: dict[str, list[Record]] = {}
    for _ in range(_MAX_LEVELS):
        await asyncio.sleep(0)
        known = (other for others in lookup.values() for other in others)
        if not (keys := rules.needed_keys(record, known) - lookup.keys()):
            break
        lookup |= await find_by_keys(session, keys)
    own = record.control("001")
    # The stored copy of the record is what this one would replace.
    others = {key: [record if one.control("001") == own else one for one in filed] for key, filed in lookup.items()}
    return rules.check_in_file(record, others)


async def check_authority_record(session: Session, record: Record) -> list[Finding]:
    """Check a record by itself and against the file."""
    return rules.check_record(record, policy=await session.policy()) + await check_in_file(session, record)


async def check_names(session: Session, authority: Authority) -> list[Finding]:
    """Report what no rule could fix or settle in the headings that are linked to an authority."""
    names = [name for name in await session.members(authority) if name.active] if authority.live else []
    seen = [form for name in names for one in name.spellings.values() for form in fields_from_data(one["forms"])]
    stated = [form for name in names if name.record and is_name(name) for form in fields_from_data(name.forms)]
    findings = [finding for form, finding in rules.check_forms([*seen, *stated]) if form in seen]
    unsettled = fields_from_data((authority.published.get("rewriting") or {}).get("unsettled", ()))
    findings += (found("unsettled-form.heading", text=display_text(form)) for form in unsettled)
    clashes = (clash for name in names for clash in name.clashes.values())
    findings += (found("shared-identifier.heading", value=identifier, text=text) for identifier, text in clashes)
    return list(dict.fromkeys(findings))
