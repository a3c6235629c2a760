"""Drafts in the other script, through the routes and the command."""

import pytest

from tests.support.records import book
from tools.harness.catalogue import RunningCatalogue, checked

FACULTY, ROMANISED = "كلية الصيدلة بجامعة حلب", "Kullīyat al-Ṣaydalah bi-Jāmiʻat Ḥalab"


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    pair = r"=110  2\$6880-01$aNiqābat al-Ṣaydalah", r"=880  2\$6110-01/(3/r$aنقابة الصيدلة"
    with RunningCatalogue(tmp_path_factory.mktemp("drafts")) as running:
        running.load("A", [book(1, *pair), book(2, r"=100  1\$aالكاتب، أحمد")])
        yield running


def post(catalogue, path, **body):
    return checked(catalogue.public.post(path, json=body)).json()


def test_a_heading_is_drafted_from_what_the_catalogue_taught(catalogue):
    draft = post(catalogue, "/v1/drafts", heading=FACULTY)
    assert (draft["text"], draft["script"], draft["unknown"]) == (ROMANISED, "Latn", [])
    assert post(catalogue, "/v1/drafts", heading=rf"=710  2\$a{ROMANISED}")["field"] == rf"=710  2\$a{FACULTY}"
    assert post(catalogue, "/v1/drafts", heading="رضا", type="person", language="per")["text"] == "Riz̤ā"


@pytest.mark.parametrize("heading", ["", "1999", "Толстой", "=1", r"=245  10$aكتاب", r"=100  1\$0x", "ب" * 1001])
def test_what_is_no_heading_is_refused(catalogue, heading):
    assert catalogue.public.post("/v1/drafts", json={"heading": heading}).status_code == 422


def test_a_typed_record_is_offered_a_draft(catalogue):
    offers = post(catalogue, "/v1/checks", mnemonic=rf"=110  2\$a{FACULTY}")["offers"]
    assert [rf"=410  2\$a{ROMANISED}"] in [offer["fields"] for offer in offers]


def test_an_authority_is_offered_a_draft_that_is_not_saved(catalogue):
    id = catalogue.links()["A", "2", "100", 1]
    before = catalogue.get(f"/v1/authorities/{id}")
    [offer] = [offer for offer in catalogue.get(f"/v1/authorities/{id}/checks")["offers"] if offer["unknown"]]
    assert (offer["fields"], offer["unknown"]) == ([r"=400  1\$aKātib, Aḥmad"], ["Kātib"])
    assert catalogue.get(f"/v1/authorities/{id}") == before


def test_the_command_prints_each_draft_and_its_unknown_words(catalogue):
    printed = catalogue.run("romanise", FACULTY, r"=100  1\$aالكاتب، أحمد").stdout
    assert printed.splitlines() == [ROMANISED, r"=100  1\$aKātib, Aḥmad", "  unknown: Kātib"]
