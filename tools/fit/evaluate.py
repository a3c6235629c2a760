"""Measure the library in memory, as the scoring tool measures the product, and also on the held-out entities alone.

python -m tools.fit.evaluate [names] [union] [order] [--errors FILE]
"""

import argparse
import json
import time
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import combinations
from pathlib import Path
from typing import Any

from mustanad_marc.headings import display_text
from mustanad_marc.record import Field
from mustanad_names import Ranked, compare, decide, profile
from tools.score import bucket

from .catalogue import Catalogue, reconcile, split_union
from .sets import FITTED, MEASURED, MODERN, Entity, lc_numbers, name_set, person, plain_name, union_entities

Misses = list[dict[str, Any]]
BANDS = (0.1, 0.3, 0.5, 0.7, 0.9, 0.97, 1.01)


def percent(part: float, whole: float) -> float:
    return round(100 * part / whole, 1) if whole else 0.0


def report(label: str, tally: Counter[str]) -> None:
    print(
        f"{label:36} queries {tally['queries']:5}  shortlisted {percent(tally['listed'], tally['loaded']):5}"
        f"  of those that would link {percent(tally['linkable_listed'], tally['linkable']):5}"
        f"  top-1 {percent(tally['first'], tally['loaded']):5}"
        f"  auto precision {percent(tally['right'], tally['matched']):5}"
        f"  auto recall {percent(tally['right'], tally['loaded']):5}"
    )


def filed(entities: Iterable[Entity]) -> Catalogue:
    """Three quarters of the entities, the same that the scoring tool loads."""
    catalogue = Catalogue()
    for entity in entities:
        if bucket(entity.id, 4):
            catalogue.add(entity.id, profile(person(entity.forms[0])))
    return catalogue


def look_up(catalogue: Catalogue, entity: Entity, form: Field) -> tuple[Counter[str], list[Ranked], dict[str, Any]]:
    """The counts of one query, its candidates, and what went wrong if anything did."""
    start = time.process_time()
    query = profile(person(form))
    candidates = catalogue.candidates(query)
    ranked, match = decide(query, {one: [p] for one, p in candidates.items()})
    micros = round(1e6 * (time.process_time() - start))
    loaded, first = entity.id in catalogue.profiles, bool(ranked) and ranked[0].id == entity.id
    tally = Counter(queries=1, loaded=+loaded, listed=+(entity.id in candidates), first=+first, micros=micros)
    tally.update(matched=+(match is not None), right=+(match == entity.id), compared=len(candidates))
    if loaded and compare(query, catalogue.profiles[entity.id]).verdict == "link":
        tally.update(linkable=1, linkable_listed=tally["listed"])
    if match == entity.id or not (loaded or match):
        return tally, ranked, {}
    kind = "false" if match else "unsure" if first else "outranked" if tally["listed"] else "unlisted"
    got = [(round(r.score, 2), display_text(candidates[r.id].name.forms[0])) for r in ranked[:2]]
    return (
        tally,
        ranked,
        {"kind": kind, "query": display_text(form), "wanted": display_text(entity.forms[0]), "got": got},
    )


def measure_names(misses: Misses) -> None:
    """The misses of held-out entities are not kept, so that nothing is mended by studying them."""
    tallies: defaultdict[str, Counter[str]] = defaultdict(Counter)
    bands: defaultdict[float, list[tuple[float, bool]]] = defaultdict(list)
    for stem in FITTED + MEASURED + MODERN:
        catalogue = filed(name_set(stem))
        group = "wikidata arab and persian" if stem in MODERN[:2] else "" if stem in MODERN else "six older sets"
        for entity, form in ((one, form) for one in name_set(stem) for form in one.forms[1:]):
            tally, ranked, miss = look_up(catalogue, entity, form)
            held_out = entity.held_out and stem not in MEASURED
            labels = [
                label + end for label in (stem, group, "all") if label for end in ("", ", held out")[: 1 + held_out]
            ]
            for label in labels:
                tallies[label].update(tally)
            if ranked and (held_out or stem in MEASURED):
                bands[next(top for top in BANDS if ranked[0].score < top)].append(
                    (ranked[0].score, bool(tally["first"]))
                )
            if miss and not held_out:
                misses.append({"set": stem, **miss})
    for label in sorted(tallies):
        report(label, tallies[label])
    for top, scored in sorted(bands.items()):
        scores, right = zip(*scored, strict=True)
        mean, share = percent(sum(scores), len(scored)), percent(sum(right), len(scored))
        print(f"never fitted, best score under {min(top, 1):<4}: {len(scored):5} queries, mean {mean:5}, right {share}")
    micros, compared = (tallies["all"][name] / tallies["all"]["queries"] for name in ("micros", "compared"))
    print(f"{micros / 1000:.2f} ms of CPU and {compared:.1f} comparisons a query")


