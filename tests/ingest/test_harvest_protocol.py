import gzip
import io
import time
from email.utils import formatdate
from functools import partial
from ipaddress import ip_network

import pytest

from mustanad_formats import read_records
from mustanad_ingest.harvest.addresses import AddressGuard
from mustanad_ingest.harvest.harvests import Progress, in_seconds
from mustanad_ingest.harvest.http import fetch, retry_after
from mustanad_ingest.harvest.pull import MAX_ATTEMPTS, pull
from tests.ingest.repository import Repository, envelope, error
from tests.support.records import book

pytestmark = pytest.mark.anyio

LOOPBACK = [ip_network("127.0.0.1")]
ALL = ["1", "2", "3", "4", "5"]


@pytest.fixture
def repository():
    with Repository() as running:
        for number in ALL:
            running.put(number, book(number))
        yield running


@pytest.fixture
def harvest(repository):
    return Progress(library="LIB", name="main", url=repository.url)


async def to_loopback(host):
    return ["127.0.0.1"]


async def pulled(harvest, networks=LOOPBACK, resolver=to_loopback):
    """The 001s of one stretch."""
    pages = await pull(harvest, partial(fetch, guard=AddressGuard(networks, resolver)))
    return [item.control_number for item in read_records(io.BytesIO(b"".join(pages)))] if pages else []


def once(repository, when, answer):
    def misbehave(query, body):
        if when(query):
            repository.misbehave = lambda query, body: None
            return answer(body)
        return None

    repository.misbehave = misbehave


def resuming(query):
    return "resumptionToken" in query


@pytest.mark.parametrize(("days_only", "since"), [(False, "2020-01-11T00:00:00Z"), (True, "2020-01-11")])
async def test_a_harvest_follows_the_tokens_and_the_next_asks_only_for_changes(repository, harvest, days_only, since):
    repository.days_only = days_only
    assert await pulled(harvest) == ALL
    assert (harvest.state, harvest.pages, harvest.since) == ("idle", 3, since)
    assert harvest.due > in_seconds(23 * 3600)
    assert (await pulled(harvest), harvest.state, harvest.failure) == ([], "idle", None)
    repository.put("2", book("2", "=245  00$aChanged"))
    assert await pulled(harvest) == ["2"]


async def test_a_change_made_during_a_harvest_comes_with_the_next(repository, harvest):
    once(repository, resuming, lambda body: repository.put("1", book("1", "=245  00$aChanged")))
    await pulled(harvest)
    assert await pulled(harvest) == ["1"]


async def test_a_request_copied_with_the_address_is_dropped_and_its_other_parameters_are_kept(repository, harvest):
    harvest.url, harvest.set = f"{repository.url}?verb=Identify&key=k1", "books"
    assert await pulled(harvest) == ALL
    assert repository.lists[0] == {"key": "k1", "verb": "ListRecords", "metadataPrefix": "local", "set": "books"}


async def test_retry_after_is_kept_and_the_harvest_goes_on_from_its_token(repository, harvest):
    once(repository, resuming, lambda body: (503, {"Retry-After": "120"}, b""))
    assert await pulled(harvest) == ["1", "2"]
    assert harvest.state == "waiting"
    assert in_seconds(110) < harvest.due < in_seconds(121)
    assert await pulled(harvest) == ["3", "4", "5"]


def test_retry_after_may_be_a_date_and_is_bounded():
    assert 50 < retry_after(formatdate(time.time() + 60, usegmt=True)) <= 60
    assert [retry_after(value) for value in ("0", "9" * 400, "soon", None, "-5")] == [1, 86400, None, None, None]


async def test_a_page_that_was_cut_short_is_asked_for_again(repository, harvest):
    once(repository, resuming, lambda body: (200, {}, body[: len(body) // 2]))
    assert await pulled(harvest) + await pulled(harvest) == ALL


async def test_a_malformed_record_does_not_cost_its_page(repository, harvest):
    once(repository, resuming, lambda body: (200, {}, body.replace(b"</subfield>", b"", 1)))
    assert (await pulled(harvest), harvest.state) == (ALL, "idle")


async def test_an_expired_token_starts_the_list_again(repository, harvest):
    once(repository, resuming, lambda body: (200, {}, envelope(error("badResumptionToken"))))
    assert (await pulled(harvest), harvest.state) == (["1", "2", *ALL], "idle")


async def test_a_token_that_got_a_plain_404_is_not_sent_again(repository, harvest):
    once(repository, resuming, lambda body: (404, {}, b"Not found"))
    assert (await pulled(harvest), harvest.state) == (["1", "2"], "failed")
    assert (await pulled(harvest), harvest.state) == (ALL, "idle")


async def test_a_repository_that_keeps_failing_is_given_up_until_the_next_harvest_and_nothing_is_skipped(
    repository, harvest
):
    repository.misbehave = lambda query, body: (500, {}, b"") if resuming(query) else None
    got = [number for _ in range(MAX_ATTEMPTS) for number in await pulled(harvest)]
    assert (got, harvest.state, harvest.since) == (["1", "2"], "failed", None)
    assert "HTTP 500" in harvest.failure
    repository.misbehave = lambda query, body: None
    assert await pulled(harvest) == ["3", "4", "5"]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((404, {}, b"Gone"), "HTTP 404"),
        ((200, {}, b"<html>Sign in</html>"), "not OAI-PMH"),
        ((400, {}, envelope(error("badArgument"))), "badArgument"),
        ((200, {}, envelope(error("badResumptionToken"))), "badResumptionToken"),
        ((200, {}, envelope("<ListRecords><resumptionToken>0&amp;+</resumptionToken></ListRecords>")), "circle"),
        ((302, {"Location": "/oai?resumptionToken=0%26%2B"}, b""), "redirects"),
        ((302, {"Location": "ftp://library.invalid/"}, b""), "http://"),
        ((200, {"Content-Encoding": "gzip"}, gzip.compress(b" " * 200_000)), "over the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
async def test_a_lasting_fault_ends_the_harvest_with_its_cause(repository, harvest, monkeypatch, answer, cause):
    monkeypatch.setattr("mustanad_ingest.harvest.http.MAX_PAGE_BYTES", 100_000)
    repository.misbehave = lambda query, body: answer if resuming(query) else None
    await pulled(harvest)
    assert (harvest.state, harvest.since) == ("failed", None)
    assert cause in harvest.failure


async def test_without_the_setting_a_private_repository_is_never_asked(repository, harvest):
    assert (await pulled(harvest, networks=[]), harvest.state, repository.requests) == ([], "failed", [])


async def test_the_connection_goes_to_the_address_that_was_checked_under_the_repositorys_name(repository, harvest):
    harvest.url = f"http://library.invalid:{repository.port}/oai"
    assert await pulled(harvest) == ALL
    assert set(repository.hosts) == {f"library.invalid:{repository.port}"}


async def test_a_redirect_is_followed_only_where_the_guard_permits(repository, harvest):
    with Repository() as front:
        harvest.url = front.url
        front.misbehave = lambda query, body: (302, {"Location": f"{repository.url}?verb=Identify"}, b"")

        class OnlyTheFront(AddressGuard):
            async def addresses(self, url):
                return await AddressGuard(LOOPBACK if url.port == front.port else [], to_loopback).addresses(url)

        await pull(harvest, partial(fetch, guard=OnlyTheFront([])))
        assert ("not a public address" in harvest.failure, repository.requests) == (True, [])
        await pulled(harvest)
        assert repository.requests[0] == {"verb": "Identify"}
