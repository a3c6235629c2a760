"""The record that takes over the headings of one that was replaced (MA-15)."""

from mustanad_cataloguing.authority import block, record_status
from mustanad_cataloguing.checks.neighbours import Neighbours, heading_of, may_be_traced
from mustanad_cataloguing.lookup import Lookup, heading_key, id_key, variant_key
from mustanad_cataloguing.using import successors
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Record


def replacement(record: Record, lookup: Lookup) -> Record | None:
    """For a record with leader/05 `x`, the one live record that its 682 names or that traces its heading in a 4XX.

    None where there is not exactly one, which is a case for a cataloguer. `lookup` must answer `replacement_keys`.
    """
    if record_status(record) != "replaced":
        return None
    file = Neighbours(record, lookup)
    key = conflict_key(file.heading)
    tracing = file.in_same_file(file.under(variant_key(file.heading)))
    candidates = [other for other in tracing if key in map(conflict_key, block(other, "4"))]
    for id, text in successors(record):
        candidates += (file.under(id_key(id)) if id else []) or file.in_same_file(file.under(heading_key(text)))
    distinct = {(other.control("003"), other.control("001"), heading_of(other)): other for other in candidates}
    found = [other for other in distinct.values() if may_be_traced(other)]
    return found[0] if len(found) == 1 else None
