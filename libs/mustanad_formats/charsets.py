"""Deciding how the bytes of each record become text."""

from collections.abc import Callable

from mustanad_formats.item import Draft
from mustanad_formats.messages import finding
from mustanad_marc.findings import Finding


class Charsets:
    def for_marc(self, leader: str, fields: list[tuple[str, bytes]], draft: Draft) -> Callable[[bytes], str]:
        return bytes.decode

    def text(self, draft: Draft, declared: str | None = None) -> str:
        return draft.raw.decode(declared or "utf-8", "replace")

    @staticmethod
    def undecodable(error: UnicodeDecodeError, tag: str | None = None) -> Finding:
        found = error.object[error.start : error.end].hex(" ").upper()
        return finding("encoding-invalid", tag=tag, encoding=error.encoding, found=found)
