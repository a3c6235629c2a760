"""Records in, browse lists out, with sortkey between them."""

import json

import pytest

from mustanad_filing import RULE_SETS
from tests.filing.paging import check_catalogue, pages, whole_list
from tests.support.records import authority, book
from tools.harness.catalogue import checked

pytestmark = pytest.mark.long_on_servers

NAMES = ["هما", "وحید", "تقی", "پروین", "بهار"]
BOOKS = [
    *(book(f"n{at}", rf"=100  0\$a{name}", rf"=245  10$aدیوان {at + 1}") for at, name in enumerate(NAMES)),
    book("b1", r"=050  00$aDS38.2$b.T3", r"=082  04$a909.09", r"=100  0\$aal-Ṭabarī", r"=245  13$aal-Tārīkh"),
    book("b2", r"=090  \\$a۸فا۱/۳۲$b۱۹۸ح", r"=100  0\$aالوند", r"=245  10$aطهران قدیم", r"=650  \7$aتهران$yقرن ۱۳"),
    book("b3", r"=082  04$a810", r"=100  1\$aAlavi, Bozorg", r"=245  10$a1984", r"=830  \0$aStories ;$v12"),
    book("b4", r"=050  00$aDS38$b.A1", r"=082  04$a809", r"=245  10$aطهران نو"),
]
AUTHORITIES = [
    authority("a1", r"=100  0\$aابن رشد", r"=400  0\$aAverroes", r"=400  0\$wnnna$aHidden"),
    authority("a2", r"=151  \\$aدمشق", r"=451  \\$aدِمَشْق", r"=451  \\$aالشام", r"=451  \\$aالشّام"),
    authority("a3", r"=110  2\$aجامعة القاهرة", r"=510  2\$wa$aجامعة فؤاد الأول"),
]


@pytest.fixture(scope="module")
def shelves(catalogue):
    catalogue.load("ONE", BOOKS + AUTHORITIES)
    return catalogue


def opened(catalogue, text, **params):
    return catalogue.get("/v1/browse", **{"from": text} | params)["results"]


def headings(catalogue, among, **params):
    return [row["heading"] for row in whole_list(catalogue.get, limit=100, **params) if row["heading"] in among]


def test_each_request_chooses_its_rule_set(shelves):
    assert headings(shelves, NAMES, rules="nli-fa") == ["بهار", "پروین", "تقی", "وحید", "هما"]
    assert headings(shelves, NAMES, rules="ar") == ["بهار", "پروین", "تقی", "هما", "وحید"]


def test_a_heading_files_without_its_article_and_is_shown_with_it(shelves):
    found = [
        opened(shelves, text, rules=rules)[0] for text, rules in (("Tab", "latin"), ("Ala", "ar"), ("الو", "nli-fa"))
    ]
    assert [(row["heading"], row["works"]) for row in found] == [("al-Ṭabarī", 1), ("Alavi, Bozorg", 1), ("الوند", 1)]


def test_forms_that_file_alike_are_one_row(shelves):
    rows = [row for row in whole_list(shelves.get, rules="ar", limit=100) if "دمشق" in (row["heading"], row["target"])]
    assert [(row["kind"], row["heading"]) for row in rows] == [("heading", "دمشق"), ("see", "الشام")]


def test_a_variant_is_a_see_row_unless_it_is_suppressed(shelves):
    row, heading = opened(shelves, "Averroes", language="fa")[0], opened(shelves, "ابن رشد")[0]
    assert (row["kind"], row["phrase"], row["target"]) == ("see", "نگاه کنید به", "ابن رشد")
    assert (heading["kind"], heading["authority"]) == ("heading", row["authority"])
    assert headings(shelves, ["Hidden"]) == []


def test_a_related_heading_is_a_see_also_row(shelves):
    row = opened(shelves, "جامعه فواد", rules="ar", language="ar")[0]
    assert (row["kind"], row["phrase"], row["target"]) == ("see-also", "الرأس الأحدث", "جامعة القاهرة")


