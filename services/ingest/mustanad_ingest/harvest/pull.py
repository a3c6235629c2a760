"""One stretch of a harvest: some pages, and the place from which the next stretch goes on."""

import time
from collections.abc import Awaitable, Callable

import httpx

from mustanad_ingest.harvest import protocol
from mustanad_ingest.harvest.addresses import parse_address
from mustanad_ingest.harvest.errors import ClientError, HarvestError, ProtocolError, TransientError
from mustanad_ingest.harvest.harvests import Progress, in_seconds

Fetch = Callable[[httpx.URL], Awaitable[bytes]]

MAX_ATTEMPTS = 6
MAX_WAITS = 50
"""A repository that says how long to wait is given more patience than one that merely fails."""
_MAX_RESTARTS = 2
_BATCH_BYTES = 8 << 20
_BATCH_SECONDS = 5
_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier")


async def pull(harvest: Progress, fetch: Fetch) -> list[bytes]:
    """The pages that have records. `harvest` is moved on past them, and must be saved with them or not at all."""
    pages: list[bytes] = []
    harvest.state, harvest.failure = "running", None
    deadline = time.monotonic() + _BATCH_SECONDS
    try:
        if harvest.began is None:
            await _begin(harvest, fetch)
        while True:
            pages += await _next_page(harvest, fetch)
            if harvest.began is None or sum(map(len, pages)) > _BATCH_BYTES or time.monotonic() > deadline:
                break
    except TransientError as error:
        harvest.attempts += 1
        harvest.state, harvest.failure = "waiting", str(error)
        harvest.due = in_seconds(error.wait or 2 ** min(harvest.attempts - 1, MAX_ATTEMPTS))
        if harvest.attempts >= (MAX_WAITS if error.wait else MAX_ATTEMPTS):
            harvest.schedule_next("failed")
    except HarvestError as error:
        harvest.failure = str(error)
        harvest.schedule_next("failed")
    return pages


async def _request(harvest: Progress, fetch: Fetch, **arguments: str | None) -> bytes:
    url = parse_address(harvest.url)
    # The address may have been copied from a browser, with a request already in it.
    own = [(name, value) for name, value in url.params.multi_items() if name not in _ARGUMENTS]
    body = await fetch(url.copy_with(params=(*own, *((name, value) for name, value in arguments.items() if value))))
    protocol.check_response(body)
    return body


async def _begin(harvest: Progress, fetch: Fetch) -> None:
    harvest.pages, harvest.contributions, harvest.recent_pages, harvest.parts = 0, [], [], []
    identify = await _request(harvest, fetch, verb="Identify")
    began, harvest.deleted_record = protocol.repository_time(identify), protocol.deleted_record(identify)
    harvest.chosen_prefix = harvest.prefix or protocol.marc_prefix(
        await _request(harvest, fetch, verb="ListMetadataFormats")
    )
    harvest.began = began


async def _next_page(harvest: Progress, fetch: Fetch) -> list[bytes]:
    # A repository that once took times may now take only days.
    since = harvest.since and harvest.since[: len(harvest.began or "")]
    first = {"metadataPrefix": harvest.chosen_prefix, "set": harvest.set, "from": since}
    try:
        body = await _request(
            harvest, fetch, verb="ListRecords", **{"resumptionToken": harvest.token} if harvest.token else first
        )
    except ClientError:  # Some repositories answer so to an expired token, which must not be sent for ever.
        harvest.began = harvest.token = None
        raise
    except ProtocolError as error:
        if error.code == "noRecordsMatch":
            _complete(harvest)
            return []
        if error.code != "badResumptionToken" or not harvest.token:
            harvest.began = harvest.token = None
            raise
        # The token has expired. The list is asked for again, and what came before is found unchanged.
        harvest.token, harvest.recent_pages = None, []
        harvest.restarts += 1
        if harvest.restarts > _MAX_RESTARTS:
            raise
        return []
    page = protocol.read_page(body)
    if page.token and page.digest in harvest.recent_pages:
        harvest.began = harvest.token = None
        raise HarvestError("The repository goes round in a circle: it has sent the same page and token again.")
    harvest.token, harvest.recent_pages = page.token, [*harvest.recent_pages[-99:], page.digest]
    harvest.pages += 1
    harvest.attempts = 0
    if not page.token:
        _complete(harvest)
    return [body] if page.has_records else []


def _complete(harvest: Progress) -> None:
    """The next harvest starts from when this one began, so that nothing changed meanwhile is missed."""
    harvest.since, harvest.began, harvest.token = harvest.began, None, None
    harvest.finished, harvest.recent_pages = in_seconds(0), []
    harvest.schedule_next("idle")
