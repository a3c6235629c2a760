"""What the benchmarks share."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import httpx
from prometheus_client.parser import text_string_to_metric_families

from tools.harness.catalogue import RunningCatalogue, clean_environment
from tools.harness.servers import Kafka, Mongo, Process


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    """The peak of the process and its children together, sampled."""


def resident_megabytes(pid: int) -> float:
    with suppress(OSError):
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = (
            int(child) for task in Path(f"/proc/{pid}/task").glob("*/children") for child in task.read_text().split()
        )
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6 + sum(map(resident_megabytes, children))
    return 0.0


def cost_of(*command: object, cwd: Path | None = None) -> Cost:
    start, peak, done = time.perf_counter(), 0.0, threading.Event()
    words = list(map(str, command))
    process = subprocess.Popen(words, cwd=cwd, stdout=subprocess.DEVNULL, env=clean_environment())

    def watch() -> None:
        nonlocal peak
        while not done.wait(0.2):
            peak = max(peak, resident_megabytes(process.pid))

    threading.Thread(target=watch, daemon=True).start()
    _, status, usage = os.wait4(process.pid, 0)
    done.set()
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(words)} failed")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak)


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[min(len(values) - 1, int(share * len(values)))]


@contextmanager
def distributed_catalogue(folder: Path, **settings: object) -> Iterator[RunningCatalogue]:
    servers = Kafka(folder / "kafka"), Mongo(folder / "mongo")
    try:
        for server in servers:
            server.start()
        with RunningCatalogue(folder, servers, **settings) as catalogue:
            yield catalogue
    finally:
        for server in servers:
            server.kill()


def metric_samples(process: Process, *names: str) -> list[tuple[dict[str, str], float]]:
    """The labels and value of each sample of these metrics."""
    metrics = httpx.get(f"http://127.0.0.1:{process.port}/metrics", trust_env=False, timeout=60).text
    samples = (sample for family in text_string_to_metric_families(metrics) for sample in family.samples)
    return [(one.labels, one.value) for one in samples if one.name in names]
