"""Building a class number from a base and steps, and checking each step against the instructions (DD-1 to DD-27)."""

import re
from collections.abc import Sequence
from typing import NamedTuple, cast

from mustanad_dewey import messages
from mustanad_dewey.grammar import State, added_digits, stem_for
from mustanad_dewey.numbers import PERSIAN_DIGIT, DeweyError, digits_of, normalise, number_of, plain
from mustanad_dewey.tables import (
    SCHEMES,
    TABLES,
    Addition,
    Base,
    Scheme,
    Table,
    Tables,
    read_notation,
    sample_tables,
    whole_table,
)
from mustanad_marc.findings import Finding, Phrase

_STEP = re.compile(r"(t3[abc]|t[1-6]|schedule|s|period)[:= ]?-*([0-9.]+)((?:,(?:zeros|range|after)=[0-9.-]+)*)")
_ONLY_UNDER = {"T3": ("DD-18", "81", "89"), "T4": ("DD-20", "41", "49")}
_GATEWAYS: dict[str, Table] = {"09": "T2", "089": "T5"}
#: The numbers under which Table 3C may be called for (DD-19).
_CALL_FOR_3C = ("7004", "808", "809")
_MAX_ZEROS = 4


class Step(NamedTuple):
    """One addition. `zeros`, `range` and `after` are what the classifier reads in the schedules, and may be left
    out where the tables at hand know them."""

    table: Table
    notation: str
    zeros: int | None = None
    range: tuple[str, str] | None = None
    after: str | None = None


class Part(NamedTuple):
    table: Table
    notation: str
    meaning: Phrase | None


class Built(NamedTuple):
    number: str
    parts: tuple[Part, ...]
    doubts: tuple[Finding, ...]

    @property
    def verified(self) -> bool:
        """Every step follows a known instruction, with known notation."""
        return not self.doubts


def read_step(text: str) -> Step:
    """Parse a step, such as `T1:09`, `T1:03,zeros=2`, `T2:44,range=4-9`, `T3B:1`, `schedule:633.11,after=63` or `0`."""
    typed = ",".join(map(plain, text.lower().split(",")))
    if typed in ("0", "zero"):
        return Step("zero", "0")
    found = _STEP.fullmatch(typed)
    options = dict(option.split("=") for option in found[3].split(",")[1:]) if found else {}
    span = options["range"].split("-") if "range" in options else None
    if not found or (span and len(span) != 2) or not re.fullmatch("[0-9]", options.get("zeros", "0")):
        raise DeweyError("DD-1", messages.BAD_STEP.filled(step=text[:60]))
    table = cast(Table, found[1].upper() if found[1][0] == "t" else "schedule" if found[1] == "s" else found[1])
    zeros = int(options["zeros"]) if "zeros" in options else None
    return Step(table, found[2], zeros, (span[0], span[1]) if span else None, options.get("after"))


def _checked(step: Step) -> Step:
    bad = DeweyError("DD-1", messages.BAD_STEP.filled(step=f"{step.table}:{step.notation}"[:60]))
    try:
        notation = read_notation(step.notation, "notation")
        span = step.range and sorted((read_notation(end, "range") for end in step.range), key=digits_of)
        after = read_notation(step.after, "after") if step.after else None
    except DeweyError:
        raise bad from None
    notation = normalise(notation) if step.table == "schedule" else digits_of(notation)
    misshapen = {"T1": not re.match("0[1-9]", notation), "zero": notation != "0"}.get(step.table)
    if step.table not in TABLES or misshapen or not 0 <= (step.zeros or 0) <= _MAX_ZEROS:
        raise bad
    return Step(step.table, notation, step.zeros, (span[0], span[1]) if span else None, after)


def build(base: str, steps: Sequence[Step], scheme: Scheme | None = None, tables: Tables | None = None) -> Built:
    """Build a class number from a base and steps.

    Raises `DeweyError` for a step that an instruction refuses, or whose result would be a guess.

    A base may be given without its filler zeros (42 for 420).
    """
    builder = _Builder(base, scheme, tables or sample_tables())
    for step in steps:
        builder.add(_checked(step))
    return Built(number_of(builder.digits), tuple(builder.parts), tuple(dict.fromkeys(builder.doubts)))


