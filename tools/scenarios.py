"""Load small catalogues written as scenarios, and check what is linked and what comes back.

  python tools/scenarios.py FILE... [--command CMD]

All scenarios go into one catalogue. Failures are listed, and the last line is JSON. The format:

  == name: what must hold       begins a scenario
  @A [authority] [key=value]    begins a record of library A. Keys: 001, 003, year, title, lang (040 $b),
                                thesaurus (008/11), times (that many records; titles differ unless one is given)
  700 1_ $aName  [x]            a field, which must come back as sent ($0, $6, $9 and stops aside) unless followed by
  -> 700 1_ $aOther             what must come back instead (several lines for several fields), or `-> *` for anything
  [x]                           headings with one label share an authority, and those with different labels do not
  [x?]                          shares the authority of [x], or is proposed for it
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
import unicodedata
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import Any

FIELD = re.compile(r"(\d{3}) (..) (\$.*?)(?:\s+\[(\w+\??)\])?")
WORDS = [
    "river",
    "salt",
    "lamp",
    "copper",
    "harvest",
    "window",
    "desert",
    "garden",
    "bridge",
    "tower",
    "linen",
    "amber",
    "cedar",
    "marble",
    "falcon",
]

Json = dict[str, Any]


def parse(paths: list[Path]) -> list[Json]:
    records: list[Json] = []
    for line in (line.strip() for path in paths for line in path.read_text("utf-8").splitlines()):
        if line.startswith("=="):
            scenario = line[2:].split(":")[0].strip()
        elif line.startswith("@"):
            library, *words = shlex.split(line[1:])
            options = dict(word.partition("=")[::2] for word in words)
            records.append({"scenario": scenario, "library": library, "fields": [], **options})
        elif line.startswith("->"):
            records[-1]["fields"][-1]["back"].append(line[2:].strip())
        elif line and not line.startswith("#"):
            if not (field := FIELD.fullmatch(line)):
                sys.exit(f"this line is not a field: {line}")
            tag, indicators, text, label = field.groups()
            records[-1]["fields"].append({"tag": tag, "ind": indicators, "text": text, "label": label, "back": []})
    copies = [record for record in records for _ in range(int(record.get("times", 1)))]
    return [{"001": f"r{number}", **record} for number, record in enumerate(copies)]


def mnemonic(record: Json) -> str:
    seed, year = zlib.crc32(record["001"].encode()), record.get("year", "uuuu")
    fields = [f"={f['tag']}  {f['ind'].replace('_', chr(92))}{f['text']}" for f in record["fields"]]
    fields.append(f"=040  \\\\$a{record['library']}" + (f"$b{record['lang']}" if "lang" in record else ""))
    if "authority" in record:
        leader, fixed = (
            "00000nz  a2200000n  4500",
            f"200101n| az{record.get('thesaurus', 'a')}nnaaan          |a aaa     d",
        )
    else:
        leader, fixed = "00000nam a2200000 i 4500", f"200101s{year}    xx            000 0 ara d"
        fields.append("=245  00$a" + record.get("title", f"{WORDS[seed % 15]} {WORDS[seed // 15 % 15]} {seed}"))
    controls = [f"={tag}  {value}" for tag in ("001", "003") if (value := record.get(tag))] + [f"=008  {fixed}"]
    return "\n".join([f"=LDR  {leader}", *controls, *sorted(fields, key=lambda field: field[1:4])]) + "\n\n"


def comparable(tag: str, text: str) -> str:
    subfields = (part for part in unicodedata.normalize("NFC", text).split("$")[1:] if part[0] not in "069")
    return tag + " " + "".join("$" + part.strip().rstrip(".,، ") for part in subfields)


def text_faults(record: Json, returned: list[str]) -> Iterator[str]:
    wanted, free = Counter[str](), Counter[str]()
    for field in record["fields"]:
        if field["back"] == ["*"]:
            free[field["tag"]] += 1
        else:
            lines = field["back"] or [f"{field['tag']} __ {field['text']}"]
            wanted.update(comparable(line[:3], line[7:]) for line in lines)
    back = Counter(comparable(line[1:4], line[8:]) for line in returned if line[1:4] not in ("040", "066", "245"))
    extra = Counter(line[:3] for line in (back - wanted).elements()) - free
    if wanted - back or extra:
        yield f"wanted {list((wanted - back).elements())}, got {list((back - wanted).elements())}"


def link_faults(records: list[Json], links: dict[Any, str], proposals: set[frozenset[str]]) -> Iterator[str]:
    headings = []
    for record in records:
        seen = Counter[str]()
        for field in record["fields"]:
            seen[field["tag"]] += 1
            if field["label"]:
                place = record["library"], record["001"], field["tag"], seen[field["tag"]]
                headings.append((field["label"], field["text"], links.get(place, place)))
    for (label, text, id), (other, other_text, other_id) in combinations(headings, 2):
        if label.rstrip("?") != other.rstrip("?"):
            if id == other_id:
                yield f"merged: {text} and {other_text}"
        elif id != other_id and not ("?" in label + other and frozenset((id, other_id)) in proposals):
            yield f"not joined: {text} and {other_text}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--command", default="mustanad", type=shlex.split)
    args = parser.parse_args()
    records, returned, faults = parse(args.files), {}, defaultdict[str, list[str]](list)
    libraries = sorted({record["library"] for record in records})
    with tempfile.TemporaryDirectory() as scratch:

        def run(*words: str) -> str:
            done = subprocess.run(
                [*args.command, *words, "--data", f"{scratch}/data"], capture_output=True, encoding="utf-8"
            )
            if done.returncode:
                sys.exit(f"`{words[0]}` exited {done.returncode}: {done.stderr.strip()[-300:]}")
            return done.stdout

        for library in libraries:
            path = Path(scratch, f"{library}.mrk")
            path.write_text("".join(mnemonic(r) for r in records if r["library"] == library), "utf-8")
            run("load", str(path), "--library", library)
        for library in libraries:
            for block in filter(
                str.strip, run("export", "records", "--library", library, "--format", "mrk").split("\n\n")
            ):
                lines = block.strip().split("\n")
                number = next(line[6:] for line in lines if line.startswith("=001"))
                returned[library, number] = [line for line in lines if not line.startswith(("=LDR", "=00"))]
        rows = map(json.loads, run("export", "links").splitlines())
        links = {(r["library"], r["record"], r["tag"], r["occurrence"]): r["authority"] for r in rows}
        listed = json.loads(run("proposals", "list", "--json", "--limit", "200"))["results"]
    proposals = {frozenset(one["id"] for one in proposal["authorities"]) for proposal in listed}
    names = list(dict.fromkeys(record["scenario"] for record in records))
    for name in names:
        own = [record for record in records if record["scenario"] == name and "authority" not in record]
        faults[name] += link_faults(own, links, proposals)
        for record in own:
            faults[name] += text_faults(record, returned.get((record["library"], record["001"]), []))
        for fault in dict.fromkeys(faults[name]):
            print(f"{name}: {fault}")
    failed = [name for name in names if faults[name]]
    print(json.dumps({"scenarios": len(names), "passed": len(names) - len(failed), "failed": failed}))


if __name__ == "__main__":
    main()
