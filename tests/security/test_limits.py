import http.client
import json
import re
import socket

import httpx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad import SERVICES
from mustanad_runtime.web.limits import TokenBuckets
from tests.support.records import book
from tools.harness.catalogue import RunningCatalogue, checked


def statuses(catalogue, address, count, path="/v1/libraries"):
    """As a proxy on loopback reports a reader. The address is only a header's text: none is contacted."""
    return [catalogue.public.get(path, headers={"X-Forwarded-For": address}).status_code for _ in range(count)]


def test_an_address_past_its_allowance_gets_429_and_no_other_does(guarded):
    assert statuses(guarded, "192.0.2.1", 6) == [200] * 5 + [429]
    refused = guarded.public.get("/v1/search", headers={"X-Forwarded-For": "198.51.100.9, 192.0.2.1"})
    assert (refused.json()["status"], refused.headers["content-type"]) == (429, "application/problem+json")
    assert 1 <= int(refused.headers["retry-after"]) <= 100
    assert refused.headers["access-control-allow-origin"] == "*"
    assert statuses(guarded, "::ffff:192.0.2.1", 1) == [429]
    assert statuses(guarded, "192.0.2.2", 1) == statuses(guarded, "192.0.2.1", 1, "/readyz") == [200]
    assert re.search(r'mustanad_requests_refused_total\{limit="rate"\} [1-9]', guarded.public.get("/metrics").text)


def test_one_ipv6_subscriber_has_one_allowance(guarded):
    assert [statuses(guarded, f"2001:db8::{n}", 1)[0] for n in range(1, 7)] == [200] * 5 + [429]
    assert statuses(guarded, "2001:db8:0:1::1", 1) == [200]


def test_a_console_page_counts_once_and_loopback_not_at_all(guarded):
    assert statuses(guarded, "192.0.2.3", 6, "/search?q=husayn") == [200] * 5 + [429]
    assert {guarded.public.get("/v1/libraries").status_code for _ in range(20)} == {200}


@given(st.lists(st.floats(0, 2), max_size=80))
def test_no_pattern_of_requests_gets_more_than_the_burst_and_the_rate(pauses):
    allowances, now, passed = TokenBuckets(rate=2, burst=3), 0.0, 0
    for pause in pauses:
        now += pause / 4
        passed += not allowances.take("one", now)
    assert min(3, len(pauses)) <= passed <= 3 + 2 * now + 1e-6
    assert not allowances.take("one", now + allowances.take("one", now) + 0.51)


def test_the_clients_remembered_are_bounded_and_a_busy_one_is_not_forgotten():
    allowances = TokenBuckets(rate=1, burst=1, max_clients=3)
    assert not allowances.take("quiet", 0)
    assert not allowances.take("busy", 0)
    assert all(not allowances.take(number, 0) and allowances.take("busy", 0) for number in range(10))
    assert not allowances.take("quiet", 0)


def unfinished(catalogue, path, size, *, chunked):
    """The answer to a body that is never ended: only a refusal that does not wait for the end can come."""
    connection = http.client.HTTPConnection(catalogue.url.removeprefix("http://"), timeout=60)
    connection.putrequest("POST", path)
    connection.putheader("Authorization", f"Bearer {catalogue.admin_token}")
    connection.putheader("Content-Type", "application/json")
    connection.putheader(*(("Transfer-Encoding", "chunked") if chunked else ("Content-Length", size)))
    connection.endheaders(b"%x\r\n%s\r\n" % (size, b" " * size) if chunked else None)
    response = connection.getresponse()
    answer = response.status, json.loads(response.read())["detail"]
    connection.close()
    return answer


TOO_LARGE = [
    ("/v1/match", 200_001, "MUSTANAD_MAX_BODY_BYTES"),
    ("/v1/sort-keys", 200_001, "MUSTANAD_MAX_BODY_BYTES"),
    ("/v1/contributions?library=NILE", 1_000_001, "MUSTANAD_MAX_UPLOAD_BYTES"),
]


@pytest.mark.parametrize("chunked", [False, True])
@pytest.mark.parametrize(("path", "size", "setting"), TOO_LARGE)
def test_a_body_over_the_limit_gets_413_before_it_ends(guarded, path, size, setting, chunked):
    before = guarded.get("/v1/contributions")
    status, detail = unfinished(guarded, path, size, chunked=chunked)
    assert (status, setting in detail) == (413, True)
    assert [one["id"] for one in guarded.get("/v1/contributions")["results"]] == [
        one["id"] for one in before["results"]
    ]


def test_a_body_at_the_limit_passes_and_a_file_has_the_larger_limit(guarded):
    body = json.dumps({"parts": []}).encode().ljust(200_000)
    assert (
        guarded.public.post("/v1/match", content=body, headers={"Content-Type": "application/json"}).status_code == 422
    )
    books = [book(number, "=500  \\\\$a" + "long " * 1500) for number in range(40)]
    contribution = guarded.load("LARGE", books)
    assert (contribution["size"] > 200_000, contribution["accepted"]) == (True, 40)


def test_the_front_door_refuses_by_itself_and_believes_only_its_proxies(tmp_path):
    """No service runs behind it."""
    catalogue = RunningCatalogue(tmp_path, rate_limit=0.01, rate_burst=3, max_body_bytes=2000)
    catalogue.env |= {"MUSTANAD_UNLIMITED_NETWORKS": "none", "MUSTANAD_TRUSTED_PROXIES": "none"}
    port = catalogue.processes["all"].port
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        nowhere = f"http://127.0.0.1:{closed.getsockname()[1]}"
        catalogue.env |= {f"MUSTANAD_{name.upper()}_URL": nowhere for name in SERVICES}
        catalogue.processes = {"console": catalogue.process("console", port)}
        with catalogue:
            assert unfinished(catalogue, "/v1/match", 2001, chunked=False)[0] == 413
            assert [statuses(catalogue, f"192.0.2.{n}", 1)[0] for n in range(3)] == [503, 503, 429]


def test_the_api_page_needs_no_other_host(guarded):
    page = checked(guarded.public.get("/docs")).text
    assert "://" not in page
    addresses = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(addresses) == 3
    assert all(checked(guarded.public.get(httpx.URL(f"{guarded.url}/docs").join(one))).content for one in addresses)
    assert guarded.public.get("/docs/__init__.py").status_code == 404
