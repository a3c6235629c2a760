"""Locks on scopes, among the tasks of one process."""

import asyncio
from collections import defaultdict
from collections.abc import AsyncIterator, Iterable
from contextlib import AsyncExitStack, asynccontextmanager


class LocalLocks:
    def __init__(self) -> None:
        self._locks: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    def is_held(self, scope: str) -> bool:
        """Tell whether a task has a scope."""
        return self._locks[scope].locked()

    @asynccontextmanager
    async def hold(self, scopes: Iterable[str]) -> AsyncIterator[list[str]]:
        """Take each scope in the order of their names, and give them in that order."""
        ordered = sorted(set(scopes))
        async with AsyncExitStack() as stack:
            for scope in ordered:
                await stack.enter_async_context(self._locks[scope])
            yield ordered
