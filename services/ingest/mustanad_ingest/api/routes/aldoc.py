"""The ALDOC manual's printed entry, forms of entry, spellings and order of symbols. Nothing is changed."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Annotated

from fastapi import APIRouter, Query, Request
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from mustanad_formats import UnreadableFile, read_records
from mustanad_formats.isis_items import cited_codes
from mustanad_i18n import InputError, Language
from mustanad_ingest.api.dependencies import UPLOAD, GivenSettings, Ingest, sent_file
from mustanad_ingest.domain import aldoc_forms as forms
from mustanad_ingest.domain.printed_entries import PrintedEntry, printed
from mustanad_ingest.pipeline.reader import on_disk
from mustanad_ingest.storage.libraries import find_library, saved_settings
from mustanad_ingest.storage.master_files import find_bodies
from mustanad_runtime.web.dependencies import Contributor, require_library
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1/aldoc", tags=["ALDOC"])


class PrintedEntries(BaseModel):
    results: list[PrintedEntry]
    more: bool = Field(description="The file has further records: send it again with a larger `offset`.")


class Symbols(BaseModel):
    symbols: list[forms.Part] = Field(max_length=10_000, examples=[["م 12 / د - 10", "ج 01/32/ن س - 1"]])


class FiledSymbols(BaseModel):
    results: list[forms.FiledSymbol]


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise ProblemError(422, error.message) from None
    except UnreadableFile as error:
        raise ProblemError(422, error.finding.message) from None


def _proposal(parts: forms.Parts) -> forms.Proposal:
    with _refusals():
        return forms.Proposal(entry=parts.entry())


@router.post("/printed-entries", openapi_extra=UPLOAD)
async def print_entries(
    caller: Contributor,
    ingest: Ingest,
    request: Request,
    given: GivenSettings,
    library: Annotated[str | None, Query(description="Whose settings and master file. Default: the token's.")] = None,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
    limit: Annotated[int, Query(ge=1, le=5000)] = 1000,
    lang: Language = "en",
) -> PrintedEntries:
    """The records of a file as the manual prints them. Nothing is loaded or kept."""
    store = ingest.runtime.store
    if code := library or caller.library:
        code = (await find_library(store, code))["code"]
        require_library(caller, code)
        given = given.over(await saved_settings(store, code))
    body, _ = await sent_file(request, ingest.settings.max_upload_bytes)
    async with on_disk(ingest.runtime, body) as stream:
        with _refusals():
            page = islice(read_records(stream, given.options(ingest.settings)), offset, offset + limit + 1)
            items = await run_in_threadpool(lambda: list(page))
    bodies = await find_bodies(store, code, (own for item in items for own in cited_codes(item))) if code else {}
    results = await run_in_threadpool(lambda: [printed(item, bodies, lang) for item in items[:limit]])
    return PrintedEntries(results=results, more=len(items) > limit)


@router.get("/entries/person")
def enter_person(parts: Annotated[forms.Person, Query()]) -> forms.Proposal:
    """The heading of a person whose name is given in natural order."""
    return _proposal(parts)


@router.get("/entries/classical")
def enter_classical_name(parts: Annotated[forms.ClassicalName, Query()]) -> forms.Proposal:
    """The heading of an Arabic name from before 1900, from its parts."""
    return _proposal(parts)


@router.get("/entries/place")
def enter_place(parts: Annotated[forms.Place, Query()]) -> forms.Proposal:
    """The heading of a place."""
    return _proposal(parts)


@router.get("/entries/body")
def enter_body(parts: Annotated[forms.Body, Query()]) -> forms.Proposal:
    """The heading of a body that is entered under its own name."""
    return _proposal(parts)


@router.get("/entries/government")
def enter_government(parts: Annotated[forms.Government, Query()]) -> forms.Proposal:
    """The heading of a head of state, a legislature, a court, a mission or another unit of a government."""
    return _proposal(parts)


@router.get("/entries/law")
def enter_law(parts: Annotated[forms.Law, Query()]) -> forms.Proposal:
    """The uniform title of a law, or of a collection of laws."""
    return _proposal(parts)


@router.get("/entries/treaty")
def enter_treaty(parts: Annotated[forms.Treaty, Query()]) -> forms.Proposal:
    """The uniform title of a treaty or of its protocol."""
    return _proposal(parts)


@router.get("/entries/meeting")
def enter_meeting(parts: Annotated[forms.Meeting, Query()]) -> forms.Proposal:
    """The heading of a meeting."""
    return _proposal(parts)


@router.get("/capitals")
def capitalise(parts: Annotated[forms.Capitals, Query()]) -> forms.Proposal:
    """A heading or title in Latin letters, with the capitals that it needs."""
    return _proposal(parts)


@router.get("/arabisations")
def arabise(asked: Annotated[forms.NameToSpell, Query()]) -> forms.Spellings:
    """The Arabic spellings of a foreign name."""
    with _refusals():
        return asked.in_arabic()


@router.get("/romanisations")
def romanise_by_aldoc(asked: Annotated[forms.NameToSpell, Query()]) -> forms.Spellings:
    """The spellings of an Arabic name in the manual's scheme, which is not ALA-LC."""
    with _refusals():
        return asked.in_latin()


@router.post("/symbol-order")
def order_symbols(given: Symbols) -> FiledSymbols:
    """Document symbols of the League of Arab States, in the order of its tables."""
    return FiledSymbols(results=forms.filed_symbols(given.symbols))
