"""Reference files, and an authority's matches in them."""

import asyncio
import re
import tempfile
from typing import IO, Annotated

from fastapi import APIRouter, Query, Request
from pydantic import AfterValidator, BaseModel, Field

from mustanad_authority.api.changes import Outcome, Reasoned, RunCommand
from mustanad_authority.api.dependencies import File, Lang, Reason, reasons_of
from mustanad_authority.commands import reference_files as commands
from mustanad_authority.commands.editor import Editor, get_authority
from mustanad_authority.domain import reference_matching
from mustanad_authority.pipeline.reference_matches import fetch_evidence
from mustanad_authority.storage.reference_files import FileState, read_files
from mustanad_cataloguing.reference import FILE_TITLES, ReferenceEntity, ReferenceFile, with_dates
from mustanad_formats import UnreadableFile
from mustanad_marc.findings import Phrase
from mustanad_marc.headings import display_text
from mustanad_runtime.findings import ReportedFinding, reported
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.web.dependencies import Admin
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1", tags=["reference files"])

_ID = re.compile(r"(lccn|viaf|wikidata|ror):[a-z0-9]{1,50}")
_IDENTIFIER = re.compile(r"[a-z]{1,10}:[a-z0-9-]{1,50}")
_BINARY = {"content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}}
Replace = Annotated[bool, Query(description="Drop all that earlier loads gave and this one lacks, however much.")]


def _well_formed(entity: ReferenceEntity) -> ReferenceEntity:
    forms = (*entity.headings, *entity.variants)
    if not _ID.fullmatch(entity.id) or not all(map(_IDENTIFIER.fullmatch, entity.identifiers)):
        raise ValueError("an id is written as scheme:number, in lower case")
    if not entity.headings or not all(form.tag in ("100", "110", "111") and form.first("a") for form in forms):
        raise ValueError("an entity needs a heading, and each form is a 100, 110 or 111 with a $a")
    if any(len(field.tag) != 3 or len(field.indicators) != 2 for field in (*forms, *entity.attributes)):
        raise ValueError("a field has a tag of three characters and two indicators")
    return entity


class Files(BaseModel):
    results: list[FileState]


class Batch(BaseModel):
    entities: list[Annotated[ReferenceEntity, AfterValidator(_well_formed)]] = Field(max_length=20_000)


class Finishing(BaseModel):
    dumps: list[Annotated[str, Field(max_length=255)]] = Field([], max_length=1000, description="The files' names.")
    broken: int = Field(0, ge=0, description="How many of their entries could not be read.")


class Loaded(BaseModel):
    files: list[FileState] = Field(description="Those that the dump had entities of.")
    entries: int
    passed_over: int = Field(description="Entries of other things, such as subjects.")
    broken: int
    faults: list[ReportedFinding] = Field(description="Those of the first few broken entries.")


class Match(BaseModel):
    id: str = Field(examples=["viaf:2749071"])
    file: ReferenceFile
    title: str = Field(description="The file's.")
    uri: str
    headings: list[str]
    score: float
    used: bool = Field(description="The match is sure, and the record draws on it. Otherwise it is only possible.")
    reasons: list[Reason]


class Matches(BaseModel):
    results: list[Match]
    rejected: list[str]


@router.get("/reference-files")
async def list_files(file: File) -> Files:
    """The reference files that are loaded."""
    return Files(results=list((await read_files(file.runtime.store)).values()))


@router.post("/reference-files", openapi_extra={"requestBody": _BINARY})
async def load_dump(
    _: Admin,
    file: File,
    request: Request,
    filename: Annotated[str, Query(max_length=255)] = "",
    replace: Replace = False,
    arabic_script: Annotated[bool, Query(description="Only the entities with a form in Arabic script.")] = False,
    lang: Lang = "en",
) -> Loaded:
    """Load a dump, sent as the body. The answer comes when it is stored; the catalogue follows in the background.

    For a very large dump use `mustanad reference load`, which reads it where it lies and sends only the entities.
    """
    from mustanad_formats.reference import DumpCounts, read_batches

    counts, loads = DumpCounts(), {}
    with await _spooled(request, file.runtime) as dump:
        batches = read_batches(dump, counts, arabic_script)
        try:
            while (batch := await asyncio.to_thread(next, batches, None)) is not None:
                for name, entities in batch.items():
                    if name not in loads:
                        loads[name] = (await commands.begin_load(file.runtime, name)).load
                    await commands.add_entities(file.runtime, name, loads[name], entities)
        except UnreadableFile as error:
            said = zip(error.finding.message, error.finding.mend or ("",) * 3, strict=True)
            raise ProblemError(422, Phrase(*(" ".join(texts).strip() for texts in said))) from error
    dumps = [filename] * bool(filename)
    files = [
        await commands.finish_load(file.runtime, *load, dumps, replace=replace, broken=counts.broken)
        for load in loads.items()
    ]
    faults = [reported(fault, lang) for fault in counts.faults]
    return Loaded(files=files, **vars(counts) | {"faults": faults})


async def _spooled(request: Request, runtime: Runtime) -> IO[bytes]:
    """A zip is read from its end, so the dump is put on disk first."""
    runtime.folder.mkdir(parents=True, exist_ok=True)
    dump = tempfile.TemporaryFile(dir=runtime.folder)  # noqa: SIM115
    try:
        async for chunk in request.stream():
            dump.write(chunk)
    except BaseException:
        dump.close()
        raise
    dump.seek(0)
    return dump


@router.post("/reference-files/{name}/loads", status_code=201)
async def begin_load(_: Admin, file: File, name: ReferenceFile) -> FileState:
    """Begin a load in batches. The answer's `load` is its number."""
    return await commands.begin_load(file.runtime, name)


@router.post("/reference-files/{name}/loads/{load}/entities")
async def add_entities(_: Admin, file: File, name: ReferenceFile, load: int, body: Batch) -> FileState:
    """Store a batch of entities."""
    return await commands.add_entities(file.runtime, name, load, body.entities)


@router.post("/reference-files/{name}/loads/{load}/finish")
async def finish_load(
    _: Admin, file: File, name: ReferenceFile, load: int, body: Finishing, replace: Replace = False
) -> FileState:
    """End a load. What it lacks of earlier loads is dropped, unless that is over a fifth or it had broken entries."""
    return await commands.finish_load(file.runtime, name, load, body.dumps, replace=replace, broken=body.broken)


@router.delete("/reference-files/{name}", status_code=202)
async def remove_file(_: Admin, file: File, name: str) -> FileState:
    """Remove a file. All that it gave is taken back in the background."""
    return await commands.remove_file(file.runtime, name)


@router.get("/authorities/{id}/matches")
async def list_matches(file: File, id: str, lang: Lang = "en") -> Matches:
    """The entities of reference files that an authority is, or may be."""
    session = file.read_session()
    authority, files = await get_authority(session, id), await read_files(session.work)
    members = await session.members(authority) if authority.live else []
    rejected = sorted({entity for name in members for entity in name.rejected})
    fits = sorted((edge.score, entity, name.id) for name in members for entity, edge in name.references.items())
    best = {entity: (score, session.names[name]) for score, entity, name in fits if entity not in rejected}
    await session.fetch_entities(best)
    counts = await fetch_evidence(session, files.values(), [session.profiles.of(name) for _, name in best.values()])
    results = []
    for key, (score, name) in best.items():
        if (entity := session.entities.get(key)) and entity.file in files:
            found = reference_matching.compare(
                session.profiles.of(name), entity, session.spellings, counts[entity.file]
            )
            match = Match(
                id=key,
                file=entity.file,
                title=FILE_TITLES[entity.file],
                uri=entity.uri,
                headings=[display_text(with_dates(form, entity.dates)) for form in entity.headings],
                score=score,
                used=key in authority.references,
                reasons=reasons_of(found, lang) if found else [],
            )
            results.append(match)
    return Matches(results=sorted(results, key=lambda one: (not one.used, -one.score)), rejected=rejected)


@router.post("/authorities/{id}/matches/{entity}/reject")
async def reject_match(change: RunCommand, id: str, entity: str, body: Reasoned | None = None) -> Outcome:
    """The authority is not this entity. What the entity gave is taken back, and no later dump matches them again."""

    async def operation(editor: Editor) -> None:
        commands.reject_match(editor, await editor.open(id), entity.lower())

    return await change("unmatch", body.why if body else "", operation)
