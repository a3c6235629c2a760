"""Signing in, forms, headers and failures, against services whose answers the test sets."""

import re

import httpx
import pytest

from mustanad_console import install
from mustanad_console.pages import ALL
from mustanad_console.session import local_address
from mustanad_runtime.settings import Settings
from mustanad_runtime.web.app import create_app

pytestmark = pytest.mark.anyio

LETTER = {
    "id": "d1",
    "reason": "KeyError: <b>",
    "failed": "2026-01-01T00:00:00Z",
    "consumer": "records",
    "original_topic": "records.v1",
    "original_key": "NILE/b/1",
}


class Services:
    """Each token is its role's name. A route with no answer is down."""

    def __init__(self):
        self.answers, self.requests, self.revoked = {}, [], False

    def __call__(self, request):
        self.requests.append(request)
        token = request.headers.get("authorization", "").removeprefix("Bearer ")
        if token and (self.revoked or token not in ("contributor", "editor", "admin")):
            return httpx.Response(401, json={"detail": "unknown"})
        if request.url.path == "/v1/whoami":
            return httpx.Response(200, json={"holder": "ليلى", "role": token, "library": "NILE"})
        if request.url.path not in self.answers:
            raise httpx.ConnectError("down")
        status, body = self.answers[request.url.path]
        return httpx.Response(status, json=body)

    @property
    def writes(self):
        return [request.url.path for request in self.requests if request.method != "GET"]


@pytest.fixture(scope="module")
def application():
    services, app = [], create_app([], Settings())
    install(
        app,
        httpx.AsyncClient(transport=httpx.MockTransport(lambda request: services[-1](request)), base_url="http://api"),
    )
    return app, services


@pytest.fixture
def services(application):
    application[1].append(Services())
    return application[1][-1]


@pytest.fixture
def browser(application, services):
    return httpx.AsyncClient(transport=httpx.ASGITransport(application[0]), base_url="https://union.example")


async def form_token(browser):
    return re.search(r'name="form_token" value="(\w+)"', (await browser.get("/sign-in")).text)[1]


async def post(browser, path, headers=None, **fields):
    return await browser.post(path, data={"form_token": await form_token(browser), **fields}, headers=headers)


async def test_the_session_cookie_is_closed_to_scripts_other_sites_and_plain_http(browser):
    answer = await post(browser, "/sign-in", token=" editor\n", next="/review")
    cookie = answer.headers["set-cookie"]
    assert answer.headers["location"] == "/review"
    assert cookie.startswith("__Host-mustanad-session=")
    assert {"HttpOnly", "Secure", "SameSite=lax", "Path=/"} <= set(cookie.split("; "))
    assert "ليلى" in (await browser.get("/sign-in")).text
    await post(browser, "/sign-out")
    assert "ليلى" not in (await browser.get("/sign-in")).text


@pytest.mark.parametrize("token", ["wrong", "", "رمز"])
async def test_a_wrong_token_signs_nobody_in(browser, token):
    answer = await post(browser, "/sign-in", token=token)
    assert answer.status_code == 422 and "unknown or has been revoked" in answer.text
    assert "__Host-mustanad-session" not in browser.cookies


async def test_plain_http_beyond_this_machine_is_warned_of(browser):
    assert "not encrypted" in (await browser.get("http://union.example/sign-in")).text
    assert "not encrypted" not in (await browser.get("http://127.0.0.1/sign-in")).text


@pytest.mark.parametrize("address", ["//other.example", "/\\other.example", "https://other.example", "/\t/x", "/a\n"])
def test_only_an_address_of_this_site_is_returned_to(address):
    assert local_address(address) == "/"


async def test_no_form_is_taken_without_the_token_of_its_own_session(browser, services):
    before_signing_in = await form_token(browser)
    await post(browser, "/sign-in", token="admin")
    for page in (page for page in ALL if page.method == "POST"):
        for sent in ({"x": "1"}, {"form_token": before_signing_in}):
            answer = await browser.post(page.path.replace("{id}", "1"), data=sent)
            assert (answer.status_code, 'data-failure="forged"' in answer.text) == (403, True), page.path
    assert services.writes == []


@pytest.mark.parametrize("headers", [{"Sec-Fetch-Site": "same-site"}, {"Origin": "https://other.example"}])
async def test_a_form_from_another_site_is_refused_even_with_the_token(browser, headers):
    assert (await post(browser, "/sign-in", headers, token="admin")).status_code == 403
    assert (await post(browser, "/sign-in", {"Origin": "https://union.example"}, token="admin")).status_code == 303


