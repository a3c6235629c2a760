"""Romanising one phrase by ALA-LC."""

import re
from dataclasses import dataclass

from mustanad_cataloguing.romanising.letters import fits
from mustanad_cataloguing.romanising.lexicon import Lexicon
from mustanad_cataloguing.romanising.patterns import ENDINGS, guess, one_keyboard
from mustanad_cataloguing.romanising.words import ARABIC_WORD, arabic_readings, capitalised, grammar, unpointed
from mustanad_text.folding import ZWNJ, fold

_JOINED = re.compile(f"\\b({'|'.join(sorted(grammar('compounds')))})(?=ال\\w\\w)")
_LONE_WA = re.compile(r"(?<=\s)و (?=\w\w)")
_ARABIC_SOUNDS = re.compile(r"th|dh|ḍ|(?<!a)w|w(?=[aiuāīūw])", re.IGNORECASE)
_ARABIC_FOR_PERSIAN = {"s̲": "th", "z̲": "dh", "z̤": "ḍ", "v": "w"}
_PERSIAN_SOUNDS = {arabic: persian for persian, arabic in _ARABIC_FOR_PERSIAN.items()}
_LATIN_ENDING = re.compile("(?:īyah|āt|ah|ī|ā)$")


@dataclass
class _Word:
    written: str
    prefix: str
    latin: str
    known: bool

    @property
    def is_particle(self) -> bool:
        return self.latin.lower() in grammar("particles")


def romanise_phrase(
    phrase: str, lexicon: Lexicon, language: str, *, is_person: bool, is_entry: bool
) -> tuple[str, list[str]]:
    """Return a phrase in ALA-LC, and those of its words that were guessed. An entry element loses its article."""
    phrase = _JOINED.sub(r"\1 ", phrase)
    if language == "ara" and not is_person:
        phrase = _LONE_WA.sub("و", phrase)
    words = [
        _read(word, lexicon, language, only_article=is_person or not index or language == "per")
        for index, word in enumerate(ARABIC_WORD.findall(phrase))
    ]
    between = ARABIC_WORD.split(phrase)
    text, unknown = between[0], []
    for index, word in enumerate(words):
        following = words[index + 1] if index + 1 < len(words) and between[index + 1] == " " else None
        latin = _inflected(word, following, language, is_person)
        if word.written == "و" and between[index + 1].startswith("."):  # An initial.
            text += "W" + between[index + 1]
            continue
        opens = is_entry and not index
        names_body = not is_person and word.written == "ابن"  # Jāmiʻ Ibn Ṭūlūn
        latin = latin.lower() if word.is_particle and not (opens or names_body) else capitalised(latin)
        latin = latin if opens else word.prefix + latin
        text += latin + between[index + 1]
        unknown += [] if word.known else [latin]
    return text, unknown


def _read(word: str, lexicon: Lexicon, language: str, only_article: bool) -> _Word:
    readings = [one for one in arabic_readings(word) if not only_article or one.prefix in ("", "al-")]
    for prefix, stem, _ in readings:
        if latin := _known(stem, lexicon, language):
            return _Word(word, prefix, latin, True)
    for prefix, stem, _ in sorted(readings, key=lambda one: not one.prefix.endswith("l-")):
        if latin := _derived(stem, lexicon, language):
            return _Word(word, prefix, latin, False)
    prefix, stem, _ = next((one for one in readings if one.prefix.endswith("l-")), readings[0])
    return _Word(word, prefix, guess(stem, language), False)


def _known(stem: str, lexicon: Lexicon, language: str) -> str | None:
    latin = lexicon.latin(stem, language)
    if not latin or not fits(unpointed(stem), latin):
        guessed = guess(stem, language) if latin else ""
        # Only its marks are missing: Rihani.
        return guessed if latin and len(latin) > 1 and fold(guessed) == fold(latin) else latin
    if language == "per" and "per" not in lexicon.languages(stem):
        latin = _ARABIC_SOUNDS.sub(lambda found: _PERSIAN_SOUNDS[found[0].lower()], latin)
    elif language == "ara" and "ara" not in lexicon.languages(stem) and "ڤ" not in stem:
        for persian, arabic in _ARABIC_FOR_PERSIAN.items():
            latin = latin.lower().replace(persian, arabic)
    return latin


def _derived(word: str, lexicon: Lexicon, language: str) -> str | None:
    """Build a word from known ones: with another ending, or as a compound."""
    word = one_keyboard(word)
    if ZWNJ in word:
        parts = word.split(ZWNJ)
        return "ʹ".join((_known(part, lexicon, language) or guess(part, language)).lower() for part in parts)
    if language == "per" and word.endswith(("اي", "اى")) and (latin := _known(word[:-1], lexicon, language)):
        return latin
    for cut in range(3, len(word) - 2) if language == "per" else ():  # حمیدرضا
        first, second = _known(word[:cut], lexicon, language), _known(word[cut:], lexicon, language)
        if first and second and fits(word, first + second.lower()):
            return first + "ʹ" * (word[cut - 1] == "ه") + second.lower()
    for ending, romanised in (*ENDINGS.items(), ("", "")):
        stem = word.removesuffix(ending)
        if word.endswith(ending) and len(stem) > 2:
            for other in ("", "ي", "ية", "ة", "ات"):
                latin = _known(stem + other, lexicon, language) if other != ending else None
                base = _LATIN_ENDING.sub("", latin) if latin and other else latin
                if base and not (romanised and base.endswith(tuple("āīūá"))) and fits(word, base + romanised):
                    return base + romanised
    return None


def _inflected(word: _Word, following: _Word | None, language: str, is_person: bool) -> str:
    """Give a word the -at of a construct, or in Persian its izafah."""
    latin = word.latin
    if not following or word.is_particle or following.is_particle or following.prefix not in ("", "al-"):
        return latin
    if language == "per" and not is_person and not following.prefix:
        return latin + ("-yi" if latin.endswith(("ā", "ū")) else "-i")
    after = following.latin.lower()
    if is_person:
        construct = after in grammar("genitives")
    else:
        adjective = (after.endswith("īyah") and after not in grammar("nouns")) or after in grammar("adjectives")
        construct = not adjective and not word.prefix.endswith("l-")
    feminine = latin.endswith("ah") or (latin.endswith("āh") and unpointed(word.written).endswith("ة"))
    return latin[:-1] + "t" if construct and feminine else latin
