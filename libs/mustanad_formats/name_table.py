"""A table of names, from a library that has no MARC, as MARC 21 authority records."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from mustanad_formats.columns import NAME_COLUMNS, NAME_TYPES, is_total, likely_type, read_header, read_type
from mustanad_formats.delimited import HEADER_WITHIN, Row
from mustanad_formats.item import BrokenRecord, Draft
from mustanad_formats.messages import finding
from mustanad_formats.options import NameType
from mustanad_formats.sheet_dates import as_years
from mustanad_formats.unimarc_headings import comma
from mustanad_marc.findings import Finding
from mustanad_marc.record import Field, Record, Subfield
from mustanad_text.dates import split_dates
from mustanad_text.folding import fold, tidy, words
from mustanad_text.scripts import script_of

_ENDINGS = {"person": "00", "corporate": "10", "meeting": "11"}
_SEVERAL = re.compile(r"[|;؛\n]")
_SCHEMES = ("viaf", "isni", "orcid", "wikidata", "ror")


@dataclass(frozen=True, slots=True)
class Header:
    titles: Sequence[str]
    columns: Sequence[str | None]


@dataclass(frozen=True, slots=True)
class Entry:
    """One row, understood."""

    name: str
    dates: str
    variants: list[str]
    type: NameType | None
    """As the header of the name's column gives it."""
    values: dict[str | None, list[str]]


def find_header(rows: Iterator[Row]) -> tuple[Header | None, Iterator[Row]]:
    """The header and the rows below it; or no header, and all the rows."""
    first = list(islice(rows, HEADER_WITHIN))
    best: tuple[int, int, list[str | None]] | None = None
    for index, row in enumerate(first):
        columns = read_header(_without_types(row.cells, first))
        # A title such as "Authors" reads as a header too, so a fuller header just below it is preferred.
        if columns and (not best or (index - best[1] <= 3 and sum(map(bool, columns)) > best[0])):
            best = (sum(map(bool, columns)), index, columns)
    if not best:
        return None, chain(first, rows)
    _, index, columns = best
    titles = first[index].cells
    below = (row for row in chain(first[index + 1 :], rows) if row.cells != titles)
    return Header(titles, columns), _without_total(below)


def _without_types(cells: Sequence[str], rows: Sequence[Row]) -> list[str]:
    """In a column that holds mostly types, "person" is one more of them, and not the header of a column of names."""

    def is_type(at: int) -> bool:
        others = [cell for row in rows if row.cells != cells for cell in row.cells[at : at + 1] if cell]
        return 2 * sum(bool(read_type(cell)) for cell in others) > len(others)

    return ["" if read_type(cell) and is_type(at) else cell for at, cell in enumerate(cells)]


def _without_total(rows: Iterator[Row]) -> Iterator[Row]:
    """Only the last row is taken for one: higher up, Total with a year is the oil company."""
    held: Row | None = None
    for row in rows:
        if held:
            yield held
        held = row if is_total(row.cells) else None
        if not held:
            yield row


def guessed_header(rows: Iterator[Row]) -> tuple[Header, Iterator[Row]]:
    """Make a header for a table that has none: the names are in the column with the most letters."""
    first = list(islice(rows, 100))
    letters: dict[int, int] = defaultdict(int)
    for row in first:
        for index, cell in enumerate(row.cells):
            letters[index] += sum(map(str.isalpha, cell))
    chosen = max(letters, key=letters.__getitem__, default=0)
    columns = ["name" if index == chosen else None for index in range(len(letters) or 1)]
    return Header([""] * len(columns), columns), chain(first, rows)


def read_entry(header: Header, cells: Sequence[str]) -> Entry:
    """Read the name, dates and other columns of one row."""
    if len(header.columns) == 1:
        cells = [", ".join(filter(None, cells))]
    elif any(cells[len(header.columns) :]):
        raise BrokenRecord(finding("table-cells", found=len(cells), expected=len(header.columns)))
    values: dict[str | None, list[str]] = defaultdict(list)
    for column, cell in zip(header.columns, cells, strict=False):
        if cell:
            values[column].append(cell)
    # Beside a column of names, one headed "Institution" is where a person works, not another form of the name.
    own = next((column for column in NAME_COLUMNS if column in values and _holds_names(column, header)), None)
    names = [*values["name"], *values["person"]] if own in ("name", "person") else list(values[own]) if own else []
    kind = next((kind for kind in NAME_TYPES if kind == own), None)
    if own == "name" and len(names) == 1 and _is_forename(names[0], values["surname"], header):
        values["forename"], names = names, []
    if not names and (parts := values["surname"][:1] + values["forename"][:1]):
        names, kind = [f"{comma(parts[0])} ".join(parts)], "person"
    if not names or not any(map(str.isalnum, names[0])):
        raise BrokenRecord(finding("table-no-name"))
    names = [" ".join(name.split()) for name in names]
    variants = [own for cell in values["variant"] for part in _SEVERAL.split(cell) if (own := part.strip())]
    birth, death = (as_years(values[column][0]) if values[column] else "" for column in ("birth", "death"))
    dates = as_years(values["dates"][0]) if values["dates"] else f"{birth}-{death}" if birth or death else ""
    return Entry(names[0], dates, list(dict.fromkeys(v for v in names[1:] + variants if v != names[0])), kind, values)


