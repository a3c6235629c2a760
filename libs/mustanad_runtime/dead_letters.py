"""Setting a message aside, to be replayed or discarded. It goes to the dead-letter topic and the service's store."""

import hashlib
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from mustanad_contracts.dead_letters import DeadLetter
from mustanad_runtime.bus import Message
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.packing import pack, unpack

if TYPE_CHECKING:
    from mustanad_runtime.runtime import Runtime

DEAD_LETTERS = "_dead_letters"


class ReplayError(Exception):
    """The message failed again, and stays set aside."""


async def set_aside(runtime: "Runtime", consumer: str, message: Message, error: Exception) -> None:
    identity = f"{consumer} {message.topic} {message.key} ".encode() + message.value
    async with runtime.work(DEAD_LETTERS) as work:
        letter = DeadLetter(
            version=work.revision + 1,
            id=hashlib.sha256(identity).hexdigest()[:20],
            service=runtime.name,
            consumer=consumer,
            reason=f"{type(error).__name__}: {error}"[:2000],
            failed=datetime.now(UTC),
            original_topic=message.topic,
            original_key=message.key,
            original_headers=message.headers,
            original_value=pack(message.value),
        )
        work.put(DEAD_LETTERS, letter.id, letter.model_dump(mode="json"))
        work.emit(letter)


async def replay(runtime: "Runtime", letter: DeadLetter) -> None:
    """Hand the message to the consumer that failed on it, and to no other."""
    feed = runtime.feeds.get(letter.consumer)
    if feed is None:
        raise ReplayError(f"the consumer {letter.consumer} does not run in this instance")
    message = Message(
        letter.original_topic, letter.original_key, letter.original_headers, unpack(letter.original_value)
    )
    try:
        await feed.handle([message])
    except UnavailableError:
        raise
    except Exception as error:
        raise ReplayError(f"{type(error).__name__}: {error}") from error
    await discard(runtime, letter.model_copy(update={"replayed": True}))


async def discard(runtime: "Runtime", letter: DeadLetter) -> None:
    """Take it off the service's list. The dead-letter topic keeps it."""
    async with runtime.work(DEAD_LETTERS) as work:
        work.delete(DEAD_LETTERS, letter.id)
        work.emit(letter.model_copy(update={"version": work.revision + 1}))
