"""A member's private fields, by every way out."""

import re
from datetime import UTC, datetime, timedelta
from itertools import product
from pathlib import Path

import pytest

from mustanad import SERVICES
from mustanad.wiring import load_service
from mustanad_console.pages import __path__ as console_pages
from tests.support.members import Member
from tests.support.records import authority, book
from tools.harness.catalogue import checked
from tools.harness.servers import wait_until

NAME = r"=100  1\$aZaytūnjī, Fāyiz,$d1901-1970"
BOOK = book(
    1,
    NAME,
    r"=500  \\$aOpen note",
    r"=541  \\$aSECRETdonor",
    r"=583  \\$aSECRETaction",
    r"=590  \\$aSECRETlocal",
    r"=852  \\$hOpen shelf$pSECRETbarcode$xSECRETnote",
    r"=880  \\$6541-00/(3/r$aSECRETalternate",
    r"=952  \\$gSECRETprice",
)
RECORD = authority(
    1,
    NAME,
    r"=371  \\$aSECRETaddress",
    r"=667  \\$aNot the same as SECRETstaff",
    r"=670  \\$aOpen source",
    r"=999  \\$aSECRETcode",
)
LIST = "name,salary\nQurqubādhī Salmá,SECRETsalary\n".encode()
IN_BOOK, IN_AUTHORITIES = 7, 4


def secrets_in(response):
    return set(re.findall(r"secret[a-z]+", response.text, re.IGNORECASE))


@pytest.fixture(scope="module")
def owner(catalogue):
    member = Member(catalogue, "OWN")
    member.sent = [
        member.send([BOOK, RECORD], filename="SECRETupload.xml"),
        member.send(LIST, filename="SECRETlist.csv"),
    ]
    Member(catalogue, "OTHER").books(r"=100  1\$aZaytūnjī, Fāyiz Niqūlā")
    return member


def every_address(catalogue, owner):
    """Each GET route of the services and the console, with every id, and the queries that bring out records."""
    paths = {
        route.path
        for name in SERVICES
        for router in load_service(name).routers
        for route in router.routes
        if "GET" in route.methods
    }
    pages = (page.read_text("utf-8") for folder in console_pages for page in Path(folder).glob("*.py"))
    paths |= {path for source in pages for path in re.findall(r'@pages\.get\("([^"]+)"', source)}
    ids = [hit["id"] for hit in catalogue.get("/v1/search")["results"]]
    proposals = [one["id"] for one in catalogue.get("/v1/proposals")["results"]]
    values = {"id": [*ids, *proposals, "1", *(one["id"] for one in owner.sent)], "library": ["OWN"], "code": ["OWN"]}
    common = "library=OWN&number=1&record=1&q=Zaytunji&use=main&joins=true&index=catalogue&deleted=true"
    common += f"&id={ids[0]}&contribution={owner.sent[0]['id']}"
    oai = [f"verb=ListRecords&metadataPrefix={prefix}" for prefix in ("marcxml", "oai_dc")]
    queries = {"/oai": oai, "/sru": ["query=Zaytunji", "query=Zaytunji&recordSchema=dc"]}
    for path in sorted(paths):
        names = re.findall(r"{(\w+)", path)
        formats = ["marcxml", "turtle"] if path == "/v1/authorities/{id}" else []
        own = next((queries[end] for end in queries if path.endswith(end)), [common, *(f"format={f}" for f in formats)])
        for *chosen, query in product(*(values.get(name, ["1"]) for name in names), own):
            filled = iter(chosen)
            yield re.sub(r"{[^}]+}", lambda _, filled=filled: next(filled), path) + "?" + query


