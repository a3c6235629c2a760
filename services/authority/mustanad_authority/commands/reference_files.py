"""Loading and removing reference files, and rejecting a match."""

from collections.abc import Sequence
from datetime import UTC, datetime

from mustanad_authority.commands.editor import Editor
from mustanad_authority.domain.model import Authority
from mustanad_authority.pipeline import reference_upkeep
from mustanad_authority.storage.reference_files import SCOPE, FileState, read_files, save_file, store_entities
from mustanad_cataloguing.reference import ReferenceEntity, ReferenceFile
from mustanad_i18n import tr
from mustanad_runtime.errors import ConflictError, InvalidError, NotFoundError
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store.unit_of_work import UnitOfWork

#: A load that lacks more than one in this many of a file's entities is a supplement, and not a newer dump.
_SUPPLEMENT = 5


async def begin_load(runtime: Runtime, name: ReferenceFile) -> FileState:
    """Begin a load of a file. One that was begun earlier can then no longer go on."""
    async with runtime.unit_of_work(SCOPE) as work:
        old = (await read_files(work)).get(name) or FileState(name=name)
        if old.state in ("updating", "removing"):
            raise ConflictError(tr("The last change to {file} is still being carried out.").filled(file=name))
        kept = old.model_dump(include={"name", "entities", "people", "loaded", "dumps"})
        save_file(work, file := FileState(**kept, load=work.revision + 1))
    return file


async def _loading(work: UnitOfWork, name: ReferenceFile, load: int) -> FileState:
    file = (await read_files(work)).get(name)
    if file is None or (file.state, file.load) != ("loading", load):
        raise ConflictError(tr("This load of {file} has ended, or another has begun.").filled(file=name))
    return file


async def add_entities(
    runtime: Runtime, name: ReferenceFile, load: int, entities: Sequence[ReferenceEntity]
) -> FileState:
    """Store a batch of a load's entities."""
    if stranger := next((entity for entity in entities if entity.file != name), None):
        raise InvalidError(tr("{id} is not an entity of {file}.").filled(id=stranger.id, file=name))
    async with runtime.unit_of_work(SCOPE) as work:
        file = await _loading(work, name, load)
        await store_entities(work, file, entities)
        save_file(work, file)
    return file


async def finish_load(
    runtime: Runtime, name: ReferenceFile, load: int, dumps: list[str], *, replace: bool, broken: int
) -> FileState:
    """End a load. In the background, what a newer dump has lost is dropped, and every name is sought again.

    A load with `broken` entries drops nothing unasked, since those may be the very entities that it seems to lack.
    """
    async with runtime.unit_of_work(SCOPE) as work:
        file = await _loading(work, name, load)
        file.absent = file.entities - file.added - file.changed - file.unchanged
        is_whole = not broken and _SUPPLEMENT * file.absent <= file.entities - file.added
        file.dropped = file.absent > 0 and (replace or is_whole)
        file.state, file.loaded, file.dumps = "updating", datetime.now(UTC), dumps
        save_file(work, file)
    runtime.loops[reference_upkeep.LOOP].wake()
    return file


async def remove_file(runtime: Runtime, name: str) -> FileState:
    """Stop using a file at once. What it gave is taken back in the background."""
    async with runtime.unit_of_work(SCOPE) as work:
        if (file := (await read_files(work)).get(name)) is None:
            raise NotFoundError(tr("No reference file {file} is loaded.").filled(file=name))
        file.state, file.cursor = "removing", None
        save_file(work, file)
    runtime.loops[reference_upkeep.LOOP].wake()
    return file


def reject_match(editor: Editor, authority: Authority, entity: str) -> None:
    """Record that an authority is not a reference entity, whichever dump of it is loaded later."""
    if not any(entity in editor.session.names[id].references for id in authority.members):
        raise NotFoundError(tr("{id} is not matched with {entity}.").filled(id=authority.id, entity=entity))
    editor.reject(authority.members, entity)
