"""What a sender should know that came to light only when its records met those of other libraries."""

from pydantic import BaseModel, Field

from mustanad_authority.domain.ids import digest
from mustanad_authority.storage.session import Session
from mustanad_contracts.records import RecordChanged
from mustanad_i18n import tr
from mustanad_marc.findings import Language, Phrase
from mustanad_runtime.store import Reader, prefix

WARNINGS = "warnings"
"""`contribution/digest`: the record's number, the rule, and the message in three languages."""

_MESSAGES = {
    "number-reused": tr(
        "This number stood for {old}, and now for {new}. The old authority keeps its id and its headings; the"
        " new name has its own."
    ),
    "successor-conflicts": tr("{old} is marked as replaced by {new}, but the two cannot be one. No heading was moved."),
    "waits-for-review": tr(
        "This record would make other libraries' {old} into {new}. That waits as a proposal; your own "
        "headings follow your record."
    ),
    "id-of-another": tr("{new} carries the identifier {id}, and so does {old}. They were not linked by it."),
}


class RecordWarning(BaseModel):
    record: str = Field(description="Its 001.")
    rule: str
    message: str


class Warnings(BaseModel):
    total: int
    results: list[RecordWarning]


def add_warning(session: Session, event: RecordChanged, rule: str, **values: str) -> None:
    """Store a warning on a record under its contribution. The same warning is stored once."""
    message = _MESSAGES[rule].filled(**{name: f"\u2068{text}\u2069" for name, text in values.items()})
    key = f"{event.contribution}/{digest(event.key, rule, *values.values())}"
    session.work.put(WARNINGS, key, {"record": event.control_number, "rule": rule, "message": list(message)})


async def read_warnings(reader: Reader, contribution: str, offset: int, limit: int, lang: Language) -> Warnings:
    """Read a page of a contribution's warnings."""
    total, results = 0, []
    async for page in reader.pages(WARNINGS, prefix(f"{contribution}/")):
        for _, one in page:
            if offset <= total < offset + limit:
                results.append(RecordWarning(**one | {"message": Phrase(*one["message"]).say(lang)}))
            total += 1
    return Warnings(total=total, results=results)
