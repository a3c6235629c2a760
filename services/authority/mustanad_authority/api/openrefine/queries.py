"""A client's query, and the name that the matcher is given for it. Pure functions."""

import re
from dataclasses import replace
from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from mustanad_authority.api.openrefine.vocabulary import TYPES
from mustanad_marc import record as marc
from mustanad_marc.headings import HeadingType, NameType, find_headings
from mustanad_marc.identifiers import OWN_CODE, read_identifier
from mustanad_names import Context, Name, parse_query, record_context
from mustanad_text.dates import split_dates
from mustanad_text.folding import tidy

Text = Annotated[str, Field(max_length=2000)]

_SCHEMES = {"viaf": "VIAF", "lccn": "DLC", "isni": "ISNI", "wikidata": "wikidata"}
_WITH_SCHEME = re.compile(r"(viaf|lccn|isni|wikidata|orcid|gnd|ror):(.+)", re.IGNORECASE)
_TIMESTAMP = re.compile(r"(\d{4})-\d\d-\d\d(T.*)?")


class Entity(BaseModel):
    id: Text
    name: Text | None = None


Value = Text | int | float | bool | Entity | None


class Property(BaseModel):
    pid: str
    v: Value | Annotated[list[Value], Field(max_length=50)]


class Query(BaseModel):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    query: Text | None = None
    type: str | list[str] | None = None
    limit: int | None = Field(None, ge=0)
    properties: list[Property] = Field([], max_length=50)

    @model_validator(mode="after")
    def _is_answerable(self) -> Self:
        if self.query is None and not self.properties:
            raise ValueError("a query needs `query` or `properties`")
        return self

    @property
    def text(self) -> str:
        return tidy(self.query or "")

    @property
    def types(self) -> list[HeadingType]:
        """The types of heading that are asked for: all of them, if none is named."""
        named = [self.type] if isinstance(self.type, str) else self.type or []
        return [known for known in TYPES if known in named or not any(named)]

    def values(self, pid: str) -> list[str]:
        """Return the values given for one property, as text."""
        given = (one.v if isinstance(one.v, list) else [one.v] for one in self.properties if one.pid == pid)
        return [text for values in given for value in values if (text := _as_text(value))]


def _as_text(value: Value) -> str:
    """A spreadsheet's 1889.0 is the year 1889."""
    if isinstance(value, Entity):
        return tidy(value.name or value.id)
    if value is None or isinstance(value, bool):
        return ""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else tidy(str(value))


def to_name(query: Query, type: NameType) -> Name:
    """Turn a query and its properties into a name for the matcher."""
    name = parse_query(query.text, type)
    first, *others = name.forms
    if type != "corporate" and (dates := _dates(query)) and split_dates(query.text)[1] is None:
        first = first._replace(subfields=(*first.subfields, ("d", dates.strip("-") if type == "meeting" else dates)))
    return replace(name, forms=(first, *others), identifiers=identifiers(query), context=_context(query, first))


def _dates(query: Query) -> str:
    if given := query.values("dates"):
        return given[0]
    birth, death = (next(iter(query.values(pid)), "") for pid in ("birth", "death"))
    years = [found[1] if (found := _TIMESTAMP.fullmatch(text)) else text for text in (birth, death)]
    return "-".join(years) if any(years) else ""


def identifiers(query: Query) -> frozenset[str]:
    """Read the query's identifiers as `scheme:number`.

    Each may be a URI, a $0, `scheme:number`, or a bare number under its scheme's own property.
    """
    cited = list(map(_as_subfield_0, query.values("identifier")))
    for scheme, code in _SCHEMES.items():
        given = map(_as_subfield_0, query.values(scheme))
        cited += [text if "/" in text or "(" in text else f"({code}){text}" for text in given]
    return frozenset(found for text in cited if (found := read_identifier(text, OWN_CODE)))


def _as_subfield_0(text: str) -> str:
    found = _WITH_SCHEME.fullmatch(text)
    return f"({_SCHEMES.get(found[1].lower(), found[1])}){found[2]}" if found else text


def _context(query: Query, heading: marc.Field) -> Context:
    """That of a record with this heading, these titles and these co-authors."""
    fields = [marc.Field("245", "00", (("a", title),)) for title in query.values("title")]
    fields += [marc.Field("700", "1 ", (("a", name),)) for name in query.values("coauthor")]
    if not fields:
        return Context()
    record = marc.Record("", (), (heading, *fields))
    return next(iter(record_context(record, find_headings(record))), Context())
