"""The number and year that a meeting's name may hold (CM-76), and the series that a session belongs to (CM-85)."""

import re
from typing import NamedTuple

from mustanad_marc.headings import name_part, trim
from mustanad_marc.record import Field
from mustanad_names.bodies.terms import Term, read_terms
from mustanad_text.folding import tidy
from mustanad_text.session_numbers import split_session_number

_ERA = r"(?:\s*(?:هـ*\.?\s?[شق]|هـ*|م|ش|ق|A\.?[HD]|H)(?!\w)\.?)?"
YEAR_AND_ERA = rf"(?<!\d)\d{{4}}(?!\d){_ERA}"
_YEAR = re.compile(
    rf"(?:\b(?:لعام|لسنة|عام|سنة|سال)\s*)?(?<!\d)(\d{{4}}(?:[-/]\d{{2,4}})?(?!\d){_ERA}(?:\s*[=/-]\s*{YEAR_AND_ERA})?)"
)
_YEARS = range(1200, 2100)
_ADDITIONS = re.compile(r"\s*\([^()]*\d[^()]*(?:\)|$)|\s*\([^()]*$")


class InName(NamedTuple):
    rest: str
    number: int | None
    year: str | None


def names_meeting(terms: tuple[Term, ...]) -> bool:
    """Tell whether the terms include a word for a meeting."""
    return any(sense.startswith("meeting") for term in terms if term.group == "kind" for sense in term.senses)


def take_from_name(text: str, number: int | None = None, dated: bool = False) -> InName:
    """Take the session's number and year out of a name. What the heading gives apart is not looked for again."""
    year = None
    if not dated and (found := _YEAR.search(text)) and int(found[1][:4]) in _YEARS:
        year, text = found[1], f"{text[: found.start()]} {text[found.end() :]}"
    text, own = split_session_number(text, number)
    return InName(" ".join(text.split()).strip(" ,،.:-"), own or number, year)


def series_form(field: Field) -> Field | None:
    """The heading without number, date and place; None unless the field names one session of a meeting."""
    if field.tag[1:] not in ("10", "11"):
        return None
    subfields = name_part(field).subfields
    kept = [(code, tidy(value)) for code, value in subfields if code not in "ndc"]
    numbered = any(code in "nd" for code, _ in subfields)
    if not kept or not (numbered or field.tag[1:] == "11" or names_meeting(read_terms(kept[-1][1]))):
        return None
    code, whole = kept[-1]
    name = _ADDITIONS.sub("", whole)
    given = " ".join(value for code, value in subfields if code == "n")
    digits = re.search(r"\d{1,3}", given)
    rest, number, year = take_from_name(name, int(digits[0]) if digits else None, bool(field.values("d")))
    if not rest or not (numbered or name != whole or number or year):
        return None
    return field._replace(subfields=(*kept[:-1], (code, trim(rest))))
