"""The best name among the forms seen in one script and language, in the most careful spelling of each of its words."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from mustanad_cataloguing.name_words import are_alike, is_respelling, name_key, name_words, skeleton, unmatched
from mustanad_cataloguing.orthography import (
    WORD,
    best_spelling,
    confirmation,
    has_inner_maqsura,
    has_persian_letters,
    in_persian_letters,
    mark_count,
    script_letters,
    with_standard_signs,
    without_inner_maqsura,
)
from mustanad_cataloguing.policy import Form, Policy, library_place, together
from mustanad_text.folding import ZWNJ, fold, words
from mustanad_text.scripts import ARABIC, script_of

#: In choosing a word's spelling, a use that cites an LC number counts for this many.
_NUMBERED_WEIGHT = 3
#: An article that fewer than one use in this many has is no part of the name.
_RARE_ARTICLE = 8
#: Every candidate is weighed against every other, so only this many are.
_MAX_CANDIDATES = 40
_INNER_IBN = re.compile(r"(\w+) ابن (?=(\w+))")


class Seen(NamedTuple):
    """A form, and the text of it that is the name."""

    text: str
    form: Form
    garbled: bool = False


class Chosen(NamedTuple):
    text: str
    forms: list[Form]
    """Those that have this name in any spelling, the closest first."""
    unsettled: list[Form]
    """Those that spell it with other letters, and have as much to be said for them."""


def weight(form: Form) -> int:
    """Return how much a form counts in the choice of a name.

    Its uses in the catalogue's own vocabulary. The heading of a member's record has none, and counts as one.
    """
    return form.uses - form.borrowed if form.uses else 1


def best_name(
    seen: Sequence[Seen], language: str, other_script: Collection[str], policy: Policy, personal: bool
) -> Chosen:
    """Choose the best name among the forms of one script and language.

    `other_script` has the `script_letters` of the same entity's forms in the other script.
    """
    if any(map(has_inner_maqsura, [one.text for one in seen])):
        seen = [one._replace(text=without_inner_maqsura(one.text, language == "per")) for one in seen]
    if language == "per" and any(has_persian_letters(one.text) for one in seen):
        seen = [one._replace(text=in_persian_letters(one.text)) for one in seen]
    if len(seen) == 1:
        return Chosen(seen[0].text, [seen[0].form], [])
    groups: dict[str, list[Seen]] = defaultdict(list)
    for one in seen:
        groups[name_key(one.text)].append(one)
    names = [_Name(group, language) for group in groups.values()]
    if len(names) > _MAX_CANDIDATES:
        names = sorted(names, key=lambda name: _standing(name, policy))[:_MAX_CANDIDATES]
    merits = {name: _merit(name, names, other_script, policy, personal) for name in names}
    best, *others = sorted(names, key=lambda name: (merits[name], -len(name.text), name.text))
    agreed = language == "eng" and len(best.numbered_texts) == 1 and best.form.numbered > 1
    as_it_is = agreed or (language == "eng" and _is_own_spelling(best.text, seen))
    text = best.text if as_it_is else _respelt(best.text, seen, language, other_script, personal)
    text = with_standard_signs(text) if language == "eng" else text
    text = _with_short_ibn(_with_article(text, seen), seen) if language == "ara" else text
    rivals = (name for name in others if merits[name] == merits[best] and _spell_otherwise(name, best))
    return Chosen(text, best.forms, [form for name in rivals for form in name.forms])


class _Name:
    """The forms that spell a name with the same letters."""

    def __init__(self, group: list[Seen], language: str) -> None:
        uses: dict[str, int] = defaultdict(int)
        for one in group:
            uses[one.text] += weight(one.form)
        self.uses = sum(uses.values())
        self.numbered_texts = {one.text for one in group if one.form.numbered}
        self.garbled = all(one.garbled for one in group)

        def rank(one: Seen) -> tuple[object, ...]:
            text = one.text
            numbered = language == "eng" and one.form.numbered > 0
            order = (
                one.garbled,
                not numbered,
                text.startswith("(بن "),
                -text.count(ZWNJ),
                -uses[text],
                text.startswith("al-"),
            )
            return (*order, -len(text), text, -weight(one.form), one.form.field)

        ranked = sorted(group, key=rank) if len(group) > 1 else group
        self.text, self.forms = ranked[0].text, [one.form for one in ranked]
        self.form = together(self.forms)
        self.careful = language == "eng" and any(map(mark_count, uses))


def _standing(name: _Name, policy: Policy) -> tuple[object, ...]:
    """A sort key, best first, by those of the policy's criteria that need no comparison with other names."""
    scores = {
        "library": library_place(name.form.libraries, policy),
        "most_used": (not name.form.numbered, -name.uses, not name.careful),
        "fullest": -len(name_words(name.text).in_order),
    }
    return (name.garbled, *(scores[criterion] for criterion in policy.order if criterion in scores), name.text)


