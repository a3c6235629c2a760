"""The entries in a file that is to be sorted."""

import json
from contextlib import suppress

from mustanad_filing import Entry, EntryType, FilingError, read_entry
from mustanad_formats import decode_text, read_names

_JSON_LINES = (".jsonl", ".ndjson", ".json")
_TABLES = (".csv", ".tsv")


def read_entries(data: bytes, suffix: str, kind: EntryType, encoding: str | None) -> list[tuple[int, Entry]]:
    """Each entry with its line, from 1. Blank lines are passed over, and still counted.

    The items of a JSON array count as its lines.
    """
    if suffix not in _JSON_LINES:
        rows = read_names(data, encoding=encoding, table=suffix in _TABLES)
        if not rows or not rows[0].text.startswith('{"'):
            return [(row.line, Entry(row.text, row.type or kind)) for row in rows]
    whole = decode_text(data, encoding)
    lines = whole.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if whole.lstrip().startswith("["):
        with suppress(ValueError, RecursionError):  # Then it is no array, and its first line says so.
            lines = [json.dumps(item) for item in json.loads(whole)]
    return [
        (number, _json_entry(text, number, kind))
        for number, line in enumerate(lines, 1)
        if (text := line.strip().lstrip("\ufeff").rstrip("\x1a"))
    ]


def _json_entry(text: str, line: int, kind: EntryType) -> Entry:
    try:
        value = json.loads(text)
        if not isinstance(value, str | dict):
            raise FilingError('it must be an object with a "text", or a string')
        return Entry(value, kind) if isinstance(value, str) else read_entry(value | {"type": value.get("type") or kind})
    except FilingError as error:
        raise FilingError(f"line {line}: {error}") from error
    except (ValueError, RecursionError) as error:
        raise FilingError(
            f"line {line} is not JSON ({getattr(error, 'msg', error)}): write one entry a line"
        ) from error
