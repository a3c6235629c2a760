"""Rows as readers see them, fetched for the places that a walk found."""

from collections.abc import Sequence

import msgspec

from mustanad_cataloguing import PHRASES
from mustanad_filing import Filer, guide_ranges
from mustanad_marc.findings import Language, Phrase
from mustanad_runtime.store import Document
from mustanad_search.browse.cursor import IndexRow, ListReader
from mustanad_search.browse.filed import Filed, stored_rows
from mustanad_search.browse.generations import SOURCES, prefix_of
from mustanad_search.browse.index import SEPARATOR
from mustanad_search.browse.schemas import BrowseRow, Guide
from mustanad_search.storage.authorities import resolve_documents

_SHOWN_AS_FILED = ("kind", "heading", "type", "authority", "target", "rule", "use", "number")


def _owner(found: IndexRow) -> tuple[str, str]:
    source, _, number = found.key.partition(SEPARATOR)[2].rpartition(SEPARATOR)
    return source, number


async def _filed_rows(listing: ListReader, places: Sequence[IndexRow]) -> list[tuple[Document, Filed | None] | None]:
    """Each row with its source. None where the source changed after the walk passed."""
    generation = prefix_of(listing.generation)
    wanted = {generation + _owner(found)[0] for found in places if "row" not in found.mark}
    stored = await listing.reader.get_many(SOURCES, wanted)
    sources = {key[len(generation) :]: stored_rows(source) for key, source in stored.items()}

    def row_of(found: IndexRow) -> tuple[Document, Filed | None] | None:
        if "row" in found.mark:
            return found.mark["row"], None
        source, number = _owner(found)
        for row in sources[source].rows[int(number) :][:1] if source in sources else ():
            if row.places.get(listing.blocks[found.block]) == found.place.hex():
                return row.to_document(), sources[source]
        return None

    return [row_of(found) for found in places]


async def fetch_rows(
    listing: ListReader, places: Sequence[IndexRow], filer: Filer, language: Language
) -> list[BrowseRow | None]:
    """Fetch the rows at these places. A row whose source has changed meanwhile is None."""
    filed = await _filed_rows(listing, places)
    ids = {pair[0]["authority"] for pair in filed if pair and "authority" in pair[0]}
    authorities = await resolve_documents(listing.reader, ids)
    shown: list[BrowseRow | None] = []
    for found, pair in zip(places, filed, strict=True):
        if pair is None:
            shown.append(None)
            continue
        row, source = pair
        values = {name: row[name] for name in _SHOWN_AS_FILED if name in row}
        values["key"] = filer.key_at(listing.rules, listing.blocks[found.block], found.place).hex()
        if phrase := Phrase(*row["phrase"]) if "phrase" in row else PHRASES.get(row["kind"]):
            values["phrase"] = phrase.say(language)
        if authority := authorities.get(row.get("authority", "")):
            values |= {"authority": authority["id"], "works": sum(authority["libraries"].values())}
        if source and "/" in source.key:
            values["library"], _, values["record"] = source.key.split("/", 2)
        if source and "work" in row:
            values["work"] = msgspec.structs.asdict(source.works[row["work"]])
        shown.append(BrowseRow(**values))
    return shown


async def fetch_guides(
    listing: ListReader, drawers: Sequence[tuple[IndexRow, IndexRow]], earlier: IndexRow | None, later: IndexRow | None
) -> list[Guide]:
    """The range of each drawer, given its first and last row and the rows on either side of them all."""
    if listing.is_shelf_list:
        filed = await _filed_rows(listing, [found for drawer in drawers for found in drawer])
        numbers = [pair[0]["heading"] if pair else "" for pair in filed]
        ends = zip(numbers[::2], numbers[1::2], strict=True)
        return [Guide(start=start, end=end, label=start if start == end else f"{start} – {end}") for start, end in ends]
    padded = [*([(earlier, earlier)] if earlier else []), *drawers, *([(later, later)] if later else [])]
    ranges = guide_ranges([((listing.blocks[a.block], a.place), (listing.blocks[b.block], b.place)) for a, b in padded])
    own = ranges[bool(earlier) :][: len(drawers)]
    return [Guide(start=guide.start, end=guide.end, label=guide.label) for guide in own]
