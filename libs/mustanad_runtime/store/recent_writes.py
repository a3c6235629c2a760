"""The keys that a scope's last commits wrote, so that work which is run again need not read all again."""

from collections import defaultdict

from mustanad_runtime.store import Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

RECENT_WRITES = "_recent_writes"
_COMMITS_KEPT = 32
#: With this many, the document is well within what the store takes.
_MAX_CHARACTERS = 400_000


def _key(scope: str, revision: int) -> str:
    return f"{scope} {revision % _COMMITS_KEPT}"


def note_writes(work: UnitOfWork) -> None:
    """Commit with this work the keys that it writes, unless they are too many."""
    keys = {collection: list(documents) for collection, documents in work.writes.items()}
    if keys and sum(sum(map(len, some)) for some in keys.values()) <= _MAX_CHARACTERS:
        work.put(RECENT_WRITES, _key(work.scope, work.revision), {"revision": work.revision, "keys": keys})


async def written_between(reader: Reader, scope: str, revisions: range) -> dict[str, set[str]] | None:
    """Return by collection the keys that were written at these revisions, or None if some commit did not note them."""
    if len(revisions) > _COMMITS_KEPT:
        return None
    notes = (await reader.get_many(RECENT_WRITES, [_key(scope, revision) for revision in revisions])).values()
    if {note["revision"] for note in notes} != set(revisions):
        return None
    written: dict[str, set[str]] = defaultdict(set)
    for note in notes:
        for collection, keys in note["keys"].items():
            written[collection].update(keys)
    return written
