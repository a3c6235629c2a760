"""Reading a dump that is held in memory."""

import io

import pytest

from mustanad_formats.item import UnreadableFile
from mustanad_formats.reference import read_dump
from mustanad_marc.mnemonic import format_field


def read(content):
    return list(read_dump(io.BytesIO(content.encode() if isinstance(content, str) else content)))


def entity(content):
    (item,) = read(content)
    assert item.fault is None
    return item.entity


def numbers(content):
    """The last digit of each entity's id, and the rule of each fault."""
    return [item.fault.rule if item.fault else item.entity and int(item.entity.id[-1]) for item in read(content)]


def refusal(content):
    with pytest.raises(UnreadableFile) as raised:
        read(content)
    return raised.value.finding.rule


def shown(fields):
    return [format_field(field)[1:].replace("  ", " ", 1) for field in fields]
