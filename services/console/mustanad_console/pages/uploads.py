"""A file that a visitor sends."""

from collections.abc import AsyncIterator, Callable
from typing import NamedTuple

from starlette.datastructures import UploadFile

from mustanad_console.page_context import PageContext


class Upload(NamedTuple):
    name: str
    content: AsyncIterator[bytes]
    setting: Callable[[str], str]
    """Gives a choice that came with the file."""


def uploaded_file(ctx: PageContext) -> Upload | None:
    """Return the file in a request. The page's script sends it as the body, which is passed on as it comes.

    A plain form works too.
    """
    file = ctx.form.get("file")
    if isinstance(file, UploadFile):
        return Upload((file.filename or "")[-255:], _chunks(file), ctx.field)
    return None if ctx.form else Upload(ctx.query("filename")[-255:], ctx.request.stream(), ctx.query)


async def _chunks(file: UploadFile) -> AsyncIterator[bytes]:
    while chunk := await file.read(1 << 20):
        yield chunk
