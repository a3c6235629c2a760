"""The main and added entries of a bibliographic record (AL-11, AL-18, AL-44)."""

from collections.abc import Iterator

from mustanad_aldoc.articles import article_length
from mustanad_aldoc.codes import decode
from mustanad_aldoc.headings import body_field, body_role, meeting_field, person_field, resolve_body
from mustanad_aldoc.punctuation import make_field
from mustanad_aldoc.tables import finding, listed, plain
from mustanad_aldoc.worksheet import Occurrence, Worksheet
from mustanad_marc.headings import display_text
from mustanad_marc.record import Field

_MAX_AUTHORS = 3

Entry = tuple[Occurrence, Field]


def persons(sheet: Worksheet, tag: str) -> list[Entry]:
    """Return each person in a worksheet field, with its MARC heading."""
    return [(one, person_field(one.part(1), one.part(2), one.part(3))) for one in sheet.each(tag) if one.part(1)]


def bodies(sheet: Worksheet, tag: str) -> list[Entry]:
    """The bodies whose names are known, in the order of their roles (AL-41)."""
    found = []
    for one in sorted(sheet.each(tag), key=body_role):
        levels, number = resolve_body(one, sheet.profile.bodies, sheet.findings)
        role = decode("corporate_role", body_role(one)) if one.part(6) else None
        if levels:
            found.append(
                (one, body_field(levels, (("e", one.part(7)), ("4", role.marc if role else ""), ("0", number))))
            )
    return found


def meetings(sheet: Worksheet) -> list[Entry]:
    """Return each meeting in a worksheet, with its MARC heading."""
    return [(one, meeting_field(one)) for one in sheet.each("B710") if one.part(1)]


def entry_fields(sheet: Worksheet, level: str, language: str) -> Iterator[Field]:
    """The 1XX, the uniform titles, the 7XX names, and the authors' affiliations."""
    people, every_body, gatherings = persons(sheet, "B210"), bodies(sheet, "B220"), meetings(sheet)
    corporate = [entry for entry in every_body if body_role(entry[0]) != "D"]
    affiliations = [display_text(field) for one, field in every_body if body_role(one) == "D"]
    authors = [entry for entry in people if not entry[0].part(3)]
    titles = sheet.texts("E700")
    taken = any(field.tag[0] == "1" for field in sheet.marc)
    under_title = not taken and bool(titles) and not titles[0].startswith("[")
    main = None
    if not taken and not under_title:
        main = _main_entry(sheet, authors, corporate, gatherings if level != "A" else [])
    for entry in (*people, *corporate, *gatherings):
        field = entry[1]
        if len(authors) == len(affiliations) == 1 and entry is authors[0]:
            field = field._replace(subfields=(*field.subfields, ("u", affiliations.pop())))
        yield field if entry is main else field._replace(tag="7" + field.tag[1:])
    yield from (make_field("500", "  ", [("a", f"Affiliation: {name}")]) for name in affiliations)
    for at, title in enumerate(titles):
        bare = title.strip("[] ")
        skip = str(article_length(bare, language))
        if at == 0 and (main or taken):
            collective = any(plain(bare).startswith(words) for words in listed("collective"))
            yield make_field("243" if collective else "240", "1" + skip, [("a", bare)])
        else:
            yield make_field("130" if at == 0 and under_title else "730", skip + " ", [("a", bare)])


def _main_entry(
    sheet: Worksheet, authors: list[Entry], corporate: list[Entry], gatherings: list[Entry]
) -> Entry | None:
    if marked := [entry for entry in (*authors, *corporate, *gatherings) if entry[0].main]:
        return marked[0]
    authors, corporate, gatherings = (
        [entry for entry in entries if entry[0].main is None] for entries in (authors, corporate, gatherings)
    )
    if authors:
        return authors[0] if len(authors) <= _MAX_AUTHORS else None
    issuing = [entry for entry in corporate if body_role(entry[0]) == "B"]
    # A uniform title is in brackets only under an author or a body.
    if issuing and sheet.text("E700"):
        return issuing[0]
    if gatherings:
        return gatherings[0]
    if issuing and sheet.profile.checks:
        sheet.findings.append(finding("main-entry", "B220", display_text(issuing[0][1])))
    return None
