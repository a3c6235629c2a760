"""The format version of a service's stored data, and the steps that raise it."""

from collections.abc import Awaitable, Callable, Sequence

from mustanad_runtime.errors import SetupError
from mustanad_runtime.runtime import Runtime

FORMAT = "_format"
#: In place of the version, while a restore is writing to the store.
RESTORING = "restoring"

Migration = Callable[[Runtime], Awaitable[None]]
"""The first turns format 1 into format 2, and so on. One that was cut short runs again, so it must be repeatable."""


async def migrate(runtime: Runtime, migrations: Sequence[Migration]) -> None:
    """Stamp a new store, bring an older one up to date, and refuse a newer one."""
    current = len(migrations) + 1
    while True:
        async with runtime.unit_of_work(FORMAT) as work:
            stamp = await work.get(FORMAT, "version")
            if stamp is None:
                work.put(FORMAT, "version", {"version": current})
                return
            if RESTORING in stamp:
                raise SetupError(f"a restore of the {runtime.name} data has not finished: wait, or run it again")
            found = stamp["version"]
            if found > current:
                raise SetupError(
                    f"the {runtime.name} data has format {found}, from a newer Mustanad; "
                    f"this one reads up to format {current}: upgrade to open it"
                )
            if found == current:
                return
            await migrations[found - 1](runtime)
            work.put(FORMAT, "version", {"version": found + 1})
