"""What a client is told of an authority: a line beside a candidate, the values of its properties, and a preview."""

from collections.abc import Sequence
from html import escape
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, Field

from mustanad_authority.api.openrefine.vocabulary import PROPERTIES, TYPES, entry
from mustanad_authority.domain.model import Authority
from mustanad_authority.storage.session import Session
from mustanad_marc.findings import Language

_NAMES_READ = 20
_PREVIEWED = ("arabic", "latin", "variant", "dates", "title", "library", "identifier", "status")
_PREVIEWED_VALUES = 3


class Settings(BaseModel):
    # OpenRefine sends a setting as it stands in its form, where it may have been emptied.
    limit: Annotated[int, Field(ge=0), BeforeValidator(lambda given: 0 if given in ("", None) else given)] = 0


class WantedProperty(BaseModel):
    id: str
    settings: Settings | None = None


class Extension(BaseModel):
    ids: list[str] = Field(max_length=1000)
    properties: list[WantedProperty] = Field(max_length=50)


def _forms(authority: Authority, *roles: str, script: str | None = None) -> list[str]:
    forms = authority.published["forms"]
    return [form["text"] for form in forms if form["role"] in roles and script in (None, form["script"])]


def _dates(authority: Authority) -> list[str]:
    years = [str(year or "") for year in (authority.published["start_year"], authority.published["end_year"])]
    return ["-".join(dict.fromkeys(years))] if any(years) else []


def description(authority: Authority, language: Language) -> str:
    """Make the line shown beside a candidate: its type, its form in another script, and its dates."""
    kind = entry(TYPES, authority.type, language)["name"]
    return " · ".join([kind, *_forms(authority, "parallel")[:1], *_dates(authority)])


async def _values(session: Session, authority: Authority, base_url: str) -> dict[str, Sequence[Any]]:
    """Texts, whole numbers, and entities as (id, name). The titles are those kept for citing, not all its works."""
    state = authority.published
    names = await session.names.fetch(authority.members[:_NAMES_READ])
    numbers = [identifier.partition(":") for identifier in state["identifiers"]]
    return {
        **{scheme: [number for own, _, number in numbers if own == scheme] for scheme in ("viaf", "lccn")},
        **{scheme: [n.upper() for own, _, n in numbers if own == scheme] for scheme in ("isni", "wikidata")},
        "identifier": state["identifiers"],
        "heading": [authority.heading],
        "arabic": _forms(authority, "authorised", "parallel", script="Arab")[:1],
        "latin": _forms(authority, "authorised", "parallel", script="Latn")[:1],
        "variant": _forms(authority, "variant"),
        "dates": _dates(authority),
        "birth": [state["start_year"]] if state["start_year"] else [],
        "death": [state["end_year"]] if state["end_year"] else [],
        "title": list(dict.fromkeys(work.title for name in names if name.active for work in name.works if work.title)),
        "type": [state["type"]],
        "status": [authority.status],
        "uri": [f"{base_url}/v1/authorities/{authority.id}"],
        "related": [
            (one["authority"], one["heading"]) if one["authority"] else one["heading"] for one in state["relations"]
        ],
        "library": list(state["libraries"]),
        "records": [sum(state["libraries"].values())],
    }


def _cell(value: str | int | tuple[str, str]) -> dict[str, str | int]:
    if isinstance(value, tuple):
        return {"id": value[0], "name": value[1]}
    return {"int" if isinstance(value, int) else "str": value}


async def extend(session: Session, extension: Extension, base_url: str, language: Language) -> dict[str, Any]:
    """Answer a data extension request with the wanted properties of each id.

    A merged id gives the values of its survivor; one that is unknown gives none.
    """
    known = await session.authorities.fetch(extension.ids)
    await session.names.fetch(id for authority in known for id in authority.members[:_NAMES_READ])
    rows = {}
    for id in extension.ids:
        authority = await session.resolve(id)
        values = await _values(session, authority, base_url) if authority else {}
        rows[id] = {
            one.id: [_cell(value) for value in values.get(one.id, [])[: (one.settings or Settings()).limit or None]]
            for one in extension.properties
        }
    return {"meta": [entry(PROPERTIES, one.id, language) for one in extension.properties], "rows": rows}


async def summary_html(session: Session, authority: Authority, base_url: str, language: Language) -> str:
    """Make a short HTML summary of an authority."""
    values = await _values(session, authority, base_url)
    link = f'<a href="{escape(values["uri"][0])}" target="_blank" rel="noopener">{_isolated(authority.heading)}</a>'
    lines = [f"<strong>{link}</strong> {escape(entry(TYPES, authority.type, language)['name'])}"]
    for id in _PREVIEWED:
        if shown := [value for value in values[id] if value != authority.heading][:_PREVIEWED_VALUES]:
            lines.append(f"<small>{PROPERTIES[id].say(language)}:</small> {' · '.join(map(_isolated, shown))}")
    direction = "ltr" if language == "en" else "rtl"
    return f'<div lang="{language}" dir="{direction}">{"".join(f"<div>{line}</div>" for line in lines)}</div>'


def _isolated(text: str) -> str:
    return f"<bdi>{escape(text)}</bdi>"


def preview_page(authority: Authority, summary: str, language: Language) -> str:
    """Wrap a summary in a whole page, for a client's frame."""
    style = "body{margin:8px;font:13px/1.5 system-ui,sans-serif;background:#fff;color:#222}small{color:#555}"
    head = f'<meta charset="utf-8"><title>{escape(authority.heading)}</title><style>{style}</style>'
    return f'<!doctype html><html lang="{language}"><head>{head}</head><body>{summary}</body></html>'
