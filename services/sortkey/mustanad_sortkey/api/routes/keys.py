"""Sort keys, and why an entry files where it does."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, ConfigDict, Field

from mustanad_filing import Entry, EntryType, EntryUse, RuleSet, explain
from mustanad_marc.findings import Language
from mustanad_runtime.web.dependencies import provided
from mustanad_sortkey.api.schemas import FilingStep, filing_steps
from mustanad_sortkey.domain.policy import Policy
from mustanad_sortkey.pipeline.filing_state import FilingState

router = APIRouter(prefix="/v1/sort-keys", tags=["filing"])

Filing = Annotated[FilingState, provided(FilingState)]
LONGEST_TEXT = 1000
Text = Annotated[str, Field(max_length=LONGEST_TEXT)]
Count = Annotated[int, Field(ge=0, le=10**9)] | Annotated[str, Field(max_length=100)]


class EntryToFile(BaseModel):
    model_config = ConfigDict(extra="forbid")

    text: Text = Field(description="A heading or call number. `--` starts a subject subdivision.")
    type: EntryType = "title"
    use: EntryUse | None = None
    main_entry: Text | None = None
    uniform_title: Text | None = None
    title: Text | None = None
    year: Count | None = None
    edition: Count | None = None
    number: Count | None = Field(None, description="Within a series.")
    language: str | None = Field(None, max_length=3, description="A MARC language code.")
    file_as: Text | None = Field(None, description="A filing form to use in place of the text, letter for letter.")


class KeysWanted(BaseModel):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"entries": ["۱۰۰ داستان", {"text": "الطبري، محمد", "type": "person"}]}]}
    )

    entries: list[Text | EntryToFile] = Field(max_length=1000, description="A plain string is a title or call number.")
    rules: RuleSet = "nli-fa"
    explain: bool = False
    language: Language = "en"


class SortKey(BaseModel):
    text: str
    key: str = Field(description="In hex. Keys of one rule set and version sort in filing order, as text or as bytes.")
    filing_form: str | None = Field(None, description="What is compared with other entries.")
    steps: list[FilingStep] | None = None


class SortKeys(BaseModel):
    rules: RuleSet
    version: str
    results: list[SortKey] = Field(description="In the order of the request.")
    order: list[int] = Field(description="The indexes of the results, in filing order.")


def _sort_key(entry: Entry, wanted: KeysWanted, policy: Policy) -> SortKey:
    if wanted.rules not in ("dewey", "lcc"):
        entry = policy.applied(entry, entry.text)
    if not wanted.explain:
        return SortKey(text=entry.text, key=policy.filer.key(entry, wanted.rules).hex())
    key, form, steps = explain(entry, wanted.rules, policy.filer)
    return SortKey(text=entry.text, key=key.hex(), filing_form=form, steps=filing_steps(steps, wanted.language))


@router.post("", response_model_exclude_none=True)
async def make_sort_keys(wanted: KeysWanted, filing: Filing) -> SortKeys:
    """The keys of up to 1,000 entries, under the catalogue's word lists and overrides. It changes nothing."""
    policy = await filing.policy(await filing.state())
    results = []
    for given in wanted.entries:
        results.append(_sort_key(Entry(given) if isinstance(given, str) else Entry(**dict(given)), wanted, policy))
        await asyncio.sleep(0)
    order = sorted(range(len(results)), key=lambda index: results[index].key)
    return SortKeys(rules=wanted.rules, version=policy.filer.version, results=results, order=order)


@router.get("", response_model_exclude_none=True)
async def explain_sort_keys(
    filing: Filing,
    text: Annotated[list[Text], Query(min_length=1, max_length=50, examples=[["الفهرست"]])],
    rules: RuleSet = "nli-fa",
    type: EntryType = "title",
    language: Language = "en",
) -> SortKeys:
    """Why does this file here? The key of each `text`, with the rules that made it."""
    entries: list[str | EntryToFile] = [EntryToFile.model_validate({"text": one, "type": type}) for one in text]
    return await make_sort_keys(KeysWanted(entries=entries, rules=rules, explain=True, language=language), filing)
