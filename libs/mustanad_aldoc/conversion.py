"""From the raw fields of an ISIS record to MARC 21, and telling which profile a record needs."""

import hashlib
import re
import unicodedata
from typing import NamedTuple

from mustanad_aldoc.bibliographic import bibliographic_record
from mustanad_aldoc.codes import code_key
from mustanad_aldoc.dictionary import aldoc_tag, definitions, normal_tag
from mustanad_aldoc.isis_text import printable
from mustanad_aldoc.master import MasterEntry, authority_record, master_entry
from mustanad_aldoc.profiles import Profile, ProfileSource, load_profile, status_key
from mustanad_aldoc.record_checks import check_worksheet
from mustanad_aldoc.tables import finding
from mustanad_aldoc.values import master_code
from mustanad_aldoc.worksheet import KEPT_TAG, PRIVATE_TAG, OpeningNumber, Pairs, Worksheet, numbered, read_worksheet
from mustanad_marc.findings import Finding
from mustanad_marc.record import Record
from mustanad_text.folding import fold_digits

_MARC_VALUE = re.compile(r"[0-9 #_\\|]{0,2}\^[A-Za-z0-9]")
# Any list of books may have columns with these names.
_COMMON_NAMES = {"ISN", "TITLE", "AUTHOR", "ISBN", "ISSN", "DATE", "YEAR", "SCALE", "PERSON", "ACCESS", "ORIGIN"}
_IN_MASTER_FILE = {"ISN", "B210", "B220", "B710", "E700", "E120", "E570", "A110", "A190", "E600", "E610"}


class Conversion(NamedTuple):
    record: Record | None
    """None where nothing can be made of the fields; an error among the findings then says why."""
    findings: tuple[Finding, ...]


class Reading(NamedTuple):
    """A conversion, with the record's ties to the master file."""

    conversion: Conversion
    profile: Profile | None = None
    codes: tuple[str, ...] = ()
    """The master-file codes that a bibliographic record cites."""
    entry: MasterEntry | None = None


def recognise(fields: Pairs) -> str | None:
    """The name of the shipped profile that fits a record's tags, if one does."""
    values = {normal_tag(tag): printable(value) for tag, value in reversed(fields) if value.strip()}
    known = {tag: definitions()[own] for tag in values if (own := aldoc_tag(tag))}
    if any(tag not in _COMMON_NAMES and not own.master_only for tag, own in known.items()) or "VARIANT" in known:
        is_master = all(own.master_only or own.tag in _IN_MASTER_FILE for own in known.values())
        return "aldoc-master" if is_master else "aldoc"
    if "JURISDICTION" in known and "CODE" in known:
        return "aldoc-master"
    subfielded = {tag for tag, value in values.items() if _MARC_VALUE.match(value)}
    has_heading = any(re.fullmatch("1[0-5][01]", tag) for tag in subfielded)
    if "245" in subfielded or (len(values.get("008", "")) >= 38 and ("245" in values or has_heading)):
        return "marc"
    if "024" in values.keys() - subfielded and values.keys() & {"012", "026", "030", "044", "069", "070", "071"}:
        return "cds"
    return None


def convert(fields: Pairs, profile: ProfileSource | None = None) -> Conversion:
    """The MARC 21 record for the (tag, value) pairs of an ISIS record, and what is wrong with it.

    With no profile, the record's tags choose a shipped one. Only a bad profile raises, with `ProfileError`.
    """
    return read_record(fields, profile).conversion


