"""The geometry of the operations charts, which the templates draw as SVG."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

Point = tuple[float, float]
"""A time in seconds, and a value."""

LEFT, RIGHT, TOP, BOTTOM = 42, 356, 10, 120
_BARS = 24
#: The lengths that a bar may stand for, in seconds.
PERIODS = {"minute": 60, "hour": 3600, "day": 86400, "week": 7 * 86400}


class Bar(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    value: float


@dataclass(frozen=True, slots=True)
class Chart:
    start: float
    end: float
    ticks: list[Point]
    """The height of each grid line, and its value."""
    lines: dict[str, list[list[Point]]]
    """For each series, its unbroken runs."""
    bars: list[Bar]
    period: str = ""


def ceiling(highest: float) -> float:
    """A round top for an axis, whose half is a whole number too."""
    power = 10 ** math.floor(math.log10(max(highest, 1)))
    return float(next(power * step for step in (2, 4, 6, 8, 10) if power * step >= highest))


def _height(value: float, top: float) -> float:
    return round(BOTTOM - (BOTTOM - TOP) * value / top, 1)


def _ticks(top: float) -> list[Point]:
    return [(_height(value, top), value) for value in (0, top / 2, top)]


def line_chart(samples: Sequence[tuple[float, Mapping[str, float]]], names: Iterable[str], top: float = 0) -> Chart:
    """Lay out a line for each series.

    A sample that lacks a series, because its service was down, leaves a gap in the line.
    """
    names = list(names)
    top = top or ceiling(max((values.get(name, 0) for _, values in samples for name in names), default=0))
    end = samples[-1][0]
    start = min(samples[0][0], end - 60)
    lines = {}
    for name in names:
        runs: list[list[Point]] = [[]]
        for time, values in samples:
            if name in values:
                x = round(LEFT + (RIGHT - LEFT) * (time - start) / (end - start), 1)
                runs[-1].append((x, _height(values[name], top)))
            elif runs[-1]:
                runs.append([])
        lines[name] = [run for run in runs if run]
    return Chart(start, end, _ticks(top), lines, [])


def bar_chart(events: Sequence[Point], now: float) -> Chart:
    """Lay out bars of counts over time.

    Sums over the shortest period whose bars reach back to the first event.
    """
    first = min((time for time, _ in events), default=now)
    period = next((name for name, length in PERIODS.items() if now // length - first // length < _BARS), "week")
    length = PERIODS[period]
    start = (now // length - _BARS + 1) * length
    sums = [0.0] * _BARS
    for time, value in events:
        if time >= start:
            sums[min(int((time - start) // length), _BARS - 1)] += value
    top, step = ceiling(max(sums)), (RIGHT - LEFT) / _BARS
    bars = [
        Bar(round(LEFT + place * step + 1, 1), y, round(step - 2, 1), round(BOTTOM - y, 1), value)
        for place, value in enumerate(sums)
        if value and (y := min(_height(value, top), BOTTOM - 1))
    ]
    return Chart(start, now, _ticks(top), {}, bars, period)
