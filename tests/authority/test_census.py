"""As the catalogue grows, a name has more namesakes, and what was linked on little is weighed again."""

import asyncio

import pytest

from mustanad_authority.pipeline import backfill
from mustanad_authority.pipeline.authority_file import AuthorityFile
from mustanad_authority.service import SERVICE
from mustanad_authority.storage.collections import META
from mustanad_authority.storage.statistics import TALLY
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.service import running
from mustanad_runtime.settings import Settings
from tests.authority.headings import MAHFUZ, MAHFUZ_LATIN
from tests.support.records import book

UNDATED = (r"=100  1\$aنجار، سمير", r"=100  1\$aNajjār, Samīr")


@pytest.mark.anyio
async def test_in_a_far_larger_catalogue_a_bare_name_becomes_a_proposal_and_a_dated_one_stays_linked(file, tmp_path):
    events = [file.event("A", book(n, name)) for n, name in enumerate((*UNDATED, MAHFUZ, MAHFUZ_LATIN))]
    async with running([SERVICE], Settings(data=tmp_path), Metrics()) as runtimes, asyncio.timeout(60):
        runtime = runtimes["authority"]
        async with runtime.unit_of_work() as work:
            await runtime.provided[AuthorityFile].on_records(work, events)
            tally = await work.get(META, TALLY)
            assert (tally["statuses"]["provisional"], tally.get("proposals", 0)) == (2, 0)
            tally["types"]["person"] = 10_000_000
        runtime.loops[backfill.LOOP].wake()
        while not (tally := await runtime.store.get(META, TALLY)).get("proposals"):
            await asyncio.sleep(0.02)
    assert (tally["statuses"]["provisional"], tally["proposals"]) == (3, 1)
