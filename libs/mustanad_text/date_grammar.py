"""What a run of date signs states, before any calendar is chosen (MA-148 to MA-152)."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from mustanad_text.date_signs import ERAS, Sign, plain_years

_LATEST_YEAR = 2100
_LONGEST_LIFE = 120
#: The years of a century that a vague word covers (MA-150).
_PART_OF_CENTURY = {"early": (0, 39), "middle": (30, 69), "late": (60, 99)}
#: How far "before" and "after" are taken to reach.
_OPEN_END = 25


@dataclass(slots=True)
class Point:
    """One end of a range, or a date that stands alone: its alternative years, and the words around them."""

    years: list[int] = field(default_factory=list)
    era: str | None = None
    marks: set[str] = field(default_factory=set)

    def bounds(self) -> tuple[int, int]:
        """Return the first and last year that the point allows."""
        first, last = min(self.years), max(self.years)
        if "century" in self.marks:
            opening, closing = next((_PART_OF_CENTURY[m] for m in _PART_OF_CENTURY if m in self.marks), (0, 99))
            return max(1, first * 100 - 100 + opening), last * 100 - 100 + closing
        if "hundred" in self.marks:
            return first, last + 99
        return max(1, first - _OPEN_END * ("before" in self.marks)), last + _OPEN_END * ("after" in self.marks)


@dataclass(frozen=True, slots=True)
class Statement:
    first: Point | None
    last: Point | None
    role: str
    """`life` (`first` is the birth, `last` the death), `active`, or `lone` for a year with no marker."""


def read_statement(signs: list[Sign]) -> Statement | None:
    """Read what a run of date signs states, or None if it has no year."""
    sides = _sides(_one_calendar(_without_days(_mend_numbers(signs))))
    points = [_point(side) for side in sides]
    dated = [point for point in points if point.years]
    if not dated:
        return None
    marks = set().union(*(point.marks for point in points))
    if "century" in marks:
        for point in dated:
            point.marks.discard("century")
            point.marks.update(["century"] if max(point.years) <= 21 else [])
    first, last = dated[0], dated[-1]
    if len(dated) > 1 and "century" not in marks:
        last.years = [_in_full(year, first.years[0], _LONGEST_LIFE) for year in last.years]
        if 0 < last.years[0] * 10 + 9 - first.years[0] <= _LONGEST_LIFE < first.years[0] - last.years[0]:
            last.years = [last.years[0] * 10, last.years[0] * 10 + 9]  # the last digit is lost: 1880-195
        if len(dated) > 2 and abs(last.years[0] - dated[1].years[0]) < 3:
            last.years += dated[1].years
    elif len(points) == 1 and max(first.years) - min(first.years) > 20 and not marks & {"active", "century"}:
        middle = (max(first.years) + min(first.years)) / 2  # the dash is lost: 1702 or 1703 or 1762
        first = replace(last, years=[year for year in last.years if year < middle])
        last = replace(last, years=[year for year in last.years if year > middle])
    centuries = all("century" in point.marks for point in dated)
    if "active" in points[0].marks or (centuries and not marks & {"born", "died"}):
        return Statement(first, last, "active")
    if first is not last:
        return (
            Statement(last, first, "life")
            if "died" in first.marks and "born" in last.marks
            else Statement(first, last, "life")
        )
    if "died" in marks or (
        "born" not in marks and not points[0].years and not (len(points) > 2 and first is points[1])
    ):
        return Statement(None, last, "life")
    return Statement(first, None, "life") if "born" in marks or len(points) > 1 else Statement(first, last, "lone")


def read_plain_life(text: str) -> Statement | None:
    """Read the commonest dates, `1889-1973` and `1947-`, as `read_statement` would. None for any other text."""
    if not (years := plain_years(text)):
        return None
    born, died = years
    if not born <= (died or born) <= _LATEST_YEAR:
        return None
    death = Point([died], None, {"dash", "number"}) if died else None
    return Statement(Point([born], None, {"number"}), death, "life")


def _mend_numbers(signs: list[Sign]) -> list[Sign]:
    """Part two years that have run together (9731057), and drop a number that can be no year."""
    mended = []
    for sign in signs:
        digits = sign.text
        if sign.kind != "number" or digits.endswith("."):
            mended.append(sign)
        elif len(digits) <= 4:
            mended += [sign] if 0 < int(digits) <= _LATEST_YEAR else []
        elif 6 <= len(digits) <= 8:
            first, last = digits[: len(digits) // 2], digits[len(digits) // 2 :]
            if 0 < int(last) - int(first) <= _LONGEST_LIFE and int(first) > 0 and int(last) <= _LATEST_YEAR:
                mended += [sign._replace(text=first), sign._replace(kind="dash"), sign._replace(text=last)]
    return mended


def _without_days(signs: list[Sign]) -> list[Sign]:
    if all(sign.kind != "month" for sign in signs):
        return signs
    return [sign for sign in signs if sign.kind != "number" or len(sign.text) > 2]


def _in_full(year: int, beside: int, reach: int) -> int:
    """Complete a shortened year from the one before it: 81 after 980 is 981, and 00 after 1299 is 1300."""
    scale = 10 ** len(str(year))
    if year >= 100 or beside < scale:
        return year
    full: int = beside - beside % scale + year
    full += scale if full < beside else 0
    return full if full - beside <= reach else year


def _numbers(signs: list[Sign]) -> list[int]:
    return [int(sign.text.replace(".", "0")) for sign in signs if sign.kind == "number"]


def _one_calendar(signs: list[Sign]) -> list[Sign]:
    """Of a date given in two calendars keep the Gregorian, whose numbers are the higher. 1347/48 is "or"."""
    for at, sign in enumerate(signs):
        if sign.kind != "slash" or not (before := _numbers(signs[:at])) or not (after := _numbers(signs[at + 1 :])):
            continue
        start, end = 0, len(signs)
        dashes = [i for i, other in enumerate(signs) if other.kind == "dash"]
        if not (dashes and dashes[0] < at < dashes[-1]):
            start = max((i + 1 for i in dashes if i < at), default=0)
            end = min((i for i in dashes if i > at), default=end)
        left, right = signs[start:at], signs[at + 1 : end]
        if abs(_in_full(after[0], before[-1], 9) - before[-1]) < 10 or not _numbers(left) or not _numbers(right):
            return _one_calendar([*signs[:at], sign._replace(kind="or"), *signs[at + 1 :]])
        kept = max(left, right, key=lambda half: max(_numbers(half)))
        roles = [other for other in left if other.kind in ("born", "died", "active", "about")]
        era = [] if any(other.kind in ERAS for other in kept) else [sign._replace(kind="gregorian")]
        return _one_calendar([*signs[:start], *roles, *kept, *era, *signs[end:]])
    return signs


def _sides(signs: list[Sign]) -> list[list[Sign]]:
    sides: list[list[Sign]] = [[]]
    for previous, sign in pairwise([None, *signs]):
        if sign is None or (sign.kind == "dash" and previous and previous.kind in ("dash", "middle")):
            continue
        if sign.kind == "dash" or (
            sign.kind == "died" and _numbers(sides[-1]) and _numbers(signs[signs.index(sign) :])
        ):
            sides.append([])
        sides[-1].append(sign)
    return sides


def _point(signs: list[Sign]) -> Point:
    point = Point(marks={sign.kind for sign in signs})
    point.era = next((sign.kind for sign in signs if sign.kind in ERAS), None)
    if any(sign.kind == "number" and sign.text.endswith(".") for sign in signs):
        point.marks.add("hundred")  # 18.., as French authority files write an unknown year
    if any(sign.kind == "word" and sign.text == "v" for sign in signs):
        point.era = "bce"  # v384, as German ones write a year before Christ
    numbers = [number for number in _numbers(signs) if number]
    point.years = [_in_full(number, max(numbers), 20) for number in numbers]
    return point
