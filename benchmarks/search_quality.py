"""How often a search for a variant of a name has the right authority in its first five hits.

    python benchmarks/search_quality.py ../shared/data/names/digital-scriptorium.jsonl ../shared/data/names/viaf.jsonl

Each file becomes a catalogue of its own that holds only the preferred names, one authority record for each. Every
variant is then sent to /v1/search as it stands. It fails if a file's figure for all variants is under the goal.
"""

import argparse
import asyncio
import json
import re
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

from rich.progress import Progress

from mustanad.cli.loading import ensure_library, load_files
from mustanad.cli.output import write_table
from mustanad.client.catalogue import Catalogue
from mustanad.client.connection import connect_to_folder
from mustanad_formats import write_records
from mustanad_marc.record import Field, Record
from mustanad_text.dates import split_dates
from mustanad_text.folding import fold, words
from mustanad_text.scripts import script_of

GOAL = 0.9
_LIBRARY = "NAMES"
_TAGS = {"person": "100", "corporate": "110", "meeting": "111"}


def record(number: int, entity: dict[str, Any]) -> Record:
    name, dates = split_dates(entity["preferred"]) if entity["type"] == "person" else (entity["preferred"], None)
    parts = (("a", name + ","), ("d", dates.text)) if dates else (("a", name),)
    controls = (("001", str(number)), ("008", "260101n| azannaabn          |a aaa     d"))
    return Record("00000nz  a2200000n  4500", controls, (Field(_TAGS[entity["type"]], "1 ", parts),))


async def load(catalogue: Catalogue, entities: list[dict[str, Any]], folder: Path) -> None:
    path = folder / "names.xml"
    path.write_bytes(b"".join(write_records((record(*pair) for pair in enumerate(entities)), "marcxml")))
    await ensure_library(catalogue, _LIBRARY)
    (contribution,) = await load_files(catalogue, [path], _LIBRARY, Progress(disable=True))
    if contribution["rejected"]:
        sys.exit(f"{contribution['rejected']} names were rejected")


async def measure(path: Path, misses: bool) -> tuple[int, int, dict[str, list[int | None]]]:
    """The names, the authorities that they became, and the rank of the right one for each query, by kind of query."""
    entities = [json.loads(line) for line in path.read_text(encoding="utf-8").split("\n") if line]
    ranks: dict[str, list[int | None]] = defaultdict(list)
    sources: dict[str, list[str]] = {}

    async def rank(query: str, number: int) -> int | None:
        hits = (await catalogue.get("/v1/search", q=query, limit=5, facets=False))["results"]
        for place, hit in enumerate(hits, 1):
            if hit["id"] not in sources:
                sources[hit["id"]] = (await catalogue.get(f"/v1/authorities/{hit['id']}"))["sources"]
            if f"{_LIBRARY}/{number}" in sources[hit["id"]]:
                return place
        return None

    with tempfile.TemporaryDirectory() as folder:
        async with connect_to_folder(Path(folder) / "data", writes=True, create=True) as catalogue:
            await load(catalogue, entities, Path(folder))
            for number, entity in enumerate(entities):
                for variant in entity["variants"]:
                    found = await rank(variant, number)
                    ranks["all variants"].append(found)
                    if words(fold(variant)) != words(fold(entity["preferred"])):
                        ranks["in other words or spelling"].append(found)
                    if script_of(variant) != script_of(entity["preferred"]):
                        ranks["in another script"].append(found)
                    if not re.search(r"\d", variant):
                        ranks["without dates"].append(found)
                    if misses and found is None:
                        print(f"{variant}\t{entity['preferred']}", file=sys.stderr)
            authorities = (await catalogue.get("/v1/search", limit=1))["total"]
    return len(entities), authorities, ranks


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path, help="JSON lines with type, preferred and variants")
    parser.add_argument("--misses", action="store_true", help="list the variants that were not found")
    options = parser.parse_args()
    rows, reached = [], True
    for path in options.files:
        names, authorities, ranks = asyncio.run(measure(path, options.misses))
        for kind, found in sorted(ranks.items()):
            first, five = found.count(1) / len(found), 1 - found.count(None) / len(found)
            rows.append([path.stem, names, authorities, kind, len(found), f"{first:.1%}", f"{five:.1%}"])
            reached &= kind != "all variants" or five >= GOAL
    write_table(["file", "names", "authorities", "queries", "count", "first", "first five"], rows)
    return 0 if reached else 1


if __name__ == "__main__":
    sys.exit(main())
