"""Member libraries. A code is known in any case (MA-43) and always shown as it was registered."""

import re
from typing import Annotated

from pydantic import AfterValidator, BaseModel, Field

from mustanad_contracts.access import LibraryChanged
from mustanad_i18n import InputError, tr
from mustanad_ingest.domain.reading_settings import ReadingSettings
from mustanad_marc.identifiers import OWN_CODE
from mustanad_runtime.agency import agency_code
from mustanad_runtime.errors import ConflictError, InvalidError, NotFoundError
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import Document, Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

LIBRARIES = "libraries"
TALLIES = "library_tallies"

_CODE = r"^[A-Za-z0-9][A-Za-z0-9_.:-]{0,31}$"


def _checked_code(code: str) -> str:
    if not re.fullmatch(_CODE, code):
        raise InputError(tr("A code is up to 32 ASCII letters, digits and _.:- signs, with no sign first."))
    return code


LibraryCode = Annotated[
    str, AfterValidator(_checked_code), Field(examples=["LeBAU"], json_schema_extra={"pattern": _CODE})
]
LibraryName = Annotated[str, Field(min_length=1, max_length=300)]


class Library(BaseModel):
    code: str
    name: str
    trusted: bool = Field(True, description="Its authority records act on other libraries' headings without review.")
    publishes_private: bool = Field(False, description="Anyone may read its local, private and staff fields.")
    holdings: int = Field(0, description="Its live records.")
    contributions: int = Field(0, description="Finished contributions; the counts below are over all of them.")
    accepted: int = 0
    unchanged: int = 0
    rejected: int = 0


def library_scope(code: str) -> str:
    """Return the scope in which a library's records, contributions and counts are written."""
    return f"library:{code}"


async def find_library(reader: Reader, code: str) -> Document:
    """Read a library, or raise `NotFoundError`."""
    library = await reader.get(LIBRARIES, code.casefold())
    if library is None:
        raise NotFoundError(
            tr("There is no library {code}. An administrator adds one with `mustanad library add`.").filled(code=code)
        )
    return library


async def with_tallies(reader: Reader, libraries: list[Document]) -> list[Library]:
    """Add their running counts to stored libraries."""
    tallies = await reader.get_many(TALLIES, [library["code"] for library in libraries])
    return [Library(**library, **tallies.get(library["code"], {})) for library in libraries]


async def register(runtime: Runtime, code: str, name: str, *, trusted: bool) -> Library:
    """Register a new library. Its code must be free."""
    if code.casefold() in (OWN_CODE.casefold(), agency_code().casefold()):
        shown = OWN_CODE if code.casefold() == OWN_CODE.casefold() else code
        raise InvalidError(tr("The code {code} is the catalogue's own.").filled(code=shown))
    library = {"code": code, "name": name, "trusted": trusted}
    async with runtime.unit_of_work(LIBRARIES) as work:
        if known := await work.get(LIBRARIES, code.casefold()):
            raise ConflictError(tr("The library {code} is already registered.").filled(code=known["code"]))
        save_library(work, library)
    return Library.model_validate(library)


async def change(runtime: Runtime, code: str, changes: Document) -> Library:
    """Change a library's name, trust or privacy."""
    async with runtime.unit_of_work(LIBRARIES) as work:
        library = await find_library(work, code) | changes
        save_library(work, library)
    return (await with_tallies(runtime.store, [library]))[0]


def save_library(work: UnitOfWork, library: Document) -> None:
    """Store a library and send its event. The work must be in the scope `LIBRARIES`."""
    work.put(LIBRARIES, library["code"].casefold(), library)
    work.emit(LibraryChanged(version=work.revision + 1, **library))


READING_SETTINGS = "reading_settings"


async def saved_settings(reader: Reader, library: str) -> ReadingSettings:
    """Read the settings by which a library's files are read."""
    return ReadingSettings.model_construct(**await reader.get(READING_SETTINGS, library) or {})
