"""OAI-PMH, as the harvester Sickle sees it."""

import time

import pytest
from lxml import etree
from sickle import Sickle, oaiexceptions

from tests.exports.editing import add_lines, merge
from tests.support.records import authority, book
from tools.harness.catalogue import RunningCatalogue, mustanad

pytestmark = pytest.mark.long_on_servers

OAI = "{http://www.openarchives.org/OAI/2.0/}"
MARC = "{http://www.loc.gov/MARC21/slim}"
PREFIX = "oai:library.example:"
WRITERS = ["Haqqi, Yahya,$d1905-1992", "Idris, Yusuf,$d1927-1991", "Salih, Tayyib,$d1929-2009", "Taymur, Mahmud"]


@pytest.fixture(scope="module")
def catalogue(backend, tmp_path_factory):
    settings = {"oai_page_size": 3, "oai_domain": "library.example", "export_staff_fields": False}
    with RunningCatalogue(tmp_path_factory.mktemp("oai"), backend, **settings) as running:
        established = r"=100  1\$aḤaqqī, Yaḥyá,$d1905-1992", rf"=400  1\$a{WRITERS[0]}", r"=667  \\$aFor staff."
        running.send("US:A", [authority("a1", *established)])
        running.load("US:A", [book("ك/1 &", rf"=100  1\$a{WRITERS[0]}", "=245  10$aQindil <Umm> & Hashim /$cY.")])
        running.load("B", [book(str(number), rf"=100  1\$a{name}") for number, name in enumerate(WRITERS)])
        yield running
        assert running.dead_letters() == []


@pytest.fixture
def sickle(catalogue):
    return Sickle(f"{catalogue.url}/oai")


def names(items):
    return [getattr(item, "header", item).identifier.removeprefix(PREFIX) for item in items]


def raw(catalogue, query):
    response = catalogue.public.get(f"/oai?{query}")
    assert (response.status_code, response.headers["content-type"]) == (200, "text/xml; charset=utf-8")
    return etree.fromstring(response.content)


def test_the_repository_describes_itself(catalogue, sickle):
    identity = sickle.Identify()
    assert (identity.baseURL, identity.deletedRecord) == (f"{catalogue.url}/oai", "persistent")
    assert identity.earliestDatestamp == min(
        header.datestamp for header in sickle.ListIdentifiers(metadataPrefix="oai_dc")
    )
    assert {"oai_dc", "marcxml"} <= {format.metadataPrefix for format in sickle.ListMetadataFormats()}
    assert [one.setSpec for one in sickle.ListSets()] == ["authorities", "records", "records:B", "records:US~A"]


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_a_full_harvest_has_every_item_once(catalogue, method):
    sickle = Sickle(f"{catalogue.url}/oai", http_method=method)
    harvested = names(sickle.ListRecords(metadataPrefix="marcxml", ignore_deleted=True))
    expected = {f"authority/{id}" for id in catalogue.links().values()} | {f"record/B/{number}" for number in range(4)}
    assert sorted(harvested) == sorted([*expected, "record/US:A/%D9%83%2F1%20%26"])
    assert len(names(sickle.ListIdentifiers(metadataPrefix="oai_dc", set="records"))) == 5
    assert len(names(sickle.ListIdentifiers(metadataPrefix="oai_dc", set="records:b"))) == 4


def test_a_record_comes_corrected_in_each_format(catalogue, sickle):
    (header,) = sickle.ListIdentifiers(metadataPrefix="marcxml", set="records:US~A")
    (id,) = catalogue.links(library="US:A").values()
    for prefix, name in (("marcxml", "Ḥaqqī, Yaḥyá,"), ("marcxml_links", "Haqqi, Yahya,")):
        field = sickle.GetRecord(identifier=header.identifier, metadataPrefix=prefix).xml.find(
            f".//{MARC}*[@tag='100']"
        )
        assert [subfield.text for subfield in field] == [name, "1905-1992", f"(Mustanad){id}"]
    assert sickle.GetRecord(identifier=header.identifier, metadataPrefix="oai_dc").metadata == {
        "title": ["Qindil <Umm> & Hashim"],
        "creator": ["Ḥaqqī, Yaḥyá, 1905-1992"],
        "relation": [f"{catalogue.url}/v1/authorities/{id}"],
        "type": ["Text"],
    }
    described = sickle.GetRecord(identifier=f"{PREFIX}authority/{id}", metadataPrefix="oai_dc")
    assert described.metadata["title"] == ["Ḥaqqī, Yaḥyá, 1905-1992"]


