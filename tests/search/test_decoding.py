import orjson
import pytest

from mustanad_contracts.filing import EntriesFiled, FiledRow, FiledWork
from mustanad_runtime.messaging.cloudevents import UnreadableEventError, to_event, to_messages
from mustanad_search.browse.filed import Filed, Row, Work
from mustanad_search.storage.records import RecordToStore, stored_record
from tests.exports.read_models import sent
from tests.support.records import book

BOOK = book("1", r"=100  1\$aحسين، طه")
(MESSAGE,) = to_messages([sent(BOOK)], "ingest")


def read(value):
    return to_event(MESSAGE._replace(value=value), {RecordToStore.event_type: RecordToStore})


def changed(**members):
    return orjson.dumps(orjson.loads(MESSAGE.value) | members)


@pytest.mark.parametrize("value", [MESSAGE.value, changed(version="1"), changed(unknown=[1])])
def test_a_message_that_the_contract_takes_is_read(value):
    event = read(value)
    assert (event.key, event.version) == ("LIB/b/1", 1)
    assert stored_record({"record": str(event.part.record, "utf-8")}) == BOOK


@pytest.mark.parametrize(
    ("value", "fault"),
    [(b"{", "body"), (changed(version=0), "version"), (changed(record={"leader": "", "fields": [[1]]}), "record")],
)
def test_a_message_that_the_contract_refuses_is_unreadable(value, fault):
    with pytest.raises(UnreadableEventError, match=f"not a valid mustanad.record.changed.v1: {fault}"):
        read(value)


@pytest.mark.parametrize(("part", "contract"), [(Filed, EntriesFiled), (Row, FiledRow), (Work, FiledWork)])
def test_browse_reads_every_member_of_a_filed_source(part, contract):
    assert set(part.__struct_fields__) == set(contract.model_fields)