def test_the_dictionary_catalogue_has_the_rules_own_references_once(shelves):
    rows = opened(shelves, "تهران", index="catalogue", limit=4)
    assert [(row["kind"], row["heading"], row["record"]) for row in rows] == [
        ("note", "تهران", None), ("entry", "تهران--قرن ۱۳", "b2"), ("entry", "طهران قدیم", "b2"),
        ("entry", "طهران نو", "b4"),
    ]  # fmt: skip
    assert rows[1]["work"] == {"title": "طهران قدیم", "main_entry": "الوند", "year": ""}
    assert headings(shelves, ["طهران", "Averroes"], index="catalogue") == ["طهران", "Averroes"]


def test_shelf_lists_take_iranian_and_western_numbers(shelves):
    assert [row["heading"] for row in opened(shelves, "", rules="dewey")] == ["809", "۸فا۱/۳۲ ۱۹۸ح", "810", "909.09"]
    assert [row["work"]["title"] for row in opened(shelves, "DS38.1", rules="lcc")] == ["al-Tārīkh"]


@pytest.mark.parametrize("rules", RULE_SETS)
def test_paging_either_way_shows_every_entry_once_in_order(shelves, rules):
    assert check_catalogue(shelves.get, {"ONE": BOOKS}, rules, limit=7) >= 2
    query = {"rules": rules, "index": "catalogue", "limit": 7}
    forwards = list(pages(shelves.get, **query))
    start = {"cursor": forwards[-2]["next"]} if len(forwards) > 1 else {}
    backwards = list(pages(shelves.get, "previous", **query | start))
    assert [page["results"] for page in backwards[::-1]] == [page["results"] for page in forwards]


def test_a_page_opens_around_any_anchor(shelves):
    page = shelves.get("/v1/browse", **{"from": "پ", "before": 1, "limit": 3, "type": "person"})
    assert ([row["heading"] for row in page["results"]], page["anchor"]) == (["بهار", "پروین", "تقی"], 1)
    assert opened(shelves, "تهران -- قرن ۱۲", index="catalogue")[0]["heading"] == "تهران--قرن ۱۳"
    past_the_end = shelves.get("/v1/browse", **{"from": "ЯЯЯ"})
    assert (past_the_end["results"], past_the_end["next"]) == ([], None)
    assert shelves.get("/v1/browse", cursor=past_the_end["previous"], limit=1)["results"][0]["heading"] == "al-Ṭabarī"


def test_guide_ranges_open_their_drawers(shelves):
    drawers = shelves.get("/v1/browse/guides", type="person", size=3, limit=2)
    assert [drawer["label"] for drawer in drawers["results"]] == ["آ – ب", "پ – و"]
    page = shelves.get("/v1/browse", cursor=drawers["results"][1]["cursor"], type="person", limit=3)
    assert (page["results"][0]["heading"], page["guide"]["label"]) == ("پروین", "پ – و")
    assert shelves.get("/v1/browse/guides", type="person", size=3, cursor=drawers["next"])["results"][0]["start"] == "ه"


@pytest.mark.parametrize("params", [{"cursor": "nonsense"}, {"rules": "icu"}, {"limit": 0}])
def test_a_bad_request_is_a_problem_document(shelves, params):
    answer = shelves.public.get("/v1/browse", params=params)
    assert (answer.status_code, answer.headers["content-type"]) == (422, "application/problem+json")


def test_a_changed_or_withdrawn_record_leaves_no_row_behind(shelves):
    watched = ["بنو تمیم", "بنی تمیم", "یاس"]
    shelves.load("TWO", [book(number, r"=245  00$aبنو تمیم") for number in "12"])
    assert headings(shelves, watched, index="catalogue") == ["بنو تمیم", "بنو تمیم", "بنی تمیم"]
    shelves.load("TWO", [book("1", r"=245  00$aیاس")])
    assert headings(shelves, watched, index="catalogue") == watched
    shelves.load("TWO", [book(number, status="d") for number in "12"])
    assert headings(shelves, watched, index="catalogue") == []


