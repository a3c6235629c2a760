"""Whatever a file holds, the rules answer and do not fail."""

from hypothesis import given
from hypothesis import strategies as st

from mustanad_cataloguing import (
    Link,
    check_record,
    correct_record,
    index_keys,
    needed_keys,
    offers,
    public_record,
    references,
)
from mustanad_marc.record import Field, Record
from tests.cataloguing.shorthand import field

TAGS = """010 045 046 075 100 110 111 130 150 151 180 240 260 370 373 400 410 411 430 440 500 510 550 600 642 645 663
670 700 710 711 880"""
PIECES = [
    "ال",
    "ندوة ",
    "الثاني ",
    "وزارة ",
    "وفد ",
    "القرن 19",
    "1990",
    "-",
    "(",
    ")",
    ".",
    "،",
    " ",
    "x",
    "g",
    "r",
    "880-01",
    "700-01",
    "{",
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=4).map("".join)
SUBFIELDS = st.lists(st.tuples(st.sampled_from([*"aaabcdeintvwxz06ع", ""]), TEXTS), max_size=4).map(tuple)
FIELDS = st.builds(Field, st.sampled_from([*TAGS.split(), "", "1"]), st.text("012 7٢", max_size=2), SUBFIELDS)
RECORDS = st.builds(
    Record,
    st.sampled_from(["", "00000nz  a2200000n  4500", "00000nam a2200000 i 4500"]),
    st.lists(st.tuples(st.just("008"), st.text("abn| 1", min_size=39, max_size=40)), max_size=1).map(tuple),
    st.lists(FIELDS, max_size=6).map(tuple),
)
LINK = Link("m1", {"Arab": field(r"100 0\$aسمير"), "Latn": field(r"100 0\$aSamir")})


@given(RECORDS, RECORDS)
def test_any_record_can_be_checked_and_shown(record, other):
    assert all(all(finding.message) for finding in check_record(record, others=[other]))
    assert bool(index_keys(record)) == bool(needed_keys(record))
    assert all(offer.rule for offer in offers(record, str))
    assert len(references(public_record(record))) == len(references(record))


@given(RECORDS, st.sampled_from([None, "Arab"]))
def test_correcting_any_record_twice_is_correcting_it_once(record, script):
    links = {(tag, n): LINK for tag in ("100", "600", "700") for n in range(1, 7)}
    once = correct_record(record, links, script=script)
    assert correct_record(once, links, script=script) == once
