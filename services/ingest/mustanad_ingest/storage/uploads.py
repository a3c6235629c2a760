"""The bytes of each contribution, exactly as received, in chunks."""

import hashlib
import time
from collections.abc import AsyncIterable, AsyncIterator
from typing import NamedTuple

from mustanad_runtime.packing import pack, unpack
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import Reader, prefix

UPLOADS = "uploads"
CONTRIBUTIONS = "contributions"
"""An upload is kept once it has a document here, under the same id."""
_CHUNKS = "upload_chunks"
_RECEIVING = "uploads_receiving"
_CHUNK_BYTES = 1 << 20
_ABANDONED_SECONDS = 24 * 3600


class Upload(NamedTuple):
    size: int
    sha256: str


async def save(runtime: Runtime, id: str, body: AsyncIterable[bytes]) -> Upload:
    """Store an upload, and return its size and checksum."""
    digest, size, buffer = hashlib.sha256(), 0, bytearray()

    async def write() -> None:
        nonlocal size
        async with runtime.unit_of_work(UPLOADS) as work:
            work.put(_CHUNKS, f"{id}/{size:015}", {"data": pack(bytes(buffer[:_CHUNK_BYTES]))})
            work.put(_RECEIVING, id, {"at": time.time()})
        size += min(len(buffer), _CHUNK_BYTES)
        del buffer[:_CHUNK_BYTES]

    try:
        async for piece in body:
            digest.update(piece)
            buffer += piece
            while len(buffer) > _CHUNK_BYTES:
                await write()
    except Exception:
        await discard(runtime, id)
        raise
    await write()
    return Upload(size, digest.hexdigest())


async def read(reader: Reader, id: str) -> AsyncIterator[bytes]:
    """Yield an upload's bytes."""
    async for page in reader.pages(_CHUNKS, prefix(f"{id}/"), size=4):
        for _, chunk in page:
            yield unpack(chunk["data"])


async def discard(runtime: Runtime, id: str) -> None:
    """Delete an upload."""
    async for page in runtime.store.pages(_CHUNKS, prefix(f"{id}/"), size=16):
        async with runtime.unit_of_work(UPLOADS) as work:
            for key, _ in page:
                work.delete(_CHUNKS, key)
    async with runtime.unit_of_work(UPLOADS) as work:
        work.delete(_RECEIVING, id)


async def discard_abandoned(runtime: Runtime) -> bool:
    """Discard what a crash left of uploads that never became contributions."""
    async for page in runtime.store.pages(_RECEIVING):
        old = [id for id, upload in page if upload["at"] < time.time() - _ABANDONED_SECONDS]
        queued = await runtime.store.get_many(CONTRIBUTIONS, old)
        async with runtime.unit_of_work(UPLOADS) as work:
            for id in queued:
                work.delete(_RECEIVING, id)
        for id in set(old) - queued.keys():
            await discard(runtime, id)
    return False