def _merit(
    name: _Name, names: Sequence[_Name], other_script: Collection[str], policy: Policy, personal: bool
) -> tuple[object, ...]:
    """A sort key, best first, by the policy's criteria. Neither a date nor an 880 counts for a name."""
    if len(names) == 1:
        return ()
    others = [other for other in names if other is not name]
    # Between two spellings of the same words, the other script and the word list may tell which is the slip.
    respelt = any(is_respelling(name.text, other.text) for other in others)
    doubtful = _unconfirmed(name.text, other_script) if respelt else 0
    scores = {
        "library": library_place(name.form.libraries, policy),
        "dated": personal and any(_uninverts(name, other) for other in others),
        "most_used": (
            not _leads_by_number(name, others, other_script),
            personal and any(_spells_out(other, name) for other in others),
            -name.uses * (2 if name.careful else 1) * (3 if personal and _extends(name, others) else 1),
            -name.uses,
            personal and not name_words(name.text).entry,
            doubtful,
            any(map(str.isalpha, name.form.field.first("n") or "")) and not name.careful,
            -name.form.numbered,
            -name.form.borrowed,
            not any(form.field.first("q") for form in name.forms),
        ),
        "fullest": -len(name_words(name.text).in_order),
    }
    return (name.garbled, *(scores[criterion] for criterion in policy.order if criterion in scores))


def _spell_otherwise(one: _Name, other: _Name) -> bool:
    """The same words, one with other letters, so that one of the two is likely a slip.

    Two careful romanisations that differ in a short vowel, or two ways to write one sound in Arabic, are equally good.
    """
    if not is_respelling(one.text, other.text):
        return False
    if one.careful and other.careful:
        ours, theirs = ({script_letters(w) for w in WORD.findall(name.text)} - {"بن"} for name in (one, other))
        return ours != theirs
    pairs = zip(name_words(one.text).in_order, name_words(other.text).in_order, strict=True)
    return any(a != b and min(len(a), len(b)) > 1 and (a.isascii() or skeleton(a) != skeleton(b)) for a, b in pairs)


def _unconfirmed(text: str, other_script: Collection[str]) -> int:
    """Count the words that neither the other script nor the word list bears out."""
    return sum(not confirmation(word, other_script) for word in WORD.findall(text))


def _leads_by_number(name: _Name, others: Sequence[_Name], other_script: Collection[str]) -> bool:
    """Most of the records that cite an LC number have it, and it is not one typist's slip in another name.

    The number vouches for the romanised heading. Its 880 is each typist's own, so the romanisation may refute that.
    """
    if name.form.numbered <= sum(other.form.numbered for other in others):
        return False
    doubts = _unconfirmed(name.text, other_script) if script_of(name.text) == ARABIC else 0
    return not any(
        other.uses >= 2 * name.uses or (other.uses >= name.uses and _unconfirmed(other.text, other_script) < doubts)
        for other in others
        if is_respelling(name.text, other.text)
    )


def _is_own_spelling(text: str, seen: Sequence[Seen]) -> bool:
    """Whether a Latin name is spelt as its bearer wrote it, and is no romanisation that has lost its diacritics.

    Beside Amīn Ṣabbāgh, Amin Sabbagh has lost them and Ameen Sabbagh has not.
    """
    romanised = {word for one in seen if mark_count(one.text) for word in name_words(one.text).in_order}
    own = [word for word in name_words(text).in_order if word not in romanised and len(word) > 1]
    return not mark_count(text) and any(are_alike(word, other) for word in own for other in romanised)