def _holds_names(column: str, header: Header) -> bool:
    return column in ("name", "person") or not {"name", "surname"} & set(header.columns)


def _is_forename(name: str, surnames: list[str], header: Header) -> bool:
    """Beside a column of surnames, one headed just "Name" holds whole names in some lists and forenames in others."""
    if not surnames or "forename" in header.columns or re.search("[,،]", name):
        return False
    titles = [fold(title) for title, column in zip(header.titles, header.columns, strict=True) if column == "name"]
    if not set(titles) <= {"name", "اسم", "الاسم"} or script_of(name) != script_of(surnames[0]):
        return False
    own, family = ({word.removeprefix("ال") for word in words(fold(text))} for text in (name, surnames[0]))
    return not own & (family - {"al", "el"})


def read_name_table(header: Header, rows: Iterator[Row], name_type: NameType | None) -> Iterator[Draft]:
    """Convert each row of a table of names to an authority record."""
    for row in rows:
        draft = row.draft
        draft.converted_from = "table"
        try:
            if row.cells:
                draft.record = _record(header, row.cells, name_type, draft.findings)
        except BrokenRecord as broken:
            draft.findings = [broken.finding]
        yield draft


def _record(header: Header, cells: Sequence[str], name_type: NameType | None, findings: list[Finding]) -> Record:
    entry = read_entry(header, cells)
    values = entry.values
    stated = read_type(values["type"][0]) if values["type"] else None
    if values["type"] and not stated:
        raise BrokenRecord(finding("table-type", found=values["type"][0]))
    kind = stated or entry.type or name_type
    if not kind:
        kind = likely_type(entry.name)
        findings.append(finding("table-type-assumed", kind=kind))
    heading = _heading("1", kind, entry.name, entry.dates)
    fields = [Field("010", "  ", (("a", number),)) for number in values["lccn"][:1]]
    fields += [Field("024", "7 ", (("a", number), ("2", scheme))) for scheme in _SCHEMES for number in values[scheme]]
    fields += [heading, *(_heading("4", kind, variant, entry.dates) for variant in entry.variants)]
    fields += [Field("667", "  ", (("a", note),)) for note in values["note"]]
    fields += [Field("670", "  ", (("a", source),)) for source in values["source"]]
    for title, column, cell in zip(header.titles, header.columns, cells, strict=False):
        if (
            cell
            and column != "serial"
            and (not column or (column in NAME_TYPES and cell not in (entry.name, *entry.variants)))
        ):
            fields.append(Field("999", "  ", (("a", cell), ("i", title)) if title else (("a", cell),)))
    number = values["id"][0] if values["id"] else _derived_number(heading)
    return Record("00000nz  a2200000o  4500", (("001", number),), tuple(fields))


def _derived_number(heading: Field) -> str:
    """From the heading alone, so that the same list sent again, in any order, holds the same records."""
    text = unicodedata.normalize("NFC", tidy(" ".join(value for _, value in heading.subfields)))
    return "t" + hashlib.sha256(f"{heading.tag} {text}".encode()).hexdigest()[:16]


def _heading(block: str, kind: NameType, name: str, dates: str) -> Field:
    subfields: list[Subfield] = [("a", name)]
    if kind == "person":
        bare, own = split_dates(name)
        if own and bare:
            name, dates = bare, own.text
        subfields = [("a", name.rstrip(",، ") + comma(name)), ("d", dates)] if dates else subfields
        return Field(block + "00", "1 " if re.search("[,،] *\\w", name) else "0 ", tuple(subfields))
    if dates and kind == "meeting" and not name.endswith(")"):
        subfields.append(("d", f"({dates})"))
    return Field(block + _ENDINGS[kind], "2 ", tuple(subfields))
