"""Search on the running product: the command, a front-end's page, RDF clients, a merge, and rebuilding."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright
from rdflib import SKOS, Graph, URIRef

from tests.support import needs
from tests.support.records import SAMPLE, book
from tools.harness.catalogue import checked
from tools.harness.servers import free_port

MARKUP = "Zzyzx <img src=x onerror=alert(1)>"
PAGE = """<!doctype html><html lang="ar" dir="rtl"><meta charset="utf-8">
<script src="{url}/v1/mustanad-suggest.js" defer></script>
<form action="/found"><label for="who">المؤلف</label>
<mustanad-suggest id="who" name="author" type="person"></mustanad-suggest></form>"""


@pytest.fixture(scope="module")
def loaded(catalogue):
    for library, path in SAMPLE.items():
        catalogue.load(library, path)
    extra = [book("x1", rf"=100  0\$a{MARKUP}"), book("x2", r"=100  1\$aQuill, Penelope"), book("x3", r"=100  0\$aInk")]
    catalogue.load("NILE", extra)
    return catalogue


def first(catalogue, query):
    return catalogue.get("/v1/search", q=query)["results"][0]


def test_both_scripts_find_one_authority_with_works_from_several_libraries(loaded):
    answer = json.loads(loaded.run("search", "Taha Husayn", "--json").stdout)
    assert answer["results"][0]["id"] == first(loaded, "طه حسين")["id"]
    found = loaded.get(f"/v1/authorities/{answer['results'][0]['id']}")
    works = loaded.get(f"/v1/authorities/{found['id']}/works")
    assert len(found["libraries"]) > 1
    assert {work["library"] for work in works["results"]} == {library["code"] for library in found["libraries"]}
    assert works["total"] == len(works["results"]) == found["uses"]


def test_rdflib_dereferences_the_uri_of_a_hit(loaded):
    hit = first(loaded, "Taha Husayn")
    assert hit["uri"] == f"{loaded.url}/v1/authorities/{hit['id']}"
    labels = Graph().parse(hit["uri"]).objects(URIRef(hit["uri"]), SKOS.prefLabel)
    assert set(map(str, labels)) >= set(hit["headings"].values())


def test_a_bodys_graph_has_its_earlier_names_and_its_units(loaded):
    graph = loaded.get(f"/v1/authorities/{first(loaded, 'جامعة القاهرة')['id']}/graph")
    headings = {node["key"]: node["heading"] for node in graph["nodes"]}
    assert {(headings[edge["source"]], edge["kind"], headings[edge["target"]]) for edge in graph["edges"]} >= {
        ("الجامعة المصرية", "history", "جامعة فؤاد الأول"),
        ("جامعة فؤاد الأول", "history", "جامعة القاهرة"),
        ("جامعة القاهرة", "hierarchy", "جامعة القاهرة. كلية الآداب"),
    }


def test_a_merge_made_with_the_etag_of_a_read_shows_in_search_and_redirects(loaded):
    survivor, loser = first(loaded, "Penelope Quill"), first(loaded, "Ink")
    current = {"If-Match": loaded.public.get(survivor["uri"]).headers["etag"]}
    checked(loaded.admin.post(f"{survivor['uri']}/merge", json={"ids": [loser["id"]]}, headers=current))
    loaded.settle()
    assert [(hit["id"], hit["uses"]) for hit in loaded.get("/v1/search", q="Ink")["results"]] == [(survivor["id"], 2)]
    assert loaded.public.get(loser["uri"], follow_redirects=True).json()["id"] == survivor["id"]


def test_reindex_switches_to_a_new_index_with_the_same_answers(loaded):
    old, answer = loaded.get("/v1/index")["live"], loaded.get("/v1/search", q="محمد", limit=100)
    new = json.loads(loaded.run("reindex", "--json").stdout)["live"]
    assert (new["name"] != old["name"], new["authorities"]) == (True, old["authorities"])
    assert loaded.get("/v1/search", q="محمد", limit=100) == answer


@pytest.mark.parametrize("backend", ["distributed"], indirect=True)
def test_a_new_replica_builds_itself_from_the_topic(loaded):
    port = free_port()
    replica = loaded.process("search", port, instance="2")
    try:
        replica.launch()
        replica.wait()
        theirs = httpx.get(f"http://127.0.0.1:{port}/v1/search", params={"limit": 100}, trust_env=False).json()
    finally:
        replica.kill()
    ours = loaded.get("/v1/search", limit=100)
    assert [hit["id"] for hit in theirs["results"]] == [hit["id"] for hit in ours["results"]]
    assert theirs["facets"] == ours["facets"]


@contextmanager
def another_site(html):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(html.encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


@pytest.mark.parametrize("backend", ["embedded"], indirect=True)
def test_the_web_component_works_on_another_site_by_keyboard_and_right_to_left(loaded, tmp_path):
    taha = first(loaded, "طه حسين")
    with another_site(PAGE.format(url=loaded.url)) as site, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=needs.program("chromium"))
        page = browser.new_page(viewport={"width": 520, "height": 380})
        page.goto(site)
        expect.set_options(timeout=30_000)
        box, options = page.get_by_role("combobox", name="المؤلف"), page.get_by_role("option")

        box.fill("zzyz")
        expect(options).to_have_text([MARKUP])
        assert page.locator("img").count() == 0
        box.press("Escape")
        expect(box).to_have_attribute("aria-expanded", "false")
        box.fill("qqqq")
        expect(page.get_by_role("status")).to_have_text("لم يُعثر على اسم")

        box.fill("حس")
        expect(options.first.locator("mark").first).to_contain_text("حس")
        assert box.evaluate("box => getComputedStyle(box).direction") == "rtl"
        box.press("ArrowUp")
        expect(options.last).to_have_attribute("aria-selected", "true")
        page.screenshot(path=tmp_path / "suggest.png")

        box.fill("taha hus")
        expect(options.first).to_contain_text(taha["headings"]["Latn"])
        box.press("ArrowDown")
        box.press("Enter")
        expect(box).to_have_value(taha["headings"]["Latn"])
        box.press("Enter")
        page.wait_for_url("**/found?*")
        assert httpx.URL(page.url).params["author_id"] == taha["id"]
        browser.close()
