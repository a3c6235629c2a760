"""Lists of names often number their rows from 1. Another name under the same number is another record."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

from mustanad_contracts.records import record_key
from mustanad_ingest.domain.admission import CheckedRecord, check_item
from mustanad_ingest.domain.holdings import RECORDS
from mustanad_ingest.domain.replacement_checks import is_another_record, summary_of
from mustanad_runtime.store import Reader
from mustanad_text.folding import fold


def renumbered(checked: CheckedRecord) -> CheckedRecord | None:
    """The row under a number that its name makes its own; None for what is no numbered row of a list."""
    admitted = checked.admitted
    if not admitted or checked.item.converted_from != "table" or not admitted.control_number.isdecimal():
        return None
    heading = next((field.first("a") or "" for field in admitted.record.fields if field.tag[0] == "1"), "")
    number = f"{admitted.control_number}-{hashlib.sha256(fold(heading).strip(',، ').encode()).hexdigest()[:8]}"
    record = replace(admitted.record, controls=(("001", number),))
    return check_item(replace(checked.item, record=record, control_number=number))


async def with_rows_apart(reader: Reader, library: str, batch: Sequence[CheckedRecord]) -> Sequence[CheckedRecord]:
    """Renumber each row of a list whose number already stands for another name."""
    others = list(map(renumbered, batch))
    if not any(others):
        return batch

    def key(checked: CheckedRecord | None) -> str:
        admitted = checked and checked.admitted
        return record_key(library, admitted.kind, admitted.control_number) if admitted else ""

    held = await reader.get_many(RECORDS, filter(None, map(key, (*batch, *others))))
    gists = {own: one.get("gist") for own, one in held.items() if one["live"]}
    chosen = []
    for checked, other in zip(batch, others, strict=True):
        if other and checked.admitted:
            new, old = summary_of(checked.admitted.record), gists.get(key(checked))
            if key(other) in gists or (old and is_another_record(old, new)):
                checked = other
            gists[key(checked)] = new
        chosen.append(checked)
    return chosen
