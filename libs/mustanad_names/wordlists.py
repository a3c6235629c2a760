"""Reads the commented data files of this package."""

from collections.abc import Iterator
from importlib.resources import files


def read_text(name: str) -> str:
    return files("mustanad_names").joinpath("data", name).read_text("utf-8")


def read_rows(name: str) -> Iterator[list[str]]:
    """The words of each line, without comments and blank lines."""
    for line in read_text(name).splitlines():
        if row := line.partition("#")[0].split():
            yield row
