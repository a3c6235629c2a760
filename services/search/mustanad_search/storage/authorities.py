"""The read model of authorities: the newest event of each, and the way from a merged id to its survivor."""

from collections.abc import Iterable
from urllib.parse import quote

from mustanad_contracts.authorities import AuthorityChanged
from mustanad_contracts.event import Event, newest
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Document, Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

AUTHORITIES = "authorities"
#: Events of different ids arrive in any order, so for a moment a merge and its undoing can point at each other.
_MAX_REDIRECTS = 32

Change = tuple[Document | None, AuthorityChanged]
"""An authority's stored document before an event, and the event."""


async def store_authorities(work: UnitOfWork, events: Iterable[Event]) -> list[Change]:
    """Store each authority's newest event. Returns the changes, of which none is stale or repeated."""
    arrived = newest(events, AuthorityChanged)
    stored = await work.get_many(AUTHORITIES, arrived)
    changes: list[Change] = [
        (stored.get(id), event)
        for id, event in arrived.items()
        if id not in stored or stored[id]["version"] < event.version
    ]
    async for _, event in paced(changes):
        work.put(AUTHORITIES, event.id, event.model_dump(mode="json"))
    return changes


def authority_uri(base: str, id: str) -> str:
    """Return an authority's public URI."""
    return f"{base}/v1/authorities/{quote(id, safe='')}"


def to_authority(document: Document) -> AuthorityChanged:
    """Read a stored document as its event."""
    return AuthorityChanged.model_validate(document)


async def get_authority(reader: Reader, id: str) -> AuthorityChanged | None:
    """The authority with this very id, whatever its status."""
    document = await reader.get(AUTHORITIES, id)
    return to_authority(document) if document else None


async def resolve_documents(reader: Reader, ids: Iterable[str]) -> dict[str, Document]:
    """For each id, the document at the end of its merges, live or deleted. An id that leads nowhere is left out."""
    resolved: dict[str, Document] = {}
    reached = {id: id for id in ids}
    for _ in range(_MAX_REDIRECTS):
        if not reached:
            break
        documents = await reader.get_many(AUTHORITIES, set(reached.values()))
        onward = {}
        for id, at in reached.items():
            if (document := documents.get(at)) is None:
                continue
            if document["status"] == "merged" and document["replaced_by"]:
                onward[id] = document["replaced_by"][0]
            else:
                resolved[id] = document
        reached = onward
    return resolved


async def resolve(reader: Reader, ids: Iterable[str]) -> dict[str, AuthorityChanged]:
    """Follow each id through its merges, and return the authority at the end as an event."""
    documents = await resolve_documents(reader, ids)
    events = {document["id"]: document for document in documents.values()}
    read = {id: to_authority(document) for id, document in events.items()}
    return {id: read[document["id"]] for id, document in documents.items()}
