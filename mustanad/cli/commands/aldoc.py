"""`mustanad aldoc`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mustanad.cli.languages import ALSO_LANG, InLanguage, Language
from mustanad.cli.output import print_notice, terminal_safe, write_json
from mustanad.cli.read_options import Encoding, Profile, given_settings, require_file
from mustanad.cli.target import Json
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad_formats import Item

commands = typer.Typer()
aldoc = typer.Typer(no_args_is_help=True, context_settings=ALSO_LANG)
commands.add_typer(aldoc, name="aldoc", help="Apply the ALDOC manual to records and names. It needs no catalogue.")
entry = typer.Typer(no_args_is_help=True)
aldoc.add_typer(entry, name="entry", help="Propose the form of a heading or uniform title.")


class TextKind(StrEnum):
    PERSON_HEADING = "person_heading"
    TITLE = "title"
    TITLE_MAIN_ENTRY = "title_main_entry"
    ENGLISH_BODY = "english_body"
    FRENCH_BODY = "french_body"
    ROMANISED_ARABIC_BODY = "romanised_arabic_body"


class AnalysisLanguage(StrEnum):
    ARABIC = "ara"
    ENGLISH = "eng"
    FRENCH = "fre"


Names = Annotated[list[str], typer.Argument(metavar="NAME...")]
Limit = Annotated[int, typer.Option(min=1, max=50, help="The most spellings of each.")]
WordsIn = Annotated[AnalysisLanguage | None, typer.Option("--in", help="The language of the record.")]


@contextmanager
def _refusals() -> Iterator[None]:
    """What the rules or the readers refuse becomes one clear line."""
    from pydantic import ValidationError

    from mustanad_formats import UnreadableFile

    try:
        yield
    except ValidationError as error:
        fault = error.errors()[0]
        raise CommandError(f"{fault['loc'][0]}: {fault['msg'].removeprefix('Value error, ')}") from None
    except (ValueError, UnreadableFile) as error:
        raise CommandError(terminal_safe(error)) from None


def _items(file: Path, encoding: str | None, profile: str | None) -> Iterator["Item"]:
    from mustanad_formats import UnreadableFile, read_records
    from mustanad_ingest.domain.reading_settings import ReadingSettings
    from mustanad_ingest.settings import IngestSettings
    from mustanad_runtime.settings import read_settings

    require_file(file)
    with _refusals():
        settings = ReadingSettings.of(**given_settings(encoding, None, profile, None))
    with file.open("rb") as stream:
        try:
            yield from read_records(stream, settings.options(read_settings(IngestSettings)))
        except UnreadableFile as error:
            raise CommandError(terminal_safe(f"{file.name}: {error}")) from None


@aldoc.command("print")
def print_entries(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="ALDOC records, as the library exports them.")],
    master: Annotated[Path | None, typer.Option(metavar="FILE", help="The master file, for bodies' codes.")] = None,
    encoding: Encoding = None,
    profile: Profile = None,
    master_profile: Profile = None,
    language: InLanguage = Language.EN,
    json: Json = False,
) -> None:
    """Print each record as the manual's catalogue entry."""
    from mustanad_formats.isis_items import bodies_by_code, defined_code
    from mustanad_ingest.domain.printed_entries import printed

    bodies = bodies_by_code(filter(None, map(defined_code, _items(master, encoding, master_profile)))) if master else {}
    if master and not bodies:
        raise CommandError(terminal_safe(f"{master.name} is not a master file: it gives no body a code"))
    for item in _items(file, encoding, profile):
        one = printed(item, bodies, language.value)
        if json:
            write_json(one.model_dump())
            continue
        for omission in one.omissions:
            print_notice(f"{item.place}: {omission}")
        if one.lines:
            print(*("\t".join(map(terminal_safe, line.split("\t"))) for line in one.lines), sep="\n", end="\n\n")


def _spell(names: list[str], limit: int, json: bool, *, in_arabic: bool) -> None:
    from mustanad_ingest.domain.aldoc_forms import NameToSpell

    for name in names:
        with _refusals():
            asked = NameToSpell(name=name, limit=limit)
            found = asked.in_arabic() if in_arabic else asked.in_latin()
        if json:
            write_json(found.model_dump())
        else:
            print(*map(terminal_safe, (found.name, *found.spellings)), sep="\t")


@aldoc.command()
def arabise(names: Names, limit: Limit = 5, json: Json = False) -> None:
    """Spell foreign names in Arabic, the likeliest spelling first."""
    _spell(names, limit, json, in_arabic=True)


@aldoc.command()
def romanise(names: Names, limit: Limit = 5, json: Json = False) -> None:
    """Spell Arabic names in the manual's scheme. For ALA-LC, use `mustanad romanise`."""
    _spell(names, limit, json, in_arabic=False)


