"""Reading a browse list in either direction.

A list has a *block* for each script, one after another. In each block it merges two *series* of the index: the headings
or the entries, and the references.
"""

import base64
import binascii
from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from mustanad_filing import BLOCKS, RULE_SETS
from mustanad_runtime.store import Document, Reader, Span, prefix
from mustanad_search.browse.generations import PLACES, prefix_of
from mustanad_search.browse.index import BLOCK_CODES, ENTRIES, HEADINGS, REFERENCES, SEPARATOR

ListName = Literal["headings", "catalogue"]
_SERIES = {"headings": (HEADINGS, REFERENCES), "catalogue": (ENTRIES, REFERENCES)}
_LARGEST_SCAN = 2000


class Position(NamedTuple):
    """A point between two rows: before every row of the block whose key is not less than `key`."""

    block: int
    key: str


class IndexRow(NamedTuple):
    """One key of the ordered index. `mark` holds what a list is filtered by."""

    block: int
    key: str
    mark: Document

    @property
    def place(self) -> bytes:
        return self.key.partition(SEPARATOR)[0].encode("latin-1")

    @property
    def before(self) -> Position:
        return Position(self.block, self.key)

    @property
    def after(self) -> Position:
        return Position(self.block, self.key + SEPARATOR)


@dataclass(frozen=True, slots=True)
class ListReader:
    """Reads one list of one generation. A block is the part of it in one script, or in one classification."""

    reader: Reader
    generation: int
    rules: str
    name: ListName
    type: str | None = None

    @property
    def blocks(self) -> tuple[str, ...]:
        return BLOCKS[self.rules]

    @property
    def is_shelf_list(self) -> bool:
        return self.rules in ("dewey", "lcc")

    async def rows(self, start: Position, expected: int, backwards: bool = False) -> AsyncIterator[IndexRow]:
        """Every row from a position on. `expected` is about how many will be taken."""
        size = min(expected, _LARGEST_SCAN)
        for block in range(start.block, -1, -1) if backwards else range(start.block, len(self.blocks)):
            edge = start.key if block == start.block else None
            while rows := await self._scan(block, edge, size, backwards):
                for key, mark in rows:
                    # A heading with no letter has a place in two blocks, and is shown in the rule set's own.
                    if not (block and mark.get("letterless")) and self.type in (None, mark.get("type")):
                        yield IndexRow(block, key, mark)
                if len(rows) < size:
                    break
                edge = rows[-1][0] + ("" if backwards else SEPARATOR)
                size = min(size * 2, _LARGEST_SCAN)

    async def take(self, start: Position, count: int, backwards: bool = False) -> list[IndexRow]:
        """Up to `count` rows from a position, the nearest first."""
        taken: list[IndexRow] = []
        if count:
            async for found in self.rows(start, count, backwards):
                taken.append(found)
                if len(taken) == count:
                    break
        return taken

    async def _scan(self, block: int, edge: str | None, size: int, backwards: bool) -> list[tuple[str, Document]]:
        merged: dict[str, Document] = {}
        for series in (ENTRIES,) if self.is_shelf_list else _SERIES[self.name]:
            head = prefix_of(self.generation) + series + BLOCK_CODES[self.blocks[block]]
            span = prefix(head)
            if edge is not None:
                span = Span(span.start, head + edge) if backwards else Span(head + edge, span.end)
            rows = await self.reader.scan(PLACES, span, limit=size, reverse=backwards)
            merged.update((key[len(head) :], mark) for key, mark in rows)
        return sorted(merged.items(), reverse=backwards)[:size]


class Cursor(NamedTuple):
    """Where a page begins or ends, in one generation of one rule set."""

    generation: int
    rules: str
    backwards: bool
    position: Position

    def __str__(self) -> str:
        block, key = self.position
        text = f"{self.generation} {self.rules} {int(self.backwards)} {block} {key}"
        return base64.urlsafe_b64encode(text.encode()).decode().rstrip("=")


def read_cursor(text: str) -> Cursor | None:
    """Decode a cursor, or return None if it is not one of ours."""
    try:
        generation, rules, backwards, block, key = base64.urlsafe_b64decode(text + "==").decode().split(" ", 4)
        cursor = Cursor(int(generation), rules, backwards == "1", Position(int(block), key))
    except (ValueError, binascii.Error):
        return None
    return cursor if rules in RULE_SETS and 0 <= cursor.position.block < len(BLOCKS[rules]) else None
