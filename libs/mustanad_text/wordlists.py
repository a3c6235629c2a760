"""The data files that ship inside the packages, and the format of their commented word lists."""

from collections.abc import Iterator
from importlib import resources


def read_data(package: str, *path: str) -> str:
    """The text of a file in a package's `data` folder."""
    return resources.files(package).joinpath("data", *path).read_text("utf-8")


def read_word_list(package: str, name: str) -> Iterator[tuple[str, list[str]]]:
    """The lines `label: phrase, phrase` of `data/NAME` in a package. `#` opens a comment line; an indent continues."""
    label = ""
    for line in read_data(package, name).splitlines():
        if line.strip() and not line.startswith("#"):
            if not line[0].isspace():
                label, _, line = line.partition(":")
            yield label, [phrase.strip() for phrase in line.split(",") if phrase.strip()]
