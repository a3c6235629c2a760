"""The years that an authority record gives, in its 046 and in its heading."""

import re

from mustanad_cataloguing.vocabulary import has_term, split_qualifier
from mustanad_marc.headings import heading_script
from mustanad_marc.record import Field, Record
from mustanad_text.dates import Dates, parse_dates
from mustanad_text.folding import fold_digits

Years = tuple[int, int]

_YEAR = re.compile(r"(?<![\dX])(-?)(\d\d[\dX]{2})(?:-?\d\d){0,2}(?![\dX])")
_MODERN = 1900
_DATED = re.compile(r"\d{4}")


def coded_years(field: Field) -> dict[str, Years]:
    """The earliest and latest year that each date of an 046 allows. Years BCE are negative."""
    years = {}
    for code, value in field.subfields:
        text = fold_digits(value).upper().replace("U", "X")
        spans = [(int(sign + y.replace("X", "0")), int(sign + y.replace("X", "9"))) for sign, y in _YEAR.findall(text)]
        if code in "fgklqrst" and spans:
            first, last = min(map(min, spans)), max(map(max, spans))
            years[code] = (first - (first <= 0), last - (last <= 0))
    return years


def heading_dates(heading: Field) -> Dates | None:
    """The dates in a name: its $d, or for a body the years among the additions to its last element."""
    if heading.values("tk") or heading.tag[1:] not in ("00", "10", "11"):
        return None
    text = heading.first("d")
    if text is None and heading.tag[1:] == "10":
        additions = split_qualifier("".join(heading.values("ab")[-1:]))[1]
        text = next((addition for addition in additions if _DATED.search(addition)), None)
    return parse_dates(text.strip(" ():"), heading_script(heading)) if text else None


def is_active_in_modern_times(heading: Field) -> bool:
    """Whether a person has years of activity from the 20th century on, which only RDA allows (MA-150, MA-160)."""
    dates = heading_dates(heading) if heading.tag[1:] == "00" else None
    spans = [None if reading.lone else reading.active for reading in dates.readings] if dates else []
    return bool(spans) and all(span and span.first >= _MODERN for span in spans)


def period_in_years(text: str) -> tuple[int, int] | None:
    """The years of a Gregorian century, of its quarter or of its late part (MA-150). Early and middle have none."""
    dates = parse_dates(text)
    if not dates or not has_term(text, "century") or has_term(text, "unsettled-period"):
        return None
    span = dates.best.active
    if span is None or span.first < 0 or [reading.calendar for reading in dates.readings] != ["gregorian"]:
        return None
    if not has_term(text, "quarter"):
        return span.first, span.last
    quarter = next((n for n in range(4) if has_term(text, f"quarter-{n + 1}")), None)
    if quarter is None:
        return None
    first = span.last // 100 * 100 + 25 * quarter
    return first, first + 24


def heading_years(heading: Field) -> dict[str, list[Years]]:
    """What the heading allows for each subfield of an 046, in every calendar that it may be in, give or take a year."""
    dates = heading_dates(heading)
    allowed: dict[str, list[Years]] = {}
    start, end = "fg" if heading.tag[1:] == "00" else "st" if heading.first("d") else "qr"
    for reading in dates.readings if dates else ():
        lone = reading.active if reading.lone and start == "s" else None
        for code, span in ((start, reading.birth or lone), (end, reading.death)):
            if span:
                slack = 5 if span.approximate else 1
                allowed.setdefault(code, []).append((span.first - slack, span.last + slack))
    return allowed


def years_of_name(record: Record, heading: Field) -> tuple[int | None, int | None]:
    """When a body or place began and ceased to bear its name, where the record says."""
    years = {code: span for field in record.tagged("046") for code, span in coded_years(field).items()}
    start, end = years.get("q") or years.get("s"), years.get("r") or years.get("t")
    if start or end:
        return (start[0] if start else None, end[1] if end else None)
    dates = heading_dates(heading)
    return (dates.start, dates.end) if dates and not dates.best.active else (None, None)