class _Builder:
    def __init__(self, base: str, scheme: Scheme | None, tables: Tables) -> None:
        self.digits = plain(base) if re.fullmatch("[0-9]{1,2}", plain(base)) else digits_of(normalise(base))
        self.parts: list[Part] = []
        self.doubts: list[Finding] = []
        self._tables, self._scheme, self._edition = tables, scheme, tables.under(scheme)
        self._base = self._edition.bases.get(self._number, Base())
        self._edition = self._edition.with_periods_of(self._base)
        self._state = State(self._base.add)
        if self._depends_on_scheme("schedule", self._number):
            self._doubt("DD-28", messages.SCHEME_NEEDED.filled(notation=self._number))

    @property
    def _number(self) -> str:
        return number_of(self.digits)

    def _doubt(self, rule: str, message: Phrase) -> None:
        self.doubts.append(Finding(rule, "warning", message))

    def _depends_on_scheme(self, table: Table, notation: str) -> bool:
        meanings = {self._tables.under(scheme).notation[table].get(notation) for scheme in SCHEMES}
        return self._scheme is None and len(meanings) > 1

    def add(self, step: Step) -> None:
        if step.table == "T1":
            self._subdivide(step)
        else:
            self._follow_instruction(step)
        meaning = self._edition.meaning(step.table, step.notation)
        if self._depends_on_scheme(step.table, step.notation):
            self._doubt("DD-28", messages.SCHEME_NEEDED.filled(notation=f"{step.table} {step.notation}"))
        elif meaning is None and step.table != "zero":
            self._doubt("DD-5", messages.NOTATION_UNKNOWN.filled(table=step.table, notation=step.notation))
        self.parts.append(Part(step.table, step.notation, meaning))
        self._state = self._state.after(step.table, step.notation)

    def _subdivide(self, step: Step) -> None:
        number, known = self._number, 1 if self.parts else self._base.zeros
        zeros = known if step.zeros is None else step.zeros
        if not self.parts and (step.zeros is None or self._base.stem):
            self.digits = self._base.stem or self.digits.ljust(3, "0")
        if zeros is None and self.digits.endswith("0"):
            none, one = (number_of(self.digits + added_digits("T1", step.notation, count)) for count in (0, 1))
            raise DeweyError("DD-11", messages.ZEROS_AMBIGUOUS.filled(number=number, none=none, one=one))
        if zeros is None:
            self._doubt("DD-11", messages.ZEROS_ASSUMED.filled(number=number))
        elif not self.parts and known not in (None, zeros):
            self._doubt("DD-10", messages.ZEROS_DIFFER.filled(number=number, zeros=known))
        if self._state.subdivided:
            self._doubt("DD-11", messages.STACKED)
        if (direct := _GATEWAYS.get(step.notation)) and not self.parts and self._state.next_additions(direct):
            self._doubt("DD-15", messages.ADD_DIRECTLY.filled(number=number, table=direct, notation=step.notation))
        self.digits += added_digits("T1", step.notation, 1 if zeros is None else zeros)
        if self._base.stem and not self.parts and self.digits[:3] in self._edition.notation["schedule"]:
            raise DeweyError("DD-8", messages.PRINTED.filled(number=self.digits[:3]))

    def _check_place(self, table: Table) -> None:
        """Refuse a table that can never be added here, whatever instructions the schedules may have."""
        number, used = self._number, {part.table for part in self.parts}
        if whole_table(table) in _ONLY_UNDER and not self.parts:
            rule, low, high = _ONLY_UNDER[whole_table(table)]
            if not low <= self.digits[:2] <= high and self.digits[:2] != low[0] + PERSIAN_DIGIT:
                classes = f"{low}0-{high}9"
                raise DeweyError(rule, messages.WRONG_CLASS.filled(table=table, classes=classes, number=number))
        if table == "T3C" and not used & {"T3", "T3B", "T3C"} and not self.digits.startswith(_CALL_FOR_3C):
            raise DeweyError("DD-19", messages.NOT_CALLED_FOR.filled(number=number))
        if table == "period" and not (self.digits[0] == "8" and number[-1] != "0" and used <= {"T3", "T3A", "T3B"}):
            raise DeweyError("DD-18", messages.PERIOD_OF_NO_FORM.filled(number=number))

    def _follow_instruction(self, step: Step) -> None:
        number, table = self._number, step.table
        additions = self._state.next_additions(table)
        if not additions:
            self._check_place(table)
        if table == "T3C" and not additions:
            self._state = self._state._replace(instructions=None)
        if step.range or step.after:
            after = step.after or next((addition.after for addition in additions), None)
            additions = [Addition(table, step.range, after)]
        elif not additions and self._state.instructions is not None and not (self.parts and table == "zero"):
            raise DeweyError("DD-4", messages.NO_INSTRUCTION.filled(table=table, number=number))
        elif not additions:
            self._doubt("DD-5", messages.INSTRUCTIONS_UNKNOWN.filled(number=number, table=table))
            additions = [Addition(table)]
        addition = next((addition for addition in additions if addition.allows(step.notation)), None)
        if addition is None:
            span = "; ".join("-".join(each.range or (f"{each.after}…",)) for each in additions)
            raise DeweyError("DD-4", messages.OUT_OF_RANGE.filled(table=table, notation=step.notation, range=span))
        if step.range and not self._state.next_additions(table):
            self._state = self._state._replace(instructions=None)
        stem = self.digits if self.parts else stem_for(table, self.digits.ljust(3, "0"))
        self.digits = stem + added_digits(table, step.notation, after=addition.after)
