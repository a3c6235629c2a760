"""`mustanad dewey`."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mustanad.cli.filing_options import read_json
from mustanad.cli.languages import ALSO_LANG, InLanguage, Language
from mustanad.cli.output import print_notice, terminal_safe, write_json
from mustanad.cli.target import Json
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad_dewey import Tables
    from mustanad_sortkey.api.schemas import DeweyPart

commands = typer.Typer()
numbers = typer.Typer(no_args_is_help=True, context_settings=ALSO_LANG)
commands.add_typer(numbers, name="dewey", help="Build and explain Dewey numbers. It needs no catalogue.")


class Scheme(StrEnum):
    ARAB = "arab"
    STANDARD = "standard"


InScheme = Annotated[Scheme | None, typer.Option("--scheme", help="With the Arab modifications, or without them.")]
OwnTables = Annotated[Path | None, typer.Option("--tables", metavar="FILE", help="Your library's tables, as JSON.")]


@contextmanager
def _tables(path: Path | None, language: Language) -> Iterator["Tables"]:
    """The tables to work with. What the work refuses becomes one clear line."""
    from mustanad_dewey import DeweyError, Tables

    try:
        yield Tables(read_json(path) if path else None)
    except DeweyError as error:
        raise CommandError(f"{terminal_safe(error.message.say(language.value))} ({error.rule})") from error


def _print_parts(parts: list["DeweyPart"]) -> None:
    for part in parts:
        print(terminal_safe(f"  {part.table:<9} {part.notation:<8} {part.meaning or ''}").rstrip())


@numbers.command("build")
def build(
    base: Annotated[str, typer.Argument(help="The number to extend, such as 385 or 8فا.")],
    steps: Annotated[
        list[str],
        typer.Argument(
            help="T1:09, T2:44, T3B:1, period:62, schedule:633.11 or 0; also T1:03,zeros=2 and T2:44,range=4-9."
        ),
    ],
    scheme: InScheme = None,
    tables: OwnTables = None,
    language: InLanguage = Language.EN,
    json: Json = False,
) -> None:
    """Build a number from a base and steps. What cannot be checked is marked unverified."""
    import mustanad_dewey as dewey
    from mustanad_sortkey.api.schemas import built_number

    with _tables(tables, language) as known:
        built = dewey.build(base, [dewey.read_step(step) for step in steps], scheme.value if scheme else None, known)
    answer = built_number(built, language.value)
    if json:
        return write_json(answer.model_dump())
    print(answer.number)
    for doubt in answer.doubts:
        print_notice(f"unverified: {doubt.message} ({doubt.rule})")
    return None


@numbers.command("explain")
def explain(
    number: str,
    scheme: InScheme = None,
    tables: OwnTables = None,
    language: InLanguage = Language.EN,
    json: Json = False,
) -> None:
    """Take a number apart. The answer is explained, ambiguous, partial or unknown."""
    import mustanad_dewey as dewey
    from mustanad_sortkey.api.schemas import explained_number

    with _tables(tables, language) as known:
        answer = explained_number(dewey.explain(number, scheme.value if scheme else None, known), language.value)
    if json:
        return write_json(answer.model_dump())
    print(f"{answer.number}: {answer.status}")
    for reading in answer.readings:
        print(f"\nUnder the {reading.scheme} scheme:" if reading.scheme else "")
        print(terminal_safe(f"  {'base':<9} {reading.base:<8} {reading.meaning or ''}").rstrip())
        _print_parts(reading.parts)
        if reading.remainder:
            print(f"  {'unknown':<9} {reading.remainder}")
    return None


@numbers.command("dictionary")
def dictionary(
    languages: Annotated[
        list[str], typer.Argument(help="MARC language codes or class numbers, that of the entry words first.")
    ],
    scheme: InScheme = None,
    tables: OwnTables = None,
    language: InLanguage = Language.EN,
) -> None:
    """The number of a dictionary of one, two or more languages."""
    from mustanad_dewey import dictionary_number

    with _tables(tables, language) as known:
        print(dictionary_number(languages, scheme.value if scheme else None, known))


@numbers.command("notation")
def notation(
    number: Annotated[str, typer.Argument(help="The number of a place's history (951), or of a language (491.7).")],
    language: InLanguage = Language.EN,
) -> None:
    """The Table 2 notation of a place, or the Table 6 notation of a language, as a step for `build`."""
    from mustanad_dewey import table_notation

    with _tables(None, language):
        print(":".join(table_notation(number)))
