import json

import pytest

from mustanad_marc.publication import publication_year
from mustanad_runtime.errors import NotFoundError
from mustanad_search.exports.links import link_lines
from mustanad_search.storage.libraries import library_code
from mustanad_search.storage.records import titles, works_of
from tests.exports.read_models import described, linked, sent
from tests.support.records import book

pytestmark = pytest.mark.anyio


async def lines(models, library=None):
    return [json.loads(line) async for chunk in link_lines(models.store, library) for line in chunk.splitlines()]


async def test_a_record_that_names_both_of_two_merged_authorities_is_one_work(models):
    both = book("1", r"=100  1\$aHusayn, Taha", r"=600  10$aHussein, Taha", r"=700  1\$aOther")
    await models.deliver(sent(both), linked(both, "m1", "m2", "m3"))
    works, following = await works_of(models.store, ["m1", "m2"], limit=1)
    assert [(work.record, work.title, work.uses) for work in works] == [("1", "Book 1", ["main", "subject"])]
    assert following is None


@pytest.mark.parametrize("size", [1, 2, 3, 7])
async def test_pages_of_works_neither_repeat_nor_skip(models, size):
    for number in range(6):
        record, library = book(f"r/{number} x", r"=100  0\$aA"), ("LIB", "LIB2")[number % 2]
        await models.deliver(
            sent(record, library=library), linked(record, ("m1", "m10", "m2")[number % 3], library=library)
        )
    seen, after = [], None
    while True:
        works, after = await works_of(models.store, ["m1", "m2"], limit=size, after=after)
        seen += [(work.library, work.record) for work in works]
        if after is None:
            break
    assert seen == [("LIB", "r/0 x"), ("LIB", "r/2 x"), ("LIB2", "r/3 x"), ("LIB2", "r/5 x")]
    assert len((await works_of(models.store, ["m1", "m2"], limit=9, library="LIB"))[0]) == 2


async def test_a_relinked_or_withdrawn_record_leaves_the_works_and_the_links(models):
    record = book("1", r"=100  0\$aA")
    await models.deliver(sent(record), linked(record, "m1"))
    await models.deliver(linked(record, "m2", version=2))
    await models.deliver(linked(record, "m1"))
    assert (await works_of(models.store, ["m1"], limit=9))[0] == []
    assert [line["authority"] for line in await lines(models)] == ["m2"]
    await models.deliver(sent(book("1", status="d"), version=2))
    assert (await works_of(models.store, ["m2"], limit=9))[0] == []
    assert await lines(models) == []


async def test_links_are_of_names_only_and_follow_merges(models):
    record = book("1", r"=650  \0$aPoetry", r"=700  0\$aA", r"=700  0\$aB")
    gone = [described(a, "=100  0\\$aX", status="merged", replaced_by=[b]) for a, b in (("m2", "m4"), ("m4", "m5"))]
    await models.deliver(sent(record), linked(record, "m1", "m2", "m3"), *gone)
    assert await lines(models, "LIB") == [
        {"library": "LIB", "record": "1", "tag": "700", "occurrence": 1, "heading": "A", "authority": "m5"},
        {"library": "LIB", "record": "1", "tag": "700", "occurrence": 2, "heading": "B", "authority": "m3"},
    ]
    assert await lines(models, "LIB2") == []


async def test_a_library_is_known_in_any_case(models):
    assert await library_code(models.store, "lib2") == "LIB2"
    with pytest.raises(NotFoundError, match="no library LIB3"):
        await library_code(models.store, "LIB3")


def test_a_title_comes_in_both_scripts_without_its_statement_of_responsibility():
    record = book("1", "=245  13$6880-01$aal-Ayyām /$cṬāhā.", "=880  12$6245-01/(3/r$aالأيام /$cطه.")
    assert titles(record) == ["al-Ayyām", "الأيام"]


@pytest.mark.parametrize(
    ("line", "expected"),
    [("=008  240115s1933", 1933), ("=008  240115s19uu", None), (r"=264  \1$c[١٩٥٢]", 1952), (r"=260  \\$c12345", None)],
)
def test_the_year_is_that_of_the_008_or_the_imprint(line, expected):
    assert publication_year(book("1", line)) == expected
