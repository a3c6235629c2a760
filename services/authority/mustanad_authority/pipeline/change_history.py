"""Writing the program's own joins, merges and partings to the history, with the evidence as it then stood."""

from mustanad_authority.domain.change import Change, Evidence
from mustanad_authority.domain.joins import follows_own_id
from mustanad_authority.domain.model import Name
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.pipeline.comparisons import compare_names, prefetch_evidence
from mustanad_authority.pipeline.step import step
from mustanad_authority.storage import change_log
from mustanad_authority.storage.session import Session
from mustanad_i18n import tr
from mustanad_marc.headings import display_text
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.record import fields_from_data
from mustanad_names import Reason
from mustanad_runtime.pacing import paced

WHY = {
    "merge": tr("New evidence showed them to be one."),
    "join": tr("The evidence showed the two forms to be one."),
    "rename": tr("The records or the policy now give it another heading."),
    "part": tr("The evidence no longer shows them to be one."),
}
_CITES_ID = Reason(
    "cites-id",
    True,
    tr("A member's record gives this authority's id in the heading's $0."),
)


@step(needs="regroupings moved_together")
async def record_regroupings(session: Session) -> None:
    """Write the program's joins, merges and separations to the history.

    They are committed with the regrouping itself, so an event that comes again writes nothing.
    """
    regroupings = session.pending.regroupings
    names = await session.names.fetch(id for one in regroupings for pair in one.pairs for id in pair)
    await prefetch_evidence(session, [session.profiles.of(name) for name in names if is_name(name)])
    for former, authority, moved in session.pending.moved_together:
        await change_log.carry_joins(session, former, authority, moved)
    # A name that passes from one authority to another leaves before it joins.
    async for one in paced(sorted(regroupings, key=lambda one: one.action != "part")):
        change = Change(one.action, OWN_CODE, WHY[one.action].en, unattended=True, groups=one.groups, moved=one.moved)
        change.authorities = dict.fromkeys(one.groups, "")
        change.evidence = [_evidence(session, session.names[name], session.names[other]) for name, other in one.pairs]
        await change_log.record_change(session, change)


def _evidence(session: Session, name: Name, other: Name) -> Evidence:
    found = compare_names(session, name, other)
    cites = name.authority == other.authority and (follows_own_id(name, other) or follows_own_id(other, name))
    reasons = [_CITES_ID] * cites + found.reasons
    return {
        "name": name.id,
        "forms": list(map(display_text, fields_from_data(name.forms))),
        "other": other.id,
        "other_forms": list(map(display_text, fields_from_data(other.forms))),
        "score": round(found.score, 6),
        "reasons": [{"code": one.code, "supports": one.supports, "text": list(one.text)} for one in reasons],
    }


@step(needs="renamed")
async def record_renamings(session: Session) -> None:
    """Write each change of heading to the history, with the contributions that caused it."""
    pending = session.pending
    for id, former in sorted(pending.renamed.items()):
        if id not in session.attended:
            change = Change("rename", OWN_CODE, WHY["rename"].en, unattended=True, authorities={id: ""})
            change.former_heading = former
            change.contributions = sorted(
                {one for name in session.authorities[id].members for one in session.causes.get(name, ())}
                | session.causes.get(id, set())
            )
            await change_log.record_change(session, change)
