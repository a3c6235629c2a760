"""The conventions inside an ISIS field: `^a` subfields, `<terms>`, and `<filing=marks>`."""

import re

from mustanad_aldoc.profiles import Rule
from mustanad_marc.record import Field, Subfield

OPENING = "*"
_DELIMITER = re.compile("[\\^\x1f]([A-Za-z0-9])")
_FILING_MARK = re.compile("<([^<>=]*)(?:=[^<>]*)?>")
# These have no second indicator to speak of, so a lone indicator is their first.
_FIRST_INDICATOR_ONLY = re.compile(r"[17](?:00|10|11|30)|041|082|246|490|505|520|740")


def printable(value: str) -> str:
    """A value fit for MARC: subfield marks as `^`, and other control characters as spaces."""
    return re.sub("[\x00-\x1e\x7f\ud800-\udfff\ufffe\uffff]", " ", value).replace("\x1f", "^")


def subfields(value: str) -> list[Subfield]:
    """The subfields of a value, after its opening text under the code `*`. Codes have no case in ISIS."""
    opening, *rest = _DELIMITER.split(value)
    return [(OPENING, opening), *zip(map(str.lower, rest[::2]), rest[1::2], strict=True)]


def repeats(value: str, rule: Rule) -> list[str]:
    """The several values that one field holds, by the rule's `terms` or `split`."""
    if rule.terms:
        opening, closing = map(re.escape, rule.terms)
        if terms := re.findall(f"{opening}([^{opening}{closing}]*){closing}", value):
            return terms
    return value.split(rule.split) if rule.split else [value]


def without_filing_marks(text: str) -> tuple[str, int | None]:
    """The text as shown, and how many characters an opening mark keeps out of filing: `<The> sea`, `<Mc=mac>Coy`."""
    shown = _FILING_MARK.sub(r"\1", text)
    found = _FILING_MARK.match(text)
    if not found or "=" in found[0]:
        return shown, None
    return shown, len(shown) - len(shown[len(found[1]) :].lstrip())


def marc_field(value: str, rule: Rule) -> Field:
    """A MARC data field. Up to two characters before the first subfield are its indicators."""
    (_, opening), *rest = subfields(value)
    indicators = "  "
    if rest and OPENING not in rule.subfields and re.fullmatch(r"[0-9 #_\\|]{0,2}", opening):
        indicators = opening.ljust(2) if _FIRST_INDICATOR_ONLY.fullmatch(rule.to) else opening.rjust(2)
        opening = ""
    pieces = [(OPENING, opening.strip()), *rest]
    if rule.subfields:
        pieces = [(rule.subfields[code], text.strip()) for code, text in pieces if code in rule.subfields]
    kept = tuple(("a" if code == OPENING else code, text) for code, text in pieces if text.strip())
    return Field(rule.to, re.sub("[^0-9]", " ", rule.indicators or indicators), kept)
