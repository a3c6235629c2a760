"""The counts that make matching follow the catalogue: its size, its common words and its busy co-authors."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

import mustanad_names as matching
from mustanad_authority.domain.model import Name
from mustanad_authority.storage import candidate_index, statistics
from mustanad_authority.storage.collections import META, USES
from mustanad_authority.storage.session import Session
from mustanad_marc.record import fields_from_data
from mustanad_names.census import BUSY_FROM, FITTED_SIZE, UBIQUITOUS_FROM
from mustanad_names.context import name_key
from mustanad_runtime.store import Reader, prefix

_BUSY = "busy_names"
"""A co-author's key, and the busy names that have it, each with the least number of records that it is on."""
_SIZE = "census"
_MAX_RECORDS_REVISITED = 1000


async def fetch_counts(session: Session, profiles: Collection[matching.Profile]) -> None:
    """Bring into `session.census` all that comparing any two of these may ask for."""
    seen = Counter(key for profile in profiles for key in profile.name.context.associates)
    busy = await session.work.get_many(_BUSY, [key for key, times in seen.items() if times > 1])
    records = {key: max(names.values()) for key, names in busy.items()}
    people = await _counted_people(session.work)
    keys = {key for profile in profiles for key in matching.counted_keys(profile)} if people else set()
    bearers = await candidate_index.count_indexed(session.work, keys)
    known = session.census
    session.census = replace(
        known, people=people, bearers={**known.bearers, **bearers}, records={**known.records, **records}
    )


def _level(uses: int) -> int:
    return next((least for least in (UBIQUITOUS_FROM, BUSY_FROM) if uses >= least), 0)


async def update_busy_names(session: Session, names: Iterable[Name]) -> None:
    """Keep the list of names that are on very many records, and so are weak evidence as co-authors.

    When a name's level changes, the names that share a record with it are compared again.
    """
    for name in names:
        if (level := _level(name.uses)) == name.busy:
            continue
        name.busy = level
        session.names.save(name.id)
        for key in set(map(name_key, fields_from_data(name.forms))) - {""}:
            levels = {**(await session.work.get(_BUSY, key) or {}), name.id: level}
            if levels := {id: least for id, least in levels.items() if least}:
                session.work.put(_BUSY, key, levels)
            else:
                session.work.delete(_BUSY, key)
        rows = await session.work.scan(USES, prefix(f"{name.id}/"), limit=_MAX_RECORDS_REVISITED)
        for record in await session.records.fetch(key.partition("/")[2] for key, _ in rows):
            session.pending.changed_contexts.update(record.name_of(one) for one in record.headings if "name" in one)


async def _counted_people(reader: Reader) -> int:
    return int((await reader.get(META, _SIZE) or {}).get("people", 0))


async def has_doubled(reader: Reader) -> bool:
    """Tell whether the number of people has doubled since it was saved.

    The size is taken afresh only then, so that all stored scores are on one scale.
    """
    return await _people(reader) >= 2 * max(FITTED_SIZE, await _counted_people(reader))


async def save_size(session: Session) -> None:
    """Save the present number of people as the size that scores allow for."""
    (await session.meta(_SIZE))["people"] = await _people(session.work)


async def _people(reader: Reader) -> int:
    return int((await reader.get(META, statistics.TALLY) or {}).get("types", {}).get("person", 0))
