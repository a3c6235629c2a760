"""Other ways to write one name, from which variants are drafted (CM-87 to CM-89)."""

import re
from functools import cache

from mustanad_marc.findings import Language
from mustanad_text.folding import fold, words
from mustanad_text.ordinals import read_ordinal
from mustanad_text.scripts import ARABIC, script_of
from mustanad_text.wordlists import read_word_list

_COLUMNS: tuple[Language, ...] = ("ar", "fa", "en")
_PERSIAN = re.compile("[پچژگکی\u200c۰-۹]")
_WITH_STOPS = re.compile(r"(?<![\w.])(?:[^\W\d_]\. ?){1,}[^\W\d_](?:\.|\b)")
_CAPITALS = re.compile(r"\b[A-Z]{2,6}\b")


def language_of(name: str) -> Language:
    """A guess, for wording that is only a draft. Persian typed on an Arabic keyboard may pass for Arabic."""
    return "en" if script_of(name) != ARABIC else "fa" if _PERSIAN.search(name) else "ar"


@cache
def _numbers(language: Language) -> dict[int, str]:
    column = _COLUMNS.index(language)
    table = {int(label): names[column] for label, names in read_word_list("mustanad_cataloguing", "numbers.txt")}
    pattern = {"ar": "{1} و{0}", "fa": "{0} و {1}", "en": "{0}-{1}"}[language]
    return table | {n: pattern.format(table[n - n % 10], table[n % 10]) for n in range(21, 100) if n % 10}


def _plain(text: str) -> str:
    return "".join(words(fold(text)))


def number_twin(name: str) -> str | None:
    """The name with its first number in words for digits, or in digits for words (CM-89)."""
    numbers = _numbers(language_of(name))
    values = {_plain(text): value for value, text in numbers.items()}
    tokens = name.split()
    folded = [_plain(token) for token in tokens]
    for index, word in enumerate(folded):
        if word.isdecimal() and len(word) < 4 and int(word) in numbers:
            return " ".join([*tokens[:index], numbers[int(word)], *tokens[index + 1 :]])
        ends = range(min(index + 3, len(tokens)), index, -1)
        spans = ((values.get("".join(folded[index:end])), end) for end in ends)
        # Turkish "ve" and French "vie" are words, though they could be Roman ordinals.
        ordinal = None if word.strip("ivx") == "e" else read_ordinal(folded, index)
        found = ordinal or next(((value, end) for value, end in spans if value), None)
        if found and len(tokens) > found[1] - index:
            return " ".join([*tokens[:index], str(found[0]), *tokens[found[1] :]])
    return None


def initials_twin(name: str) -> str | None:
    """The name with its initials run together if they have stops, or with stops if they have none (CM-23, CM-87)."""
    twin = _WITH_STOPS.sub(lambda found: found[0].replace(".", "").replace(" ", ""), name)
    if twin == name and (name != name.upper() or " " not in name):
        twin = _CAPITALS.sub(lambda found: ".".join(found[0]) + ".", name)
    return twin if twin != name else None


def alternations(name: str) -> list[str]:
    """Other spellings of a borrowed one-word name: غ or ج, with or without a final ه, with or without ال (CM-88)."""
    if " " in name or script_of(name) != ARABIC:
        return []
    stem = name.removeprefix("ال")
    swapped = stem.replace("غ", "ج") if "غ" in stem else stem.replace("ج", "غ")
    spellings = [swapped, stem.removesuffix("ه") if stem.endswith("اه") else stem]
    article = name[: len(name) - len(stem)]
    return [text for text in dict.fromkeys([*(article + other for other in spellings), stem]) if text != name]
