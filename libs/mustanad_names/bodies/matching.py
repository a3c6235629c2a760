"""Compares two bodies or meetings over all their forms, and gives the verdict."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple

from mustanad_marc.headings import NameType
from mustanad_marc.record import Field
from mustanad_names.bodies.evidence import Evidence, gather
from mustanad_names.bodies.forms import UNQUALIFIED, Form, Qualifier, read_form
from mustanad_names.bodies.reasons import CONFLICTS, FOR_A_CATALOGUER, explain
from mustanad_names.bodies.scoring import measure, probability
from mustanad_names.values import LINK_FROM, PROPOSE_FROM, Comparison, Name, Spellings, verdict_for

Standing = Literal["heading", "doubtful", "variant"]

_MAX_FORMS = 40
_ROMANISED = re.compile("[\u0304\u0323]")
#: A conflict leaves this share of the score, so that the nearest miss still ranks first among misses.
_AFTER_CONFLICT = 0.02
#: What is left of a score for each finding that bars a link.
_AFTER_DOUBT = 0.8
#: The model weighs words, and a general unit's words fit under any parent: more so if some words do not fit at all.
_ANY_PARENT = 0.5
#: What a cataloguer's own variant is worth when a heading repeats it word for word.
_VOUCHED = 0.99
#: An 880 that scores less than this against its own heading may name another body.
_RESEMBLES = 0.02
_TOLD_APART = CONFLICTS - {"parent-differs"}
# Not a missing country or parent: every ministry publishes an "annual report".
_SETTLED_BY_A_TITLE = {"spelling-differs", "place-absent"}


@dataclass(frozen=True, slots=True, eq=False)
class Body:
    forms: tuple[tuple[Form, Standing], ...]
    """The heading comes first."""
    titles: frozenset[str] = frozenset()
    doubted: frozenset[int] = frozenset()
    """Where the 880s that seem to name another body stand in the name's forms."""


class Judgement(NamedTuple):
    may_link: bool
    score: float
    evidence: Evidence


def parse_query(text: str, type: NameType) -> Name:
    """Parse a line of plain text as a name. Its levels, qualifiers and session are found by their punctuation."""
    return Name(type, (Field("111" if type == "meeting" else "110", "2 ", (("a", text),)),))


def parse(name: Name) -> Body:
    """Parse every form of a name, and note the 880s that seem to name another body."""
    read = {at: form for at, field in enumerate(name.forms) if (form := read_form(field))}
    own, doubted = list(read.values()), set()
    forms: list[tuple[Form, Standing]] = [(form, "heading") for form in own[:1]]
    for at, form in list(read.items())[1:]:
        partner = _with_additions(form, own[0])
        trusted = name.established_by is not None or _resembles(partner, own[0])
        forms.append((_with_place(partner, own[0]), "heading" if trusted else "doubtful"))
        if not trusted and any(_is_romanised(name.forms[place]) for place in (next(iter(read)), at)):
            doubted.add(at)
    for field in name.variants:
        if field.tag[1:] in ("10", "11", "51") and (variant := read_form(field)):
            forms.append((_with_additions(variant, own[0]) if own else variant, "variant"))
    return Body(tuple(forms[:_MAX_FORMS]), name.context.titles, frozenset(doubted))


def _is_romanised(field: Field) -> bool:
    """A name in another language may be a free translation, and so is never taken for a stranger."""
    return bool(_ROMANISED.search(unicodedata.normalize("NFD", "".join(field.values("ab")[-1:]))))


def _with_additions(form: Form, heading: Form) -> Form:
    """A parallel form or variant of a session names that session, even where it leaves out the number and date."""
    if not heading.is_session or form.is_session:
        return form
    last = replace(form.levels[-1], qualifier=heading.levels[-1].qualifier)
    return replace(form, levels=(*form.levels[:-1], last), meeting=True)


def _with_place(partner: Form, heading: Form) -> Form:
    """An 880 that leaves out its heading's qualifier still names the body in that place, and not a namesake."""
    last = partner.levels[-1]
    if last.qualifier is not UNQUALIFIED or len(partner.levels) != len(heading.levels):
        return partner
    places = tuple(term for term in heading.levels[-1].qualifier.terms if term.group == "place")
    if not places or any(term.group == "place" for term in last.terms):
        return partner
    return replace(partner, levels=(*partner.levels[:-1], replace(last, qualifier=Qualifier(places))))


def _resembles(partner: Form, heading: Form) -> bool:
    """A translation may be free, but a romanisation that has other words is another name."""
    found = judge(partner, heading)
    return found.score >= (_RESEMBLES if _translated(found.evidence) else PROPOSE_FROM)


