"""Setting a message aside, to be replayed or discarded. It goes to the dead-letter topic and the service's store."""

import hashlib
from datetime import UTC, datetime

from mustanad_contracts.dead_letters import DeadLetter
from mustanad_runtime.bus import Message
from mustanad_runtime.messaging.context import ServiceContext
from mustanad_runtime.packing import pack

DEAD_LETTERS = "_dead_letters"


async def send_to_dead_letters(service: ServiceContext, consumer: str, message: Message, error: Exception) -> None:
    """Store a message that a consumer failed on, with the error."""
    identity = f"{consumer} {message.topic} {message.key} ".encode() + message.value
    async with service.unit_of_work(DEAD_LETTERS) as work:
        letter = DeadLetter(
            version=work.revision + 1,
            id=hashlib.sha256(identity).hexdigest()[:20],
            service=service.name,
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