def measure_union(misses: Misses) -> None:
    """By LC numbers, as the tool does; and by every romanised heading and its own 880, which are many more."""
    names, headings = split_union()
    start = time.process_time()
    groups = reconcile(names)
    print(f"{len(names)} names, {1000 * (time.process_time() - start) / len(names):.2f} ms of CPU each")
    numbers = defaultdict[str, set[str]](set)
    headings = [one for one in headings if "latin" in one[1] and not one[1]["latin"].first("t")]
    for _, forms, _ in headings:
        numbers[plain_name(forms["latin"])] |= lc_numbers(forms)
    truths: defaultdict[str, set[tuple[str, str, str, str]]] = defaultdict(set)
    for name_id, forms, side in headings:
        key = plain_name(forms["latin"])
        entity = union_entities().get(key)
        for label in ["", ", held out"] if entity and entity.held_out else [""]:
            if len(numbers[key]) == 1:
                truths["LC numbers" + label].add((min(numbers[key]), side, plain_name(forms[side]), name_id))
            if entity:
                truths["880 pairs" + label].add((entity.id, side, plain_name(forms[side]), name_id))
    for label, truth in sorted(truths.items()):
        members, latin = defaultdict(set), defaultdict[str, set[Any]](set)
        for entity_id, side, text, name_id in truth:
            members[groups[name_id]].add((entity_id, side, text))
            latin[entity_id] |= {groups[name_id]} if side == "latin" else set()
        pairs = [pair for group in members.values() for pair in combinations(sorted(group), 2)]
        wrong = [(a[2], b[2]) for a, b in pairs if a[0] != b[0]]
        wanted = {(one, text, groups[name_id]) for one, side, text, name_id in truth if side == "arabic" and latin[one]}
        lost = sorted((text, min(latin[one])[0]) for one, text, group in wanted if group not in latin[one])
        precision = f"precision {percent(len(pairs) - len(wrong), len(pairs))} of {len(pairs)} pairs, "
        recall = f"cross-script recall {percent(len(wanted) - len(lost), len(wanted))} of {len(wanted)} forms"
        print(f"union by {label:22}{precision * label.startswith('LC')}{recall}")
        misses += [{"kind": "merged", "set": label, "pair": pair} for pair in wrong]
        misses += [{"kind": "not joined", "set": label, "pair": pair} for pair in lost]


def measure_order(misses: Misses) -> None:
    names, _ = split_union()
    forward, backward = (set(reconcile(order).values()) for order in (names, dict(reversed(names.items()))))
    print(
        f"names loaded in reverse: {percent(len(forward & backward), len(forward))}% of {len(forward)} groups the same"
    )
    misses += [{"kind": "order", "set": "union", "group": group} for group in sorted(forward ^ backward)]


def main() -> None:
    measures = {"names": measure_names, "union": measure_union, "order": measure_order}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("measures", nargs="+", choices=measures)
    parser.add_argument("--errors", type=Path, help="keep the misses here, as JSON lines")
    arguments = parser.parse_args()
    misses: Misses = []
    for name in arguments.measures:
        measures[name](misses)
    if arguments.errors:
        arguments.errors.write_text("".join(json.dumps(m, ensure_ascii=False) + "\n" for m in misses), "utf-8")


if __name__ == "__main__":
    main()
