"""Reading an authority record: its heading, kind, status, tracings and the uses that it allows."""

from functools import cache
from typing import Literal

from mustanad_marc.headings import NAME_TYPES, SUBDIVISION_CODES, TYPE_BY_ENDING, Use
from mustanad_marc.linkage import read_link
from mustanad_marc.record import Field, Record

Kind = Literal[
    "established", "untraced-reference", "traced-reference", "subdivision", "node-label",
    "established-and-subdivision", "reference-and-subdivision",
]  # fmt: skip
Status = Literal["established", "provisional", "deleted", "split", "replaced"]

FILL = "|"
#: The thesaurus of a catalogue that has named none.
LOCAL = "local"

KINDS: dict[str, Kind] = {
    "a": "established", "b": "untraced-reference", "c": "traced-reference", "d": "subdivision", "e": "node-label",
    "f": "established-and-subdivision", "g": "reference-and-subdivision",
}  # fmt: skip
_GONE: dict[str, Status] = {"d": "deleted", "o": "deleted", "s": "split", "x": "replaced"}
_FLAG_OF_USE: dict[Use, int] = {"main": 14, "added": 14, "subject": 15, "series": 16}
THESAURUS_BY_CODE = {
    "a": "lcsh", "b": "lcshac", "c": "mesh", "d": "nal", "k": "cash", "r": "aat", "s": "sears", "v": "rvm",
}  # fmt: skip
_THESAURUS_BY_INDICATOR = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}


def in_block(field: Field, blocks: str) -> bool:
    """Whether the field is a heading in one of these blocks, such as `"45"` for the tracings."""
    return field.tag in _block_tags(blocks)


def block(record: Record, blocks: str) -> list[Field]:
    """The headings of these blocks, with each 880 under the tag that it stands for (MA-129)."""
    tags = _block_tags(blocks)
    return [field for own in record.fields if (field := stood_for(own) if own.tag == "880" else own).tag in tags]


@cache
def _block_tags(blocks: str) -> frozenset[str]:
    return frozenset(digit + ending for digit in blocks for ending in TYPE_BY_ENDING) - {"880"}


def stood_for(field: Field) -> Field:
    """Return an 880 under the tag that it stands for."""
    link = read_link(field)
    return field.with_tag(link[0]) if link else field


def main_heading(record: Record) -> Field | None:
    """Return the 1XX of an authority record, or None."""
    tags = _block_tags("1")
    for field in record.fields:
        if field.tag in tags:
            return field
    return None


def fixed(record: Record, position: int) -> str:
    """One position of the 008; the fill character where the record does not have it."""
    return (record.control("008") or "")[position : position + 1] or FILL


def record_kind(record: Record) -> Kind:
    """Return the kind of record, from 008/09 (MA-21). Where that is not coded, the fields tell."""
    if kind := KINDS.get(fixed(record, 9)):
        return kind
    if record.tagged("260", "664", "666"):
        return "traced-reference" if record.first("664") else "untraced-reference"
    return "subdivision" if record.tagged("180", "181", "182", "185") else "established"


def record_status(record: Record) -> Status:
    """Return a record's status.

    Leader/05 for a record that is gone (MA-13); else 008/33, where all but full establishment is provisional.
    """
    return _GONE.get(record.leader[5:6]) or ("provisional" if fixed(record, 33) in "bcd" else "established")


def is_live(record: Record) -> bool:
    """Tell whether a record is not deleted, split or replaced."""
    return record.leader[5:6] not in _GONE


def leads_headings(record: Record) -> bool:
    """Whether the 1XX is a live authorised heading, and not a reference, a subdivision or a label (MA-17, MA-21)."""
    return is_live(record) and record_kind(record).startswith("established")


def variants(record: Record) -> list[Field]:
    """Every other form of the same entity: 4XX (suppressed ones too, MA-94), 7XX, and the 880s of those and the 1XX."""
    heading = main_heading(record)
    return [field for field in block(record, "147") if field is not heading]


def related(record: Record) -> list[Field]:
    """The 5XX: other entities, through which nothing is ever flipped (MA-79)."""
    return block(record, "5")


def control_code(tracing: Field, position: int) -> str:
    """One position of $w. A missing or filled one reads as `n` (MA-80)."""
    code = (tracing.first("w") or "").strip()[position : position + 1]
    return "n" if code in ("", FILL) else code


def allowed_uses(record: Record) -> frozenset[Use]:
    """The uses that 008/14-16 allow. A position that is not coded allows its use (MA-131)."""
    if not leads_headings(record):
        return frozenset()
    return frozenset(use for use, position in _FLAG_OF_USE.items() if fixed(record, position) != "b")


def record_thesaurus(record: Record) -> str | None:
    """The source code of the subject system, from 008/11 or 040 $f (MA-37)."""
    source = record.first("040")
    return THESAURUS_BY_CODE.get(fixed(record, 11)) or _source_code(source.first("f") if source else None)


def heading_thesaurus(field: Field) -> str | None:
    """The source code that a 6XX, or an authority 7XX, names in its second indicator or $2."""
    return _THESAURUS_BY_INDICATOR.get(field.indicators[1:]) or _source_code(field.first("2"))


def _source_code(text: str | None) -> str | None:
    return (text or "").strip(" .").lower() or None


def is_former_place(record: Record) -> bool:
    """Tell whether a record is for the former name of a place.

    A place under a name that it has given up for one other, and that is no longer valid as a subject (MA-64).
    """
    heading = main_heading(record)
    if heading is None or heading.tag != "151" or heading.values(SUBDIVISION_CODES) or fixed(record, 15) != "b":
        return False
    return leads_headings(record) and sum(control_code(field, 0) == "b" for field in record.tagged("551")) == 1


def may_control(authority: Record, heading: Field, use: Use) -> bool:
    """Whether the rules let this record control this bibliographic field (MA-130, MA-131). Texts are not compared.

    The former name of a place takes a 651, which it is to pass on to the latest name (MA-64).
    """
    own = main_heading(authority)
    if heading.tag == "440":
        heading = heading._replace(tag="830")
    if own is None or not in_block(heading, "14678"):
        return False
    ending, wanted = own.tag[1:], heading.tag[1:]
    jurisdiction = ending == "51" and wanted == "10" and heading.indicators[:1] == "1"
    if ending != wanted and not jurisdiction:
        return False
    name = jurisdiction or TYPE_BY_ENDING[ending] in NAME_TYPES
    if use != "subject" and (own.values(SUBDIVISION_CODES) or not (name or ending == "30")):
        return False
    if name and own.first("t") and use != "main" and not heading.first("t"):
        return False
    # The name that opens a series entry is used as a name: only the whole name and title is a series.
    flag: Use = "added" if use == "series" and name and not own.first("t") else use
    if flag not in allowed_uses(authority) and not (use == "subject" and is_former_place(authority)):
        return False
    if use != "subject":
        return True
    ours, theirs = record_thesaurus(authority), heading_thesaurus(heading)
    if name and not own.values(SUBDIVISION_CODES) and (theirs is None or ours == LOCAL):
        return True
    return ours is None or ours == (theirs or LOCAL)
