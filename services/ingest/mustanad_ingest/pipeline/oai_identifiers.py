"""Which record each OAI-PMH identifier stands for. Word of a deletion gives the identifier and nothing else."""

from collections.abc import Sequence
from dataclasses import replace

from mustanad_contracts.records import record_key
from mustanad_i18n import tr
from mustanad_ingest.domain.admission import CheckedRecord, check_item, withdrawal
from mustanad_marc.findings import Finding
from mustanad_runtime.store.unit_of_work import UnitOfWork

_BY_IDENTIFIER = "oai_records"
_BY_RECORD = "oai_identifiers"
_LONGEST = 500

_UNKNOWN = Finding(
    "oai-deleted-unknown",
    "notice",
    tr("The repository has deleted a record that the catalogue does not hold under that identifier."),
)


async def with_deletions_resolved(
    work: UnitOfWork, library: str, batch: Sequence[CheckedRecord]
) -> Sequence[CheckedRecord]:
    """The batch, with each deletion as the withdrawal of its record. The identifiers of the others are noted."""
    names = [e.item.oai_identifier and f"{library}/{e.item.oai_identifier[:_LONGEST]}" for e in batch]
    if not any(names):
        return batch
    known = await work.get_many(_BY_IDENTIFIER, filter(None, names))
    keys = [record_key(library, a.kind, a.control_number) for checked in batch if (a := checked.admitted)]
    await work.get_many(_BY_RECORD, [*keys, *(entry["key"] for entry in known.values())])
    return [await _resolved(work, library, name, e) if name else e for name, e in zip(names, batch, strict=True)]


async def _resolved(work: UnitOfWork, library: str, name: str, checked: CheckedRecord) -> CheckedRecord:
    held = await work.get(_BY_IDENTIFIER, name)
    if admitted := checked.admitted:
        key = record_key(library, admitted.kind, admitted.control_number)
        entry = {"key": key, "kind": admitted.kind, "number": admitted.control_number}
        if held != entry or await work.get(_BY_RECORD, key) != {"name": name}:
            work.put(_BY_IDENTIFIER, name, entry)
            work.put(_BY_RECORD, key, {"name": name})
        return checked
    if not checked.is_deletion:
        return checked
    # A system that imports a record afresh gives it a new identifier, and then deletes the old one.
    if not held or await work.get(_BY_RECORD, held["key"]) != {"name": name}:
        return replace(checked, findings=(_UNKNOWN,))
    record = withdrawal(held["key"]).item.record
    return check_item(replace(checked.item, record=record, findings=(), control_number=held["number"]))
