"""Background loops that survive failures, with back-off, and stop between two steps."""

import asyncio
import logging
import random
from collections.abc import Awaitable, Callable
from contextlib import suppress

from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.turns import timed

log = logging.getLogger(__name__)

_GRACE_SECONDS = 20


def back_off(failures: int) -> float:
    """Seconds to wait after so many failures in a row: doubling from a tenth of a second to five, with jitter."""
    return min(5.0, 0.05 * 2.0 ** min(failures, 10)) * random.uniform(0.5, 1.0)


class Loop:
    """Calls `step` again at once if it returns true; otherwise after `every` seconds, or when woken."""

    def __init__(
        self,
        name: str,
        step: Callable[[], Awaitable[bool]],
        every: float,
        on_failure: Callable[[], None],
        on_stop: Callable[[], Awaitable[None]] | None = None,
    ) -> None:
        self.name = name
        self.failure: Exception | None = None
        """Why the last step failed, until one succeeds."""
        self._step, self._every, self._on_failure, self._on_stop = step, every, on_failure, on_stop
        self._woken = asyncio.Event()
        self._stopping = False
        self._task = asyncio.create_task(self._run(), name=name)

    def wake(self) -> None:
        """Run the next step now, without waiting for the interval."""
        self._woken.set()

    async def stop(self) -> None:
        """Let the step in hand finish. One that takes too long is cancelled, and its work is done again later."""
        if self._stopping:
            return
        self._stopping = True
        self.wake()
        await asyncio.wait([self._task], timeout=_GRACE_SECONDS)
        self._task.cancel()
        await asyncio.wait([self._task])
        if self._on_stop:
            await self._on_stop()

    async def _run(self) -> None:
        failures = 0
        while not self._stopping:
            self._woken.clear()
            try:
                pause = 0.0 if await timed(self._step()) else self._every
                failures, self.failure = 0, None
            except Exception as error:
                failures, self.failure = failures + 1, error
                pause = back_off(failures)
                self._on_failure()
                details = {"loop": self.name, "reason": str(error), "failures": failures}
                level = logging.ERROR if isinstance(error, SetupError) else logging.WARNING
                expected = isinstance(error, UnavailableError | SetupError)
                log.log(level, "will try again", extra=details, exc_info=not expected)
            await asyncio.sleep(0)
            if pause and not self._stopping:
                with suppress(TimeoutError):
                    async with asyncio.timeout(pause):
                        await self._woken.wait()
