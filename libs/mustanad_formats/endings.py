"""Noticing that a file was cut short between two records, or in a record that can still be read."""

import re
from collections.abc import Iterator

from mustanad_formats.item import Draft, UnreadableFile
from mustanad_formats.messages import finding
from mustanad_formats.source import Source

#: The rules of the findings that say so.
CUT_SHORT = ("file-unclosed", "file-stub")
_ROOT = re.compile(rb"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)")
_NOT_AN_ELEMENT = re.compile(rb"<!--.*?-->|<\?.*?\?>", re.DOTALL)
_PADDING = b" \t\r\n\0\x1a"


def with_ending_checked(drafts: Iterator[Draft], source: Source, format: str, head: bytes) -> Iterator[Draft]:
    """The drafts, with a warning on the last if the file seems to end too soon. A rejected one speaks for itself."""
    last: Draft | None = None
    try:
        for draft in drafts:
            if last:
                yield last
            last = draft
    except UnreadableFile:
        yield from [last] if last else []
        raise
    if last:
        if last.record and (rule := _fault(last, format, head, source.tail)):
            last.findings.append(finding(rule))
        yield last


def _fault(last: Draft, format: str, head: bytes, tail: bytes) -> str | None:
    if format == "xml":
        root = _ROOT.search(_NOT_AN_ELEMENT.sub(b"", head))
        closing = root and re.search(
            rb"</(?:[\w.-]+:)?" + re.escape(root[1]) + rb"\s*>", tail.rpartition(b"datafield>")[2]
        )
        return "file-unclosed" if root and not closing else None
    if format == "json":
        return "file-unclosed" if head.lstrip().startswith(b"[") and not tail.rstrip(_PADDING).endswith(b"]") else None
    record = last.record
    if format in ("mnemonic", "aleph") and record and not record.is_deleted:
        is_named = any(field.tag == "245" or (record.is_authority and field.tag[0] == "1") for field in record.fields)
        return "file-stub" if not record.fields or not (is_named or tail.endswith((b"\n", b"\r"))) else None
    return None