def test_staff_fields_can_be_kept_from_the_public(catalogue, sickle):
    assert not any("For staff" in one.raw for one in sickle.ListRecords(metadataPrefix="marcxml", set="authorities"))
    assert "For staff" not in catalogue.public.get("/v1/exports/authorities").text
    assert "For staff" in catalogue.admin.get("/v1/exports/authorities").text
    route = f"/v1/authorities/{catalogue.links()['US:A', 'ك/1 &', '100', 1]}/record"
    public, whole = catalogue.public.get(route), catalogue.admin.get(route)
    assert "Yaḥyá" in public.json()["mnemonic"] and "For staff" not in public.text and "For staff" in whole.text
    assert "ETag" not in public.headers and "ETag" in whole.headers
    assert public.headers["Mustanad-Staff-Fields"] == "withheld"
    show = "authority", "show", whole.json()["id"]
    assert "For staff" in catalogue.run(*show).stdout
    assert "would delete them" in mustanad(*show, "--url", catalogue.url).stderr
    assert catalogue.client("mistyped").get(route).status_code == 401


def test_a_token_can_be_used_twice_and_the_last_page_has_an_empty_one(catalogue):
    first = raw(catalogue, "verb=ListIdentifiers&metadataPrefix=marcxml&set=records:B")
    query = f"verb=ListIdentifiers&resumptionToken={first.findtext(f'.//{OAI}resumptionToken')}"
    once, twice = (raw(catalogue, query).find(f"{OAI}ListIdentifiers") for _ in range(2))
    assert etree.tostring(once) == etree.tostring(twice)
    assert [(child.tag, child.text) for child in once] == [(f"{OAI}header", None), (f"{OAI}resumptionToken", None)]


def test_from_and_until_are_inclusive_by_the_second_and_by_the_day(sickle):
    header = next(sickle.ListIdentifiers(metadataPrefix="oai_dc"))
    for date in (header.datestamp, header.datestamp[:10]):
        assert names([header])[0] in names(
            sickle.ListIdentifiers(metadataPrefix="oai_dc", until=date, **{"from": date})
        )


LIST = "verb=ListRecords&metadataPrefix=oai_dc"
ERRORS = {
    "badVerb": ["", "verb=Harvest", "verb=Identify&verb=Identify"],
    "badArgument": [
        "verb=Identify&%00<=1",
        "verb=ListRecords",
        "verb=GetRecord&metadataPrefix=oai_dc",
        f"{LIST}&metadataPrefix=oai_dc",
        f"{LIST}&resumptionToken=x",
        f"{LIST}&set=",
        f"{LIST}&from=2026-02-30",
        f"{LIST}&from=2026-01-01T00:00:00",
        f"{LIST}&from=2026-01-01&until=2030-01-01T00:00:00Z",
        f"{LIST}&from=2026-01-02&until=2026-01-01",
    ],
    "badResumptionToken": ["verb=ListRecords&resumptionToken=%00%22", "verb=ListSets&resumptionToken=x"],
    "cannotDisseminateFormat": ["verb=ListRecords&metadataPrefix=mods"],
    "idDoesNotExist": [
        f"verb=GetRecord&metadataPrefix=oai_dc&identifier={PREFIX}authority/m999",
        "verb=ListMetadataFormats&identifier=authority/m1",
    ],
    "noRecordsMatch": [f"{LIST}&set=records:NOBODY", f"{LIST}&until=0001-01-01", f"{LIST}&from=9999-12-31"],
}


@pytest.mark.parametrize(("code", "query"), [(code, query) for code in ERRORS for query in ERRORS[code]])
def test_a_wrong_request_gets_the_protocols_own_error(catalogue, code, query):
    answer = raw(catalogue, query)
    assert answer.find(f"{OAI}error").get("code") == code
    assert bool(answer.find(f"{OAI}request").attrib) == (code not in ("badVerb", "badArgument"))


def test_an_incremental_harvest_brings_what_changed_and_what_was_deleted(catalogue, sickle):
    noted, kept, withdrawn, lost = catalogue.links(library="B").values()
    time.sleep(1)
    since = {"from": raw(catalogue, LIST).findtext(f"{OAI}responseDate")}
    with pytest.raises(oaiexceptions.NoRecordsMatch):
        sickle.ListRecords(metadataPrefix="marcxml", **since)

    add_lines(catalogue, noted, r"=678  0\$aA novelist.")
    merge(catalogue, kept, lost)
    catalogue.load("B", [book("2", status="d"), book("4")])
    harvested = list(sickle.ListRecords(metadataPrefix="marcxml", **since))
    assert dict(zip(names(harvested), (one.deleted for one in harvested), strict=True)) == {
        f"authority/{noted}": False,
        f"authority/{kept}": False,
        f"authority/{lost}": True,
        f"authority/{withdrawn}": True,
        "record/B/2": True,
        "record/B/3": False,
        "record/B/4": False,
    }
    assert len(harvested) == 7
    assert sickle.GetRecord(identifier=f"{PREFIX}record/B/2", metadataPrefix="oai_dc").deleted
