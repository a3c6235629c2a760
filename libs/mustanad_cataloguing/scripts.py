"""The authorised form of a heading in each script and language: 1XX, 880 and 7XX (MA-124, MA-129, MA-160)."""

import re

from mustanad_cataloguing.authority import block, control_code, main_heading
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_marc.headings import heading_script
from mustanad_marc.record import Field, Record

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
    return next((found[1] for value in field.values("79") if (found := _STATED_LANGUAGE.match(value))), None)


def equivalents(record: Record) -> list[Field]:
    """The 1XX, its 880s, and the 7XX that may stand for it: of its kind, and not marked for review (MA-126)."""
    heading = main_heading(record)
    if heading is None:
        return []
    others = [field for field in block(record, "1") + block(record, "7") if field is not heading]
    return [heading, *(f for f in others if f.tag[1:] == heading.tag[1:] and control_code(f, 1) != "b")]


def authorised_forms(record: Record, language: str | None = None) -> dict[str, Field]:
    """The form to use in each script that has one, as a clean 1XX. The script of the 1XX comes first.

    Within a script, a form in the `language` asked for (`fa` or `per`) is taken before the others.
    """
    language = _MARC_LANGUAGE.get(language or "", language)
    by_script: dict[str, list[Field]] = {}
    for field in equivalents(record):
        if clean_heading(field).subfields:
            by_script.setdefault(heading_script(field), []).append(field)
    return {
        script: clean_heading(min(fields, key=lambda field: _distance(field, language)))
        for script, fields in by_script.items()
    }


def _distance(field: Field, language: str | None) -> int:
    if language is None:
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
    script = script or _SCRIPT_OF_LANGUAGE.get(_MARC_LANGUAGE.get(language or "") or language or "")
    return forms.get(script or "") or next(iter(forms.values()))
