"""The markup that OAI-PMH needs beyond plain elements."""

from mustanad_search.exports.journal import stamp_time

SCHEMA_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance"


def schema_location(namespace: str, schema: str) -> dict[str, str]:
    """The attributes that tie a namespace to its schema."""
    return {"xmlns:xsi": SCHEMA_INSTANCE, "xsi:schemaLocation": f"{namespace} {schema}"}


def datestamp(stamp: int) -> str:
    """Write a journal stamp as a UTC datestamp."""
    return f"{stamp_time(stamp):%Y-%m-%dT%H:%M:%SZ}"
