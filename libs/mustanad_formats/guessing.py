"""Telling a code page from the bytes, and knowing when they do not tell."""

import math
import re
from collections.abc import Sequence
from functools import cache, lru_cache

from mustanad_formats.codepages import Decoder, decoder
from mustanad_formats.plausibility import IMPOSSIBLE, cost

#: The code pages that are told without a setting, and how unexpected each is beforehand, in bits.
CANDIDATES = {
    "windows-1256": 0.0,
    "windows-1252": 1.0,
    "UTF-8": 1.0,
    "ISO-8859-6": 1.5,
    "MARC-8": 3.0,
    "windows-1251": 5.0,
    "cp850": 5.0,
    "cp720": 5.0,
    "ISO-5426": 6.0,
    "cp864": 7.0,
    "Iran-System": 7.0,
}
MARGIN = 3.0
"""A reading is taken only if it is this many bits (8 times) likelier than any that gives other text."""
TRUST = 8.0
"""The code page that a record states is taken unless another is this many bits likelier."""
WORST_COST = 9.0
"""Bits for each byte, past which even the best reading is not words: the code page is none of the candidates."""

_WORD = re.compile(rb"[A-Za-z0-9]{0,2}[\x80-\xff][\x80-\xffA-Za-z]{0,40}[0-9]?")
_SUBFIELD_CODE = re.compile(rb"(?:[\x1f^]|\$\$?)[a-z0-9]")


def words(data: bytes, most: int) -> list[bytes]:
    """The words that have bytes outside ASCII, taken evenly through the data."""
    found: list[bytes] = _WORD.findall(_SUBFIELD_CODE.sub(b" ", data))
    return found[:: len(found) // most + 1]


@cache
def _decoders() -> list[Decoder]:
    return [(lambda data: data.decode("utf-8", "replace")) if name == "UTF-8" else decoder(name) for name in CANDIDATES]


def _reading(decode: Decoder, word: bytes) -> str | None:
    try:
        return decode(word)
    except UnicodeDecodeError:
        return None


@lru_cache(maxsize=1 << 15)
def _word_costs(word: bytes) -> tuple[float, ...]:
    readings = (_reading(decode, word) for decode in _decoders())
    return tuple(IMPOSSIBLE + 8.0 * len(word) if text is None else cost(text) for text in readings)


def _costs(sample: Sequence[bytes]) -> list[float]:
    return [sum(column) for column in zip(*map(_word_costs, sample), strict=True)]


def _shares(costs: Sequence[float]) -> list[float]:
    least = min(costs)
    odds = [2.0 ** (least - own) for own in costs]
    return [own / sum(odds) for own in odds]


def expectations(records: Sequence[bytes], expected: str | None) -> list[float]:
    """What a file's records together say of each candidate, in bits. A merged file may hold several code pages."""
    start = [-1.0 if name == expected else bits for name, bits in CANDIDATES.items()]
    evidence = [_costs(sample) for record in records if (sample := words(record, 16))]
    bits = start
    for _ in range(6 if len(evidence) > 2 else 0):
        votes = [_shares(start), *(_shares([a + b for a, b in zip(own, bits, strict=True)]) for own in evidence)]
        bits = [-math.log2(sum(column) / len(votes)) for column in zip(*votes, strict=True)]
    return bits


def guess(data: bytes, bits: Sequence[float], most: int = 16, stated: str | None = None) -> list[str]:
    """The code pages in which the data may be, likeliest first: just one where it is clear."""
    sample = words(data, most)
    costs, names = _costs(sample), list(CANDIDATES)
    best, *others = sorted(range(len(names)), key=lambda n: costs[n] + bits[n])
    if stated in names and costs[(n := names.index(stated))] + bits[n] <= costs[best] + bits[best] + TRUST:
        return [names[n]]
    size = sum(byte > 0x7F for word in sample for byte in word)
    if size >= 12 and costs[best] > WORST_COST * size:
        return [names[best], names[others[0]]]
    text = b" ".join(sample)
    close = [n for n in others if costs[n] + bits[n] < costs[best] + bits[best] + MARGIN]
    rivals = [n for n in close if _reading(_decoders()[n], text) != _reading(_decoders()[best], text)]
    return [names[n] for n in (best, *rivals)]