def test_sort_keys_are_those_of_browse_and_are_explained(shelves):
    wanted = {"entries": ["۱۰۰ داستان", {"text": "الوند", "type": "person"}], "explain": True}
    answer = checked(shelves.public.post("/v1/sort-keys", json=wanted)).json()
    assert (answer["order"], answer["results"][0]["filing_form"]) == ([1, 0], "صد داستان")
    assert answer["results"][1]["key"] == opened(shelves, "الوند")[0]["key"]
    steps = shelves.get("/v1/sort-keys", text="الکتاب", language="fa")["results"][0]["steps"]
    assert [(step["rule"], step["likelier"]) for step in steps] == [("PF-1", False), ("PF-3", True)]


def test_an_override_moves_a_heading_wherever_it_occurs(shelves):
    override = {"heading": "وحيد.", "file_as": "آآ"}
    contributor = shelves.client(shelves.token("contributor", "ONE"))
    assert contributor.put("/v1/filing/overrides", json=override).status_code == 403
    shelves.run("filing", "override", *override.values())
    assert [opened(shelves, "", index=index)[0]["heading"] for index in ("headings", "catalogue")] == ["وحید", "وحید"]
    assert [one["file_as"] for one in shelves.get("/v1/filing/overrides")["results"]] == ["آآ"]
    checked(shelves.admin.delete("/v1/filing/overrides", params={"heading": "وحید"}))
    shelves.settle()
    assert headings(shelves, NAMES) == ["بهار", "پروین", "تقی", "وحید", "هما"]


def test_a_librarys_dewey_tables_serve_that_library_alone(shelves):
    wanted = {"base": "780", "steps": ["T1:09", {"table": "T2", "notation": "55"}]}
    refused = shelves.public.post("/v1/dewey/build", json=wanted)
    assert (refused.status_code, refused.json()["rule"]) == (422, "DD-11")
    own, path = shelves.client(shelves.token("contributor", "ONE")), "/v1/dewey/libraries/ONE"
    tables = {"notation": {"T2": {"55": "Iran"}}, "bases": {"780": {"zeros": 0}}}
    checked(own.put(path, json={"scheme": "arab", "tables": tables}))
    assert checked(own.post(f"{path}/build", json=wanted)).json()["number"] == "780.955"
    assert own.get(f"{path}/explain", params={"number": "811"}).json()["status"] == "explained"
    assert shelves.get("/v1/dewey/explain", number="811")["status"] == "ambiguous"
    assert shelves.client(shelves.token("contributor", "TWO")).get(path).status_code == 403


def test_a_change_of_word_list_re_keys_while_browse_keeps_one_order(shelves):
    def order():
        page = shelves.get("/v1/browse", limit=1000, type="person")
        return page["version"], tuple(row["heading"] for row in page["results"])

    assert shelves.admin.put("/v1/filing/profile", json={"words": {"nouns": ["x"]}}).status_code == 422
    old, paging = order(), shelves.get("/v1/browse", limit=1, type="person")
    checked(shelves.admin.put("/v1/filing/profile", json={"words": {"not-article-persian": ["-الوند"]}}))
    seen = {order() for _ in range(10)}
    shelves.settle()
    new = order()
    assert (old[1].index("الوند"), new[1].index("الوند")) == (1, 5)
    assert seen <= {old, new} and new[0] == shelves.get("/v1/filing")["version"] != old[0]
    assert shelves.get("/v1/browse", cursor=paging["next"], type="person")["results"][0]["heading"] == "الوند"
    assert json.loads(shelves.run("browse", "وند", "--json").stdout)["results"][0]["heading"] == "الوند"
