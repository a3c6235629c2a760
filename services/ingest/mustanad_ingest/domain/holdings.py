"""What ingest holds of each record, and what a newly sent version does to it. Pure functions."""

from typing import Any, NamedTuple

from mustanad_ingest.domain.admission import AdmittedRecord
from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.replacement_checks import summary_of
from mustanad_ingest.domain.verdict import Outcome

RECORDS = "records"
_MAX_REPEATS = 1000
#: How many contributions in a row can be reverted for one record.
_MAX_EARLIER = 20


class Version(NamedTuple):
    """A version that a later one took the place of. Its record is in the file of its contribution."""

    contribution: str
    digest: str
    live: bool


def decide_outcome(
    contribution: Contribution, admitted: AdmittedRecord, old: dict[str, Any] | None
) -> tuple[Outcome, dict[str, Any] | None]:
    """The outcome, and what to hold of the record if that changes.

    A file may have one 001 twice. Its replaced copies are remembered, so that sending it again changes nothing.
    """
    same_contribution = old is not None and old["contribution"] == contribution.id
    sent_again = old is not None and old["file"] == contribution.sha256 and not same_contribution
    if old and (old["digest"] == admitted.digest or (sent_again and admitted.digest in old["replaced"])):
        return "unchanged", None
    live = not admitted.record.is_deleted
    changes = live or bool(old and old["live"])
    new = {
        "version": (old["version"] if old else 0) + changes,
        "digest": admitted.digest,
        "live": live,
        "contribution": contribution.id,
        "file": contribution.sha256,
        "replaced": [*old["replaced"], old["digest"]][:_MAX_REPEATS] if old and same_contribution else [],
        "earlier": _earlier(old, same_contribution),
        "gist": summary_of(admitted.record) if live else None,
    }
    return ("accepted" if live else "withdrawn") if changes else "unchanged", new


def _earlier(old: dict[str, Any] | None, same_contribution: bool) -> list[list[object] | None]:
    """None stands for versions that are no longer known."""
    earlier = versions_before(old) if old else []
    if old and not same_contribution:
        earlier = [*earlier, Version(old["contribution"], old["digest"], old["live"])]
    kept = earlier if len(earlier) <= _MAX_EARLIER else [None, *earlier[-_MAX_EARLIER:]]
    return [one and list(one) for one in kept]


def versions_before(held: dict[str, Any]) -> list[Version | None]:
    """Return a record's earlier versions, the oldest first. Format 1 did not note them."""
    return [one and Version(*one) for one in held.get("earlier", [None] if held["version"] > 1 else [])]


def restored(held: dict[str, Any], admitted: AdmittedRecord, reverter: str) -> dict[str, Any]:
    """What to hold once the newest version has given way to `admitted`, which is the one before it or a withdrawal."""
    *earlier, last = versions_before(held) or [None]
    live = not admitted.record.is_deleted
    return {
        "version": held["version"] + (live or held["live"]),
        "digest": admitted.digest,
        "live": live,
        "contribution": last.contribution if last else reverter,
        "file": "",
        "replaced": [],
        "earlier": [one and list(one) for one in earlier],
        "gist": summary_of(admitted.record) if live else None,
    }
