"""Checking the services' stores and indexes against each other. It holds one entry of each service at a time."""

from collections.abc import AsyncGenerator, Callable
from contextlib import AsyncExitStack, aclosing
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import orjson

from mustanad import SERVICES
from mustanad.client.catalogue import Catalogue

_MAX_KEPT = 1000
_MAX_ROUNDS = 3


class Fault(NamedTuple):
    audit: str
    service: str
    key: str
    what: str


@dataclass
class Outcome:
    checked: dict[str, int] = field(default_factory=dict)
    """How many keys each audit compared."""
    total: int = 0
    faults: list[Fault] = field(default_factory=list)
    """The first of them."""
    steady: bool = True
    """Whether the catalogue stood still meanwhile. If not, only what stayed wrong in the same way is listed."""

    def add(self, fault: Fault) -> None:
        """Count a fault, and keep it if it is among the first."""
        self.total += 1
        if len(self.faults) < _MAX_KEPT:
            self.faults.append(fault)


class _UnreadableError(Exception):
    """An audit stopped part of the way, so there is no more to compare it with."""


async def verify(catalogue: Catalogue, report: Callable[[str], None]) -> Outcome:
    """Run every audit, and compare what the services hold.

    Events on their way look like faults, so a catalogue that changed meanwhile is looked at again.
    """
    outcome = await _round(catalogue, report)
    for _ in range(_MAX_ROUNDS - 1):
        if outcome.steady or not outcome.total:
            break
        earlier, outcome = outcome, await _round(catalogue, report)
        if not outcome.steady and earlier.total <= _MAX_KEPT and outcome.total <= _MAX_KEPT:
            outcome.faults = [fault for fault in outcome.faults if fault in earlier.faults]
            outcome.total = len(outcome.faults)
    return outcome


async def _statuses(catalogue: Catalogue) -> list[Any]:
    return [await catalogue.get(f"/v1/services/{service}") for service in SERVICES]


async def _round(catalogue: Catalogue, report: Callable[[str], None]) -> Outcome:
    audits: dict[str, list[str]] = {}
    for service in SERVICES:
        for name in (await catalogue.get(f"/v1/services/{service}/audits"))["results"]:
            audits.setdefault(name, []).append(service)
    report("waiting for the services to catch up")
    await catalogue.settle()
    outcome, before = Outcome(), await _statuses(catalogue)
    for name, services in audits.items():
        report(name)
        try:
            await _compare(catalogue, name, services, outcome)
        except _UnreadableError as error:
            outcome.add(error.args[0])
    after = await _statuses(catalogue)
    outcome.steady = before == after and not any(one["lag"] or one["outbox"] or one["backlog"] for one in after)
    for status in after:
        if count := status["dead_letters"]:
            what = f"{count:,} set aside: see `mustanad dead-letters list`"
            outcome.add(Fault("events", status["service"], "dead letters", what))
    return outcome


async def _compare(catalogue: Catalogue, audit: str, services: list[str], outcome: Outcome) -> None:
    """The first of the services is the one that the others copy from."""
    async with AsyncExitStack() as stack:
        streams = {
            service: await stack.enter_async_context(aclosing(_entries(catalogue, audit, service, outcome)))
            for service in services
        }
        heads = {service: await anext(stream, None) for service, stream in streams.items()}
        outcome.checked[audit] = 0
        while keys := [head[0] for head in heads.values() if head]:
            key = min(keys)
            states = {service: head[1] for service, head in heads.items() if head and head[0] == key}
            right = states.get(services[0], "nothing")
            for service in services[1:]:
                if (found := states.get(service, "nothing")) != right:
                    outcome.add(Fault(audit, service, key, f"has {found}; {services[0]} has {right}"))
            for service in states:
                heads[service] = await anext(streams[service], None)
            outcome.checked[audit] += 1


async def _entries(catalogue: Catalogue, audit: str, service: str, outcome: Outcome) -> AsyncGenerator[tuple[str, str]]:
    why, rest = "the answer was cut short", b""
    async with catalogue.stream("GET", f"/v1/services/{service}/audits/{audit}") as response:
        async for chunk in response.aiter_bytes():
            *lines, rest = (rest + chunk).split(b"\n")
            for line in map(orjson.loads, filter(None, lines)):
                match line:
                    case ["entry", key, state]:
                        yield key, state
                    case ["fault", key, what]:
                        outcome.add(Fault(audit, service, key, what))
                    case ["failure", reason]:
                        why = reason
                    case ["end", _]:
                        why = ""
    if why:
        raise _UnreadableError(Fault(audit, service, "", f"cannot be read to its end: {why}"))
