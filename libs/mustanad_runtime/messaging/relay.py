"""Sending the outbox to the bus.

Only the events of one scope need an order, so the relay locks in shards, and instances send side by side.

An instance may stall with old events in hand, and compaction would let those win if they came last. So it signs the
shards before it sends, and takes its name off with the rows. Whoever finds another's name there fences that writer.
"""

import asyncio
import secrets
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import nullcontext

from mustanad_runtime.bus import Bus, Writer
from mustanad_runtime.messaging.outbox import OUTBOX, messages_in, span_of
from mustanad_runtime.store import EVERYTHING, Document, Span, Store, Writes
from mustanad_runtime.store.shards import all_shards, is_catalogue_wide, shard_like
from mustanad_runtime.turns import TurnMeter

RELAY_SHARDS = all_shards(OUTBOX)
SENDERS = "_senders"
"""For a shard, the writer that may have some of its events in hand."""
#: More than the shards of a scope, so that one commit's events usually go in one transaction.
_DOCUMENTS_AT_A_TIME = 32


class Relay:
    """One instance's part in sending a service's outbox."""

    def __init__(self, service: str, store: Store, bus: Bus, turns: TurnMeter) -> None:
        self._store, self._bus, self._turns = store, bus, turns
        self._name = f"{service}.{secrets.token_hex(6)}"
        self._writer: Writer | None = None
        self._sending = asyncio.Lock()
        self._unsent: set[str] = set()
        self._must_send_all = True
        """So at the start too: what an older format left may be in other scopes than its keys have now."""
        self._first_key: str | None = None

    def note(self, scopes: Collection[str]) -> None:
        """Note that this instance has committed events in these scopes."""
        self._unsent.update(scopes)

    async def look_for_abandoned(self) -> None:
        """Call this now and then. Events that still wait at the next call are then sent, whoever committed them."""
        first_key = next((key for key, _ in await self._store.scan(OUTBOX, limit=1)), None)
        self._must_send_all |= first_key is not None and first_key == self._first_key
        self._first_key = first_key

    async def send(self) -> Counter[str]:
        """Send what this instance has committed, with all that is before it in the same scopes. Count it by topic."""
        async with self._sending:
            scopes, self._unsent = self._unsent, set()
            try:
                if self._must_send_all:
                    sent = await self._send_all()
                    self._must_send_all = False
                    return sent
                return await self._send_scopes(scopes)
            except BaseException:
                self._unsent |= scopes
                await self.close()
                raise

    async def close(self) -> None:
        """Close the writer."""
        writer, self._writer = self._writer, None
        if writer:
            await writer.aclose()

    async def _send_all(self) -> Counter[str]:
        if not await self._store.count(OUTBOX):
            return Counter()
        return await self._send(RELAY_SHARDS, [EVERYTHING], is_turn=True)

    async def _send_scopes(self, scopes: Collection[str]) -> Counter[str]:
        if not scopes:
            return Counter()
        shards, spans = {shard_like(OUTBOX, scope) for scope in scopes}, list(map(span_of, sorted(scopes)))
        return await self._send(shards, spans, is_turn=any(map(is_catalogue_wide, scopes)))

    async def _send(self, shards: Collection[str], spans: Sequence[Span], *, is_turn: bool) -> Counter[str]:
        async def commit(writes: Writes) -> None:
            await self._store.commit_all(revisions, writes)
            revisions.update({shard: revision + 1 for shard, revision in revisions.items()})

        sent: Counter[str] = Counter()
        async with self._store.lock_all(shards) as revisions:
            # Kafka's client sends from a task of its own.
            with self._turns.holding(OUTBOX, other_tasks=True) if is_turn else nullcontext():
                is_full = True
                while is_full and (rows := await self._next_rows(spans)):
                    writer = await self._fence_others(shards)
                    await commit({SENDERS: {shard: {"writer": self._name} for shard in shards}})
                    messages = [message for document in rows.values() for message in messages_in(document)]
                    await writer.publish(messages)
                    await commit({OUTBOX: dict.fromkeys(rows), SENDERS: dict.fromkeys(shards)})
                    sent.update(message.topic for message in messages)
                    is_full = len(rows) == _DOCUMENTS_AT_A_TIME
                    await asyncio.sleep(0)
        return sent

    async def _next_rows(self, spans: Sequence[Span]) -> dict[str, Document]:
        rows: dict[str, Document] = {}
        for span in spans:
            rows.update(await self._store.scan(OUTBOX, span, limit=_DOCUMENTS_AT_A_TIME - len(rows)))
        return rows

    async def _fence_others(self, shards: Collection[str]) -> Writer:
        """Returns this instance's writer. It is opened before the shards are signed, so a later fence holds."""
        senders = await self._store.get_many(SENDERS, shards)
        for name in {sender["writer"] for sender in senders.values()} - {self._name}:
            await (await self._bus.writer(name)).aclose()
        self._writer = self._writer or await self._bus.writer(self._name)
        return self._writer
