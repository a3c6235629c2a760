"""The keys under which a body or meeting is filed and sought, the same across scripts and languages."""

from collections.abc import Iterator
from itertools import pairwise
from zlib import crc32

from mustanad_names.bodies.forms import Form
from mustanad_names.bodies.matching import Body
from mustanad_names.bodies.terms import Term
from mustanad_names.bodies.years import first_years
from mustanad_names.words import phrase_key

_MAX_TERMS = 6
_MAX_SENSES = 3
#: Skeletons are cut short, so that an ending does not hide a name: Hashemite and الهاشمية.
_SKELETON = 3
# The terms that tell most about which body is meant come first.
_RANK = {"proper": 0, "place": 1, "field": 2, "number": 3, "quality": 4, "kind": 5, "light": 6}


def _skeletons(term: Term) -> list[str]:
    return list(dict.fromkeys("~" + key[:_SKELETON] for sound in term.sounds for key in sound.keys))


def _term_keys(term: Term) -> list[str]:
    return sorted(term.senses)[:_MAX_SENSES] or _skeletons(term)[:_MAX_SENSES]


def _compound_keys(first: Term, second: Term) -> list[str]:
    """The keys of two short words run together, as another form may write them (MA-143)."""
    if not first.sounds or not second.sounds:
        return []
    opening = first.sounds[0].keys[0].strip("_")
    if len(opening) >= _SKELETON and not first.senses:
        return []
    links = ("", "l") if first.text in ("عبد", "abd") else ("",)
    return ["~" + (opening + link + second.sounds[0].keys[0])[:_SKELETON] for link in links]


def _short(*parts: object) -> str:
    return f"={crc32(' '.join(map(str, parts)).encode()):x}"


def _form_keys(form: Form, probing: bool) -> Iterator[str]:
    terms = [term for level in form.levels for term in level.terms]
    # The unit comes before its parents, whose words it shares with all their other units.
    ranked = sorted(terms, key=lambda term: (_RANK[term.group], -terms.index(term)))[:_MAX_TERMS]
    for term in ranked:
        if term.group != "light" or len(ranked) < 3:
            yield from _term_keys(term)
        # A common word may be serving as a name, which is then spelt out and not translated.
        if len(ranked) < 4 and (term.romanised or (probing and term.arabic)) and term.group != "kind":
            yield from _skeletons(term)[:2]
    for first, second in pairwise(terms):
        groups = (first.group, second.group)
        if "proper" in groups and ("kind" not in groups or second.written == "الله"):
            yield from _compound_keys(first, second)
    # Single words fill their lists in a large catalogue. Pairs and the whole name do not.
    anchor = next((term for term in ranked if term.group == "place"), ranked[0])
    for other in [term for term in ranked if term is not anchor and term.group != "light"][: 3 if probing else 2]:
        yield from (_short(*sorted((x, y))) for x in _term_keys(anchor)[:2] for y in _term_keys(other)[:2])
    whole = _short(*sorted({_term_keys(term)[0] for term in terms if term.group != "light"}))
    yield whole
    qualifier = form.levels[-1].qualifier
    if form.is_session:
        yield from [_short(whole, qualifier.number)] if qualifier.number is not None else []
        yield from [_short(whole, year) for year in first_years(qualifier.dates)] if qualifier.dates else []
    else:
        yield from (_short(whole, _term_keys(term)[0]) for term in qualifier.terms[:1])
    if form.ruler and qualifier.dates:
        yield from (_short(_term_keys(terms[0])[0], year) for year in first_years(qualifier.dates))
    if len(terms) > 2 and len(form.levels) == 1 and not terms[0].arabic:
        yield "^" + "".join(word[0] for term in terms for word in term.written.lower().split())
    yield from ("^" + term.text for term in terms if term.is_acronym)


def index_keys(body: Body) -> set[str]:
    """Return the keys under which a body is indexed."""
    return {key for form, _ in body.forms for key in _form_keys(form, probing=False)}


def probe_keys(body: Body) -> set[str]:
    """Return the keys under which its likely matches are indexed."""
    return {key for form, _ in body.forms for key in _form_keys(form, probing=True)}


def series_key(body: Body) -> str | None:
    """Return the key of a meeting's series.

    The same for every session of a meeting and for its series, in Arabic script and in careful romanisation.
    """
    if not body.forms or not (form := body.forms[0][0]).meeting:
        return None
    return ".".join("-".join(map(_series_part, level.terms)) for level in form.levels)


def _series_part(term: Term) -> str:
    return min(term.senses) if term.group in ("place", "number") else phrase_key(term.text, 1)
