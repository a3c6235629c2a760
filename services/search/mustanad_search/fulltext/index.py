"""One tantivy index in one folder: writing events to it, and reading a snapshot of it."""

import asyncio
import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from tantivy import DocAddress, Document, Index, IndexWriter, Query, Searcher

from mustanad_runtime.pacing import paced
from mustanad_search.fulltext.documents import Entry, Indexable, add_terms, entry_of, fingerprint, schema

_WRITER_BYTES = 48_000_000
_MAX_FACET_VALUES = 20_000
#: A snapshot remembers the facets of so many queries with so many hits.
_MAX_KEPT, _WORTH_KEEPING = 200, 50_000
_MAX_LISTINGS = 4000


class IndexFailedError(OSError):
    """The files of the index cannot be read or written."""


class IndexDamagedError(IndexFailedError):
    """They cannot be read."""


@contextmanager
def _failing_as(kind: type[IndexFailedError]) -> Iterator[None]:
    """tantivy reports a bad file as a ValueError, or by a panic, which is no Exception and cannot be imported."""
    try:
        yield
    except BaseException as error:
        if isinstance(error, ValueError | OSError) or type(error).__name__ == "PanicException":
            raise kind(f"the text index failed: {error}") from error
        raise


class Snapshot:
    """The index as it was at one commit."""

    def __init__(self, searcher: Searcher) -> None:
        self._searcher = searcher
        self._large_counts: dict[str, Counter[str]] = {}
        self._listed: dict[tuple[str, str, int], list[str]] = {}

    @property
    def size(self) -> int:
        return self._searcher.num_docs

    def frequency(self, field: str, term: str) -> int:
        """Count the documents that have a term."""
        with _failing_as(IndexDamagedError):
            return self._searcher.doc_freq(field, term)

    def commonest(self, field: str, start: str, limit: int) -> list[str]:
        """Return the commonest terms with this prefix.

        Every such term is read, so full answers are cached: the short prefixes that have thousands are the most asked
        for.
        """
        if (terms := self._listed.get((field, start, limit))) is None:
            terms = self.terms(field, start, limit)
            if len(terms) == limit and len(self._listed) < _MAX_LISTINGS:
                self._listed[field, start, limit] = terms
        return terms

    def terms(self, field: str, start: str, limit: int | None = None) -> list[str]:
        """Return the terms with this prefix, the commonest first."""
        with _failing_as(IndexDamagedError):
            return [term for term, _ in self._searcher.terms_with_prefix(field, start, limit=limit)]

    def count(self, query: Query) -> int:
        """Count the matches of a query."""
        return self.most_used(query, 1)[0]

    def best(self, query: Query, limit: int, offset: int = 0) -> tuple[int, list[Entry]]:
        """How many match, and some of them in the order of their scores."""
        return self._search(query, limit, offset, by_use=False, count=True)

    def most_used(self, query: Query, limit: int, offset: int = 0) -> tuple[int, list[Entry]]:
        """Return the number of matches, and some of them in order of use.

        Nothing is scored, which makes it about three times as fast as `best`.
        """
        return self._search(query, limit, offset, by_use=True, count=True)

    def first(self, query: Query, limit: int, *, by_use: bool = False) -> list[Entry]:
        """The best or the most used, for a caller that needs no count."""
        return self._search(query, limit, 0, by_use=by_use, count=False)[1]

    def _search(self, query: Query, limit: int, offset: int, *, by_use: bool, count: bool) -> tuple[int, list[Entry]]:
        order, weight = ("use", None) if by_use else (None, "weight")
        with _failing_as(IndexDamagedError):
            found = self._searcher.search(query, limit, count, order, offset, weight_by_field=weight)
            total: int = found.count  # type: ignore[attr-defined]
            return total, [Entry.from_bytes(self._searcher.doc(place)["entry"][0]) for _, place in found.hits]

    def facets(self, query: Query) -> Counter[str]:
        """How many matches have each `facet:value`."""
        if (counts := self._large_counts.get(asked := repr(query))) is not None:
            return counts
        request = {name: {"terms": {"field": name, "size": _MAX_FACET_VALUES}} for name in ("kind", "library")}
        with _failing_as(IndexDamagedError):
            answer = self._searcher.aggregate(query, request)
        counts = Counter({f"library:{one['key']}": one["doc_count"] for one in answer["library"]["buckets"]})
        for kind in answer["kind"]["buckets"]:
            for facet in kind["key"].split():
                counts[facet] += kind["doc_count"]
        if max(counts.values(), default=0) > _WORTH_KEEPING and len(self._large_counts) < _MAX_KEPT:
            self._large_counts[asked] = counts
        return counts

    def states(self, ids: Sequence[str]) -> dict[int, tuple[int, int]]:
        """By the fingerprint of each id that was ever written: its newest version, and the digest of its entry."""
        query = Query.term_set_query(schema(), "keys", [f"{kind}:{id}" for id in ids for kind in ("entry", "seen")])
        with _failing_as(IndexDamagedError):
            hits = self._searcher.search(query, 2 * len(ids), count=False).hits
            places: list[DocAddress] = [place for _, place in hits]
            columns = [self._searcher.fast_field_values(name, places) for name in ("owner", "version", "digest")]
        rows = sorted((int(o or 0), int(v or 0), int(d or 0)) for o, v, d in zip(*columns, strict=True))
        return {owner: (version, digest) for owner, version, digest in rows}


