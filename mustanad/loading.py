"""Sending files to a catalogue and following them until they are searchable."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from rich.progress import Progress, TaskID

from mustanad.cli.output import safe
from mustanad.client import Catalogue, RefusedError

Contribution = dict[str, Any]

COUNTS = ("records", "accepted", "unchanged", "rejected", "headings", "withdrawn", "warnings")

_CHUNK_BYTES = 1 << 20
_STAGES = {"ingest": "passing on", "authority": "reconciling", "sortkey": "filing", "search": "indexing"}


def summary(counts: dict[str, Any]) -> str:
    shown = [count for count in COUNTS if counts[count] or count in COUNTS[:4]]
    return ", ".join(f"{counts[count]:,} {count}" for count in shown)


async def ensure_library(catalogue: Catalogue, code: str, name: str | None = None) -> None:
    path = f"/v1/libraries/{quote(code, safe='')}"
    try:
        await catalogue.get(path)
    except RefusedError as error:
        if error.status != 404:
            raise
        await catalogue.post("/v1/libraries", {"code": code, "name": name or code})


async def load_files(
    catalogue: Catalogue, files: Sequence[Path], library: str, progress: Progress, **options: Any
) -> list[Contribution]:
    """The finished contribution of each file. `options` go into the query of the upload."""
    contributions = []
    for path in files:
        task = progress.add_task(safe(path.name), total=None, note="sending")
        params = {"library": library, "filename": path.name.encode(errors="replace").decode(), **options}
        # With its size declared, a file past the limit is refused before any of it is stored.
        headers = {"Content-Length": str(path.stat().st_size)} if path.is_file() else {}
        response = await catalogue.request(
            "POST", "/v1/contributions", params=params, headers=headers, content=_chunks(path)
        )
        contributions.append(await follow(catalogue, response.json(), progress, task))
    await settle_with_progress(catalogue, progress)
    return contributions


async def settle_with_progress(catalogue: Catalogue, progress: Progress) -> None:
    stages: dict[str, tuple[TaskID, int]] = {}

    def report(service: str, left: int) -> None:
        if left and service not in stages:
            stages[service] = progress.add_task(_STAGES[service], total=left, note=""), left
        if service in stages:
            task, total = stages[service]
            progress.update(task, completed=max(0, total - left))

    await catalogue.settle(report=report)


async def _chunks(path: Path) -> AsyncIterator[bytes]:
    with path.open("rb") as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            yield chunk


async def follow(catalogue: Catalogue, contribution: Contribution, progress: Progress, task: TaskID) -> Contribution:
    pause = 0.01
    while contribution["state"] in ("queued", "running"):
        await asyncio.sleep(pause)
        pause = min(0.25, pause * 1.5)
        contribution = await catalogue.get(f"/v1/contributions/{contribution['id']}")
        progress.update(task, total=1, completed=contribution["progress"], note=f"{contribution['records']:,} records")
        if contribution["state"] == "queued" and pause == 0.25:
            progress.update(task, note="waiting for its turn")
    return contribution
