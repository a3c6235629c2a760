"""The order of entries that begin alike, PF-20 to PF-33, as the elements of a key.

    person:  surname . PERSON forenames . dates . rank ...
    other:   words . OTHER numbers and periods . rank ...

After the rank come the title, main entry, year and edition, in the order that the rank asks for.
"""

import re
from functools import lru_cache

from mustanad_filing.alphabet import END, FIRM_GAP, GAP, INNER_END, NUMBERED_PART, number_key
from mustanad_filing.cleaning import block_of, clean, without_non_sort
from mustanad_filing.entry import Entry, EntryType
from mustanad_filing.lexicon import Lexicon
from mustanad_filing.parts import Number, Part, heading_parts, subdivision_parts, subdivisions
from mustanad_filing.persons import PersonReader
from mustanad_filing.steps import Speller, Steps, Style, note
from mustanad_filing.years import MAY_HOLD_DATES, Period, read_period
from mustanad_text.folding import fold, words
from mustanad_text.ordinals import ordinal_value, read_ordinal
from mustanad_text.scripts import ARABIC, NO_SCRIPT

_EXPLANATORY, _PERSON, _OTHER = b"\x05", b"\x06", b"\x07"
_REFERENCE, _OWN_WORKS, _ABOUT, _SUBDIVIDED = b"\x05", b"\x06", b"\x07", b"\x08"
_NO_NUMBERS = END + _OTHER + END
_DIGITS = re.compile("[0-9]+")
_COMPOUND_FORENAME = re.compile(r"(?:(?<=\bعبد)|(?<=\b[اأ]بو)) | (?=(?:الدین|الله|اله)\b)")
#: A single dash opens a subdivision too, where it cannot be part of the dates.
_AFTER_NAME = re.compile(r"--(?!-)|(?<=[^0-9,?]) - (?=[^\W\d][^0-9-]*(?:-|$))")
_REMEMBERED = 30_000
_STYLES = {
    (kind, opens, literal, arabic): Style(
        kind == "person", kind in ("person", "corporate", "meeting"), opens, literal, arabic
    )
    for kind in ("person", "corporate", "meeting", "uniform_title", "series", "title", "subject")
    for opens in (False, True)
    for literal in (False, True)
    for arabic in (False, True)
}

#: The key of a heading as far as its rank, and the key of a person's subdivisions.
HeadingKey = tuple[bytes, bytes]


@lru_cache(maxsize=_REMEMBERED)
def prepared(text: str) -> tuple[str, bool, str]:
    """The clean text, whether an article may still be looked for, and the script of its first element."""
    text, settled = without_non_sort(text)
    cleaned = clean(text)
    return cleaned, not settled, block_of(cleaned)


