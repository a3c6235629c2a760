import asyncio
import tempfile
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_search.api.oai.items import find_item
from mustanad_search.exports import tracker
from mustanad_search.exports.authorised_forms import AUTHORISED
from mustanad_search.exports.journal import AUTHORITY_JOURNAL, AUTHORITY_STAMPS, RECORD_JOURNAL
from mustanad_search.exports.pruning import prune_journal
from tests.exports.read_models import described, linked, read_models, sent, vouching
from tests.support.records import book

pytestmark = pytest.mark.anyio

AS_SENT = r"=100  1\$aHussein, Taha"
BOOK = book("1", AS_SENT)
LATIN, RENAMED, ARABIC = r"=100  1\$aHusayn, Taha", r"=100  1\$aḤusayn, Ṭāhā", r"=700  14$aحسين، طه"
PASSING = r"=100  1\$aHusain, Taha"
ID = "$0(Mustanad)m1"


@pytest.fixture
async def loaded(models):
    await models.deliver(sent(BOOK), linked(BOOK, "m1"), described("m1", LATIN, ARABIC))
    return models


def told(news):
    return [(change.reason, change.before, change.after) for change in news]


async def test_a_new_record_is_reported_against_what_was_sent(loaded):
    assert told(await loaded.news()) == [("linked", [AS_SENT], [LATIN + ID])]
    assert await loaded.news() == []


async def test_each_change_of_heading_keeps_its_own_before_and_after(loaded):
    await loaded.deliver(described("m1", RENAMED, ARABIC, version=2))
    await loaded.deliver(described("m1", LATIN, ARABIC, version=3))
    assert told(await loaded.news(limit=1)) == [
        ("linked", [AS_SENT], [LATIN + ID]),
        ("renamed", [LATIN + ID], [RENAMED + ID]),
        ("renamed", [RENAMED + ID], [LATIN + ID]),
    ]


@pytest.mark.parametrize("added", [r"=667  \\$aA note.", r"=400  1\$aHussain, Taha", r"=880  \\$6670-00$aالأيام"])
async def test_a_note_or_a_variant_reaches_no_record(loaded, added):
    await loaded.deliver(described("m1", LATIN, added, ARABIC, version=2), fan_out=False)
    assert not await loaded.changes.fan_out()
    assert await loaded.store.count(RECORD_JOURNAL) == 1


async def test_a_change_is_reported_only_to_a_member_whose_record_it_alters(loaded):
    await loaded.news()
    start = loaded.cursor
    await loaded.deliver(described("m1", LATIN, r"=700  14$aحسين، طه،$d1889-1973", version=2))
    for options, expected in [({}, 0), ({"flip": False}, 0), ({"script": "Arab"}, 1)]:
        loaded.cursor = start
        assert len(await loaded.news(**options)) == expected


async def test_a_merge_is_reported_once_though_the_links_follow_it(loaded):
    await loaded.news()
    await loaded.deliver(
        described("m2", RENAMED), described("m1", LATIN, version=2, status="merged", replaced_by=["m2"])
    )
    (change,) = await loaded.news()
    assert (change.reason, change.after) == ("relinked", [RENAMED + "$0(Mustanad)m2"])
    assert [(link.tag, link.before, link.after) for link in change.links] == [("100", "m1", "m2")]
    await loaded.deliver(linked(BOOK, "m2", version=2))
    assert await loaded.news() == []


async def test_a_deleted_authority_gives_the_heading_back_as_it_was_sent(loaded):
    await loaded.news()
    await loaded.deliver(described("m1", LATIN, ARABIC, version=2, status="deleted"))
    assert told(await loaded.news()) == [("relinked", [LATIN + ID], [AS_SENT])]


async def test_links_of_an_older_version_never_touch_a_newer_record(loaded):
    other = book("1", r"=100  1\$aMahfouz, Naguib")
    await loaded.deliver(sent(other, version=2))
    assert await loaded.corrected() == {"1": [r"=100  1\$aMahfouz, Naguib"]}
    assert await loaded.news() == []


async def test_a_record_that_comes_back_corrected_has_nothing_to_report(loaded):
    await loaded.news()
    again = book("1", LATIN + ID)
    await loaded.deliver(sent(again, version=2), linked(again, "m1", version=2, record_version=2))
    assert await loaded.news() == []


