"""The real union records on Kafka and MongoDB: how much of a load is under a turn, and how instances share the rest."""

import time
from collections import Counter, defaultdict
from contextlib import ExitStack
from itertools import chain, product
from pathlib import Path

from benchmarks.loading import union_file, zebra
from benchmarks.measuring import distributed_catalogue, metric_samples
from mustanad import SERVICES
from tools.harness.catalogue import RunningCatalogue
from tools.harness.servers import Process, free_port

_TOTAL = "total"
_IDLE_SECONDS = 10

Groups = set[frozenset[object]]
"""The headings of each authority."""


def _cpu_by_turn(process: Process) -> Counter[str]:
    """The CPU seconds of one instance so far, under each catalogue-wide turn and in `_TOTAL`."""
    samples = metric_samples(process, "mustanad_cpu_seconds_total", "mustanad_turn_cpu_seconds_total")
    return Counter({labels.get("turn", _TOTAL): value for labels, value in samples})


def _described(seconds: Counter[str]) -> str:
    total = seconds[_TOTAL]
    shares = {turn: own / total for turn, own in seconds.most_common() if turn != _TOTAL}
    turns = ", ".join(f"{turn} {share:.1%}" for turn, share in shares.items() if share > 0.005)
    return f"{total:.1f} s of CPU, {sum(shares.values()):.1%} under a turn ({turns})"


def _redone(processes: list[Process]) -> str:
    redone = sum(value for one in processes for _, value in metric_samples(one, "mustanad_batches_redone_total"))
    batches = chain(*(metric_samples(one, "mustanad_batch_seconds_count") for one in processes))
    return f"{redone:.0f} of {sum(value for labels, value in batches if labels['consumer'] == 'records'):.0f}"


def _groups(catalogue: RunningCatalogue) -> Groups:
    headings: dict[str, set[object]] = defaultdict(set)
    for heading, authority in catalogue.links().items():
        headings[authority].add(heading)
    return set(map(frozenset, headings.values()))


def load(folder: Path, instances: int = 1) -> Groups:
    """Load the file with so many instances of each service, and as many partitions as two or more need."""
    records, count = union_file(folder)
    zebra_seconds = zebra(folder / "zebra", records).seconds
    with distributed_catalogue(folder, kafka_partitions=max(2, instances)) as catalogue, ExitStack() as stack:
        processes = {name: [catalogue.processes[name]] for name in SERVICES}
        for name, number in product(SERVICES, range(1, instances)):
            processes[name].append(another := catalogue.process(name, free_port(), f"-{number}"))
            stack.callback(another.kill)
            another.start()
        catalogue.settle()
        at_rest = {process: _cpu_by_turn(process) for process in chain(*processes.values())}
        time.sleep(_IDLE_SECONDS)
        before = {process: _cpu_by_turn(process) for process in at_rest}
        start = time.perf_counter()
        catalogue.load("UNION", records)
        seconds = time.perf_counter() - start
        used = {name: [_cpu_by_turn(process) - before[process] for process in own] for name, own in processes.items()}
        redone, groups = _redone(processes["authority"]), _groups(catalogue)
        catalogue.run("verify")
    print(
        f"{instances} of each: {seconds:.1f} s, {count / seconds:.0f} records/s; {seconds / zebra_seconds:.1f} Zebras"
    )
    for name, own in used.items():
        whole = sum(own, Counter[str]())
        parts = " and ".join(f"{one[_TOTAL] / whole[_TOTAL]:.0%}" for one in own)
        print(f"  {name}: {_described(whole)}" + f"; instances {parts}" * (instances > 1))
    idle = sum(before[one][_TOTAL] - at_rest[one][_TOTAL] for one in before) * seconds / _IDLE_SECONDS
    print(f"  all: {_described(sum(chain(*used.values()), Counter[str]()))}; idle, they would have used {idle:.1f} s")
    print(f"  authority ran {redone} batches again; {len(groups):,} authorities; `verify` finds no fault", flush=True)
    return groups


def one_and_two(folder: Path) -> None:
    """With one instance of each service and then with two, and how far the two catalogues agree."""
    groups = []
    for instances in (1, 2):
        (own := folder / str(instances)).mkdir()
        groups.append(load(own, instances))
    print(f"authorities that have other headings with two instances: {len(groups[0] - groups[1])}")
