import pytest

from mustanad_marc.identifiers import (
    heading_identifiers,
    own_id,
    read_identifier,
    record_identifiers,
    scoped_identifier,
    scoped_record_identifiers,
)
from tests.cataloguing.shorthand import field, record


@pytest.mark.parametrize(
    ("value", "identifier"),
    [
        (" https://lccn.loc.gov/n80000001 ,", "lccn:n80000001"),
        ("http://id.loc.gov/authorities/names/n80000001.html", "lccn:n80000001"),
        ("(DLC)n  80000001", "lccn:n80000001"),
        ("(uri) http://viaf.org/viaf/123/", "viaf:123"),
        ("(ISNI)0000 0001 2345 678X", "isni:000000012345678x"),
        ("(WKP)Q42", "wikidata:q42"),
        ("(SA-RiAUC)١٢٣", "sa-riauc:123"),
        ("123.", "aub:123"),
        ("https://lccn.loc.gov/", None),
        ("https://names.example.org/v1/person/nuri.", "uri:names.example.org/v1/person/nuri"),
        ("http://viaf.org/viaf/", None),
        ("http://viaf.org/viaf/0", None),
        ("0", None),
        ("(OCoLC)000000", None),
        ("(DLC)n/a", None),
        ("(XX)unknown", None),
        ("author", None),
        ("", None),
    ],
)
def test_an_identifier_is_read_one_way_however_it_is_written(value, identifier):
    assert read_identifier(value, "AUB") == identifier


def test_a_record_is_cited_by_its_own_and_its_cancelled_numbers():
    authority = record("001 7", "003 XX", r"010 \\$an 80000001$zn 80000002", r"024 7\$a123$2viaf", r"035 \\$a99")
    assert record_identifiers(authority, "A") == {"a:7", "xx:7", "lccn:n80000001", "lccn:n80000002", "viaf:123"}


def test_our_own_id_is_told_from_the_others():
    heading = field(r"100 1\$aA$0(DLC)n80000001$0 (mustanad)m4.$1http://viaf.org/viaf/123")
    assert own_id(heading) == "m4"
    assert heading_identifiers(heading, "A") == {"lccn:n80000001", "mustanad:m4", "viaf:123"}
    assert own_id(field(r"100 1\$a(Mustanad)m4")) is None


@pytest.mark.parametrize(
    ("value", "scoped"),
    [
        ("(DLC)n80000001", "lccn:n80000001"),
        ("https://names.example.org/person/7", "uri:names.example.org/person/7"),
        ("(Mustanad)m4", "mustanad:m4"),
        ("7", "aub:7"),
        ("(OSt)7", "aub:ost:7"),
        ("(DLC)7", "aub:dlc:7"),
        ("(NYU)7", "aub:nyu:7"),
        ("http://localhost:8080/authority/7", "aub:uri:localhost:8080/authority/7"),
        ("http://koha.local/authority/7", "aub:uri:koha.local/authority/7"),
    ],
)
def test_only_known_schemes_and_public_uris_count_outside_their_library(value, scoped):
    assert scoped_identifier(read_identifier(value, "AUB"), "AUB") == scoped


def test_a_003_makes_no_001_global():
    authority = record("001 7", "003 VIAF", r"024 7\$a123$2viaf")
    assert scoped_record_identifiers(authority, "A") == {"a:7", "a:viaf:7", "viaf:123"}
