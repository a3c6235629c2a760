"""Filing as a librarian does it: sort keys for Persian, Arabic and Latin headings, and for call numbers."""

from mustanad_filing.entry import Entry, EntryType, EntryUse, FilingError, read_entry
from mustanad_filing.explanation import Explanation, Step, explain
from mustanad_filing.filer import BLOCKS, RULE_SETS, Filer, RuleSet, sort_key
from mustanad_filing.foreign import doubtful_names, foreign_names
from mustanad_filing.guides import GuideRange, guide_ranges
from mustanad_filing.marc_headings import heading_entry
from mustanad_filing.marc_records import RecordEntry, call_numbers, record_entries
from mustanad_filing.profile import Profile, word_list_names
from mustanad_filing.references import Reference, references_for

__all__ = [
    "BLOCKS",
    "RULE_SETS",
    "Entry",
    "EntryType",
    "EntryUse",
    "Explanation",
    "Filer",
    "FilingError",
    "GuideRange",
    "Profile",
    "RecordEntry",
    "Reference",
    "RuleSet",
    "Step",
    "call_numbers",
    "doubtful_names",
    "explain",
    "foreign_names",
    "guide_ranges",
    "heading_entry",
    "read_entry",
    "record_entries",
    "references_for",
    "sort_key",
    "word_list_names",
]
