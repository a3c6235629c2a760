"""The form of a government's heading and of its offices, committees, courts and missions (CM-7, CM-53 to CM-68)."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from mustanad_cataloguing.countries import state_named, state_of_town
from mustanad_cataloguing.faults import Fault, Unit, joined, readings, units_of
from mustanad_cataloguing.punctuation import comma_for
from mustanad_cataloguing.spellings import language_of
from mustanad_cataloguing.vocabulary import Words, bare_words, has_term, is_term, opens_with
from mustanad_marc.headings import heading_script
from mustanad_marc.record import Field
from mustanad_text.wordlists import read_word_list

_YEAR = re.compile(r"\d{3}")
_COMMA = re.compile(r"\s*[,،]\s*")
_LONGEST_PLACE = 3
_LONGEST_CHAMBER = 4


def government_faults(heading: Field) -> Iterator[Fault]:
    """Find what is wrong with the name part of an X10 as that of a government or one of its units."""
    units = units_of(heading)
    if not units:
        return
    governs = heading.indicators[:1] == "1"
    if not governs and _is_jurisdiction(units):
        governs = True
        yield Fault("CM-7.jurisdiction", units[0].name, (heading._replace(indicators="1 "),))
    for above, unit in pairwise(units):
        yield from _office(unit)
        if governs:
            yield from _mission(unit)
            yield from _court(unit)
            yield from _committee(unit, above)
    if len(units) == 1 and heading_script(heading) == "Arab":
        yield from (fault._replace(mended=()) for fault in _committee(units[0], units[0]))


def _is_jurisdiction(units: list[Unit]) -> bool:
    """A state's name, or any name that is no body's and stands above a ministry. A ship may bear a state's name."""
    top, *below = units
    if not all(_YEAR.search(text) or is_term(text, "jurisdiction-type") or state_named(text) for text in top.additions):
        return False
    if state_named(top.name):
        return True
    if not below or has_term(top.name, "body", "worship", "church", "international", "ministry"):
        return False
    return opens_with(below[0].name, "government-ministry") or bool(
        state_of_town(top.name) and opens_with(below[0].name, "subordinate")
    )


@cache
def _neutral_titles() -> dict[Words, dict[str, str]]:
    """By title and then by language, since folding makes one word of ملكة and ملکه."""
    table: dict[Words, dict[str, str]] = {}
    for neutral, titles in read_word_list("mustanad_cataloguing", "titles.txt"):
        for title in titles:
            table.setdefault(bare_words(title), {})[language_of(title)] = neutral
    return table


def _office(unit: Unit) -> Iterator[Fault]:
    """The neutral title, then the years, then the holder (CM-53)."""
    title, given = unit.name, unit.additions
    if not opens_with(title, "official", "personal-title"):
        return
    if len(given) == 1 and len(parts := _COMMA.split(given[0])) > 1 and _YEAR.search(parts[-1]):
        given = [f"{comma_for(title)} ".join(parts[:-1]), parts[-1]]
    years = [text for text in given if _YEAR.search(text)]
    first, _, rest = title.partition(" ")
    if years and given == years and rest and is_term(first, "personal-title") and _is_a_holder(title, rest):
        title, given = first, [rest, *years]
    elif not is_term(title, "official", "personal-title") and bare_words(title) not in _neutral_titles():
        return
    neutrals = _neutral_titles().get(bare_words(title), {}) if unit.heading.indicators[:1] == "1" else {}
    neutral = neutrals.get(language_of(title)) or next(iter(neutrals.values()), None)
    # A place may stand before the years, but then the holder follows them.
    reversed_ = len(years) == 1 and len(given) > 1 and given[-1] == years[0] and not state_named(given[-2])
    additions = [*given[:-2], given[-1], given[-2]] if reversed_ else unit.additions
    mended = (unit.replaced(neutral or title, additions=additions),)
    if reversed_:
        yield Fault("CM-53.order", given[-2], mended)
    if neutral:
        yield Fault("CM-53.title", title, mended)


def _is_a_holder(title: str, rest: str) -> bool:
    """Whether the words after a title name a person, as they do not in الرئيس التنفيذي or ملك الأردن."""
    definite = title.startswith(("ال", "al-")) or title.isascii() or language_of(title) == "fa"
    whole = is_term(title, "official") or bare_words(title) in _neutral_titles()
    return definite and not whole and not state_named(rest) and not opens_with(rest, "of-office", "linking")


def _closing_place(name: str) -> tuple[str, str] | None:
    """Split off the state or town that a name ends in after a preposition."""
    tokens = name.split()
    for start in range(max(1, len(tokens) - _LONGEST_PLACE), len(tokens)):
        for place in readings(tokens[start:])[not is_term(tokens[start - 1], "located") :]:
            if state_named(place) or state_of_town(place):
                return joined(tokens[:start]), place
    return None


