"""Lists of names often number their rows from 1. Another name under the same number is another record."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

from mustanad_contracts.records import record_key
from mustanad_ingest.domain.admission import Examined, examine
from mustanad_ingest.domain.holdings import RECORDS
from mustanad_ingest.domain.replacement_checks import gist_of, is_another
from mustanad_runtime.store import Reader
from mustanad_text.folding import fold


def renumbered(examined: Examined) -> Examined | None:
    """The row under a number that its name makes its own; None for what is no numbered row of a list."""
    admitted = examined.admitted
    if not admitted or examined.item.converted_from != "table" or not admitted.control_number.isdecimal():
        return None
    heading = next((field.first("a") or "" for field in admitted.record.fields if field.tag[0] == "1"), "")
    number = f"{admitted.control_number}-{hashlib.sha256(fold(heading).strip(',، ').encode()).hexdigest()[:8]}"
    record = replace(admitted.record, controls=(("001", number),))
    return examine(replace(examined.item, record=record, control_number=number))


async def with_rows_apart(reader: Reader, library: str, batch: Sequence[Examined]) -> Sequence[Examined]:
    others = list(map(renumbered, batch))
    if not any(others):
        return batch

    def key(examined: Examined | None) -> str:
        admitted = examined and examined.admitted
        return record_key(library, admitted.kind, admitted.control_number) if admitted else ""

    held = await reader.get_many(RECORDS, filter(None, map(key, (*batch, *others))))
    gists = {own: one.get("gist") for own, one in held.items() if one["live"]}
    chosen = []
    for examined, other in zip(batch, others, strict=True):
        if other and examined.admitted:
            new, old = gist_of(examined.admitted.record), gists.get(key(examined))
            if key(other) in gists or (old and is_another(old, new)):
                examined = other
            gists[key(examined)] = new
        chosen.append(examined)
    return chosen
