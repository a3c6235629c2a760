"""An id that was merged on an untrusted record's word stops leading there once the record no longer says so."""

from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.domain.trust import is_untrusted
from mustanad_authority.pipeline.comparisons import compare_names
from mustanad_authority.pipeline.identity import restore_authority, retire_authority
from mustanad_authority.pipeline.step import step
from mustanad_authority.storage.session import Session


@step(marks="to_recompose")
async def retract_merges(session: Session) -> None:
    """Redirect or delete each id that was merged because of a variant which an untrusted record has since dropped.

    A heading that stands alone again has taken its id back already. This is for those that have gone, or moved.
    """
    for record in [name for name in session.names.loaded.values() if name.merged_in]:
        merged = [
            one for one in await session.authorities.fetch(dict.fromkeys(record.merged_in)) if one.status == "merged"
        ]
        standing = [one.id for one in merged if not record.trusted and await _stands(session, record, one)]
        if standing != record.merged_in:
            session.names.save(record.id).merged_in = standing


async def _stands(session: Session, record: Name, merged: Authority) -> bool:
    """If it does not, the id is made to lead to where its heading is now, or to nothing."""
    target = await session.resolve(merged.id)
    # The number of a record that it once had may stand for someone else by now.
    names = [name for name in await session.members(merged) if not name.former or merged.id in name.founded]
    if record.active and target and target.id == record.authority:
        others = (name for name in names if name.forms and name is not record)
        if any(compare_names(session, record, name).verdict == "link" for name in others):
            return True
    in_use = next((name for name in names if name.active and name.authority), None)
    home = await session.authorities.get(in_use.authority or "") if in_use else None
    if home is None or home is not target:
        await restore_authority(session, merged)
        retire_authority(session, merged, merged_into=home)
    if not (home and in_use and in_use.asserted):
        return False
    for other in await session.members(home):
        if is_untrusted(other) and other is not record:
            session.names.save(other.id).merged_in.append(merged.id)
    return record.authority == home.id
