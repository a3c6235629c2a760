"""Which addresses may be harvested: public ones, and the private ones that the operator has named."""

import asyncio
import socket
from collections.abc import Awaitable, Callable, Sequence
from ipaddress import IPv4Address, IPv6Address, IPv6Network, ip_address

import httpx

from mustanad_ingest.harvest.errors import HarvestError, TransientError
from mustanad_ingest.settings import Network

Resolver = Callable[[str], Awaitable[list[str]]]

_NAT64 = IPv6Network("64:ff9b::/96")
_GLOBAL_UNICAST = IPv6Network("2000::/3")


async def resolve(host: str) -> list[str]:
    """Look up a host's addresses."""
    found = await asyncio.get_running_loop().getaddrinfo(host, None, type=socket.SOCK_STREAM)
    return list(dict.fromkeys(str(entry[4][0]) for entry in found))


def parse_address(text: str) -> httpx.URL:
    """Parse an HTTP or HTTPS URL, or raise `HarvestError`."""
    try:
        url = httpx.URL(text.strip())
        usable = url.scheme in ("http", "https") and url.host and 0 < (url.port or 80) < 1 << 16
    except (httpx.InvalidURL, ValueError):
        usable = False
    if not usable:
        raise HarvestError("The address must be a URL that begins with http:// or https://.")
    if url.userinfo:
        raise HarvestError("The address must not hold a user name or password.")
    return url


def is_permitted(address: IPv4Address | IPv6Address, networks: Sequence[Network]) -> bool:
    """Tell whether an address is public, or in a network that the operator has allowed."""
    if isinstance(address, IPv6Address):  # One that only wraps an IPv4 address is judged as that.
        translated = IPv4Address(int(address) & 0xFFFFFFFF) if address in _NAT64 else None
        address = address.ipv4_mapped or address.sixtofour or translated or address
    if any(address in network for network in networks):
        return True
    return address.is_global and not address.is_multicast and (address.version == 4 or address in _GLOBAL_UNICAST)


class AddressGuard:
    def __init__(self, networks: Sequence[Network], resolver: Resolver = resolve) -> None:
        self._networks, self._resolve = networks, resolver

    async def addresses(self, url: httpx.URL) -> list[str]:
        """Where to connect. The caller uses these and not the name, which might resolve otherwise a second time."""
        host = url.raw_host.decode("ascii", "replace")
        try:
            found = await self._resolve(host)
        except (OSError, UnicodeError) as error:
            raise TransientError(f"The name {host} cannot be resolved: {error}.") from None
        for address in found:
            if not is_permitted(ip_address(address), self._networks):
                raise HarvestError(
                    f"{host} is at {address}, which is not a public address. "
                    "The operator allows one by adding it to MUSTANAD_HARVEST_NETWORKS."
                )
        return found