class Layout:
    """Makes the keys of the entries of one script, under one set of rules for its words."""

    def __init__(self, lexicon: Lexicon, own: Speller, arabic: Speller, latin: Speller, persian: bool) -> None:
        self._lexicon = lexicon
        self.speller, self._arabic, self._latin = own, arabic, latin
        self._persian = persian
        self._persons = PersonReader(lexicon)
        self._heading = lru_cache(_REMEMBERED)(self._heading_key)
        self._year = lru_cache(_REMEMBERED)(self._year_key)

    def forget(self) -> None:
        """Drop the cached headings."""
        self._heading.cache_clear()

    def key(self, entry: Entry, steps: Steps = None) -> bytes:
        """Return an entry's key: its heading, then what orders entries that begin alike."""
        text, kind, use, main_entry, uniform_title, title, year, edition, number, language, file_as = entry
        arabic, literal = language == "ara" and self._persian, bool(file_as)
        if use == "reference" and self._persian and not literal:
            text, literal = self._reference_form(text, kind, steps)
        if steps is None:
            heading, subdivided = self._heading(file_as or text, kind, literal, arabic, True)
        else:
            heading, subdivided = self._heading_key(file_as or text, kind, literal, arabic, True, steps)
        if use == "explanatory":
            return heading.partition(END)[0] + END + _EXPLANATORY
        if use is None and not (subdivided or any(entry[3:9])):
            return heading + (_ABOUT if kind in ("title", "subject", "series") else _OWN_WORKS)
        work = own_title = self._subordinate(title, "title", arabic) if title else b""
        if uniform_title:
            work = self._subordinate(uniform_title, "uniform_title", arabic)
        author = self._subordinate(main_entry, "person", False) if main_entry else b""
        elements: tuple[bytes, ...]
        if subdivided:
            rank, elements = _SUBDIVIDED, (subdivided, b"" if use == "reference" else _ABOUT + (author or work), work)
        elif use == "reference" and not work:
            return heading + _REFERENCE
        elif use == "subject" or kind in ("subject", "series") or (kind == "title" and use != "main"):
            rank, elements = _ABOUT, (_numbers(number) if number is not None else b"", author or work, work)
        else:
            own = _nested(heading) if work and use != "reference" else b""
            rank, elements = _OWN_WORKS, (work, author or own)
        issue = (self._year(year) if year else b"", _edition(edition) if edition else b"")
        return heading + rank + END.join((*elements, *issue, own_title if uniform_title else b"")).rstrip(END)

    def _reference_form(self, text: str, kind: EntryType, steps: Steps) -> tuple[str, bool]:
        """A reference from a spelling files under that spelling (PF-12), and one from a title under its ال (PF-3)."""
        cleaned = prepared(text)[0].strip(" .")
        if cleaned.isalpha() and self._lexicon.spellings[kind == "person"].find(cleaned):
            note(steps, "own-spelling", cleaned)
            return text, True
        if kind == "title" and cleaned.startswith("ال"):
            note(steps, "article-reference", cleaned.partition(" ")[0])
            return "\x98\x9c" + text, False
        return text, False

    def _subordinate(self, text: str, kind: EntryType, arabic: bool) -> bytes:
        return self._heading(text, kind, False, arabic, False)[0]

    def _heading_key(
        self, text: str, kind: EntryType, literal: bool, arabic: bool, leads: bool, steps: Steps = None
    ) -> HeadingKey:
        cleaned, opens, script = prepared(text)
        speller = self.speller
        if not leads:
            if script != NO_SCRIPT:
                speller = self._arabic if script == ARABIC else self._latin
            if speller is self.speller:  # Most titles and main entries are headings too.
                return _nested(self._heading(text, kind, False, arabic, True)[0]), b""
            return _nested(self._key_of(cleaned, kind, _STYLES[kind, opens, False, arabic], speller, None)[0]), b""
        return self._key_of(cleaned, kind, _STYLES[kind, opens, literal, arabic], speller, steps)

    def _key_of(self, text: str, kind: EntryType, style: Style, speller: Speller, steps: Steps) -> HeadingKey:
        if kind == "title" or (kind == "subject" and not MAY_HOLD_DATES.search(text)):
            return speller.spell(text, style, steps) + _NO_NUMBERS, b""
        if kind == "person":
            return self._person_key(text, style, speller, steps)
        compared, rest = self._parts_key(heading_parts(text, kind), style, speller, steps, kind == "subject")
        return compared + END + _OTHER + rest + END, b""

    def _person_key(self, text: str, style: Style, speller: Speller, steps: Steps) -> HeadingKey:
        name, topics = text, ""
        if ("--" in text or " - " in text) and (dash := _AFTER_NAME.search(text)):
            name, topics = text[: dash.start()], text[dash.end() :]
        surname, forenames, dates = self._persons.read(name, steps)
        key = speller.spell(surname, style, steps) + END + _PERSON
        if forenames:
            if self._persian and " " in forenames and ("ال" in forenames or "عبد" in forenames or "بو" in forenames):
                forenames = _COMPOUND_FORENAME.sub("", forenames)
            later = _STYLES["person", False, style.literal, style.arabic]
            key += speller.spell(forenames, later, steps).replace(GAP, FIRM_GAP)
        if dates:
            dates = dates.placed(self._persian and speller is self._arabic and dates.may_be_hijri)
            note(steps, "dates", after=dates)
        subdivided = b""
        if topics := topics.strip():
            later = _STYLES["subject", False, style.literal, style.arabic]
            subdivided = INNER_END.join(self._parts_key(subdivision_parts(subdivisions(topics)), later, speller, steps))
        return key + END + (dates.key() if dates else b"") + END, subdivided

    def _parts_key(
        self, parts: list[Part], style: Style, speller: Speller, steps: Steps, subject: bool = True
    ) -> tuple[bytes, bytes]:
        """The key of what is compared with other entries, and the key of what follows."""
        if len(parts) == 1 and isinstance(parts[0], str):
            return speller.spell(parts[0], style, steps), b""
        gap = FIRM_GAP if speller is self._latin else GAP
        compared: list[bytes] = []
        rest = b""
        for part in parts:
            if isinstance(part, Period):
                # A subject may be about any age, but a meeting or an edition before 1450 is dated from the Hijra.
                period = part.placed(
                    self._persian and (self._counts_from_hijra(parts) if subject else part.may_be_hijri)
                )
                note(steps, "period", after=period if part.may_be_hijri else part)
                rest += FIRM_GAP + period.key() + FIRM_GAP
            elif isinstance(part, Number):
                note(steps, "numbered-part" if part.in_place else "number", after=part.digits)
                if part.in_place and not rest:
                    compared.append(NUMBERED_PART + number_key(part.digits))
                else:
                    rest += FIRM_GAP + number_key(part.digits) + FIRM_GAP
            elif part and (key := speller.spell(part, style, steps)):
                style = style._replace(opens=False) if style.opens else style
                if rest:
                    rest += gap + key
                else:
                    compared.append(key)
        return gap.join(compared), rest

    def _counts_from_hijra(self, parts: list[Part]) -> bool:
        """Decided by the words before the first date, so that the entries to be compared are all read alike."""
        for part in parts:
            if not isinstance(part, str):
                break
            if not self._lexicon["hijri-subjects"].isdisjoint(re.findall(r"\w+", part)):
                return True
        return False

    def _year_key(self, year: int | str) -> bytes:
        """No book was printed before 1450, so a lower year is a Hijri one."""
        period = read_period(clean(str(year)))
        return period.placed(period.may_be_hijri).key() if period else b""


def _nested(heading: bytes) -> bytes:
    """The key of a heading as one element of another key."""
    return heading.rstrip(END).removesuffix(END + _OTHER).replace(END, INNER_END)


def _numbers(number: int | str) -> bytes:
    text = clean(str(number))
    found = _DIGITS.findall(text) or [str(value) for value in [ordinal_value(text.rpartition(" ")[2])] if value]
    return b"".join(map(number_key, found))


@lru_cache(maxsize=2000)
def _edition(edition: int | str) -> bytes:
    """The first number of an edition statement, in digits or in words."""
    folded = words(fold(str(edition)))
    for at, word in enumerate(folded):
        if digits := _DIGITS.match(word):
            return number_key(digits[0])
        if ordinal := read_ordinal(folded, at):
            return number_key(str(ordinal[0]))
    return b""
