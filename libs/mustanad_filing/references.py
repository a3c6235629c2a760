"""The references and explanatory entries that the Persian rules ask for when a heading is filed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mustanad_filing.cleaning import PIECES
from mustanad_filing.entry import Entry
from mustanad_filing.filer import Filer, default_filer
from mustanad_filing.layout import prepared
from mustanad_filing.lexicon import Lexicon
from mustanad_i18n import tr
from mustanad_marc.findings import Phrase
from mustanad_text.folding import tidy

_BOTH_SPELLINGS = tr("Entries that begin with «{chosen}» or «{other}» file here.")
#: What is looked for in a heading as it is shown, on either keyboard, and the form that a reference leads from.
_ABU = re.compile("^(\\W*[اأ]ب)[ایيى]")
_BANU = re.compile("^(\\W*بن)و")
_ONE_BEFORE = re.compile("^(\\W*)[یي][کك][ \u200c]?(?=صد|هزار)")
_OLD_TEHRAN = re.compile("^ط(?=هران)")
_NAMED_VERSES = {"الکرسی": "۲۵۵", "تطهیر": "۳۳", "مباهله": "۶۱", "نور": "۳۵", "ولایت": "۵۵", "تبلیغ": "۶۷"}
_VERSE = re.compile("(?<=آ[یي][هةت][ \u200c])\\w+")


class Reference(NamedTuple):
    rule: str
    entry: Entry
    """Where it files. Its `use` is `reference` or `explanatory`."""
    target: str | None
    """The heading to see."""
    note: Phrase | None = None


def references_for(entry: Entry, filer: Filer | None = None) -> list[Reference]:
    """The references for one heading under `nli-fa` and `nli-fa-words`. Several headings may ask for the same one."""
    cleaned = prepared(entry.text)[0]
    if cleaned.isascii() or entry.use in ("reference", "explanatory"):
        return []
    lexicon = (filer or default_filer()).lexicon
    first = cleaned.partition(" ")[0]
    if not first.isalpha():
        first = next((found[0] for found in PIECES.finditer(cleaned) if found[0][0].isalnum()), "")
    references = list(_spelling_references(first, entry.type == "person", lexicon))
    for rule, form in _other_forms(entry, cleaned, first, lexicon):
        kind = "title" if rule == "PF-3" else entry.type
        references.append(Reference(rule, Entry(form, kind, "reference"), tidy(entry.text)))
    return references


def _spelling_references(first: str, person: bool, lexicon: Lexicon) -> Iterator[Reference]:
    spellings = lexicon.spellings[person]
    other = spellings.usual_other.get(first)
    if other is None and (found := spellings.find(first)) and found.start() == 0:
        other = found[0]
    if other:
        chosen = spellings.chosen[other]
        yield Reference(
            "PF-12", Entry(chosen, "subject", "explanatory"), None, _BOTH_SPELLINGS.filled(chosen=chosen, other=other)
        )
        yield Reference("PF-12", Entry(other, "subject", "reference"), chosen)


def _other_forms(entry: Entry, cleaned: str, first: str, lexicon: Lexicon) -> Iterator[tuple[str, str]]:
    is_title = entry.type in ("title", "uniform_title", "series")

    def changed(pattern: re.Pattern[str], form: str) -> str:
        return pattern.sub(form, tidy(entry.text), 1)

    if is_title and ("ال" + first if entry.text.startswith("\x98ال\x9c") else first) in lexicon["known-with-article"]:
        yield "PF-3", tidy(entry.text)
    if first[:3] in ("ابا", "ابی", "أبا", "أبی") and _is_kunya(first, cleaned, lexicon):
        yield "PF-10", changed(_ABU, r"\1و")
    if first == "بنو" or (first.startswith("بنو") and (first[3:5] == "ال" or first[3:] in lexicon["given-names"])):
        yield "PF-11", changed(_BANU, r"\1ی")
    if entry.type == "person" and first.startswith("طهران"):
        yield "PF-12", changed(_OLD_TEHRAN, "ت")
    if is_title and first.startswith("ب"):
        shown, second = tidy(entry.text), cleaned.partition(" ")[2].partition(" ")[0]
        if first == "به" and second in lexicon["be-doubtful"]:
            yield "PF-15", re.sub("به ", "ب", shown, count=1)
        elif first[1:] in lexicon["be-doubtful"] and entry.language != "ara":
            yield "PF-15", re.sub("ب", "به ", shown, count=1)
    if first.startswith("یک") and _ONE_BEFORE.match(cleaned) and entry.type != "person":
        yield "PF-19", changed(_ONE_BEFORE, r"\1")
    verse = _VERSE.search(cleaned) if first == "قرآن" and entry.type == "uniform_title" else None
    if verse and verse[0] in _NAMED_VERSES:
        yield "PF-31", changed(_VERSE, _NAMED_VERSES[verse[0]])


def _is_kunya(first: str, cleaned: str, lexicon: Lexicon) -> bool:
    """ابی طالب and ابابکر are; ابیات and ابابیل are not."""
    name = first[3:]
    return (name.startswith("ال") or lexicon.is_given_name(name) or name in ("طالب", "ذر")) if name else " " in cleaned