async def test_a_name_with_a_title_takes_the_authority_of_the_two(models):
    record = book("1", r"=700  1\$aHussein, Taha.$tDays")
    work = described("m2", r"=100  1\$aHusayn, Taha.$tAyyam", r"=400  1\$aHussein, Taha.$tDays", type="title")
    await models.deliver(sent(record), linked(record, "m1", work="m2"), described("m1", LATIN), work)
    assert await models.corrected() == {"1": [r"=700  1\$aHusayn, Taha.$tAyyam$0(Mustanad)m2"]}


async def test_a_main_entry_cites_the_name_though_its_240_takes_the_title(models):
    record = book("1", AS_SENT, "=240  10$aDays")
    work = described("m2", r"=100  1\$aHusayn, Taha.$tAyyam", r"=400  1\$aHussein, Taha.$tDays", type="title")
    await models.deliver(sent(record), linked(record, "m1", work="m2"), described("m1", LATIN), work)
    assert await models.corrected() == {"1": [LATIN + ID, "=240  10$aAyyam"]}


async def test_a_heading_is_not_flipped_where_its_authority_is_not_for_that_use(models):
    record = book("1", AS_SENT, "=600  10$aHussein, Taha")
    await models.deliver(sent(record), linked(record, "m1", "m1"), described("m1", LATIN))
    await models.news()
    await models.deliver(described("m1", LATIN, "=008  260101n| azannabbn          |a aaa     d", version=2))
    assert told(await models.news()) == [("renamed", ["=600  10$aHusayn, Taha" + ID], ["=600  10$aHussein, Taha" + ID])]


async def test_a_members_language_chooses_among_the_forms_of_a_script(models):
    forms = "=700  04$aابن سينا$7(dpeloe)ara", "=700  04$aپور سینا$7(dpeloe)per"
    record = book("1", r"=100  0\$aابن سينا")
    await models.deliver(
        sent(record),
        linked(record, "m1"),
        described("m1", r"=100  0\$aAvicenna", *forms, rewriting=vouching(r"=100  0\$aابن سينا")),
    )
    assert await models.corrected(language="fa") == {"1": [r"=100  0\$aپور سینا" + ID]}
    assert await models.corrected(language="ar") == {"1": [r"=100  0\$aابن سينا" + ID]}


async def test_a_much_used_authority_fans_out_in_bounded_steps_even_if_it_changes_meanwhile(models, monkeypatch):
    monkeypatch.setattr(tracker, "RECORDS_PER_STEP", 50)
    books = [book(str(number), AS_SENT) for number in range(120)]
    await models.deliver(*map(sent, books), *(linked(one, "m1") for one in books))
    assert await models.news() == []
    await models.deliver(described("m1", LATIN))
    assert len(await models.news()) == 120
    await models.deliver(described("m1", PASSING, version=2), fan_out=False)
    assert await models.changes.fan_out()
    assert len(await models.news()) == 50
    await models.deliver(described("m1", RENAMED, version=3))
    news = await models.news()
    assert Counter(change.before[0] for change in news) == {PASSING + ID: 50, LATIN + ID: 70}
    assert {change.after[0] for change in news} == {RENAMED + ID}


async def test_an_authority_that_changes_while_its_records_are_being_found_fans_out_again(loaded, monkeypatch):
    await loaded.deliver(described("m1", PASSING, version=2), fan_out=False)
    other, work_keys = book("2", AS_SENT), tracker.work_keys

    async def overtaken(*args, **options):
        monkeypatch.undo()
        keys = await work_keys(*args, **options)
        await loaded.deliver(sent(other), linked(other, "m1"), fan_out=False)
        await loaded.deliver(described("m1", RENAMED, version=3), fan_out=False)
        return keys

    monkeypatch.setattr(tracker, "work_keys", overtaken)
    await loaded.deliver()
    assert {change.record: change.after for change in await loaded.news()} == {n: [RENAMED + ID] for n in "12"}


async def test_an_authority_of_format_1_keeps_one_entry_in_the_journal(loaded):
    async with loaded.runtime.unit_of_work() as work:
        stamp = await work.get(AUTHORITY_STAMPS, "m1")
        work.put(AUTHORISED, "m1", await work.get(AUTHORISED, "m1") | stamp)
        work.delete(AUTHORITY_STAMPS, "m1")
    for version, heading in enumerate((LATIN, PASSING, RENAMED), 1):
        await loaded.deliver(described("m1", heading, version=version))
        ((key, _),) = await loaded.store.scan(AUTHORITY_JOURNAL, limit=5)
        assert (await find_item(loaded.store, "authority/m1")).stamp == int(key)


