"""A catalogue's filing policy: its options, and its changes to the word lists."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Self

from mustanad_filing.cleaning import clean
from mustanad_filing.entry import FilingError
from mustanad_text.wordlists import read_word_list

_FILES = (
    ("mustanad_text", "article.txt"),
    *(
        ("mustanad_filing", name)
        for name in ("article.txt", "maqsura.txt", "spellings.txt", "grammar.txt", "names.txt")
    ),
)
_OPTIONS = ("ezafe_counts", "skip_ibn_abu_umm", "ignore_zero_indicator")
_LONGEST_ITEM = 80


@cache
def _shipped() -> dict[str, list[str]]:
    lists: dict[str, list[str]] = {}
    for package, name in _FILES:
        for label, items in read_word_list(package, name):
            lists.setdefault(label, []).extend(map(clean, items))
    return lists


def word_list_names() -> list[str]:
    """The word lists that a profile may extend."""
    return sorted(_shipped())


@dataclass(frozen=True)
class Profile:
    ezafe_counts: bool = False
    """Persian: the ezafe after a silent ه files as ی, the other policy that PF-6 allows."""
    skip_ibn_abu_umm: bool = False
    """Arabic: ابن, أبو and أم do not count in personal names."""
    ignore_zero_indicator: bool = False
    """A non-filing indicator of 0 is taken as not set, for records whose makers never filled it in."""
    words: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Items to add to each word list. An item that begins with `-` is taken out of it."""

    def __post_init__(self) -> None:
        for name, items in self.words.items():
            if name not in _shipped():
                raise FilingError(f'there is no word list "{name}": the lists are {", ".join(word_list_names())}')
            for item in items:
                _check_item(name, item)

    @classmethod
    def from_data(cls, data: object) -> Self:
        """A profile from a JSON object with the same members."""
        if not isinstance(data, Mapping):
            raise FilingError("a filing profile is a JSON object")
        if unknown := sorted(set(data) - {*_OPTIONS, "words"}):
            raise FilingError(f'a filing profile has no "{unknown[0]}": it may have {", ".join(_OPTIONS)} and words')
        for option in _OPTIONS:
            if not isinstance(data.get(option, False), bool):
                raise FilingError(f'"{option}" must be true or false')
        words = data.get("words", {})
        if not isinstance(words, Mapping) or not all(isinstance(items, list | tuple) for items in words.values()):
            raise FilingError('"words" gives a list of words under the name of each word list')
        return cls(**{**data, "words": {name: tuple(items) for name, items in words.items() if items}})

    def to_data(self) -> dict[str, Any]:
        """Return the profile as JSON."""
        words = {name: list(items) for name, items in self.words.items()}
        return {**{option: getattr(self, option) for option in _OPTIONS}, "words": words}

    def word_list(self, name: str) -> list[str]:
        """A list as this profile has it, in clean spelling."""
        own = [clean(item) for item in self.words.get(name, ())]
        removed = {_stem(item[1:]) for item in own if item.startswith("-")}
        items = [*_shipped()[name], *(item for item in own if not item.startswith("-"))]
        return [item for item in items if _stem(item) not in removed]

    def digest(self) -> str:
        """Return a digest that changes whenever an option or any word list does, the shipped lists included."""
        lists = {name: sorted(set(self.word_list(name))) for name in _shipped()}
        options = [getattr(self, option) for option in _OPTIONS]
        return hashlib.sha256(json.dumps([options, lists], sort_keys=True).encode()).hexdigest()[:12]


def _stem(item: str) -> str:
    return item.partition("=")[0].strip("* ")


def _check_item(name: str, item: object) -> None:
    if not isinstance(item, str) or len(item) > _LONGEST_ITEM:
        raise FilingError(f'each item of "{name}" must be text of at most {_LONGEST_ITEM} characters')
    cleaned = clean(item)
    sides = [side.strip("* ") for side in cleaned.removeprefix("-").split("=")]
    is_pair = name.startswith("two-spellings") and not cleaned.startswith("-")
    if is_pair and len(sides) != 2:
        raise FilingError(f'write each item of "{name}" as other=chosen, such as طهران=تهران, not "{item}"')
    phrases = name in ("relators", "titles", "titles-or-names")
    if not all((side.replace(" ", "") if phrases else side).isalpha() for side in sides):
        raise FilingError(f'"{item}" in "{name}" must be {"words" if phrases else "one word"}, of letters alone')
