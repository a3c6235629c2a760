"""Every filing and Dewey rule in the reference can be reached through a route."""

import json
import re

import pytest

from tests.filing.paging import whole_list
from tests.support.needs import ROOT
from tests.support.records import book
from tools.harness.catalogue import checked

pytestmark = pytest.mark.long_on_servers


def cases(name):
    lines = (ROOT / "tests/cases" / name).read_text("utf-8").splitlines()
    return [case for case in map(json.loads, lines) if "flag" not in case]


def documented(*books):
    rules = re.findall(r"^\| ([A-Z]{2}-\d+)†? \|", (ROOT / "docs/reference/rules.md").read_text("utf-8"), re.MULTILINE)
    return {rule for rule in rules if rule[:2] in books}


def own_case(rule, rules, kind, *texts):
    return {"rule": rule, "rules": rules, "kind": kind, "entries": [{"text": text, "type": "person"} for text in texts]}


FILING = [
    *cases("persian-filing.jsonl"),
    {"rule": "PF-15", "rules": "nli-fa-words", "kind": "equal", "entries": ["به دقت", "بدقت"]},
    own_case("AR-1", "ar", "order", "نوال", "هدى", "وداد", "يسرى"),
    own_case("AR-2", "ar", "equal", "الطيب الصديقي", "طيب صديقي"),
    own_case("AR-3", "ar", "equal", "عبدالرحمن", "عبد الرحمن"),
    own_case("AR-4", "ar", "order", "ابن رشد", "أبو ماضي", "بدوي"),
    own_case("LA-1", "latin", "equal", "ʻAbbās", "abbas"),
    own_case("LA-2", "latin", "order", "Āl Yāsīn", "Badawī", "al-Jāḥiẓ", "Kurd"),
]


def test_every_filing_rule_is_reached(catalogue):
    for case in FILING:
        wanted = {"entries": case["entries"], "rules": case["rules"]}
        keys = [one["key"] for one in checked(catalogue.public.post("/v1/sort-keys", json=wanted)).json()["results"]]
        assert (keys == sorted(set(keys))) if case["kind"] == "order" else len(set(keys)) == 1, case
    catalogue.load("ONE", [book("1", "=245  00$aابی طالب در تاریخ")])
    rows = whole_list(catalogue.get, rules="nli-fa", index="catalogue", limit=100)
    referred = {row["rule"] for row in rows if row["kind"] == "see" and row["heading"].startswith("ابو")}
    assert {case["rule"] for case in FILING} | referred == documented("PF", "AR", "LA")


def built(catalogue, base, *steps, scheme=None):
    """The number, and the rules that doubt it; or None, and the rule that refuses it."""
    answer = catalogue.public.post("/v1/dewey/build", json={"base": base, "steps": steps, "scheme": scheme}).json()
    return answer.get("number"), {one["rule"] for one in answer.get("doubts", [answer])}


def answer_to(catalogue, case):
    scheme = {"scheme": case["scheme"]} if "scheme" in case else {}
    if case["kind"] == "build":
        return built(catalogue, case["base"], *case["steps"], **scheme)[0]
    if case["kind"] == "decompose":
        (reading,) = catalogue.get("/v1/dewey/explain", number=case["number"], **scheme)["readings"]
        return {"base": reading["base"], "parts": [[part["table"], part["notation"]] for part in reading["parts"]]}
    if case["kind"] == "dictionary":
        return catalogue.get("/v1/dewey/dictionary", languages=",".join(case["languages"]), **scheme)["number"]
    if case["kind"] == "normalise":
        return catalogue.get("/v1/dewey/explain", number=case["value"])["number"]
    if case["kind"] == "sort":
        order = catalogue.get("/v1/sort-keys", text=case["values"], rules="dewey")["order"]
        return [case["values"][at] for at in order]
    return catalogue.get("/v1/dewey/notation", number=case["number"])["notation"]


