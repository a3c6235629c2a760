"""Writing the catalogue's ids under another organisation code than its own."""

import re
from dataclasses import replace

from mustanad_marc.record import Field, Record

_ID = re.compile(r"m\d+")


def under_agency(record: Record, old: str, new: str) -> Record:
    """Rewrite a record's agency code.

    With `(old)m42` as `(new)m42`, and in an authority record of the catalogue with `new` in 003 and 040.
    """
    if old == new:
        return record
    cited = re.compile(rf"\s*\({re.escape(old)}\)\s*(m\d+\W*)", re.IGNORECASE)
    ours = record.control("003") == old and bool(_ID.fullmatch(record.control("001") or ""))

    def rewritten(field: Field, code: str, value: str) -> str:
        if found := cited.fullmatch(value):
            return f"({new}){found[1]}"
        return new if ours and field.tag == "040" and code in "acd" and value == old else value

    fields = (
        f.with_subfields(tuple((code, rewritten(f, code, text)) for code, text in f.subfields)) for f in record.fields
    )
    controls = tuple((tag, new if ours and tag == "003" else value) for tag, value in record.controls)
    return replace(record, controls=controls, fields=tuple(fields))
