"""The worklist of authorities whose headings are flawed, the most used first."""

from mustanad_authority.domain.flaws import flaws_of
from mustanad_authority.domain.model import Authority
from mustanad_runtime.store.unit_of_work import UnitOfWork

FLAWED = "flawed_headings"
_MOST_USES = 10**9 - 1


def update_worklist(work: UnitOfWork, authority: Authority) -> None:
    """List a published authority at the place that its uses give it, or take it off the list."""
    if authority.worklist_key:
        work.delete(FLAWED, authority.worklist_key)
    authority.worklist_key = None
    if flaws := flaws_of(authority.published):
        authority.worklist_key = f"{_MOST_USES - sum(authority.libraries.values()):09}/{authority.id}"
        work.put(FLAWED, authority.worklist_key, {"flaws": flaws})
