"""Every route of the OpenAPI document, as each kind of caller. A new one that writes fails until it is listed."""

import re

import pytest

from mustanad_formats import write_records
from tests.support.records import book
from tests.support.states import exactly
from tools.harness.catalogue import checked

ROLES = ["contributor", "editor", "admin"]

#: POST only because the question is long. They change nothing.
QUESTIONS = r"POST /(v1/(aldoc/symbol-order|match|checks|drafts|headings|sort-keys|dewey/build)|reconcile|sru|oai)"
#: The least role, by the first pattern that fits. Any other GET is public.
NEEDS = {
    r"\w+ /v1/tokens.*": "admin",
    r"\w+ /v1/services/\w+/.+": "admin",
    r"POST /v1/libraries|DELETE /v1/libraries/\{code\}|PATCH /v1/policy|POST /v1/index/rebuild": "admin",
    r"(POST|DELETE) /v1/reference-files.*": "admin",
    r"(PUT|DELETE) /v1/harvests/.*": "admin",
    r"(POST|PUT|PATCH|DELETE) /v1/(authorities|links|proposals|clusters|changes|filing)\b.*": "editor",
    r"POST /v1/(contributions|validate)|GET /v1/whoami|\w+ /v1/harvests.*|\w+ /v1/dewey/libraries/.*": "contributor",
    r"POST /v1/aldoc/printed-entries": "contributor",
    r"POST /v1/contributions/.*|PATCH /v1/libraries/\{code\}": "contributor",
    r"GET /v1/contributions/\{id\}/(file|rejected/.*)": "contributor",
    r"PUT /v1/libraries/\{code\}/settings|GET /v1/libraries/\{code\}/original": "contributor",
}
BODIES = {
    "/v1/libraries/{code}": {"publishes_private": False},
    "/v1/dewey/libraries/{library}": {"tables": {}},
    "/v1/dewey/libraries/{library}/build": {"base": "500", "steps": ["T1:09"]},
}


@pytest.fixture(scope="module")
def routes(guarded):
    """Each route's method, path and least role."""
    found = []
    for path, operations in guarded.get("/openapi.json")["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path}"
            role = next((role for pattern, role in NEEDS.items() if re.fullmatch(pattern, route)), None)
            assert role or method == "get" or re.fullmatch(QUESTIONS, route), f"who may {route}?"
            assert bool(role) == ("security" in operation), f"the document misleads about {route}"
            found.append((method.upper(), path, role))
    return found


def call(client, method, path, **values):
    """Unless `values` say otherwise it names nothing that exists, so a caller who is let in does no harm."""
    address = re.sub(r"\{(\w+)\}", lambda part: values.get(part[1], "1" if part[1] == "position" else "none"), path)
    params = {"library": values.get("library", "none"), "record": "1", "number": "500", "languages": "eng"}
    body = {} if method in ("GET", "DELETE") else {"json": BODIES.get(path, values.get("body", []))}
    return client.request(method, address, params=params, **body)


def test_each_route_refuses_every_lower_role_and_changes_nothing(guarded, routes):
    revoked = checked(guarded.admin.post("/v1/tokens", json={"role": "admin"})).json()
    checked(guarded.admin.delete(f"/v1/tokens/{revoked['id']}"))
    strangers = [guarded.public, guarded.client("mst_" + "x" * 43), guarded.client(revoked["token"])]
    members = {role: guarded.client(guarded.token(role, "NILE")) for role in ROLES}
    guarded.settle()
    before = exactly(guarded)
    assert sum(bool(role) for *_, role in routes) > 50
    for method, path, role in routes:
        if not role:
            assert call(guarded.public, method, path).status_code not in (401, 403), path
            continue
        assert [call(client, method, path).status_code for client in strangers] == [401] * 3, (method, path)
        for lower in ROLES[: ROLES.index(role)]:
            assert call(members[lower], method, path, library="NILE", code="NILE").status_code == 403, (method, path)
    guarded.settle()
    assert exactly(guarded) == before
    for method, path, role in routes:
        if role:
            answer = call(members[role], method, path)
            assert answer.status_code != 401, (method, path)
            assert "needs the role" not in answer.text[:500], (method, path)


@pytest.mark.parametrize("role", ["contributor", "editor"])
@pytest.mark.parametrize("spelt", ["VICTIM", "victim"])
def test_no_route_lets_one_library_touch_what_is_anothers(guarded, routes, role, spelt):
    theirs = guarded.load("VICTIM", b"".join(write_records([book(" "), book(1)], "marc")))
    other, owner = (guarded.client(guarded.token(role, library)) for library in ("VICTIM2", "VICTIM"))
    not_about_one_library = ("/v1/whoami", "/v1/harvests", "/v1/validate")
    own = [
        (method, path) for method, path, least in routes if least == "contributor" and path not in not_about_one_library
    ]
    values = {"library": spelt, "code": spelt, "id": theirs["id"], "body": {}}
    assert len(own) >= 11
    assert dict.fromkeys(own, 403) == {route: call(other, *route, **values).status_code for route in own}
    assert guarded.get("/v1/contributions", library="VICTIM")["results"][0]["id"] == theirs["id"]
    assert not [route for route in own if call(owner, *route, **values).status_code in (401, 403)]


def test_a_record_with_anothers_number_and_code_replaces_nothing_of_theirs(guarded):
    guarded.load("KEPT", [book(7, r"=100  1\$aKept, Author")])
    before = guarded.links(library="KEPT")
    intruder = guarded.client(guarded.token(library="INTRUDER"))
    records = [book(number, "=003  KEPT", status="d") for number in ("7", "../../KEPT/b/7")]
    sent = intruder.post("/v1/contributions", content=b"".join(write_records(records, "marc")))
    assert guarded.finished(checked(sent).json())["library"] == "INTRUDER"
    guarded.settle()
    assert guarded.links(library="KEPT") == before != {}
