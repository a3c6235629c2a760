"""A catalogue under an agency code of its own."""

import pytest

from tests.support.members import Member
from tests.support.records import book
from tools.harness.catalogue import RunningCatalogue, checked


@pytest.mark.long_on_servers
def test_the_code_is_written_everywhere_and_both_codes_are_understood(backend, tmp_path):
    with RunningCatalogue(tmp_path, backend, agency_code="AeUCA") as catalogue:
        member = Member(catalogue, "ONE")
        member.books(r"=100  1\$aZaytūnjī, Fāyiz,$d1901-1970")
        cited = [book(n, rf"=100  1\$aZaytūnjī, F.$0({code})m1") for n, code in ((2, "AeUCA"), (3, "Mustanad"))]
        member.send(cited)
        assert set(catalogue.links().values()) == {"m1"} and member.export().count("$0") == 3, member.export()
        seen = catalogue.admin.get("/v1/authorities/m1/record")
        assert "=003  AeUCA" in seen.json()["mnemonic"] and "$aAeUCA" in seen.json()["mnemonic"]
        body = {"mnemonic": seen.json()["mnemonic"] + "\n=678  0\\$aA poet."}
        checked(catalogue.admin.put("/v1/authorities/m1", json=body, headers={"If-Match": seen.headers["ETag"]}))
        catalogue.settle()
        paths = ["/v1/exports/records", "/v1/exports/authorities", "/v1/feeds/ONE", "/v1/authorities/m1?format=marcxml"]
        paths += ["/v1/authorities/m1/record", "/sru?query=Zaytunji", "/oai?verb=ListRecords&metadataPrefix=marcxml"]
        for text in (checked(catalogue.public.get(path)).text for path in paths):
            assert "AeUCA" in text and "Mustanad" not in text
        assert catalogue.get("/v1/search", q="(AeUCA)m1")["results"][0]["id"] == "m1"
        assert "/authorities/m1" in catalogue.public.get("/record?library=ONE&number=1").text
        refused = catalogue.admin.post("/v1/libraries", json={"code": "aeuca", "name": "Ours"})
        assert refused.status_code == 422
