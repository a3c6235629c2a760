"""A library's load with and without a reference file of generated people, and what loading that file takes."""

import gzip
import shutil
import statistics
from collections.abc import Iterator
from pathlib import Path

import orjson

from benchmarks.generated import people
from benchmarks.measuring import cost_of
from mustanad_formats import write_records
from mustanad_marc.headings import heading_script
from tools.harness.catalogue import MUSTANAD
from tools.public_data import DATA

_ENTITIES = 200_000
_RUNS = 3


def _claim(value: object) -> list[object]:
    return [{"rank": "normal", "mainsnak": {"snaktype": "value", "datavalue": {"value": value}}}]


def wikidata_lines(count: int) -> Iterator[bytes]:
    """The generated people as Wikidata's items. Those with only a Latin form have no label that is wanted."""
    made = 0
    for number, person in enumerate(people(0, 2 * count), 1):
        forms = {heading_script(field): field for field in person.record.tagged("100", "880")}
        if "Arab" in forms and (made := made + 1) <= count:
            names = {script: form.first("a").replace("،", ",").split(", ") for script, form in forms.items()}
            labels = {{"Arab": "ar", "Latn": "en"}[key]: {"value": " ".join(name[::-1])} for key, name in names.items()}
            years = zip(("P569", "P570"), filter(None, (forms["Arab"].first("d") or "").split("-")), strict=False)
            claims = {key: _claim({"time": f"+{year}-00-00T00:00:00Z", "precision": 9}) for key, year in years}
            yield orjson.dumps(
                {"id": f"Q{number}", "labels": labels, "claims": {"P31": _claim({"id": "Q5"}), **claims}}
            )


def run(folder: Path) -> None:
    dump, loaded = folder / "dump.json.gz", folder / "loaded"
    if not loaded.exists():
        folder.mkdir(parents=True, exist_ok=True)
        dump.write_bytes(gzip.compress(b"[\n" + b",\n".join(wikidata_lines(_ENTITIES)) + b"\n]\n", 1))
        cost = cost_of(*MUSTANAD, "reference", "load", dump, "--data", loaded)
        stored = sum(path.stat().st_size for path in loaded.rglob("*") if path.is_file()) / 1e6
        taken = f"{cost.seconds:.0f} s, {cost.cpu_seconds:.0f} CPU seconds, {cost.megabytes:.0f} MB of memory"
        print(f"{_ENTITIES:,} entities: {taken}, {stored:.0f} MB stored", flush=True)
    generated = folder / "generated.xml"
    generated.write_bytes(b"".join(write_records((person.record for person in people(0, 3000)), "marcxml")))
    for name, library in (("Real records", DATA / "union" / "columbia.xml.gz"), ("People of the file", generated)):
        costs = {"without": [], "with": []}
        for _ in range(_RUNS):
            shutil.copytree(loaded, folder / "with")
            for data, own in costs.items():
                own.append(cost_of(*MUSTANAD, "load", library, "--library", "A", "--data", folder / data))
                shutil.rmtree(folder / data)
        for data, own in costs.items():
            seconds, cpu, memory = map(statistics.median, zip(*own, strict=True))
            print(f"{name}, {data} it: {seconds:.1f} s, {cpu:.1f} CPU seconds, {memory:.0f} MB", flush=True)
