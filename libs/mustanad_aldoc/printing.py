"""The manual's printed catalogue entry (AL-69)."""

import re

from mustanad_aldoc.entries import bodies, meetings, persons
from mustanad_aldoc.profiles import ProfileSource, load_profile
from mustanad_aldoc.punctuation import in_script
from mustanad_aldoc.worksheet import OpeningNumber, Pairs, Worksheet, numbered, read_worksheet
from mustanad_marc.record import Field
from mustanad_text.scripts import ARABIC, script_of

_LEFT_TO_RIGHT = re.compile(r"[0-9A-Za-zÀ-ž](?:[0-9A-Za-zÀ-ž /.:,-]*[0-9A-Za-zÀ-ž])?")


def _joined(sheet: Worksheet, *layout: str) -> str:
    """Tags with the marks between them. An empty element goes, and so does the mark before it."""
    text = ""
    for mark, tag in zip(("", *layout[1::2]), layout[::2], strict=True):
        for value in sheet.texts(tag):
            text += (in_script(mark or ", ", sheet.text("B230")) if text else "") + value
    return text


def _areas(*areas: str) -> str:
    return " - ".join(area if area.endswith(".") else area + "." for area in areas if area)


def _shown(heading: Field) -> str:
    return " ".join(text for code, text in heading.subfields if code.isalpha())


def printed_entry(fields: Pairs, profile: ProfileSource = "aldoc", opening: OpeningNumber | None = None) -> list[str]:
    """The lines of a record's entry. In an Arabic one, numbers and Latin words are isolated for display."""
    sheet = numbered(read_worksheet(fields, load_profile(profile)), opening)
    names = [_shown(field) for _, field in (*persons(sheet, "B210"), *bodies(sheet, "B220"), *meetings(sheet))]
    uniform = sheet.text("E700").strip("[] ")
    series = _joined(sheet, "B410", ", ", "B430", "; ", "B420", ". ", "E200", ", ", "E230", "; ", "E210")
    lines = [
        "\t".join(filter(None, (sheet.text("ISN"), sheet.text("A122")))),
        in_script("; ", sheet.text("B230")).join(names) or uniform,
        f"[{uniform}]" if names and uniform else "",
        _areas(
            _joined(sheet, "B230", " = ", "E240"),
            _joined(sheet, "B612", ": ", "B611", ", ", "B630"),
            _joined(sheet, "B641", " ", "B642"),
            *(f"({text})" for text in (series, _joined(sheet, "B650")) if text),
        ),
        _areas(*sheet.texts("B820"), *sheet.texts("B660")),
    ]
    if script_of(sheet.text("B230")) == ARABIC:
        lines = [_LEFT_TO_RIGHT.sub("\u2066\\g<0>\u2069", line) for line in lines]
    return [line for line in lines if line]
