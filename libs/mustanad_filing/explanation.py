"""Why does this file here? The rules that shaped a key, in the three languages of the catalogue."""

import re
import unicodedata
from typing import NamedTuple

from mustanad_filing import alphabet
from mustanad_filing.cleaning import without_non_sort
from mustanad_filing.entry import Entry
from mustanad_filing.filer import BLOCKS, Filer, default_filer
from mustanad_filing.layout import prepared
from mustanad_filing.wording import REASONS
from mustanad_marc.findings import Phrase
from mustanad_text.folding import tidy
from mustanad_text.scripts import LATIN

_METHODS = {"nli-fa": "letter-by-letter", "nli-fa-words": "word-by-word", "ar": "ar-letters"}
#: Persian rules that change nothing, or that cleaning has applied: they show in the text itself.
_IN_CLEAN_TEXT = {
    "punctuation": r"[.,:;!?()\[\]«»\"-]", "madda": "آ", "hamza": "[أإؤئ]", "silent-vav": r"\bخو[ای]",
    "abu": r"\b[اأ]ب(?:و|[ای]\b)", "banu": r"\bبن[وی]\b", "silent-he": r"\wه\b",
}  # fmt: skip
_IN_TYPED_TEXT = {"marks": "[\u064e-\u0652\u0640]", "tanwin": "ا\u064b|\u064bا"}


class Step(NamedTuple):
    rule: str
    """`PF-1` to `PF-35`, `AR-1` to `AR-4`, `LA-1`, `LA-2`, `block`, `non-filing` or `override`."""
    message: Phrase
    before: str
    after: str
    likelier: bool
    """The spelling could not settle it, and the likelier reading was taken. An override corrects a wrong one."""


class Explanation(NamedTuple):
    key: bytes
    filing_form: str
    """What is compared with other entries: for a person, the surname."""
    steps: tuple[Step, ...]


def filing_form(block: str, place: bytes) -> str:
    """The words in a key that are compared with other entries."""
    return alphabet_of(block).decode(place.partition(alphabet.END)[0])


def alphabet_of(block: str) -> alphabet.Alphabet:
    """Return the alphabet in which a block's keys are written."""
    return alphabet.PERSIAN if block.startswith("nli-fa") else alphabet.ARABIC


def explain(entry: Entry | str, rules: str = "nli-fa", filer: Filer | None = None) -> Explanation:
    """The key of an entry, and each rule that had a part in it."""
    filer = filer or default_filer()
    entry = Entry(entry) if isinstance(entry, str) else entry
    trail: list[tuple[str, str, str]] = []
    block, _ = filer.place(entry, rules, trail)
    if entry.file_as:
        trail.insert(0, ("override", entry.text, entry.file_as))
    if rules in ("dewey", "lcc"):
        form = prepared(entry.file_as or entry.text)[0].upper()
    else:
        shown = "nli-fa-words" if block == "nli-fa" else rules
        form = filing_form(*filer.place(entry, shown))
        opening, closing = _general_reasons(entry, rules, block), _order_reasons(entry)
        trail = [*((name, "", "") for name in opening), *trail, *((name, "", "") for name in closing)]
    steps = []
    for name, before, after in dict.fromkeys(trail):
        rule, phrase, likelier = REASONS[name]
        rule = "PF-35" if rules == "lcc" and rule == "PF-34" else rule
        before, after = tidy(before), tidy(after)
        steps.append(Step(rule, phrase.filled(before=before, after=after), before, after, likelier))
    return Explanation(filer.key(entry, rules), form, tuple(dict.fromkeys(steps)))


def _general_reasons(entry: Entry, rules: str, block: str) -> list[str]:
    text = entry.file_as or entry.text
    reasons = ["other-script"] if block != BLOCKS[rules][0] else []
    reasons.append(_METHODS.get(block, "latin-letters"))
    if without_non_sort(text)[0] != text:
        reasons.append("non-sort")
    if block.startswith("nli-fa"):
        cleaned, typed = prepared(text)[0], unicodedata.normalize("NFKC", text)
        reasons += [name for name, pattern in _IN_CLEAN_TEXT.items() if re.search(pattern, cleaned)]
        reasons += [name for name, pattern in _IN_TYPED_TEXT.items() if re.search(pattern, typed)]
    return reasons


def _order_reasons(entry: Entry) -> list[str]:
    is_name = entry.type in ("person", "corporate", "meeting")
    work = entry.uniform_title or entry.title
    own_work = is_name and entry.use != "subject" and bool(work)
    applies = {
        "surname-first": entry.type == "person",
        "units": entry.type == "corporate" and ". " in entry.text,
        "reference": entry.use in ("reference", "explanatory"),
        "name-as-subject": is_name and entry.use == "subject",
        "title-main": entry.type == "title" and entry.use == "main",
        "series": entry.type == "series",
        "by-main-entry": entry.type in ("title", "subject") and bool(entry.main_entry),
        "by-title": own_work,
        "latin-title": own_work and prepared(work or "")[2] == LATIN != prepared(entry.text)[2],
        "uniform-title": bool(entry.uniform_title),
    }
    return [name for name, holds in applies.items() if holds]
