from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from mustanad_search.api.sru import cql_to_query
from tests.search.replica import event, running_replica

AUTHORITIES = [
    event("m1", "حسين، طه", r"=700  14$aḤusayn, Ṭāhā", start_year=1889, end_year=1973, identifiers=["viaf:12"]),
    event("m2", r"=100  1\$aمحفوظ، نجيب،$d1911?-2006", start_year=1911, end_year=2006, status="established"),
    event("m3", r"=110  2\$aمتحف طه حسين"),
    event("m4", "Brothers and Sisters"),
]


@pytest.fixture(scope="module")
def replica(tmp_path_factory):
    with running_replica(tmp_path_factory.mktemp("replica"), *AUTHORITIES) as running:
        yield running


def ask(replica, **params):
    response = replica.fetch("/sru", **params)
    assert response.status_code == 200
    return etree.fromstring(response.content)


def texts(tree, name):
    return [element.text for element in tree.iter(f"{{*}}{name}")]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("طه", "m1 m3"),
        ('"naguib mahfouz"', "m2"),
        ('bath.personalName = "طه حسين"', "m1"),
        ("CORPORATENAME=طه", "m3"),
        ('cql.serverChoice adj "طه حسين"', "m3"),
        ('cql.serverChoice adj "متحف ط*"', "m3"),
        ('cql.serverChoice adj "متحف ط* "', "m3"),
        ('name all "حسين متحف"', "m3"),
        ('name any "متحف نجيب"', "m2 m3"),
        ('name == "حسين، طه"', "m1"),
        ('name exact "حسين"', ""),
        ('name = "محفوظ، نجيب، 1911?-2006"', "m2"),
        ('"محف* نج*"', "m2"),
        (r'name all "محف\*"', ""),
        ("طه not متحف", "m1"),
        ("نجيب or طه and متحف", "m3"),
        ("نجيب OR (طه AND متحف)", "m2 m3"),
        ('"and"', "m4"),
        ('> b = "http://zing.z3950.org/cql/bath/2.0/" b.name =/relevant نجيب', "m2"),
        ("rec.id = m2 or dc.identifier = viaf:12", "m1 m2"),
        ("cql.allRecords = 1 not local.type = person", "m3"),
        ("local.century > 20", "m2"),
        ("local.script = arab and local.status = provisional", "m1 m3"),
    ],
)
def test_a_cql_query_finds_what_it_says(replica, query, expected):
    tree = ask(replica, query=query)
    assert texts(tree, "uri") == []
    assert sorted(tree.xpath("//*[@tag='001']/text()")) == expected.split()
    assert texts(tree, "numberOfRecords") == [str(len(expected.split()))]


@pytest.mark.parametrize(
    ("params", "number"),
    [
        ({"operation": "update"}, 4),
        ({"version": "3.0"}, 5),
        ({"query": "a", "maximumRecords": "-1"}, 6),
        ({"query": "a", "startRecord": "x"}, 6),
        ({"operation": "searchRetrieve"}, 7),
        ({"query": '"open'}, 10),
        ({"query": "(a"}, 10),
        ({"query": "Taha Husayn"}, 10),
        ({"query": "a" * 3000}, 12),
        ({"query": "(" * 900}, 13),
        ({"query": "x.name = a"}, 15),
        ({"query": "dc.date = 1"}, 16),
        ({"query": "name within a"}, 19),
        ({"query": "name =/regexp a"}, 20),
        ({"query": '""'}, 27),
        ({"query": "m?hfuz"}, 28),
        ({"query": 'name adj "متح* طه"'}, 28),
        ({"query": "^taha"}, 31),
        ({"query": "century = late"}, 36),
        ({"query": " or ".join("a" * 99)}, 38),
        ({"query": "a prox b"}, 39),
        ({"query": "طه", "startRecord": "3"}, 61),
        ({"query": "a", "recordSchema": "mods"}, 66),
        ({"query": "a", "recordXMLEscaping": "json"}, 71),
        ({"query": "a sortBy name"}, 80),
        ({"scanClause": "local.type = a"}, 16),
        ({"scanClause": "a", "responsePosition": "50"}, 120),
    ],
)
def test_a_fault_is_a_diagnostic_with_no_empty_element(replica, params, number):
    (diagnostic,) = ask(replica, **params).iter("{*}diagnostic")
    assert texts(diagnostic, "uri") == [f"info:srw/diagnostic/1/{number}"]
    assert all(child.text for child in diagnostic)


