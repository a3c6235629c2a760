"""What a catalogue shows its readers, in forms that can be compared."""

import asyncio
from collections import Counter, defaultdict

from mustanad.client.connection import connect_to_url
from mustanad.operations import verify
from tools.harness.catalogue import checked


def every(catalogue, path, **params):
    """The results of all pages."""
    page = catalogue.get(path, limit=100, **params)
    results = page["results"]
    while page["next"]:
        page = catalogue.get(path, limit=100, cursor=page["next"], **params)
        results += page["results"]
    return results


def faults(catalogue):
    """What `mustanad verify` finds, once the catalogue has caught up."""

    async def ask():
        async with connect_to_url(catalogue.url, catalogue.admin_token) as client:
            return (await verify.verify(client, lambda note: None)).faults

    return asyncio.run(ask())


def assert_same_up_to_ids(one, other):
    one, other = _up_to_ids(one), _up_to_ids(other)
    assert one == other, f"only in one: {list(one - other)[:8]}\nonly in the other: {list(other - one)[:8]}"


def _up_to_ids(catalogue):
    """All that two runs of one load must agree on."""
    groups = defaultdict(set)
    for heading, authority in catalogue.links().items():
        groups[authority].add(heading)
    statistics = catalogue.get("/v1/statistics")
    browsed = every(catalogue, "/v1/browse", rules="latin")
    return Counter(
        [
            *(("library", one["code"], one["holdings"], one["accepted"]) for one in every_library(catalogue)),
            *(("linked together", *sorted(group)) for group in groups.values()),
            *(("links", code, figures["links"]) for code, figures in statistics["libraries"].items()),
            *(("found", one["heading"], one["uses"]) for one in every(catalogue, "/v1/search")),
            *(("browsed", row["kind"], row["heading"], row["works"]) for row in browsed),
        ]
    )


def every_library(catalogue):
    return catalogue.get("/v1/libraries")["results"]


def exactly(catalogue):
    """All that a restored catalogue must have as the original had it, ids and dates included."""
    state = {path: catalogue.get(f"/v1/{path}") for path in ("libraries", "statistics", "policy", "filing/overrides")}
    state |= {path: every(catalogue, f"/v1/{path}") for path in ("changes", "proposals", "contributions")}
    state["links"] = catalogue.links()
    state["search"] = {hit["id"]: str(hit).replace(catalogue.url, "") for hit in every(catalogue, "/v1/search")}
    state["browse"] = every(catalogue, "/v1/browse", rules="nli-fa", index="catalogue")
    state["tokens"] = checked(catalogue.admin.get("/v1/tokens")).json()
    state["authorities"] = checked(catalogue.public.get("/v1/exports/authorities?format=mrk")).text
    state["feeds"] = [catalogue.get(f"/v1/feeds/{library['code']}") for library in every_library(catalogue)]
    return state
