"""How long suggest, browse and search take over HTTP, for the names of generated people."""

import itertools
import random
import time
from collections.abc import Callable

from benchmarks.generated import people
from benchmarks.measuring import percentile
from tools.harness.catalogue import RunningCatalogue, checked

_WARMING, _QUERIES = 20, 500
_ROUNDS = itertools.count()


def _reference_loop() -> float:
    """Milliseconds for a fixed piece of Python. A virtual machine's speed can change within a minute."""
    start, total = time.perf_counter(), 0
    for number in range(20_000):
        total += number
    return 1000 * (time.perf_counter() - start)


def response_times(catalogue: RunningCatalogue, size: int, go_on: Callable[[int], bool]) -> str:
    """Each call asks for other people, so that none finds its answers in a cache."""
    chance, times = random.Random(f"{size} {next(_ROUNDS)}"), {"suggest": [], "browse": [], "search": []}
    loops = []
    while go_on(len(times["search"])):
        loops.append(_reference_loop())
        (person,) = people(chance.randrange(size), 1)
        typed = person.name[: chance.randint(2, 8)]
        for route, params in (("suggest", {"q": typed}), ("browse", {"from": typed}), ("search", {"q": person.name})):
            start = time.perf_counter()
            checked(catalogue.public.get(f"/v1/{route}", params=params))
            times[route].append(1000 * (time.perf_counter() - start))
    answers = ", ".join(f"{route} {percentile(values, 0.95):.0f} ms" for route, values in times.items())
    return f"{answers} (reference loop {percentile(loops, 0.5):.2f} ms)"


def idle_times(catalogue: RunningCatalogue, size: int) -> str:
    response_times(catalogue, size, lambda asked: asked < _WARMING)
    return response_times(catalogue, size, lambda asked: asked < _QUERIES)
