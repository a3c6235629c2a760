"""One word of a personal name: what it may be a spelling of, how rare it is, and how like another it is."""

import re
import unicodedata
from functools import lru_cache
from math import log

from mustanad_names.persons import lexicon
from mustanad_names.persons.transliteration import UNRELATED, likeliest_spelling, surprise
from mustanad_names.words import Word, likeness, read_word

#: Rarity is the natural logarithm of how many times fewer people than this bear the word.
POPULATION = 10_000
UNLISTED_COUNT = 1.5
#: The likeness of a name and its translation, and of a spelling that the catalogue has taught.
TRANSLATED = 0.82
LEARNED = 0.9
# What is left of the likeness when a word had to be read another way to get it.
_REREAD = 0.93
_RECOGNISED = 0.85
_SHORTEST_SLIPPING = 3
_CROWD = 10
_LISTED_COUNT = 6
# Jalāl al-Dīn is also cited as al-Jalāl.
_SHORTENED_LAQAB = 0.6
# The surprise up to which a romanisation is a usual one, a possible one, and one that is worth pairing at all.
_USUAL, _POSSIBLE, _FAR = 3.0, 5.5, 11.0
_ARTICLE = re.compile("^ال(?=..)")
_ENDINGS = {"I": "i", "ى": "i", "A": "a", "ة": "a", "ا": "a"}
# Final sounds that one script writes and the other may not.
_OPEN_ENDINGS = "EUعءحhه'و"
_FEMININE_NISBA = re.compile("[iy][ae]h?$")
_FINAL_H = re.compile("[ăĭe]h$")

# Other ways to read a word that is no listed name. They meet folded text.
_REREADINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        # Alfred and Elkhoury begin as Arabic words with the article do.
        ("^[aei]l+[aei]?(?=...)|^ال(?=...)", ""),
        # The Maghrib writes Ben as one word with the name.
        ("^(?:ben|بن)(?=....)", ""),
        # Greek and Latin endings come and go: Herodotus, Herodot, نسطور.
        ("(?<=....)(?:i?[ou]s|es|ي?وس)$", ""),
        # French leaves last consonants unsaid, and Arabic writes what is said: Canard, كانار.
        ("(?<=...[aeiounr])(?:l?[dt]s?|[sxz])$", ""),
        ("(?<=..[aeiou])gh(?=t)", ""),
        ("تش", "چ"),
        # German w is v.
        ("^w(?=[aeiou].*(?:sch|ck|tz|berg|feld|mann?$|er$))", "v"),
    ]
]
# A macron, a circumflex or a dot below.
_SCHOLARLY = re.compile("[\u0302\u0304\u0323]")
# A word's letters, as far as Arabic script and scholarly romanisation agree on them.
_LETTERS = str.maketrans(
    "بپتطثθجچحخدذδرزژسصشضظغفقكگلمنهاāAةوūvUيīىI", "bptteejcHxdzzrzjsScDzgfqkglmnhaaaawwwwyyyy", "^'عءaeiouăĭŭE"
)


