"""The date of publication of a bibliographic record."""

import re

from mustanad_marc.headings import trim
from mustanad_marc.record import Record
from mustanad_text.folding import fold_digits, tidy

_YEAR = re.compile(r"(?<!\d)(?!0000|9999)\d{4}(?!\d)")


def publication_date(record: Record) -> str:
    """Return the year in 008/07-10, or else the imprint's date as it is written, with any era: `1405 هـ`."""
    coded = fold_digits((record.control("008") or "")[7:11])
    if _YEAR.fullmatch(coded):
        return coded
    dates = [trim(tidy(date)) for field in record.tagged("260", "264") for date in field.values("c")]
    return next((date for date in dates if _YEAR.search(fold_digits(date))), dates[0] if dates else "")


def publication_year(record: Record) -> int | None:
    """Return the first year in `publication_date`, in the record's own calendar."""
    found = _YEAR.search(fold_digits(publication_date(record)))
    return int(found[0]) if found else None
