"""Handing ISIS fields to the profile that knows what they mean."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import TYPE_CHECKING

from mustanad_formats.delimited import Row
from mustanad_formats.isis import Tagged
from mustanad_formats.item import Draft, UnreadableFile
from mustanad_formats.messages import finding
from mustanad_formats.options import ReadOptions

if TYPE_CHECKING:
    from mustanad_aldoc import Profile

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
    from mustanad_aldoc import convert, load_profile, recognise

    first = list(islice(records, _SAMPLE))
    if not profile and (votes := Counter(filter(None, (recognise(pairs) for _, pairs in first if pairs)))):
        profile = load_profile(votes.most_common(1)[0][0])
    for draft, pairs in chain(first, records):
        draft.converted_from = "aldoc" if profile and profile.name.startswith("aldoc") else "isis"
        if pairs:
            draft.record, findings = convert(pairs, profile)
            draft.findings += findings
        yield draft


def is_isis_header(cells: Sequence[str]) -> bool:
    """Tell whether a table's header has the tags of a known ISIS database."""
    from mustanad_aldoc import recognise

    return len(cells) > 2 and recognise([(cell, "x") for cell in cells if cell]) is not None


def tagged_rows(rows: Iterator[Row]) -> Iterator[Tagged]:
    """Read a table whose headers are tags or mnemonics as ISIS records. A cell has a line for each occurrence."""
    header = next((row.cells for row in rows if sum(map(bool, row.cells)) > 1), [])
    for row in rows:
        cells = zip(header, row.cells, strict=False)
        yield row.draft, [(tag, value) for tag, cell in cells for value in cell.split("\n") if value]
