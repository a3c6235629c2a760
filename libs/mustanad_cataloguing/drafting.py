"""Variants that follow from a heading by rule. They are drafts: a cataloguer keeps the ones that people would use."""

import re
from collections.abc import Callable, Iterable, Iterator

from mustanad_cataloguing.punctuation import clean_heading, comma_for
from mustanad_cataloguing.spellings import initials_twin, number_twin
from mustanad_cataloguing.vocabulary import bare_words, is_term, larger_places, opens_with, split_qualifier
from mustanad_marc.headings import heading_script, name_part, trim
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field

#: A romanised article keeps its small letter.
_FIRST_LETTER = re.compile(r"^([(‘']*(?:a[a-z]{1,2}-)?[‘']*)([a-z])")


def qualified(name: str, additions: Iterable[str]) -> str:
    """Write a name with its additions in parentheses."""
    inside = " : ".join(additions)
    return f"{name} ({inside})" if inside else name


def new_variants(known: Iterable[Field], drafts: Iterable[Field | None]) -> tuple[Field, ...]:
    """The drafts as 4XX, without those that would repeat a known form or one another (MA-136, MA-137)."""
    seen, variants = set(map(conflict_key, known)), []
    for draft in drafts:
        if draft and (key := conflict_key(draft)) and key not in seen:
            seen.add(key)
            variants.append(clean_heading(draft, "4"))
    return tuple(variants)


def last_element(heading: Field) -> int:
    """The place of the subfield that names the body or meeting itself."""
    return max((index for index, (code, _) in enumerate(heading.subfields) if code in "ab"), default=0)


def renamed(heading: Field, name: str | None, additions: Iterable[str] | None = None) -> Field | None:
    """The heading with another name in its last element, and the same additions unless others are given."""
    if not name:
        return None
    place, parts = last_element(heading), list(heading.subfields)
    code, text = parts[place]
    parts[place] = (code, qualified(name, split_qualifier(text)[1] if additions is None else additions))
    return heading._replace(subfields=tuple(parts))


def own_name(heading: Field) -> tuple[str, list[str]]:
    """Return the name and the additions in a heading's last element."""
    return split_qualifier(heading.subfields[last_element(heading)][1])


def drafted_variants(heading: Field) -> list[Field | None]:
    """Draft a body's usual variants: its number and initials written the other way, and its direct form."""
    name = own_name(heading)[0]
    return [renamed(heading, number_twin(name)), renamed(heading, initials_twin(name)), direct_form(heading)]


def direct_form(heading: Field, seat: str | None = None) -> Field | None:
    """A subordinate body under its own name (CM-91). An office, an embassy or a body's own meeting has none."""
    place = last_element(heading)
    if heading.tag[1:] != "10" or place == 0 or heading.values("ndc"):
        return None
    name, additions = own_name(heading)
    parent, parent_additions = split_qualifier(heading.subfields[place - 1][1])
    top = split_qualifier(heading.subfields[0][1])[0]
    if additions and (opens_with(name, "subordinate") or len(bare_words(name)) == 1):
        return None
    if len(bare_words(name)) == 1 and heading_script(heading) == "Arab":
        # المكتبة under جامعة القاهرة reads مكتبة جامعة القاهرة.
        text = qualified(f"{name.removeprefix('ال')} {parent}", parent_additions)
    elif len(bare_words(name)) == 1 or is_term(name, "generic"):
        return None
    else:
        text = qualified(name, additions or [seat or top])
    return Field("110", "2 ", (("a", text),))


def under_parent(heading: Field, parent: Field) -> Field:
    """A directly entered body as a unit of its parent (CM-91), or a named meeting as its body's own (CM-93)."""
    name = own_name(heading)[0]
    if heading.tag[1:] == "11" and opens_with(name, "meeting"):
        name = name.split()[0].removeprefix("ال")
    above = name_part(parent._replace(tag="110")).subfields
    session = tuple(s for s in heading.subfields if s[0] in "ndc")
    indicators = "1 " if parent.tag[1:] == "51" else parent.indicators
    return clean_heading(Field("110", indicators, (*above, ("b", name), *session)))


def in_direct_order(heading: Field) -> Field | None:
    """An inverted Arabic personal name as it is spoken (MA-91)."""
    entry, _, rest = trim(heading.first("a") or "").replace(",", "،").partition("،")
    if heading.indicators[:1] != "1" or not rest.strip() or "،" in rest or heading_script(heading) != "Arab":
        return None
    parts = tuple(
        (code, f"{rest.strip()} {entry.strip()}" if code == "a" else text) for code, text in heading.subfields
    )
    return Field("100", "0 ", parts)


def inverted(heading: Field) -> Field | None:
    """A place of worship under the name that follows the kind of building: الأزهر، جامع (MA-92)."""
    name = own_name(heading)[0]
    kind, _, rest = name.partition(" ")
    if last_element(heading) or not rest or not is_term(kind, "worship"):
        return None
    return renamed(heading, f"{rest}{comma_for(name)} {kind.removeprefix('ال')}")


def romanised(heading: Field, romanise: Callable[[str], str]) -> Field | None:
    """A heading in Arabic script, in Latin letters (CM-88)."""
    if heading_script(heading) != "Arab":
        return None
    parts = ((code, romanise(text)) for code, text in heading.subfields)
    return heading._replace(subfields=tuple((code, _FIRST_LETTER.sub(_capital, text, 1)) for code, text in parts))


def _capital(found: re.Match[str]) -> str:
    return found[1] + found[2].upper()


def as_geographic_subdivision(heading: Field) -> Field | None:
    """The 781 of a place within one larger place: through the largest, as in `$z مصر $z الكرنك` (MA-127)."""
    text = heading.first("a") or ""
    (name, additions), places = split_qualifier(text), larger_places(text)
    if not places or len(heading.subfields) > 1 or re.search(r" and | و", places[-1]):
        return None
    rest = [f"{comma_for(name)} ".join(places[:-1]), *additions[1:]]
    return Field("781", " 4", (("z", places[-1]), ("z", qualified(name, filter(None, rest)))))


def title_alone(heading: Field) -> Iterator[Field]:
    """The title of a series entered under a name (MA-53), or the sura of a Qur'an heading (MA-61), as a title."""
    for text in heading.values("p" if heading.tag == "130" else "t")[-1:]:
        yield Field("130", " 0", (("a", text),))
