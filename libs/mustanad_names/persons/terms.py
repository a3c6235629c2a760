"""One word of a personal name: what it may be a spelling of, how rare it is, and how like another it is."""

import re
from functools import lru_cache
from math import log

from mustanad_names.persons import lexicon
from mustanad_names.words import likeness, read_word

#: Rarity is the natural logarithm of how many times fewer people than this bear the word.
POPULATION = 10_000
UNLISTED_COUNT = 1.5
#: The likeness of a name and its translation, and of a spelling that the catalogue has taught.
TRANSLATED = 0.82
LEARNED = 0.9
_RECOGNISED = 0.85
_TOO_UNLIKE = 3
# Alfred and Elkhoury begin as Arabic words with the article do, and are compared with and without it.
_LATIN_ARTICLE = re.compile("^['ʻʼ]?[aeiāéÉ]l+[aei]?(?=...)", re.IGNORECASE)


class Term:
    """Make it with `read_term`. A `compound` such as ʻAbd al-X or X al-Dīn is held as X and the compound's name."""

    __slots__ = (
        "compound",
        "consonants",
        "given",
        "keys",
        "labels",
        "rarity",
        "translation",
        "word",
        "words",
        "written",
    )

    def __init__(self, written: str, compound: str = "", article: str = "") -> None:
        self.written, self.compound = written, compound
        self.word = word = read_word(written)
        self.words = [word]
        self.given = _given_names(self)
        keys = list(word.keys)
        if article:
            self.words.append(read_word(article + written))
        elif not word.arabic and not self.given and (bare := _LATIN_ARTICLE.sub("", written)) != written:
            self.words.append(read_word(bare))
            keys.append(self.words[1].keys[0])
        elif word.arabic and not self.given and word.text.startswith("ال") and len(word.text) > 4:
            self.words.append(read_word(word.text[2:]))
            keys.append(self.words[1].keys[0])
        if self.given:
            keys = [read_word(name).keys[0] for name in sorted(self.given)] + keys[:1]
        self.translation = lexicon.translations().get(word.text.removeprefix("ال") if word.arabic else word.text)
        if self.translation:
            keys.append(read_word(self.translation).keys[0])
        prefix = compound[:2].upper()
        self.keys = tuple(dict.fromkeys(prefix + key for key in keys))
        self.consonants = word.consonants
        ending = "i" if word.readings[0][-1] in "Iى" else ""
        self.labels = [prefix + label for label in sorted(self.given) or [key + ending for key in word.keys]]
        """What its bearers are counted under: the given name, or else the skeleton and whether it ends as a nisba."""
        counts = lexicon.word_counts()
        self.rarity = log(POPULATION / max(counts.get(label, UNLISTED_COUNT) for label in self.labels))

    def __repr__(self) -> str:
        return f"Term({self.compound + ' ' * bool(self.compound) + self.word.text!r})"


read_term = lru_cache(maxsize=100_000)(Term)


def _given_names(term: Term) -> frozenset[str]:
    """The listed given names that a word spells. An unlisted romanisation is taken for the ones it is most like."""
    names = lexicon.given_names()
    word = term.word
    listed = names.by_spelling.get(word.text, frozenset())
    if word.arabic or len(listed) == 1:
        return listed
    candidates = [(name, read_word(name)) for name in listed]
    candidates = candidates or [pair for key in word.keys for pair in names.by_key.get(key, ())]
    fits = {name: likeness(word, spelled) for name, spelled in candidates}
    least = max(fits.values(), default=0.0) - 0.15
    return frozenset(name for name, fit in fits.items() if fit >= (least if listed else max(least, _RECOGNISED)))


def term_likeness(a: Term, b: Term) -> float:
    """From 0 to 1, whichever comes first."""
    if a is b:
        return 1.0
    if a.compound != b.compound:
        return 0.0
    if a.given and b.given:
        if not a.given.isdisjoint(b.given):
            return 1.0
        found = 0.0
    elif len(a.words) + len(b.words) > 2:
        found = _either_way(a, b)
    else:
        found = likeness(a.word, b.word) if (a.consonants ^ b.consonants).bit_count() <= _TOO_UNLIKE else 0.0
    return TRANSLATED if found < TRANSLATED and a.translation and a.translation == b.translation else found


def _either_way(a: Term, b: Term) -> float:
    pairs = [(a.word, b.word)]
    if len(a.words) == len(b.words):
        pairs += [(a.word, b.words[1]), (a.words[1], b.word)] if a.word.arabic != b.word.arabic else []
    else:
        pairs.append((a.words[-1], b.words[-1]))
    alike = (likeness(x, y) for x, y in pairs if (x.consonants ^ y.consonants).bit_count() <= _TOO_UNLIKE)
    return max(alike, default=0.0)
