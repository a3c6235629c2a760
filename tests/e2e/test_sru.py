"""SRU, driven by clients that we did not write."""

import re
import subprocess

import pytest
import sruthi
from lxml import etree

from tests.support import needs
from tests.support.records import authority

pytestmark = pytest.mark.long_on_servers

#: In Persian filing order.
PERSONS = ["بهار، محمد", "پروین، محمد", "تقی، محمد", "وحید، محمد", "هما، محمد"]


@pytest.fixture(scope="module")
def sru(catalogue):
    records = [authority(f"p{number}", rf"=100  1\$a{name}") for number, name in enumerate(sorted(PERSONS))]
    records.append(authority("r", r"=100  0\$aابن رشد", r"=400  0\$aAverroes"))
    records.append(authority("b", r"=110  2\$aجامعة دمشق"))
    catalogue.load("NILE", records)
    return f"{catalogue.url}/sru"


def yaz(url, transport, *commands):
    script = "\n".join([f"sru {transport}", f"open {url}", "querytype cql", *commands, "quit", ""])
    return subprocess.run([needs.program("yaz-client")], input=script, capture_output=True, encoding="utf-8").stdout


@pytest.mark.parametrize("transport", ["get 1.2", "post 1.2", "soap 1.2", "get 1.1", "get 2.0", "post 2.0"])
def test_yaz_client_searches_shows_and_scans(sru, transport):
    searched = yaz(sru, transport, 'find bath.personalName = "ibn rushd"', "show 1", "find dc.date = 1")
    assert "Number of hits: 1" in searched
    assert '<subfield code="a">Averroes</subfield>' in searched
    assert "info:srw/diagnostic/1/16" in searched
    scanned = yaz(sru, transport, "scansize 4", "scanpos 2", "scan bath.personalName = پ")
    assert re.findall(r"(\S+، محمد): 1", scanned) == PERSONS[:4]


def test_sruthi_explains_pages_and_reads_diagnostics(sru):
    client = sruthi.Client(sru, maximum_records=2, record_schema="dc")
    explained = client.explain()
    assert explained["index"]["bath"]["personalName"] == "Personal name"
    assert set(explained["schema"]) == {"marcxml", "dc"}
    assert sorted(record["title"] for record in client.searchretrieve("محمد")) == sorted(PERSONS)
    with pytest.raises(sruthi.errors.SruError, match="Unsupported index"):
        client.searchretrieve("shelf = 1")


def scan(catalogue, clause, **params):
    tree = etree.fromstring(catalogue.public.get("/sru", params={"scanClause": clause, **params}).content)
    return [tuple(child.text for child in term) for term in tree.iter("{*}term")]


@pytest.mark.parametrize(
    ("position", "expected"), [(0, ["جامعة دمشق", PERSONS[3]]), (1, [PERSONS[2], "جامعة دمشق"]), (3, PERSONS[:2])]
)
def test_the_response_position_places_the_term_in_the_list(catalogue, sru, position, expected):
    terms = scan(catalogue, 'name = "تقی، محمد"', responsePosition=position, maximumTerms=2)
    assert [term[0] for term in terms] == expected


def test_a_scan_shows_see_references_and_the_ends_of_the_list(catalogue, sru):
    assert scan(catalogue, "personalName = Av") == [("Averroes", "1", "Averroes > ابن رشد", "last")]
    assert scan(catalogue, 'corporateName = ""') == [("جامعة دمشق", "1", "جامعة دمشق", "only")]
