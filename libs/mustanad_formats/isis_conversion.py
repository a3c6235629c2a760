"""Handing ISIS fields to the profile that knows what they mean."""

from collections import ChainMap, Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING

from mustanad_formats.delimited import Row
from mustanad_formats.isis import Tagged
from mustanad_formats.item import Draft, IsisSource, UnreadableFile
from mustanad_formats.messages import finding
from mustanad_formats.options import ReadOptions

if TYPE_CHECKING:
    from mustanad_aldoc import Profile
    from mustanad_aldoc.profiles import Body

_SAMPLE = 25


def chosen_profile(options: ReadOptions) -> "Profile | None":
    """Load the profile that the options name, if any."""
    if options.profile is None:
        return None
    from mustanad_aldoc import ProfileError, load_profile

    try:
        return load_profile(options.profile)
    except ProfileError as error:
        raise UnreadableFile(finding("isis-profile", detail=error)) from None


def converted(records: Iterator[Tagged], profile: "Profile | None") -> Iterator[Draft]:
    """Convert ISIS records to MARC 21.

    Without a chosen profile, the one that most of the first records fit serves the whole file.
    """
    from mustanad_aldoc import load_profile, recognise
    from mustanad_aldoc.conversion import read_record

    first = list(islice(records, _SAMPLE))
    if not profile and (votes := Counter(filter(None, (recognise(pairs) for _, pairs in first if pairs)))):
        profile = load_profile(votes.most_common(1)[0][0])
    # A unit in a master file may give only the code of its parent, which comes before it.
    parents: dict[str, Body] = {}
    if profile and profile.is_master:
        profile = replace(profile, bodies=ChainMap(dict(profile.bodies), parents))
    for draft, pairs in chain(first, records):
        draft.converted_from = "aldoc" if profile and profile.name.startswith("aldoc") else "isis"
        if pairs:
            source = draft.isis or IsisSource(pairs)
            reading = read_record(pairs, profile, source.opening)
            draft.record, draft.isis = reading.conversion.record, replace(source, reading=reading)
            draft.findings += reading.conversion.findings
            if reading.entry and not reading.entry.is_unit:
                parents[reading.entry.code] = reading.entry.body
        yield draft


def is_isis_header(cells: Sequence[str]) -> bool:
    """Tell whether a table's header has the tags of a known ISIS database."""
    from mustanad_aldoc import recognise

    fits = recognise([(cell, "x") for cell in cells if cell]) if len(cells) > 1 else None
    return fits == "aldoc-master" or (fits is not None and len(cells) > 2)


def tagged_rows(rows: Iterator[Row]) -> Iterator[Tagged]:
    """Read a table whose headers are tags or mnemonics as ISIS records. A cell has a line for each occurrence."""
    header = next((row.cells for row in rows if sum(map(bool, row.cells)) > 1), [])
    for row in rows:
        cells = zip(header, row.cells, strict=False)
        yield row.draft, [(tag, value) for tag, cell in cells for value in cell.split("\n") if value]
