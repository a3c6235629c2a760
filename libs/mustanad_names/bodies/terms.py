"""Reads the words of one level of a name as terms: each with its senses, if it has any, and its sounds."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from mustanad_names.bodies.lexicon import (
    Entry,
    Group,
    bare_forms,
    content_words,
    entry_for,
    find_stems,
    lexicon,
    romanised_stems,
)
from mustanad_names.bodies.spelling import has_inner_hamza, on_seat
from mustanad_names.words import Word, read_word
from mustanad_text.ordinals import read_ordinal, roman_value

_MAX_TERMS = 30
# What a word's own letters would hide: l'École, King's, an-Najāḥ, U.N., البليدة2.
_ELISION = re.compile(r"\b(?:[dl]['’](?=\w)|[ae](?:sh|th|dh|[dnrstzṣṭḍẓš])-(?=\w))|['’]s\b", re.IGNORECASE)
_DOTTED = re.compile(r"\b(?:[A-Z]\.){2,}(?:[A-Z]\b)?")
_BEFORE_DIGITS = re.compile(r"(?<=[^\W\d]{3})(?=\d)")
_CONSTRUCT = re.compile("(?<=..)at$")
_JOINED_ARTICLE = re.compile("^[ae]l(?=...)")
_CAREFUL = re.compile("[āīūḥṣṭḍẓʻ]", re.IGNORECASE)
_ROMAN = re.compile("[IVX]{1,5}")


@dataclass(frozen=True, slots=True, eq=False)
class Term:
    """Terms are made once for each spelling, so that they can be compared by identity and cached in pairs."""

    written: str
    text: str
    """Folded, without the article."""
    stems: tuple[str, ...]
    """The listed words that it is a form of."""
    group: Group
    senses: frozenset[str]
    sounds: tuple[Word, ...]
    arabic: bool
    """It is written in Arabic script."""
    opening: str = ""
    """The class of its first consonant."""
    romanised: bool = False
    """It is in Latin letters, and its senses are those of the Arabic or Persian word that it sounds like."""
    in_phrase: bool = False

    @property
    def native(self) -> bool:
        return self.arabic or self.romanised

    @property
    def is_acronym(self) -> bool:
        return (
            self.written.isupper() and self.written.isascii() and 1 < len(self.written) < 10 and self.group != "number"
        )


@lru_cache(maxsize=50_000)
def read_term(written: str) -> Term:
    """Read one word as a term."""
    word = read_word(written)
    if word.text.isdecimal():
        return _number(word.text.lstrip("0") or "0", written)
    if _ROMAN.fullmatch(written) and (value := roman_value(written)):
        return _number(str(value), written)
    if word.arabic:
        return _arabic_term(written, word.text)
    lower = written.lower()
    spellings = list(dict.fromkeys([lower, _CONSTRUCT.sub("ah", lower), lower.replace("ou", "u")]))
    _, stems = find_stems([word.text], arabic=False)
    if entry := entry_for(stems):
        return _listed_latin(written, word.text, stems, entry)
    spellings += [bare for spelling in spellings if (bare := _JOINED_ARTICLE.sub("", spelling)) != spelling]
    spelt = [find_stems([stem], arabic=True)[1] for stem in romanised_stems(spellings)]
    term = _term(written, word.text, sum(spelt, ()) + stems, spellings, arabic=False)
    senses = term.senses.union(
        *(entry.senses for entry in map(entry_for, spelt) if entry and entry.group == term.group)
    )
    return replace(term, senses=senses, romanised=bool(spelt))


def _arabic_term(written: str, folded: str) -> Term:
    """An inner hamza is read on the seat that the lists know, and else on ئ, so that شؤون and شئون are one word."""

    def forms_of(spelling: str) -> list[str]:
        return [spelling] if written[0] in "أإآ" else bare_forms(spelling)

    forms = forms_of(folded)
    text, stems = find_stems(forms, arabic=True)
    sounds = [text] if text != folded and stems else forms
    if has_inner_hamza(written):
        usual, *others = (forms_of(on_seat(written, seat)) for seat in "ئؤأ")
        known = [form for seated in ([usual] if stems else [usual, *others]) for form in seated if entry_for((form,))]
        text, stems = find_stems(known[:1], arabic=True) if known else (text if stems else usual[0], stems)
    return _term(written, text, stems, sounds, arabic=True)


def _listed_latin(written: str, text: str, stems: tuple[str, ...], entry: Entry) -> Term:
    """Īrān and Millī are listed as they stand, but must also take their place in a romanised Persian phrase."""
    careful = bool(_CAREFUL.search(written))
    spelt = romanised_stems([written.lower()]) if careful or entry.group == "place" else []
    agreeing = tuple(stem for stem in spelt if (other := entry_for((stem,))) and other.senses & entry.senses)
    term = _term(written, text, stems + agreeing, [written.lower()], arabic=False)
    return replace(term, romanised=careful and bool(agreeing) and entry.group != "place")


def _term(written: str, text: str, stems: tuple[str, ...], spellings: list[str], *, arabic: bool) -> Term:
    group, senses = entry_for(stems) or Entry("proper", frozenset())
    sounds = tuple(map(read_word, dict.fromkeys(spellings)))
    return Term(written, text, stems, group, senses, sounds, arabic, sounds[0].keys[0][0])


@lru_cache(maxsize=5_000)
def _number(value: str, written: str) -> Term:
    return Term(written, value, (), "number", frozenset([value]), (), arabic=False)


@lru_cache(maxsize=20_000)
def _phrase(terms: tuple[Term, ...], entry: Entry) -> tuple[Term, ...]:
    """A place is one term however many words it has. The words of another phrase keep their own senses too."""
    if entry.group != "place":
        return tuple(
            replace(term, group=entry.group, senses=term.senses | entry.senses, in_phrase=True) for term in terms
        )
    text, written = "".join(term.text for term in terms), " ".join(term.written for term in terms)
    return (
        replace(terms[0], written=written, text=text, group="place", senses=entry.senses, sounds=(read_word(text),)),
    )


def read_terms(text: str) -> tuple[Term, ...]:
    """Read the words of a text as terms, without particles."""
    text = _DOTTED.sub(lambda found: found[0].replace(".", "") + " ", _BEFORE_DIGITS.sub(" ", _ELISION.sub(" ", text)))
    written = content_words(text)[:_MAX_TERMS]
    folded = [read_word(word).text for word in written]
    single = [read_term(word) for word in written]
    terms: list[Term] = []
    at = 0
    while at < len(single):
        if found := _phrase_at(single, at):
            terms += _phrase(tuple(single[at : at + found[0]]), found[1])
            at += found[0]
        elif (single[at].romanised or not single[at].senses) and (ordinal := read_ordinal(folded, at)):
            terms.append(_number(str(ordinal[0]), " ".join(written[at : ordinal[1]])))
            at = ordinal[1]
        else:
            terms.append(single[at])
            at += 1
    return tuple(terms)


def _phrase_at(terms: list[Term], at: int) -> tuple[int, Entry] | None:
    for first in terms[at].stems:
        for stems, entry in lexicon().phrases.get(first, ()):
            run = terms[at : at + len(stems)]
            if len(run) == len(stems) and all(stem in term.stems for stem, term in zip(stems, run, strict=True)):
                return len(stems), entry
    return None
