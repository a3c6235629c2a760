"""A draft of a heading in the other script."""

from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel, Field

from mustanad_authority.api.dependencies import File
from mustanad_authority.storage.word_counts import read_word_counts
from mustanad_cataloguing.romanising import draft_heading
from mustanad_i18n import tr
from mustanad_marc import record
from mustanad_marc.headings import TYPE_BY_ENDING, NameType, display_text
from mustanad_marc.mnemonic import format_field, parse_field
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1", tags=["checking"])

_TAGS = {"person": "100", "corporate": "110", "meeting": "111"}


class DraftRequest(BaseModel):
    heading: str = Field(
        max_length=1000,
        description="One field in mnemonic form, which begins with `=`, or plain text.",
        examples=["=110  2\\$aكلية الصيدلة بجامعة حلب"],
    )
    type: NameType = Field("corporate", description="What plain text names. A field's tag says so itself.")
    language: Literal["ara", "per"] | None = Field(None, description="Guessed if it is not given.")


class Drafted(BaseModel):
    text: str
    field: str = Field(description="In mnemonic form.")
    script: str = Field(description="That of the draft: `Latn` or `Arab`.")
    language: str = Field(description="`ara` or `per`.")
    unknown: list[str] = Field(description="The words of the draft that are guesses.")


def _read_heading(body: DraftRequest) -> record.Field:
    text = body.heading.strip()
    if not text.startswith("="):
        indicators = "2 " if body.type != "person" else "1 " if {",", "،"} & set(text) else "0 "
        return record.Field(_TAGS[body.type], indicators, (("a", text),))
    try:
        field = parse_field(text)
    except ValueError:
        field = None
    if field is None or field.tag[0] not in "145678" or field.tag == "880" or field.tag[1:] not in TYPE_BY_ENDING:
        raise ProblemError(422, tr("Give one heading field in mnemonic form, or plain text."))
    return field


@router.post("/drafts")
async def draft_other_script(file: File, body: DraftRequest) -> Drafted:
    """Draft a heading in Arabic script in ALA-LC, or the reverse. It changes nothing and needs no token."""
    heading = _read_heading(body)
    draft = draft_heading(heading, await read_word_counts(file.runtime.store, heading), body.language)
    if draft is None:
        raise ProblemError(422, tr("The heading is in neither Arabic nor Latin script."))
    return Drafted(
        text=display_text(draft.field),
        field=format_field(draft.field),
        script=draft.script,
        language=draft.language,
        unknown=list(draft.unknown),
    )
