"""The backup file: gzipped JSON lines. A header, each service's part (the runtime's `admin.backup`), a checksum."""

import gzip
import hashlib
import os
import tempfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

import orjson

from mustanad import SERVICES
from mustanad.errors import CommandError
from mustanad_runtime.admin.backup import Line

FILE_FORMAT = 1

_MAGIC = b'["mustanad-backup",'
#: Above the largest document of either store.
_LONGEST_LINE = 64 << 20
_UNREADABLE = (EOFError, gzip.BadGzipFile, zlib.error)


@dataclass(frozen=True, slots=True)
class Summary:
    made: str
    release: str
    formats: dict[str, int]
    """The format of each service's data."""
    documents: int
    events: int
    checksum: str


def is_backup(path: Path) -> bool:
    """Tell whether a file begins as a backup does."""
    try:
        with gzip.open(path) as file:
            return file.read(len(_MAGIC)) == _MAGIC
    except _UNREADABLE:
        return False


@contextmanager
def writing(path: Path) -> Iterator[Callable[[bytes], None]]:
    """Gives a function that takes the parts' bytes. The file gets its name only once it is whole and on disk."""
    if path.exists() and not (path.is_file() and (not path.stat().st_size or is_backup(path))):
        raise CommandError(f"{path} exists and is not a backup: name another file")
    if not path.parent.is_dir():
        raise CommandError(f"there is no folder {path.parent}")
    digest = hashlib.sha256()
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(descriptor, "wb") as raw:
            with gzip.GzipFile("", "wb", 3, raw) as file:

                def write(data: bytes) -> None:
                    digest.update(data)
                    file.write(data)

                about = {"made": datetime.now(UTC).isoformat(timespec="seconds"), "release": version("mustanad")}
                write(orjson.dumps(["mustanad-backup", FILE_FORMAT, about]) + b"\n")
                yield write
                file.write(orjson.dumps(["sha256", digest.hexdigest()]) + b"\n")
            raw.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _raw_lines(path: Path) -> Iterator[bytes]:
    with gzip.open(path) as file:
        while text := file.readline(_LONGEST_LINE):
            yield text


def part_lines(path: Path) -> Iterator[tuple[Line, int]]:
    """The lines of the services' parts, with their sizes, from a file that `check` has passed."""
    for text in _raw_lines(path):
        if text != b"\n" and not text.startswith((_MAGIC, b'["sha256"')):
            yield orjson.loads(text), len(text)


def check(path: Path) -> Summary:
    """Read the whole file, and refuse one that is damaged, incomplete or from a newer release."""
    if not is_backup(path):
        raise CommandError(f"{path} is not a Mustanad backup")
    try:
        return _summary(path)
    except (*_UNREADABLE, ValueError, TypeError, LookupError) as error:
        raise CommandError(f"{path} is damaged: {error}") from error


def _summary(path: Path) -> Summary:
    lines = _raw_lines(path)
    header = next(lines)
    _, file_format, *details = orjson.loads(header)
    if file_format > FILE_FORMAT:
        raise CommandError(
            f"{path} has backup format {file_format}, from a newer Mustanad; "
            f"this one reads up to format {FILE_FORMAT}: upgrade to restore it"
        )
    digest, formats, ended, stated = hashlib.sha256(header), {}, set(), None
    counts: Counter[bytes] = Counter()
    for text in lines:
        kind = text[2 : text.find(b'"', 2)]
        counts[kind] += 1
        if kind == b"sha256":
            stated = orjson.loads(text)[1]
            continue
        digest.update(text)
        if kind == b"service":
            _, name, formats[name] = orjson.loads(text)
        elif kind == b"end":
            ended.add(orjson.loads(text)[1])
    if stated != digest.hexdigest():
        raise ValueError("its checksum does not match" if stated else "it is cut short")
    if unfinished := set(SERVICES) - (ended & formats.keys()):
        raise ValueError(f"it lacks the {min(unfinished)} service")
    events = counts[b"message"] + counts[b"packed-message"]
    return Summary(details[0]["made"], details[0]["release"], formats, counts[b"document"], events, digest.hexdigest())
