"""Taking a backup through the services, and restoring one."""

from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path

import orjson

from mustanad import SERVICES
from mustanad.client.catalogue import Catalogue
from mustanad.errors import CommandError
from mustanad.operations import backup_file
from mustanad_runtime.data_folder import DataFolder
from mustanad_runtime.settings import Settings

_TAIL_BYTES = 4096


async def back_up(catalogue: Catalogue, path: Path, report: Callable[[str, int], None]) -> None:
    """Write a backup of a running catalogue, one service after another.

    Against the flow of work, so that no service has seen an event that its producer's part does not have.
    """
    with backup_file.writing(path) as write:
        for service in reversed(SERVICES):
            tail = b""
            async with catalogue.stream("GET", f"/v1/services/{service}/backup") as response:
                async for chunk in response.aiter_bytes():
                    write(chunk)
                    report(service, len(chunk))
                    tail = (tail + chunk[-_TAIL_BYTES:])[-_TAIL_BYTES:]
            last = tail.rstrip(b"\n").rpartition(b"\n")[2]
            if last != orjson.dumps(["end", service]):
                why = orjson.loads(last)[1] if last.startswith(b'["failure",') else "its answer was cut short"
                raise CommandError(f"the {service} service could not be backed up: {why}")


async def restore_file(path: Path, settings: Settings) -> backup_file.Summary:
    """Restore a backup into an empty catalogue. Nothing is touched until the whole file has been checked."""
    from mustanad.wiring import load_service
    from mustanad_runtime.admin.restore import restore

    summary = backup_file.check(path)
    for name, found in summary.formats.items():
        if name not in SERVICES or found > len(load_service(name).migrations) + 1:
            raise CommandError(
                f"the {name} data in {path} has format {found}, from a newer Mustanad ({summary.release}): "
                "upgrade to restore it"
            )
    with nullcontext() if settings.distributed else DataFolder(settings.data).hold(SERVICES):
        await restore(settings, summary.formats, summary.checksum, backup_file.part_lines(path))
        if not settings.distributed:
            DataFolder(settings.data).mark(settled=False)
    return summary
