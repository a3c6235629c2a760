"""Reading whatever a library sends: unpack it, tell its format by content, and bring each record to MARC 21."""

import codecs
import re
import zipfile
from collections.abc import Iterator
from typing import BinaryIO

from mustanad_formats.aleph import read_aleph
from mustanad_formats.charsets import Charsets
from mustanad_formats.codepages import decoder
from mustanad_formats.containers import Member, Unpacker
from mustanad_formats.endings import with_ending_checked
from mustanad_formats.garbled import ungarbled
from mustanad_formats.isis import read_isis, read_tagged_text, read_wrapped_marc
from mustanad_formats.isis_conversion import chosen_profile, converted
from mustanad_formats.iso2709 import read_iso2709
from mustanad_formats.item import Draft, Item, UnreadableFile
from mustanad_formats.marcjson import read_marcjson
from mustanad_formats.marcxml import read_marcxml
from mustanad_formats.messages import finding, placed
from mustanad_formats.mnemonic import read_mnemonic
from mustanad_formats.options import ReadOptions
from mustanad_formats.shape import plain_leader
from mustanad_formats.sniffing import sniff
from mustanad_formats.source import CHUNK, Source, without_byte_order_mark
from mustanad_formats.tables import read_text_table, read_workbook
from mustanad_formats.unimarc import from_unimarc, is_unimarc
from mustanad_marc.record import Record

_MARC_READERS = {
    "iso2709": read_iso2709,
    "wrapped": read_wrapped_marc,
    "xml": read_marcxml,
    "json": read_marcjson,
    "mnemonic": read_mnemonic,
    "aleph": read_aleph,
}
_ID_FIELD = re.compile(r"(00[1-9])|(?!00)(\d{3}) ?\$?([a-z0-9])")
_NO_SETTINGS = ReadOptions()
MAX_REJECTED_IN_A_ROW = 10_000


def read_records(stream: BinaryIO, options: ReadOptions = _NO_SETTINGS) -> Iterator[Item]:
    """An item for each record in a seekable stream, read in bounded memory.

    Raises UnreadableFile where the file cannot be read, or read any further: that may be after some items.
    """
    position = last_good = 0
    for member, draft in _drafts(stream, options):
        position += 1
        last_good = position if draft.record else last_good
        if position - last_good > MAX_REJECTED_IN_A_ROW:
            raise UnreadableFile(finding("limit-rejected", limit=MAX_REJECTED_IN_A_ROW))
        yield _item(position, member, draft, options)
    if not position:
        raise UnreadableFile(finding("file-empty"))


def check_options(options: ReadOptions) -> None:
    """Raise UnreadableFile now if the encoding, the profile or the id field is one that no file could be read with."""
    if options.id_field and not _ID_FIELD.fullmatch(options.id_field):
        raise UnreadableFile(finding("id-field-invalid", found=options.id_field))
    profile = chosen_profile(options)
    for encoding in filter(None, (options.encoding, profile.encoding if profile else None)):
        decoder(encoding)


def _drafts(stream: BinaryIO, options: ReadOptions) -> Iterator[tuple[str, Draft]]:
    """A file in a zip that cannot be read, such as a covering letter, is one rejected item: the others still load."""
    refused: list[tuple[str, Draft]] = []
    any_read = False
    for member in Unpacker(stream, options).members():
        try:
            for draft in _member_drafts(member, options):
                yield from refused
                refused, any_read = [], True
                yield member.name, draft
        except UnreadableFile as refusal:
            if not member.name or refusal.finding.rule.startswith("limit-"):
                raise
            refused.append((member.name, Draft("", b"", findings=[refusal.finding])))
    if refused and not any_read:
        raise UnreadableFile(placed(refused[0][1].findings[0], refused[0][0]))
    yield from refused


def _member_drafts(member: Member, options: ReadOptions) -> Iterator[Draft]:
    source = member.content
    if isinstance(source, zipfile.ZipFile):
        yield from read_workbook(source, options)
        return
    source, wide = without_byte_order_mark(source)
    try:
        for draft in format_drafts(source, options):
            if wide:
                draft.raw = _as_sent(draft.raw, wide)
            yield draft
    except UnreadableFile:
        source.finish()  # A file that was cut short is the truer cause.
        raise
    source.finish()


def _as_sent(raw: bytes, encoding: str) -> bytes:
    return codecs.getincrementaldecoder("utf-8")("replace").decode(raw).encode(encoding)


def format_drafts(source: Source, options: ReadOptions) -> Iterator[Draft]:
    """Read the records of one unpacked file, in whatever format it has."""
    head = source.peek(CHUNK)
    if len(head) < CHUNK and head.strip(b" \t\r\n\0\x1a") in (b"", b"[]"):
        return iter(())
    format = sniff(head)
    if format in ("iso2709", "wrapped") and options.flavour == "isis":
        format = "isis"
    if format in ("isis", "tagged"):
        profile = chosen_profile(options)
        charsets = Charsets(source, options.encoding or (profile.encoding if profile else None))
        read = read_isis if format == "isis" else read_tagged_text
        return converted(read(source, charsets, options.max_record_bytes), profile)
    if format == "text":
        return read_text_table(source, options)
    drafts = _MARC_READERS[format](source, Charsets(source, options.encoding), options)
    return with_ending_checked(drafts, source, format, head)


def _number_in(record: Record, id_field: str) -> str | None:
    if not (found := _ID_FIELD.fullmatch(id_field)):
        raise UnreadableFile(finding("id-field-invalid", found=id_field))
    control, tag, code = found.groups()
    values = [record.control(control) or ""] if control else [v for f in record.tagged(tag) for v in f.values(code)]
    return next((value for value in values if value.strip()), None)


def _item(position: int, member: str, draft: Draft, options: ReadOptions) -> Item:
    record, findings, number, origin = draft.record, draft.findings, draft.control_number, draft.converted_from
    if record:
        record = ungarbled(record, findings)
        # A conversion may move the field, and Koha's authority records have their own number in 001.
        elsewhere = options.id_field and not record.is_authority and origin != "table"
        stated = _number_in(record, options.id_field or "") if elsewhere else None
        if not origin and (options.flavour == "unimarc" or (not options.flavour and is_unimarc(record))):
            record, origin = from_unimarc(record), "unimarc"
            # UNIMARC does not give its character set in the leader.
            findings = [own for own in findings if own.rule != "encoding-leader"]
        record = Record(plain_leader(record.leader), record.controls, record.fields)
        number = stated if elsewhere and not record.is_authority else record.control("001")
        if elsewhere and not record.is_authority and not stated:
            findings = [finding("id-field-missing", field=options.id_field), *findings]
    place = ", ".join(filter(None, (member, draft.place)))
    unique = tuple(dict.fromkeys(findings))
    number = (number or "").strip() or None
    return Item(position, place, draft.raw, record, unique, number, origin, draft.oai_identifier, draft.isis)
