"""The word lists of a profile, made ready to look words up in."""

import re
from collections.abc import Iterable
from functools import cached_property
from itertools import groupby

from mustanad_filing.profile import Profile
from mustanad_text.articles import Words as Words
from mustanad_text.articles import has_article

_NOTHING = "(?!)"
_HAMZA_ALEFS = str.maketrans("أإ", "اا")


def any_of(words: Iterable[str]) -> str:
    """A pattern for any of the words, the longest first."""
    unique = sorted(set(words), key=lambda word: (-len(word), word))
    return "|".join(map(re.escape, unique)) if unique else _NOTHING


def _grouped(words: set[str]) -> str:
    """As `any_of`, but grouped by first letter, which is much faster to search for."""
    groups = groupby(sorted(words), key=lambda word: word[:1])
    return "|".join(f"{first}(?:{any_of(word[1:] for word in group)})" for first, group in groups) or _NOTHING


class Spellings:
    """Pairs of `other=chosen` spellings (PF-12)."""

    def __init__(self, items: list[str]) -> None:
        self.chosen: dict[str, str] = {}
        sides: dict[tuple[bool, bool], list[str]] = {}
        for item in items:
            other, chosen = (side.strip() for side in item.translate(_HAMZA_ALEFS).split("="))
            self.chosen[other.strip("*")] = chosen.strip("*")
            sides.setdefault((other.startswith("*"), other.endswith("*")), []).append(other.strip("*"))
        self.usual_other = {chosen: other for other, chosen in reversed(self.chosen.items())}
        start = "(?:^|(?<=^ال)|(?<=^وال))"
        patterns = [
            f"{'' if front else start}(?:{any_of(words)}){'' if back else '$'}"
            for (front, back), words in sides.items()
        ]
        self._pattern = re.compile("|".join(patterns) or _NOTHING)

    def find(self, word: str) -> re.Match[str] | None:
        """Find a listed spelling in a word."""
        return self._pattern.search(word.translate(_HAMZA_ALEFS))

    def respell(self, word: str) -> str:
        """Return the word in the spelling under which it files."""
        found = self.find(word)
        return word[: found.start()] + self.chosen[found[0]] + word[found.end() :] if found else word


class Lexicon:
    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self._sets: dict[str, frozenset[str]] = {}
        listed = profile.word_list
        self.not_article = Words(listed("not-article"))
        self.not_article_persian = Words(listed("not-article-persian"))

    def __getitem__(self, name: str) -> frozenset[str]:
        """A plain list, with the spaces taken out of its phrases."""
        if name not in self._sets:
            self._sets[name] = frozenset(item.replace(" ", "") for item in self.profile.word_list(name))
        return self._sets[name]

    @cached_property
    def spellings(self) -> dict[bool, Spellings]:
        """For personal names (True) and for everything else."""
        everywhere = self.profile.word_list("two-spellings")
        outside = self.profile.word_list("two-spellings-outside-names")
        return {True: Spellings(everywhere), False: Spellings(everywhere + outside)}

    @cached_property
    def maqsura(self) -> dict[bool, re.Pattern[str]]:
        """For personal names (True) and for everything else: the first group ends just before the alef maqsura."""
        prefixes, suffixes = any_of(self["compound-prefixes"]), any_of(self["compound-suffixes"])
        definite = any_of(word[:-1] for word in self["maqsura-after-article"])

        def pattern(own: str) -> re.Pattern[str]:
            stems = any_of(word[:-1] for word in self["maqsura"] | self[own] if len(word) > 3)
            short = any_of(word[:-1] for word in self["maqsura"] | self[own])
            return re.compile(
                f"((?:{prefixes}){{0,2}}(?:{stems})(?=ی(?:{suffixes})?$)|(?:{short})(?=ی$)"
                f"|(?:(?:{prefixes})?ال|لل)(?:{definite}|{short})(?=ی$))ی"
            )

        return {True: pattern("maqsura-in-names"), False: pattern("maqsura-outside-names")}

    @cached_property
    def misspelt_allah(self) -> re.Pattern[str]:
        """The first group ends just before an اله that stands for الله."""
        prefixes, suffixes = any_of(self["compound-prefixes"]), any_of(self["compound-suffixes"])
        heads = any_of(self["before-allah"])
        return re.compile(f"((?:{prefixes}){{0,2}}(?:{heads}))اله(?=(?:ی|یان)?(?:{suffixes})?$)")

    @cached_property
    def may_be_respelled(self) -> re.Pattern[str]:
        """Finds something in every word that a Persian rule respells, and nothing in most others."""
        listed = self["maqsura"] | self["maqsura-in-names"] | self["maqsura-outside-names"]
        signs = {word[-3:-1] + "ی" for word in listed | self["maqsura-after-article"]}
        signs |= {max(other.split("ا"), key=len)[:4] for other in self.spellings[False].chosen}
        return re.compile(f"^ب|[ةۀء\u064b\u0670]|اله|ابن|{_grouped(signs)}")

    @cached_property
    def addition_starts(self) -> frozenset[str]:
        """Whatever the first word of a relator or title may be."""
        phrases = self["relators"] | self["titles"] | self["titles-or-names"] | {"و", "and"}
        starts = {phrase[:length] for phrase in phrases for length in range(1, len(phrase) + 1)}
        return frozenset(starts | {"ال" + start for start in starts})

    def has_article(self, word: str, persian: bool) -> bool:
        """Whether the ال at the start of a clean word is the article (PF-3)."""
        return has_article(word, self.not_article) and not (persian and word in self.not_article_persian)

    def is_given_name(self, word: str) -> bool:
        """Tell whether a word is a given name: a listed one, or a compound such as عبدالله."""
        names = self["given-names"]
        if word in names or word.removeprefix("ال") in names:
            return True
        return len(word) > 4 and (word.startswith(("عبد", "ابو", "أبو")) or word.endswith(("الدین", "الله")))
