"""Guide ranges: the shortest labels for the drawers of a catalogue that leave no gap between one and the next."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from mustanad_filing.alphabet import END, FIRM_GAP, GAP, Alphabet
from mustanad_filing.explanation import alphabet_of

_LATIN_LETTERS = "abcdefghijklmnopqrstuvwxyz"

Place = tuple[str, bytes]
"""A block and a place in it, as `Filer.place` gives them."""


class GuideRange(NamedTuple):
    start: str
    end: str
    """The drawer holds everything that begins with `start`, with `end`, or with anything between them."""

    @property
    def label(self) -> str:
        return self.start if self.start == self.end else f"{self.start} – {self.end}"


def guide_ranges(drawers: Sequence[tuple[Place, Place]]) -> list[GuideRange]:
    """The range of each drawer of a list of headings, from its first and last entry."""
    if not drawers:
        return []
    cuts = [_cut(last, first) for (_, last), (first, _) in pairwise(drawers)]
    starts = [_edge(drawers[0][0], 0), *(start for _, start in cuts)]
    ends = [*(end for end, _ in cuts), _edge(drawers[-1][1], -1)]
    return [GuideRange(*pair) for pair in zip(starts, ends, strict=True)]


def _units(place: Place) -> list[bytes]:
    return alphabet_of(place[0]).units(place[1].partition(END)[0])


def _letters(block: str, unit: bytes) -> list[bytes]:
    """The alphabet to which a unit belongs, in order; empty for a number or a letter of another script."""
    alphabet = alphabet_of(block)
    for letters in (alphabet.letters, _LATIN_LETTERS):
        codes = [alphabet.encode(letter) for letter in letters]
        if len(unit) == 1 and codes[0] <= unit <= bytes([codes[-1][0] + 4]):
            return codes
    return []


def _edge(place: Place, side: int) -> str:
    """The first or last letter of the alphabet, at the start or end of a block."""
    first = b"".join(_units(place)[:1])
    letters = _letters(place[0], first)
    return _shown(alphabet_of(place[0]), [max(letters[side], first) if side and letters else (letters or [first])[0]])


def _cut(last: Place, first: Place) -> tuple[str, str]:
    """Where one drawer ends and the next starts."""
    if last[0] != first[0]:
        return _edge(last, -1), _edge(first, 0)
    alphabet, before, after = alphabet_of(first[0]), _units(last), _units(first)
    shared = next((at for at, pair in enumerate(zip(before, after, strict=False)) if pair[0] != pair[1]), len(before))
    if shared >= len(after):
        return _shown(alphabet, after), _shown(alphabet, after)  # one heading runs on into the next drawer
    if after[shared] in (GAP, FIRM_GAP):
        shared += 1
    earlier = [letter for letter in _letters(first[0], after[shared]) if letter < after[shared]][-1:]
    end = max([*after[:shared], *earlier], before[: shared + 1]) if earlier else before[: shared + 1]
    return _shown(alphabet, end), _shown(alphabet, after[: shared + 1])


def _shown(alphabet: Alphabet, units: list[bytes]) -> str:
    return alphabet.decode(b"".join(units)).strip().capitalize()
