"""Reference files through the commands and routes; and two cataloguers at the queue."""

import gzip
import json

import pytest

from tests.support.records import book
from tools.harness.catalogue import checked

pytestmark = pytest.mark.long_on_servers


def dump(*people):
    """A Wikidata dump of people, each as a number, Arabic label, alias and year of death."""

    def claim(value):
        return [{"rank": "normal", "mainsnak": {"snaktype": "value", "datavalue": {"value": value}}}]

    items = (
        {
            "id": f"Q{number}",
            "labels": {"ar": {"value": label}},
            "aliases": {"ar": [{"value": alias}]},
            "claims": {"P31": claim({"id": "Q5"}), "P570": claim({"time": f"+{year:04}-00-00", "precision": 9})},
        }
        for number, label, alias, year in people
    )
    return ("[\n" + ",\n".join(map(json.dumps, items)) + "\n]\n").encode()


POET = (1, "الفرزدق", "همام بن غالب", 728)
OTHERS = [
    (number, f"قيس بن {father}", "قيس", 700) for number, father in enumerate(["ذريح", "الملوح", "سعد", "عاصم"], 2)
]


def test_a_dump_is_loaded_updated_and_removed(catalogue, tmp_path):
    def authorities():
        links = catalogue.links(library="R")
        return [catalogue.get(f"/v1/authorities/{links['R', number, '100', 1]}") for number in "12"]

    def upload(content, **params):
        loaded = checked(catalogue.admin.post("/v1/reference-files", content=content, params=params)).json()
        catalogue.settle()
        return loaded["files"][0]

    catalogue.load("R", [book(1, r"=100  0\$aالفرزدق"), book(2, r"=100  0\$aهمام بن غالب")])
    before = [(one["id"], one["heading"], one["identifiers"]) for one in authorities()]
    (path := tmp_path / "latest-all.json.gz").write_bytes(gzip.compress(dump(POET, *OTHERS)))
    assert "wikidata: 5 added" in catalogue.run("reference", "load", path).stdout
    one, other = authorities()
    assert (one["id"], one["end_year"]) == (other["id"], 728)
    assert catalogue.get("/v1/search", q="قيس")["total"] == 0
    turtle = catalogue.public.get(f"/v1/authorities/{one['id']}", headers={"Accept": "text/turtle"}).text
    assert "<http://www.wikidata.org/entity/Q1>" in turtle
    (match,) = catalogue.get(f"/v1/authorities/{one['id']}/matches")["results"]
    assert (match["id"], match["used"], bool(match["reasons"])) == ("wikidata:q1", True, True)

    supplement = upload(dump((*POET[:3], 730)))
    assert (supplement["changed"], supplement["absent"], supplement["dropped"]) == (1, 4, False)
    assert authorities()[0]["end_year"] == 730
    assert not upload(dump(POET, *OTHERS).replace(b'"Q1", "labels"', b'"Q1" "labels"'))["dropped"]
    assert upload(dump(*OTHERS))["dropped"]
    assert [(one["id"], one["heading"], one["identifiers"]) for one in authorities()] == before

    assert upload(dump(POET), replace=True)["absent"] == 4
    assert [(one["state"], one["entities"]) for one in catalogue.get("/v1/reference-files")["results"]] == [
        ("ready", 1)
    ]
    catalogue.run("reference", "remove", "wikidata")
    assert catalogue.get("/v1/reference-files")["results"] == []
    assert [(one["id"], one["heading"], one["identifiers"]) for one in authorities()] == before


def test_only_an_administrator_loads_and_a_bad_dump_is_refused_with_its_cause(catalogue):
    editor = catalogue.client(catalogue.token("editor"))
    assert editor.post("/v1/reference-files", content=dump(POET)).status_code == 403
    assert editor.delete("/v1/reference-files/viaf").status_code == 403
    for content, cause in ((b"name\nSomeone\n", "no dump"), (dump(POET, *OTHERS)[:-3], "cut short")):
        refused = catalogue.admin.post("/v1/reference-files", content=content)
        assert (refused.status_code, cause in refused.json()["detail"]) == (422, True)
    first, second = (checked(catalogue.admin.post("/v1/reference-files/ror/loads")).json()["load"] for _ in "12")
    assert catalogue.admin.post(f"/v1/reference-files/ror/loads/{first}/finish", json={}).status_code == 409
    headless = {"entities": [{"id": "ror:012345678", "headings": []}]}
    assert catalogue.admin.post(f"/v1/reference-files/ror/loads/{second}/entities", json=headless).status_code == 422


def test_two_cataloguers_are_handed_different_work_and_each_ones_is_counted(catalogue):
    names = ("علي، محمد", "علي، محمد،$d1901-1970", "حسن، أحمد", "حسن، أحمد،$d1920-1990")
    title = [r"=245  10$6880-01$aDīwān /$cnaẓm al-shāʻir", r"=880  10$6245-01$aديوان /$cنظم الشاعر"]
    catalogue.load("Q", [book(n, rf"=100  1\$a{name}$eمؤلف", *title) for n, name in enumerate(names)])
    one, other, third = (catalogue.client(catalogue.token("editor")) for _ in "123")
    (ours,), (theirs,) = (
        checked(client.post("/v1/clusters/claim", params={"limit": 1, "lang": lang})).json()["results"]
        for client, lang in ((one, "ar"), (other, "en"))
    )
    assert ours["proposals"][0]["id"] != theirs["proposals"][0]["id"]
    assert checked(third.post("/v1/proposals/claim")).json()["results"] == []
    works = [cluster["members"][0]["works"][0] for cluster in (ours, theirs)]
    assert [(work["shown_title"], work["statement"], work["role"]) for work in works] == [
        ("ديوان", "نظم الشاعر", "مؤلف"),
        ("Dīwān", "naẓm al-shāʻir", "مؤلف"),
    ]
    assert one.post("/v1/proposals/decide", json={"accept": [""]}).status_code == 404
    checked(one.post("/v1/proposals/decide", json={"reject": [ours["proposals"][0]["id"]]}))
    progress = catalogue.get("/v1/review-progress")
    assert (progress["waiting"], progress["by_library"]) == (1, {"Q": 1})
    assert [(one["accepted"], one["rejected"], one["in_hand"]) for one in progress["reviewers"]] == [(0, 1, 1)]
