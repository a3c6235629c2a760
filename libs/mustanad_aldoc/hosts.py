"""What an item is part of or related to: its host, its series and its links (AL-8, AL-14)."""

from collections.abc import Iterator

from mustanad_aldoc.articles import article_length
from mustanad_aldoc.codes import decode
from mustanad_aldoc.entries import bodies, persons
from mustanad_aldoc.punctuation import make_field
from mustanad_aldoc.values import valid_isbn, valid_issn
from mustanad_aldoc.worksheet import Worksheet
from mustanad_marc.headings import display_text
from mustanad_marc.record import Field


def host_fields(sheet: Worksheet, level: str, language: str) -> Iterator[Field]:
    """Yield the MARC fields for an item's host, series and related items."""
    names = [field for _, field in (*persons(sheet, "B310"), *bodies(sheet, "B320"))]
    book, serial, issn = sheet.text("B330"), sheet.text("B410"), valid_issn(sheet.text("B430")) or ""
    isbns = [("z", isbn) for text in sheet.texts("B660") if level == "A" and (isbn := valid_isbn(text))]
    if book:
        author = display_text(names[0]) if names else ""
        yield make_field("773", "0 ", [("a", author), ("t", book), ("g", sheet.text("B340")), *isbns])
    if level != "A":
        yield from (field._replace(tag="7" + field.tag[1:]) for field in names)
    if level == "S":
        yield make_field("022", "  ", [("a", issn) if issn else ("y", sheet.text("B430"))])
    if serial and level == "A" and not book:
        yield make_field("773", "0 ", [("t", serial), ("g", sheet.text("B420")), ("x", issn), *isbns])
    elif serial:
        yield from _series(sheet, serial, issn if level != "S" else "", language)
    for one in sheet.each("A140"):
        link = decode("link", one.part(1))
        yield make_field(link.marc if link else "787", "1 ", [("w", one.part(3) or one.part(2))])


def _series(sheet: Worksheet, title: str, issn: str, language: str) -> Iterator[Field]:
    number, part, part_number = sheet.text("B420"), sheet.text("E200"), sheet.text("E210")
    statement = [("a", title), ("x", issn), ("v", number)]
    if part:
        statement += [("a", part), ("x", valid_issn(sheet.text("E230")) or ""), ("v", part_number)]
    yield make_field("490", "1 ", statement, {"a": ".", "x": ",", "v": " ;"})
    entry = [("a", title), ("p", part), ("v", part_number if part else number)]
    yield make_field("830", f" {min(article_length(title, language), 9)}", entry, {"p": ".", "v": " ;"})
