"""The editor's tables, and how it tells what a save loses."""

import pytest

from mustanad_cataloguing.checks.definition import authority_format
from mustanad_console import drafts, losses
from mustanad_console.field_names import field_names
from mustanad_console.fixed_field import POSITIONS
from mustanad_marc.mnemonic import parse_field, parse_record

FORMER, NEW = r"=100  1\$aHusayn, Taha", r"=100  1\$aHussein, Taha"


def test_every_field_of_the_format_has_a_name():
    assert set(authority_format().fields) <= set(field_names("fa"))


def test_the_helper_offers_just_the_codes_of_the_format():
    defined = {at: set(codes.replace(" ", "#") + "|" * (at != 9)) for at, codes in authority_format().fixed.items()}
    assert {at: set(position.codes) for at, position in POSITIONS.items()} == defined


@pytest.mark.parametrize(
    ("variant", "lost"),
    [
        (r"=400  1\$aHussein, Taha", True),
        (r"=400  1\$aḤusayn, Ṭāhā", True),
        (r"=400  1\$aHusayn, Taha$5NILE", True),
        (r"=400  1\$aHusayn, Taha", False),
        (r"=400  0\$aTaha Husayn", False),
    ],
)
def test_a_variant_that_a_new_heading_would_take_out_is_named(variant, lost):
    found = losses.repeating_heading(parse_record([FORMER]), parse_record([NEW, variant]))
    assert found == [parse_field(variant)] * lost


def test_a_typed_heading_that_another_replaces_is_named_but_the_records_own_is_not():
    typed = [parse_field(line) for line in (FORMER, r"=100  0\$aTaha", NEW)]
    assert losses.replaced_headings(parse_record([FORMER]), typed, parse_record([NEW])) == [typed[1]]


def test_a_field_that_only_gained_something_is_not_missing():
    typed = parse_record([r"=500  1\$aBadawi", r"=667  \\$aChecked"])
    assert losses.missing(typed, parse_record([r"=500  1\$aBadawi.$0(Mustanad)m1"])) == [typed.fields[1]]


def test_a_pasted_line_without_a_subfield_is_handed_back():
    assert drafts.read_lines("=400  1\\$") == ([], ["=400  1\\$"])


def test_two_edits_of_different_positions_of_the_008_are_both_kept():
    base, mine, theirs = (parse_record([f"=008  {codes}"]) for codes in ("aaa", "baa", "aac"))
    assert drafts.joined(base, mine, theirs).control("008") == "bac"
