"""Who has a data folder open. One process runs each service on it; a server leaves its address for commands."""

import hashlib
import secrets
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from mustanad_runtime.errors import SetupError

#: The highest stored format of any service. A command that finds a folder left by an older one finishes its upgrade.
NEWEST_FORMAT = 2


class FolderInUseError(SetupError):
    """Another process runs this service on the folder."""


def token_digest(token: str) -> str:
    """Return the digest under which a token is stored.

    Tokens are long and random, so a fast hash without salt is enough.
    """
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


class DataFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._run = path / "run"

    @property
    def bus_file(self) -> Path:
        return self.path / "bus.sqlite3"

    @property
    def has_catalogue(self) -> bool:
        return self.bus_file.exists()

    @contextmanager
    def hold(self, services: Iterable[str], url: str | None = None) -> Iterator[None]:
        """Lock the folder for these services. The system frees the locks if the process dies."""
        with ExitStack() as stack:
            for service in sorted(services):
                address = self._run / f"{service}.url"
                try:
                    self._run.mkdir(parents=True, exist_ok=True, mode=0o700)
                    stack.enter_context(FileLock(self._run / f"{service}.lock", timeout=0.2, thread_local=False))
                    address.write_text(url or "")
                except Timeout:
                    holder = f"the server at {at}" if (at := self.address(service)) else "another mustanad command"
                    raise FolderInUseError(f"{self.path} is in use by {holder}") from None
                except OSError as error:
                    raise SetupError(f"cannot use {self.path} as a data folder: {error.strerror}") from error
                stack.callback(address.unlink, missing_ok=True)
            yield

    def is_held(self, service: str) -> bool:
        """Tell whether a process is running this service on the folder."""
        try:
            with FileLock(self._run / f"{service}.lock", timeout=0):
                return False
        except Timeout:
            return True

    def address(self, service: str) -> str | None:
        """Where the holder of a service's lock listens, if it is a server. Only meaningful while it is held."""
        with suppress(OSError):
            return (self._run / f"{service}.url").read_text() or None
        return None

    @contextmanager
    def operator_token(self) -> Iterator[str]:
        """Give a temporary administrator's token. Whoever can write to the folder has that power already."""
        token = secrets.token_urlsafe(32)
        proof = self._run / f"{token_digest(token)}.operator"
        try:
            self._run.mkdir(parents=True, exist_ok=True, mode=0o700)
            proof.touch(mode=0o600)
        except OSError as error:
            raise SetupError(f"cannot write to {self.path}: {error.strerror}") from error
        try:
            yield token
        finally:
            proof.unlink(missing_ok=True)

    def admits(self, digest: str) -> bool:
        """Tell whether a digest is that of a current `operator_token`."""
        return (self._run / f"{digest}.operator").exists()

    @property
    def settled(self) -> bool:
        """Whether every service had caught up when the folder was last closed, and no upgrade has come since."""
        with suppress(OSError):
            return (self._run / "settled").read_text() == str(NEWEST_FORMAT)
        return False

    def mark(self, *, settled: bool) -> None:
        """Note whether the services have finished all their work, so that a later read need not start them all."""
        if settled:
            (self._run / "settled").write_text(str(NEWEST_FORMAT))
        else:
            (self._run / "settled").unlink(missing_ok=True)
