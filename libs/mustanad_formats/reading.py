"""Reading whatever a library sends: unpack it, tell its format by content, and bring each record to MARC 21."""

from collections.abc import Iterator
from typing import BinaryIO

from mustanad_formats.charsets import Charsets
from mustanad_formats.containers import Unpacker
from mustanad_formats.iso2709 import read_iso2709
from mustanad_formats.item import Item, UnreadableFile
from mustanad_formats.marcxml import read_marcxml
from mustanad_formats.messages import finding
from mustanad_formats.options import ReadOptions
from mustanad_formats.shape import plain_leader
from mustanad_formats.source import Source
from mustanad_marc.record import Record


def read_records(stream: BinaryIO, options: ReadOptions = ReadOptions()) -> Iterator[Item]:  # noqa: B008
    position = 0
    for member in Unpacker(stream, options).members():
        source = member.content
        assert isinstance(source, Source)
        head = source.peek(4096).lstrip(b"\xef\xbb\xbf \r\n\t")
        if not head:
            raise UnreadableFile(finding("file-empty"))
        if not head.startswith(b"<") and not head[:5].isdigit():
            raise UnreadableFile(finding("format-unknown"))
        for draft in (read_marcxml if head.startswith(b"<") else read_iso2709)(source, Charsets(), options):
            position += 1
            record, number = draft.record, draft.control_number
            if record:
                record = Record(plain_leader(record.leader), record.controls, record.fields)
                number = record.control("001")
            yield Item(position, draft.place, draft.raw, record, tuple(draft.findings), (number or "").strip() or None)
        source.finish()
