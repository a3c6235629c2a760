"""An authority's see and see-also displays, and the entities related to it, in a reader's language."""

from typing import Literal

from pydantic import BaseModel, Field

import mustanad_cataloguing as rules
from mustanad_contracts.authorities import LIVE, AuthorityChanged
from mustanad_i18n import tr
from mustanad_marc.findings import Language
from mustanad_marc.headings import display_text
from mustanad_runtime.store import Reader
from mustanad_search.storage.authorities import resolve_documents

#: The relations that only the form of a meeting's heading states, and no 5XX.
_OF_MEETINGS = {
    "series": tr("Series of meetings"),
    "session": tr("Session"),
}


class RelatedEntity(BaseModel):
    relation: str = Field(description="What the other is to this authority.", examples=["predecessor"])
    label: str = Field(examples=["السابق"])
    heading: str = Field(examples=["جامعة فؤاد الأول"])
    authority: str | None = Field(description="Its id, if it has a live authority.")


class Display(BaseModel):
    """It reads `source`, `phrase`, `target`."""

    kind: Literal["see", "see-also", "note"]
    source: str = Field(examples=["Averroes, 1126-1198"])
    phrase: str = Field(examples=["Search under"])
    target: str = Field(examples=["ابن رشد، محمد بن أحمد، 1126-1198"])
    from_heading: bool = Field(description="It runs from this authority's heading. Otherwise it runs to it.")
    tag: str
    relation: str | None
    authority: str | None = Field(description="The id of the other entity of a see-also, if it has a live authority.")
    cited: dict[str, str | None] = Field(description="The headings within a complex reference, with their ids.")


def relation_label(relation: str, language: Language) -> str:
    """Name a relation in a reader's language."""
    known = rules.relations().get(relation)
    phrase = known.label if known else _OF_MEETINGS.get(relation) or rules.relations()["related"].label
    return phrase.say(language)


async def related_entities(reader: Reader, authority: AuthorityChanged, language: Language) -> list[RelatedEntity]:
    """List an authority's related entities, with the id and heading that each has now."""
    others = await resolve_documents(reader, filter(None, (one.authority for one in authority.relations)))
    found: dict[tuple[str, str], RelatedEntity] = {}
    for one in authority.relations:
        other = others.get(one.authority or "")
        id, heading = (other["id"], other["heading"]) if other and other["status"] in LIVE else (None, one.heading)
        if id != authority.id:
            label = relation_label(one.relation, language)
            entity = RelatedEntity(relation=one.relation, label=label, heading=heading, authority=id)
            found.setdefault((one.relation, id or heading), entity)
    return list(found.values())


async def displays(
    reader: Reader, authority: AuthorityChanged, language: Language, index: Literal["name", "subject", "series"] | None
) -> list[Display]:
    """Build an authority's see and see-also displays.

    The ids of cited headings are left for the caller, who has the text index.
    """
    references = rules.references(authority.record, language, index=index)
    by_heading = {one.heading: one.authority for one in authority.relations}
    ids = [
        (one.other_id or by_heading.get(display_text(one.field))) if one.field.tag[0] == "5" else None
        for one in references
    ]
    others = await resolve_documents(reader, filter(None, ids))
    live = {id: document["id"] for id, document in others.items() if document["status"] in LIVE}
    return [
        Display(
            kind=one.kind,
            source=one.source,
            phrase=one.phrase,
            target=one.target,
            from_heading=one.from_heading,
            tag=one.field.tag,
            relation=one.relation,
            authority=live.get(id or ""),
            cited=dict.fromkeys(one.cited),
        )
        for one, id in zip(references, ids, strict=True)
    ]
