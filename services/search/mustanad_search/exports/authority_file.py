"""The authority file, whole or the part that one library uses, and in the script that it catalogues in."""

from collections.abc import AsyncIterator, Collection
from dataclasses import replace

from mustanad_cataloguing import as_equivalent, authorised_form, clean_heading, main_heading
from mustanad_contracts.authorities import LIVE
from mustanad_marc.keys import conflict_key
from mustanad_marc.linkage import read_link
from mustanad_marc.record import Record, fields_from_data
from mustanad_runtime.audience import Audience
from mustanad_runtime.store import Document, Reader
from mustanad_search.exports.corrected import PAGE
from mustanad_search.exports.editions import ExportOptions
from mustanad_search.storage.authorities import AUTHORITIES, stored_authority


async def stored_authorities(
    reader: Reader, library: str | None, types: Collection[str], deleted: bool
) -> AsyncIterator[dict[str, Document]]:
    """Pages of authorities, by id. A deleted one has no users, so with `deleted` every library gets them all."""

    def wanted(authority: Document) -> bool:
        if types and authority["type"] not in types:
            return False
        if authority["status"] not in LIVE:
            return deleted
        contributors = (source.partition("/")[0] for source in authority["sources"])
        return library is None or library in authority["libraries"] or library in contributors

    async for page in reader.pages(AUTHORITIES, size=PAGE):
        yield {id: authority for id, stored in page if wanted(authority := stored_authority(stored))}


def exported_authority(authority: Document, options: ExportOptions, audience: Audience) -> Record:
    """Return an authority's record in the wanted script, as this audience may see it."""
    record = Record.from_data(authority["record"])
    if options.script or options.language:
        record = with_heading_in(record, options.script, options.language)
    owners = {library: fields_from_data(fields) for library, fields in authority.get("private", {}).items()}
    return audience.authority(record, owners)


def with_heading_in(record: Record, script: str | None, language: str | None) -> Record:
    """The record with the authorised form of that script and language as its 1XX, and the former 1XX as a 7XX.

    A library that loads it beside its corrected records finds the same heading in both.
    """
    heading = main_heading(record)
    if heading is None or not clean_heading(heading).subfields:
        return record
    wanted, former = authorised_form(record, script, language), clean_heading(heading)
    if wanted == former:
        return record
    ending, key = heading.tag[1:], conflict_key(wanted)
    fields = []
    for field in record.fields:
        if field.tag == "880" and (link := read_link(field)) and link[0] == heading.tag:
            field = as_equivalent(clean_heading(field._replace(tag=heading.tag)))
        if field is heading:
            fields += [wanted, as_equivalent(former)]
        elif field.tag not in ("4" + ending, "7" + ending) or field.first("6") or conflict_key(field) != key:
            fields.append(field)
        elif field.tag[0] == "4":
            fields.append(former._replace(tag=field.tag))
    return replace(record, fields=tuple(sorted(fields, key=lambda field: field.tag[0])))