#: A rule; a base and its steps; the number, or None if it is refused; the rules that doubt or refuse it.
DEWEY = [
    ("DD-1", ["-09", "T2:44"], None, {"DD-1"}),
    ("DD-2", ["8927", "T1:09"], None, {"DD-2"}),
    ("DD-3", ["025.46", "schedule:370"], "025.4637", set()),
    ("DD-5", ["297.1", "T2:44"], "297.144", {"DD-5"}),
    ("DD-6", ["301", "T1:05"], "301.05", set()),
    ("DD-11", ["780", "T1:09"], None, {"DD-11"}),
    ("DD-12", ["079", "T2:6"], "079.6", set()),
    ("DD-19", ["820", "T3A:3"], "823", set()),
    ("DD-19", ["820", "t3b:2"], "822", set()),
    ("DD-19", ["820", "T3B:7"], "827", {"DD-5"}),
    ("DD-19", ["820", "T3B:1", "T1:08,zeros=2", "T3C:35"], "821.00835", {"DD-5"}),
    ("DD-19", ["700.4", "T3C:2"], "700.42", {"DD-5"}),
    ("DD-19", ["820", "T3A:1", "T3C:35"], None, {"DD-19"}),
    ("DD-19", ["385", "T3C:35"], None, {"DD-19"}),
    ("DD-18", ["385", "T3A:1"], None, {"DD-18"}),
    ("DD-18", ["820", "period:5"], None, {"DD-18"}),
    ("DD-28", ["810", "T3:1"], "811", {"DD-28"}),
]


def test_every_dewey_rule_is_reached(catalogue):
    from_the_book = cases("dewey-number-building.jsonl")
    assert [case["id"] for case in from_the_book if answer_to(catalogue, case) != case["expect"]] == []
    assert [built(catalogue, *given) for _, given, *_ in DEWEY] == [(number, rules) for *_, number, rules in DEWEY]
    assert {case["rule"] for case in from_the_book} | {rule for rule, *_ in DEWEY} == documented("DD")


def test_the_iranian_expansions_are_built_explained_and_shelved(catalogue):
    numbers = {
        "4فا0.7": ["۴فا", "T1:07"],
        "4فا3.21": ["فا۴", "T4:3", "T6:21"],
        "8فا1.32": ["8fa", "T3A:1", "period:۳۲"],
        "8فا3": ["۸فا", "T3B:3"],
    }
    for number, (base, *steps) in numbers.items():
        assert built(catalogue, base, *steps) == (number, set())
        (reading,) = catalogue.get("/v1/dewey/explain", number=number)["readings"]
        assert (
            built(catalogue, reading["base"], *(f"{p['table']}:{p['notation']}" for p in reading["parts"]))[0] == number
        )
    shelf = ["409", *list(numbers)[:2], "410", *list(numbers)[2:], "810"]
    assert catalogue.get("/v1/sort-keys", text=shelf, rules="dewey")["order"] == list(range(len(shelf)))
    for typed in ("۸فا۱/۶۲", "فا۸ ۱/۶۲", "۱/۶۲فا۸", "۶۲/۱فا۸", "\u200f8فا1.62"):
        answer = catalogue.get("/v1/dewey/explain", number=typed, language="fa")
        assert (answer["number"], answer["readings"][0]["meaning"]) == ("8فا1.62", "ادبیات فارسی")
    assert catalogue.get("/v1/dewey/explain", number="۸فا۱/۷")["readings"][0]["remainder"] == "7"
    assert built(catalogue, "۴فا", "T3:1") == (None, {"DD-18"})
    assert catalogue.get("/v1/dewey/dictionary", languages="۴فا، eng")["number"] == "4فا3.21"


def test_a_library_supplies_what_the_book_leaves_out_of_table_3(catalogue):
    catalogue.register("TWO")
    own, path = catalogue.client(catalogue.token("contributor", "TWO")), "/v1/dewey/libraries/TWO"
    tables = {"notation": {"T3B": {"7": "humour"}}, "languages": {"per": {"class": "۴فا", "notation": "9155"}}}
    checked(own.put(path, json={"scheme": "standard", "tables": tables}))
    verified = [own.post(f"{path}/build", json={"base": "820", "steps": [step]}).json() for step in ("T3B:7", "T3A:7")]
    assert [answer["verified"] for answer in verified] == [True, False]
    (reading,) = own.get(f"{path}/explain", params={"number": "827"}).json()["readings"]
    assert reading["parts"] == [{"table": "T3B", "notation": "7", "meaning": "humour"}]
    numbers = [
        own.get(f"{path}/dictionary", params={"languages": two}).json()["number"] for two in ("per,eng", "eng,per")
    ]
    assert numbers == ["4فا3.21", "423.9155"]
