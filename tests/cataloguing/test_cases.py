"""The examples of the two guides."""

import pytest

from mustanad_cataloguing import (
    build_heading,
    check_record,
    make_tracing,
    reciprocal_tracing,
    references,
    relation_of,
    relations,
    relations_between,
    variants,
)
from mustanad_marc.headings import display_text
from mustanad_marc.keys import conflict_key, match_key
from mustanad_marc.mnemonic import format_field, parse_field, parse_record
from tests.cataloguing.shorthand import cases


def each(*kinds, where=lambda case: True):
    return pytest.mark.parametrize("case", list(filter(where, cases(*kinds))), ids=lambda case: case["id"])


def findings(case):
    others = [parse_record(lines) for lines in case.get("others", ())]
    return check_record(parse_record(case["fields"]), fragment=not case.get("complete"), others=others)


@each("record")
def test_a_good_record_raises_no_error(case):
    found = findings(case)
    # One case keeps the guide's mistake of a second 111. It is warned of as expected, and it is an error by MA-6 too.
    two_headings = sum(line.startswith("=1") for line in case["fields"]) > 1
    assert [f.rule for f in found if f.severity == "error"] == (["MA-6"] if two_headings else [])
    assert set(case.get("expect_warnings", ())) <= {f.rule for f in found if f.severity == "warning"}
    fields = [line for line in case["fields"] if line[1:3] not in ("00", "LD")]
    assert [format_field(parse_field(line)) for line in fields] == fields


@each("invalid")
def test_a_fault_is_found_under_its_rule(case):
    assert (case["rule"], case["severity"]) in {(f.rule, f.severity) for f in findings(case)}


@each("display")
def test_a_reference_is_displayed_as_in_the_guide(case):
    shown = references(parse_record(case["fields"]), case["lang"])
    expected = [case["expect"]] if case["expect"] else []
    assert [{"from": r.source, "phrase": r.phrase, "to": r.target} for r in shown] == expected


@each("build")
def test_a_heading_is_built_from_its_parts(case):
    built = build_heading(case["parts"])
    assert format_field(built.heading) == case["expect"]
    whole = parse_record(map(format_field, (built.heading, *built.variants, *built.attributes)))
    assert [f for f in check_record(whole, fragment=True) if f.severity != "notice"] == []


@each("link")
def test_a_link_is_written_read_and_answered(case):
    a, b = parse_field(case["a"]), parse_field(case["b"])
    tracing = make_tracing(b, case["relation"])
    assert tracing.subfields[:2] == (("w", "r"), ("i", case["designator"] + " :"))
    assert relation_of(tracing) in relations_between(a, b)
    assert relation_of(tracing).name == case["relation"]
    back = reciprocal_tracing(a, tracing)
    assert relation_of(back).name == relations()[case["relation"]].reciprocal
    records = [parse_record(map(format_field, pair)) for pair in ((a, tracing), (b, back))]
    assert "CM-96" not in {f.rule for f in check_record(records[0], fragment=True, others=records[1:])}
    assert "CM-96" in {f.rule for f in check_record(records[0], fragment=True, others=[parse_record([case["b"]])])}


@each("same", "different", where=lambda case: case.get("level", case.get("basis")) in ("conflict", "match", "key"))
def test_keys_are_equal_only_where_the_guide_says(case):
    key = conflict_key if case.get("level") == "conflict" else match_key
    assert (key(parse_field(case["a"])) == key(parse_field(case["b"]))) == (case["kind"] == "same")


@each("same", where=lambda case: case.get("level") == "entity")
def test_a_variant_leads_to_its_record(case):
    authority = parse_record(case["fields"])
    keys = {conflict_key(field) for field in (authority.fields[0], *variants(authority))}
    assert {conflict_key(parse_field(case[side])) for side in "ab"} <= keys


@each("different", where=lambda case: case.get("level") != "conflict")
def test_different_entities_never_share_a_match_key(case):
    a, b = parse_field(case["a"]), parse_field(case["b"])
    assert (a.tag, match_key(a)) != (b.tag, match_key(b)), display_text(a)