@aldoc.command()
def symbols(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="One symbol a line; - for standard input.")],
    encoding: Encoding = None,
    json: Json = False,
) -> None:
    """Put document symbols of the League in the order of its tables. Other numbers come last."""
    from mustanad_formats import decode_text
    from mustanad_ingest.domain.aldoc_forms import filed_symbols

    if str(file) != "-":
        require_file(file)
    with _refusals():
        text = decode_text(sys.stdin.buffer.read() if str(file) == "-" else file.read_bytes(), encoding)
    for one in filed_symbols(text.splitlines()):
        if json:
            write_json(one.model_dump())
            continue
        print(terminal_safe(one.symbol))
        if one.doubtful or not one.latin:
            doubt = "can be read in more than one order" if one.latin else "is not a symbol of the League"
            print_notice(f"line {one.position}: {one.symbol} {doubt}")


def _propose(form: str, json: bool, /, **parts: object) -> None:
    from mustanad_ingest.domain import aldoc_forms

    with _refusals():
        given = {name: part for name, part in parts.items() if part is not None}
        proposal = aldoc_forms.Proposal(entry=getattr(aldoc_forms, form).model_validate(given).entry())
    if json:
        write_json(proposal.model_dump())
    else:
        print(terminal_safe(proposal.entry))


@aldoc.command()
def capitalise(text: str, kind: TextKind = TextKind.TITLE, json: Json = False) -> None:
    """Give a heading or title in Latin letters its capitals."""
    _propose("Capitals", json, text=text, kind=kind.value)


@entry.command()
def person(
    name: Annotated[str, typer.Argument(help="In natural order.")],
    usage: Annotated[
        str | None, typer.Option("--in", metavar="CODE", help="The person's language, such as fre, ger, spa or por.")
    ] = None,
    realm: Annotated[str | None, typer.Option(help="A monarch's state.")] = None,
    entry_element: Annotated[str | None, typer.Option(help="A compound surname, or the part best known.")] = None,
    json: Json = False,
) -> None:
    """A person."""
    _propose("Person", json, name=name, language=usage, realm=realm, entry_element=entry_element)


@entry.command()
def classical(
    shuhra: Annotated[str, typer.Argument(help="The part by which reference works know the person.")],
    khitab: str | None = None,
    kunya: str | None = None,
    ism: str | None = None,
    patronymic: str | None = None,
    other: Annotated[str | None, typer.Option(help="Any other laqab or nisba.")] = None,
    shuhra_is_first: Annotated[bool, typer.Option("--shuhra-is-first", help="In natural order.")] = False,
    json: Json = False,
) -> None:
    """An Arabic name from before 1900."""
    parts = {"khitab": khitab, "kunya": kunya, "ism": ism, "patronymic": patronymic, "other": other}
    _propose("ClassicalName", json, shuhra=shuhra, shuhra_is_first=shuhra_is_first, **parts)


@entry.command()
def place(
    name: str,
    within: Annotated[list[str] | None, typer.Argument(help="The places that contain it, the smallest first.")] = None,
    json: Json = False,
) -> None:
    """A place."""
    _propose("Place", json, name=name, within=within)


@entry.command()
def body(
    name: str,
    qualifier: Annotated[str | None, typer.Option(help="A designation, place, host institution or year.")] = None,
    json: Json = False,
) -> None:
    """A body that is entered under its own name."""
    _propose("Body", json, name=name, qualifier=qualifier)


@entry.command()
def government(
    jurisdiction: str,
    units: Annotated[list[str], typer.Argument(help="Each level, from the highest.")],
    years: Annotated[str | None, typer.Option(help="Of a head of state or a legislature.")] = None,
    holder: Annotated[str | None, typer.Option(help="The short name of a head of state.")] = None,
    number: Annotated[int | None, typer.Option(help="Of a legislature.")] = None,
    place: Annotated[str | None, typer.Option(help="Of a court or consulate, or an embassy's host country.")] = None,
    json: Json = False,
) -> None:
    """A head of state, a legislature, a court, a mission or another unit of a government."""
    additions = {"years": years, "holder": holder, "number": number, "place": place}
    _propose("Government", json, jurisdiction=jurisdiction, unit=units, **additions)


@entry.command()
def law(
    title: Annotated[str | None, typer.Argument(help="Leave it out for a general collection.")] = None,
    year: Annotated[int | None, typer.Option(help="Where two laws have one title.")] = None,
    words_in: WordsIn = None,
    json: Json = False,
) -> None:
    """A law, or a collection of laws."""
    _propose("Law", json, title=title, year=year, language=words_in and words_in.value)


@entry.command()
def treaty(
    date: Annotated[str, typer.Argument(help="Of signing: a year, or a date with its year first or last.")],
    party: Annotated[str | None, typer.Option(help="The other party of two.")] = None,
    name: Annotated[str | None, typer.Option(help="The name of a treaty among four or more.")] = None,
    protocol: Annotated[str | None, typer.Option(metavar="DATE", help="Of a protocol to it.")] = None,
    words_in: WordsIn = None,
    json: Json = False,
) -> None:
    """A treaty, or its protocol."""
    _propose("Treaty", json, date=date, party=party, name=name, protocol=protocol, language=words_in and words_in.value)


@entry.command()
def meeting(
    name: Annotated[str, typer.Argument(help="Its number may still be in it.")],
    date: str | None = None,
    place: str | None = None,
    number: int | None = None,
    json: Json = False,
) -> None:
    """A meeting, exhibition, fair or festival."""
    _propose("Meeting", json, name=name, date=date, place=place, number=number)
