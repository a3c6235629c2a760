"""Building and explaining Dewey numbers, with the shipped sample or a library's own tables.

A library's tables are under its own licence, so they serve only requests that carry its token.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Annotated, Any

import orjson
from fastapi import APIRouter, Path, Query
from pydantic import BaseModel, ConfigDict, Field

import mustanad_dewey as dewey
from mustanad_marc.findings import Language
from mustanad_runtime.auth import Caller
from mustanad_runtime.web.dependencies import Contributor, require_library
from mustanad_runtime.web.problems import ProblemError
from mustanad_sortkey.api.routes.keys import Filing
from mustanad_sortkey.api.schemas import (
    BuiltNumber,
    DictionaryNumber,
    ExplainedNumber,
    TableNotation,
    built_number,
    explained_number,
)
from mustanad_sortkey.pipeline.filing_state import FilingState

router = APIRouter(prefix="/v1/dewey", tags=["Dewey numbers"])

_TABLES = "dewey-tables"
_MAX_BYTES = 8 * 1024 * 1024
Short = Annotated[str, Field(max_length=60)]
Number = Annotated[str, Query(max_length=60, examples=["385.0944"])]
Languages = Annotated[
    str,
    Query(
        max_length=200,
        description="MARC language codes or class numbers, with commas between, that of the entry words first.",
        examples=["eng,fre"],
    ),
]
Library = Annotated[str, Path(max_length=64)]


class StepToAdd(BaseModel):
    model_config = ConfigDict(extra="forbid")

    table: dewey.Table
    notation: Short
    zeros: int | None = Field(None, ge=0, le=4, description="Before a standard subdivision, as the schedules print.")
    range: tuple[Short, Short] | None = Field(None, description="Of the add instruction.")
    after: Short | None = Field(None, description="Add only the digits that follow this prefix.")


class NumberToBuild(BaseModel):
    model_config = ConfigDict(json_schema_extra={"examples": [{"base": "385", "steps": ["T1:09", "T2:44"]}]})

    base: Short
    steps: list[Short | StepToAdd] = Field(max_length=12)
    scheme: dewey.Scheme | None = Field(None, description="`arab` for the Arab modifications.")
    language: Language = "en"


class LibraryTables(BaseModel):
    model_config = ConfigDict(extra="forbid")

    scheme: dewey.Scheme | None = Field(None, description="The scheme that the library classes by.")
    tables: dict[str, Any] = Field({}, examples=[{"notation": {"T2": {"55": "Iran"}}, "bases": {"780": {"zeros": 0}}}])


@contextmanager
def _refusing(language: Language) -> Iterator[None]:
    try:
        yield
    except dewey.DeweyError as error:
        raise ProblemError(422, error.message.say(language), rule=error.rule) from error


def _build(wanted: NumberToBuild, scheme: dewey.Scheme | None, tables: dewey.Tables | None) -> BuiltNumber:
    with _refusing(wanted.language):
        steps = [dewey.read_step(s) if isinstance(s, str) else dewey.Step(**dict(s)) for s in wanted.steps]
        return built_number(dewey.build(wanted.base, steps, wanted.scheme or scheme, tables), wanted.language)


def _dictionary(
    languages: str, scheme: dewey.Scheme | None, tables: dewey.Tables | None, language: Language
) -> DictionaryNumber:
    with _refusing(language):
        codes = languages.lower().replace("،", ",").replace(",", " ").split()
        return DictionaryNumber(number=dewey.dictionary_number(codes, scheme, tables))


@lru_cache(maxsize=8)
def _read_tables(text: str) -> dewey.Tables:
    return dewey.Tables(orjson.loads(text))


async def _own(filing: FilingState, caller: Caller, library: str) -> tuple[dewey.Scheme | None, str]:
    require_library(caller, library)
    stored = await filing.runtime.store.get(_TABLES, library.upper())
    if stored is None:
        raise ProblemError(404, f"The library {library} has supplied no Dewey tables.")
    return stored["scheme"], stored["tables"]


@router.post("/build")
async def build_number(wanted: NumberToBuild) -> BuiltNumber:
    """Build a number. A step that an instruction forbids, or whose result would be a guess, is refused."""
    return _build(wanted, None, None)


@router.get("/explain")
async def explain_number(
    number: Number, scheme: dewey.Scheme | None = None, language: Language = "en"
) -> ExplainedNumber:
    """Take a number apart, as far as the shipped sample of the tables goes."""
    with _refusing(language):
        return explained_number(dewey.explain(number, scheme), language)


@router.get("/dictionary")
async def number_a_dictionary(
    languages: Languages, scheme: dewey.Scheme | None = None, language: Language = "en"
) -> DictionaryNumber:
    """The number of a dictionary of one, two or more languages."""
    return _dictionary(languages, scheme, None, language)


@router.get("/notation")
async def derive_notation(
    number: Annotated[str, Query(max_length=60, examples=["951"])], language: Language = "en"
) -> TableNotation:
    """A place's Table 2 notation from the number of its history, or a language's Table 6 notation from its own."""
    with _refusing(language):
        table, notation = dewey.table_notation(number)
    return TableNotation(table=table, notation=notation)


@router.put("/libraries/{library}", status_code=204)
async def supply_tables(library: Library, supplied: LibraryTables, filing: Filing, caller: Contributor) -> None:
    """Replace a library's own notation and instructions, and say which scheme it uses."""
    require_library(caller, library)
    with _refusing("en"):
        dewey.Tables(supplied.tables)
    try:
        text = orjson.dumps(supplied.tables)
    except orjson.JSONEncodeError as error:
        raise ProblemError(422, f"The tables cannot be kept: {error}.") from error
    if len(text) > _MAX_BYTES:
        raise ProblemError(413, f"The tables may have {_MAX_BYTES} bytes at most.")
    async with filing.runtime.unit_of_work(_TABLES) as work:
        work.put(_TABLES, library.upper(), {"scheme": supplied.scheme, "tables": text.decode()})


@router.get("/libraries/{library}")
async def supplied_tables(library: Library, filing: Filing, caller: Contributor) -> LibraryTables:
    """What a library has supplied."""
    scheme, text = await _own(filing, caller, library)
    return LibraryTables(scheme=scheme, tables=orjson.loads(text))


@router.post("/libraries/{library}/build")
async def build_with_own_tables(
    library: Library, wanted: NumberToBuild, filing: Filing, caller: Contributor
) -> BuiltNumber:
    """Build a number with a library's own tables."""
    scheme, text = await _own(filing, caller, library)
    return _build(wanted, scheme, _read_tables(text))


@router.get("/libraries/{library}/explain")
async def explain_with_own_tables(
    library: Library, number: Number, filing: Filing, caller: Contributor, language: Language = "en"
) -> ExplainedNumber:
    """Take a number apart with a library's own tables."""
    scheme, text = await _own(filing, caller, library)
    with _refusing(language):
        return explained_number(dewey.explain(number, scheme, _read_tables(text)), language)


@router.get("/libraries/{library}/dictionary")
async def number_a_dictionary_with_own_tables(
    library: Library, languages: Languages, filing: Filing, caller: Contributor, language: Language = "en"
) -> DictionaryNumber:
    """The number of a dictionary, with a library's own tables."""
    scheme, text = await _own(filing, caller, library)
    return _dictionary(languages, scheme, _read_tables(text), language)
