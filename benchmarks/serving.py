"""Response times at a size that `growth` takes hours to reach.

Each generated person is put on the bus as a finished authority. The sortkey and search services build all that readers
see from those events, as they always do; only ingest and reconciling are spared.
"""

import asyncio
import random
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path

import mustanad_cataloguing as rules
from benchmarks.generated import people
from benchmarks.measuring import resident_megabytes
from benchmarks.responses import idle_times
from mustanad_contracts.authorities import AuthorityChanged, Form
from mustanad_marc.headings import display_text, heading_script, name_part
from mustanad_marc.record import Record
from mustanad_runtime.bus.embedded import SqliteBus
from mustanad_runtime.data_folder import DataFolder
from mustanad_runtime.messaging.cloudevents import to_messages
from tools.harness.catalogue import RunningCatalogue
from tools.harness.servers import wait_until

_LIBRARY = "GROWTH"
_AT_A_TIME = 2000
_RUNS = 3
_PATIENCE_SECONDS = 6 * 3600


def _authority(number: int, book: Record, now: datetime) -> AuthorityChanged:
    """Most authors have one book, and a few have thousands."""
    id, uses = f"m{number + 1}", int(random.Random(f"uses {number}").paretovariate(1.5))
    fields = [name_part(field.with_tag("100")) for field in book.tagged("100", "880")]
    start, end = map(int, dates.split("-")) if (dates := fields[0].first("d")) else (None, None)
    record = rules.compose_authority(
        id,
        created=now,
        updated=now,
        forms=[rules.Form(one, uses, (_LIBRARY,), tuple(set(fields) - {one})) for one in fields],
        works=[rules.Citation(book.first("245").first("a"), "", "", _LIBRARY, book.control("001"))],
        start=start,
        end=end,
    )
    forms = [
        Form(text=display_text(field), field=field, script=heading_script(field), role=role, libraries={_LIBRARY: uses})
        for field, role in zip(
            [rules.main_heading(record), *rules.variants(record)], ("authorised", "parallel"), strict=False
        )
    ]
    return AuthorityChanged(
        version=1,
        id=id,
        revision=1,
        type="person",
        status="provisional",
        heading=forms[0].text,
        record=record,
        forms=tuple(forms),
        libraries={_LIBRARY: uses},
        start_year=start,
        end_year=end,
        created=now,
        updated=now,
    )


def _authorities(start: int, end: int) -> Iterator[AuthorityChanged]:
    now = datetime.now(UTC)
    for number, person in enumerate(people(start, end - start), start):
        yield _authority(number, person.record, now)


async def _publish(data: Path, size: int) -> int:
    """Fill the topic up to a size. Returns how many it then holds."""
    bus = SqliteBus(DataFolder(data).bus_file)
    try:
        (held,) = (await bus.ends([AuthorityChanged.topic.name])).values()
        wanted = _authorities(held, size)
        while batch := list(islice(wanted, _AT_A_TIME)):
            await bus.publish(to_messages(batch, "authority"))
    finally:
        await bus.close()
    return max(held, size)


def _catch_up(folder: Path) -> None:
    """A new server is not ready until it has indexed the whole topic, which takes longer than a test would wait."""
    catalogue = RunningCatalogue(folder)
    server = catalogue.processes["all"]
    server.launch()
    try:
        wait_until(lambda: server.popen.poll() is not None or server.answers(), "the text index", _PATIENCE_SECONDS)
        catalogue.settle()
    finally:
        server.stop()


def run(folder: Path, sizes: Sequence[int]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for size in sizes:
        held = asyncio.run(_publish(folder / "data", size))
        _catch_up(folder)
        print(f"{held:,} authorities; 95th percentile, each time from a server just started:", flush=True)
        for _ in range(_RUNS):
            with RunningCatalogue(folder) as catalogue:
                times = idle_times(catalogue, held)
                print(f"  {times}; {resident_megabytes(catalogue.processes['all'].popen.pid):.0f} MB", flush=True)