class Term:
    """Make it with `read_term`. A `compound` such as ʻAbd al-X or X al-Dīn is held as X and the compound's name."""

    __slots__ = (
        "common", "compound", "crowded", "ending", "given", "keys", "labels", "letters", "near", "others", "rarity",
        "scholarly", "translation", "word", "written",
    )  # fmt: skip

    def __init__(self, written: str, compound: str = "", article: bool = False) -> None:
        self.written, self.compound = written, compound
        self.word = word = read_word(written)
        self.scholarly = scholarly = bool(_SCHOLARLY.search(unicodedata.normalize("NFD", written)))
        self.given = _given_names(written, scholarly)
        self.others = [] if self.given else _other_readings(word, article, scholarly)
        self.translation = _translation(word, self.given)
        keys = list(word.keys)
        if self.given:
            keys = [read_word(name).keys[0] for name in sorted(self.given)] + keys[:1]
        spelt = word if word.arabic or scholarly else _in_arabic_script(written) or word
        keys += [other.keys[0] for other in (spelt, *self.others[article:])]
        if self.translation:
            keys.append(read_word(self.translation).keys[0])
        prefix = compound[:2].upper()
        self.keys = tuple(dict.fromkeys(prefix + key.replace("z", "s").replace("ss", "s") for key in keys))
        skeletons = {*keys, *(other.keys[0] for other in self.others)}
        self.near = frozenset(prefix + slip for key in skeletons for slip in _slips(key)) | (
            {keys[0]} if compound == "din" else set()
        )
        """Its skeletons, whole and with one consonant lost. Terms that share none are nothing alike."""
        last = _FINAL_H.sub("A", word.readings[0])[-1]
        self.ending = None if last in _OPEN_ENDINGS else _ENDINGS.get(last, "")
        """"i" as a nisba, "a" as a woman's name, "" with a consonant; None where the spelling does not tell."""
        ending = "i" * (self.ending == "i")
        self.labels = [prefix + label for label in sorted(self.given) or [key + ending for key in word.keys]]
        """What its bearers are counted under: the given name, or else the skeleton and whether it ends as a nisba."""
        counts = lexicon.word_counts()
        bearers = max(counts.get(label, UNLISTED_COUNT) for label in self.labels)
        self.crowded = bearers > _CROWD
        """Many words have its skeleton."""
        self.letters = ""
        """A finer label, with the long vowels. Those of an everyday romanisation are a guess."""
        if not self.given:
            self.letters = f"{prefix}~{_FINAL_H.sub('A', spelt.readings[0]).translate(_LETTERS)}"
            bearers = min(bearers, counts.get(self.letters, UNLISTED_COUNT))
        assumed = 0 if compound else lexicon.common_words().get(word.text, _LISTED_COUNT if self.given else 0)
        self.common = bool(assumed or self.given)
        self.rarity = log(POPULATION / max(bearers, assumed))

    @property
    def exact(self) -> bool:
        """Its long vowels are written, so that its `letters` are no guess."""
        return bool(self.letters) and (self.word.arabic or self.scholarly)

    def __repr__(self) -> str:
        return f"Term({self.compound + ' ' * bool(self.compound) + self.word.text!r})"


read_term = lru_cache(maxsize=30_000)(Term)


def _slips(key: str) -> list[str]:
    return [key, *(key[:at] + key[at + 1 :] for at in range(len(key)))] if len(key) >= _SHORTEST_SLIPPING else [key]


def _in_arabic_script(written: str) -> Word | None:
    spelling = _ARTICLE.sub("", likeliest_spelling(written))
    return read_word(spelling) if len(written) > 1 and spelling else None


def _given_names(written: str, scholarly: bool) -> frozenset[str]:
    """The listed given names that a word spells. An unlisted romanisation is taken for the ones it is most like."""
    word, names = read_word(written), lexicon.given_names()
    listed = names.by_spelling.get(word.text, frozenset())
    if word.arabic or (listed and not scholarly):
        return listed
    fits = {
        name: likeness(word, spelled, _RECOGNISED) for key in word.keys for name, spelled in names.by_key.get(key, ())
    }
    least = max(max(fits.values(), default=0.0) - 0.1, _RECOGNISED)
    found = frozenset(name for name, fit in fits.items() if fit >= least)
    if not scholarly:
        return frozenset(name for name in found if _word_surprise(written, read_word(name).text) <= _POSSIBLE)
    return found & listed or found or listed


def _other_readings(word: Word, article: bool, scholarly: bool) -> list[Word]:
    """First, for a word that lost an ال, the word with it: الفريد may be Alfred."""
    others = ["ال" + word.text] if article else []
    rules = _REREADINGS[:1] if scholarly else _REREADINGS
    others += [pattern.sub(replacement, word.text) for pattern, replacement in rules if pattern.search(word.text)]
    if not word.arabic and word.text.endswith(("at", "et")) and len(word.text) > 4:
        others.append(word.text[:-1] + "h")  # Persian and Turkish say ة as t, and so does the construct state
    return [read_word(other) for other in dict.fromkeys(others)]


