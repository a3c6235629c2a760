"""Foreign names that begin with ال, which is then no article (PF-3): what a name's Latin form shows.

الفنستون beside Elphinstone keeps its ال, and الغزالي beside al-Ghazzālī or Ghazzālī does not. Arabs too join the
article to a name in Latin letters (Alkhatib, Elsayed), so a joined form counts only where nothing else is Arabic.

A name is known by its key: its first two words, in clean spelling.
"""

import re
from collections.abc import Container, Iterable
from functools import lru_cache

from mustanad_filing.cleaning import block_of, clean
from mustanad_filing.filer import default_filer
from mustanad_marc.linkage import pair_fields, read_link
from mustanad_marc.record import Field, Record
from mustanad_text.scripts import LATIN

_PERSON_TAGS = frozenset(("100", "400", "600", "700", "800"))
_MAY_BE_PERSON = _PERSON_TAGS | {"880"}
_OPENING = re.compile(r"^([\W\u200e\u200f]*)ا(?=[\u064b-\u0652]?ل)")
_WORD = re.compile(r"[^\W\d_]+")
_DIGIT = re.compile("[0-9]")
#: Letters for sounds that European languages lack. ط, ق, غ, ث and خ do stand for foreign sounds.
_ARABIC_SOUNDS = re.compile("[حصضظعة]")
_SELDOM_FOREIGN = re.compile("[طقخذؤ]|(?:ی|ه|اء|ان)$")
_JOINED = re.compile(r"[aeiou]{1,2}l(?![ -])[a-z]{2}")
#: No romanised article begins so, and no romanised Arabic word has these letters.
_NEVER_ARABIC = re.compile(r"^(?:[oui]|a[aeiu]|e[aeiu])|[pvx]|c(?!h)")


@lru_cache(maxsize=30_000)
def doubtful_name(name: str) -> str | None:
    """The key of a name, if the rules take its ال for the article and it may yet be foreign.

    >>> doubtful_name("اللمان، ريتشارد"), doubtful_name("الحكيم، توفيق"), doubtful_name("الياس، جورج")
    ('اللمان ریتشارد', None, None)
    """
    if not _OPENING.match(name):
        return None
    first, *others = _WORD.findall(_DIGIT.split(clean(name))[0]) or [""]
    lexicon = default_filer().lexicon
    if not lexicon.has_article(first, persian=False) or _ARABIC_SOUNDS.search(first):
        return None
    if lexicon.is_given_name(first) or any(map(_ARABIC_SOUNDS.search, others[:1])):
        return None
    return " ".join([first, *others[:1]])


def foreign_name(name: str, latin_forms: Iterable[str]) -> str | None:
    """The key of a name, if its Latin forms show that its ال is part of the word.

    >>> foreign_name("اللمان، ريتشارد", ["Ullman, Richard"]), foreign_name("السيد، يوسف", ["Elsayed, Youssef"])
    ('اللمان ریتشارد', None)
    """
    if not (key := doubtful_name(name)):
        return None
    word = key.partition(" ")[0]
    forms = [clean(form).lstrip("[( ") for form in latin_forms]
    joined = [_WORD.findall(form)[0] for form in forms if _JOINED.match(form)]
    # A form with the article apart, or without it, shows that it is one. So does a Latin name: Alpharabius.
    if not joined or len(joined) < len(forms) or (word.endswith("ی") and joined[0].endswith("us")):
        return None
    if any(map(_NEVER_ARABIC.search, joined)):
        return key
    lexicon = default_filer().lexicon
    arabic = word[2:] in lexicon["compound-prefixes"] or any(map(lexicon.is_given_name, _WORD.findall(clean(name))))
    return None if arabic or (_SELDOM_FOREIGN.search(word) and not joined[0].endswith("ee")) else key


def as_filed(name: str, foreign: Container[str]) -> str:
    """Give a name whose key is among the `foreign` its hamza, by which every rule set keeps its ال."""
    return _OPENING.sub(r"\1أ", name) if foreign and (key := doubtful_name(name)) and key in foreign else name


def doubtful_names(record: Record) -> set[str]:
    """The keys of a record's personal names that would file elsewhere, if they proved foreign."""
    found = set()
    for field in record.fields:
        name = field.first("a") if field.tag in _MAY_BE_PERSON else None
        if name and _OPENING.match(name) and _is_person(field) and (key := doubtful_name(name)):
            found.add(key)
    return found


def foreign_names(record: Record) -> set[str]:
    """The keys of the names that a record shows to be foreign.

    In a bibliographic record a name's Latin form is its 880, or the field that it is the 880 of. In an authority record
    it is the Latin heading, or where there is none, the Latin variants.
    """
    if not doubtful_names(record):
        return set()
    fields, found = record.fields, set()
    if record.leader[6:7] == "z":
        persons = [field for field in fields if _is_person(field)]
        headings = _latin(field for field in persons if _tag(field)[0] != "4")
        groups = [(persons, headings or _latin(persons))]
    else:
        partners = pair_fields(record).partners.items()
        pairs = [[fields[at] for at in (index, *others)] for index, others in partners if _is_person(fields[index])]
        groups = [(pair, _latin(pair)) for pair in pairs]
    for forms, latin in groups:
        found |= {key for form in forms if (key := foreign_name(form.first("a") or "", latin))}
    return found


def _tag(field: Field) -> str:
    return link[0] if field.tag == "880" and (link := read_link(field)) else field.tag


def _is_person(field: Field) -> bool:
    return _tag(field) in _PERSON_TAGS


def _latin(fields: Iterable[Field]) -> list[str]:
    return [name for field in fields if block_of(clean(name := field.first("a") or "")) == LATIN]
