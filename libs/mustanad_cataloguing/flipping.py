"""Putting an authorised form into one bibliographic field, and nothing else in it (MA-133)."""

from collections.abc import Sequence

from mustanad_cataloguing.authority import stood_for
from mustanad_cataloguing.punctuation import clean_heading, comma_for, nonfiling_position, with_comma, with_stop
from mustanad_marc.headings import NAME_CODES, SUBDIVISION_CODES, heading_part, name_part, trim
from mustanad_marc.record import Field, Subfield

_SELF_CLOSING = (")", "-", "]", "?", "؟", "!", ".")
_MARKS = (*_SELF_CLOSING, ",", "،", ";", "؛", ":")


def controlled_places(field: Field, form: Field, subdivisions: int | None) -> list[int]:
    """The places of the subfields that the form replaces."""
    ending = field.tag[1:]
    if ending == "10" and form.tag == "151":
        return [index for index, (code, _) in enumerate(field.subfields) if code == "a"][:1]
    name_codes = NAME_CODES.get(ending, "abg" if ending == "50" else "a")
    title_codes = {code for code, _ in form.subfields if code not in SUBDIVISION_CODES}
    if ending in NAME_CODES:
        title_codes = {code for code, _ in form.subfields[len(name_part(form).subfields) :]} if _titled(form) else set()
    left = len(form.values(SUBDIVISION_CODES)) if subdivisions is None else subdivisions
    heading = set(heading_part(field).subfields)
    places: list[int] = []
    in_name = True
    for index, subfield in enumerate(field.subfields):
        code = subfield[0]
        if subfield not in heading:
            continue
        if code in SUBDIVISION_CODES:
            if left <= 0:
                break
            left -= 1
            places.append(index)
            continue
        in_name = in_name and not (places and code in "tk")
        if (in_name and code in name_codes) or code in title_codes:
            places.append(index)
    return places


def _titled(field: Field) -> bool:
    return field.tag[1:] in NAME_CODES and bool(field.values("tk"))


def flip_field(field: Field, form: Field, punctuated: bool = True, subdivisions: int | None = None) -> Field:
    """The field with `form` in place of the heading. A field that already reads so is returned as it is."""
    if _titled(form) and not _titled(field):
        form = name_part(form)
    form = clean_heading(form)
    places = controlled_places(field, form, subdivisions)
    present = Field(form.tag, form.indicators, tuple(field.subfields[place] for place in places))
    return replace_part(field, places, form, punctuated, same_text=clean_heading(present).subfields == form.subfields)


def replace_part(field: Field, places: Sequence[int], form: Field, punctuated: bool, same_text: bool = False) -> Field:
    """The field with a clean form in place of these subfields. With `same_text` only its coding changes."""
    jurisdiction = form.tag == "151" and field.tag[1:] == "10"
    tag = field.tag if jurisdiction else field.tag[0] + form.tag[1:]
    if not places or not form.subfields or (tag[1:] not in (*NAME_CODES, "30") and tag[0] != "6"):
        return field
    indicators = _indicators(field, tag, "1 " if jurisdiction else form.indicators)
    if tag == field.tag and same_text:
        return field if indicators == field.indicators else field._replace(indicators=indicators)
    before = field.subfields[: places[0]]
    after = [s for index, s in enumerate(field.subfields) if index > places[0] and index not in places]
    if (tag[1:] == "11") != (field.tag[1:] == "11"):
        was, now = ("e", "j") if tag[1:] == "11" else ("j", "e")
        after = [(now if code == was else code, value) for code, value in after]
    parts = list(form.subfields)
    if punctuated:
        ended = field.subfields[places[-1]][1].rstrip(" \u200e\u200f\u202c").endswith(_MARKS)
        parts[-1] = (parts[-1][0], _closed(parts[-1][1], tag, after, comma_for(parts[0][1]), ended))
    return Field(tag, indicators, (*before, *parts, *after))


def _closed(text: str, tag: str, after: list[Subfield], comma: str, ended: bool) -> str:
    """The last subfield of the form, with the mark that what follows it calls for."""
    following = next((code for code, _ in after if code.isalpha()), None)
    if following is None:
        return text + "." if ended and not text.endswith(_SELF_CLOSING) else text
    if tag[0] == "8" and following == "v":
        return f"{text} {'؛' if comma == '،' else ';'}"
    if following == ("j" if tag[1:] == "11" else "e") or (tag[0] == "8" and following == "x"):
        return with_comma(text, comma)
    return text if following in SUBDIVISION_CODES else with_stop(text)


def _indicators(field: Field, tag: str, authorised: str) -> str:
    own = list(field.indicators.ljust(2))
    if tag[1:] == "30":
        own[nonfiling_position(tag, authority=False)] = authorised[1]
    else:
        own[0] = authorised[0] if tag[1:] in NAME_CODES else own[0] if tag == field.tag else " "
    return "".join(own)


def with_relators(field: Field, other: Field, punctuated: bool = True) -> Field:
    """The field with the relators, identifiers and local subfields that only its duplicate has."""
    other = stood_for(other) if other.tag == "880" else other
    relator = "j" if other.tag[1:] == "11" else "e"
    known = {(code, value.strip(" .,،").casefold()) for code, value in field.subfields}
    heading = heading_part(other).subfields
    parts = list(field.subfields)
    for code, value in other.subfields:
        if code == "6" or (code in "ivx" and field.first(code)):
            continue
        if (code, value) in heading or (code, value.strip(" .,،").casefold()) in known:
            continue
        known.add((code, value.strip(" .,،").casefold()))
        place = len(parts)
        if code == relator:
            place = 1 + max(index for index, (own, _) in enumerate(parts) if own.isalpha())
            last, text = parts[place - 1]
            bare = text.rstrip(" .,،") if last == relator else trim(text)
            parts[place - 1] = (last, with_comma(bare, comma_for(field.first("a") or "")) if punctuated else text)
            value = value.rstrip(" ,،")
        parts.insert(place, (code, value))
    return field._replace(subfields=tuple(parts))
