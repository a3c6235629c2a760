"""Compares two forms level by level: the measures that the fitted model weighs, and the rules that bind it."""

from dataclasses import dataclass, field, replace

from mustanad_names.bodies.alignment import Pair, Side, Tie, align
from mustanad_names.bodies.forms import UNQUALIFIED, Form, Level, Qualifier
from mustanad_names.bodies.missions import is_consulate, is_mission
from mustanad_names.bodies.qualifiers import (
    adds_place,
    compare_places,
    compare_reigns,
    compare_sessions,
    compare_years,
    is_country,
    names_locality,
    places_clash,
)
from mustanad_names.bodies.terms import Term
from mustanad_names.values import Spellings

#: A unit of fewer terms than this is too plain to be known without the level just above it (CM-44, CM-50).
_DISTINCTIVE = 3
_BRANCHES = frozenset(("branch", "centre", "office", "unit"))


@dataclass(slots=True)
class Evidence:
    """One way of setting two forms side by side."""

    a: Side = field(default_factory=Side)
    b: Side = field(default_factory=Side)
    codes: set[str] = field(default_factory=set)
    placed: bool = False
    """Both names say where the body is."""

    def add(self, ours: Side, theirs: Side) -> None:
        """Add the alignment of one level to the evidence."""
        for total, side in ((self.a, ours), (self.b, theirs)):
            total.pairs += side.pairs
            total.left += side.left

    @property
    def complete(self) -> bool:
        return all(term.group == "light" for term in self.a.left + self.b.left)


def gather(a: Form, b: Form, spellings: Spellings | None = None) -> list[Evidence]:
    """The ways in which two forms may be one name; the caller takes the likeliest."""
    if len(a.levels) == len(b.levels):
        return [_level_by_level(a, b, a.levels, b.levels, spellings)]
    short, long = (a, b) if len(a.levels) < len(b.levels) else (b, a)
    count = len(short.levels)
    if branch := _as_branch(short, long, spellings):
        return [branch]
    if count > 1:
        ways = [_skipping(short, long, spellings)]
    else:
        unit = long.levels[-1:]
        ways = [_direct(short, long, long.levels[long.government :], spellings)]
        if len(long.levels) > 1 + long.government:
            ways.append(_direct(short, long, unit, spellings))
            if not _distinctive(unit[0]) or not any(term.group in ("place", "proper") for term in unit[0].terms):
                ways[-1].codes.add("parent-absent")
    if _is_parent(short, long, spellings):
        for way in ways:
            way.codes.add("unit-and-parent")
    return ways


def _as_branch(short: Form, long: Form, spellings: Spellings | None) -> Evidence | None:
    """A branch that one form enters as a unit, `X. واحد تبریز`, and the other by its qualifier, `X (تبریز)`."""
    *upper, unit = long.levels
    theirs = short.levels[-1].qualifier.terms
    branch = [term for term in unit.terms if not _BRANCHES.isdisjoint(term.senses)]
    place = tuple(term for term in unit.terms if term not in branch)
    if len(upper) != len(short.levels) or not (theirs and place) or unit.qualifier is not UNQUALIFIED:
        return None
    if any(term.group not in ("place", "proper") for term in place) or align(place, theirs)[0].left:
        return None
    named = tuple(term for term in theirs if _BRANCHES.isdisjoint(term.senses))
    ours = (*short.levels[:-1], Level(short.levels[-1].terms, replace(short.levels[-1].qualifier, terms=named)))
    found = _level_by_level(short, long, ours, (*upper[:-1], Level(upper[-1].terms, Qualifier(place))), spellings)
    found.codes.add("branch-or-seat" if branch and named == theirs else "direct-and-subordinate")
    return found


def _is_parent(short: Form, long: Form, spellings: Spellings | None) -> bool:
    if all(term.group in ("place", "proper") for term in long.levels[-1].terms):
        return False  # a place typed after a full stop
    count = len(short.levels)
    if _level_by_level(short, long, short.levels, long.levels[:count], spellings).complete:
        return True
    directly = count == 1 and long.government and len(long.levels) > 2
    return directly and _direct(short, long, long.levels[1:2], spellings).complete


def _distinctive(level: Level) -> bool:
    return sum(term.group != "light" for term in level.terms) >= _DISTINCTIVE


def _skipping(short: Form, long: Form, spellings: Spellings | None) -> Evidence:
    """The shorter form leaves out levels between the top and the unit (CM-50)."""
    kept, between = [long.levels[0]], list(long.levels[1:-1])
    for at, level in enumerate(short.levels[1:-1], 1):
        room = between[: len(between) - (len(short.levels) - 2 - at)]
        kept.append(min(room, key=lambda other: sum(len(side.left) for side in align(level.terms, other.terms))))
        between = between[between.index(kept[-1]) + 1 :]
    found = _level_by_level(short, long, short.levels, (*kept, long.levels[-1]), spellings)
    found.codes.add("level-skipped" if _distinctive(short.levels[-1]) else "parent-absent")
    return found


