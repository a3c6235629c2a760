"""A unit of a university that is entered directly, with the university inside its name (CM-46, CM-47)."""

from collections.abc import Iterator

from mustanad_cataloguing.faults import Fault, joined, readings, units_of
from mustanad_cataloguing.vocabulary import bare_words, has_term, is_term, opens_with
from mustanad_marc.record import Field

_UNITS = ("academic", "institute", "centre", "part", "administrative", "generic")


def university_faults(heading: Field) -> Iterator[Fault]:
    """Find a faculty, institute, library or department whose $a also names its university."""
    units = units_of(heading)
    if units and heading.indicators[:1] != "1" and (split := _split(units[0].name.split())):
        top, (university, unit) = units[0], split
        if (
            len(unit.split()) == 1
            and not unit.isascii()
            and is_term(unit, "generic")
            and unit.startswith(("مكتبة", "أرش"))
        ):
            unit = "ال" + unit
        parent = top.replaced(university, additions=top.additions, indicators="2 ").subfields[0][1].removesuffix(".")
        name = "CM-46.university" if opens_with(unit, "academic", "institute") else "CM-47.university"
        yield Fault(name, university, (top.replaced(parent, unit, indicators="2 "),))


def _is_university(name: str) -> bool:
    return has_term(name, "university") and len(bare_words(name)) > 1 and not has_term(name, "academic")


def _split(tokens: list[str]) -> tuple[str, str] | None:
    """The university and the unit, whichever comes first."""
    at = next((at for at, one in enumerate(tokens) if any(is_term(text, "university") for text in readings([one]))), -1)
    if at < 0:
        return None
    if at and opens_with(" ".join(tokens), *_UNITS):
        start = _start_of_university(tokens, at)
        university, unit = readings(tokens[start:])[-1], joined(tokens[:start])
        # مركز جامعة القاهرة للغات has the university in its middle, and nothing shows where that name ends.
        whole = is_term(unit, "generic") or len(bare_words(unit)) > 1
        # A bare الجامعة after a name is an adjective, and one before "and" is a subject.
        adjective = tokens[at].startswith("ال") and not _ends_a_part(tokens[at - 1])
        subject = "".join(tokens[at + 1 : at + 2]).startswith("وال")
        return (university, unit) if whole and not adjective and not subject and _is_university(university) else None
    for start in range(at + 1, len(tokens)):
        university, unit = joined(tokens[:start]), joined(tokens[start:])
        if opens_with(unit, "academic") and len(bare_words(unit)) > 1 and _is_university(university):
            return university, unit
    return None


def _start_of_university(tokens: list[str], at: int) -> int:
    """English puts the word last, as in "Cairo University": then the name begins after a comma or a linking word."""
    if bare_words(tokens[at]) != ("university",) or tokens[at + 1 : at + 2] == ["of"]:
        return at - (tokens[at + 1 : at + 2] == ["of"] and not _ends_a_part(tokens[at - 1]))
    return next((start for start in range(at - 1, 0, -1) if _ends_a_part(tokens[start - 1])), at)


def _ends_a_part(token: str) -> bool:
    return token.endswith((",", "،", ".", "-", "–")) or is_term(token, "linking")


def is_named_for_a_subject(name: str) -> bool:
    """Whether a faculty's name has nothing but fields of study, however many."""
    found = bare_words(name)[1:]
    subjects = (word[3:] if word.startswith("وال") else word for word in found)
    return opens_with(name, "academic") and all(
        is_term(word, "field-of-study", "linking") or is_term(word.removeprefix("و"), "field-of-study")
        for word in subjects
    )
