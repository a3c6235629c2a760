"""Reads the commented data files of this package."""

from collections.abc import Iterator

from mustanad_text.wordlists import read_data


def read_text(name: str) -> str:
    """Read one of this package's data files."""
    return read_data("mustanad_names", name)


def read_rows(name: str) -> Iterator[list[str]]:
    """The words of each line, without comments and blank lines."""
    for line in read_text(name).splitlines():
        if row := line.partition("#")[0].split():
            yield row
