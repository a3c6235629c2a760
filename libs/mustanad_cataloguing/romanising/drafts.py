"""Drafting a whole heading in the other script."""

import re
from typing import NamedTuple

from mustanad_cataloguing.orthography import has_inner_maqsura, has_persian_letters, looks_persian
from mustanad_cataloguing.romanising.letters import PERSIAN_ROMANISATION, is_marked
from mustanad_cataloguing.romanising.lexicon import Counts, Lexicon
from mustanad_cataloguing.romanising.to_arabic import arabise_phrase, on_keyboard
from mustanad_cataloguing.romanising.to_latin import romanise_phrase
from mustanad_cataloguing.romanising.words import ARABIC_WORD, LATIN_WORD, is_date, latin_parts, phrases, unify_signs
from mustanad_marc.headings import heading_part, heading_script
from mustanad_marc.record import Field
from mustanad_text.date_writing import current_dates
from mustanad_text.folding import tidy
from mustanad_text.ordinals import ordinal_value
from mustanad_text.scripts import ARABIC, LATIN

_LATIN_SIGNS = str.maketrans("،؛؟٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹", ",;?" + "0123456789" * 2)
_ARABIC_SIGNS = str.maketrans(",;?", "،؛؟")
_ARABIC_SOUND = re.compile("[عحصضقظة]")
_AROUND_DATES = re.compile(r"([\s(]*)(.*?)([\s,،;؛:.)]*)", re.DOTALL)


class Draft(NamedTuple):
    """A heading in the other script, for a cataloguer to correct."""

    field: Field
    script: str
    """That of the draft: `Latn` or `Arab`."""
    language: str
    """`ara` or `per`."""
    unknown: tuple[str, ...]
    """The words of the draft that are guesses, because nothing has taught them."""


def draft_heading(heading: Field, counts: Counts, language: str | None = None) -> Draft | None:
    """Draft a heading in Arabic script in ALA-LC, or a romanised one in Arabic script. None for any other script.

    `counts` need hold only the heading's `lookup_keys`. The `language`, `ara` or `per`, is guessed if it is not given.
    """
    return _draft(heading_part(heading), Lexicon(counts, _european_weight(heading)), language)


def lookup_keys(heading: Field) -> set[str]:
    """Return the keys of the counts that `draft_heading` may read for a heading."""
    lexicon = Lexicon({}, _european_weight(heading))
    for language in (None, "ara", "per"):
        _draft(heading_part(heading), lexicon, language)
    return lexicon.asked - {""}


def is_translation(heading: Field, draft: Draft) -> bool:
    """Whether a body's name in Latin letters seems to be in English or the like, so that its draft is of no use.

    It does if it has none of ALA-LC's marks and prefixes, and half of its words or more are unknown.
    """
    if draft.script != ARABIC or heading.tag[1:] == "00":
        return False
    words = LATIN_WORD.findall(unify_signs(" ".join(heading.values("abe"))))
    romanised = any(is_marked(word) or latin_parts(word).prefix for word in words)
    return not romanised and 2 * len(draft.unknown) >= len(words)


def _european_weight(heading: Field) -> float:
    """An Arab's name is romanised even if a namesake spells it Gibran. A name with a $q is mostly a European's."""
    if heading.tag[1:] == "00" and _ARABIC_SOUND.search(heading.first("a") or ""):
        return 0
    return 10 if heading.first("q") else 0.1


def _draft(heading: Field, lexicon: Lexicon, language: str | None) -> Draft | None:
    script = heading_script(heading)
    if script not in (ARABIC, LATIN) or not heading.subfields:
        return None
    to_latin = script == ARABIC
    parts = [(code, tidy(text) if to_latin else unify_signs(text)) for code, text in heading.subfields]
    name = " ".join(text for code, text in parts if not is_date(heading, code))
    language = language or _language(name, lexicon, to_latin)
    is_person, is_entry = heading.tag[1:] == "00", True
    look_up = lexicon.latin if to_latin else lexicon.arabic
    subfields, unknown = [], []
    for code, text in parts:
        if is_date(heading, code) and (dates := _dates(code, text, "eng" if to_latin else language)):
            written = dates
        else:
            written = ""
            for phrase, after, conventional in phrases(heading, code, text):
                guessed: list[str] = []
                if conventional and (named := look_up(phrase, language, "phrase")):
                    phrase = named if to_latin else on_keyboard(named, language)
                elif to_latin:
                    phrase, guessed = romanise_phrase(phrase, lexicon, language, is_person=is_person, is_entry=is_entry)
                else:
                    phrase, guessed = arabise_phrase(
                        phrase, lexicon, language, is_person=is_person, is_entry=is_entry, is_romanised=is_marked(name)
                    )
                written += phrase + (after.lstrip() if after.lstrip().startswith((",", "،")) else after)
                unknown += guessed
                is_entry = is_entry and not phrase
        subfields.append((code, tidy(written).translate(_LATIN_SIGNS if to_latin else _ARABIC_SIGNS)))
    field = heading.with_subfields(tuple(subfields))
    return Draft(field, LATIN if to_latin else ARABIC, language, tuple(dict.fromkeys(filter(None, unknown))))


def _language(name: str, lexicon: Lexicon, to_latin: bool) -> str:
    """Persian by its own letters or marks, or where more of the words are known only as Persian than only as Arabic."""
    words = ARABIC_WORD.findall(name) if to_latin else [latin_parts(word).stem for word in LATIN_WORD.findall(name)]
    known = [lexicon.languages(word) for word in words]
    # Older Persian records have ى for every ی.
    typed = looks_persian(name) or ("ة" not in name and (has_persian_letters(name) or has_inner_maqsura(name)))
    if typed if to_latin else PERSIAN_ROMANISATION.search(name):
        return "per"
    return "per" if known.count({"per"}) > known.count({"ara"}) else "ara"


def _dates(code: str, text: str, language: str) -> str | None:
    """Write dates or a meeting's number in a language. None if they are in words that must be drafted as such."""
    found = _AROUND_DATES.fullmatch(text)
    assert found is not None
    before, dates, after = found.groups()
    if code != "n":
        written = current_dates(dates, language)
    elif number := ordinal_value(dates):
        ending = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
        written = f"{number}{ending if language == 'eng' else ''}"
    else:
        written = None
    return written and before + written + after
