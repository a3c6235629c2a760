"""What a browse list answers with."""

from pydantic import BaseModel, Field

from mustanad_contracts.filing import FiledWork, RowKind


class BrowseRow(BaseModel):
    kind: RowKind
    heading: str
    key: str = Field(description="The sort key, in hex.")
    type: str | None = None
    authority: str | None = Field(None, description="The id of the heading, or of the target of a reference.")
    works: int | None = Field(None, description="How many records are linked to that authority.")
    phrase: str | None = Field(None, description="What introduces the target; or the whole of an explanatory note.")
    target: str | None = Field(None, description="The heading that a reference leads to, or the text of a note.")
    rule: str | None = Field(None, description="The filing rule that asks for this reference.")
    use: str | None = Field(None, description="Of an entry: main, added or subject.")
    number: str | None = Field(None, description="Within a series.")
    library: str | None = None
    record: str | None = Field(None, description="The record's 001.")
    work: FiledWork | None = None


class Guide(BaseModel):
    start: str
    end: str
    label: str


class BrowsePage(BaseModel):
    rules: str
    version: str | None = Field(description="Of the rules and word lists that this order follows.")
    results: list[BrowseRow]
    anchor: int | None = Field(description="The index of the first row at or after `from`.")
    guide: Guide | None = Field(description="The range of this page.")
    previous: str | None = Field(description="The cursor of the page before, if there is one.")
    next: str | None


class Drawer(Guide):
    rows: int
    cursor: str = Field(description="Pass it to /v1/browse to open the drawer.")


class Drawers(BaseModel):
    rules: str
    results: list[Drawer]
    next: str | None
