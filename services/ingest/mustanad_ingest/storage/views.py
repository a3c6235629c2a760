"""What an operator's own queries see of contributions. The fields are documented, and stay."""

from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.storage.uploads import CONTRIBUTIONS
from mustanad_runtime.store import Document, View

_SHOWN = {
    "library", "action", "state", "failure", "size", "received", "finished", "records", "accepted", "unchanged",
    "rejected", "replaced", "withdrawn", "warnings", "headings", "reverted_by",
}  # fmt: skip


def _contribution(document: Document) -> Document:
    return Contribution.model_validate(document).model_dump(include=_SHOWN)


VIEWS = (View("contributions_v1", CONTRIBUTIONS, _contribution, (("received",), ("library", "received"), ("state",))),)
