"""How soon a change reaches readers."""

import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.generated import people
from benchmarks.loading import union_file
from benchmarks.measuring import distributed_catalogue, percentile
from tests.support.records import book
from tools.harness.catalogue import RunningCatalogue, checked

_LINKS = 10_000
_SINGLE_RECORDS = 40


def seconds_until(condition: Callable[[], bool], start: float) -> float:
    while not condition():
        if time.perf_counter() - start > 120:
            raise TimeoutError("the change never showed")
        time.sleep(0.02)
    return time.perf_counter() - start


def merge(folder: Path) -> None:
    """10,000 links on each side. It has shown when the loser's name finds the survivor, and its id redirects."""
    with RunningCatalogue(folder) as catalogue:
        names = (r"=100  1\$aSuyūṭī, Jalāl al-Dīn", r"=100  1\$aKhuḍayrī, Abū al-Faḍl")
        catalogue.load("BIG", [book(number, names[number % 2]) for number in range(2 * _LINKS)])
        survivor, loser = (catalogue.get("/v1/search", q=word)["results"][0]["id"] for word in ("Suyuti", "Khudayri"))

        def shown() -> bool:
            hits = [hit["id"] for hit in catalogue.get("/v1/search", q="Khudayri")["results"]]
            return hits == [survivor] and catalogue.public.get(f"/v1/authorities/{loser}").is_redirect

        start = time.perf_counter()
        checked(catalogue.admin.post(f"/v1/authorities/{survivor}/merge", json={"ids": [loser]}))
        print(f"shows in search after {seconds_until(shown, start):.2f} s")
        catalogue.settle()
        print(f"every link, count and feed has followed after {time.perf_counter() - start:.1f} s")


def freshness(folder: Path) -> None:
    """From sending one record to finding its new author, on Kafka and MongoDB."""
    with distributed_catalogue(folder) as catalogue:
        catalogue.load("LIVE", [person.record for person in people(0, 500)])
        waits = []
        for person in people(500, _SINGLE_RECORDS):

            def total(query: str = person.name) -> int:
                return catalogue.get("/v1/search", q=query, library="SINGLE", loose=False)["total"]

            catalogue.register("SINGLE")
            before, start = total(), time.perf_counter()
            catalogue.send("SINGLE", [person.record])
            waits.append(seconds_until(lambda before=before, total=total: total() > before, start))
            catalogue.settle()
    median, high = percentile(waits, 0.5), percentile(waits, 0.95)
    print(f"median {median:.2f} s, 95th percentile {high:.2f} s, most {max(waits):.2f} s")


def fairness(folder: Path) -> None:
    """From sending one record to finding its author, while an embedded server loads the real records."""
    records, _ = union_file(folder)
    with RunningCatalogue(folder) as catalogue:

        def total() -> int:
            return catalogue.get("/v1/search", library="SINGLE")["total"]

        catalogue.register("SINGLE")
        began, waits = time.perf_counter(), []
        large = catalogue.send("UNION", records)
        for person in people(0, 1000):
            time.sleep(1)
            before, start = total(), time.perf_counter()
            catalogue.send("SINGLE", [person.record])
            waits.append(seconds_until(lambda before=before: total() > before, start))
            if catalogue.get(f"/v1/contributions/{large['id']}")["finished"]:
                break
        catalogue.settle()
        seconds, median = time.perf_counter() - began, percentile(waits, 0.5)
    print(f"load {seconds:.0f} s; {len(waits)} single records: median {median:.1f} s, most {max(waits):.1f} s")
