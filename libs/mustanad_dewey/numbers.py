"""Class numbers as strings: reading them, joining their digits, and what is wrong with a malformed one."""

import re

from mustanad_i18n import tr
from mustanad_marc.findings import Phrase
from mustanad_text.folding import fold_digits, tidy

_WELL_FORMED = re.compile(r"[0-9]{3}(?:\.[0-9]+)?")
_REVERSED = re.compile(r"([0-9]+)\.([0-9]{3})")
#: Iranian libraries put Persian under 4فا and 8فا, where the two letters take the place of the second digit (PF-34).
PERSIAN = "فا"
#: What stands for them among a number's digits.
PERSIAN_DIGIT = "ف"
_UNIT = r"(?P<unit>[0-9])(?:\.(?P<places>[0-9]+))?"
#: As it is read, and in the three orders in which right-to-left typing leaves it.
_EXPANSIONS = (
    re.compile(rf"(?P<base>[48])فا(?:{_UNIT})?"),
    re.compile(rf"فا(?P<base>[48])(?:{_UNIT})?"),
    re.compile(rf"{_UNIT}فا(?P<base>[48])"),
    re.compile(r"(?P<places>[0-9]+)\.(?P<unit>[0-9])فا(?P<base>[48])"),
)
_DECIMAL_MARKS = str.maketrans("٫,،", "...", "\u200c")

_MALFORMED = tr("«{value}» is not a Dewey number: it needs three digits, and a point before any more.")
_LOOKS_REVERSED = tr("«{value}» looks reversed by right-to-left typing: {turned} may be meant.")
_TABLE_NOTATION = tr("«{value}» is table notation, which is never a class number by itself.")


class DeweyError(ValueError):
    """A number, step or table that cannot be used, with the rule that says so."""

    def __init__(self, rule: str, message: Phrase) -> None:
        super().__init__(message.en)
        self.rule, self.message = rule, message


def plain(value: str) -> str:
    """ASCII digits and a point for the decimal mark, without direction marks or segmentation marks (DD-30).

    A slash is the Iranian decimal mark where there is no point, and a segmentation mark where there is one.
    """
    text = fold_digits(tidy(value)).translate(_DECIMAL_MARKS)
    text = re.sub(r" ?([./]) ?", r"\1", text.replace("'", "/").replace("′", "/"))
    return (text if "." in text else text.replace("/", ".", 1)).replace("/", "").removesuffix(".")


def normalise(value: str) -> str:
    """A class number in its plain form, in which the order of strings is the order of the shelf.

    A number that looks reversed is reported, never repaired. The Iranian expansions are read in the orders that filing
    reads, and written as 8فا1.62. As strings they are out of shelf order.
    """
    text = plain(value)
    if _WELL_FORMED.fullmatch(text):
        return text
    joined = text.lower().replace("fa", PERSIAN).replace(" ", "")
    if found := next(filter(None, (pattern.fullmatch(joined) for pattern in _EXPANSIONS)), None):
        return f"{found['base']}{PERSIAN}{found['unit'] or 0}.{found['places'] or ''}".rstrip(".")
    shown = tidy(value)[:60]
    if found := _REVERSED.fullmatch(text):
        raise DeweyError("DD-30", _LOOKS_REVERSED.filled(value=shown, turned=f"{found[2]}.{found[1]}"))
    if re.fullmatch("-+[0-9]+", text):
        raise DeweyError("DD-1", _TABLE_NOTATION.filled(value=shown))
    raise DeweyError("DD-2", _MALFORMED.filled(value=shown))


def digits_of(number: str) -> str:
    """Return a class number without its point."""
    return number.replace(".", "").replace(PERSIAN, PERSIAN_DIGIT)


def number_of(digits: str) -> str:
    """Write digits as a class number.

    At least three digits, one point after the third, and no final zero after it (DD-2, DD-3).
    """
    return f"{digits[:3].ljust(3, '0')}.{digits[3:].rstrip('0')}".rstrip(".").replace(PERSIAN_DIGIT, PERSIAN)
