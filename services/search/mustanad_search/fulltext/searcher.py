"""A search from end to end: ever looser queries until one has hits, ranked a window at a time."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from tantivy import Occur, Query

from mustanad_marc.identifiers import OWN_CODE, read_identifier
from mustanad_runtime.agency import agency_code
from mustanad_search.fulltext.analyzer import name_key, terms
from mustanad_search.fulltext.documents import Entry
from mustanad_search.fulltext.index import Snapshot
from mustanad_search.fulltext.query import MAX_CHARACTERS, ParsedQuery, all_authorities, any_of, filtered, term
from mustanad_search.fulltext.ranking import Hit, Ranker, unranked
from mustanad_text.folding import fold, fold_strictly, tidy, words

#: The index orders all the hits roughly; each run of this many is then ranked closely.
WINDOW = 100
SUGGEST_WINDOW = _PARTIAL_WINDOW = 40
#: No hit beyond this is reached by paging.
MAX_OFFSET = 10_000
_MAX_NAMED = 5
#: The candidates for a whole heading: all who have its words, whatever their dates.
_MAX_NAMESAKES = 2000
FACETS = ("type", "script", "library", "century", "status")

Filters = Mapping[str, Sequence[object]]


class Results:
    """The hits of one query. Their order does not depend on the size of the pages; without `rank`, it is by use."""

    def __init__(
        self, snapshot: Snapshot, query: Query, rank: Callable[[Entry], Hit] | None = None, window: int = WINDOW
    ) -> None:
        self._snapshot, self._query, self._rank, self._window = snapshot, query, rank, window
        self._fetch = snapshot.best if rank else snapshot.most_used
        self.total, self._first = self._fetch(query, window, 0)
        self._windows: dict[int, list[Hit]] = {}

    def window(self, number: int) -> list[Hit]:
        """Return one window of hits, ranked."""
        if number not in self._windows:
            size = self._window
            entries = self._fetch(self._query, size, number * size)[1] if number else self._first
            hits = [(self._rank or unranked)(entry) for entry in entries]
            self._windows[number] = sorted(hits, key=lambda hit: hit.order) if self._rank else hits
        return self._windows[number]

    def page(self, start: int, limit: int) -> list[Hit]:
        """Return the hits from a position."""
        size, end = self._window, min(start + limit, self.total, MAX_OFFSET)
        if start >= end:
            return []
        hits = [hit for number in range(start // size, (end - 1) // size + 1) for hit in self.window(number)]
        return hits[start % size :][: end - start]

    def position_after(self, id: str, expected: int) -> int:
        """Where the page after a hit begins, though a few hits may have come or gone since it was shown."""
        number = max(0, expected - 1) // self._window
        ids = [hit.entry.id for hit in self.window(number)] if number * self._window < self.total else []
        return number * self._window + ids.index(id) + 1 if id in ids else expected

    def keep_plausible(self) -> None:
        """Keep, of the first window, the hits that are worth showing."""
        hits = self._windows[0] = [hit for hit in self.window(0) if hit.plausible]
        self._query, self.total = ids_query([hit.entry.id for hit in hits]), len(hits)

    def facets(self) -> dict[str, dict[str, int]]:
        """Count the hits by each value of each facet, the commonest first."""
        counts: dict[str, dict[str, int]] = {name: {} for name in FACETS}
        for facet, count in sorted(self._snapshot.facets(self._query).items(), key=lambda pair: (-pair[1], pair[0])):
            name, _, value = facet.partition(":")
            counts.setdefault(name, {})[value] = count
        return counts


def ids_query(ids: Sequence[str]) -> Query:
    """Build a query for the authorities with these ids."""
    return any_of(term("keys", f"entry:{id}") for id in ids)


def identifier_query(text: str) -> Query:
    """Build a query for an id of ours, bare or in a $0 or URI, or for an outside identifier."""
    text = tidy(text[:MAX_CHARACTERS])
    own = text.rpartition("/v1/authorities/")[2].lower().removeprefix(f"({OWN_CODE.lower()})")
    own = own.removeprefix(f"({agency_code().lower()})")
    return any_of(term("keys", f"number:{number}") for number in {own, (read_identifier(text, "") or own).lower()})


def search(snapshot: Snapshot, text: str, filters: Filters, *, loose: bool = True) -> Results:
    """Search by identifier, then by all the words, then with typing errors allowed, then by some of the words."""
    if not text.strip():
        return Results(snapshot, filtered(all_authorities(), filters))
    if results := _by_number(snapshot, text, filters):
        return results
    parsed = ParsedQuery(text, snapshot, loose=loose)
    results = Results(snapshot, filtered(parsed.all_words(), filters), _ranker(parsed))
    if results.total or not loose or not parsed.words:
        return results
    parsed.loosen()
    results = Results(snapshot, filtered(parsed.all_words(), filters), _ranker(parsed))
    if results.total:
        return results
    parsed.allow_partial_match()
    results = Results(snapshot, filtered(parsed.some_words(), filters), Ranker(parsed).rank, _PARTIAL_WINDOW)
    results.keep_plausible()
    return results


def suggest(snapshot: Snapshot, text: str, filters: Filters, limit: int) -> list[Hit]:
    """Find the best authorities for a name that is being typed."""
    if results := _by_number(snapshot, text, filters):
        return results.page(0, limit)
    parsed = ParsedQuery(text, snapshot, unfinished=True, quick=True)
    entries = _suggested(snapshot, parsed, filters, limit)
    if not entries and parsed.is_cut:
        parsed = ParsedQuery(text, snapshot, unfinished=True)
        entries = _suggested(snapshot, parsed, filters, limit)
    if not entries:
        parsed.loosen()
        entries = snapshot.first(filtered(parsed.all_words(), filters), SUGGEST_WINDOW)
    hits = map(_ranker(parsed), {entry.id: entry for entry in entries}.values())
    return sorted(hits, key=lambda hit: hit.order)[:limit]


def _suggested(snapshot: Snapshot, parsed: ParsedQuery, filters: Filters, limit: int) -> list[Entry]:
    query = filtered(parsed.all_words(), filters)
    if not parsed.is_broad():
        return snapshot.first(query, SUGGEST_WINDOW)
    exact = Query.boolean_query([(Occur.Must, parsed.whole_name()), (Occur.Must, query)])
    return snapshot.first(exact, limit, by_use=True) + snapshot.first(query, SUGGEST_WINDOW, by_use=True)


def _by_number(snapshot: Snapshot, text: str, filters: Filters) -> Results | None:
    if not any(map(str.isdigit, text)):
        return None
    results = Results(snapshot, filtered(identifier_query(text), filters), partial(unranked, tier="identifier"))
    return results if results.total else None


def _ranker(parsed: ParsedQuery) -> Callable[[Entry], Hit]:
    """Every word was found in the authority, if not always in one of its forms."""
    ranker = Ranker(parsed)

    def rank(entry: Entry) -> Hit:
        hit = ranker.rank(entry)
        return hit._replace(tier="loose") if hit.tier == "partial" else hit

    return rank


def find_by_heading(snapshot: Snapshot, label: str, filters: Filters, *, best: bool = True) -> list[Hit]:
    """The authorities that have this whole heading, the most used first.

    With `best`, the very spelling excludes one that differs in hamza, and an authorised form excludes a variant.
    """
    read = terms(label[:MAX_CHARACTERS])
    if not read:
        return []
    alike = any_of(term("names", rank + name_key(read)) for rank in ("h:", "v:"))
    query = Query.boolean_query([(Occur.Must, one) for one in (alike, *(term("words", t.stem) for t in read))])
    entries = snapshot.first(filtered(Query.const_score_query(query, 1.0), filters), _MAX_NAMESAKES)
    for folding in (fold_strictly, fold) if best else (fold,):
        key = "".join(words(folding(label)))
        hits = [
            Hit(entry, "variant" if form.role == "variant" else "heading", 0.0, form)
            for entry in entries
            for form in [form for form in entry.forms if "".join(words(folding(form.text))) == key][:1]
        ]
        if hits:
            hits.sort(key=lambda hit: hit.order)
            return [hit for hit in hits[:WINDOW] if hit.tier == hits[0].tier or not best]
    return []


def find_by_whole_name(snapshot: Snapshot, text: str, filters: Filters) -> list[Entry]:
    """The few authorities of which the text is a whole name, in the closest spelling that any has."""
    hits = [hit for hit in search(snapshot, text, filters).page(0, WINDOW) if hit.whole]
    exact = [hit for hit in hits if hit.tier in ("heading", "variant")]
    return [hit.entry for hit in (exact or hits)[:_MAX_NAMED]]
