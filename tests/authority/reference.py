"""Reference entities for a `MemoryFile`."""

from datetime import UTC, datetime

from mustanad_authority.storage import reference_files
from mustanad_authority.storage.collections import NAMES
from mustanad_formats.reference.entities import make_entity
from mustanad_marc.mnemonic import parse_field


def entity(id, *headings, variants=(), **more):
    return make_entity(id, map(parse_field, headings), map(parse_field, variants), **more)


POET = entity(
    "wikidata:q1",
    r"=100  0\$aالفرزدق",
    r"=100  0\$aal-Farazdaq",
    variants=[r"=100  0\$aهمام بن غالب بن صعصعة"],
    dates="641-728",
    identifiers=["viaf:11"],
)
NICKNAME, NAME = r"=100  0\$aالفرزدق", r"=100  0\$aهمام بن غالب بن صعصعة"


def change_file(file, change, *entities):
    """Store or drop entities, and then seek every name again as the background pass does."""

    async def store(session):
        name = entities[0].file
        state = (await reference_files.read_files(session.work)).get(name) or reference_files.FileState(name=name)
        state.state, state.loaded = "ready", datetime.now(UTC)
        await change(session.work, state, entities)
        reference_files.save_file(session.work, state)
        session.pending.to_match.update(file.store.all(NAMES))

    file.run(store)


def load(file, *entities):
    change_file(file, reference_files.store_entities, *entities)


def drop(file, *entities):
    change_file(file, reference_files.drop_entities, *entities)
