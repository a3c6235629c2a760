"""Which form a corrected record takes: by language, by the 7XX's own code, and by the latest name of a place."""

from itertools import permutations

import pytest

from mustanad_contracts.authorities import Relation
from tests.exports.read_models import described, linked, sent, vouching
from tests.support.records import book

pytestmark = pytest.mark.anyio

ID = "$0(Mustanad)m1"
PERSIAN, ARABIC = r"=100  0\$aمولوی", r"=100  0\$aجلال الدين الرومي"
RUMI = described(
    "m1",
    PERSIAN,
    "=700  04$wna$aجلال الدين الرومي$7(dpeloe)ara",
    "=700  04$wna$aRūmī",
    rewriting=vouching(r"=100  0\$aالرومي", r"=100  0\$aأمين نجار"),
)


@pytest.mark.parametrize(
    ("code", "asked", "heading"),
    [
        ("ara", None, ARABIC),
        ("per", None, PERSIAN),
        ("eng", None, PERSIAN),
        ("ara", "fa", PERSIAN),
        ("per", "ar", ARABIC),
    ],
)
async def test_the_language_asked_for_chooses_the_form_or_else_the_records_own(models, code, asked, heading):
    record = book("1", rf"=040  \\$b{code}", r"=100  0\$aالرومي")
    await models.deliver(sent(record), linked(record, "m1"), RUMI)
    assert heading + ID in (await models.corrected(language=asked))["1"]


async def test_asking_for_a_language_asks_for_its_script(models):
    record = book("1", r"=100  0\$aRumi")
    await models.deliver(sent(record), linked(record, "m1"), RUMI)
    assert await models.corrected(language="ar") == {
        "1": [r"=100  0\$6880-01$aجلال الدين الرومي" + ID, r"=880  0\$6100-01/(B$aRūmī" + ID]
    }


async def test_another_files_7xx_serves_only_a_member_who_asks(models):
    record = book("1", r"=100  0\$aRumi")
    await models.deliver(
        sent(record),
        linked(record, "m1"),
        described("m1", PERSIAN, "=700  00$aMawlānā", rewriting=vouching(r"=100  0\$aRumi")),
    )
    assert await models.corrected() == {"1": [r"=100  0\$aRumi" + ID]}
    assert await models.corrected(script="Latn") == {"1": [r"=100  0\$aMawlānā" + ID]}


async def test_an_880_keeps_its_text_from_the_moment_that_it_is_doubted(models):
    other = r"=880  0\$6100-01/(3/r$aأمين نجار"
    record = book("1", r"=100  0\$6880-01$aRumi", other)
    await models.deliver(sent(record), linked(record, "m1"), RUMI)
    await models.news()
    await models.deliver(linked(record, "m1", version=2, doubted=True))
    assert await models.corrected() == {"1": [r"=100  0\$6880-01$aRūmī" + ID, other]}
    assert [change.after for change in await models.news()] == [[other]]


async def test_the_feed_reports_a_440_though_the_record_has_no_heading(models):
    await models.deliver(sent(book("1", r"=440  \0$aIqra")))
    assert await models.news(flip=False) == []
    models.cursor = 0
    [change] = await models.news()
    assert (change.before, change.after) == ([r"=440  \0$aIqra"], [r"=490  1\$aIqra", r"=830  \0$aIqra"])


def place(id, name, earlier=None, later=None, version=1):
    fixed = f"=008  260101n| az|nna{'b' if later else 'a'}bn          |a ana     d"
    pairs = [(relation, other) for relation, other in (("predecessor", earlier), ("successor", later)) if other]
    return described(
        id,
        rf"=151  \\$a{name}",
        fixed,
        *([r"=551  \\$wb$aLater"] if later else []),
        type="place",
        version=version,
        relations=[Relation(relation=relation, heading="", authority=other) for relation, other in pairs],
    )


CEYLON = book("1", r"=651  \4$aSerendib$xHistory", r"=710  1\$aSerendib.$bArmy")
NAMES = place("m1", "Serendib", later="m2"), place("m2", "Ceylon", "m1", "m3"), place("m3", "Sri Lanka", "m2")


@pytest.mark.parametrize("names", list(permutations(NAMES))[::2])
async def test_a_subject_takes_the_latest_name_of_a_place_and_a_body_keeps_the_old(models, names):
    for event in (sent(CEYLON), linked(CEYLON, "m1", "m1"), *names):
        await models.deliver(event)
    subject = r"=651  \4$aSri Lanka$xHistory$0(Mustanad)m3"
    assert await models.corrected() == {"1": [subject, r"=710  1\$aSerendib.$bArmy" + ID]}
    assert subject in (await models.news())[-1].after
    await models.deliver(place("m3", "Lanka", "m2", version=2))
    assert [change.after for change in await models.news()] == [[subject.replace("Sri ", "")]]


async def test_names_that_succeed_one_another_in_a_ring_flip_nothing(models):
    await models.deliver(sent(CEYLON), linked(CEYLON, "m1", "m1"), NAMES[0], place("m2", "Ceylon", "m1", "m1"))
    assert (await models.corrected())["1"][0] == r"=651  \4$aSerendib$xHistory" + ID