def _mission(unit: Unit) -> Iterator[Fault]:
    """An embassy is qualified by the host country, and a consulate by its town (CM-67, CM-68)."""
    embassy = opens_with(unit.name, "embassy") or is_term(unit.name, "legation")
    if not embassy and not opens_with(unit.name, "consulate"):
        return
    given = [text for text in unit.additions if not _YEAR.search(text)]
    years = [text for text in unit.additions if text not in given]
    name, place = (unit.name, given[0]) if given else _closing_place(unit.name) or (unit.name, "")
    name = _without_sender(name, unit.heading.first("a") or "")
    town, *larger = _COMMA.split(place)
    is_state, state = bool(state_named(town)) and not larger, state_of_town(town)
    home = state.say(language_of(place + (unit.heading.first("a") or ""))) if state else ""
    if embassy:
        host = town if is_state else larger[-1] if larger and state_named(larger[-1]) else home
        mended = (unit.replaced(name, additions=[host, *years]),) if host else ()
        if not given:
            yield Fault("CM-67.country", unit.name, mended)
        elif host and not is_state:
            yield Fault("CM-67.town", town, mended)
    elif not given or (is_state and not state):
        seat = town if is_state else f"{town}{comma_for(town)} {home}"
        yield Fault("CM-68.town", unit.name, (unit.replaced(name, additions=[seat, *years]),) if state else ())


def _without_sender(name: str, sender: str) -> str:
    """A mission's name without that of the state which sends it."""
    tokens, own = name.split(), state_named(sender.rstrip(" ."))
    for start in range(1, len(tokens)):
        if own and state_named(" ".join(tokens[start:])) == own:
            return joined(tokens[:start])
    return name


def _court(unit: Unit) -> Iterator[Fault]:
    """The seat or area of a court leaves its name, and is added only to tell it from another (CM-63)."""
    if has_term(unit.name, "court") and not has_term(unit.name, "international") and (seat := _seat(unit.name)):
        name, place = seat
        others = [text for text in unit.additions if bare_words(text) != bare_words(place)]
        yield Fault(
            "CM-63.place", place, tuple(unit.replaced(name, additions=[*own, *others]) for own in ([place], []))
        )


def _seat(name: str) -> tuple[str, str] | None:
    """A court's name without its place, and the place: a known town, or what follows "at" or "the province of"."""
    tokens = name.split()
    for start in range(len(tokens)):
        for end in range(min(len(tokens), start + _LONGEST_PLACE), start, -1):
            if town := next(filter(state_of_town, readings(tokens[start:end])), None):
                head = joined(tokens[:start]).split()
                head = head[:-1] if head and _is_an_area(head[-1]) else head
                if has_term(rest := joined([*joined(head).split(), *tokens[end:]]), "court"):
                    # Without its town, محكمة القاهرة الابتدائية needs the article on its noun.
                    return "ال" * (head == ["محكمة"] and rest.startswith("محكمة ال")) + rest, town
    for start in range(max(1, len(tokens) - _LONGEST_PLACE), len(tokens)):
        before, word, after = joined(tokens[:start]), tokens[start], joined(tokens[start + 1 :])
        if not has_term(before, "court") or has_term(" ".join(tokens[start:]), "court-matter", "court-kind"):
            continue
        follows_kind = is_term(tokens[start - 1], "court-kind", "court")
        if after and (_is_an_area(word) or (follows_kind and is_term(word, "located"))):
            return before, joined(after.split()[_is_an_area(after.split()[0]) :]) or after
        if follows_kind and not after and word.startswith("ب") and len(forms := readings([word])) > 1:
            return before, forms[1]
    return None


def _is_an_area(word: str) -> bool:
    return any(is_term(text, "jurisdiction-type") for text in readings([word])) and not word.isascii()


def _committee(unit: Unit, above: Unit) -> Iterator[Fault]:
    """A committee of a legislature goes under its chamber (CM-60)."""
    if not has_term(unit.name, "committee") or has_term(unit.name, "joint", "international"):
        return
    if split := _chamber(unit.name):
        chamber, committee = split
        levels = [committee] if bare_words(chamber) == bare_words(above.name) else [chamber, committee]
        yield Fault("CM-60.inside", chamber, (unit.replaced(*levels, additions=unit.additions),))
    elif unit.place and not above.place and _is_parliamentary(unit.name.split()):
        yield Fault("CM-60.chamber", unit.name)


def _is_about(word: str) -> bool:
    return any(is_term(text, "concerning") for text in readings([word]))


def _is_parliamentary(tokens: list[str]) -> bool:
    pairs = pairwise(["", *tokens])
    return any(is_term(word, "parliamentary") and not _is_about(before) for before, word in pairs)


def _chamber(name: str) -> tuple[str, str] | None:
    """The chamber that a committee's name opens or ends with, and the rest. One adjective may follow the chamber."""
    tokens = name.split()
    for start in range(len(tokens)):
        for end in range(min(len(tokens), start + _LONGEST_CHAMBER), start, -1):
            chamber = next((text for text in readings(tokens[start:end]) if is_term(text, "legislature")), None)
            rest = joined(tokens[:start] if start else tokens[end:])
            if not chamber or not has_term(rest, "committee"):
                continue
            national = end + 1 == len(tokens) and tokens[end].endswith(("ي", "ی", "ية"))
            before = tokens[start - 1] if start else ""
            # In English a word before it makes another name, such as that of a National Congress.
            other = before.isascii() and not is_term(before, "linking") and not before.endswith(",")
            about = _is_about(before) or (chamber.isascii() and other)
            if not start or ((end == len(tokens) or national) and not about and not is_term(rest, "committee")):
                return chamber, rest
    return None
