import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_marc.mnemonic import format_record, parse_field, parse_record
from mustanad_marc.record import Field, Record

TEXT = st.lists(st.sampled_from([*"aس $\\{}\n\r", "{dollar}"]), max_size=6).map("".join)
SUBFIELDS = st.lists(st.tuples(st.sampled_from("ab6"), TEXT), min_size=1, max_size=3).map(tuple)
FIELDS = st.lists(st.builds(Field, st.just("100"), st.sampled_from(["  ", "1 ", " 0"]), SUBFIELDS), max_size=3)
RECORDS = st.builds(
    Record, st.just("00000nz  a2200000n  4500"), st.tuples(st.tuples(st.just("001"), TEXT)), FIELDS.map(tuple)
)


@given(RECORDS)
def test_any_text_survives_the_mnemonic_form_and_json(record):
    assert parse_record(format_record(record)) == record
    assert Record.from_data(json.loads(json.dumps(record.to_data()))) == record


@pytest.mark.parametrize(("line", "cause"), [("100 1#$aX", "begins with ="), ("=100  1$aX", "two indicators")])
def test_a_malformed_line_is_refused_with_its_cause(line, cause):
    with pytest.raises(ValueError, match=cause):
        parse_field(line)


def test_only_an_authority_record_is_deleted_by_a_split():
    assert Record("00000sz").is_deleted
    assert not Record("00000sa").is_deleted
