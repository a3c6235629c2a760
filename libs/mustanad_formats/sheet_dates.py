"""The years in a cell of a spreadsheet, however the spreadsheet has dressed them."""

import re
from datetime import date, timedelta
from functools import cache

from mustanad_text.folding import fold, fold_digits
from mustanad_text.wordlists import read_word_list

_DAY_NOUGHT = date(1899, 12, 30)
#: A smaller number is a year. These are the days from 1906 to 2064.
_SERIALS = range(2200, 60_000)
_YEAR_FIRST = re.compile(r"(?<!\d)(\d{4})([-/.])\d\d?\2\d\d?(?!\d)(?:[ T]\d\d?:[\d:.]+(?: ?[AP]M|Z|[+-]\d\d:\d\d)?)?")
_YEAR_LAST = re.compile(r"(?<!\d)\d\d?([-/.])\d\d?\1(\d{4})(?!\d)(?: \d\d?:[\d:]+(?: ?[AP]M)?)?")
_WITH_WORDS = re.compile(
    r"(?:(?<!\d)\d\d?(?:st|nd|rd|th)?[ ./-]*)?([^\W\d_]+(?: [^\W\d_]+)?)\.?[ ./-]*"
    r"(?:\d\d?(?:st|nd|rd|th)?[,، /-]+)?(\d{3,4})(?!\d)"
)


@cache
def _months() -> frozenset[str]:
    return frozenset(fold(month) for _, months in read_word_list("mustanad_formats", "months.txt") for month in months)


def as_years(cell: str) -> str:
    """Reduce the dates in a cell to years.

    Each whole date becomes its year, and keeps its era. So does a serial number, or a year written as a decimal.
    """
    if not cell.strip("-–—ـ "):
        return ""
    digits = fold_digits(cell)
    if re.fullmatch(r"[12][\s,.'٬]\d{3}", digits):
        return digits[0] + digits[2:]
    if re.fullmatch(r"\d\.\d+[Ee]\+?0?[0-3]", digits):
        return str(round(float(digits)))
    if (serial := re.fullmatch(r"(\d{4,5})(?:[.,]\d+)?", digits)) and int(serial[1]) in _SERIALS:
        return str((_DAY_NOUGHT + timedelta(days=int(serial[1]))).year)
    if decimal := re.fullmatch(r"(\d{1,4})[.,]0+", digits):
        return decimal[1]
    years = _YEAR_LAST.sub(r"\2", _YEAR_FIRST.sub(r"\1", digits))
    years = _WITH_WORDS.sub(_without_month, years)
    return cell if years == digits else re.sub(r"\s*[-–]\s*", "-", years)


def _without_month(found: re.Match[str]) -> str:
    before, _, last = found[1].rpartition(" ")
    if fold(found[1]) in _months():
        return found[2]
    return f"{before} {found[2]}" if before and fold(last) in _months() else found[0]
