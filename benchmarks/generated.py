"""Generated people with realistic frequencies: a few given names for most, and a long tail of surnames.

Both follow Zipf's law. Given names are the product's own list, commonest first; surnames are roots set in the usual
patterns. Half of the headings have dates; a third are Arabic, a third romanised and a third both.
"""

import random
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, product
from typing import NamedTuple

from mustanad_marc.record import Field, Record
from mustanad_names.wordlists import read_text

_LETTERS = dict(zip("بتجحدرزسصضطظعفقكلمنه", "btjḥdrzsṣḍṭẓʻfqklmnh", strict=True))
_LETTERS |= {"ث": "th", "خ": "kh", "ذ": "dh", "ش": "sh", "غ": "gh"}
_PATTERNS = [
    ("{}{}{}ي", "{}a{}{}ī"),
    ("{}ا{}{}", "{}ā{}i{}"),
    ("{}{}ا{}", "{}a{}ā{}"),
    ("{}{}ي{}", "{}a{}ī{}"),
    ("م{}{}و{}", "ma{}{}ū{}"),
    ("{}{}{}اوي", "{}a{}{}āwī"),
    ("{}{}{}اني", "{}u{}{}ānī"),
    ("{}{}و{}ي", "{}a{}ū{}ī"),
]
_Word = tuple[str, str]


class Person(NamedTuple):
    name: str
    record: Record


class _Zipf:
    def __init__(self, words: list[_Word], shift: int) -> None:
        self._words, self._weights = words, list(accumulate(1 / (rank + shift) for rank in range(len(words))))

    def draw(self, chance: random.Random, count: int) -> list[_Word]:
        return chance.choices(self._words, cum_weights=self._weights, k=count)


@cache
def _vocabulary() -> tuple[_Zipf, _Zipf]:
    rows = [line.split() for line in read_text("given-names.txt").splitlines() if line and not line.startswith("#")]
    given = [(row[0], row[1].title()) for row in rows if len(row) > 1 and row[1].isascii() and row[0].isalpha()]
    surnames = [
        (arabic.format(*root), latin.format(*map(_LETTERS.get, root)).capitalize())
        for root in product(_LETTERS, repeat=3)
        for arabic, latin in _PATTERNS
    ]
    random.Random(0).shuffle(surnames)
    # The commonest given name is then borne by about one in six, and the commonest surname by one in 350.
    return _Zipf(given, 1), _Zipf(surnames, 45)


def people(start: int, count: int) -> Iterator[Person]:
    """Person number N is the same in every run."""
    given_names, surnames = _vocabulary()
    for number in range(start, start + count):
        chance = random.Random(number)
        surname, *title = surnames.draw(chance, 4)
        given, born = given_names.draw(chance, chance.choice((1, 2, 2, 3))), chance.randrange(1700, 1970)
        dates = (("d", f"{born}-{born + chance.randrange(35, 90)}"),) if chance.random() < 0.5 else ()
        scripts = chance.choice(((0,), (1,), (1, 0)))
        names = [f"{surname[s]}{'،,'[s]} {' '.join(word[s] for word in given)}" for s in scripts]
        links = [(("6", "880-01"),), (("6", "100-01"),)] if len(names) == 2 else [()]
        headings = [
            Field(tag, "1 ", (*link, ("a", name), *dates))
            for tag, link, name in zip(("100", "880"), links, names, strict=False)
        ]
        fields = (
            headings[0],
            Field("245", "10", (("a", " ".join(word[scripts[0]] for word in title)),)),
            *headings[1:],
        )
        yield Person(names[0], Record("00000nam a2200000 i 4500", (("001", f"g{number}"),), fields))
