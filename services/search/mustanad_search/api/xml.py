"""Writing XML as text, so that a record's MARCXML can be set into it without being parsed again."""

import re
from xml.sax.saxutils import escape, quoteattr

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _legal(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text)


def element(name: str, *children: str, **attributes: str) -> str:
    """Write an element around children that are already markup."""
    written = "".join(f" {key}={quoteattr(_legal(value))}" for key, value in attributes.items())
    return f"<{name}{written}>{''.join(children)}</{name}>"


def text_element(name: str, text: str, **attributes: str) -> str:
    """Write an element around text, which is escaped."""
    return element(name, escape(_legal(text)), **attributes)
