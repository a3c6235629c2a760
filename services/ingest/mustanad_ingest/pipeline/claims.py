"""Taking a piece of background work so that no other worker, in any instance, has it at the same time."""

import asyncio
from contextlib import AsyncExitStack

from mustanad_runtime.store import Store

_CLAIM_SECONDS = 0.3


class JobLocks:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._busy: set[str] = set()

    async def take(self, name: str, held: AsyncExitStack) -> bool:
        """Try to claim a piece of work, and return whether it was free.

        The claim lasts until the stack is closed, or the process dies.
        """
        if name in self._busy:
            return False
        self._busy.add(name)
        held.callback(self._busy.discard, name)
        try:
            async with asyncio.timeout(_CLAIM_SECONDS):
                await held.enter_async_context(self._store.lock(name))
        except TimeoutError:
            return False
        return True
