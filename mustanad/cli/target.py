"""The options that name a catalogue, and running a command's work against it."""

import asyncio
import os
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from mustanad import SERVICES
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

T = TypeVar("T")

Data = Annotated[
    Path | None,
    typer.Option("--data", metavar="DIR", help="The catalogue's folder. Default: MUSTANAD_DATA, or mustanad-data."),
]
Url = Annotated[str | None, typer.Option("--url", metavar="URL", help="A running catalogue. Default: MUSTANAD_URL.")]
Token = Annotated[str | None, typer.Option("--token", envvar="MUSTANAD_TOKEN", help="A bearer token, with --url.")]
Json = Annotated[bool, typer.Option("--json", help="Write JSON.")]


def data_folder(given: Path | None) -> Path:
    """Return the data folder: the one given, or `MUSTANAD_DATA`, or `mustanad-data`."""
    return given or Path(os.environ.get("MUSTANAD_DATA") or "mustanad-data")


@dataclass(frozen=True, slots=True)
class Target:
    data: Path | None
    url: str | None
    token: str | None = None

    @property
    def _address(self) -> str | None:
        return self.url or (None if self.data else os.environ.get("MUSTANAD_URL"))

    @property
    def is_served(self) -> bool:
        """Whether a server carries on after the command."""
        from mustanad_runtime.data_folder import DataFolder

        folder = data_folder(self.data)
        return bool(self._address) or (folder.is_dir() and DataFolder(folder).is_held("ingest"))

    @property
    def is_unmade(self) -> bool:
        from mustanad_runtime.data_folder import DataFolder

        return not self.is_served and not DataFolder(data_folder(self.data)).has_catalogue

    def read(self, work: Callable[["Catalogue"], Awaitable[T]], *needs: str, create: bool = False) -> T:
        """Run work that changes nothing, and asks only the services named."""
        return self._run(work, needs or SERVICES, writes=False, create=create)

    def write(self, work: Callable[["Catalogue"], Awaitable[T]], *, create: bool = False, bulk: bool = False) -> T:
        """Run work that changes the catalogue, with every service."""
        return self._run(work, SERVICES, writes=True, create=create, bulk=bulk)

    def _run(self, work: Callable[["Catalogue"], Awaitable[T]], needs: Sequence[str], **options: bool) -> T:
        from mustanad.client.connection import connect_to_folder, connect_to_url

        if self.data and self.url:
            raise CommandError("give --data or --url, not both")
        if url := self._address:
            connection = connect_to_url(url, self.token)
        else:
            connection = connect_to_folder(data_folder(self.data), needs=needs, **options)

        async def run() -> T:
            async with connection as catalogue:
                return await work(catalogue)

        return asyncio.run(run())
