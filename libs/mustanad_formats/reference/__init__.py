"""Reading the dumps of outside authority files. See docs/guides/reference-files.md."""

from mustanad_formats.reference.batches import DumpCounts, read_batches
from mustanad_formats.reference.reading import DumpItem, read_dump

__all__ = ["DumpCounts", "DumpItem", "read_batches", "read_dump"]
