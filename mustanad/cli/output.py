"""Data to standard output; progress and remarks to standard error. Users' text is never read as markup."""

import json
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.progress import Progress

_BIDI_CONTROLS = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def terminal_safe(value: object) -> str:
    """Text without the characters that steer a terminal."""
    kept = (" " if unicodedata.category(c) == "Cc" else c for c in str(value) if c not in _BIDI_CONTROLS)
    return "".join(kept)


def write_json(value: Any) -> None:
    """Print a value as one line of JSON."""
    print(json.dumps(value, ensure_ascii=False))


def print_notice(text: str) -> None:
    """Print a remark to standard error."""
    print(terminal_safe(text), file=sys.stderr, flush=True)


def write_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Aligned columns, never wrapped. Put right-to-left text in the last, where it disturbs no other."""
    lines = [list(header), *([terminal_safe("" if cell is None else cell) for cell in row] for row in rows)]
    widths = [max(len(line[column]) for line in lines) for column in range(len(header))]
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())


def progress_bars() -> "Progress":
    """Make progress bars, which are shown only on a terminal. A task takes a `note`."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    console = Console(stderr=True)
    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.fields[note]}", markup=False),
        console=console,
        disable=not console.is_terminal,
        transient=True,
        redirect_stdout=False,
    )
