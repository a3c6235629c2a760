"""Score an installed `mustanad` from the outside, through its commands.

  python tools/score.py filing CASES.jsonl       do the sort keys give the book's orders?
  python tools/score.py names ENTITIES.jsonl...  load preferred names, then look up the variants
  python tools/score.py union RECORDS.xml.gz...  load real records, half romanised only and half Arabic only

Each run ends with one JSON line of figures. --errors FILE keeps the misses. Standard library only.
"""

import argparse
import gzip
import json
import re
import shlex
import subprocess
import sys
import tempfile
import time
import unicodedata
import xml.etree.ElementTree as ET
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations
from pathlib import Path
from typing import Any

MARC = "http://www.loc.gov/MARC21/slim"
ARABIC = re.compile("[\u0621-\u064a\u066e-\u06d3]")
LCCN = re.compile(r"(?:lccn\.loc\.gov|authorities/names)/(n[a-z]?\d+)")
NAME_TAGS = {a + b for a in "167" for b in ("00", "10", "11")}
ET.register_namespace("", MARC)

Json = dict[str, Any]
Subfields = list[tuple[str, str]]
Field = tuple[str, str, Subfields]
Record = tuple[str, list[tuple[str, str]], list[Field]]


def run(command: list[str], *words: object) -> str:
    done = subprocess.run([*command, *map(str, words)], capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"`{words[0]}` exited {done.returncode}: {done.stderr.strip()[-300:]}")
    return done.stdout


def json_lines(text: str) -> list[Any]:
    return [json.loads(line) for line in text.split("\n") if line.strip()]


def percent(part: int, whole: int) -> float:
    return round(100 * part / whole, 1) if whole else 0.0


def bucket(text: str, buckets: int) -> int:
    return zlib.crc32(text.encode()) % buckets


def write_marcxml(path: Path, records: Iterable[Record]) -> None:
    root = ET.Element(f"{{{MARC}}}collection")
    for leader, controls, fields in records:
        record = ET.SubElement(root, f"{{{MARC}}}record")
        ET.SubElement(record, f"{{{MARC}}}leader").text = leader
        for tag, value in controls:
            ET.SubElement(record, f"{{{MARC}}}controlfield", {"tag": tag}).text = value
        for tag, indicators, subfields in fields:
            field = ET.SubElement(record, f"{{{MARC}}}datafield", {"tag": tag}, ind1=indicators[0], ind2=indicators[1])
            for code, value in subfields:
                ET.SubElement(field, f"{{{MARC}}}subfield", code=code).text = value
    ET.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def score_filing(command: list[str], paths: list[Path], scratch: Path, errors: list[Json]) -> Json:
    cases = [case for path in paths for case in json_lines(path.read_text("utf-8"))]
    passed = Counter[str]()
    for rules in sorted({case["rules"] for case in cases}):
        chosen = [case for case in cases if case["rules"] == rules]
        entries = scratch / f"{rules}.jsonl"
        entries.write_text("".join(json.dumps(e) + "\n" for case in chosen for e in case["entries"]))
        rows = json_lines(run(command, "sort", entries, "--rules", rules, "--json"))
        keys = iter(bytes.fromhex(row["key"]) for row in sorted(rows, key=lambda row: row["line"]))
        for case in chosen:
            own = [next(keys) for _ in case["entries"]]
            holds = bytes.__lt__ if case["kind"] == "order" else bytes.__eq__
            wrong = [i for i in range(1, len(own)) if not holds(own[i - 1], own[i])]
            passed[case["kind"]] += not wrong
            errors += [
                {"case": case["id"], "kind": case["kind"], "pair": case["entries"][i - 1 : i + 1]} for i in wrong
            ]
    return {"cases": len(cases), "passed": sum(passed.values()), **passed}


def authority_record(entity: Json) -> Record:
    name = entity["preferred"]
    tag, form = ("110", "2 ") if entity["type"] == "corporate" else ("100", "1 " if re.search("[,،]", name) else "0 ")
    fixed = "260101n| azannaabn          |n aaa     d"
    fields = [("040", "  ", [("a", "TEST"), ("c", "TEST")]), (tag, form, [("a", name)])]
    return "00000nz  a2200000n  4500", [("001", entity["id"]), ("008", fixed)], fields


