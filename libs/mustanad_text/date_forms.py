"""The dates of a personal heading as they are written: whether they are sound, and what exactly they say.

`dates.parse_dates` makes the best of any text, so that names can be compared. This reading is strict, because what it
accepts may be written into other libraries' records.
"""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from mustanad_text.date_signs import ERAS, Sign, plain_years, read_signs
from mustanad_text.folding import tidy

DateKind = Literal["life", "active", "century", "lone", "other"]

_LONGEST_TEXT = 120
_LATEST_YEAR = 2100
_LAST_CENTURY = 21
_LIFE = range(5, 121)
_WIDEST_ALTERNATIVE = 10
_BEFORE_ERA = ("bce", "before-hijra")

# A date is read as a string with one letter for each sign.
_LETTERS = {
    "number": "n", "dash": "-", "doubt": "?", "about": "a", "or": "o", "born": "b", "died": "d", "active": "f",
    "century": "c", "filler": "", "word": "w", **dict.fromkeys(ERAS, "e"),
}  # fmt: skip
_YEAR = r"a?n\??e?\??(?:on\??e?)*a?"
_SHAPES: list[tuple[DateKind, re.Pattern[str]]] = [
    ("life", re.compile(rf"b?(?P<first>{_YEAR})-+d?(?P<last>{_YEAR})")),
    ("life", re.compile(rf"b?(?P<first>{_YEAR})-+\??")),
    ("life", re.compile(rf"b(?P<first>{_YEAR})")),
    ("life", re.compile(rf"(?:\??-+|-*d)(?P<last>{_YEAR})")),
    ("active", re.compile(rf"f(?P<first>{_YEAR})(?:-(?P<last>{_YEAR}))?")),
    ("lone", re.compile(rf"(?P<first>{_YEAR})")),
    ("century", re.compile(r"(?=.*c)f?(?P<first>c?nc?(?:oc?nc?)?e?\??)(?:-(?P<last>c?nc?e?\??))?")),
]
_UNKNOWN_DIGITS = re.compile(r"(?<!\d)\d\d\.\.(?!\.)")


class Year(NamedTuple):
    """One end of a range. In a century's dates the numbers are centuries."""

    numbers: tuple[int, ...]
    """More than one for "1787 or 1788"."""
    about: bool = False
    doubtful: bool = False
    era: str | None = None


class DateForm(NamedTuple):
    kind: DateKind
    """`lone` is a year with no dash or marker. `other` is a sound date that only its own words can give, such as one
    with a month, with "after" or in two calendars."""
    first: Year | None = None
    last: Year | None = None

    @property
    def era(self) -> str | None:
        return next((year.era for year in (self.last, self.first) if year and year.era), None)


@lru_cache(maxsize=20_000)
def read_date_form(text: str) -> DateForm | None:
    """Read a `$d` strictly. None if it is garbled: run together, reversed, cut short or mixed with other words."""
    text = tidy(text)
    if years := plain_years(text):
        born, died = years
        form = DateForm("life", Year((born,)), Year((died,)) if died else None)
        return form if _is_possible(form) else None
    signs = date_signs(text)
    letters = "".join(_LETTERS.get(sign.kind, "x") for sign in signs)
    if len(text) > _LONGEST_TEXT or "n" not in letters or "w" in letters:
        return None
    if any(sign.kind == "number" and len(sign.text) > 4 for sign in signs):
        return None
    if "x" in letters or _UNKNOWN_DIGITS.search(text) or (re.fullmatch("[bd]c?nc?e?", letters) and "c" in letters):
        return DateForm("other") if _runs_forward(signs) else None
    for kind, shape in _SHAPES:
        if found := shape.fullmatch(letters):
            ends = {name: _year(signs[slice(*found.span(name))]) for name, part in found.groupdict().items() if part}
            form = DateForm(kind, ends.get("first"), ends.get("last"))
            return form if _is_possible(form) else None
    return None


def date_signs(text: str) -> list[Sign]:
    """The signs that say something. A lone `f` is "flourished" in English and "born" in Danish, so it is no marker."""
    signs = (sign for sign in read_signs(text) if sign.kind != "filler")
    return [sign._replace(kind="word") if sign.text == "f" else sign for sign in signs]


def _year(signs: list[Sign]) -> Year:
    written = [sign.text for sign in signs if sign.kind == "number"]
    numbers = [int(written[0])]
    for digits in written[1:]:
        number = int(digits)
        if len(digits) < min(len(written[0]), 3):  # 1787 or 8
            scale = 10 ** len(digits)
            number += numbers[-1] // scale * scale
            number += scale * (number <= numbers[-1])
        numbers.append(number)
    kinds = [sign.kind for sign in signs]
    return Year(tuple(numbers), "about" in kinds, "doubt" in kinds, next((k for k in kinds if k in ERAS), None))


def _is_possible(form: DateForm) -> bool:
    limit = _LAST_CENTURY if form.kind == "century" else _LATEST_YEAR
    spans = []
    for year in filter(None, (form.first, form.last)):
        numbers = [-number if (year.era or form.era) in _BEFORE_ERA else number for number in year.numbers]
        if not all(0 < number <= limit for number in year.numbers):
            return False
        if numbers != sorted(set(numbers)) or numbers[-1] - numbers[0] > _WIDEST_ALTERNATIVE:
            return False
        spans.append(numbers[0])
    if len(spans) < 2:
        return True
    length = spans[1] - spans[0]
    return length in _LIFE if form.kind == "life" else 0 < length <= _LIFE[-1]


def _runs_forward(signs: list[Sign]) -> bool:
    """Whether each range in a date of several parts ends after it begins."""
    last, ranged = 0, False
    for sign in signs:
        if sign.kind == "number" and len(sign.text) > 2 and sign.text.isdecimal():
            if ranged and int(sign.text) < last:
                return any(one.kind in (*_BEFORE_ERA, "slash") for one in signs)
            last, ranged = int(sign.text), False
        ranged = ranged or sign.kind == "dash"
    return True


def settles(sound: DateForm, garbled: str) -> bool:
    """Whether sound dates account for all of a garbled `$d`, as 1292-1350 does for `12921350` and `1350-1292`.

    Its numbers must be made of those years, whole or cut short, and it may have no more words than a marker or two.
    """
    signs = read_signs(tidy(garbled))
    numbers = [sign.text.lstrip("0") for sign in signs if sign.kind == "number"]
    years = [str(number) for year in (sound.first, sound.last) if year for number in year.numbers]
    if not numbers or not years or sum(len(sign.text) for sign in signs if sign.kind == "word") > 8:
        return False
    whole = "|".join(years)
    pieces = "|".join(piece for year in years for piece in (year, year[:3], year[:2], year[-2:], year[-1:]))
    fits = all(
        len(number) <= 16 and re.fullmatch(f"(?:{whole})*(?:{pieces})(?:{whole})*", number) for number in numbers
    )
    return fits and any(year in number for year in years for number in numbers)
