"""A view of a dump that can hold its largest entry, and takes linear time to do so."""

from collections.abc import Iterator
from itertools import islice

from mustanad_formats.options import MIB
from mustanad_formats.source import CHUNK, Source

#: Wikidata's largest entities have about 4 MB, and VIAF's largest clusters more.
MAX_ENTRY_BYTES = 64 * MIB


def widening(source: Source) -> Source:
    """Return a source of the same bytes that fetches more at a time the more it holds.

    A source copies what it holds at every fetch, so fetches of one size take quadratic time over a long entry.
    """

    def chunks() -> Iterator[bytes]:
        small = iter(lambda: source.take(CHUNK), b"")
        while chunk := b"".join(islice(small, 1 + (len(wide.data) - wide.at) // (2 * CHUNK))):
            yield chunk
        source.finish()

    wide = Source(chunks())
    return wide
