"""Taking a class number apart by replaying the instructions, never by the look of its digits (DD-29)."""

from collections.abc import Iterator
from itertools import islice
from typing import Literal, NamedTuple

from mustanad_dewey.building import Part
from mustanad_dewey.grammar import State, added_digits, stem_for
from mustanad_dewey.numbers import PERSIAN, PERSIAN_DIGIT, digits_of, normalise, number_of
from mustanad_dewey.tables import SCHEMES, Base, Edition, Scheme, Table, Tables, sample_tables
from mustanad_marc.findings import Phrase

Status = Literal["explained", "ambiguous", "partial", "unknown"]
_MAX_READINGS = 2000


class Reading(NamedTuple):
    base: str
    meaning: Phrase | None
    parts: tuple[Part, ...]
    remainder: str
    """The digits that the tables at hand do not explain. An unknown number is not an invalid one."""
    scheme: Scheme | None = None
    """The scheme that this reading needs, where it is not the same under both."""


class Analysis(NamedTuple):
    number: str
    status: Status
    readings: tuple[Reading, ...]


def explain(number: str, scheme: Scheme | None = None, tables: Tables | None = None) -> Analysis:
    """Every reading that rebuilds the number exactly; failing that, those that leave least unexplained."""
    number, tables = normalise(number), tables or sample_tables()
    digits = digits_of(number_of(digits_of(number)))
    found = {each: _best(digits, tables.under(each)) for each in ((scheme,) if scheme else SCHEMES)}
    shared = [reading for reading in next(iter(found.values())) if all(reading in own for own in found.values())]
    readings = shared + [r._replace(scheme=each) for each, own in found.items() for r in own if r not in shared]
    status: Status = "unknown"
    if any(not reading.remainder for reading in readings):
        status = "explained" if len(readings) == len(shared) == 1 else "ambiguous"
    elif readings:
        status = "partial"
    return Analysis(number, status, tuple(readings))


def _best(digits: str, edition: Edition) -> list[Reading]:
    readings = list(dict.fromkeys(islice(_readings(digits, edition), _MAX_READINGS)))
    least = min((len(reading.remainder) for reading in readings), default=0)
    return [reading for reading in readings if len(reading.remainder) == least]


def _readings(digits: str, whole: Edition) -> Iterator[Reading]:
    classes = whole.notation["schedule"]
    beginnings = dict.fromkeys(number_of(digits[:length]) for length in range(1, len(digits) + 1))
    for number in beginnings:
        if number not in classes and number not in whole.bases:
            continue
        base, own = whole.bases.get(number, Base()), digits_of(number)
        edition = whole.with_periods_of(base)
        if digits.startswith(own):
            yield Reading(number, classes.get(number), (), digits[len(own) :])
        subdivided = base.stem or own
        if base.zeros is not None and digits.startswith(subdivided) and not (base.stem and digits[:3] in classes):
            for parts, rest in _subdivisions(digits[len(subdivided) :], base.zeros, State(None), edition):
                yield Reading(number, classes.get(number), parts, rest)
        for instruction in base.add or ():
            stem = stem_for(instruction[0].table, own)
            if digits.startswith(stem):
                for parts, rest in _additions(digits[len(stem) :], State((instruction,)), edition):
                    yield Reading(
                        number if stem == own else stem.replace(PERSIAN_DIGIT, PERSIAN),
                        classes.get(number),
                        parts,
                        rest,
                    )


Ending = tuple[tuple[Part, ...], str]


def _continued(part: Part, added: str, rest: str, state: State, edition: Edition) -> Iterator[Ending]:
    """The endings that begin with one part. Its own final zeros fall away at the end of a number (DD-3)."""
    if not rest or not added or not (rest.startswith(added) or added.rstrip("0") == rest):
        return
    rest, state = rest[len(added) :], state.after(part.table, part.notation)
    if part.table != "zero":
        yield (part,), rest
    endings = list(_additions(rest, state, edition))
    if not state.subdivided and part.table != "zero":
        endings += _subdivisions(rest, 1, state, edition)
    for parts, remainder in endings:
        yield (part, *parts), remainder


def _subdivisions(rest: str, zeros: int, state: State, edition: Edition) -> Iterator[Ending]:
    for notation, meaning in edition.notation["T1"].items():
        # 092 is 09 and then 2 from Table 2, not a second reading (DD-13).
        if not (notation.startswith("09") and notation[2:] in edition.notation["T2"]):
            part = Part("T1", notation, meaning)
            yield from _continued(part, added_digits("T1", notation, zeros), rest, state, edition)


def _additions(rest: str, state: State, edition: Edition) -> Iterator[Ending]:
    for addition, *_ in state.instructions or ():
        prefix = digits_of(addition.after or "")
        # The digits do not say whether Table 3A or 3B gave a form, unless only one of them has it.
        tables: tuple[Table, ...] = ("T3", "T3A", "T3B") if addition.table == "T3" else (addition.table,)
        for length in range(1, len(rest) + 1):
            notation = number_of(prefix + rest[:length]) if addition.table == "schedule" else rest[:length]
            table = next((each for each in tables if edition.meaning(each, notation)), addition.table)
            meaning = edition.meaning(table, notation)
            if (meaning or (table, notation) == ("zero", "0")) and addition.allows(notation):
                added = added_digits(table, notation, after=addition.after)
                yield from _continued(Part(table, notation, meaning), added, rest, state, edition)