def _level_by_level(
    a: Form, b: Form, ours: tuple[Level, ...], theirs: tuple[Level, ...], spellings: Spellings | None
) -> Evidence:
    found = Evidence(placed=len(ours) > 1 and a.government and b.government)
    for at, (x, y) in enumerate(zip(ours, theirs, strict=True)):
        if a.ruler and b.ruler and at == len(ours) - 1:
            _compare_rulers(found, x, y)
            continue
        one, other = align(x.terms, y.terms, spellings)
        jurisdiction = at == 0 and a.government and b.government
        if jurisdiction:
            _as_one_place(one, other)
        if at < len(ours) - 1 and one.left and other.left:
            if jurisdiction and (places_clash(one.left, other.left) or one.left[0].arabic == other.left[0].arabic):
                found.codes.add("jurisdiction-differs")
            elif _surely_differ(one.left, other.left):
                found.codes.add("parent-differs")
        session = (a.meeting or b.meeting) and at == len(ours) - 1
        _qualify(found, one, other, x.qualifier, y.qualifier, session=session, binding=at > 0 or jurisdiction)
        if is_consulate(x.terms + y.terms) and names_locality(x.qualifier.terms) != names_locality(y.qualifier.terms):
            found.codes.add("qualifier-unsure")  # a country has one embassy in another, but many consulates
        if _reordered(one, x.terms, y.terms) or _reordered(other, y.terms, x.terms):
            found.codes.add("order-differs")
        found.add(one, other)
    return found


def _compare_rulers(found: Evidence, a: Level, b: Level) -> None:
    """Any two titles answer to each other, and the years and the name decide (CM-53)."""
    title = Tie(1.0, "same")
    found.add(Side([Pair(a.terms[0], b.terms[0], title)]), Side([Pair(b.terms[0], a.terms[0], title)]))
    found.codes.update(compare_reigns(a.qualifier, b.qualifier))


def _as_one_place(*sides: Side) -> None:
    """مصر and جمهورية مصر العربية are one jurisdiction, though as words in a name they would differ."""
    for side in sides:
        side.pairs = [
            p._replace(tie=p.tie._replace(how="same")) if p.term.group == "place" and p.tie.how == "synonym" else p
            for p in side.pairs
        ]


def _surely_differ(ours: list[Term], theirs: list[Term]) -> bool:
    """Words left over on both sides prove a difference unless they may be translations that the lists lack."""
    a, b = ([term for term in terms if term.group != "light"] for terms in (ours, theirs))
    return bool(a and b) and ((a[0].arabic and b[0].arabic) or all(term.senses for term in a + b))


def _direct(short: Form, long: Form, levels: tuple[Level, ...], spellings: Spellings | None) -> Evidence:
    """A name entered directly against levels read as one name, their jurisdiction as a place (CM-47, CM-91)."""
    found = Evidence(codes={"direct-and-subordinate"})
    places = tuple(term for level in levels for term in level.qualifier.terms)
    theirs = replace(levels[-1].qualifier, terms=long.levels[0].terms * long.government + places)
    one, other = align(short.levels[0].terms, tuple(term for level in levels for term in level.terms), spellings)
    _qualify(found, one, other, short.levels[0].qualifier, theirs, session=short.meeting or long.meeting, binding=False)
    said = short.levels[0].terms + short.levels[0].qualifier.terms
    # The country is not enough where the unit needs a place of its own, nor one country where a mission has two.
    local = long.government and places and not long.meeting and not align(places, said)[0].pairs
    if local or is_mission(short.levels[0].terms):
        found.codes.add("qualifier-unsure")
    found.add(one, other)
    return found


def _qualify(
    found: Evidence, one: Side, other: Side, a: Qualifier, b: Qualifier, *, session: bool, binding: bool
) -> None:
    if a is UNQUALIFIED and b is UNQUALIFIED:
        return
    ours = a.terms + _moved_to_qualifier(one, b.terms)
    theirs = b.terms + _moved_to_qualifier(other, a.terms)
    if session:
        found.codes.update(compare_sessions(replace(a, terms=ours), replace(b, terms=theirs)))
    else:
        found.codes.update(compare_places(ours, theirs, binding), compare_years(a.years, b.years))
    named = [pair.term for pair in (*found.a.pairs, *found.b.pairs, *one.pairs, *other.pairs)]
    if bool(ours) != bool(theirs) and "session-agrees" not in found.codes and adds_place(ours + theirs, named):
        found.codes.add("place-absent")
    found.placed |= "qualifier-agrees" in found.codes


def _moved_to_qualifier(side: Side, their_qualifier: tuple[Term, ...]) -> tuple[Term, ...]:
    """The words of one name that the other gives as its qualifier: بدمشق and (Damascus), جامع and (جامع)."""
    if not their_qualifier or not side.left:
        return ()
    answered = {pair.term for pair in align(tuple(side.left), their_qualifier)[0].pairs}
    has_place = any(term.group == "place" for term in their_qualifier)
    moved = tuple(term for term in side.left if term in answered or (has_place and is_country(term)))
    side.left = [term for term in side.left if term not in moved]
    return moved


def _reordered(side: Side, ours: tuple[Term, ...], theirs: tuple[Term, ...]) -> bool:
    """In Arabic the order of all words binds. Between languages, and in English, only that of a namesake's names."""
    if side.left or len(side.pairs) < 2:
        return False
    pairs = [pair for pair in side.pairs if pair.tie.how in ("same", "spelt") and theirs.count(pair.other) == 1]
    if not all(pair.term.native and pair.other.native for pair in pairs) or len(pairs) < len(side.pairs):
        pairs = [pair for pair in pairs if pair.term.group in ("proper", "light")]
    order = [theirs.index(pair.other) for pair in sorted(pairs, key=lambda pair: ours.index(pair.term))]
    return order != sorted(order)