async def test_a_page_for_editors_sends_a_reader_to_sign_in_and_refuses_a_contributor(browser):
    assert (await browser.get("/new?type=place")).headers["location"] == "/sign-in?next=%2Fnew%3Ftype%3Dplace"
    await post(browser, "/sign-in", token="contributor")
    assert (await browser.get("/new")).status_code == 403


async def test_a_revoked_token_ends_the_session(browser, services):
    await post(browser, "/sign-in", token="admin")
    services.revoked = True
    assert "ended=1" in (await browser.get("/operations/members")).headers["location"]
    assert "__Host-mustanad-session" not in browser.cookies


@pytest.mark.parametrize("value", ["x", "e30", "WzEsMiwzLDRd"])
async def test_a_damaged_cookie_is_no_session(browser, value):
    answer = await browser.get("/new", headers={"Cookie": f"__Host-mustanad-session={value}"})
    assert answer.headers["location"].startswith("/sign-in")


async def test_with_every_service_down_each_page_answers_and_says_so(browser):
    await post(browser, "/sign-in", token="admin")
    for page in (page for page in ALL if page.method == "GET"):
        answer = await browser.get(re.sub(r"\{\w+\}", "1", page.path))
        assert "default-src 'none'" in answer.headers["content-security-policy"]
        assert "unsafe" not in answer.headers["content-security-policy"]
        if page.path not in ("/sign-in", "/new", "/build", "/dewey", "/suggestions"):
            assert answer.status_code in (200, 503) and "does not answer" in answer.text, page.path
    assert "does not answer" in (await browser.get("/dewey?number=385")).text


async def test_an_edit_is_not_lost_when_the_service_is_down(browser):
    await post(browser, "/sign-in", token="editor")
    answer = await post(browser, "/new", tag="100", indicators="1", code="a", value="حسين، طه", save="yes")
    assert answer.status_code == 503 and ">حسين، طه</textarea>" in answer.text


async def test_the_services_are_told_the_readers_host_scheme_and_language(browser, services):
    await browser.get("/changes?lang=fa")
    (request,) = services.requests
    assert (request.headers["host"], request.url.scheme, request.url.params["lang"]) == ("union.example", "https", "fa")
    assert '<html lang="fa" dir="rtl">' in (await browser.get("/sign-in")).text


async def test_a_dead_letter_is_replayed_or_says_why_not(browser, services):
    await post(browser, "/sign-in", token="admin")
    route = "/v1/services/search/dead-letters"
    services.answers[route] = 200, {"total": 1, "results": [LETTER], "next": None}
    assert "KeyError: &lt;b&gt;" in (await browser.get("/operations/dead-letters")).text
    services.answers[f"{route}/d1/replay"] = 409, {"detail": "still broken"}
    assert "still broken" in (await post(browser, "/operations/dead-letters", service="search", id="d1")).text
    services.answers[f"{route}/d1/replay"] = 204, None
    assert (await post(browser, "/operations/dead-letters", service="search", id="d1")).status_code == 303
    assert services.writes == [f"{route}/d1/replay"] * 2


def test_the_pages_keep_out_of_the_api(application):
    paths = {page.path for page in ALL}
    assert not paths & set(application[0].openapi()["paths"])
    assert not [path for path in paths if path.startswith(("/v1", "/sru", "/oai", "/reconcile", "/docs"))]


async def test_a_filtered_review_goes_on_past_a_long_run_of_other_proposals(browser, services):
    services.answers["/v1/proposals"] = 200, {"total": 1, "results": [], "next": "far"}
    services.answers["/v1/libraries"] = 200, {"results": []}
    answer = await browser.get("/review", params={"type": "meeting"})
    assert (answer.status_code, answer.headers["location"]) == (303, "/review?type=meeting&cursor=far")


async def test_an_unknown_address_is_a_page_for_a_browser_and_a_problem_document_for_a_program(browser):
    page = await browser.get("/nowhere?lang=ar", headers={"Accept": "text/html,*/*"})
    assert (page.status_code, 'data-failure="missing"' in page.text, 'lang="ar"' in page.text) == (404, True, True)
    assert "default-src 'none'" in page.headers["content-security-policy"]
    for address, accepted in (("/nowhere", "*/*"), ("/v1/nowhere", "text/html")):
        problem = await browser.get(address, headers={"Accept": accepted})
        assert (problem.status_code, problem.headers["content-type"]) == (404, "application/problem+json")


@pytest.mark.parametrize("types", [{"person": 3}, {"person": 3, "subject": 1}])
async def test_the_home_page_promises_subjects_only_if_there_are_some(browser, services, types):
    services.answers["/v1/search"] = (200, {"results": [], "facets": {"type": types}})
    assert ("and subjects" in (await browser.get("/")).text) == ("subject" in types)
