"""Dates in figures, written from either end (AL-15, AL-28, AL-32)."""

import datetime
import re

from mustanad_text.folding import fold_digits, tidy

#: No book in these databases was printed before it, and no Hijri year has reached it.
FIRST_GREGORIAN_YEAR = 1500
_FIGURES = re.compile(r"\d{1,4}(?:/\d{1,4}){0,2}")
_YEARS = re.compile(r"(?<!\d)(\d{4})(?!\d)(?:-(\d\d)(?![\d/-]))?")


def _packed(value: str) -> str:
    text = re.sub("[‐-―−]", "-", fold_digits(tidy(value)).replace(" ", ""))
    return text.replace("-", "/") if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else text


def iso_date(parts: list[str]) -> str | None:
    """A year, with a month and a day if any, in ISO 8601; None if there is no such day."""
    if len(parts[0]) != 4 or any(len(part) > 2 for part in parts[1:]):
        return None
    year, month, day = [*map(int, parts), 1, 1][:3]
    try:
        return datetime.date(year, month, day).isoformat()[: 1 + 3 * len(parts)]
    except ValueError:
        return None


def read_date(value: str) -> str | None:
    """A full date as ISO 8601. The year is first or last, and the month is always in the middle."""
    text = _packed(value)
    if not _FIGURES.fullmatch(text) or len(parts := text.split("/")) != 3:
        return None
    return iso_date(parts if len(parts[0]) == 4 else parts[::-1])


def gregorian_years(value: str) -> list[str]:
    """The Gregorian years in a date of publication, in order of time; `1980-83` is two."""
    years = set()
    for year, short in _YEARS.findall(re.sub(" ?[‐-―−-] ?", "-", fold_digits(tidy(value)))):
        if int(year) >= FIRST_GREGORIAN_YEAR:
            years |= {year, max(year, year[:2] + short)}
    return sorted(years)


def publication_year(value: str) -> str | None:
    """What B630 should be for this B620: the last year of a range."""
    return max(gregorian_years(value), default=None)


def meeting_dates(value: str) -> list[tuple[str, str]] | None:
    """The first and last day of each range, in order of time. A short date borrows from the full one beside it."""
    ranges = [[end.split("/") for end in part.split("-")] for part in re.split("[,،]", _packed(value))]
    ends = [end for both in ranges for end in both]
    if any(len(both) > 2 for both in ranges) or not all(_FIGURES.fullmatch("/".join(end)) for end in ends):
        return None
    model = next(filter(_has_year, ends), None)
    if model is None:
        return None
    step = 1 if len(model[0]) == 4 else -1
    found = []
    for both in ranges:
        model = next(filter(_has_year, both), model)
        # The end that says most comes first, so that a bare day takes its month from it.
        days = []
        for end in sorted(both, key=len, reverse=True):
            model = end if _has_year(end) else (model[::step][: -len(end)] + end[::step])[::step]
            if (day := iso_date(model[::step])) is None:
                return None
            days.append(day)
        found.append((min(days), max(days)))
    return sorted(found)


def _has_year(parts: list[str]) -> bool:
    return 4 in (len(parts[0]), len(parts[-1]))
