"""A step of the pipeline, with what it needs from the steps before it and what it marks for those after it."""

from collections.abc import Awaitable, Callable
from typing import NamedTuple

from mustanad_authority.storage.session import Session

Action = Callable[[Session], Awaitable[None]]


class Step(NamedTuple):
    """One step. `needs` and `marks` name the fields of `PendingWork` that it reads and that it adds to."""

    run: Action
    needs: frozenset[str]
    marks: frozenset[str]


def step(*, needs: str = "", marks: str = "") -> Callable[[Action], Step]:
    """Declare a function as a step. The names of the fields are separated by spaces."""
    return lambda run: Step(run, frozenset(needs.split()), frozenset(marks.split()))
