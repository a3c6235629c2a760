"""Why a cataloguer's command is refused. The base classes decide the HTTP status, in the runtime's `web.problems`."""

from collections.abc import Sequence

from mustanad_authority.domain.model import Authority
from mustanad_i18n import Phrase, tr
from mustanad_marc.findings import Finding
from mustanad_marc.headings import HeadingType
from mustanad_runtime.errors import ConflictError, InvalidError, NotFoundError, StaleError

_TYPE_NAMES = {
    "person": tr("Person", "type"),
    "corporate": tr("Corporate body", "type"),
    "meeting": tr("Meeting", "type"),
    "title": tr("Title", "type"),
    "subject": tr("Subject", "type"),
    "place": tr("Place", "type"),
    "genre": tr("Genre or form", "type"),
    "event": tr("Event", "type"),
    "period": tr("Period", "type"),
    "medium": tr("Medium of performance", "type"),
    "subdivision": tr("Subdivision", "type"),
}


class UnknownAuthorityError(NotFoundError):
    """No authority has ever had this id."""

    def __init__(self, id: str) -> None:
        super().__init__(tr("There is no authority {id}.").filled(id=id))


class UnknownChangeError(NotFoundError):
    """The history has no change with this number."""

    def __init__(self, id: int) -> None:
        super().__init__(tr("There is no change {id}.").filled(id=id))


class RetiredAuthorityError(ConflictError):
    """The authority has been merged or deleted, so it cannot be changed."""

    def __init__(self, authority: Authority) -> None:
        merged = authority.status == "merged"
        message = tr("{id} has been merged into {other}.") if merged else tr("{id} has been deleted.")
        successors = authority.replaced_by
        super().__init__(message.filled(id=authority.id, other=", ".join(successors)), replaced_by=successors)


class StaleRevisionError(StaleError):
    """Someone else has changed the authority since the cataloguer read it."""

    def __init__(self, id: str, read: int, current: int) -> None:
        message = tr("{id} has changed since revision {read} was read; it is now at {current}. Read it again.")
        super().__init__(message.filled(id=id, read=read, current=current), revision=current)


class InvalidRecordError(InvalidError):
    """An edit would add these errors to the record."""

    def __init__(self, errors: Sequence[Finding]) -> None:
        first = errors[0]
        super().__init__(Phrase(*(f"{first.rule}: {text}" for text in first.message)), findings=list(errors))


class CannotUndoError(ConflictError):
    """The file has moved on since the change. `blocked` says that undoing a later change would clear the way."""

    def __init__(self, change: int, reason: Phrase, *, blocked: bool = False) -> None:
        if blocked:
            message = tr("Change {id} cannot be undone now: {reason}. Undo the later change first.")
        else:
            message = tr("Change {id} cannot be undone now: {reason}.")
        super().__init__(message.filled(id=change, reason=reason))


def type_name(kind: HeadingType) -> Phrase:
    """Name a type of heading in a message. English has the code that the API uses."""
    return _TYPE_NAMES[kind]._replace(en=kind)