@pytest.mark.parametrize(
    ("params", "root"),
    [
        ({"version": "1.2", "operation": "scan", "scanClause": "a"}, "{http://www.loc.gov/zing/srw/}scanResponse"),
        ({"scanClause": "a"}, "{http://docs.oasis-open.org/ns/search-ws/scan}scanResponse"),
        ({"query": "a"}, "{http://docs.oasis-open.org/ns/search-ws/sruResponse}searchRetrieveResponse"),
        ({}, "{http://docs.oasis-open.org/ns/search-ws/sruResponse}explainResponse"),
    ],
)
def test_each_version_has_its_namespace(replica, params, root):
    assert ask(replica, **params).tag == root


def test_the_last_page_names_no_next_position(replica):
    pages = [ask(replica, query="طه", maximumRecords=1, startRecord=start) for start in (1, 2)]
    assert [texts(page, "nextRecordPosition") for page in pages] == [["2"], []]


def test_a_record_can_come_as_a_string_and_as_dublin_core(replica):
    tree = ask(replica, version="1.2", query="نجيب", recordPacking="string", recordSchema="dc")
    assert texts(etree.fromstring(texts(tree, "recordData")[0]), "title") == ["محفوظ، نجيب، 1911?-2006"]


@pytest.mark.parametrize(("body", "status"), [(b"<a", 400), (b"<a/>", 400), (b" " * 70_000, 413)])
def test_a_bad_soap_request_is_refused(replica, body, status):
    assert replica.request("POST", "/sru", content=body, headers={"Content-Type": "text/xml"}).status_code == status


PIECES = ["طه", "name", "adj", "any", "and", "not", "id", "century", *'"\\()=<>/*?^.\0 ', "==", " ", " ", "1", "al"]


@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join), st.sampled_from(["", "name adj ", "name any "]))
def test_any_query_gets_a_well_formed_answer(replica, text, start):
    assert texts(ask(replica, query=start + text), "numberOfRecords")
    assert ask(replica, scanClause=text).tag.endswith("scanResponse")


def test_a_truncated_phrase_finds_every_word_or_says_that_there_are_too_many(tmp_path, monkeypatch):
    words = ["m" + "".join(letters) + "i" for letters in product("abu", "bdfk", "bdfk", "rs")]
    names = [event(f"m{number}", f"Ibn {word}") for number, word in enumerate([*words, "Muzaffar"], 1)]
    with running_replica(tmp_path, *names) as replica:
        assert texts(ask(replica, query='name adj "ibn m*"'), "numberOfRecords") == [str(len(names))]
        monkeypatch.setattr(cql_to_query, "_MAX_ENDINGS", 50)
        assert texts(ask(replica, query='name adj "ibn m*"'), "uri") == ["info:srw/diagnostic/1/29"]


@pytest.mark.parametrize("params", [{"operation": "explain", "version": "9"}, {"operation": "nothing"}])
def test_an_explain_response_has_its_record_before_any_diagnostic(replica, params):
    children = [etree.QName(child).localname for child in ask(replica, **params)]
    assert children[-2:] == ["record", "diagnostics"]


@pytest.mark.parametrize(("identifier", "echoed"), [("oai:a.example:b/%D8", True), ("%zz", False), ("a#b#c[", False)])
def test_oai_echoes_an_identifier_only_if_it_is_a_uri(replica, identifier, echoed):
    answer = replica.fetch("/oai", verb="GetRecord", metadataPrefix="oai_dc", identifier=identifier)
    _, request, error = etree.fromstring(answer.content)
    assert (error.get("code"), request.get("identifier")) == ("idDoesNotExist", identifier if echoed else None)
