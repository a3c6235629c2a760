"""Sending files to a catalogue and following them until they are searchable."""

import asyncio
import tempfile
import zipfile
from collections.abc import AsyncIterator, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any
from urllib.parse import quote

from rich.progress import Progress, TaskID

from mustanad.cli.output import print_notice, terminal_safe
from mustanad.client.catalogue import Catalogue, RefusedError

Contribution = dict[str, Any]

COUNTS = ("records", "accepted", "unchanged", "rejected", "headings", "replaced", "withdrawn", "warnings")

_CHUNK_BYTES = 1 << 20
_STAGES = {"ingest": "passing on", "authority": "reconciling", "sortkey": "filing", "search": "indexing"}


def summary(counts: dict[str, Any]) -> str:
    """Write a contribution's counts as one line."""
    shown = [count for count in COUNTS if counts[count] or count in COUNTS[:4]]
    return ", ".join(f"{counts[count]:,} {count}" for count in shown)


async def ensure_library(catalogue: Catalogue, code: str, name: str | None = None) -> None:
    """Register a library if it is new. The operator has chosen it, so it is trusted."""
    path = f"/v1/libraries/{quote(code, safe='')}"
    try:
        await catalogue.get(path)
    except RefusedError as error:
        if error.status != 404:
            raise
        members = {one["code"].casefold(): one["code"] for one in (await catalogue.get("/v1/libraries"))["results"]}
        await catalogue.post("/v1/libraries", {"code": code, "name": name or code, "trusted": True})
        print_notice(f"Registered the new library {code}, as trusted.")
        for near in get_close_matches(code.casefold(), members, n=1, cutoff=0.7):
            print_notice(
                f"There is also {members[near]}. If you meant that, `mustanad library remove {code}` undoes this."
            )


async def load_files(
    catalogue: Catalogue,
    files: Sequence[Path],
    library: str,
    progress: Progress,
    received: list[Contribution] | None = None,
    **options: Any,
) -> list[Contribution]:
    """The finished contribution of each file. `options` go into the query of the upload.

    Each is added to `received` as soon as it is sure to be loaded. With `replace_all`, the files are one whole.
    """
    contributions: list[Contribution] = []
    replace_all = options.pop("replace_all", False)
    for number, path in enumerate(files, 1):
        if replace_all and number == len(files):
            options |= {"replace_all": True, "together_with": [one["id"] for one in contributions]}
        task = progress.add_task(terminal_safe(path.name), total=None, note="sending")
        params = {"library": library, "filename": path.name.encode(errors="replace").decode(), **options}
        # With its size declared, a file past the limit is refused before any of it is stored.
        headers = {"Content-Length": str(path.stat().st_size)} if path.is_file() else {}
        response = await catalogue.request(
            "POST", "/v1/contributions", params=params, headers=headers, content=_chunks(path)
        )
        if received is not None:
            received.append(response.json())
        contributions.append(await follow(catalogue, response.json(), progress, task))
    await settle_with_progress(catalogue, progress)
    return contributions


async def preview_files(catalogue: Catalogue, files: Sequence[Path], library: str, **options: Any) -> dict[str, Any]:
    """Ask what loading the files would do.

    Several files go as one archive, so that each is judged after those before it.
    """
    with tempfile.TemporaryDirectory() as folder:
        path = files[0] if len(files) == 1 else Path(folder, "files.zip")
        if len(files) > 1:
            with zipfile.ZipFile(path, "w", strict_timestamps=False) as archive:
                for number, file in enumerate(files):
                    archive.write(file, f"{number:06}")
        params = {"library": library, **options}
        sent = catalogue.request(
            "POST", "/v1/contributions/preview", params=params, content=_chunks(path), timeout=None
        )
        return dict((await sent).json())


async def settle_with_progress(catalogue: Catalogue, progress: Progress) -> None:
    """Wait until every service has caught up, with a progress bar for each."""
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
    """Wait for a contribution to finish, and show its progress."""
    pause = 0.01
    while contribution["state"] in ("queued", "running"):
        await asyncio.sleep(pause)
        pause = min(0.25, pause * 1.5)
        contribution = await catalogue.get(f"/v1/contributions/{contribution['id']}")
        progress.update(task, total=1, completed=contribution["progress"], note=f"{contribution['records']:,} records")
        if contribution["state"] == "queued" and pause == 0.25:
            progress.update(task, note="waiting for its turn")
    return contribution
