"""The catalogue's filing profile, its word lists, and cataloguers' overrides."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, ConfigDict, Field

from mustanad_filing import RULE_SETS, FilingError, Profile, word_list_names
from mustanad_i18n import tr
from mustanad_runtime.store import EVERYTHING
from mustanad_runtime.web.dependencies import Editor
from mustanad_runtime.web.problems import ProblemError
from mustanad_sortkey.api.routes.keys import Filing
from mustanad_sortkey.domain.policy import heading_key
from mustanad_sortkey.pipeline.filing_state import OVERRIDES
from mustanad_text.folding import tidy

router = APIRouter(prefix="/v1/filing", tags=["filing"])

_LONGEST_HEADING = 500
_MAX_OWN_WORDS = 5000
_Item = Annotated[str, Field(max_length=80)]


class FilingProfile(BaseModel):
    model_config = ConfigDict(
        extra="forbid", json_schema_extra={"examples": [{"words": {"two-spellings": ["طوس*=توس"]}}]}
    )

    ezafe_counts: bool = Field(False, description="Persian: the ezafe after a silent ه files as ی.")
    skip_ibn_abu_umm: bool = Field(False, description="Arabic: ابن, أبو and أم do not count in personal names.")
    ignore_zero_indicator: bool = Field(False, description="A non-filing indicator of 0 is taken as not set.")
    words: dict[_Item, list[_Item]] = Field({}, description="Items to add to each word list; `-item` takes one out.")


class FilingStatus(BaseModel):
    rule_sets: tuple[str, ...] = RULE_SETS
    version: str = Field(description="The edition of the rules and the digest of the word lists.")
    generation: int
    left: int = Field(description="About how many records and authorities are still to be looked at; 0 when done.")
    profile: FilingProfile


class WordLists(BaseModel):
    results: dict[str, list[str]]


class NewOverride(BaseModel):
    heading: str = Field(max_length=_LONGEST_HEADING, examples=["۱۹۸۴"], description="As it is shown.")
    file_as: str = Field(max_length=_LONGEST_HEADING, examples=["نوزده هشتاد و چهار"])


class Override(NewOverride):
    by: str
    when: datetime


class Overrides(BaseModel):
    results: list[Override]
    next: str | None = Field(description="Pass it as `after` for the next page.")


@router.get("")
async def filing_status(filing: Filing) -> FilingStatus:
    """The rules in force, and how far a re-key has come."""
    state = await filing.state()
    version, profile = (await filing.policy(state)).filer.version, FilingProfile(**state["profile"])
    return FilingStatus(version=version, generation=state["generation"], left=await filing.backlog(), profile=profile)


@router.put("/profile")
async def set_filing_profile(profile: FilingProfile, filing: Filing, _: Editor) -> FilingStatus:
    """Replace the options and the catalogue's own words. All is re-keyed; browse keeps its order until that ends."""
    if sum(map(len, profile.words.values())) > _MAX_OWN_WORDS:
        raise ProblemError(422, tr("A profile may hold {limit} words at most.").filled(limit=_MAX_OWN_WORDS))
    try:
        await filing.set_profile(Profile.from_data(profile.model_dump()))
    except FilingError as error:
        raise ProblemError(422, tr("The profile cannot be used: {error}.").filled(error=error)) from error
    return await filing_status(filing)


@router.get("/word-lists")
async def word_lists(filing: Filing) -> WordLists:
    """Every word list, with the catalogue's own changes."""
    profile = (await filing.policy(await filing.state())).filer.profile
    return WordLists(results={name: profile.word_list(name) for name in word_list_names()})


@router.get("/overrides")
async def list_overrides(
    filing: Filing,
    after: Annotated[str | None, Query(max_length=20 * _LONGEST_HEADING)] = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> Overrides:
    """The headings whose filing form a cataloguer has set."""
    rows = await filing.runtime.store.scan(OVERRIDES, EVERYTHING.after(after), limit=limit + 1)
    results = [Override(**override) for _, override in rows[:limit]]
    return Overrides(results=results, next=rows[limit - 1][0] if len(rows) > limit else None)


@router.put("/overrides")
async def set_override(override: NewOverride, filing: Filing, editor: Editor) -> Override:
    """File a heading under another form, wherever it occurs. The form files letter for letter."""
    if not heading_key(override.heading) or not heading_key(override.file_as):
        raise ProblemError(422, tr("The heading and its filing form must each have a letter or a digit."))
    saved = await filing.set_override(tidy(override.heading), tidy(override.file_as), editor.holder)
    return Override.model_validate(saved)


@router.delete("/overrides", status_code=204)
async def remove_override(
    heading: Annotated[str, Query(max_length=_LONGEST_HEADING)], filing: Filing, editor: Editor
) -> None:
    """Let the rules file a heading again."""
    if not await filing.set_override(heading, None, editor.holder):
        raise ProblemError(404, tr("No override is set for that heading."))
