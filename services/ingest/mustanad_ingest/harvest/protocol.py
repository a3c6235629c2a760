"""The envelope of an OAI-PMH response. Pure functions.

It is searched, not parsed: one malformed record must not cost the page its resumption token, and no entity is expanded.
"""

import hashlib
import html
import re
from datetime import UTC, datetime
from typing import NamedTuple

from mustanad_ingest.harvest.errors import HarvestError, ProtocolError, TransientError

_PREFIX = rb"(?:[\w.-]{1,40}:)?"
_ROOT = re.compile(rb"<" + _PREFIX + rb"OAI-PMH[\s>]")
_END = re.compile(rb"</" + _PREFIX + rb"OAI-PMH\s*>")
_ERROR = re.compile(rb"<" + _PREFIX + rb"""error\s[^<>]{0,200}?code\s*=\s*["'](\w{1,40})["'][^<>]*>([^<]{0,300})""")
_HEADER = re.compile(rb"<" + _PREFIX + rb"header[\s>]")
_FORMAT = re.compile(rb"<" + _PREFIX + rb"metadataFormat[\s>]")
_LONGEST_TOKEN = 8000
# The usual names, best first; and after them, any format in one of MARC's namespaces.
_MARC_PREFIXES = ("marc21", "marcxml", "marc21-xml", "marc_xml", "marcxchange", "unimarc")
_MARC_NAMESPACES = ("loc.gov/MARC21/slim", "marcxchange")


class Page(NamedTuple):
    has_records: bool
    token: str | None
    digest: str
    """The same for the same records and token, whenever they were sent."""


def _text(body: bytes, name: str) -> str | None:
    found = re.search(
        rb"<" + _PREFIX + name.encode() + rb"(?:\s[^<>]*)?(?<!/)>\s*(?:<!\[CDATA\[(.*?)\]\]>|([^<]*))", body
    )
    if not found:
        return None
    return (
        found[1].decode("utf-8", "replace")
        if found[1]
        else html.unescape((found[2] or b"").decode("utf-8", "replace")).strip()
    )


def check_response(body: bytes) -> None:
    """Raise an error unless the body is a whole OAI-PMH response that reports no failure."""
    if not _ROOT.search(body, 0, 1 << 16):
        raise HarvestError("The answer is not OAI-PMH: check that the address is the repository's base URL.")
    if not _END.search(body[-(1 << 16) :]):
        raise TransientError("The repository's answer was cut short.")
    if not _HEADER.search(body) and (error := _ERROR.search(body)):
        said = html.unescape(error[2].decode("utf-8", "replace"))
        raise ProtocolError(error[1].decode(), " ".join(said.split()))


def repository_time(identify: bytes) -> str:
    """Now, by the repository's own clock, as finely as it takes a `from`."""
    try:
        now = datetime.fromisoformat(_text(identify, "responseDate") or "")
        now = now.astimezone(UTC) if now.tzinfo else now
    except (ValueError, OverflowError):
        raise HarvestError("The repository's answer to Identify has no usable responseDate.") from None
    return now.strftime("%Y-%m-%dT%H:%M:%SZ" if "hh" in (_text(identify, "granularity") or "") else "%Y-%m-%d")


def deleted_record(identify: bytes) -> str | None:
    """Return a repository's `deletedRecord` policy, from its Identify response."""
    said = (_text(identify, "deletedRecord") or "").strip().lower()
    return said if said in ("no", "transient", "persistent") else None


def marc_prefix(formats: bytes) -> str:
    """Choose the metadata prefix of MARCXML among those that a repository offers."""
    offered = {
        _text(own, "metadataPrefix") or "": _text(own, "metadataNamespace") or "" for own in _FORMAT.split(formats)[1:]
    }
    by_name = [prefix for name in _MARC_PREFIXES for prefix in offered if prefix.lower() == name]
    by_namespace = [prefix for prefix, space in offered.items() if any(own in space for own in _MARC_NAMESPACES)]
    if not by_name and not by_namespace:
        raise HarvestError(
            f"The repository offers no MARCXML, only: {', '.join(offered)[:200]}. Name one as the prefix."
        )
    return (by_name + by_namespace)[0]


def read_page(body: bytes) -> Page:
    """Read the envelope of one page of records, with its resumption token."""
    header = _HEADER.search(body)
    token = _text(body, "resumptionToken") or None
    if token and len(token) > _LONGEST_TOKEN:
        raise HarvestError(f"The repository's resumption token is over {_LONGEST_TOKEN} characters.")
    records = body[header.start() : body.rfind(b"record>")] if header else b""
    return Page(bool(header), token, hashlib.sha256(records + (token or "").encode()).hexdigest()[:16])
