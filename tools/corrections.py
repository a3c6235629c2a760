"""Load real records, export them, and count what came back worse than it went in.

  python tools/corrections.py RECORDS.xml[.gz]... [--pairs FILE] [--command CMD] [--errors FILE]

Each file is one library. The last line is JSON:
  harmed           returned headings that gained a flaw which a program can see (by kind under `harms`)
  unified          of the persons sent in several forms of one script, the share that come back in one form
  flawed_headings  the share of personal 1XXs in the authority file with such a flaw (by kind under `flaws`)
  wrongly_joined   with --pairs: labelled pairs of two people that share an authority
  rightly_joined   with --pairs: the share of labelled pairs of one person that do

It sees only these flaws. A wrong person or a plausible typo passes: read a sample of the changes too.
"""

import argparse
import gzip
import json
import re
import shlex
import subprocess
import sys
import tempfile
import unicodedata
import xml.etree.ElementTree as ET
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

MARC = "{http://www.loc.gov/MARC21/slim}"
ARABIC = re.compile("[\u0621-\u064a\u066e-\u06d3]")
LATIN_WORD = re.compile(r"\b(?![IVXL]+\b)[A-Za-z]{2,}|\b[bd]\.")
INNER_MAQSURA = re.compile("\u0649[\u0621-\u064a\u067e-\u06d3]")
OLD_RULES = re.compile(r"\b(?:ca|fl|b|d|cent)\.")
HEADINGS = re.compile(r"[1678](?:00|10|11|30)|65[015]")
NAME_CODES, KEPT_CODES = "abcdnq", "tvxyz45"

Json = dict[str, Any]
Subfields = list[tuple[str, str]]
Heading = tuple[str, bool, str, Subfields]
Records = dict[str, list[Heading]]


def read(path: Path) -> Iterator[tuple[str, list[Any]]]:
    """Each record as its 001 and its headings: (tag, in an 880, second indicator, subfields)."""
    with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as stream:
        for record in ET.parse(stream).getroot().iter(MARC + "record"):
            fields = []
            for field in record.iter(MARC + "datafield"):
                subfields = [(s.get("code"), tidy(s.text or "")) for s in field]
                parallel = field.get("tag") == "880"
                tag = dict(subfields).get("6", "")[:3] if parallel else field.get("tag", "")
                if HEADINGS.fullmatch(tag):
                    fields.append((tag, parallel, field.get("ind2"), subfields))
            yield (record.findtext(f"{MARC}controlfield[@tag='001']") or "").strip(), fields


def tidy(text: str) -> str:
    text = "".join(c for c in unicodedata.normalize("NFC", text) if unicodedata.category(c) != "Cf")
    return " ".join("".join(str(unicodedata.decimal(c, c)) for c in text).split())


def text(subfields: Subfields, codes: str = NAME_CODES) -> str:
    return " ".join(value.rstrip(".,،:; ") for code, value in subfields if code in codes)


def bare(value: str) -> str:
    kept = (c for c in unicodedata.normalize("NFD", value.lower()) if unicodedata.category(c) not in ("Mn", "Lm"))
    return "".join(re.findall(r"\w", re.sub(r"\b(?:ال|al-)", "", "".join(kept)))).translate(
        str.maketrans("ىیکة", "ييكه")
    )


def marks(value: str) -> int:
    """Hamzas and the diacritics of romanisation, but no vowel marks."""
    return len(re.findall("[\u0300-\u036f\u0653-\u0655]", unicodedata.normalize("NFD", value.replace("إبن", "ابن"))))


def bad_dates(dates: str) -> bool:
    if re.search(r"\d{5}|\(\.\)", dates):
        return True
    sides = [re.search(r"\d+", side) for side in dates.split("-")]
    if len(sides) != 2 or not all(sides) or re.search(r"B\.?\s?C|ق\.?\s?م|cent|قرن", dates):
        return False
    born, died = (int(side[0]) for side in sides if side)
    return born > 99 and not 0 <= died - born <= 125


def years(dates: str) -> int:
    return sum(bool(re.search(r"\d{3}", side)) for side in dates.split("-")[:2])


def flaws(tag: str, subfields: Subfields) -> Iterator[str]:
    name, dates = text(subfields, "a"), text(subfields, "d")
    if ARABIC.search(name) and LATIN_WORD.search(text(subfields, "cd")):
        yield "latin_in_arabic"
    if INNER_MAQSURA.search(text(subfields)):
        yield "maqsura_inside_a_word"
    if tag.endswith("00") and bad_dates(dates):
        yield "bad_dates"
    if tag.endswith("00") and OLD_RULES.search(dates):
        yield "abbreviated_dates"


def harms(tag: str, indicator: str, sent: Subfields, back: Subfields, uses: Counter[str]) -> Iterator[str]:
    yield from set(flaws(tag, back)) - set(flaws(tag, sent))
    before, after = text(sent, "a"), text(back, "a")
    if tag.endswith("00") and not bad_dates(text(sent, "d")) and years(text(back, "d")) < years(text(sent, "d")):
        yield "year_lost"
    if tag.endswith("00") and bare(before) == bare(after) and marks(after) < marks(before):
        yield "marks_lost"
    respelt = len(before.split()) == len(after.split()) and sorted(bare(before)) != sorted(bare(after))
    if respelt and 0 < 2 * uses[bare(after)] <= uses[bare(before)]:
        yield "rarer_spelling"
    if other_vocabulary(tag, indicator, sent) and text(sent) != text(back):
        yield "other_vocabulary_changed"
    if Counter(c for c, _ in sent if c in KEPT_CODES) - Counter(c for c, _ in back):
        yield "subfield_lost"


