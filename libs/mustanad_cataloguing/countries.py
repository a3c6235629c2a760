"""Recognising the states and towns of data/countries.txt."""

from functools import cache

from mustanad_cataloguing.vocabulary import Words, bare_words, conventional_name
from mustanad_i18n import Phrase
from mustanad_text.wordlists import read_data


@cache
def _table() -> tuple[dict[Words, Phrase], dict[Words, Phrase]]:
    states: dict[Words, Phrase] = {}
    towns: dict[Words, Phrase] = {}
    for line in read_data("mustanad_cataloguing", "countries.txt").splitlines():
        if line and not line.startswith("#"):
            arabic, persian, english, others, own = (cell.strip() for cell in line.split("|"))
            state = Phrase(english, arabic, persian)
            states |= {bare_words(name): state for name in (*state, *others.split(",")) if name}
            towns |= {bare_words(name): state for name in own.split(",") if name}
    return states, towns


def state_named(text: str) -> Phrase | None:
    """Return the state that has this usual or official name."""
    return _table()[0].get(bare_words(conventional_name(text) or text))


def state_of_town(text: str) -> Phrase | None:
    """Return the state of the town that has this name."""
    return _table()[1].get(bare_words(text))
