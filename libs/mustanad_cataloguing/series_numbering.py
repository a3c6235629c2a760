"""The numbering of a series entry, in the form of the 642 (MA-111)."""

import re
from typing import NamedTuple

from mustanad_cataloguing.vocabulary import bare_words, listed_words
from mustanad_marc.headings import heading_script
from mustanad_marc.record import Field
from mustanad_text.folding import tidy
from mustanad_text.ordinals import ordinal_value, roman_value
from mustanad_text.scripts import NO_SCRIPT, script_of

_CAPTIONS = ("caption-number", "caption-volume", "caption-part")
_LEVEL = re.compile(r"(\D*?)(\d{1,6}(?:[-/]\d{1,6})?)")
_CLOSING = " .,،;؛"
_YEAR = re.compile(r"1[3489]\d\d|20\d\d")


class _Level(NamedTuple):
    caption: str
    """As it is written, with the spaces and marks around it."""
    counts: str | None
    """The caption's label in data/series.txt, or its words if it has none; None for a bare number."""
    number: str


def _level(caption: str, number: str) -> _Level:
    words = bare_words(caption)
    label = next((label for label in _CAPTIONS if words in listed_words("series.txt", label)), " ".join(words))
    return _Level(caption, label or None, number)


def _levels(text: str) -> list[_Level]:
    """Each caption with its number. There are none if the text says anything else."""
    text = tidy(text).rstrip(_CLOSING)
    if found := _LEVEL.findall(text):
        return [_level(*one) for one in found] if "".join(map("".join, found)) == text else []
    caption, _, rest = text.partition(" ")
    # "pt. C" is a letter as often as a Roman numeral.
    value = None if roman_value(rest) else ordinal_value(rest)
    return [_level(caption, str(value))] if value else []


def _fits(level: _Level, model: _Level) -> bool:
    """A number stays a number and a year a year. A caption that we do not know is neither dropped nor replaced."""
    if _is_year(level) != _is_year(model):
        return False
    return level.counts in (None, model.counts) or (model.counts is None and level.counts in _CAPTIONS)


def _is_year(level: _Level) -> bool:
    return level.counts is None and bool(_YEAR.fullmatch(_in_digits_of("0", level.number)[:4]))


def _in_digits_of(model: str, number: str) -> str:
    zero = ord(model[0]) - int(model[0])
    return "".join(chr(zero + int(sign)) if sign.isdecimal() else sign for sign in number)


def with_numbering(entry: Field, example: str) -> Field:
    """The entry with its $v in the form of an example: `العدد 40` after `ع. 12` is `ع. 40`.

    It stays as it is if the example is in another script, has other levels or counts something else.
    """
    numbers, model = entry.values("v"), _levels(example)
    captions = "".join(level.caption for level in model)
    if len(numbers) != 1 or not model or script_of(captions) not in (heading_script(entry), NO_SCRIPT):
        return entry
    levels = _levels(numbers[0])
    if len(levels) != len(model) or not all(map(_fits, levels, model)):
        return entry
    native = heading_script(entry) != "Latn"
    written = "".join(
        like.caption + _in_digits_of(like.number if native else "0", level.number)
        for level, like in zip(levels, model, strict=True)
    )
    sent = tidy(numbers[0])
    written += sent[len(sent.rstrip(_CLOSING)) :]
    if written == sent:
        return entry
    return entry.with_subfields(tuple((code, written if code == "v" else text) for code, text in entry.subfields))
