"""Cache headers. An answer may be reused for a short while, and revalidated by its ETag after that."""

import zlib
from collections.abc import Mapping

from fastapi import Request, Response
from pydantic import BaseModel

JSON = "application/json"
#: Short, since even a merge or a deletion can be undone.
SHORT_CACHE = {"Cache-Control": "public, max-age=30"}


def cacheable(
    request: Request,
    content: BaseModel | bytes,
    media_type: str = JSON,
    *,
    tag: str = "",
    headers: Mapping[str, str] | None = None,
) -> Response:
    """Answer with the content, or with 304 if the client has it. The ETag is `tag`, or else a digest of the content."""
    body = content if isinstance(content, bytes) else content.model_dump_json().encode()
    etag = f'"{tag or digest(body)}"'
    sent = {**SHORT_CACHE, "ETag": etag, **(headers or {})}
    held = [one.strip().removeprefix("W/") for one in request.headers.get("if-none-match", "").split(",")]
    if etag in held or "*" in held:
        return Response(status_code=304, headers=sent)
    return Response(body, media_type=media_type, headers=sent)


def digest(body: bytes) -> str:
    """Return a short checksum of a body, for an ETag."""
    return f"{zlib.crc32(body):08x}{len(body):x}"
