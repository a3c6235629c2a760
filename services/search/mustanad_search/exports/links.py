"""The link of every name heading, as JSON lines."""

from collections.abc import AsyncIterator

import orjson

from mustanad_marc.headings import NAME_TYPES
from mustanad_runtime.store import Reader, prefix
from mustanad_search.exports.authorised_forms import fetch_authorised_forms, survivor
from mustanad_search.storage.records import RECORD_STATES, library_prefix, linked_ids, split_key, stored_links


async def link_lines(reader: Reader, library: str | None) -> AsyncIterator[bytes]:
    """Stream a JSON line for each name heading of one library, or of all."""
    async for page in reader.pages(RECORD_STATES, prefix(library_prefix(library)), size=1000):
        live = [(key, one) for key, one in page if not one["withdrawn"] or one["linked"] > one["held"]]
        known = await fetch_authorised_forms(reader, (id for _, state in live for id in linked_ids(state)))
        lines = []
        for key, state in live:
            code, number = split_key(key)
            for link in stored_links(state):
                if link.type in NAME_TYPES:
                    place = {"library": code, "record": number, "tag": link.tag, "occurrence": link.occurrence}
                    line = place | {"heading": link.heading, "authority": survivor(link.authority, known)}
                    lines.append(orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE))
        yield b"".join(lines)
