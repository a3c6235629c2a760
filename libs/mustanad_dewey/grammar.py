"""What may be added next to a number that is being built. Building checks its steps by this; explaining replays it."""

from typing import NamedTuple

from mustanad_dewey.numbers import digits_of
from mustanad_dewey.tables import Addition, Table, whole_table

Instruction = tuple[Addition, ...]

#: The instructions that stand in the tables themselves (DD-13, DD-14, DD-21, DD-22).
_WITHIN_TABLES: dict[tuple[Table, str], Instruction] = {
    ("T1", "09"): (Addition("T2", ("1", "9")),),
    ("T1", "089"): (Addition("T5", ("05", "99")),),
    ("T4", "3"): (Addition("T6", ("1", "9")),),
}
_AFTER_A_FORM: Instruction = (Addition("period"),)


class State(NamedTuple):
    instructions: tuple[Instruction, ...] | None
    """What is left of each instruction that is being followed; None where the instructions are not known."""
    subdivided: bool = False
    """A standard subdivision has been added, and no rule allows a second."""

    def next_additions(self, table: Table) -> list[Addition]:
        """Return the additions from a table that the instructions allow next."""
        return [first for first, *_ in self.instructions or () if first.table in (table, whole_table(table))]

    def after(self, table: Table, notation: str) -> "State":
        """Return the state once a table's notation has been added."""
        followed = [
            instruction[1:]
            for instruction in self.instructions or ()
            if instruction[0].table in (table, whole_table(table)) and instruction[0].allows(notation)
        ]
        within = _AFTER_A_FORM if whole_table(table) == "T3" else _WITHIN_TABLES.get((table, notation))
        left = tuple(filter(None, [*followed, within]))
        known = followed or table == "T1"
        return State(left if known or left else None, self.subdivided or table == "T1")


def added_digits(table: Table, notation: str, zeros: int = 1, after: str | None = None) -> str:
    """The digits that a step puts on the end of a number (DD-10, DD-26)."""
    if table == "T1":
        return "0" * zeros + notation[1:]
    return digits_of(notation)[len(digits_of(after or "")) :]


def stem_for(table: Table, digits: str) -> str:
    """Return the digits to which a table's notation is added.

    A language or a literature drops its final zero before Tables 3 and 4 (DD-18, DD-20).
    """
    return digits[:2] if whole_table(table) in ("T3", "T4") and len(digits) == 3 and digits[2] == "0" else digits
