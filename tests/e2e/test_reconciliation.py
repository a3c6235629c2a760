"""The Reconciliation Service API. Every answer is checked against the official schema."""

import json

import pytest
from jsonschema import Draft7Validator
from referencing import Registry
from referencing.jsonschema import DRAFT7

from tests.exports.editing import merge
from tests.support.needs import public_data
from tests.support.records import authority, book
from tools.harness.catalogue import checked

pytestmark = pytest.mark.long_on_servers


@pytest.fixture(scope="module", params=["embedded", pytest.param("distributed", marks=pytest.mark.long)])
def backend(request):
    """These routes only read, through code that other tests run on both back ends."""
    return request.getfixturevalue("servers") if request.param == "distributed" else None


@pytest.fixture(scope="module")
def valid():
    folder = public_data("reconciliation-0.2")

    def read(name):
        return json.loads((folder / f"{name}.json").read_text("utf-8"))

    registry = Registry().with_resource(read("type")["$id"], DRAFT7.create_resource(read("type")))

    def check(name, value):
        Draft7Validator(read(name), registry=registry).validate(value)
        return value

    return check


@pytest.fixture(scope="module")
def ids(catalogue):
    """By the 001 of the record that names each."""
    taha = r"=100  1\$aحسين، طه،$d1889-1973", r"=024  7\$a27068555$2viaf", "=700  14$aḤusayn, Ṭāhā,$d1889-1973"
    poetry = r"=150  \\$aArabic poetry$xHistory", r"=450  \\$aالشعر العربي$xتاريخ"
    catalogue.send("LIB", [authority("a1", *taha, r"=400  1\$aHussein, Taha,$d1889-1973"), authority("a2", *poetry)])
    books = [
        book("taha", taha[0], "=245  10$aالأيام"),
        book("elder", r"=100  1\$aHaddad, Samir,$d1901-1960", "=245  10$aIrrigation in the Jordan valley"),
        book("younger", r"=100  1\$aHaddad, Samir,$d1955-", "=245  10$aModern Lebanese theatre"),
        book("body", r"=110  2\$aجامعة القاهرة"),
        book("unit", r"=110  2\$aجامعة القاهرة.$bكلية الآداب"),
        book("markup", r"""=110  2\$aPress <img src=x onerror="alert(1)"> & Sons"""),
        book("pen", r"=100  0\$aBint al-Shati"),
        book("real", r"=100  1\$aAbd al-Rahman, Aisha,$d1913-1998"),
    ]
    catalogue.load("LIB", books)
    return {record: id for (_, record, _, _), id in catalogue.links().items()}


@pytest.fixture
def ask(catalogue, valid, ids):
    def one(query=None, type="person", **properties):
        asked = {"query": query, "type": type, "properties": [{"pid": pid, "v": v} for pid, v in properties.items()]}
        batch = valid("reconciliation-query-batch", {"q0": {name: value for name, value in asked.items() if value}})
        response = checked(catalogue.public.post("/reconcile", data={"queries": json.dumps(batch)}))
        results = valid("reconciliation-result-batch", response.json())["q0"]["result"]
        assert [one["score"] for one in results] == sorted((one["score"] for one in results), reverse=True)
        assert not any(one["match"] for one in results[1:])
        return results

    return one


def matched(results):
    return results[0]["id"] if results and results[0]["match"] else None


def service_url(definition):
    return definition["service_url"] + definition["service_path"]


@pytest.fixture
def manifest(catalogue, valid):
    return valid("manifest", catalogue.get("/reconcile"))


def test_any_page_may_read_the_manifest_and_follow_it_to_an_authority(catalogue, manifest, ids):
    response = catalogue.public.get("/reconcile", headers={"Origin": "http://127.0.0.1:3333"})
    assert response.headers["access-control-allow-origin"] == "*"
    assert catalogue.get(manifest["view"]["url"].replace("{{id}}", ids["taha"]))["id"] == ids["taha"]
    assert catalogue.get("/reconcile", lang="ar")["defaultTypes"][1] == {"id": "corporate", "name": "هيئة"}


@pytest.mark.parametrize("query", ["طه حسين، 1889-1973", "Taha Hussein, 1889-1973"])
def test_a_name_is_matched_in_either_script_with_or_without_a_type(ask, ids, query):
    assert matched(ask(query)) == matched(ask(query, type=None)) == ids["taha"]
    assert ask(query, type="meeting") == []


def test_it_decides_as_the_matcher_does(catalogue, ask, ids):
    names = ["Taha Husayn", "Haddad, Samir", "سمير حداد 1955-", "Nobody Atall"]
    decided = checked(catalogue.public.post("/v1/match", json={"type": "person", "names": names})).json()["results"]
    assert [matched(ask(name)) for name in names] == [one["match"] for one in decided]


def test_namesakes_are_left_to_a_person_until_a_property_tells_them_apart(ask, ids):
    alone = ask("Haddad, Samir")
    assert (matched(alone), {one["id"] for one in alone}) == (None, {ids["elder"], ids["younger"]})
    assert matched(ask("Haddad, Samir", dates="1901-1960")) == ids["elder"]
    assert matched(ask("Haddad, Samir", birth=1901.0, death="1960-03-01T00:00:00Z")) == ids["elder"]
    assert matched(ask("Haddad, Samir", birth=1955)) == ids["younger"]
    assert ask("Haddad, Samir", title=["Modern Lebanese theatre"])[0]["id"] == ids["younger"]
    assert ask("Haddad, Samir", title="Irrigation in the Jordan valley")[0]["id"] == ids["elder"]
    assert matched(ask("Taha Hussein", dates="1950-2001")) is None


