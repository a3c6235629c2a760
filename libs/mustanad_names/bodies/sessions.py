"""The number and year that a meeting's name may hold (CM-76), and the series that a session belongs to (CM-85)."""

import re
from typing import NamedTuple

from mustanad_marc.headings import name_part, trim
from mustanad_marc.record import Field
from mustanad_names.bodies.lexicon import listed, particles
from mustanad_names.bodies.terms import Term, read_term, read_terms
from mustanad_text.folding import fold, tidy
from mustanad_text.ordinals import read_ordinal, roman_value

_WORD = re.compile(r"[^\s,،.:;()\[\]/-]+")
_ERA = r"(?:\s*(?:هـ*\.?\s?[شق]|هـ*|م|ش|ق|A\.?[HD]|H)(?!\w)\.?)?"
YEAR_AND_ERA = rf"(?<!\d)\d{{4}}(?!\d){_ERA}"
_YEAR = re.compile(
    rf"(?:\b(?:لعام|لسنة|عام|سنة|سال)\s*)?(?<!\d)(\d{{4}}(?:[-/]\d{{2,4}})?(?!\d){_ERA}(?:\s*[=/-]\s*{YEAR_AND_ERA})?)"
)
_YEARS = range(1200, 2100)
_ARTICLE_BEFORE = re.compile(r"\b(?:[ae]l-|the )$", re.IGNORECASE)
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
    words = [word for word in _WORD.finditer(text) if fold(word[0])]
    folded = [fold(word[0]) for word in words]
    for at in range(len(words)):
        ordinal = read_ordinal(folded, at) or _bare_number(words[at][0], at, len(words))
        if ordinal and number in (None, ordinal[0]) and _numbers_the_session(folded[:at], ordinal[1] == len(words)):
            before = _ARTICLE_BEFORE.sub("", text[: words[at].start()])
            text, number = f"{before} {text[words[ordinal[1] - 1].end() :]}", ordinal[0]
            break
    return InName(" ".join(text.split()).strip(" ,،.:-"), number, year)


def _bare_number(word: str, at: int, count: int) -> tuple[int, int] | None:
    """Digits or a Roman numeral number a session only at either end of its name: not so مؤتمر 6 أكتوبر."""
    if at not in (0, count - 1):
        return None
    value = int(word) if word.isdecimal() and len(word) < 4 else roman_value(word) if set(word) <= set("IVX") else None
    return (value, at + 1) if value else None


def _numbers_the_session(before: list[str], last: bool) -> bool:
    """An ordinal among the words that qualify the meeting word, or at the very end unless it belongs to the subject."""
    terms = [read_term(word) for word in before if word not in particles()]
    if terms and (
        terms[-1].text in listed("ordinal-subjects") or (terms[-1].group == "proper" and len(terms) > 2 and not last)
    ):
        return False
    after_name = len(terms) > 1 and terms[-1].group == "proper" and terms[-2].group == "light"  # الملك فؤاد الأول
    return not after_name and (last or not any(word in listed("western") - {"the"} for word in before))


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