@pytest.mark.long_on_servers
def test_no_route_gives_a_private_field_to_the_public_another_library_or_an_editor(catalogue, owner):
    addresses = list(every_address(catalogue, owner))
    strangers = [
        catalogue.public,
        catalogue.client(catalogue.token(library="OTHER")),
        catalogue.client(catalogue.token("editor")),
    ]
    leaks, answered = {}, set()
    for address, client in product(addresses, strangers):
        if client is catalogue.public or address.startswith(("/v1/", "/oai", "/sru")):
            response = client.get(address)
            assert response.status_code != 429 and response.status_code < 500, address
            answered |= {address.partition("?")[0]} if response.is_success else set()
            leaks |= {address: found} if (found := secrets_in(response)) else {}
    assert leaks == {}
    assert len(answered) > 80 and {"/v1/exports/records", "/oai", "/sru", "/record", "/contribute"} <= answered


def test_the_library_and_an_administrator_get_them_all_and_the_rest_is_public(catalogue, owner):
    for client in (owner.http, catalogue.admin):
        assert len(secrets_in(client.get("/v1/exports/records?library=OWN"))) == IN_BOOK
        assert len(secrets_in(client.get("/v1/exports/authorities"))) == IN_AUTHORITIES
        assert len(secrets_in(client.get("/oai?verb=ListRecords&metadataPrefix=marcxml"))) == IN_BOOK + IN_AUTHORITIES
        assert secrets_in(client.get("/v1/contributions")) == {"SECRETupload", "SECRETlist"}
    headers = (client.get("/v1/exports/records?library=OWN").headers for client in (owner.http, catalogue.public))
    assert [one.get("Mustanad-Private-Fields") for one in headers] == [None, "withheld"]
    public = catalogue.public.get("/oai?verb=ListRecords&metadataPrefix=marcxml").text
    assert all(text in public for text in ("Open note", "Open shelf", "Open source"))


def test_an_editors_save_neither_shows_nor_loses_them(catalogue, owner):
    editor, path = catalogue.client(catalogue.token("editor")), f"/v1/authorities/{owner.id(1)}"
    seen = editor.get(f"{path}/record")
    body = {"mnemonic": seen.json()["mnemonic"] + "\n=678  0\\$aA poet."}
    assert not secrets_in(checked(editor.put(path, json=body, headers={"If-Match": seen.headers["ETag"]})))
    catalogue.settle()
    assert not secrets_in(editor.get("/v1/exports/authorities")) | secrets_in(catalogue.public.get(f"{path}/record"))
    assert len(secrets_in(owner.http.get("/v1/exports/authorities"))) == IN_AUTHORITIES


def test_a_library_may_publish_its_own_and_no_others(catalogue, owner):
    assert owner.http.patch("/v1/libraries/OTHER", json={"publishes_private": True}).status_code == 403
    for publishes in (True, False):
        checked(owner.http.patch("/v1/libraries/OWN", json={"publishes_private": publishes}))
        catalogue.settle()
        found = secrets_in(checked(catalogue.public.get("/oai?verb=ListRecords&metadataPrefix=marcxml")))
        assert len(found) == (IN_BOOK + IN_AUTHORITIES) * publishes
        assert bool(secrets_in(catalogue.public.get(f"/v1/authorities/{owner.id(1)}/record"))) == publishes


def test_a_token_stops_working_in_every_service_when_it_expires(catalogue, owner):
    def issue(seconds):
        expires = (datetime.now(UTC) + timedelta(seconds=seconds)).isoformat()
        return catalogue.admin.post("/v1/tokens", json={"library": "OWN", "expires": expires})

    assert issue(-1).status_code == 422
    brief = catalogue.client(checked(issue(1)).json()["token"])
    lasting = catalogue.client(catalogue.run("token", "issue", "--library", "OWN", "--expires", "30d").stdout.strip())
    paths = ("/v1/whoami", "/v1/exports/records", "/v1/proposals")
    wait_until(lambda: brief.get(paths[0]).status_code == 401, "the expiry", 30)
    assert [(brief.get(path).status_code, lasting.get(path).status_code) for path in paths] == [(401, 200)] * 3
