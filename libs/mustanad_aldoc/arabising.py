"""Latin names in Arabic letters (AL-88 to AL-90). Spelling does not settle sound, so a name has several candidates."""

import re
from collections.abc import Iterator
from functools import cache

from mustanad_aldoc.tables import plain, read_data
from mustanad_text.wordlists import read_word_list

_RARE = 2
_LEAST_BEAM = 64

Spellings = list[tuple[int, str]]


@cache
def _rules() -> list[tuple[re.Pattern[str], Spellings]]:
    """Each pattern, with its spellings and what each costs."""
    return [
        (re.compile(pattern), [(at + _RARE * ("~" in text), text.strip("~0")) for at, text in enumerate(spellings)])
        for pattern, spellings in _rule_lines()
    ]


def _rule_lines() -> Iterator[tuple[str, list[str]]]:
    # A pattern has colons of its own, so the line is parted at the last one.
    for line in read_data("arabisation.txt").splitlines():
        if line and not line.startswith("#"):
            pattern, _, spellings = line.rpartition(": ")
            yield pattern, spellings.split(", ")


@cache
def _established() -> dict[str, str]:
    lines = read_word_list("mustanad_aldoc", "established.txt")
    return {plain(latin): arabic[0] for names, arabic in lines for latin in names.split("|")}


def established_form(name: str) -> str | None:
    """The form that Arabic already has for a name, such as اقليدس for Euclid or ابن سينا for Avicenna."""
    return _established().get(plain(name))


def _sounds(word: str) -> Iterator[Spellings]:
    at = 0
    while at < len(word):
        for pattern, spellings in _rules():
            if found := pattern.match(word, at):
                yield spellings
                at = found.end()
                break
        else:
            yield [(0, word[at])]
            at += 1


def arabisations(name: str, limit: int = 50) -> list[str]:
    """Arabic spellings of an English name, likeliest first, with bare alifs. An established form comes before them."""
    beam = {"": 0}
    for word in plain(name).split():
        for spellings in (*_sounds(word), [(0, " ")]):
            grown = sorted((cost + more, text + letters) for text, cost in beam.items() for more, letters in spellings)
            beam = {}
            for cost, text in grown[: max(limit, _LEAST_BEAM)]:
                beam.setdefault(text, cost)
    found = filter(None, (established_form(name), *map(str.strip, beam)))
    return list(dict.fromkeys(found))[:limit]
