"""What a batch of ISIS records needs beyond its own file: the library's master file, and the numbers that it had.

A record's digest is that of the record as it was sent, so a change of the master file makes no contribution's version.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from mustanad_contracts.records import record_key
from mustanad_formats.isis_items import cited_codes, defined_code, own_number, under_former_number, with_bodies
from mustanad_ingest.domain.admission import CheckedRecord, check_item
from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.replacement_checks import summary_of
from mustanad_ingest.storage import master_files
from mustanad_ingest.storage.master_files import CITATIONS
from mustanad_runtime.store import Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_text.folding import tidy

#: For each library: the first contribution whose records were noted here, and the tasks that are due.
FOLLOW_UPS = "isis_follow_ups"
#: For each record held under the number that the first release gave it: the key that it has when it is sent again.
FORMER_NUMBERS = "former_numbers"
_MASTER_PREFIX = "MF-"

Task = Literal["survey", "resolve", "supersede"]


async def with_master_file(
    work: UnitOfWork, contribution: Contribution, batch: Sequence[CheckedRecord]
) -> Sequence[CheckedRecord]:
    """Take a batch's master-file records into the library's master file, and resolve the codes of the others."""
    library = contribution.library
    due: set[Task] = {"resolve"} if await save_master_records(work, library, batch) else set()
    sources = [one.item for one in batch if one.item.isis]
    if contribution.action == "load" and any(item.isis and item.isis.former_fields for item in sources):
        due.add("supersede")
    if due or any(map(cited_codes, sources)):
        state = await work.get(FOLLOW_UPS, library) or {"since": contribution.id, "due": ["survey"]}
        work.put(FOLLOW_UPS, library, state | {"due": sorted({*state["due"], *due})})
    return await with_codes_resolved(work, library, batch) if sources else batch


async def save_master_records(work: UnitOfWork, library: str, batch: Sequence[CheckedRecord]) -> bool:
    """Store or drop the codes of a batch's master-file records, and tell whether anything changed."""
    entries = {
        record_key(library, own.kind, own.control_number): defined_code(one.item)
        for one in batch
        if (own := one.admitted) and own.kind == "authority" and own.control_number.startswith(_MASTER_PREFIX)
    }
    return bool(entries) and await master_files.save_entries(work, library, entries)


async def with_codes_resolved(reader: Reader, library: str, batch: Sequence[CheckedRecord]) -> list[CheckedRecord]:
    """Give each record the headings that its codes stand for in the library's master file."""
    bodies = await master_files.find_bodies(reader, library, (c for one in batch for c in cited_codes(one.item)))
    resolved = []
    for one in batch:
        item = with_bodies(one.item, bodies)
        if one.admitted and item is not one.item and (again := check_item(item)).admitted:
            one = replace(again, admitted=replace(again.admitted, digest=one.admitted.digest))
        resolved.append(one)
    return resolved


def note_source(work: UnitOfWork, library: str, key: str, checked: CheckedRecord) -> None:
    """Note the codes of an ISIS record whose event is sent, and its present number if it is under a former one."""
    item, admitted = checked.item, checked.admitted
    if not (item.isis and admitted):
        return
    if codes := cited_codes(item):
        work.put(CITATIONS, key, master_files.citation(codes, item.isis.bodies))
    number = tidy(own_number(item) or "")
    if item.isis.former_fields and number != admitted.control_number == admitted.record.control("001"):
        # Two databases of one library count their MFNs alike, so an MFN alone does not prove a record the same.
        gist = None if item.isis.opening and item.isis.opening.is_permanent else summary_of(admitted.record)
        work.put(FORMER_NUMBERS, key, {"key": record_key(library, admitted.kind, number), "gist": gist})


def formerly_numbered(checked: CheckedRecord) -> CheckedRecord | None:
    """The record under the number that the first release gave it; None if that is its number still."""
    item = under_former_number(checked.item)
    return check_item(item) if item else None


async def has_follow_up(reader: Reader, library: str) -> bool:
    """Tell whether a library's other records must be looked at before its contribution is done."""
    return bool((await reader.get(FOLLOW_UPS, library) or {}).get("due"))
