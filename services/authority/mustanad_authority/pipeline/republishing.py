"""Sending the authorities and the links again, as they were last sent."""

from mustanad_authority.domain.linked_record import LinkedRecord
from mustanad_authority.pipeline.links import links_event
from mustanad_authority.storage.collections import AUTHORITIES, RECORDS
from mustanad_contracts.authorities import AuthorityChanged
from mustanad_contracts.links import RecordLinked
from mustanad_runtime.admin.republish import by_documents
from mustanad_runtime.store import Document


def _links(document: Document) -> RecordLinked | None:
    return links_event(LinkedRecord.from_document(document)) if document["links_version"] else None


REPUBLISHERS = (
    by_documents(AUTHORITIES, "main", lambda authority: AuthorityChanged.model_validate(authority["state"])),
    by_documents(RECORDS, "main", _links),
)
