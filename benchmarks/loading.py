"""The real union records: a whole load beside Zebra's indexing of the same file, and matching against them."""

import json
import shutil
import sys
import time
from collections import Counter
from contextlib import ExitStack
from itertools import chain, product
from pathlib import Path

import httpx
from prometheus_client.parser import text_string_to_metric_families

from benchmarks.measuring import Cost, cost_of, distributed_catalogue
from mustanad import SERVICES
from mustanad_formats import encode_record, read_records
from tools.harness.catalogue import MUSTANAD
from tools.harness.servers import Process, free_port
from tools.public_data import DATA

_ROUNDS = 3
_TOTAL = "total"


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


def cpu_by_turn(process: Process) -> Counter[str]:
    """The CPU seconds of one instance so far, under each catalogue-wide turn and in `_TOTAL`."""
    metrics = httpx.get(f"http://127.0.0.1:{process.port}/metrics", trust_env=False, timeout=60).text
    samples = (sample for family in text_string_to_metric_families(metrics) for sample in family.samples)
    names = ("mustanad_cpu_seconds_total", "mustanad_turn_cpu_seconds_total")
    return Counter({one.labels.get("turn", _TOTAL): one.value for one in samples if one.name in names})


def _described(seconds: Counter[str]) -> str:
    total = seconds[_TOTAL]
    shares = {turn: own / total for turn, own in seconds.most_common() if turn != _TOTAL}
    turns = ", ".join(f"{turn} {share:.0%}" for turn, share in shares.items() if share > 0.005)
    return f"{total:.1f} s of CPU, {sum(shares.values()):.0%} under a turn ({turns})"


def distributed(folder: Path, instances: int = 1) -> None:
    """With several instances of each service, it also prints each one's part of its service's CPU time."""
    records, count = union_file(folder)
    zebra_seconds = zebra(folder / "zebra", records).seconds
    with distributed_catalogue(folder) as catalogue, ExitStack() as stack:
        processes = {name: [catalogue.processes[name]] for name in SERVICES}
        for name, number in product(SERVICES, range(1, instances)):
            processes[name].append(another := catalogue.process(name, free_port(), f"-{number}"))
            stack.callback(another.kill)
            another.start()
        catalogue.settle()
        before = {process: cpu_by_turn(process) for own in processes.values() for process in own}
        start = time.perf_counter()
        catalogue.load("UNION", records)
        seconds = time.perf_counter() - start
        used = {name: [cpu_by_turn(process) - before[process] for process in own] for name, own in processes.items()}
    print(f"{seconds:.1f} s, {count / seconds:.0f} records/s; ratio to Zebra {seconds / zebra_seconds:.1f}")
    for name, own in used.items():
        whole = sum(own, Counter[str]())
        parts = " and ".join(f"{one[_TOTAL] / whole[_TOTAL]:.0%}" for one in own)
        print(f"{name}: {_described(whole)}" + f"; instances {parts}" * (instances > 1))
    print(f"all: {_described(sum(chain(*used.values()), Counter[str]()))}")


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