def judge(a: Form, b: Form, spellings: Spellings | None = None) -> Judgement:
    """Score two forms, by the likeliest way in which they may be one name."""
    if spellings and not (spellings.keys().isdisjoint(_words(a)) and spellings.keys().isdisjoint(_words(b))):
        return _judge(a, b, spellings)
    may_link, score, found = _judge_untaught(a, b)
    return Judgement(may_link, score, Evidence(found.a.copy(), found.b.copy(), found.codes.copy(), found.placed))


@lru_cache(maxsize=20_000)
def _words(form: Form) -> frozenset[str]:
    return frozenset(term.text for level in form.levels for term in level.terms)


# A pair is compared again whenever a record adds a title to either name.
@lru_cache(maxsize=4096)
def _judge_untaught(a: Form, b: Form) -> Judgement:
    return _judge(a, b, None)


def _judge(a: Form, b: Form, spellings: Spellings | None) -> Judgement:
    judged = []
    for found in gather(a, b, spellings):
        score = probability(measure(found, a, b))
        if "parent-absent" in found.codes:
            score *= _ANY_PARENT ** (2 if found.a.left or found.b.left else 1)
        if CONFLICTS.isdisjoint(found.codes):
            judged.append(Judgement(score >= LINK_FROM and FOR_A_CATALOGUER.isdisjoint(found.codes), score, found))
        else:
            judged.append(Judgement(False, score * _AFTER_CONFLICT, found))
    return _best(judged)


def _best(judged: list[Judgement]) -> Judgement:
    if len(judged) == 1:
        return judged[0]
    return max(judged, key=lambda one: (one.may_link, round(one.score, 9), sorted(one.evidence.codes)))


def compare(a: Body, b: Body, spellings: Spellings | None = None) -> Comparison:
    """Compare two bodies or meetings.

    Symmetric. Identifiers and 5XX tracings are weighed by the caller, as for every type of name.
    """
    if not a.forms or not b.forms:
        return Comparison(0.0, "apart")
    judged, in_arabic = [], []
    for x, ours in a.forms:
        for y, theirs in b.forms:
            judged.append(_by_standing(judge(x, y, spellings), ours, theirs))
            if ours == theirs == "heading" and not (x.western or y.western):
                in_arabic.append(judged[-1])
    best = _best(judged)
    if "variant" not in best.evidence.codes:
        if not _TOLD_APART.isdisjoint(judged[0].evidence.codes):
            best = judged[0]  # a parallel form that drops a qualifier does not undo what the headings say
        elif in_arabic and _translated(best.evidence):
            best = _best(in_arabic)  # وزارة المعارف and وزارة التعليم are both "Ministry of Education"
    found = best.evidence
    if not a.titles.isdisjoint(b.titles):
        found.codes.add("shared-title")
        settled = found.codes & (CONFLICTS | FOR_A_CATALOGUER) <= _SETTLED_BY_A_TITLE
        best = best._replace(may_link=best.may_link or settled)
    score = best.score if best.may_link or best.score < PROPOSE_FROM else _in_doubt(best.score, found)
    return Comparison(
        score=round(score, 9),
        verdict=verdict_for(score, needs_cataloguer=not best.may_link),
        conflict=not CONFLICTS.isdisjoint(found.codes),
        explain=lambda: explain(found),
        rivals=not best.may_link and bool(in_arabic) and _worded_apart(found),
        before_doubts=round(best.score, 9),
    )


def _in_doubt(score: float, found: Evidence) -> float:
    """The model weighs the words. What a rule has found against the pair takes its share of the chance too."""
    return max(PROPOSE_FROM, score * _AFTER_DOUBT ** len(found.codes & FOR_A_CATALOGUER))


def names_a_session(body: Body) -> bool:
    """Tell whether the heading names one session of a meeting."""
    return bool(body.forms) and body.forms[0][0].is_session


def _translated(found: Evidence) -> bool:
    return any(pair.tie.how == "translated" and pair.term.group != "place" for pair in found.a.pairs + found.b.pairs)


def _worded_apart(found: Evidence) -> bool:
    """Two Arabic wordings are two names, often an earlier and a later: no translation of both may join them (AL-60)."""
    left = found.a.left + found.b.left
    return "wording-differs" in found.codes or any(term.group in ("kind", "field", "quality") for term in left)


def _by_standing(found: Judgement, ours: Standing, theirs: Standing) -> Judgement:
    if ours == theirs == "heading":
        return found
    codes = found.evidence.codes
    if "doubtful" in (ours, theirs) or ours == theirs:
        codes.add("doubtful-pairing" if "doubtful" in (ours, theirs) else "variants-only")
        return found._replace(may_link=False)
    if found.score >= PROPOSE_FROM:
        codes.add("variant")
    pairs = found.evidence.a.pairs + found.evidence.b.pairs
    repeated = all(pair.tie.how == "same" for pair in pairs) and codes.isdisjoint(CONFLICTS | FOR_A_CATALOGUER)
    return Judgement(True, max(found.score, _VOUCHED), found.evidence) if repeated else found
