"""Taking a piece of background work so that no other worker, in any instance, has it at the same time."""

import asyncio
import time
from contextlib import AsyncExitStack

from mustanad_runtime.store import Store

#: A claim that takes longer than both of these is taken to be waiting for another holder.
_CLAIM_SECONDS, _CLAIM_ROUND_TRIPS = 0.3, 5


class JobLocks:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._busy: set[str] = set()
        self._round_trip = 0.0

    async def take(self, name: str, held: AsyncExitStack) -> bool:
        """Try to claim a piece of work, and return whether it was free.

        The claim lasts until the stack is closed, or the process dies.
        """
        if name in self._busy:
            return False
        self._busy.add(name)
        held.callback(self._busy.discard, name)
        try:
            async with asyncio.timeout(max(_CLAIM_SECONDS, _CLAIM_ROUND_TRIPS * self._round_trip)):
                await held.enter_async_context(self._store.lock(name))
        except TimeoutError:
            # The store may only be slow, and then no claim would ever succeed.
            start = time.monotonic()
            await self._store.ping()
            self._round_trip = time.monotonic() - start
            return False
        return True
