"""Compares two bodies or meetings over all their forms, and gives the verdict."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from mustanad_marc.headings import NameType
from mustanad_marc.record import Field
from mustanad_names.bodies.evidence import Evidence, gather
from mustanad_names.bodies.forms import Form, read_form
from mustanad_names.bodies.reasons import CONFLICTS, FOR_A_CATALOGUER, explain
from mustanad_names.bodies.scoring import measure, probability
from mustanad_names.values import LINK_FROM, PROPOSE_FROM, Comparison, Name, Spellings, verdict_for

Standing = Literal["heading", "doubtful", "variant"]

_MOST_FORMS = 40
#: A conflict leaves this share of the score, so that the nearest miss still ranks first among misses.
_AFTER_CONFLICT = 0.02
#: What a cataloguer's own variant is worth when a heading repeats it word for word.
_VOUCHED = 0.99
#: An 880 that scores less than this against its own heading may name another body.
_RESEMBLES = 0.02


@dataclass(frozen=True, slots=True, eq=False)
class Body:
    forms: tuple[tuple[Form, Standing], ...]
    """The heading comes first."""


class Judgement(NamedTuple):
    may_link: bool
    score: float
    evidence: Evidence


def parse_query(text: str, type: NameType) -> Name:
    """A line of plain text. Its levels, qualifiers and session are found by their punctuation."""
    return Name(type, (Field("111" if type == "meeting" else "110", "2 ", (("a", text),)),))


def parse(name: Name) -> Body:
    own = [form for field in name.forms if (form := read_form(field))]
    forms: list[tuple[Form, Standing]] = [(form, "heading") for form in own[:1]]
    for form in own[1:]:
        partner = _with_additions(form, own[0])
        trusted = name.established_by is not None or _resembles(partner, own[0])
        forms.append((partner, "heading" if trusted else "doubtful"))
    for field in name.variants:
        if field.tag[1:] in ("10", "11", "51") and (variant := read_form(field)):
            forms.append((_with_additions(variant, own[0]) if own else variant, "variant"))
    return Body(tuple(forms[:_MOST_FORMS]))


def _with_additions(form: Form, heading: Form) -> Form:
    """A parallel form or variant of a session names that session, even where it leaves out the number and date."""
    if not heading.is_session or form.is_session:
        return form
    last = replace(form.levels[-1], qualifier=heading.levels[-1].qualifier)
    return replace(form, levels=(*form.levels[:-1], last), meeting=True)


def _resembles(partner: Form, heading: Form) -> bool:
    """A translation may be free, but a romanisation that has other words is another name (pitfall of the 880)."""
    found = judge(partner, heading)
    if found.score >= PROPOSE_FROM:
        return True
    translated = any(pair.tie.how == "translated" and pair.term.group != "place" for pair in found.evidence.a.pairs)
    return translated and found.score >= _RESEMBLES


def judge(a: Form, b: Form, spellings: Spellings | None = None) -> Judgement:
    best = None
    for found in gather(a, b, spellings):
        score = probability(measure(found, a, b))
        if _renamed(found, a, b):
            found.codes.add("renamed")
        if not CONFLICTS.isdisjoint(found.codes):
            one = Judgement(False, score * _AFTER_CONFLICT, found)
        else:
            one = Judgement(score >= LINK_FROM and FOR_A_CATALOGUER.isdisjoint(found.codes), score, found)
        best = one if best is None or one[:2] > best[:2] else best
    assert best is not None
    return best


def _renamed(found: Evidence, a: Form, b: Form) -> bool:
    """وزارة المعارف and وزارة التربية of one state both answer to "Ministry of Education", which must not join them."""
    if "wording-differs" not in found.codes or not len(a.levels) == len(b.levels) > 1:
        return False
    return any(
        p.tie.how == "synonym" and p.term.group == "field" and p.term.native and p.term.stems[0] != p.other.stems[0]
        for p in found.a.pairs + found.b.pairs
    )


def compare(a: Body, b: Body, spellings: Spellings | None = None) -> Comparison:
    judged = [_by_standing(judge(x, y, spellings), ours, theirs) for x, ours in a.forms for y, theirs in b.forms]
    if not judged:
        return Comparison(0.0, "apart")
    best = judged[0]
    if len(judged) > 1:
        best = max(judged, key=lambda one: (one.may_link, round(one.score, 9), sorted(one.evidence.codes)))
        # A parallel form that drops a qualifier does not undo what the headings say.
        if "variant" not in best.evidence.codes and not _TOLD_APART.isdisjoint(judged[0].evidence.codes):
            best = judged[0]
    conflict = not CONFLICTS.isdisjoint(best.evidence.codes)
    verdict = verdict_for(best.score, needs_cataloguer=not best.may_link)
    return Comparison(round(best.score, 9), verdict, conflict, lambda: explain(best.evidence))


_TOLD_APART = CONFLICTS - {"renamed", "parent-differs"}


def _by_standing(found: Judgement, ours: Standing, theirs: Standing) -> Judgement:
    if ours == theirs == "heading":
        return found
    codes = found.evidence.codes
    if "doubtful" in (ours, theirs) or ours == theirs:
        codes.add("doubtful-pairing" if "doubtful" in (ours, theirs) else "variants-only")
        return found._replace(may_link=False)
    codes.add("variant")
    pairs = found.evidence.a.pairs + found.evidence.b.pairs
    repeated = all(pair.tie.how == "same" for pair in pairs) and codes.isdisjoint(CONFLICTS | FOR_A_CATALOGUER)
    return Judgement(True, max(found.score, _VOUCHED), found.evidence) if repeated else found
