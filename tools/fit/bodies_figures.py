"""Measures the matching of bodies and meetings in memory, on the public data beside the project.

python -m tools.fit.bodies_figures ../shared/data
"""

import csv
import json
import sys
import time
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import mustanad_names as names
from mustanad_formats import read_records
from mustanad_marc.headings import NameType, display_text, find_headings, name_part
from mustanad_marc.record import Field
from mustanad_text.folding import fold, words
from mustanad_text.scripts import ARABIC, script_of


class Entity(NamedTuple):
    id: str
    preferred: names.Name
    variants: list[names.Name]

    @property
    def held_out(self) -> bool:
        """A third of the entities take no part in the fit."""
        return zlib.crc32(f"h{self.id}".encode()) % 3 == 0

    @property
    def loaded(self) -> bool:
        """A quarter are never in the catalogue, so that any match for them is false."""
        return zlib.crc32(self.id.encode()) % 4 != 0


class Catalogue:
    """Profiles under their index keys, as the authority service keeps them."""

    def __init__(self, entries: Mapping[str, names.Name]) -> None:
        self.profiles = {id: names.profile(name) for id, name in entries.items()}
        self.postings: dict[str, list[str]] = defaultdict(list)
        for id, profile in self.profiles.items():
            for key in names.index_keys(profile):
                self.postings[key].append(id)

    def candidates(self, query: names.Profile) -> dict[str, list[names.Profile]]:
        postings = {key: self.postings.get(key, []) for key in names.probe_keys(query)}
        return {id: [self.profiles[id]] for id in names.shortlist(query, postings)}


def ror_entities(data: Path) -> list[Entity]:
    rows = map(json.loads, (data / "names/ror.jsonl").read_text("utf-8").splitlines())
    return [Entity(row["id"], _plain(row["preferred"]), [*map(_plain, row["variants"])]) for row in rows]


def _plain(text: str) -> names.Name:
    return names.parse_query(text, "corporate")


def union_entities(data: Path) -> list[Entity]:
    """Each romanised heading of a body or meeting, with the Arabic forms that 880s pair with it."""
    found: dict[str, Entity] = {}
    for kind, latin, arabic in _paired_headings(data):
        id = " ".join(words(fold(display_text(latin))))
        entity = found.setdefault(id, Entity(id, names.Name(kind, (latin,)), []))
        if all(words(fold(display_text(one.forms[0]))) != words(fold(display_text(arabic))) for one in entity.variants):
            entity.variants.append(names.Name(kind, (arabic,)))
    return list(found.values())


def _paired_headings(data: Path) -> Iterator[tuple[NameType, Field, Field]]:
    for path in sorted((data / "union").glob("*.xml.gz")):
        with path.open("rb") as stream:
            for item in read_records(stream):
                for heading in find_headings(item.record) if item.record else ():
                    if heading.type in ("corporate", "meeting"):
                        forms = {
                            script_of(display_text(form)) == ARABIC: form for form in map(name_part, heading.forms)
                        }
                        if len(forms) == 2:
                            yield "corporate" if heading.type == "corporate" else "meeting", forms[False], forms[True]


def look_up(entities: list[Entity]) -> list[tuple[Entity, names.Name, names.Decision]]:
    catalogue = Catalogue({entity.id: entity.preferred for entity in entities if entity.loaded})
    queries = [(entity, variant, names.profile(variant)) for entity in entities for variant in entity.variants]
    return [(entity, variant, names.decide(query, catalogue.candidates(query))) for entity, variant, query in queries]


def figures(answers: Iterable[tuple[Entity, names.Name, names.Decision]]) -> dict[str, float]:
    tally: Counter[str] = Counter()
    for entity, _, decision in answers:
        first = bool(decision.ranked) and decision.ranked[0].id == entity.id
        tally.update(queries=1, wanted=entity.loaded, first=first)
        tally.update(linked=decision.match is not None, right=decision.match == entity.id)
    return {
        "queries": tally["queries"],
        "top1": round(100 * tally["first"] / tally["wanted"], 1),
        "auto_precision": round(100 * tally["right"] / max(tally["linked"], 1), 1),
        "auto_recall": round(100 * tally["right"] / tally["wanted"], 1),
    }


def linked_look_alikes(data: Path) -> list[tuple[str, str]]:
    """The pairs of different organisations that would be linked although their names differ by more than case."""
    with (data / "names/ror-different.tsv").open(encoding="utf-8", newline="") as stream:
        pairs = [(row["form_a"], row["form_b"]) for row in csv.DictReader(stream, delimiter="\t")]
    return [
        (a, b)
        for a, b in pairs
        if a.casefold() != b.casefold()
        and names.compare(names.profile(_plain(a)), names.profile(_plain(b))).verdict == "link"
    ]


def calibration(answers: Iterable[tuple[Entity, names.Name, names.Decision]]) -> dict[str, str]:
    """For each band of the best candidate's score: the share that is right, and of how many."""
    bands: dict[str, list[bool]] = {"0.9-1": [], "0.6-0.9": [], "0.3-0.6": [], "0-0.3": []}
    for entity, _, decision in answers:
        for best in decision.ranked[:1]:
            next(right for band, right in bands.items() if best.score >= float(band.split("-")[0])).append(
                best.id == entity.id
            )
    return {band: f"{sum(right) / len(right):.2f} of {len(right)}" for band, right in bands.items() if right}


def main(data: Path) -> None:
    for label, entities in (("ror", ror_entities(data)), ("union", union_entities(data))):
        start = time.process_time()
        answers = look_up(entities)
        milliseconds = 1000 * (time.process_time() - start) / len(answers)
        held_out = [answer for answer in answers if answer[0].held_out]
        print(label, "all", figures(answers), f"{milliseconds:.2f} ms a query, indexing included")
        print(label, "held out", figures(held_out), calibration(held_out))
    print("look-alikes linked:", linked_look_alikes(data))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
