"""Filing the sources that arrive, from events made by hand."""

from dataclasses import replace

import orjson
import pytest

from mustanad_contracts.filing import EntriesFiled
from mustanad_filing import Filer
from mustanad_runtime.messaging.cloudevents import UnreadableEventError, to_event, to_messages
from mustanad_runtime.store.embedded import SqliteStore
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_sortkey.domain.policy import Policy
from mustanad_sortkey.pipeline import sources
from mustanad_sortkey.pipeline.arrivals import AuthorityToFile, arrivals
from tests.exports.read_models import described

pytestmark = pytest.mark.anyio

HEADING, VARIANT = r"=100  1\$aHusayn, Taha", r"=400  1\$aHussein, Taha"
FILER = Filer()
KINDS = {AuthorityToFile.event_type: AuthorityToFile}


@pytest.fixture
async def work(tmp_path):
    store = SqliteStore(tmp_path / "store")
    yield UnitOfWork(store, 0)
    await store.close()


async def file(work, event, generation=1):
    events = [to_event(message, KINDS) for message in to_messages([event], "authority")]
    await sources.file_arrivals(work, arrivals(events), Policy(FILER, {}), generation)


def headings_sent(work):
    events = [EntriesFiled.model_validate_json(message.value) for message in to_messages(work.events, "sortkey")]
    return [(event.generation, [row.heading for row in event.rows]) for event in events]


async def test_a_new_count_or_citation_files_nothing_again(work, monkeypatch):
    await file(work, described("m1", HEADING))
    cited = described("m1", HEADING, "=005  20260102000000.0", r"=670  \\$aal-Ayyam", version=3, revision=2)
    corrected = replace(cited.record, leader=cited.record.leader[:5] + "c" + cited.record.leader[6:])
    monkeypatch.delattr(sources, "authority_rows")
    await file(work, described("m1", HEADING, version=2, revision=1, libraries={"NILE": 2}))
    await file(work, cited.model_copy(update={"record": corrected}))
    assert (await work.get(sources.SOURCES, "m1"))["revision"] == 2
    assert headings_sent(work) == [(1, ["Husayn, Taha"])]


async def test_a_new_variant_generation_or_status_is_filed(work):
    await file(work, described("m1", HEADING))
    await file(work, described("m1", HEADING, VARIANT, version=2))
    await file(work, described("m1", HEADING, VARIANT, version=3), generation=2)
    await file(work, described("m1", HEADING, VARIANT, version=4, status="deleted"), generation=2)
    both = ["Husayn, Taha", "Hussein, Taha"]
    assert headings_sent(work) == [(1, both[:1]), (1, both), (2, both), (2, [])]


def test_the_contract_judges_an_unusual_message():
    (message,) = to_messages([described("m1", HEADING)], "authority")
    body = orjson.loads(message.value)
    assert to_event(message._replace(value=orjson.dumps(body | {"revision": "7"})), KINDS).part.revision == 7
    for fault in ({"version": 0}, {"status": "lost"}):
        with pytest.raises(UnreadableEventError, match=next(iter(fault))):
            to_event(message._replace(value=orjson.dumps(body | fault)), KINDS)
