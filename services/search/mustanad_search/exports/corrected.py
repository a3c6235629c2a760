"""A member's records on their way back, made from the record as contributed and its links."""

from collections.abc import AsyncIterator, Iterable, Mapping
from dataclasses import dataclass, replace

from mustanad_cataloguing import (
    Link,
    authorised_forms,
    cataloguing_language,
    correct_record,
    may_control,
    script_of_language,
)
from mustanad_marc.headings import find_headings
from mustanad_marc.record import Field, Record
from mustanad_runtime.access import Caller
from mustanad_runtime.store import Document, Reader, prefix
from mustanad_search.exports.authorised import FORMER_EDITIONS, extract_record, fetch_authorised
from mustanad_search.exports.changes import Control, control_of, current_ids, is_linked
from mustanad_search.exports.journal import between, changed_records
from mustanad_search.records import ACCOUNTS, RECORDS, library_prefix, split_key

PAGE = 100


class Edition:
    """One state of an authority, whose forms are worked out once for each language."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self._forms: dict[tuple[str | None, bool], Mapping[str, Field]] = {}

    def forms(self, language: str | None, automatic: bool) -> Mapping[str, Field]:
        if (language, automatic) not in self._forms:
            self._forms[language, automatic] = authorised_forms(self.record, language, automatic=automatic)
        return self._forms[language, automatic]


Editions = Mapping[tuple[str, int], Edition]


@dataclass(frozen=True, slots=True)
class Wishes:
    """How a member wants its records."""

    flip: bool = True
    script: str | None = None
    language: str | None = None


async def fetch_editions(
    reader: Reader, controls: Iterable[Control], known: Mapping[str, Document], wishes: Wishes
) -> Editions:
    """The forms that these controls name. `known` holds their authorities as they are now."""
    wanted = {(id, edition) for control in controls for *_, id, edition in control if wishes.flip}
    past = [f"{id} {edition}" for id, edition in wanted if edition != known[id]["edition"]]
    former = await reader.get_many(FORMER_EDITIONS, past)
    editions = {}
    for id, edition in wanted:
        record = extract_record(former.get(f"{id} {edition}", known[id])["extract"])
        editions[id, edition] = Edition(record)
    return editions


def under_control(record: Record, control: Control | None, editions: Editions, wishes: Wishes) -> Record:
    """A heading whose authority is not for that use or thesaurus gains its $0 and keeps its form (MA-131).

    Where no language is asked for, the record's 040 $b chooses. With no control the record is as it came.
    """
    if control is None:
        return record
    language, asked = wishes.language or cataloguing_language(record), bool(wishes.script or wishes.language)
    headings = {(one.tag, one.occurrence): one for one in find_headings(record)} if control and wishes.flip else {}
    links = {}
    for tag, occurrence, cited, doubted, id, number in control:
        forms: Mapping[str, Field] = {}
        if heading := headings.get((tag, occurrence)):
            edition = editions[id, number]
            if may_control(edition.record, heading.forms[0], heading.use):
                forms = edition.forms(language, automatic=not asked)
        links[tag, occurrence] = Link(cited, forms, doubted=doubted)
    return correct_record(record, links, wishes.flip, wishes.script or script_of_language(wishes.language))


async def correct(
    reader: Reader, stored: Mapping[str, Document], wishes: Wishes, caller: Caller | None = None
) -> dict[str, Record]:
    """Stored records, corrected. One whose links have not yet caught up with its version goes as it came."""
    accounts = await reader.get_many(ACCOUNTS, stored)
    accounts = {key: account for key, account in accounts.items() if account["held"] == stored[key]["version"]}
    accounts = {key: account for key, account in accounts.items() if is_linked(account)}
    known = await fetch_authorised(reader, (id for account in accounts.values() for id in current_ids(account)))
    controls = {key: control_of(account, known) for key, account in accounts.items()}
    editions = await fetch_editions(reader, controls.values(), known, wishes)
    records = {}
    for key, document in stored.items():
        record = under_control(Record.from_data(document["record"]), controls.get(key), editions, wishes)
        records[key] = record if caller and caller.acts_for(split_key(key)[0]) else _without_private(record)
    return records


def _without_private(record: Record) -> Record:
    """A record converted from CDS/ISIS keeps what the public must not see in 991 $t $a (AL-9)."""
    kept = tuple(f for f in record.fields if f.tag != "991" or [code for code, _ in f.subfields] != ["t", "a"])
    return replace(record, fields=kept)


async def stored_records(reader: Reader, library: str | None, since: int | None) -> AsyncIterator[dict[str, Document]]:
    """Pages of live records: all of them by library and 001, or one library's that changed after a stamp."""
    if since is None:
        async for page in reader.pages(RECORDS, prefix(library_prefix(library)), size=PAGE):
            yield dict(page)
        return
    async for accounts in changed_records(reader, between(since + 1, library=library), PAGE):
        found = await reader.get_many(RECORDS, accounts)
        yield {key: found[key] for key in accounts if key in found}
