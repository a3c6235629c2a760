"""Signs that a record is about to replace one that it should not. Pure functions."""

import re
from collections.abc import Iterator
from functools import lru_cache

from mustanad_i18n import tr
from mustanad_marc.findings import Finding
from mustanad_marc.record import Record
from mustanad_names.words import phrase_key
from mustanad_text.folding import fold_digits

_TITLE_WORDS, _NAME_WORDS = 6, 4
_STAMP = re.compile(r"(?:19|20)\d{12}")

_ANOTHER = Finding(
    "replaces-another",
    "warning",
    tr("This replaces a plainly different record that had the same number."),
    tr("If the numbers are not unique, revert the contribution and name the field that is, with --id-field."),
    "001",
)
_OTHER_AGENCY = tr("This has 003 {new}, and replaces a record with the same number from {old}.")
_OLDER = tr("This is older (005 {new}) than the record that it replaces ({old}).")


@lru_cache(maxsize=50_000)
def _word_key(word: str) -> str:
    return phrase_key(word, 1)


def _keys(texts: Iterator[str], most: int) -> str:
    """Of the words of each text, the same in Arabic script and in romanisation."""
    words = (word for text in texts for word in text.split()[:most])
    return " ".join(sorted({key for word in words if len(key := _word_key(word)) > 1}))


def summary_of(record: Record) -> list[str]:
    """Enough to know the record again: the words of its title and main entry, that entry's years, 003 and 005."""
    entries = [field for field in record.fields if field.tag[0] == "1"][:1]
    return [
        _keys((field.first("a") or "" for field in record.tagged("245")), _TITLE_WORDS),
        _keys((text for field in entries for text in field.values("ab")), _NAME_WORDS),
        " ".join(
            re.findall(r"\d{3,4}", fold_digits(" ".join(text for field in entries for text in field.values("d"))))
        ),
        (record.control("003") or "").strip()[:40],
        found[0] if (found := _STAMP.match(record.control("005") or "")) else "",
    ]


def _agree(old: str, new: str) -> bool | None:
    """Whether over half of the words of the shorter are in the other; None where one has no words."""
    ours, theirs = set(old.split()), set(new.split())
    return 2 * len(ours & theirs) > min(len(ours), len(theirs)) if ours and theirs else None


def is_another_record(old: list[str], new: list[str]) -> bool:
    """Tell whether two summaries are of plainly different records.

    A book is known by its title or its author. An authority record has only its heading.
    """
    title, entry, years = map(_agree, old[:3], new[:3])
    if old[0] or new[0]:
        return title is False and not entry
    return entry is False or (years is False and set(old[2].split()).isdisjoint(new[2].split()))


def warnings_on_replacing(old: list[str], new: list[str]) -> Iterator[Finding]:
    """Warn if the new record is a different one, is from another agency, or is older."""
    if is_another_record(old, new):
        yield _ANOTHER
    (agency, stamp), (new_agency, new_stamp) = old[3:], new[3:]
    if agency and new_agency and agency.casefold() != new_agency.casefold():
        yield Finding("replaces-other-agency", "warning", _OTHER_AGENCY.filled(old=agency, new=new_agency), tag="003")
    if new_stamp and new_stamp < stamp:
        yield Finding("replaces-newer", "warning", _OLDER.filled(old=stamp, new=new_stamp), tag="005")