def read_record(fields: Pairs, profile: ProfileSource | None = None, opening: OpeningNumber | None = None) -> Reading:
    """Convert a record as `convert` does, and tell which master-file codes it cites or defines."""
    tags = [normal_tag(tag) for tag, value in fields if value.strip() and normal_tag(tag) != "LDR"]
    chosen = recognise(fields) if profile is None else load_profile(profile)
    if not tags:
        return Reading(Conversion(None, (finding("empty"),)))
    if chosen is None:
        return Reading(Conversion(None, (finding("no-profile", value=", ".join(dict.fromkeys(tags))),)))
    sheet = numbered(read_worksheet(fields, load_profile(chosen)), opening)
    conversion = _converted(sheet, fields)
    if conversion.record is None or conversion.record.is_deleted:
        return Reading(conversion, sheet.profile)
    if sheet.profile.is_master:
        return Reading(conversion, sheet.profile, entry=master_entry(sheet))
    codes = {master_code(text).code for text in (*sheet.texts("B224"), *sheet.texts("B324"))}
    return Reading(conversion, sheet.profile, tuple(sorted(codes - {""})))


def _converted(sheet: Worksheet, fields: Pairs) -> Conversion:
    if sheet.profile.tags == "marc":
        made = _as_marc(sheet)
    else:
        made = authority_record(sheet) if sheet.profile.is_master else bibliographic_record(sheet)
    leader = "".join(sheet.leader.get(at, own) for at, own in enumerate(made.leader))
    controls = dict(made.controls) | dict(sheet.controls)
    if not controls.get("001"):
        controls["001"] = _number(sheet, fields)
    if hidden := _hidden(sheet):
        withdrawal = Record(leader[:5] + "d" + leader[6:], (("001", controls["001"]),))
        return Conversion(withdrawal, (hidden,))
    data = [field for field in (*made.fields, *sheet.marc) if field.subfields]
    if sheet.profile.tags != "marc":
        data.sort(key=lambda field: field.tag)
    else:
        data.sort(key=lambda field: field.tag in (KEPT_TAG, PRIVATE_TAG))
    if leader[5] != "d" and not any(re.fullmatch(r"1..|24.|7[013].", field.tag) for field in data):
        return Conversion(None, (finding("nothing-mapped", value=sheet.profile.name), *sheet.findings))
    if sheet.profile.checks:
        sheet.findings += check_worksheet(sheet)
    repeated = [pair for pair in sheet.controls if pair[0] in ("006", "007")]
    single = [pair for pair in controls.items() if pair[0] not in ("006", "007")]
    record = Record(leader, tuple(sorted(single + repeated, key=lambda pair: pair[0])), tuple(data))
    return Conversion(record, tuple(dict.fromkeys(sheet.findings)))


def _as_marc(sheet: Worksheet) -> Record:
    """The leader for a record that has MARC tags, where the database keeps only some of it or none."""
    tags = {field.tag for field in sheet.marc}
    fixed = dict(sheet.controls).get("008", "")
    unstated = 6 not in sheet.leader and not tags & {"245", "260", "264", "300"} and fixed[9:10].isalpha()
    if sheet.profile.is_master or sheet.leader.get(6) == "z" or (unstated and fixed[9] != "u"):
        return Record("00000nz  a2200000o  4500")
    level = "s" if fixed[6:7] in ("c", "d", "u") else "m"
    return Record(f"00000na{level} a2200000uu 4500")


def _number(sheet: Worksheet, fields: Pairs) -> str:
    """The record's own number, or else one that depends on its content alone."""
    if own := sheet.text("ISN") or sheet.text("A110"):
        return fold_digits(own)
    pairs = ((normal_tag(tag), printable(value).strip()) for tag, value in fields)
    lines = sorted(unicodedata.normalize("NFC", f"{tag} {value}") for tag, value in pairs if value and tag != "LDR")
    number = "isis-" + hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()[:20]
    sheet.findings.append(finding("no-number", value=number))
    return number


def _hidden(sheet: Worksheet) -> Finding | None:
    for code in sheet.texts("A190"):
        if code_key(code) not in sheet.profile.public_codes:
            return finding("suppressed", "A190", code)
    for status in sheet.texts("E121"):
        if status_key(status) not in sheet.profile.public_statuses:
            return finding("unreleased", "E121", status)
    return None