def other_vocabulary(tag: str, indicator: str, subfields: Subfields) -> bool:
    return tag[0] == "6" and indicator in "123567" and dict(subfields).get("2") != "local"


def pairs(sent: list[Heading], back: list[Heading]) -> Iterator[tuple[Heading, Heading]]:
    """Fields in the same place. Where two became one, those of that tag are left out."""
    for place in {field[:2] for field in sent}:
        ours, theirs = ([field for field in fields if field[:2] == place] for fields in (sent, back))
        if len(ours) == len(theirs):
            yield from zip(ours, theirs, strict=True)


def own_id(subfields: Subfields) -> str | None:
    return next((value for code, value in subfields if code == "0" and re.fullmatch(r"\(Mustanad\)m\d+", value)), None)


def measure(
    contributed: Records, returned: Records, authority_file: list[tuple[str, list[Heading]]], errors: list[Json]
) -> Json:
    fields = [(key, a, b[3]) for key, sent in contributed.items() for a, b in pairs(sent, returned.get(key, []))]
    uses: dict[str | None, Counter[str]] = defaultdict(Counter)
    forms: dict[tuple[str, bool], tuple[set[str], set[str]]] = defaultdict(lambda: (set(), set()))
    for _, (tag, _, indicator, sent), back in fields:
        if (id := own_id(back)) and not other_vocabulary(tag, indicator, sent):
            uses[id][bare(text(sent, "a"))] += 1
            if tag.endswith("00") and "t" not in dict(sent):
                for seen, form in zip(forms[id, bool(ARABIC.search(text(sent, "a")))], (sent, back), strict=True):
                    seen.add(text(form))
    kinds, changed, harmed = Counter[str](), 0, 0
    for key, (tag, _, indicator, sent), back in fields:
        changed += text(sent, NAME_CODES + KEPT_CODES) != text(back, NAME_CODES + KEPT_CODES)
        if found := sorted(harms(tag, indicator, sent, back, uses[own_id(back)])):
            harmed += 1
            kinds.update(found)
            errors.append({"harms": found, "record": key, "tag": tag, "sent": text(sent), "returned": text(back)})
    several = [len(after) == 1 for before, after in forms.values() if len(before) > 1]
    in_file, persons, flawed = Counter[str](), 0, 0
    for id, headings in authority_file:
        for tag, parallel, _, subfields in headings:
            if tag == "100" and not parallel:
                own = set(flaws(tag, subfields))
                if not text(subfields, "d") and any(years(text(h[3], "d")) for h in headings if h[0] in ("100", "700")):
                    own.add("undated_beside_a_dated_form")
                persons, flawed = persons + 1, flawed + bool(own)
                in_file.update(own)
                errors += [{"flaws": sorted(own), "authority": id, "heading": text(subfields)}] * bool(own)
    return {
        "headings": len(fields),
        "changed": changed,
        "harmed": harmed,
        "harms": dict(kinds.most_common()),
        "unified": round(100 * sum(several) / max(len(several), 1), 1),
        "persons": persons,
        "flawed_headings": round(100 * flawed / max(persons, 1), 1),
        "flaws": dict(in_file.most_common()),
    }


def judge_pairs(labelled: Iterable[Json], links: dict[Any, str], errors: list[Json]) -> Json:
    tally = Counter[tuple[bool, bool]]()
    for pair in labelled:
        one, other = (links[h["library"], h["record"], h["tag"], h["occurrence"]] for h in pair["headings"])
        tally[pair["same"], one == other] += 1
        errors += [pair] * (pair["same"] != (one == other))
    return {
        "pairs_of_two": tally[False, True] + tally[False, False],
        "wrongly_joined": tally[False, True],
        "rightly_joined": round(100 * tally[True, True] / (tally[True, True] + tally[True, False]), 1),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--pairs", type=Path)
    parser.add_argument("--command", default="mustanad", type=shlex.split)
    parser.add_argument("--errors", type=Path)
    args, errors, contributed, returned = parser.parse_args(), list[Json](), {}, {}
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "out.xml")

        def run(*words: object) -> None:
            done = subprocess.run([*args.command, *map(str, words), "--data", f"{scratch}/data"], capture_output=True)
            if done.returncode:
                sys.exit(f"`{words[0]}` exited {done.returncode}: {done.stderr.decode().strip()[-300:]}")
            out.write_bytes(done.stdout)

        libraries = {path.name.split(".")[0]: path for path in args.files}
        for library, path in libraries.items():
            run("load", path, "--library", library)
            contributed.update({f"{path.name}/{id}": fields for id, fields in read(path)})
        for library, path in libraries.items():
            run("export", "records", "--library", library, "--format", "marcxml")
            returned.update({f"{path.name}/{id}": fields for id, fields in read(out)})
        run("export", "authorities", "--format", "marcxml")
        figures = measure(contributed, returned, list(read(out)), errors)
        if args.pairs:
            run("export", "links")
            rows = map(json.loads, out.read_bytes().splitlines())
            links = {(r["library"], r["record"], r["tag"], r["occurrence"]): r["authority"] for r in rows}
            figures |= judge_pairs(map(json.loads, args.pairs.read_bytes().splitlines()), links, errors)
    if args.errors:
        args.errors.write_text("".join(json.dumps(e, ensure_ascii=False) + "\n" for e in errors), "utf-8")
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
