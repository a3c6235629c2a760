"""The package's data files, each read on first use."""

from functools import cache

from mustanad_aldoc.wording import CHECKS
from mustanad_marc.findings import Finding
from mustanad_text import wordlists
from mustanad_text.folding import fold, words
from mustanad_text.wordlists import read_word_list

_LONGEST_QUOTE = 120


def read_data(*path: str) -> str:
    """Read one of this package's data files."""
    return wordlists.read_data("mustanad_aldoc", *path)


def rows(name: str) -> list[list[str]]:
    """The rows of a tab-separated table, with `-` read as an empty cell."""
    lines = (line for line in read_data(name).splitlines() if line and line[0] != "#")
    return [["" if cell == "-" else cell for cell in line.split("\t")] for line in lines]


def plain(text: str) -> str:
    """The folded words of a text, by which it is looked up in a list."""
    return " ".join(words(fold(text)))


@cache
def listed(label: str) -> frozenset[str]:
    """The phrases under a label of words.txt, in their `plain` form."""
    lines = read_word_list("mustanad_aldoc", "words.txt")
    return frozenset(plain(phrase) for own, phrases in lines if own == label for phrase in phrases)


def opens_with(label: str, text: str) -> bool:
    """Tell whether a text begins with one of the phrases under a label of words.txt."""
    opening = f"{plain(text)} "
    return any(opening.startswith(f"{phrase} ") for phrase in listed(label))


def finding(name: str, tag: str | None = None, value: str = "", occurrence: int | None = None) -> Finding:
    """Make the finding that has this name in `wording`."""
    check = CHECKS[name]
    quoted = value if len(value) <= _LONGEST_QUOTE else value[:_LONGEST_QUOTE] + "…"
    message, mend = (text.filled(tag=tag, value=quoted) for text in (check.says, check.mend))
    return Finding(check.rule, check.severity, message, mend, tag, occurrence)
