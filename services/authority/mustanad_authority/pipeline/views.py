"""What an operator's own queries see of authorities and proposals. The fields are documented, and stay."""

from datetime import datetime

from mustanad_authority.pipeline.proposals import PROPOSALS
from mustanad_authority.storage.collections import AUTHORITIES
from mustanad_runtime.store import Document, View

_AS_PUBLISHED = ("status", "type", "heading", "revision", "start_year", "end_year", "identifiers", "replaced_by")


def _authority(authority: Document) -> Document:
    state = authority["state"]
    return {
        **{name: state[name] for name in _AS_PUBLISHED},
        **{name: datetime.fromisoformat(state[name]) for name in ("created", "updated")},
        "libraries": sorted(state["libraries"]),
        "uses": sum(state["libraries"].values()),
    }


def _proposal(proposal: Document) -> Document:
    created = datetime.fromisoformat(proposal["created"]) if "created" in proposal else None
    return {name: proposal[name] for name in ("authorities", "score", "type", "libraries")} | {"created": created}


VIEWS = (
    View("authorities_v1", AUTHORITIES, _authority, (("status", "type"), ("updated",), ("libraries", "uses"))),
    View("proposals_v1", PROPOSALS, _proposal, (("score",), ("libraries", "score"), ("created",))),
)