class TextIndex:
    """The index, with its writer and its latest snapshot.

    A live authority has an `entry` document. A tiny `seen` document notes a newer version that changed no entry.
    """

    def __init__(self, folder: Path, *, create: bool) -> None:
        self.folder = folder
        self._writer: IndexWriter | None = None
        self._writing: asyncio.Future[int] | None = None
        with _failing_as(IndexFailedError if create else IndexDamagedError):
            if create:
                folder.mkdir(parents=True)
            self._index = Index(schema(), str(folder)) if create else Index.open(str(folder))
            self._index.config_reader("manual")
            self.snapshot = Snapshot(self._index.searcher())
            self.stamp: int = json.loads((folder / "meta.json").read_bytes())["opstamp"]
            """Rises with each commit."""

    async def apply(self, events: Mapping[str, Indexable]) -> None:
        """Index these events, and return once they are durable and searchable. Stale ones are ignored."""
        if not events:
            return
        states = self.snapshot.states(list(events))
        dropped: list[str] = []
        added: list[Document] = []
        async for id, event in paced(events.items()):
            owner = fingerprint(id.encode())
            version, old_digest = states.get(owner, (0, 0))
            if event.version <= version:
                continue
            entry = entry_of(event)
            data = entry.to_bytes() if entry else b""
            digest = fingerprint(data)
            if version:
                dropped += [f"seen:{id}"] if digest == old_digest else [f"seen:{id}", f"entry:{id}"]
            document = Document()
            document.add_integer("owner", owner)
            document.add_integer("version", event.version)
            document.add_integer("digest", digest)
            if entry and digest != old_digest:
                document.add_text("keys", f"entry:{id}")
                add_terms(document, entry, data)
            else:
                document.add_text("keys", f"seen:{id}")
            added.append(document)
        if added:
            self._writing = asyncio.ensure_future(asyncio.to_thread(self._write, dropped, added))
            self.stamp = await asyncio.shield(self._writing)

    def _write(self, dropped: list[str], added: list[Document]) -> int:
        with _failing_as(IndexFailedError):
            # A writer that has failed is not used again, and what it held is forgotten with it.
            writer, self._writer = self._writer or self._index.writer(_WRITER_BYTES, 1), None
            try:
                for key in dropped:
                    writer.delete_documents_by_term("keys", key)
                for document in added:
                    writer.add_document(document)
                stamp = writer.commit()
                self._writer = writer
            finally:
                del writer  # A traceback would keep it, and the lock that it holds.
                self._index.reload()
                self.snapshot = Snapshot(self._index.searcher())
        return stamp

    async def close(self) -> None:
        """Let a commit and the merges under way finish."""
        if self._writing:
            await asyncio.wait([self._writing])
        writer, self._writer = self._writer, None
        if writer:
            with suppress(IndexFailedError), _failing_as(IndexFailedError):
                await asyncio.to_thread(writer.wait_merging_threads)