@pytest.mark.parametrize(
    "cited",
    [
        {"viaf": 27068555},
        {"viaf": "viaf:27068555"},
        {"identifier": "viaf:27068555"},
        {"identifier": "https://viaf.org/viaf/27068555"},
    ],
)
def test_an_outside_identifier_finds_its_authority_with_or_without_a_name(ask, ids, cited):
    assert matched(ask("Hussein, T.", **cited)) == matched(ask(**cited)) == ids["taha"]
    assert ask(viaf=27068556) == []


def test_a_subject_is_matched_by_its_heading_or_a_variant(ask):
    (found,) = ask("الشعر العربي -- تاريخ", type="subject")
    assert (found["name"], found["match"]) == ("Arabic poetry--History", True)
    assert ask("Arabic poetry", type="subject") == []


def test_a_batch_by_get_keeps_its_keys_and_limits_and_survives_odd_cells(catalogue, valid, ids):
    batch = {
        "أ": {"query": "Haddad, Samir", "limit": 1},
        "b": {"query": ""},
        "c": {"query": "؟ ,"},
        "d": {"query": 1984},
    }
    answer = valid("reconciliation-result-batch", catalogue.get("/reconcile", queries=json.dumps(batch)))
    assert {key: len(one["result"]) for key, one in answer.items()} == {"أ": 1, "b": 0, "c": 0, "d": 0}


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ({"queries": "{"}, "Invalid JSON"),
        ({"queries": '{"q0": {}}'}, "queries.q0"),
        ({"extend": '{"ids": []}'}, "extend.properties"),
        ({"query": "x"}, "`queries`"),
    ],
)
def test_a_wrong_request_is_told_why(catalogue, form, cause):
    response = catalogue.public.post("/reconcile", data=form)
    assert response.status_code == 400
    assert cause in response.json()["detail"]


def test_entities_types_and_properties_are_suggested(catalogue, valid, manifest, ids):
    def suggested(kind, schema, **params):
        answer = catalogue.get(service_url(manifest["suggest"][kind]), **params)
        return [one["id"] for one in valid(f"suggest-{schema}-response", answer)["result"]]

    assert suggested("entity", "entities", prefix="Taha Hus") == [ids["taha"]]
    both = suggested("entity", "entities", prefix="hadd", type="person")
    assert set(both) == {ids["elder"], ids["younger"]}
    assert suggested("entity", "entities", prefix="hadd", cursor=1) == both[1:]
    assert suggested("entity", "entities", prefix="hadd", type="corporate") == []
    assert suggested("type", "types", prefix="هيئ") == ["corporate"]
    assert suggested("property", "properties", prefix="Tit") == ["title"]


def test_every_proposed_property_can_be_added(catalogue, valid, manifest, ids):
    proposal = catalogue.get(service_url(manifest["extend"]["propose_properties"]), type="person")
    wanted = [{"id": one["id"]} for one in valid("data-extension-property-proposal", proposal)["properties"]]
    query = valid("data-extension-query", {"ids": [ids["taha"], ids["unit"], "m999"], "properties": wanted})
    response = checked(catalogue.public.post("/reconcile", data={"extend": json.dumps(query)}))
    rows = valid("data-extension-response", response.json())["rows"]
    assert {pid: rows[ids["taha"]][pid] for pid in ("latin", "birth", "viaf", "title", "records", "isni")} == {
        "latin": [{"str": "Ḥusayn, Ṭāhā, 1889-1973"}],
        "birth": [{"int": 1889}],
        "viaf": [{"str": "27068555"}],
        "title": [{"str": "الأيام"}],
        "records": [{"int": 1}],
        "isni": [],
    }
    assert rows[ids["unit"]]["related"] == [{"id": ids["body"], "name": "جامعة القاهرة"}]
    assert rows["m999"] == {one["id"]: [] for one in wanted}


def test_a_preview_shows_a_heading_as_text(catalogue, manifest, ids):
    page = checked(catalogue.public.get(manifest["preview"]["url"].replace("{{id}}", ids["markup"]))).text
    for html in (page, catalogue.get("/reconcile/flyout", id=ids["markup"])["html"]):
        assert "Press &lt;img" in html
        assert "<img" not in html
    assert catalogue.public.get("/reconcile/preview?id=m999").status_code == 404


def test_an_id_that_was_merged_leads_to_its_survivor(catalogue, ask, ids):
    merge(catalogue, ids["real"], ids["pen"])
    assert matched(ask(ids["pen"])) == matched(ask("Bint al-Shati")) == ids["real"]
    query = {"ids": [ids["pen"]], "properties": [{"id": "title", "settings": {"limit": "1"}}, {"id": "records"}]}
    row = catalogue.get("/reconcile", extend=json.dumps(query))["rows"][ids["pen"]]
    assert (len(row["title"]), row["records"]) == (1, [{"int": 2}])


@pytest.mark.parametrize("limit", ["", None, "0"])
def test_an_emptied_limit_of_an_extension_means_all(catalogue, limit):
    wanted = {"ids": ["m1"], "properties": [{"id": "type", "settings": {"limit": limit}}]}
    assert len(catalogue.get("/reconcile", extend=json.dumps(wanted))["rows"]["m1"]["type"]) == 1
