"""Opening a list at a typed text or a cursor, and cutting it into pages and drawers."""

from dataclasses import dataclass
from functools import lru_cache

import orjson

from mustanad_filing import Entry, EntryType, Filer, Profile, RuleSet
from mustanad_i18n import tr
from mustanad_marc.findings import Language
from mustanad_runtime.errors import ExpiredError, InvalidError
from mustanad_runtime.runtime import Runtime
from mustanad_search.browse.cursor import Cursor, IndexRow, ListName, ListReader, Position, read_cursor
from mustanad_search.browse.generations import Generations
from mustanad_search.browse.index import as_text
from mustanad_search.browse.rows import fetch_guides, fetch_rows
from mustanad_search.browse.schemas import BrowsePage, Drawer, Drawers

_START = Position(0, "")
#: A reader does not say what kind of heading is meant, and the kinds are spelled by slightly different rules.
_LIKELY_TYPES: tuple[EntryType, ...] = ("person", "subject", "corporate", "meeting", "title")


@dataclass(frozen=True, slots=True)
class BrowseRequest:
    """Which list, and where in it."""

    text: str = ""
    rules: RuleSet | None = None
    name: ListName = "headings"
    type: EntryType | None = None
    cursor: str | None = None


@dataclass(frozen=True, slots=True)
class _OpenList:
    listing: ListReader
    filer: Filer
    version: str | None
    position: Position
    backwards: bool

    def cursor(self, position: Position, backwards: bool = False) -> str:
        return str(Cursor(self.listing.generation, self.listing.rules, backwards, position))


@lru_cache(maxsize=2)
def _filer(profile: bytes) -> Filer:
    return Filer(Profile.from_data(orjson.loads(profile)))


class Browser:
    """Reads pages of the browse lists."""

    def __init__(self, runtime: Runtime) -> None:
        self._store = runtime.store

    async def page(self, request: BrowseRequest, limit: int, before: int = 0, language: Language = "en") -> BrowsePage:
        """`limit` rows, of which up to `before` come before the text that the list is opened at."""
        opened = await self._open(request)
        listing, position = opened.listing, opened.position
        wanted = limit if opened.backwards else 0 if request.cursor else min(before, limit)
        earlier = await listing.take(position, wanted + 1, backwards=True)
        room = 0 if opened.backwards else limit - len(earlier[:wanted])
        later = await listing.take(position, room + 1)
        places = [*earlier[:wanted][::-1], *later[:room]]
        previous, following = next(iter(earlier[wanted:]), None), next(iter(later[room:]), None)
        rows = await fetch_rows(listing, places, opened.filer, language)
        ranges = await fetch_guides(listing, [(places[0], places[-1])], previous, following) if places else []
        return BrowsePage(
            rules=listing.rules,
            version=opened.version,
            results=[row for row in rows if row],
            anchor=None if request.cursor else sum(map(bool, rows[: len(earlier[:wanted])])),
            guide=ranges[0] if ranges else None,
            previous=previous and opened.cursor(places[0].before if places else position, backwards=True),
            next=following and opened.cursor(places[-1].after if places else position),
        )

    async def drawers(self, request: BrowseRequest, size: int, limit: int) -> Drawers:
        """Up to `limit` drawers of `size` rows each."""
        opened = await self._open(request)
        listing = opened.listing
        ends: list[tuple[IndexRow, IndexRow]] = []
        count, following = 0, None
        async for found in listing.rows(opened.position, size * limit + 1):
            if count == size * limit:
                following = found
                break
            ends.append((ends.pop()[0] if count % size else found, found))
            count += 1
        previous = next(iter(await listing.take(opened.position, 1, backwards=True)), None)
        ranges = await fetch_guides(listing, ends, previous, following)
        results = [
            Drawer(**dict(guide), rows=min(size, count - number * size), cursor=opened.cursor(first.before))
            for number, (guide, (first, _)) in enumerate(zip(ranges, ends, strict=True))
        ]
        return Drawers(rules=listing.rules, results=results, next=following and opened.cursor(following.before))

    async def _open(self, request: BrowseRequest) -> _OpenList:
        generations = await Generations.read(self._store)
        number, generation, cursor = generations.number, generations.active, None
        if request.cursor:
            cursor = read_cursor(request.cursor)
            if cursor is None or request.rules not in (None, cursor.rules):
                raise InvalidError(tr("The cursor is not one that this list gave under these rules."))
            number, generation = cursor.generation, generations.readable(cursor.generation)
            if generation is None or "profile" not in generation:
                raise ExpiredError(tr("The filing order has changed since this cursor was given. Open the list again."))
        filer = _filer(orjson.dumps(generation["profile"] if generation else {}))
        rules = cursor.rules if cursor else request.rules or "nli-fa"
        listing = ListReader(
            self._store, number, rules, request.name, None if rules in ("dewey", "lcc") else request.type
        )
        position = cursor.position if cursor else await _find(listing, request, filer)
        version = generation["rules_version"] if generation else None
        return _OpenList(listing, filer, version, position, bool(cursor and cursor.backwards))


async def _find(listing: ListReader, request: BrowseRequest, filer: Filer) -> Position:
    """Where a typed text files: under the reading of it that fits the rows best."""
    text = request.text
    if not text.strip():
        return _START
    kinds = (request.type,) if request.type else _LIKELY_TYPES
    readings = [
        *(Entry(text, kind) for kind in kinds),
        Entry(text, kinds[-1], language="ara"),
        Entry(text, kinds[-1], file_as=text),
    ]
    anchors = dict.fromkeys(filer.anchor(entry, listing.rules) for entry in readings)
    positions = [Position(listing.blocks.index(block), as_text(place)) for block, place in anchors]
    if len(positions) == 1:
        return positions[0]
    fits = [await _fit(listing, position) for position in positions]
    return positions[fits.index(max(fits))]


async def _fit(listing: ListReader, position: Position) -> tuple[bool, int]:
    """Whether the row at a position begins with it, and else how far the nearest rows agree with it."""
    later = [found.key for found in await listing.take(position, 1) if found.block == position.block]
    if later and later[0].startswith(position.key):
        return True, len(position.key)
    earlier = [found.key for found in await listing.take(position, 1, backwards=True) if found.block == position.block]
    return False, max((_agreement(key, position.key) for key in earlier + later), default=0)


def _agreement(one: str, other: str) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((at for at, (a, b) in pairs if a != b), min(len(one), len(other)))
