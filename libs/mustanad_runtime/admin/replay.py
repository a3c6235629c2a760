"""Replaying a dead letter, or discarding it."""

from mustanad_contracts.dead_letters import DeadLetter
from mustanad_runtime.bus import Message
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.messaging.dead_letters import DEAD_LETTERS
from mustanad_runtime.packing import unpack
from mustanad_runtime.runtime import Runtime


class ReplayError(Exception):
    """The message failed again, and stays set aside."""


async def replay(runtime: Runtime, letter: DeadLetter) -> None:
    """Hand the message to the consumer that failed on it, and to no other."""
    runner = runtime.consumers.get(letter.consumer)
    if runner is None:
        raise ReplayError(f"the consumer {letter.consumer} does not run in this instance")
    message = Message(
        letter.original_topic, letter.original_key, letter.original_headers, unpack(letter.original_value)
    )
    try:
        await runner.handle([message])
    except UnavailableError:
        raise
    except Exception as error:
        raise ReplayError(f"{type(error).__name__}: {error}") from error
    await runner.consumer.finish(runtime)
    await discard(runtime, letter.model_copy(update={"replayed": True}))


async def discard(runtime: Runtime, letter: DeadLetter) -> None:
    """Take it off the service's list. The dead-letter topic keeps it."""
    async with runtime.unit_of_work(DEAD_LETTERS) as work:
        work.delete(DEAD_LETTERS, letter.id)
        work.emit(letter.model_copy(update={"version": work.revision + 1}))
