"""A batch that is run again in the turn, with what its first run remembered, ends as if it had been run only then."""

import random
from datetime import UTC, datetime, timedelta

import orjson
import pytest

import mustanad_names
from mustanad_authority.pipeline import drafts
from mustanad_formats import read_records
from tests.authority.headings import MAHFUZ, MAHFUZ_LATIN, TAHA
from tests.support.records import SAMPLE, book
from tests.support.workload import files

EVENING = datetime(2100, 1, 1, 23, 59, 50, tzinfo=UTC)


def result_of(work):
    return orjson.loads(orjson.dumps(work.writes, default=tuple)), work.events


def overtaken(file, ours, theirs, seconds=1):
    """Run a batch, commit another, and give the first one's second run and a run with no memory of the first."""
    first_run, later = file.try_batch(ours, EVENING), EVENING + timedelta(seconds=seconds)
    file.store.commit(written := file.try_batch(theirs, EVENING).writes)
    return file.try_batch(ours, later, first_run, written), file.try_batch(ours, later)


def sample_events(file):
    for library, path in SAMPLE.items():
        with path.open("rb") as stream:
            yield from (file.event(library.upper(), item.record) for item in read_records(stream))


@pytest.mark.parametrize("seed", range(3))
def test_the_second_run_writes_what_a_fresh_one_would(file, seed):
    chance = random.Random(seed)
    invented = (file.event(library, record) for library, records in files(seed, 4, 20) for record in records)
    events = [*sample_events(file), *invented]
    chance.shuffle(events)
    for part in (events[start::4] for start in range(4)):
        again, fresh = overtaken(file, part[::2], part[1::2], seconds=chance.choice((1, 20)))
        assert result_of(again) == result_of(fresh)
        file.store.commit(again.writes)


def test_a_spelling_that_the_other_batch_taught_counts_in_the_second_run(file):
    arabic, latin = "$aزقزوق، منير", "$aZaglouk, Munīr"
    ours = [file.event("A", book(n, f"=100  1\\{name}")) for n, name in enumerate((arabic, latin))]
    teacher = book(1, r"=100  1\$6880-01$aZaglouk, Zaynab", r"=880  1\$6100-01$aزقزوق، زينب")
    before = file.try_batch(ours, EVENING).writes["authorities"]
    again, fresh = overtaken(file, ours, [file.event("B", teacher)])
    assert (len(before), len(again.writes["authorities"])) == (2, 1)
    assert result_of(again) == result_of(fresh)


def test_the_second_run_compares_and_composes_nothing_that_the_other_batch_left_alone(file, monkeypatch):
    calls = []

    def count(module, name):
        function = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given: calls.append(name) or function(*given))

    count(mustanad_names, "compare")
    count(drafts, "compose")
    ours = [file.event("A", book(n, name)) for n, name in enumerate((MAHFUZ, MAHFUZ_LATIN))]
    first_run = file.try_batch(ours, EVENING)
    assert (list(first_run.writes["authorities"]), set(calls)) == (["m1"], {"compare", "compose"})
    file.store.commit(written := file.try_batch([file.event("B", book(1, TAHA))], EVENING).writes)
    calls.clear()
    (authority,) = file.try_batch(ours, EVENING, first_run, written).writes["authorities"].values()
    assert (calls, dict(authority["state"]["record"]["controls"])["001"]) == ([], "m2")
