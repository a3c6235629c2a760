"""A member's records on their way back, made from the record as contributed and its links."""

from collections.abc import AsyncIterator, Mapping

from mustanad_cataloguing import (
    Corrected,
    Link,
    cataloguing_language,
    heading_language,
    review_record,
    script_of_language,
)
from mustanad_cataloguing.series import series_headings
from mustanad_cataloguing.series_matching import untraced_statements
from mustanad_marc.headings import find_headings
from mustanad_marc.record import Record
from mustanad_runtime.audience import PUBLIC, Audience
from mustanad_runtime.store import Document, Reader, prefix
from mustanad_search.exports.authorised_forms import fetch_authorised_forms
from mustanad_search.exports.editions import Editions, ExportOptions, fetch_editions, link_of, link_of_format_1
from mustanad_search.exports.journal import between, changed_records
from mustanad_search.exports.tracker import FORMAT, Control, ControlledHeading, control_of, current_ids, is_linked
from mustanad_search.storage.records import RECORD_STATES, RECORDS, library_prefix, split_key, stored_record

PAGE = 100


def apply_control(
    record: Record,
    control: Control | None,
    editions: Editions,
    options: ExportOptions,
    library: str,
    format: int = FORMAT,
) -> Corrected:
    """Correct a record by its control: the authorities that govern its headings.

    Where no language is asked for, each heading's own chooses. With no control the record is as it came.
    """
    if control is None:
        return Corrected(record, [])
    found = (*find_headings(record), *series_headings(record)) if control and options.flip else ()
    if options.flip and any(row[0] == "490" for row in control):
        found += tuple(untraced_statements(record))
    headings, stated = {(one.tag, one.occurrence): one for one in found}, cataloguing_language(record)
    links = {}
    for row in (ControlledHeading(*row) for row in control):
        if (heading := headings.get(row[:2])) is None:
            links[row[:2]] = Link(row.cited, {}, doubted=row.doubted)
        elif format < FORMAT:
            links[row[:2]] = link_of_format_1(row, heading, options.language or stated, editions, options)
        else:
            own = next(filter(None, (heading_language(form, record) for form in heading.forms)), stated)
            links[row[:2]] = link_of(row, heading, options.language or own, editions, options, library)
    script = options.script or script_of_language(options.language)
    return review_record(record, links, options.flip, script, unchecked=format < FORMAT, language=options.language)


async def review_records(
    reader: Reader, stored: Mapping[str, Document], options: ExportOptions
) -> dict[str, Corrected]:
    """Correct stored records, and list the changes made and held back.

    One whose links have not caught up with its version is left as it came.
    """
    states = await reader.get_many(RECORD_STATES, stored)
    states = {key: state for key, state in states.items() if state["held"] == stored[key]["version"]}
    states = {key: state for key, state in states.items() if is_linked(state)}
    known = await fetch_authorised_forms(reader, (id for state in states.values() for id in current_ids(state)))
    controls = {key: control_of(state, known) for key, state in states.items()}
    editions = await fetch_editions(reader, controls.values(), known, options)
    return {
        key: apply_control(stored_record(one), controls.get(key), editions, options, split_key(key)[0])
        for key, one in stored.items()
    }


async def correct_records(
    reader: Reader, stored: Mapping[str, Document], options: ExportOptions, audience: Audience = PUBLIC
) -> dict[str, Record]:
    """The corrected records as this audience may see them."""
    reviewed = await review_records(reader, stored, options)
    return {key: audience.bibliographic(record, split_key(key)[0]) for key, (record, _) in reviewed.items()}


async def stored_records(reader: Reader, library: str | None, since: int | None) -> AsyncIterator[dict[str, Document]]:
    """Pages of live records: all of them by library and 001, or one library's that changed after a stamp."""
    if since is None:
        async for page in reader.pages(RECORDS, prefix(library_prefix(library)), size=PAGE):
            yield dict(page)
        return
    async for states in changed_records(reader, between(since + 1, library=library), PAGE):
        found = await reader.get_many(RECORDS, states)
        yield {key: found[key] for key in states if key in found}
