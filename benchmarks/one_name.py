"""A thousand forms of one name, with and without a shared identifier, beside a thousand different names."""

import random
from itertools import product
from pathlib import Path

from benchmarks.generated import people
from benchmarks.measuring import cost_of
from mustanad_formats import write_records
from mustanad_marc.record import Field, Record
from tools.harness.catalogue import MUSTANAD

_COUNT = 1000
_SPELLINGS = (
    ("Zamakhsharī", "Zamakhshari", "Zamahšarī", "Zamakhchari", "Zamachschari", "Zemahşeri", "Zamakhshary", "Zamaksari"),
    (",",),
    ("", "Abū al-Qāsim", "Abul Kasim", "Aboul Kassem", "Jār Allāh", "Djarullah"),
    ("Maḥmūd", "Mahmoud", "Mahmood", "Mahmut", "Mehmud"),
    ("ibn ʻUmar", "bin Omar", "b. Omer", "ben Oumar", "ibn ʻUmar ibn Muḥammad", "ibn Omar ibn Ahmad"),
)
_DATES = ("", "1075-1144", "-1144", "1075-1143", "d. 1144")


def forms(count: int, identifier: str | None) -> list[Record]:
    """Records whose headings are all different forms of one person's name."""
    chance, records = random.Random(0), []
    for number, words in enumerate(chance.sample(list(product(*_SPELLINGS)), count)):
        parts = {"a": " ".join(filter(None, words)).replace(" ,", ","), "d": chance.choice(_DATES), "0": identifier}
        heading = Field("100", "1 ", tuple((code, text) for code, text in parts.items() if text))
        fields = (heading, Field("245", "10", (("a", f"Kitāb {number}"),)))
        records.append(Record("00000nam a2200000 i 4500", (("001", f"f{number}"),), fields))
    return records


def run(folder: Path) -> None:
    files = {
        "different names": [person.record for person in people(0, _COUNT)],
        "forms under one VIAF number": forms(_COUNT, "(VIAF)12345678"),
        "forms with no identifier": forms(_COUNT, None),
    }
    seconds = []
    for number, (name, records) in enumerate(files.items()):
        path = folder / f"{number}.xml"
        path.write_bytes(b"".join(write_records(records, "marcxml")))
        seconds.append(cost_of(*MUSTANAD, "load", path, "--library", "A", "--data", folder / f"data{number}").seconds)
        print(f"{_COUNT:,} {name}: {seconds[-1]:.1f} s, {seconds[-1] / seconds[0]:.1f} times the first")
