"""The guard only judges addresses. No test here opens a connection."""

from ipaddress import ip_address, ip_network

import pytest

from mustanad_ingest.harvest.addresses import AddressGuard, is_permitted, parse_address
from mustanad_ingest.harvest.errors import HarvestError
from mustanad_ingest.settings import IngestSettings
from mustanad_runtime.errors import SetupError
from mustanad_runtime.settings import read_settings

PUBLIC = "93.184.1.1"


def resolving(*addresses):
    async def resolver(host):
        return list(addresses)

    return resolver


@pytest.mark.parametrize(
    "address",
    [
        *("127.0.0.1", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.1.1", "169.254.0.7", "100.64.0.1", "224.0.0.1"),
        *(
            "::1",
            "::",
            "fe80::1",
            "fd00::1",
            "fec0::1",
            "::ffff:10.1.2.3",
            "::10.1.2.3",
            "64:ff9b::a01:203",
            "2002:a01:203::",
        ),
    ],
)
def test_a_private_address_is_not_permitted_however_it_is_written(address):
    assert not is_permitted(ip_address(address), [])


@pytest.mark.parametrize("address", [PUBLIC, f"::ffff:{PUBLIC}", "2a01::1", "172.32.0.1"])
def test_a_public_address_is_permitted(address):
    assert is_permitted(ip_address(address), [])


def test_the_setting_permits_only_the_networks_that_it_names(monkeypatch):
    monkeypatch.setenv("MUSTANAD_HARVEST_NETWORKS", "10.1.0.0/16, 127.0.0.1")
    networks = read_settings(IngestSettings).harvest_networks
    assert networks == (ip_network("10.1.0.0/16"), ip_network("127.0.0.1"))
    judged = [is_permitted(ip_address(own), networks) for own in ("10.1.2.3", "127.0.0.1", "10.2.0.1", "127.0.0.2")]
    assert judged == [True, True, False, False]
    monkeypatch.setenv("MUSTANAD_HARVEST_NETWORKS", "everything")
    with pytest.raises(SetupError, match="MUSTANAD_HARVEST_NETWORKS"):
        read_settings(IngestSettings)


@pytest.mark.anyio
async def test_a_name_is_refused_if_any_of_its_addresses_is_private():
    url = parse_address("https://library.invalid/oai")
    assert await AddressGuard([], resolving(PUBLIC)).addresses(url) == [PUBLIC]
    with pytest.raises(HarvestError, match=r"10\.1\.2\.3.*MUSTANAD_HARVEST_NETWORKS"):
        await AddressGuard([], resolving(PUBLIC, "10.1.2.3")).addresses(url)


@pytest.mark.parametrize(
    "text",
    [
        "file:///records.xml",
        "ftp://a.invalid/",
        "a.invalid/oai",
        "http://",
        "http://a.invalid:99999/",
        "http://me:pw@a.invalid/",
        "http://a.invalid:x/",
    ],
)
def test_only_plain_http_addresses_are_taken(text):
    with pytest.raises(HarvestError, match="The address must"):
        parse_address(text)
