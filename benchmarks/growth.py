"""The cost of one heading, memory, and response times, as the catalogue grows."""

import time
from collections.abc import Sequence
from pathlib import Path

from benchmarks.generated import people
from benchmarks.measuring import cost_of, metric_samples, resident_megabytes
from benchmarks.responses import idle_times, response_times
from mustanad_formats import write_records
from tools.harness.catalogue import MUSTANAD, RunningCatalogue

_PROBE = 2000
_FILE_RECORDS = 100_000


def under_load(catalogue: RunningCatalogue, size: int, start: int) -> str:
    contribution = catalogue.send("GROWTH", [person.record for person in people(start, _PROBE)])

    def busy(asked: int) -> bool:
        waiting = not catalogue.get(f"/v1/contributions/{contribution['id']}")["finished"]
        return (
            not asked
            or waiting
            or any(catalogue.get(f"/v1/services/{name}")["lag"] for name in ("authority", "sortkey", "search"))
        )

    times = response_times(catalogue, size, busy)
    catalogue.settle()
    return times


def server_cpu(catalogue: RunningCatalogue) -> float:
    """Every service of an embedded server reports the seconds of the whole process."""
    return max(value for _, value in metric_samples(catalogue.processes["all"], "mustanad_cpu_seconds_total"))


def census(folder: Path) -> tuple[int, int]:
    """How many people have been loaded, and how many authorities they make."""
    if not (folder / "data").exists():
        return 0, 0
    with RunningCatalogue(folder) as catalogue:
        figures = catalogue.get("/v1/statistics")
    return figures["libraries"]["GROWTH"]["links"], figures["statuses"]["provisional"]


def grow(folder: Path, size: int) -> tuple[int, int]:
    """Load files of people until there are so many authorities. Returns the census."""
    loaded, authorities = census(folder)
    while authorities < size:
        # Some people are generated twice, so it takes more records than authorities.
        count = min(_FILE_RECORDS, int((size - authorities) * 1.05) + 100)
        with (folder / "people.mrc").open("wb") as file:
            file.writelines(write_records((person.record for person in people(loaded, count)), "marc"))
        cost = cost_of(*MUSTANAD, "load", file.name, "--library", "GROWTH", "--data", folder / "data")
        loaded, authorities = census(folder)
        each = 1000 * cost.seconds / count
        print(f"  loaded {count:,} to make {authorities:,}: {each:.2f} ms each, {cost.megabytes:.0f} MB", flush=True)
    return loaded, authorities


def run(folder: Path, sizes: Sequence[int]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for size in sizes:
        loaded, authorities = grow(folder, size)
        with RunningCatalogue(folder) as catalogue:
            idle = idle_times(catalogue, loaded)
            busy = under_load(catalogue, loaded, loaded)
            probe = [person.record for person in people(loaded + _PROBE, _PROBE)]
            start, cpu = time.perf_counter(), server_cpu(catalogue)
            catalogue.load("GROWTH", probe)
            each = 1000 * (time.perf_counter() - start) / _PROBE
            cpu = 1000 * (server_cpu(catalogue) - cpu) / _PROBE
            server = resident_megabytes(catalogue.processes["all"].popen.pid)
        stored = sum(path.stat().st_size for path in (folder / "data").rglob("*") if path.is_file()) / 1e6
        print(f"{authorities:,} authorities: {each:.2f} ms a heading, and {cpu:.2f} ms of CPU")
        print(f"  {server:.0f} MB serving, {stored:.0f} MB stored")
        print(f"  95th percentile, idle: {idle}\n  during a load: {busy}", flush=True)
