"""Warnings for a malformed Dewey number in a bibliographic record. An unknown number is not a malformed one."""

import re

from mustanad_dewey.numbers import DeweyError, normalise
from mustanad_i18n import tr
from mustanad_marc.findings import Finding
from mustanad_marc.record import Record
from mustanad_text.folding import fold_digits, tidy

_USUAL = re.compile(r"[0-9]{3}(?:\.[0-9]*[1-9])?")
#: What MARC 21 allows in place of a number: biography, fiction, easy books.
_IN_PLACE_OF_A_NUMBER = re.compile(r"\[?(?:B|E|F|Fic|92|920)\]?", re.IGNORECASE)
#: A number's prefix (j for juvenile, C for Canadian) and its suffix (s for a series, * for the 15th edition).
_DRESSED = re.compile(r"^\[?[jCR]? ?(?=[0-9])|(?<=[0-9])\]?(?: ?s| ?\*| \[?B\]?)?\.?$")
_IRANIAN_EXPANSION = re.compile(r"[0-9/.٫ ]*(?:[48] ?فا|فا ?[48])[0-9/.٫ ]*")
_BEFORE_AUTHOR_MARK = re.compile(r"(.*?[0-9])[ /]+[0-9]*[^\W\d_].*")

_FINAL_ZERO = tr("«{value}» ends in a zero after the point, which no Dewey number does.")
_MEND = tr("Correct $a from the schedules. The record is loaded as it is.")


def check_class_numbers(record: Record) -> list[Finding]:
    """A warning for each malformed $a of 082 and 092."""
    findings = []
    seen = {"082": 0, "092": 0}
    for field in record.fields:
        if field.tag in seen:
            seen[field.tag] += 1
            for value in field.values("a"):
                if not _USUAL.fullmatch(value) and (fault := _fault(value, field.tag == "092")):
                    findings.append(Finding(fault.rule, "warning", fault.message, _MEND, field.tag, seen[field.tag]))
    return findings


def _fault(value: str, local: bool) -> DeweyError | None:
    text = fold_digits(tidy(value))[:200]
    if _IN_PLACE_OF_A_NUMBER.fullmatch(text) or _IRANIAN_EXPANSION.match(text):
        return None
    if local and (found := _BEFORE_AUTHOR_MARK.fullmatch(text)):
        text = found[1]
    try:
        number = normalise(_DRESSED.sub("", text))
    except DeweyError as error:
        return error
    return None if _USUAL.fullmatch(number) else DeweyError("DD-3", _FINAL_ZERO.filled(value=text))