async def test_an_export_since_a_cursor_has_each_changed_record_once(loaded):
    other = book("2", r"=100  0\$aOther")
    await loaded.deliver(sent(other), linked(other, "m2"), described("m2", r"=100  0\$aOther"))
    await loaded.news()
    await loaded.deliver(described("m1", PASSING, version=2))
    await loaded.deliver(described("m1", RENAMED, version=3))
    assert await loaded.corrected(since=loaded.cursor) == {"1": [RENAMED + ID]}


SECOND = book("1", r"=700  1\$aHussein, Taha", r"=700  1\$aHusain, Taha")
HISTORY = [
    sent(BOOK),
    linked(BOOK, "m1"),
    described("m1", LATIN),
    sent(SECOND, version=2),
    linked(SECOND, "m1", "m2", version=2, record_version=2),
    described("m2", r"=100  1\$aHusain, Taha"),
    described("m1", LATIN, version=2, status="merged", replaced_by=["m2"]),
    described("m2", r"=100  1\$aHusain, Taha", version=2, status="merged", replaced_by=["m1"]),
    described("m1", LATIN, version=3),
    described("m1", RENAMED, version=4),
    linked(SECOND, "m1", "m1", version=3, record_version=2),
]


@given(st.permutations(range(len(HISTORY))), st.lists(st.integers(0, len(HISTORY) - 1), max_size=4), st.integers(1, 4))
def test_in_any_order_of_events_a_member_who_applies_the_feed_ends_with_the_corrected_record(order, repeats, batch):
    async def run(folder):
        async with read_models(folder) as models:
            events = [HISTORY[index] for index in (*repeats, *order)]
            for start in range(0, len(events), batch):
                await models.deliver(*events[start : start + batch], fan_out=start % 2)
            await models.deliver()
            fields = [r"=700  1\$aHussein, Taha", r"=700  1\$aHusain, Taha"]
            for change in await models.news():
                for line in change.before:
                    fields.remove(line)
                fields += change.after
            assert fields == (await models.corrected())["1"] == [r"=700  1\$aḤusayn, Ṭāhā" + ID]
            entries = await models.store.count(RECORD_JOURNAL)
            await models.deliver(*HISTORY)
            assert await models.store.count(RECORD_JOURNAL) == entries

    with tempfile.TemporaryDirectory() as folder:
        asyncio.run(run(Path(folder)))


async def test_what_is_learnt_of_one_form_reaches_only_the_records_that_have_it(loaded):
    other = book("2", r"=100  0\$aAmid al-Adab")
    await loaded.deliver(sent(other), linked(other, "m1"))
    await loaded.news()
    start = loaded.cursor
    await loaded.deliver(described("m1", LATIN, ARABIC, version=2, rewriting=vouching(r"=100  0\$aAmid al-Adab")))
    assert told(await loaded.news()) == [("renamed", [r"=100  0\$aAmid al-Adab" + ID], [LATIN + ID])]
    assert list(await loaded.corrected(since=start)) == ["2"]


async def test_pruning_leaves_each_record_one_old_entry_and_no_cursor_misses_a_change(loaded):
    await loaded.news()
    early = loaded.cursor
    for version, heading in enumerate((PASSING, LATIN, RENAMED), 2):
        await loaded.deliver(described("m1", heading, ARABIC, version=version))
    assert not await prune_journal(loaded.runtime, days=1)
    assert await loaded.store.count(RECORD_JOURNAL) == 4
    while await prune_journal(loaded.runtime, days=0):
        pass
    assert await loaded.store.count(RECORD_JOURNAL) == 1
    await loaded.deliver(described("m1", LATIN, ARABIC, version=5))
    for cursor in (0, early):
        loaded.cursor = cursor
        expected = [("linked", [AS_SENT], [RENAMED + ID]), ("renamed", [RENAMED + ID], [LATIN + ID])]
        assert told(await loaded.news()) == expected
        assert await loaded.corrected(since=cursor) == {"1": [LATIN + ID]}
