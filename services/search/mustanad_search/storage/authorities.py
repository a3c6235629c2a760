"""The read model of authorities: the newest event of each, and the way from a merged id to its survivor."""

from collections.abc import AsyncIterator, Iterable
from urllib.parse import quote

import orjson

from mustanad_contracts.authorities import AuthorityChanged
from mustanad_contracts.event import Event, newest
from mustanad_runtime.messaging.partly_read import Part, PartlyRead
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Document, Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

#: Id -> version, revision, event (see `stored_authority`).
AUTHORITIES = "authorities"
#: Events of different ids arrive in any order, so for a moment a merge and its undoing can point at each other.
_MAX_REDIRECTS = 32

Change = tuple[Document | None, AuthorityChanged]
"""An authority's stored document before an event, and the event."""


class _AuthorityHead(Part, kw_only=True):
    id: str

    @property
    def key(self) -> str:
        return self.id


class AuthorityToStore(PartlyRead[_AuthorityHead]):
    """The rest is decoded when its turn comes: a batch of decoded authorities outgrows the processor's cache."""

    contract = AuthorityChanged
    part_type = _AuthorityHead


async def store_authorities(work: UnitOfWork, events: Iterable[Event]) -> AsyncIterator[Change]:
    """Store each authority's newest event. Yields the changes, of which none is stale or repeated."""
    arrived = newest(events, AuthorityToStore)
    stored = await work.get_many(AUTHORITIES, arrived)
    async for id, one in paced(arrived.items()):
        if id not in stored or stored[id]["version"] < one.version:
            event = AuthorityChanged.model_validate_json(one.message)
            text = event.model_dump_json()
            work.put(AUTHORITIES, id, {"version": event.version, "revision": event.revision, "event": text})
            yield stored.get(id), event


def stored_authority(stored: Document) -> Document:
    """Return the event in a document of `AUTHORITIES`, as JSON. In format 1 the document is the event itself."""
    document: Document = orjson.loads(stored["event"]) if "event" in stored else stored
    return document


def authority_uri(base: str, id: str) -> str:
    """Return an authority's public URI."""
    return f"{base}/v1/authorities/{quote(id, safe='')}"


def to_authority(document: Document) -> AuthorityChanged:
    """Read what `stored_authority` gives as an event."""
    return AuthorityChanged.model_validate(document)


async def get_authority(reader: Reader, id: str) -> AuthorityChanged | None:
    """The authority with this very id, whatever its status."""
    document = await reader.get(AUTHORITIES, id)
    return to_authority(stored_authority(document)) if document else None


async def resolve_documents(reader: Reader, ids: Iterable[str]) -> dict[str, Document]:
    """For each id, the document at the end of its merges, live or deleted. An id that leads nowhere is left out."""
    resolved: dict[str, Document] = {}
    reached = {id: id for id in ids}
    for _ in range(_MAX_REDIRECTS):
        if not reached:
            break
        stored = await reader.get_many(AUTHORITIES, set(reached.values()))
        documents = {id: stored_authority(one) for id, one in stored.items()}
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
