"""The parts of a personal name that count in filing (PF-23)."""

import re
from typing import NamedTuple

from mustanad_filing.lexicon import Lexicon
from mustanad_filing.memo import Memo
from mustanad_filing.spoken import BLESSING
from mustanad_filing.steps import Steps, note
from mustanad_filing.years import MAY_HOLD_DATES, Period, read_period, split_period

_WORD = re.compile(r"[^\W\d_]+")
_BRACKETED = re.compile(r"\(([^()]*)\)")
_BLESSING_IN_FULL = re.compile(r"\(? ?(?:علیه(?:ا|م|ما)? ?السلام|صلی ?الله ?علیه[^,()]*|رضی ?الله ?عنه\w*) ?\)?")
_LONGEST_TITLE = 3


class Person(NamedTuple):
    surname: str
    forenames: str
    dates: Period | None


class PersonReader:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._honorifics, self._relators = lexicon["honorifics"], lexicon["relators"]
        self._after_surname = Memo(lambda text: self._is_addition(text, False))
        self._after_forename = Memo(lambda text: self._is_addition(text, True))

    def read(self, text: str, steps: Steps) -> Person:
        """Take a clean name apart. The surname is all that stands before the first comma."""
        if "(" in text or "علیه" in text or "عنه" in text:
            text = self._without_bracketed_additions(text, steps)
        names: list[str] = []
        dates = None
        for part in text.split(","):
            part = part.strip()
            if not part.isalpha() and MAY_HOLD_DATES.search(part):
                words, period = split_period(part)
                if period is None and names and part[0] in "-0123456789":
                    words, period = "", read_period(part)
                if period and (names or words):
                    part, dates = words, dates or period
            if not part:
                continue
            if names and (self._after_forename if dates or len(names) > 1 else self._after_surname)[part]:
                note(steps, "addition", part)
            else:
                names.append(part)
        forenames = " ".join(names[1:])
        if " " in forenames:
            forenames = self._without_loose_additions(forenames, steps)
        return Person(names[0] if names else "", forenames, dates)

    def _without_loose_additions(self, forenames: str, steps: Steps) -> str:
        """A title before the forenames, or a relator after them, with no comma between."""
        title, _, rest = forenames.partition(" ")
        if title.rstrip(".") in self._honorifics:
            note(steps, "addition", title)
            forenames = rest
        rest, _, role = forenames.rpartition(" ")
        if rest and role.rstrip(".") in self._relators and not role.isascii():
            note(steps, "addition", role)
            forenames = rest
        return forenames

    def _without_bracketed_additions(self, text: str, steps: Steps) -> str:
        def dropped(found: re.Match[str]) -> str:
            if found.start() == 0 or (found.re is _BRACKETED and not self._after_forename[found[1]]):
                return found[0]
            note(steps, "addition", found[0].strip())
            return " "

        for pattern in (BLESSING, _BLESSING_IN_FULL, _BRACKETED):
            text = pattern.sub(dropped, text)
        return text

    def _is_addition(self, text: str, after_forename: bool) -> bool:
        """Whether a part of a name is a relator, or a civil or religious title."""
        lexicon = self._lexicon
        words = _WORD.findall(text)
        if not words or words[0] not in lexicon.addition_starts:
            return False
        roles = "".join("," if word in ("و", "and") else word for word in words).split(",")
        if all(role in lexicon["relators"] for role in roles):
            return after_forename or not text.isascii() or len(text) > 4  # Ed is a forename too
        for length in range(1, _LONGEST_TITLE + 1):
            title, rest = "".join(words[:length]), words[length:]
            if title in lexicon["titles"] or title.removeprefix("ال") in lexicon["titles"]:
                return after_forename or bool(rest) or not text.isascii()
            is_title = after_forename or (rest and (rest[0] in lexicon["realms"] or rest[0] == "of"))
            if is_title and not lexicon["titles-or-names"].isdisjoint((title, title.removeprefix("ال"))):
                return True
        return False
