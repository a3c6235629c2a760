"""The routes of exports and feeds."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Path, Query
from fastapi.responses import Response, StreamingResponse

from mustanad_contracts.records import record_key
from mustanad_formats import MEDIA_TYPES, RecordTooLong, write_records
from mustanad_i18n import tr
from mustanad_marc import findings
from mustanad_marc.headings import HeadingType
from mustanad_marc.record import Record
from mustanad_runtime.store import Document
from mustanad_runtime.web.problems import ProblemError
from mustanad_search.api.dependencies import CurrentAudience, Exporter, Exports
from mustanad_search.api.record_files import Selection, record_file
from mustanad_search.exports.authority_file import exported_authority, stored_authorities
from mustanad_search.exports.corrected import correct_records, stored_records
from mustanad_search.exports.editions import ExportOptions
from mustanad_search.exports.feed import Feed, read_feed
from mustanad_search.exports.journal import latest_stamp
from mustanad_search.exports.links import link_lines
from mustanad_search.exports.report import ChangeReport, Outcome, as_csv, change_report
from mustanad_search.storage.libraries import library_code
from mustanad_search.storage.records import RECORDS

router = APIRouter(prefix="/v1", tags=["exports"])

Format = Literal["marcxml", "marc", "json", "mrk"]
Library = Annotated[str | None, Query(description="A library's code, in any case.", examples=["NILE"])]
Script = Annotated[
    str | None, Query(pattern="^[A-Za-z]{4}$", description="ISO 15924: the script of the heading.", examples=["Arab"])
]
Language = Annotated[
    str | None,
    Query(
        pattern="^[A-Za-z]{2,3}$",
        description="The language of the heading. A record's default is its 040 $b.",
        examples=["fa"],
    ),
]
SkipTooLong = Annotated[
    bool, Query(description="Leave out what ISO 2709 cannot hold, and name it in the header Mustanad-Left-Out.")
]
Cursor = Annotated[
    str | None, Query(pattern="^[0-9]{1,17}$", description="From a feed, or from the header Mustanad-Cursor.")
]

_JSON_LINES = "application/x-ndjson"
_RECORD_FILE: dict[int | str, dict[str, Any]] = {200: {"content": {kind: {} for kind in MEDIA_TYPES.values()}}}


async def _form_options(script: Script = None, language: Language = None) -> ExportOptions:
    return ExportOptions(True, script and script.title(), language and language.lower())


FormOptions = Annotated[ExportOptions, Depends(_form_options)]


async def _record_options(
    forms: FormOptions,
    flip: Annotated[bool, Query(description="If false, headings only gain their $0.")] = True,
    established_only: Annotated[
        bool, Query(description="Take only the forms that a member or a cataloguer has established.")
    ] = False,
) -> ExportOptions:
    if not flip and (forms.script or forms.language):
        raise ProblemError(422, tr("With links only no heading changes, so no script or language can be chosen."))
    return ExportOptions(flip, forms.script, forms.language, established_only)


RecordOptions = Annotated[ExportOptions, Depends(_record_options)]


async def _registered(exports: Exporter, library: str | None) -> str | None:
    return None if library is None else await library_code(exports.runtime.store, library)


@router.get("/exports/links", response_class=StreamingResponse, responses={200: {"content": {_JSON_LINES: {}}}})
async def export_links(exports: Exports, library: Library = None) -> StreamingResponse:
    """A JSON line for each name heading, with the authority that it is linked to."""
    lines = link_lines(exports.runtime.store, await _registered(exports, library))
    return StreamingResponse(lines, media_type=_JSON_LINES)


@router.get("/exports/authorities", response_class=StreamingResponse, responses=_RECORD_FILE)
async def export_authorities(
    exports: Exports,
    audience: CurrentAudience,
    options: FormOptions,
    format: Format = "marcxml",
    library: Library = None,
    type: Annotated[list[HeadingType] | None, Query()] = None,
    deleted: Annotated[bool, Query(description="Also the records of merged and deleted authorities.")] = False,
    skip_too_long: SkipTooLong = False,
) -> StreamingResponse:
    """The authority file, or the authorities that one library uses or has contributed."""
    code = await _registered(exports, library)

    async def finish(page: Mapping[str, Document]) -> dict[str, Record]:
        return {id: exported_authority(authority, options, audience) for id, authority in page.items()}

    pages = partial(stored_authorities, exports.runtime.store, code, type or (), deleted)
    response = await record_file(Selection("authorities", pages, finish), format, skip_too_long)
    if not audience.gets_notes:
        response.headers["Mustanad-Staff-Fields"] = "withheld"
    return response


@router.get("/exports/records", response_class=StreamingResponse, responses=_RECORD_FILE)
async def export_records(
    exports: Exports,
    audience: CurrentAudience,
    options: RecordOptions,
    format: Format = "marcxml",
    library: Library = None,
    since: Cursor = None,
    skip_too_long: SkipTooLong = False,
) -> StreamingResponse:
    """Corrected bibliographic records. The header Mustanad-Cursor is where to go on from, by `since` or the feed."""
    store, code = exports.runtime.store, await _registered(exports, library)
    if since is not None and code is None:
        raise ProblemError(422, tr("Changes are kept for each library: `since` needs a `library`."))
    cursor = await latest_stamp(store)
    pages = partial(stored_records, store, code, None if since is None else int(since))
    selection = Selection(code or "records", pages, partial(correct_records, store, options=options, audience=audience))
    response = await record_file(selection, format, skip_too_long)
    response.headers["Mustanad-Cursor"] = str(cursor)
    if code and not audience.sees_private(code):
        response.headers["Mustanad-Private-Fields"] = "withheld"
    return response


@router.get("/exports/records/{library}/{record:path}", response_class=Response, responses=_RECORD_FILE)
async def export_record(
    exports: Exports,
    audience: CurrentAudience,
    options: RecordOptions,
    library: Annotated[str, Path(examples=["NILE"])],
    record: Annotated[str, Path(description="Its 001.")],
    format: Format = "marcxml",
) -> Response:
    """One corrected record."""
    store = exports.runtime.store
    code = await library_code(store, library)
    stored = await store.get_many(RECORDS, [record_key(code, "bibliographic", record)])
    if not stored:
        raise ProblemError(
            404, tr("The library {code} has no bibliographic record {record}.").filled(code=code, record=record)
        )
    try:
        content = b"".join(write_records((await correct_records(store, stored, options, audience)).values(), format))
    except RecordTooLong as error:
        raise ProblemError(422, str(error)) from error
    return Response(content, media_type=MEDIA_TYPES[format])


@router.get("/exports/changes", response_model=ChangeReport, responses={200: {"content": {"text/csv": {}}}})
async def export_changes(
    exports: Exports,
    options: RecordOptions,
    library: Annotated[str, Query(description="A library's code, in any case.", examples=["NILE"])],
    format: Literal["json", "csv"] = "json",
    outcome: Annotated[Outcome | None, Query(description="Only the rows of this outcome.")] = None,
    offset: Annotated[int, Query(ge=0)] = 0,
    limit: Annotated[int | None, Query(ge=1, description="By default, every row.")] = None,
    lang: Annotated[findings.Language, Query(description="The language of `why`.")] = "en",
) -> Response:
    """Each heading that a library's corrected records change, and each change that is held back, with the reason."""
    store = exports.runtime.store
    code = await library_code(store, library)
    report = await change_report(store, code, options, lang, outcome, slice(offset, limit and offset + limit))
    if format == "json":
        return Response(report.model_dump_json() + "\n", media_type="application/json")
    headers = {"Content-Disposition": f'attachment; filename="{code.replace(":", "-")}-changes.csv"'}
    return Response(as_csv(report), headers=headers, media_type="text/csv; charset=utf-8")


@router.get("/feeds/{library}")
async def library_feed(
    exports: Exports,
    audience: CurrentAudience,
    options: RecordOptions,
    library: Annotated[str, Path(examples=["NILE"])],
    cursor: Cursor = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> Feed:
    """What changed in a library's corrected records since a cursor, with the fields before and after."""
    store = exports.runtime.store
    return await read_feed(store, await library_code(store, library), int(cursor or 0), limit, options, audience)
