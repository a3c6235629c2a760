"""The numbers and periods in a heading, which place it among its like and do not count against others.

A heading becomes a list of parts (PF-29 to PF-31). The words before its first `Number` or `Period` are compared
with other entries.
"""

import re
from typing import NamedTuple

from mustanad_filing.entry import EntryType
from mustanad_filing.memo import Memo
from mustanad_filing.years import Period, split_period
from mustanad_text.folding import fold, words
from mustanad_text.ordinals import read_ordinal


class Number(NamedTuple):
    digits: str
    in_place: bool = False
    """A numbered part of a work (آیه ۱۲۸), which is compared where it stands."""


Part = str | Number | Period

_SUBDIVISION = re.compile(r" ?--+ ?| - |(?<=[^\W\d])-(?= ?(?:قرن|سده) )")
_OPEN_RANGE = re.compile(r"[0-9] ?[^\W\d]?\.?$")
_SEGMENT = re.compile(r"(?<!\bق)(?<!\bه)\.(?![0-9])|\.(?= [0-9]|$)|[,:;()]")
_LAST_NUMBER = re.compile(r"(.*?)(?<![0-9/.٫-])([0-9]+) ?(?:st|nd|rd|th|d|e|ا?مین|ا?م)?")
_FIRST_NUMBER = re.compile(r"([0-9]+) ?(?:st|nd|rd|th|ا?مین) (.+)")
_JOINED_ORDINAL = re.compile(r"\b(بیست|سی|چهل|پنجاه|شصت|هفتاد|هشتاد|نود|صد) ?و ?(?=\w+م(?:ین)?\b)")
_RANGE_OF_PARTS = re.compile(r"(\D+?) ?([0-9]{1,3}) ?(?:-|تا) ?([0-9]{1,3})")
_DATED_SUBJECT = re.compile(r"[,(]")
_LONGEST_ORDINAL = 4
_FOLDED = Memo(lambda word: "".join(words(fold(word))))
_MAY_END_ORDINAL = Memo(
    lambda word: word in ("عشر", "عشرة", "ashar") or read_ordinal([_FOLDED[word].removeprefix("al")]) is not None
)


def subdivisions(text: str) -> list[str]:
    """The main heading and each subdivision. The dash in a span of years parts nothing."""
    if "-" not in text:
        return [text]
    found: list[str] = []
    for part in _SUBDIVISION.split(text.replace("---", "- --")):
        if found and part[:1].isdigit() and _OPEN_RANGE.search(found[-1]) and f"{found[-1]} - {part}" in text:
            found[-1] += "-" + part
        else:
            found.append(part)
    return found


def subdivision_parts(texts: list[str]) -> list[Part]:
    """Turn subdivisions into the parts of a key.

    A subdivision with a date in it is a period, whatever its name.
    """
    parts: list[Part] = []
    for text in texts:
        name, period = split_period(text)
        parts += [period, name] if period else [text]
    return parts


def heading_parts(text: str, kind: EntryType) -> list[Part]:
    """The parts of a clean heading that is neither a person's nor a plain title."""
    if kind != "subject":
        main, *rest = text.split("--")
        return _named_parts(main, kind) + subdivision_parts(rest)
    main, *rest = subdivisions(text)
    name, period = split_period(main) if _DATED_SUBJECT.search(main) else (main, None)
    return [*([name, period] if period and name else [main]), *subdivision_parts(rest)]


def _named_parts(text: str, kind: EntryType) -> list[Part]:
    parts: list[Part] = []
    session: list[Part] = []
    for segment in _SEGMENT.split(_JOINED_ORDINAL.sub(r"\1 و ", text)):
        if not (segment := segment.strip()):
            continue
        if parts:
            parts += _later_segment(segment, kind)
            continue
        if kind == "meeting":
            session, segment = _leading_session(segment)
        label, number = _trailing_number(segment, kind == "meeting") if kind != "uniform_title" else ("", None)
        parts += [label, Number(number)] if label and number else [segment]
    at = next((at for at, part in enumerate(parts) if not isinstance(part, str)), len(parts))
    return parts[:at] + session + parts[at:]


def _later_segment(segment: str, kind: EntryType) -> list[Part]:
    if kind == "uniform_title" and (found := _RANGE_OF_PARTS.fullmatch(segment)):
        return [found[1], Number(found[2], in_place=True), Number(found[3], in_place=True)]
    label, number = _trailing_number(segment, True)
    if number is None or (not label and len(number) > 2) or len(number) == 4:
        name, period = split_period(segment)
        if period and (not name or kind != "uniform_title"):
            return [name, period]
    if number is None:
        return [segment]
    return [label, Number(number, in_place=bool(label) and kind == "uniform_title")]


def _trailing_number(segment: str, in_words: bool) -> tuple[str, str | None]:
    """The words before the number that ends a segment, and its digits."""
    if found := _LAST_NUMBER.fullmatch(segment):
        return found[1].strip(), found[2]
    if in_words and _MAY_END_ORDINAL[segment.rpartition(" ")[2]]:
        tokens = segment.split()
        folded = [_FOLDED[token.removeprefix("al-")] for token in tokens]
        for start in range(max(len(tokens) - _LONGEST_ORDINAL, 0), len(tokens)):
            if (ordinal := read_ordinal(folded, start)) and ordinal[1] == len(tokens):
                return " ".join(tokens[:start]), str(ordinal[0])
    return segment, None


def _leading_session(segment: str) -> tuple[list[Part], str]:
    """دومین کنگره ... is the second session of کنگره ..."""
    if found := _FIRST_NUMBER.fullmatch(segment):
        return [Number(found[1])], found[2]
    tokens = segment.split()
    ordinal = read_ordinal([_FOLDED[token] for token in tokens[:_LONGEST_ORDINAL]])
    if ordinal and ordinal[1] < len(tokens) and (segment.isascii() or tokens[ordinal[1] - 1].endswith("ین")):
        return [Number(str(ordinal[0]))], " ".join(tokens[ordinal[1] :])
    return [], segment
