"""A file of records as a response, in bounded memory, and never silently short."""

from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from dataclasses import dataclass
from urllib.parse import quote

import orjson
from fastapi.responses import StreamingResponse

from mustanad_formats import MEDIA_TYPES, RecordTooLong, closing, encode_record, opening, separator
from mustanad_i18n import tr
from mustanad_marc.record import Record
from mustanad_runtime.store import Document
from mustanad_runtime.web.problems import ProblemError

_EXTENSIONS = {"marcxml": "xml", "marc": "mrc", "json": "json", "mrk": "mrk"}
#: A stored record smaller than this would have to double in correction to overflow a field of ISO 2709.
_SUSPECT_BYTES = 5000
_MAX_NAMED = 20


@dataclass(frozen=True, slots=True)
class Selection:
    """The records of one download, and the name of its file."""

    name: str
    pages: Callable[[], AsyncIterator[dict[str, Document]]]
    """Stored documents, each with a `record`."""
    finish: Callable[[Mapping[str, Document]], Awaitable[Mapping[str, Record]]]
    """A page as it goes out."""


async def record_file(selection: Selection, format: str, skip_too_long: bool) -> StreamingResponse:
    """Stream the selected records as a file.

    A status cannot be taken back, so the records that ISO 2709 cannot hold are looked for before the first byte.
    """
    too_long = await _too_long(selection) if format == "marc" else {}
    named = [key.replace("/b/", "/", 1) for key in too_long][:_MAX_NAMED]
    if too_long and not skip_too_long:
        detail = tr(
            "ISO 2709 cannot hold {count} of the records ({records}). {reason} "
            "To have the others as ISO 2709, ask with skip_too_long=true (--skip-too-long)."
        ).filled(count=len(too_long), records=", ".join(named), reason=next(iter(too_long.values())))
        raise ProblemError(422, detail, records=named)
    filename = f"{selection.name.replace(':', '-')}.{_EXTENSIONS[format]}"
    headers = {"Content-Disposition": f'attachment; filename="{filename}"'}
    if too_long:
        headers["Mustanad-Left-Out"] = f"{len(too_long)}: {', '.join(quote(name)[:100] for name in named)}"
    return StreamingResponse(_chunks(selection, format, too_long), headers=headers, media_type=MEDIA_TYPES[format])


async def _too_long(selection: Selection) -> dict[str, str]:
    found = {}
    async for page in selection.pages():
        suspects = {key: one for key, one in page.items() if len(orjson.dumps(one["record"])) > _SUSPECT_BYTES}
        for key, record in (await selection.finish(suspects)).items():
            try:
                encode_record(record, "marc")
            except RecordTooLong as error:
                found[key] = str(error)
    return found


async def _chunks(selection: Selection, format: str, left_out: Mapping[str, str]) -> AsyncIterator[bytes]:
    """Any failure on the way breaks the connection before the last chunk, which every HTTP client reports."""
    yield opening(format)
    lead, between = b"", separator(format)
    async for page in selection.pages():
        records = await selection.finish({key: one for key, one in page.items() if key not in left_out})
        if records:
            yield lead + between.join(encode_record(record, format) for record in records.values())
            lead = between
    yield closing(format)
