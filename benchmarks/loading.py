"""The real union records: a whole load beside Zebra's indexing of the same file, and matching against them."""

import json
import shutil
import sys
from pathlib import Path

from benchmarks.measuring import Cost, cost_of
from mustanad_formats import encode_record, read_records
from tools.harness.catalogue import MUSTANAD
from tools.public_data import DATA

_ROUNDS = 3


def union_file(folder: Path) -> tuple[Path, int]:
    """All the records as one ISO 2709 file, and their number."""
    path, count = folder / "union.mrc", 0
    with path.open("wb") as output:
        for source in sorted(DATA.glob("union/*.xml.gz")):
            with source.open("rb") as stream:
                for item in read_records(stream):
                    output.write(encode_record(item.record, "marc"))
                    count += 1
    if not count:
        sys.exit(f"this benchmark needs the records in {DATA / 'union'}")
    return path, count


def zebra(folder: Path, records: Path) -> Cost:
    if not shutil.which("zebraidx"):
        sys.exit("this benchmark needs Zebra: apt-get install idzebra-2.0")
    modules = next(Path("/usr/lib").glob("*/idzebra-2.0/modules"))
    folder.mkdir()
    (folder / "zebra.cfg").write_text(
        f"profilePath: /usr/share/idzebra-2.0/tab\nmodulePath: {modules}\nattset: bib1.att\n"
        "recordType: grs.marcxml.marc21\nencoding: utf-8\n"
    )
    return cost_of("zebraidx", "-l", "zebra.log", "update", records, cwd=folder)


def embedded(folder: Path) -> None:
    records, count = union_file(folder)
    theirs, ours = [], []
    for round in range(_ROUNDS):
        theirs.append(zebra(folder / f"zebra{round}", records))
        ours.append(cost_of(*MUSTANAD, "load", records, "--library", "UNION", "--data", folder / f"data{round}"))
    median = {name: sorted(costs)[_ROUNDS // 2] for name, costs in (("Zebra", theirs), ("Mustanad", ours))}
    for name, cost in median.items():
        times = f"{cost.seconds:.1f} s, {cost.cpu_seconds:.1f} s of CPU"
        print(f"{name}: {times}, {count / cost.seconds:.0f} records/s, {cost.megabytes:.0f} MB")
    stored = sum(path.stat().st_size for path in (folder / "data0").rglob("*") if path.is_file())
    ratio = median["Mustanad"].seconds / median["Zebra"].seconds
    print(f"ratio {ratio:.1f}; {stored / count / 1000:.0f} kB stored a record")


def matching(folder: Path) -> None:
    """The variants of other collections, against the real catalogue, held to one core. Starting up is counted."""
    records, _ = union_file(folder)
    cost_of(*MUSTANAD, "load", records, "--library", "UNION", "--data", folder / "data")
    entities = [json.loads(line) for path in DATA.glob("names/*.jsonl") for line in path.read_bytes().splitlines()]
    for kind in ("person", "corporate"):
        names = [variant for entity in entities if entity["type"] == kind for variant in entity["variants"]]
        (folder / "names.txt").write_text("\n".join(names), "utf-8")
        match = ("match", folder / "names.txt", "--type", kind, "--data", folder / "data", "--json")
        cost = cost_of("taskset", "-c", "0", *MUSTANAD, *match)
        print(f"{kind}: {len(names) / cost.seconds:.0f} names/s of {len(names)}")
