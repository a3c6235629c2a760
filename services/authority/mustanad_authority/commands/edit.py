"""Creating, editing and establishing records."""

from dataclasses import replace

import mustanad_cataloguing as rules
from mustanad_authority.commands.editor import Editor
from mustanad_authority.domain.errors import InvalidRecordError, type_name
from mustanad_authority.domain.model import Authority
from mustanad_authority.pipeline import checks, references
from mustanad_authority.pipeline.identity import new_authority
from mustanad_authority.storage.session import Session
from mustanad_cataloguing.preferring import with_preferred_form
from mustanad_cataloguing.relating import points_to
from mustanad_cataloguing.upkeep import with_evaluation, with_fields
from mustanad_i18n import tr
from mustanad_marc.findings import Finding
from mustanad_marc.headings import HeadingType, authority_type
from mustanad_marc.identifiers import own_id
from mustanad_marc.record import Field, Record, fields_from_data
from mustanad_runtime.errors import ConflictError, InvalidError


def same_kind(one: HeadingType, other: HeadingType) -> bool:
    """Tell whether two types of heading may stand for one entity.

    Members disagree on whether some entities are bodies or meetings (MA-68), so a cataloguer may cross that line.
    """
    return one == other or {one, other} == {"corporate", "meeting"}


def _heading(record: Record) -> Field:
    heading = rules.main_heading(record)
    if heading is None or not rules.clean_heading(heading).subfields:
        raise InvalidError(tr("An authority record needs a heading in a 1XX."))
    if record.leader[5:6] in ("d", "s", "x", "o"):
        raise InvalidError(tr("Leader/05 marks the record as deleted: delete, replace or split the authority instead."))
    return heading


def _refuse_other_formats(record: Record) -> None:
    """The checks go by the leader, so they would pass a sound bibliographic record."""
    if len(record.leader) == 24 and not record.is_authority:
        raise InvalidError(
            tr('Leader/06 is "{value}", and that of an authority record is "z".').filled(value=record.leader[6])
        )


async def with_required_fields(session: Session, record: Record, id: str, agency: str) -> Record:
    """Add to a new record the leader, 008 and 040 that it lacks."""
    now, policy = session.now, await session.policy()
    frame = rules.compose_authority(
        id,
        created=now,
        updated=now,
        agency=agency,
        forms=[rules.Form(_heading(record))],
        established=True,
        policy=policy,
    )
    controls = dict(record.controls) | {
        tag: value for tag, value in frame.controls if tag != "008" or not record.control(tag)
    }
    source = [] if record.first("040") else frame.tagged("040")
    whole = Record(record.leader or frame.leader, tuple(sorted(controls.items())), record.fields)
    return with_evaluation(with_fields(whole, source), reviewed=True)


def _refuse_errors(findings: list[Finding], known: list[Finding]) -> None:
    """An error that the record came with does not stop a cataloguer from mending something else."""
    old = {(finding.rule, finding.tag, finding.message) for finding in known}
    if errors := [f for f in findings if f.severity == "error" and (f.rule, f.tag, f.message) not in old]:
        raise InvalidRecordError(errors)


async def create_authority(editor: Editor, record: Record) -> None:
    """Create an established authority from a cataloguer's record. A record with an error is refused."""
    _refuse_other_formats(record)
    _heading(record)
    authority = await new_authority(editor.session)
    record = await with_required_fields(editor.session, record, authority.id, editor.agency)
    _refuse_errors(await checks.check_authority_record(editor.session, record), [])
    editor.change.authorities[authority.id] = ""
    await editor.save(authority, rules.establish(record))


async def edit_authority(editor: Editor, authority: Authority, record: Record) -> None:
    """Replace an authority's record, and remove the reciprocals of the references that were taken out."""
    _refuse_other_formats(record)
    old, kind = authority.record, authority_type(_heading(record))
    record = _with_unseen(record, old, editor.audience.visible(old, authority.private))
    if not same_kind(kind, authority.type) and len(authority.members) > 1:
        raise InvalidError(
            tr("{id} is of type {kind}, and cannot become a {other_kind}.").filled(
                id=authority.id, kind=type_name(authority.type), other_kind=type_name(kind)
            )
        )
    stamped = rules.stamp_edit(old, record, agency=editor.agency, when=editor.session.now, reason=editor.change.why)
    _refuse_errors(
        await checks.check_authority_record(editor.session, stamped),
        await checks.check_authority_record(editor.session, old),
    )
    removed = [field for field in old.fields if field not in stamped.fields and field.tag[0] != "1"]
    await _withdraw_reciprocals(editor, authority, [field for field in removed if field.tag[0] == "5"], stamped)
    borrowed = set(old.fields) - set(editor.own_record(authority).fields)
    own = replace(stamped, fields=tuple(field for field in stamped.fields if field not in borrowed))
    await editor.save(authority, own, removed)


def _with_unseen(edited: Record, whole: Record, seen: Record) -> Record:
    """What the cataloguer was not shown is not thereby taken out."""
    unseen = [field for field in whole.fields if field not in seen.fields and field not in edited.fields]
    redacted = set(seen.fields) - set(whole.fields)
    return (
        with_fields(replace(edited, fields=tuple(f for f in edited.fields if f not in redacted)), unseen)
        if unseen
        else edited
    )


async def _withdraw_reciprocals(editor: Editor, authority: Authority, tracings: list[Field], new: Record) -> None:
    """A reference that is taken out goes from the other record too, unless this change edits that one itself."""
    session = editor.session
    await session.headings.fetch(authority.pointers)
    targets = {pointer.field: id for pointer, id in references.targets(session, authority)}
    targets |= {field: own_id(field) for field in fields_from_data(authority.derived)}
    for id in sorted({id for tracing in tracings if (id := targets.get(tracing) or own_id(tracing))}):
        other = await editor.session.resolve(id)
        if other is None or not other.live or other.id in editor.change.groups or _points(new, other):
            continue
        record = editor.own_record(other)
        if back := _points(record, authority):
            await editor.open(other.id)
            await editor.amend(other, replace(record, fields=tuple(f for f in record.fields if f not in back)), back)


def _points(record: Record, target: Authority) -> list[Field]:
    forms = [Field.from_data(form["field"]) for form in target.published["forms"]]
    ids = [target.id, *target.absorbed]
    return [tracing for tracing in rules.related(record) if points_to(tracing, forms, ids)]


async def establish_authority(editor: Editor, authority: Authority) -> None:
    """Make a provisional authority established, with its record as it stands."""
    if authority.status == "established":
        raise ConflictError(tr("{id} is already established.").filled(id=authority.id))
    await edit_authority(editor, authority, rules.establish(authority.record))


async def prefer_form(editor: Editor, authority: Authority, text: str, *, parallel: bool) -> None:
    """Make one of an authority's forms its heading; or with `parallel`, its preferred form in the form's script."""
    form = next((form for form in authority.published["forms"] if form["text"] == text), None)
    if form is None:
        raise InvalidError(tr("{name} is not among the forms of {id}.").filled(name=repr(text), id=authority.id))
    seen = editor.audience.visible(authority.record, authority.private)
    await edit_authority(
        editor, authority, with_preferred_form(seen, Field.from_data(form["field"]), parallel=parallel)
    )
