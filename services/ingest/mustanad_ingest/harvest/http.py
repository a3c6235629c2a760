"""One request to a repository, within limits of time and size, with every redirect passed by the guard."""

import asyncio
import ssl
import time
import zlib
from email.utils import mktime_tz, parsedate_tz
from functools import cache

import httpx

from mustanad_ingest.harvest.addresses import AddressGuard, parse_address
from mustanad_ingest.harvest.errors import ClientError, HarvestError, TransientError

MAX_PAGE_BYTES = 64 << 20
MAX_PAGE_SECONDS = 600
_MAX_REDIRECTS = 5
_LONGEST_WAIT = 24 * 3600
_TIMEOUT = httpx.Timeout(180, connect=15)
_HEADERS = {"User-Agent": "Mustanad (OAI-PMH harvester)", "Accept-Encoding": "gzip"}


@cache
def _ssl_context() -> ssl.SSLContext:
    return httpx.create_ssl_context()


async def fetch(url: httpx.URL, guard: AddressGuard) -> bytes:
    """Get the body at a URL."""
    try:
        async with asyncio.timeout(MAX_PAGE_SECONDS):
            for _ in range(_MAX_REDIRECTS + 1):
                answer = await _request(url, await guard.addresses(url))
                if isinstance(answer, bytes):
                    return answer
                url = answer
    except TimeoutError:
        raise TransientError(f"The repository took more than {MAX_PAGE_SECONDS} s over one page.") from None
    except (httpx.HTTPError, httpx.InvalidURL, zlib.error) as error:
        raise TransientError(f"No usable answer from {url.host}: {str(error) or type(error).__name__}") from None
    raise HarvestError(f"The repository redirects more than {_MAX_REDIRECTS} times.")


async def _request(url: httpx.URL, addresses: list[str]) -> bytes | httpx.URL:
    """The body, or where the repository redirects to."""
    headers = {**_HEADERS, "Host": url.netloc.decode("ascii")}
    # The certificate is still checked against the name. No proxy is used: it would resolve the name itself.
    extensions = {"sni_hostname": url.raw_host.decode("ascii")}
    async with httpx.AsyncClient(verify=_ssl_context(), timeout=_TIMEOUT, trust_env=False) as http:
        try:
            pinned = url.copy_with(host=addresses[0])
            async with http.stream("GET", pinned, headers=headers, extensions=extensions) as response:
                if response.has_redirect_location:
                    return parse_address(str(url.join(response.headers["location"])))
                return await _body(response)
        except (httpx.ConnectError, httpx.ConnectTimeout):
            if len(addresses) == 1:
                raise
    return await _request(url, addresses[1:])


async def _body(response: httpx.Response) -> bytes:
    status = response.status_code
    if status in (408, 429) or status >= 500:
        raise TransientError(
            f"The repository answered HTTP {status}.", retry_after(response.headers.get("retry-after"))
        )
    packed = "gzip" in response.headers.get("content-encoding", "").lower()
    inflater, body, received = zlib.decompressobj(47), bytearray(), 0
    async for chunk in response.aiter_raw():
        received += len(chunk)
        body += inflater.decompress(chunk, MAX_PAGE_BYTES + 1 - len(body)) if packed else chunk
        if max(received, len(body)) > MAX_PAGE_BYTES:
            raise HarvestError(
                f"A page is over the limit of {MAX_PAGE_BYTES:,} bytes: have the repository send fewer records in each."
            )
    # Some repositories send OAI-PMH's own errors, noRecordsMatch among them, with a 4XX status.
    if not response.is_success and b"OAI-PMH" not in body[:2000]:
        raise ClientError(f"The repository answered HTTP {status}: check the address.")
    return bytes(body)


def retry_after(value: str | None) -> float | None:
    """Seconds to wait, from a number or a date: at least one, and at most a day."""
    value = (value or "").strip()
    try:
        if value.isdecimal():
            seconds = float(value)
        elif date := parsedate_tz(value):
            seconds = mktime_tz(date) - time.time()
        else:
            return None
    except (ValueError, OverflowError):
        return None
    return min(max(seconds, 1), _LONGEST_WAIT)
