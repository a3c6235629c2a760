"""What a library may settle about its files. Every value is plain JSON, so that it can be kept for the library."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from mustanad_marc import headings

Flavour = Literal["marc21", "unimarc", "isis"]
NameType = headings.NameType

MIB = 1 << 20


@dataclass(frozen=True, slots=True)
class ReadOptions:
    encoding: str | None = None
    """The code page of text that is not Unicode, such as `windows-1256` or `marc-8`. Valid UTF-8 is read as UTF-8."""
    flavour: Flavour | None = None
    """What the tags mean, where the records themselves do not show it."""
    profile: str | Mapping[str, Any] | None = None
    """For CDS/ISIS and MINISIS: the name of a shipped profile, or a library's own."""
    name_type: NameType | None = None
    """The type of the names in a list that has no column for it."""
    max_unpacked_bytes: int = 32_768 * MIB
    max_record_bytes: int = 4 * MIB
    max_nesting: int = 4
    """Archives within archives."""
    id_field: str | None = None
    """The tag and subfield code of a bibliographic record's number, such as `999c`, where that is not its 001."""
