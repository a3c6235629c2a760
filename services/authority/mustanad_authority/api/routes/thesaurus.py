"""An authority as a thesaurus lists it."""

from fastapi import APIRouter
from pydantic import BaseModel, Field

from mustanad_authority.api.dependencies import CurrentAudience, File, Lang
from mustanad_authority.commands.editor import get_authority
from mustanad_authority.pipeline.checks import find_by_keys
from mustanad_cataloguing import record_thesaurus
from mustanad_cataloguing.checks.neighbours import Neighbours
from mustanad_cataloguing.displays import note_text, thesaurus_entries
from mustanad_cataloguing.lookup import target_keys

router = APIRouter(prefix="/v1", tags=["checking"])


class ThesaurusRow(BaseModel):
    relation: str = Field(description="Such as `used_for`, `broader_term`, `narrower_term`, `related` or `see_also`.")
    label: str
    text: str
    id: str | None = Field(description="The authority that a 5XX leads to, if there is just one.")


class ThesaurusTerm(BaseModel):
    id: str
    heading: str
    thesaurus: str | None
    scope_notes: list[str] = Field(description="The 680s.")
    entries: list[ThesaurusRow]


@router.get("/authorities/{id}/thesaurus")
async def thesaurus_view(file: File, audience: CurrentAudience, id: str, lang: Lang = "en") -> ThesaurusTerm:
    """A heading with its variants and its broader, narrower and related terms (MA-107). Merges are followed."""
    session = file.read_session()
    asked = await get_authority(session, id)
    authority = await session.resolve(id) or asked
    record = audience.visible(authority.record, authority.private)
    entries = thesaurus_entries(record, lang)
    links = [entry.field for entry in entries if entry.field.tag[0] == "5"]
    others = Neighbours(record, await find_by_keys(session, {key for link in links for key in target_keys(link)}))
    rows = []
    for entry in entries:
        targets = others.established(entry.field) if entry.field in links else []
        targets = others.in_same_file(targets) if entry.field.tag >= "548" and entry.field.tag != "551" else targets
        target = targets[0].control("001") if len(targets) == 1 else None
        rows.append(ThesaurusRow(relation=entry.relation, label=entry.label, text=entry.text, id=target))
    return ThesaurusTerm(
        id=authority.id,
        heading=authority.heading,
        thesaurus=record_thesaurus(record),
        scope_notes=list(map(note_text, record.tagged("680"))),
        entries=rows,
    )
