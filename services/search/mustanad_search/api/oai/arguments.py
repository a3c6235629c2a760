"""Checking the arguments of a request, and the resumption token, which holds all of them and needs no state."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from mustanad_search.api.oai.metadata import SCHEMAS
from mustanad_search.exports.journal import END_OF_TIME, PER_SECOND

_LISTING = ({"metadataPrefix"}, {"from", "until", "set", "resumptionToken"})
#: The arguments that each verb needs, and those that it allows besides.
_VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {"resumptionToken"}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LISTING,
    "ListRecords": _LISTING,
}
_DATE = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?", re.ASCII)
_WORD = r"[\w.!~*'()-]+"
_SHAPES = {"metadataPrefix": re.compile(_WORD, re.ASCII), "set": re.compile(f"{_WORD}(:{_WORD})*", re.ASCII)}
_URI = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:(?!//)(?:[\w.~!$&'()*+,;=:@/?-]|%[0-9A-Fa-f]{2})*")
_TOKEN = re.compile(r"(\w+),([\w.~:-]*),(\d{1,18}),(\d{1,18}),([\w.~:-]+),(\d{1,18})", re.ASCII)
_SECONDS_A_DAY = 86_400


class OaiError(Exception):
    """One of the protocol's error conditions. It is answered with HTTP 200."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Harvest(NamedTuple):
    """A list request and how far it has got. The sets are gone through one after another, each by stamp."""

    prefix: str
    set: str
    first: int
    end: int
    at_set: str = ""
    at_stamp: int = 0

    def token(self) -> str:
        """Write the request and its position as a resumption token."""
        return ",".join(map(str, self))


def check_arguments(pairs: Sequence[tuple[str, str]]) -> dict[str, str]:
    """Check that a request has the arguments of its verb, and return them by name."""
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise OaiError("badVerb", f"Give one verb, of {', '.join(_VERBS)}.")
    arguments = dict(pairs)
    if len(arguments) < len(pairs):
        raise OaiError("badArgument", "An argument is repeated.")
    given, (needed, allowed) = arguments.keys() - {"verb"}, _VERBS[verbs[0]]
    if unknown := given - needed - allowed:
        raise OaiError("badArgument", f"{verbs[0]} does not take {', '.join(sorted(unknown))}.")
    if "resumptionToken" in given:
        if len(given) > 1:
            raise OaiError("badArgument", "A resumptionToken goes with the verb alone.")
    elif absent := needed - given:
        raise OaiError("badArgument", f"{verbs[0]} needs {' and '.join(sorted(absent))}.")
    for name, shape in _SHAPES.items():
        if name in given and not shape.fullmatch(arguments[name]):
            raise OaiError("badArgument", f"The value of {name} is empty, or has a character that is not allowed.")
    return arguments


def echoed(arguments: dict[str, str]) -> dict[str, str]:
    """Return the arguments that a response repeats. The protocol's schema allows only a URI as the identifier."""
    return {name: value for name, value in arguments.items() if name != "identifier" or _URI.fullmatch(value)}


def known_prefix(prefix: str) -> str:
    """Return a metadata prefix, or raise `cannotDisseminateFormat`."""
    if prefix not in SCHEMAS:
        raise OaiError("cannotDisseminateFormat", f"The formats are {', '.join(SCHEMAS)}.")
    return prefix


def read_harvest(arguments: dict[str, str]) -> Harvest:
    """Read a list request from its arguments or from its resumption token."""
    if (token := arguments.get("resumptionToken")) is not None:
        found = _TOKEN.fullmatch(token)
        if not found or found[1] not in SCHEMAS:
            raise OaiError("badResumptionToken", "This is not a token that the repository gave.")
        return Harvest(found[1], found[2], int(found[3]), int(found[4]), found[5], int(found[6]))
    since, until = arguments.get("from"), arguments.get("until")
    first = 0 if since is None else _period("from", since)[0]
    end = END_OF_TIME if until is None else _period("until", until)[1]
    if since and until and len(since) != len(until):
        raise OaiError("badArgument", "Give from and until both as days, or both as seconds.")
    if since and until and since > until:
        raise OaiError("badArgument", "The date in from is later than that in until.")
    return Harvest(known_prefix(arguments["metadataPrefix"]), arguments.get("set", ""), first, end)


def _period(name: str, text: str) -> tuple[int, int]:
    """The first stamp of a day or a second, and the first after it."""
    wrong = OaiError("badArgument", f"The value of {name} must be a date, as 2026-01-31 or 2026-01-31T09:00:00Z.")
    if not (found := _DATE.fullmatch(text)):
        raise wrong
    try:
        start = int(datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp())
    except ValueError:
        raise wrong from None
    return max(0, start) * PER_SECOND, max(0, start + (1 if found[1] else _SECONDS_A_DAY)) * PER_SECOND
