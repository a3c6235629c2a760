"""The format of the commented word lists that ship inside the packages."""

from collections.abc import Iterator
from importlib import resources


def read_word_list(package: str, name: str) -> Iterator[tuple[str, list[str]]]:
    """The lines `label: phrase, phrase` of `data/NAME` in a package. `#` opens a comment line; an indent continues."""
    label = ""
    for line in resources.files(package).joinpath("data", name).read_text(encoding="utf-8").splitlines():
        if line.strip() and not line.startswith("#"):
            if not line[0].isspace():
                label, _, line = line.partition(":")
            yield label, [phrase.strip() for phrase in line.split(",") if phrase.strip()]
