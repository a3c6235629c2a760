"""How Arabic script would write a romanised word, as learned from names known in both scripts.

Each Latin letter, and the space before a word, gives up to three Arabic letters. `tools/fit/spellings.py` counts
which, by the letters on either side, into data/spellings.txt. The counts of a wide context are smoothed with those of
the narrower ones, so that a familiar name is spelt as a whole and a new one letter by letter.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import chain, starmap
from math import exp, log
from operator import itemgetter

from mustanad_names.sounds import arabic_letters, latin_letters
from mustanad_names.wordlists import read_text

#: The surprise of two spellings that have nothing to do with each other.
UNRELATED = 16.0
SPACE = "_"
NOTHING = "-"
LONGEST_CHUNK = 3
#: How many letters before and after a letter make its context, from the narrowest to the widest.
_WINDOWS = ((0, 0), (0, 1), (1, 1), (1, 2), (2, 2), (2, 3), (3, 3), (4, 4))
_REACH = max(_WINDOWS[-1])
# The chance of a chunk that was never seen, by its length.
_UNSEEN = (2e-4, 1e-4, 1e-7, 0.0)
# The weight of a narrower context, for each kind of chunk that the wider one has seen.
_SMOOTHING = 1.5
_FAINTEST = exp(-UNRELATED)

Chances = Mapping[str, float]


def contexts(letters: str) -> Iterator[list[str]]:
    """For the space before a word and for each of its letters, the contexts from the narrowest: `s[a]mi`."""
    return map(list, _contexts(letters))


def _contexts(letters: str) -> Iterator[tuple[str, ...]]:
    word = SPACE + letters + SPACE
    for at, letter in enumerate(word[:-1]):
        before, after = word[max(0, at - _REACH) : at], word[at + 1 : at + 1 + _REACH]
        yield _cutter(len(before), len(after))(f"{before}[{letter}]{after}")


@cache
def _cutter(before: int, after: int) -> Callable[[str], tuple[str, ...]]:
    """Cuts the contexts out of the widest one, which has so many letters on either side. There are at least two."""
    ends = dict.fromkeys((max(0, before - left), before + len("[x]") + min(after, right)) for left, right in _WINDOWS)
    return itemgetter(*starmap(slice, ends))


def smoothed(counts: Chances, narrower: Chances) -> dict[str, float]:
    """Turn counts into probabilities, mixed with those already known."""
    prior = _SMOOTHING * len(counts) if narrower else 0.0
    total = sum(counts.values()) + prior
    chances = {chunk: scaled for chunk, chance in narrower.items() if (scaled := chance * prior / total) > _UNSEEN[0]}
    for chunk, count in counts.items():
        chances[chunk] = chances.get(chunk, 0.0) + count / total
    return chances


@cache
def _counts() -> dict[str, str]:
    """A context, and the rest of its line, which is read only when a word needs it."""
    lines = (line.partition(" ") for line in read_text("spellings.txt").splitlines() if not line.startswith("#"))
    return {context: counts for context, _, counts in lines}


@lru_cache(maxsize=20_000)
def _chances(known: tuple[str, ...]) -> Chances:
    cells = _counts()[known[-1]].split()
    counts = {chunk.strip(NOTHING): float(count) for chunk, count in zip(cells[::2], cells[1::2], strict=True)}
    return smoothed(counts, _chances(known[:-1]) if known[1:] else {})


@lru_cache(maxsize=20_000)
def _relative(known: tuple[str, ...]) -> Chances:
    """The chances as shares of the best one's, the best first."""
    ranked = sorted(_chances(known).items(), key=lambda item: -item[1])
    return {chunk: chance / ranked[0][1] for chunk, chance in ranked}


@lru_cache(maxsize=30_000)
def _steps(written: str) -> tuple[Chances, ...]:
    letters, is_counted = latin_letters(written), _counts().__contains__
    steps = []
    for letter, found in zip(SPACE + letters, _contexts(letters), strict=True):
        known = tuple(filter(is_counted, found))
        steps.append(_relative(known) if known else {letter: 1.0})
    return tuple(steps)


@lru_cache(maxsize=30_000)
def likeliest_spelling(written: str) -> str:
    """Write a romanised word in Arabic script, by the likeliest choice at each letter."""
    return "".join([next(iter(step)) for step in _steps(written)])


@lru_cache(maxsize=50_000)
def surprise(romanised: tuple[str, ...], arabic: str) -> float:
    """How much less probable this Arabic spelling is than the likeliest, as a logarithm from 0 to `UNRELATED`.

    Spaces count for nothing, so that a compound may be written solid on one side and apart on the other.
    """
    chance = _chance(chain.from_iterable(map(_steps, romanised)), arabic_letters(arabic))
    return round(min(UNRELATED, max(0.0, -log(chance))), 2) if chance else UNRELATED


def _chance(steps: Iterable[Chances], letters: str) -> float:
    """Summed over the ways of sharing the letters out among the steps."""
    size = len(letters)
    chunks: list[list[tuple[int, str, float]]] = [[] for _ in range(size + 1)]
    for length, unseen in enumerate(_UNSEEN):
        for at in range(size + 1 - length):
            chunks[at].append((at + length, letters[at : at + length], unseen))
    reached = {0: 1.0}
    for step in steps:
        before, reached = reached, {}
        for at, so_far in before.items():
            for end, chunk, unseen in chunks[at]:
                if (chance := so_far * step.get(chunk, unseen)) > _FAINTEST:
                    reached[end] = reached.get(end, 0.0) + chance
        if not reached:
            return 0.0
    return reached.get(size, 0.0)