def _spells_out(full: _Name, short: _Name) -> bool:
    """Ḥaddād, Samīr spells out Haddad, S., unless that has the fuller form in $q."""
    if any(form.field.first("q") for form in short.forms) or not is_respelling(full.text, short.text):
        return False
    pairs = zip(name_words(short.text).in_order, name_words(full.text).in_order, strict=True)
    return sum((len(own) == 1) - (len(other) == 1) for own, other in pairs) > 0


def _extends(full: _Name, others: Sequence[_Name]) -> bool:
    """It has the father's name that another lacks, where no dates tell the person from a namesake."""
    if any(form.field.first("d") for name in (full, *others) for form in name.forms):
        return False
    entry, rest = name_words(full.text)
    shorter = (name_words(other.text) for other in others)
    return bool(entry) and any(
        own == entry and 0 < len(few) < len(rest) and rest[: len(few)] == few for own, few in shorter
    )


def _uninverts(direct: _Name, inverted: _Name) -> bool:
    """An undated modern name in the order of the title page, beside the same words inverted."""
    ours, theirs = name_words(direct.text), name_words(inverted.text)
    if ours.entry or not ours.rest or not theirs.entry:
        return False
    if direct.form.numbered or any(form.field.first("d") for form in direct.forms):
        return False
    classical = not {"بن", "ابن", "ibn"}.isdisjoint(words(fold(direct.text))) or ours.rest[0].startswith(("ابو", "abu"))
    return not classical and unmatched(ours.in_order, theirs.in_order) == ([], [])


def _respelt(text: str, seen: Sequence[Seen], language: str, other_script: Collection[str], personal: bool) -> str:
    """The name with each word in the best spelling that any form gives it."""
    pools: dict[tuple[str, int], dict[str, int]] = defaultdict(lambda: defaultdict(int))
    careful = language == "eng" and any(mark_count(one.text) for one in seen)
    for one in seen:
        # A typist who writes no diacritics has no say in where they go.
        say = max(weight(one.form) + (_NUMBERED_WEIGHT - 1) * one.form.numbered, 1)
        if careful and not mark_count(one.text):
            say = 0
        for place, word in _numbered_words(one.text):
            if word.startswith("أبو") and len(word) > 4:
                pools["ابو", 1]["أبو"] += 1
            pools[place][word] += say
    places = iter(_numbered_words(text))

    def best(_: object) -> str:
        (key, count), word = next(places)
        pool = {own: uses for own, uses in pools[key, count].items() if own[0].islower() == word[0].islower()}
        if language != "eng":
            for own, uses in pools.get(("ال" + key, count), {}).items():
                if own.startswith("ال"):
                    pool[own[2:]] = pool.get(own[2:], 0) + uses
            for own, uses in pools.get((key[2:], count), {}).items() if word.startswith("ال") else ():
                pool["ال" + own] = pool.get("ال" + own, 0) + uses
        return best_spelling(pool, language, other_script, personal)

    return WORD.sub(best, text)


def _with_article(text: str, seen: Sequence[Seen]) -> str:
    """Western libraries drop the article of an Arabic entry element, which is a loss to the name."""
    first = _opening(text)
    openings = [(_opening(one.text), weight(one.form)) for one in seen]
    with_it, without = (sum(uses for word, uses in openings if word == own) for own in ("ال" + first, first))
    return "ال" + text if with_it and with_it * _RARE_ARTICLE >= without and WORD.match(text) else text


def _opening(text: str) -> str:
    return fold(found[0]) if (found := WORD.search(text)) else ""


def _with_short_ibn(text: str, seen: Sequence[Seen]) -> str:
    """Between a man's name and his father's, ابن loses its alif, if any form shows that this is such a place."""
    if " ابن " not in text:
        return text
    others = [fold(one.text) for one in seen]

    def shortened(found: re.Match[str]) -> str:
        short = f"{found[1]} بن "
        return short if any(fold(short + found[2]) in other for other in others) else found[0]

    entry, comma, forenames = text.partition("،")
    return entry + comma + _INNER_IBN.sub(shortened, forenames)


@lru_cache(maxsize=4096)
def _numbered_words(text: str) -> list[tuple[tuple[str, int], str]]:
    """Each word under its letters and how often they came before, since Sālim ibn Salīm has two words."""
    counts: dict[str, int] = defaultdict(int)
    found = []
    for word in WORD.findall(text):
        counts[key := fold(word)] += 1
        found.append(((key, counts[key]), word))
    return found