def score_names(command: list[str], paths: list[Path], scratch: Path, errors: list[Json]) -> Json:
    """A quarter of the entities are never loaded, so a match for one of their names is a false one."""
    total, files = Counter[str](), {}
    for path in paths:
        entities = json_lines(path.read_text("utf-8"))
        loaded = {e["id"] for e in entities if bucket(e["id"], 4)}
        data, marc, names = (scratch / (path.stem + end) for end in ("", ".xml", ".txt"))
        write_marcxml(marc, [authority_record(e) for e in entities if e["id"] in loaded])
        queries = [(e, variant) for e in entities for variant in e["variants"]]
        names.write_text("".join(variant + "\n" for _, variant in queries), "utf-8")
        run(command, "load", marc, "--library", "TEST", "--data", data)
        start = time.monotonic()
        answers = json_lines(run(command, "match", names, "--type", entities[0]["type"], "--data", data, "--json"))
        tally = Counter(microseconds=round(1e6 * (time.monotonic() - start)), queries=len(queries))
        for (entity, variant), answer in zip(queries, answers, strict=True):
            right = [c["id"] for c in answer["candidates"] if c["sources"] == [f"TEST/{entity['id']}"]]
            first = [c["id"] for c in answer["candidates"][:1]]
            tally["matched"] += answer["match"] is not None
            tally["matched_right"] += answer["match"] in right
            found = bool(first) and first[0] in right
            if entity["id"] in loaded:
                side = "same" if bool(ARABIC.search(variant)) == bool(ARABIC.search(entity["preferred"])) else "cross"
                tally.update({side: 1, side + "_first": found})
            false_match = answer["match"] is not None and answer["match"] not in right
            if false_match or (entity["id"] in loaded and not found):
                errors.append(
                    {
                        "file": path.stem,
                        "false_match": false_match,
                        "loaded": entity["id"] in loaded,
                        "expected": entity["preferred"],
                        "query": variant,
                        "got": answer["candidates"][:2],
                    }
                )
        files[path.stem] = name_figures(tally)
        total += tally
        print(path.stem, json.dumps(files[path.stem]), file=sys.stderr)
    return name_figures(total)


def name_figures(t: Counter[str]) -> Json:
    return {
        "queries": t["queries"],
        "top1": percent(t["same_first"] + t["cross_first"], t["same"] + t["cross"]),
        "top1_same_script": percent(t["same_first"], t["same"]),
        "top1_cross_script": percent(t["cross_first"], t["cross"]),
        "auto_precision": percent(t["matched_right"], t["matched"]),
        "auto_recall": percent(t["matched_right"], t["same"] + t["cross"]),
        "queries_per_second": round(1e6 * t["queries"] / t["microseconds"]),
    }


def read_marcxml(path: Path) -> Iterator[Any]:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as stream:
        for record in ET.parse(stream).getroot().iter(f"{{{MARC}}}record"):
            controls = [(f.get("tag"), f.text or "") for f in record.iter(f"{{{MARC}}}controlfield")]
            fields = [
                (
                    f.get("tag"),
                    (f.get("ind1") or " ") + (f.get("ind2") or " "),
                    [(s.get("code"), s.text or "") for s in f],
                )
                for f in record.iter(f"{{{MARC}}}datafield")
            ]
            yield record.findtext(f"{{{MARC}}}leader"), controls, fields


def name_text(subfields: Iterable[tuple[str, str]]) -> str:
    return " ".join(value for code, value in subfields if code in "abcdnq")


def plain(text: str) -> str:
    kept = (c for c in unicodedata.normalize("NFKD", text.lower()) if unicodedata.category(c) not in ("Mn", "Lm", "Cf"))
    return " ".join(re.findall(r"\w+", re.sub("['’‘`]", "", "".join(kept))))


def by_script(fields: list[Field]) -> Iterator[tuple[str, dict[str, tuple[str, Subfields]]]]:
    """Each field with its 880 partner, as (tag, {script: (indicators, subfields)})."""

    def link(subfields: Subfields) -> tuple[str | None, int | None]:
        found = re.match(r"(\d{3})-(\d+)", dict(subfields).get("6", ""))
        return (found[1], int(found[2])) if found else (None, None)

    partners = {link(subfields): (ind, subfields) for tag, ind, subfields in fields if tag == "880"}
    for tag, ind, subfields in fields:
        if tag != "880":
            forms = filter(None, [partners.get((tag, link(subfields)[1])), (ind, subfields)])
            yield tag, {"arabic" if ARABIC.search(name_text(f[1])) else "latin": f for f in forms}