def _translation(word: Word, given: frozenset[str]) -> str | None:
    lines = lexicon.translations()
    spellings = (word.text.removeprefix("ال") if len(word.text) > 4 else word.text, *sorted(given))
    return next((lines[spelling] for spelling in spellings if spelling in lines), None)


def shared_consonants(a: Term, b: Term) -> float:
    """The share of their classes of consonant that both have, in any order: the faintest kind of resemblance."""
    return (a.word.consonants & b.word.consonants).bit_count() / (a.word.consonants | b.word.consonants).bit_count()


@lru_cache(maxsize=50_000)
def term_likeness(a: Term, b: Term) -> float:
    """Score how alike two words are, from 0 to 1. The order does not matter."""
    if a.compound != b.compound:
        shortened = {a.compound, b.compound} == {"", "din"} and (a.given & b.given or a.word.text == b.word.text)
        return _SHORTENED_LAQAB if shortened else 0.0
    if a.near.isdisjoint(b.near):
        return 0.0
    surprising = spelling_surprise(a, b) if a.word.arabic != b.word.arabic else UNRELATED
    if a.given and b.given:
        found = float(not a.given.isdisjoint(b.given))
    elif not surprising:
        found = 1.0
    elif (found := likeness(a.word, b.word)) < _REREAD and (a.others or b.others):
        pairs = [(a.word, other) for other in b.others] + [(other, b.word) for other in a.others]
        found = max(found, _REREAD * max(likeness(*pair) for pair in pairs))
    if surprising <= (_FAR if not (a.given and b.given) else 0.0 if is_listed(a) and is_listed(b) else _USUAL):
        found = max(found, surprise_as_likeness(surprising))
    return TRANSLATED if found < TRANSLATED and a.translation and a.translation == b.translation else found


def is_listed(term: Term) -> bool:
    """Tell whether a word is a listed given name, and not only a guess at one."""
    return term.scholarly or term.word.text in lexicon.given_names().by_spelling


def surprise_as_likeness(surprising: float) -> float:
    """Convert a spelling's surprise to the scale of `term_likeness`."""
    return round(1 - surprising / (2 * _FAR), 3)


@lru_cache(maxsize=50_000)
def spelling_surprise(a: Term, b: Term) -> float:
    """How strange it would be for these two, one romanised and one in Arabic script, to be one word."""
    arabic, latin = (a, b) if a.word.arabic else (b, a)
    listed = not a.given.isdisjoint(b.given)
    if latin.scholarly and (listed or (a.letters and a.letters == b.letters)):
        return 0.0
    found = _word_surprise(latin.written, arabic.word.text)
    return min(found, _POSSIBLE) if listed and latin.word.text in lexicon.given_names().by_spelling else found


def _word_surprise(romanised: str, arabic: str) -> float:
    """A term has lost its article, which a romanisation may have kept (Elkhoury) or imply (Hariri)."""
    bare = surprise((romanised,), arabic)
    return bare and min(bare, surprise((romanised,), "ال" + arabic))


def endings_differ(a: Term, b: Term) -> bool:
    """Tell whether two words differ by an ending that makes another name.

    Barakāt and Barakātī, Ḥarbī and Ḥarbīyah. Typists write ى as ي, so that only a consonant differs from that.
    """
    if a.ending is None or b.ending is None or a.ending == b.ending or not a.given.isdisjoint(b.given):
        return False
    arabic, other = (a, b) if a.word.arabic else (b, a)
    may_be_alif = arabic.word.arabic and arabic.ending == "i" and other.ending == "a" and not other.word.arabic
    return not may_be_alif or bool(_FEMININE_NISBA.search(other.word.text))
