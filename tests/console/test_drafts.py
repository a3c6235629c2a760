"""The record in the editor."""

import pytest

from mustanad_console import drafts
from mustanad_marc.mnemonic import parse_field, parse_record
from mustanad_marc.record import Field, Record

HEADING, VARIANT, SOURCE = r"=100  1\$aحسين، طه", r"=400  0\$aطه حسين", r"=670  \\$aالأيام"


def typed(tag, indicators, *subfields):
    pairs = [one for code, value in subfields for one in (("code", code), ("value", value))]
    return [("tag", tag), ("indicators", indicators), *pairs]


def test_inputs_become_fields_and_empty_ones_are_left_out():
    inputs = [
        *(("tag", "008"), ("control", "24##n")),
        *typed("۱۰۰", "1#", ("a", "US$5 {U+200F}"), ("d", " ")),
        *typed("", "", ("a", "")),
    ]
    assert drafts.read_inputs(inputs) == Record("", (("008", "24  n"),), (Field("100", "1 ", (("a", "US$5 \u200f"),)),))


@pytest.mark.parametrize(
    ("tag", "code"), [("10", "a"), ("", "a"), ("008", "a"), ("100", ""), ("100", "ش"), ("100", "$")]
)
def test_a_field_with_a_bad_tag_or_code_is_named_and_not_dropped(tag, code):
    record = drafts.read_inputs([*typed("400", "1", ("a", "good")), *typed(tag, "", (code, "bad"))])
    assert [field.subfields[0][1] for field in drafts.malformed(record)] == ["bad"]


def test_a_new_heading_replaces_the_old_and_other_fields_go_in_by_tag():
    fields, unread = drafts.read_lines(f"{VARIANT}\r\n\r\n=100  0\\$aطه\nnonsense")
    assert drafts.with_fields(parse_record([HEADING, SOURCE]), fields) == parse_record(
        [r"=100  0\$aطه", VARIANT, SOURCE]
    )
    assert unread == ["nonsense"]


def test_several_offered_headings_are_alternatives():
    other = r"=100  0\$aطه"
    assert drafts.alternatives([HEADING, other]) == [[HEADING], [other]]
    assert drafts.alternatives([HEADING, VARIANT]) == [[HEADING, VARIANT]]


def test_two_edits_of_different_fields_are_both_kept():
    note = r"=678  \\$aأديب"
    base, mine, theirs = map(parse_record, ([HEADING, SOURCE], [HEADING, SOURCE, note], [HEADING, VARIANT]))
    assert drafts.joined(base, mine, theirs) == parse_record([HEADING, VARIANT, note])


def test_two_edits_of_one_field_are_both_shown():
    mine, theirs = HEADING + "$d1889-", HEADING + "$d1889-1973"
    joined = drafts.joined(parse_record([HEADING]), parse_record([mine]), parse_record([theirs]))
    assert joined.fields == (parse_field(mine), parse_field(theirs))
