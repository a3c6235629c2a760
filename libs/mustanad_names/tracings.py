"""What an authority record says its entity is not: its 5XX (MA-139) and its 667 "Not the same as" notes."""

import re
from typing import NamedTuple

from mustanad_marc.headings import NAME_TYPES, TYPE_BY_ENDING, authority_type, name_part
from mustanad_marc.identifiers import heading_identifiers, read_identifier, scoped_identifier
from mustanad_marc.record import Field
from mustanad_names.values import Name
from mustanad_text.folding import fold, words

# These patterns meet folded text.
_DENIAL = re.compile(
    r"(?:not (?:the )?same as|not identical (?:with|to)|(?:do not|not to be) confused? with|different from"
    r"|cannot identify with|ليس(?:ت)? مثل|لا يمكن تعريفها?(?: مع| ب)?|اشتباه نشود با"
    r"|distinct from|ne pas confondre avec|nicht identisch mit|ليس(?:ت)? (?:هو|هي)(?: نفسها?)?|ليس(?:ت)? نفسها?"
    r"|لا (?:يخلط|تخلط)(?: بينها? وبين| مع)|يختلف عن|تختلف عن|متفاوت (?:از|با)|غير از)(.+)"
)
# The note on a pseudonym comes and goes between a 500 and the 100 that it points to (MA-146).
_PSEUDONYM = re.compile(r"(?:اسم |نام )?مستعار|\bpseud\w*")
_NUMBER = re.compile(r"\bn[bro]? ?\d{8,10}\b")
_BRACKETED_NUMBER = re.compile(r"[(\[][^()\[\]]*\d{6}[^()\[\]]*[)\]]")


class Tracings(NamedTuple):
    related: frozenset[str]
    """The keys and identifiers of its 5XX."""
    denied: frozenset[str]
    """Those of the names in its 667 notes."""


def read_tracings(name: Name) -> Tracings | None:
    """Read the entities that a record says it is not, if there are any."""
    if not name.related and not name.attributes:
        return None
    related: set[str] = set()
    for field in name.related:
        if TYPE_BY_ENDING.get(field.tag[1:]) in NAME_TYPES and authority_type(field) in NAME_TYPES:
            library = name.established_by or ""
            cited = heading_identifiers(field, library)
            related |= {_field_key(name_part(field)), *cited, *(scoped_identifier(one, library) for one in cited)}
    denied: set[str] = set()
    for field in name.attributes:
        if field.tag == "667" and (found := _DENIAL.search(fold(" ".join(field.values("a"))))):
            denied |= {_key(_BRACKETED_NUMBER.sub("", other)) for other in re.split("[;؛]", found[1])}
            denied |= {read_identifier(number, "") or "" for number in _NUMBER.findall(found[1])}
    # A namesake's heading may be this one's own, and then only a number tells them apart.
    own = {"", *map(_field_key, name.forms)}
    return Tracings(frozenset(related - own), frozenset(denied - own)) if related or denied else None


def traceable_as(name: Name) -> set[str]:
    """The keys and identifiers by which another record could point at this name."""
    return {*map(_field_key, name.forms), *name.identifiers}


def _field_key(field: Field) -> str:
    return _key(fold(" ".join(value for code, value in field.subfields if code.isalpha())))


def _key(folded: str) -> str:
    return "".join(words(_PSEUDONYM.sub("", folded)))