def score_union(command: list[str], paths: list[Path], scratch: Path, errors: list[Json]) -> Json:
    """The truth is the LC number that cataloguers put in $0; it is removed before loading."""
    records = [(lead, controls, list(by_script(fields))) for p in paths for lead, controls, fields in read_marcxml(p)]
    numbers = defaultdict(set)
    for _, _, fields in records:
        for tag, forms in fields:
            if tag in NAME_TAGS and "latin" in forms and "t" not in dict(forms["latin"][1]):
                ids = " ".join(v for f in forms.values() for code, v in f[1] if code == "0")
                numbers[plain(name_text(forms["latin"][1]))].update(LCCN.findall(ids))
    halves: dict[str, list[Record]] = {"arabic": [], "latin": []}
    labelled = {}
    for number, (leader, controls, fields) in enumerate(records):
        has_arabic = any(tag in NAME_TAGS and "arabic" in forms for tag, forms in fields)
        side = "arabic" if has_arabic and bucket(str(number), 2) else "latin"
        kept, seen = [], Counter[str]()
        for tag, forms in fields:
            if tag in ("010", "035") or (tag in NAME_TAGS and side not in forms):
                continue
            ind, subfields = forms.get(side) or next(iter(forms.values()))
            subfields = [(code, value) for code, value in subfields if code not in "0169"]
            if not subfields:
                continue
            kept.append((tag, ind, subfields))
            seen[tag] += 1
            if tag in NAME_TAGS and "latin" in forms and "t" not in dict(subfields):
                truth = numbers[plain(name_text(forms["latin"][1]))]
                if len(truth) == 1:
                    labelled[side.upper(), f"r{number}", tag, seen[tag]] = (min(truth), side, name_text(subfields))
        halves[side].append((leader, [("001", f"r{number}")] + [c for c in controls if c[0] == "008"], kept))
    data, seconds = scratch / "union", 0.0
    for side in ("latin", "arabic"):
        write_marcxml(scratch / f"{side}.xml", halves[side])
        start = time.monotonic()
        run(command, "load", scratch / f"{side}.xml", "--library", side.upper(), "--data", data)
        seconds += time.monotonic() - start
    links = {
        (r["library"], r["record"], r["tag"], r["occurrence"]): r["authority"]
        for r in json_lines(run(command, "export", "links", "--data", data))
    }
    clusters: dict[object, dict[tuple[str, str, str], str]] = defaultdict(dict)
    forms_of: dict[str, dict[str, set[Any]]] = defaultdict(lambda: defaultdict(set))
    lost = 0
    for place, (truth, side, text) in labelled.items():
        authority = links.get(place)
        lost += authority is None
        clusters[authority or place][truth, side, plain(text)] = text
        forms_of[truth][side].add((plain(text), authority or place))
    tally = Counter[str]()
    for cluster in clusters.values():
        for a, b in combinations(cluster, 2):
            tally.update(pairs=1, right_pairs=a[0] == b[0])
            if a[0] != b[0]:
                errors.append({"false_merge": [cluster[a], cluster[b]], "lccn": [a[0], b[0]]})
    for lccn, sides in forms_of.items():
        if len(sides) == 2:
            latin = {authority for _, authority in sides["latin"]}
            for text, authority in sides["arabic"]:
                tally.update(wanted=1, joined=authority in latin)
                if authority not in latin:
                    errors.append({"not_joined": [text, min(t for t, _ in sides["latin"])], "lccn": lccn})
    return {
        "records": len(records),
        "labelled_headings": len(labelled),
        "headings_lost": lost,
        "merged_pairs": tally["pairs"],
        "precision": percent(tally["right_pairs"], tally["pairs"]),
        "cross_script_forms": tally["wanted"],
        "cross_script_recall": percent(tally["joined"], tally["wanted"]),
        "records_per_second": round(len(records) / seconds),
    }


def main() -> None:
    scorers = {"filing": score_filing, "names": score_names, "union": score_union}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=scorers)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--command", default="mustanad", type=shlex.split)
    parser.add_argument("--errors", type=Path)
    args, errors = parser.parse_args(), list[Json]()
    with tempfile.TemporaryDirectory() as scratch:
        figures = scorers[args.what](args.command, args.files, Path(scratch), errors)
    if args.errors:
        args.errors.write_text("".join(json.dumps(e, ensure_ascii=False) + "\n" for e in errors), "utf-8")
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
