"""Writing XML as text, so that a record's MARCXML can be set into it without being parsed again."""

import re
from xml.sax.saxutils import escape, quoteattr

from mustanad_search.exports.journal import moment

SCHEMA_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _legal(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text)


def parent(name: str, *children: str, **attributes: str) -> str:
    """An element around markup."""
    written = "".join(f" {key}={quoteattr(_legal(value))}" for key, value in attributes.items())
    return f"<{name}{written}>{''.join(children)}</{name}>"


def leaf(name: str, text: str, **attributes: str) -> str:
    """An element around text."""
    return parent(name, escape(_legal(text)), **attributes)


def located(namespace: str, schema: str) -> dict[str, str]:
    """The attributes that tie a namespace to its schema."""
    return {"xmlns:xsi": SCHEMA_INSTANCE, "xsi:schemaLocation": f"{namespace} {schema}"}


def datestamp(stamp: int) -> str:
    return f"{moment(stamp):%Y-%m-%dT%H:%M:%SZ}"
