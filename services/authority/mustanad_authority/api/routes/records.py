"""Reading an authority for editing, and changing its record."""

import re
from typing import Annotated, Self

from fastapi import APIRouter, Query, Response
from pydantic import Field, model_validator

from mustanad_authority.api.changes import Outcome, Reasoned, Revision, RunCommand
from mustanad_authority.api.dependencies import CurrentAudience, File, Lang, visible_state
from mustanad_authority.commands import merge_split
from mustanad_authority.commands.edit import create_authority, edit_authority, establish_authority
from mustanad_authority.commands.editor import Editor, get_authority
from mustanad_contracts.authorities import AuthorityChanged
from mustanad_i18n import InputError, tr
from mustanad_marc.mnemonic import format_record, parse_record
from mustanad_marc.record import Record
from mustanad_runtime import agency
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1/authorities", tags=["editing"])

_LONGEST = 500_000


def _typed_lines(text: str) -> list[str]:
    """Spaces round a line are an accident of typing, except that they may be the last positions of an 008."""
    lines = (line.lstrip() for line in re.split(r"\r\n?|\n", text.lstrip("\ufeff")))
    return [line if line.startswith("=008") and len(line) <= len("=008  ") + 40 else line.rstrip() for line in lines]


class TypedRecord(Reasoned):
    mnemonic: str | None = Field(
        None,
        max_length=_LONGEST,
        description="The record in MarcEdit's mnemonic form, a field a line.",
        examples=["=100  1\\$aحسين، طه،$d1889-1973\n=400  0\\$aطه حسين"],
    )
    record: Record | None = Field(None, description="Or the record as the events hold it.")

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.mnemonic is None) == (self.record is None):
            raise ValueError("give either `mnemonic` or `record`")
        return self

    def read(self) -> Record:
        """Parse the record.

        Both forms go through the mnemonic reader, which refuses a malformed tag, indicator or code.
        """
        lines = format_record(self.record) if self.record else _typed_lines(self.mnemonic or "")
        if sum(map(len, lines)) > _LONGEST:
            raise ProblemError(413, tr("The record is longer than {limit} characters.").filled(limit=_LONGEST))
        for number, line in enumerate(lines, 1):
            try:
                parse_record([line] if line else [])
            except InputError as error:
                raise ProblemError(
                    422, tr("Line {number}: {reason}.").filled(number=number, reason=error.message), line=number
                ) from error
        return agency.incoming(parse_record(filter(None, lines)))


class OneEdit(TypedRecord):
    id: str
    revision: int = Field(description="As it was read.")


class Edits(Reasoned):
    edits: list[OneEdit] = Field(min_length=1, max_length=50)


class EditableRecord(AuthorityChanged):
    mnemonic: str


def _tagged(response: Response, outcome: Outcome) -> Outcome:
    response.headers["ETag"] = f'"{outcome.authorities[0].revision}"'
    return outcome


@router.get("/{id}/record")
async def read_record(file: File, response: Response, audience: CurrentAudience, id: str) -> EditableRecord:
    """The authority as it stands this moment, with staff notes, and the ETag that an edit needs.

    Where the catalogue keeps staff notes from the public, both need a token.
    """
    state = visible_state(await get_authority(file.read_session(), id), audience)
    response.headers["Cache-Control"] = "no-store"
    if audience.gets_notes:  # An edit made from less would delete the rest.
        response.headers["ETag"] = f'"{state.revision}"'
    return EditableRecord(**dict(state), mnemonic="\n".join(format_record(state.record)))


@router.post("", status_code=201)
async def create(change: RunCommand, response: Response, body: TypedRecord, lang: Lang = "en") -> Outcome:
    """Make an established authority. A leader, 008 and 040 are supplied where they are missing."""
    outcome = await change("create", body.why, lambda editor: create_authority(editor, body.read()))
    if outcome.change:
        response.headers["Location"] = f"{router.prefix}/{outcome.authorities[0].id}"
    return _tagged(response, outcome)


@router.put("/{id}")
async def edit(
    change: RunCommand, response: Response, id: str, body: TypedRecord, revision: Revision, lang: Lang = "en"
) -> Outcome:
    """Replace the record. A changed heading leaves the old one as a 4XX. A new error is refused; a warning is not."""
    if revision is None:
        raise ProblemError(
            428, tr("Send If-Match with the ETag from {prefix}/{id}/record.").filled(prefix=router.prefix, id=id)
        )

    async def operation(editor: Editor) -> None:
        await edit_authority(editor, await editor.open(id, revision), body.read())

    return _tagged(response, await change("edit", body.why, operation))


@router.patch("")
async def edit_together(change: RunCommand, body: Edits, lang: Lang = "en") -> Outcome:
    """Replace several records in one change, all or none, as a complex reference needs (MA-105)."""
    if len({one.id for one in body.edits}) < len(body.edits):
        raise ProblemError(422, tr("An authority is edited twice."))

    async def operation(editor: Editor) -> None:
        taken = [await editor.open(one.id, one.revision) for one in body.edits]
        for authority, one in zip(taken, body.edits, strict=True):
            await edit_authority(editor, authority, one.read())

    return await change("edit", body.why, operation)


@router.post("/{id}/establish")
async def establish(
    change: RunCommand, response: Response, id: str, revision: Revision, body: Reasoned | None = None, lang: Lang = "en"
) -> Outcome:
    """Make a provisional authority an established one, which stays when its last record goes."""

    async def operation(editor: Editor) -> None:
        await establish_authority(editor, await editor.open(id, revision))

    return _tagged(response, await change("establish", body.why if body else "", operation))


@router.delete("/{id}")
async def delete(
    change: RunCommand,
    id: str,
    revision: Revision,
    why: Annotated[str, Query(max_length=2000)] = "",
    replaced_by: Annotated[str | None, Query(description="The authority that takes over its headings.")] = None,
) -> Outcome:
    """Delete an authority, or replace it. One that names are linked to can only be replaced."""

    async def operation(editor: Editor) -> None:
        authority = await editor.open(id, revision)
        await merge_split.delete(editor, authority, await editor.open(replaced_by) if replaced_by else None)

    return await change("replace" if replaced_by else "delete", why, operation)
