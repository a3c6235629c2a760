"""Gathering a dump's entities into batches for loading, and counting the rest."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO

from mustanad_cataloguing.reference import ReferenceEntity, ReferenceFile
from mustanad_formats.messages import placed
from mustanad_formats.reference.reading import read_dump
from mustanad_marc.findings import Finding
from mustanad_marc.headings import heading_script
from mustanad_text.scripts import ARABIC

_MAX_FAULTS = 20
#: A batch ends at about this many fields, which is 2 MB of JSON; or after this many entries, for the progress bar.
_BATCH_FIELDS, _BATCH_ENTRIES = 12_000, 50_000


@dataclass
class DumpCounts:
    entries: int = 0
    passed_over: int = 0
    """Entries that are sound, and of nothing that is wanted."""
    broken: int = 0
    faults: list[Finding] = field(default_factory=list)
    """Those of the first few broken entries."""


def read_batches(
    stream: IO[bytes], counts: DumpCounts, arabic_script: bool = False
) -> Iterator[dict[ReferenceFile, list[ReferenceEntity]]]:
    """Yield a dump's entities by reference file, a batch at a time. A batch may be empty.

    With `arabic_script`, an entity with no form in that script is passed over.
    """
    batch: dict[ReferenceFile, list[ReferenceEntity]] = defaultdict(list)
    size = 0
    for place, entity, fault in read_dump(stream):
        counts.entries += 1
        forms = (*entity.headings, *entity.variants) if entity else ()
        if fault:
            counts.broken += 1
            counts.faults += [placed(fault, place)] * (counts.broken <= _MAX_FAULTS)
        elif entity and (not arabic_script or ARABIC in map(heading_script, forms)):
            batch[entity.file].append(entity)
            size += len(forms) + len(entity.attributes)
        else:
            counts.passed_over += 1
        if size >= _BATCH_FIELDS or counts.entries % _BATCH_ENTRIES == 0:
            yield batch
            batch, size = defaultdict(list), 0
    yield batch
