"""The authorised form of a heading in each script and language: 1XX, 880 and 7XX (MA-124, MA-129, MA-160)."""

import re

from mustanad_cataloguing.authority import block, control_code, main_heading
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_marc.headings import heading_script
from mustanad_marc.record import Field, Record
from mustanad_text.folding import tidy

#: Opens the $7 that gives the language of a form: MARC's provenance code for "language of expression".
LANGUAGE_MARK = "(dpeloe)"

_MARC_LANGUAGE = {"ar": "ara", "fa": "per", "fas": "per", "en": "eng", "fr": "fre", "fra": "fre", "ur": "urd"}
_SCRIPT_OF_LANGUAGE = {"ara": "Arab", "per": "Arab", "urd": "Arab", "ota": "Arab", "eng": "Latn", "fre": "Latn"}
_STATED_LANGUAGE = re.compile(r"(?:\(dpeloe[^)]*\)|L:)([a-z]{3})")
# Not ی or ي: old Persian records hold either.
_PERSIAN_LETTER = re.compile("[پچژگ\u200c]")
_SCRIPT_CODES = {"Arab": "/(3/r", "Hebr": "/(2/r", "Latn": "/(B", "Cyrl": "/(N", "Grek": "/(S", "Hani": "/$1"}


def script_code(script: str) -> str:
    """What follows the occurrence number in the $6 of an 880."""
    return _SCRIPT_CODES.get(script) or f"/{script}" + "/r" * (script == "Syrc")


def stated_language(field: Field) -> str | None:
    """Return the language that a field states in $7 or $9."""
    return next((found[1] for value in field.values("79") if (found := _STATED_LANGUAGE.match(value))), None)


def marc_language(code: str | None) -> str | None:
    """Return a language's MARC code: `per` for `fa`. A code that we do not know stays as it is."""
    return _MARC_LANGUAGE.get(code or "", code)


def script_of_language(language: str | None) -> str | None:
    """The script in which a language (`fa` or `per`) is written, where we know it."""
    return _SCRIPT_OF_LANGUAGE.get(_MARC_LANGUAGE.get(language or "") or language or "")


def cataloguing_language(record: Record) -> str | None:
    """The MARC code in the 040 $b of any record."""
    source = record.first("040")
    code = tidy(source.first("b") or "").strip(" .").lower() if source else ""
    return _MARC_LANGUAGE.get(code, code) or None


def as_equivalent(heading: Field) -> Field:
    """A 7XX of the catalogue's own: it belongs to no named file (MA-125), and needs no review (MA-126)."""
    return Field("7" + heading.tag[1:], heading.indicators[0] + "4", (("w", "na"), *heading.subfields))


def equivalents(record: Record, automatic: bool = False) -> list[Field]:
    """The 1XX, its 880s, and the 7XX that may stand for it: of its kind, and not marked for review (MA-126)."""
    heading = main_heading(record)
    if heading is None:
        return []
    links = [field for field in block(record, "7") if control_code(field, 1) in ("a" if automatic else "an")]
    return [heading, *(f for f in block(record, "1") + links if f is not heading and f.tag[1:] == heading.tag[1:])]


def authorised_forms(record: Record, language: str | None = None, *, automatic: bool = False) -> dict[str, Field]:
    """The form to use in each script that has one, as a clean 1XX. The script of the 1XX comes first.

    Within a script, a form in the `language` asked for (`fa` or `per`) is taken before the others.
    For an `automatic` substitution, which nobody asked for, a 7XX serves only with `$w/1` `a` (MA-126).
    """
    language = marc_language(language)
    by_script: dict[str, list[Field]] = {}
    for field in equivalents(record, automatic):
        if clean_heading(field).subfields:
            by_script.setdefault(heading_script(field), []).append(field)
    return {
        script: clean_heading(min(fields, key=lambda field: _distance(field, language)) if language else fields[0])
        for script, fields in by_script.items()
    }


def _distance(field: Field, language: str) -> int:
    if script_of_language(language) not in (None, heading_script(field)):
        return 0
    if stated := stated_language(field):
        return 0 if stated == language else 3
    if any(_PERSIAN_LETTER.search(value) for _, value in field.subfields):
        return 1 if language == "per" else 3
    return 2


def authorised_form(record: Record, script: str | None = None, language: str | None = None) -> Field:
    """The heading in the script and language asked for, or else the 1XX."""
    forms = authorised_forms(record, language)
    if not forms:
        raise ValueError("the authority record has no heading in a 1XX")
    return forms.get(script or script_of_language(language) or "") or next(iter(forms.values()))
