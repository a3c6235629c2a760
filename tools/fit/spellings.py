"""Learns which Arabic letters each Latin letter gives, from the names that the fitted sets have in both scripts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import product
from math import inf, log

from mustanad_names import persons
from mustanad_names.persons.transliteration import LONGEST_CHUNK, NOTHING, SPACE, Chances, contexts, smoothed
from mustanad_names.sounds import arabic_letters, latin_letters
from mustanad_names.words import likeness, read_word
from mustanad_text.folding import fold

from .sets import Entity, fitted_entities, person

Spelt = tuple[str, tuple[str, ...]]
"""A word in Latin letters, and the Arabic letters that the space before it and each of its letters gave."""

_FORMS_OF_A_SCRIPT = 3
_ROUNDS = 5
_SEED_WORDS = 5000
_RAREST_CHUNK = 2e-4
# Dearer than this, a word is no spelling of the letters that it was given, and the two names are different names.
_DEAREST_WORD, _DEAREST_LETTER = 7.0, 1.3
_BEAM = 14.0
#: A context is kept if this many people bear it, and if it makes the words in it this much more probable.
_FEWEST_BEARERS, _LEAST_GAIN = 2, 1.2


def _names(entity: Entity) -> Iterator[tuple[list[str], list[str]]]:
    """The words of a romanised form, with those of a form in Arabic script."""
    forms = [persons.parse(person(form)).forms[0] for form in entity.forms]
    latin = [[*filter(None, map(latin_letters, form.said))] for form in forms if not form.arabic]
    arabic = [[arabic_letters(fold(word)) for word in form.said] for form in forms if form.arabic]
    return product(latin[:_FORMS_OF_A_SCRIPT], arabic[:_FORMS_OF_A_SCRIPT])


def _expected_chunks(latin: str, arabic: str, chances: Mapping[tuple[str, str], float]) -> Counter[tuple[str, str]]:
    """The forward-backward algorithm."""
    moves = [
        (i, j, j + length, (letter, arabic[j : j + length]))
        for i, letter in enumerate(latin)
        for j in range(len(arabic) + 1)
        for length in range(min(2, len(arabic) - j) + 1)
    ]
    weighed = [(*move, chances.get(move[3], 1e-5) if chances else (0.3, 1, 0.03)[move[2] - move[1]]) for move in moves]
    forward, backward = ([[0.0] * (len(arabic) + 1) for _ in range(len(latin) + 1)] for _ in "fb")
    forward[0][0] = backward[-1][-1] = 1.0
    for i, j, end, _, chance in weighed:
        forward[i + 1][end] += forward[i][j] * chance
    expected: defaultdict[tuple[str, str], float] = defaultdict(float)
    for i, j, end, chunk, chance in reversed(weighed):
        backward[i][j] += chance * backward[i + 1][end]
        expected[chunk] += forward[i][j] * chance * backward[i + 1][end] / forward[-1][-1]
    return Counter(expected)


def _normalised(counts: Mapping[tuple[str, str], float]) -> dict[tuple[str, str], float]:
    totals: defaultdict[str, float] = defaultdict(float)
    for (letter, _), count in counts.items():
        totals[letter] += count
    shares = {key: count / totals[key[0]] for key, count in counts.items() if count}
    return {key: share for key, share in shares.items() if share >= _RAREST_CHUNK}


def _letter_costs(names: Iterable[tuple[list[str], list[str]]]) -> dict[str, dict[str, float]]:
    """Without context, by expectation-maximisation over words that stand in the same place and sound alike."""
    placed = (zip(latin, arabic, strict=True) for latin, arabic in names if len(latin) == len(arabic))
    words = sorted({pair for pairs in placed for pair in pairs})
    words = [(x, y) for x, y in words if not x.isascii() or likeness(read_word(x), read_word(y.removeprefix("ال")))]
    words = [(x, y) for x, y in words[:: len(words) // _SEED_WORDS + 1] if len(y) <= 2 * len(x) <= 5 * len(y)]
    chances: dict[tuple[str, str], float] = {}
    for _ in range(_ROUNDS):
        counts: Counter[tuple[str, str]] = Counter()
        for latin, arabic in words:
            article = "ال" * (arabic.startswith("ال") and "l" not in latin[:2])
            counts.update(_expected_chunks(latin, arabic.removeprefix(article), chances))
        chances = _normalised(counts)
    costs: defaultdict[str, dict[str, float]] = defaultdict(dict, {SPACE: {"": 0.0, "ال": 2.0, "ا": 5.0}})
    for (letter, chunk), chance in chances.items():
        costs[letter][chunk] = -log(chance)
    for vowel in "aeiou":
        costs[vowel].setdefault("ال", 7.0)  # Abdurrahman, Noureddine
    return costs


def _align(latin: list[str], arabic: str, costs: Mapping[str, Mapping[str, float]]) -> list[Spelt]:
    """The cheapest way to share out the letters of a whole name; nothing if the two are different names."""
    reached: dict[int, tuple[float, tuple[str, ...]]] = {0: (0.0, ())}
    for word in latin:
        for letter in SPACE + word:
            before, reached, known = reached, {}, costs.get(letter) or {letter: 0.0}
            limit = min(cost for cost, _ in before.values()) + _BEAM
            for at, (so_far, path) in before.items():
                for end in range(at, min(at + LONGEST_CHUNK, len(arabic)) + 1) if so_far < limit else ():
                    chunk = arabic[at:end]
                    cost = so_far + known.get(chunk, 9.0 * max(1, end - at))
                    if cost < reached.get(end, (inf,))[0]:
                        reached[end] = cost, (*path, chunk)
    if len(arabic) not in reached:
        return []
    chunks, found = iter(reached[len(arabic)][1]), []
    for word in latin:
        given = tuple(next(chunks) for _ in SPACE + word)
        cost = sum(
            costs.get(x, {x: 0.0}).get(y, 9.0 * max(1, len(y))) for x, y in zip(SPACE + word, given, strict=True)
        )
        if cost > _DEAREST_WORD + _DEAREST_LETTER * len(word) or not any(given[1:]):
            return []
        found.append((word, given))
    return found


@cache
def spelt_words() -> dict[Entity, set[Spelt]]:
    names = {entity: list(_names(entity)) for entity in fitted_entities()}
    costs = _letter_costs(name for own in names.values() for name in own)
    return {
        entity: {word for latin, arabic in own for word in _align(latin, "".join(arabic), costs)}
        for entity, own in names.items()
    }


def spelling_lines(entities: Iterable[Entity]) -> list[str]:
    """The contexts worth keeping, each with its chunks and their counts."""
    counts: defaultdict[tuple[str, ...], defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
    bearers: Counter[tuple[str, ...]] = Counter()
    for (word, chunks), people in Counter(word for entity in entities for word in spelt_words()[entity]).items():
        for widening, chunk in zip(contexts(word), chunks, strict=True):
            for width in range(1, len(widening) + 1):
                chain = tuple(widening[:width])
                # A thousand Muhammads say little more of other words than ten do.
                counts[chain][chunk] += people**0.6
                bearers[chain] += people
    chances: dict[tuple[str, ...], Chances] = {(): {}}
    lines = {}
    for chain in sorted((chain for chain in counts if bearers[chain] >= _FEWEST_BEARERS), key=len):
        own, narrower = counts[chain], chances[chain[:-1]]
        better = smoothed(own, narrower)
        gain = sum(count * log(better[chunk] / narrower.get(chunk, 1e-4)) for chunk, count in own.items())
        chances[chain] = better if gain >= _LEAST_GAIN * len(own) else narrower
        if chances[chain] is better:
            ranked = sorted(own.items(), key=lambda item: (-item[1], item[0]))
            lines[chain] = " ".join([chain[-1], *(f"{chunk or NOTHING} {round(n, 1):g}" for chunk, n in ranked)])
    return [lines[chain] for chain in sorted(lines)]
