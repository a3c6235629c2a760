"""Checking the series of a bibliographic record against the file."""

from mustanad_authority.domain.series import read_statements
from mustanad_authority.pipeline import term_links
from mustanad_authority.storage.session import Session
from mustanad_cataloguing.checks.series import check_statement
from mustanad_cataloguing.offering import Offer
from mustanad_marc.findings import Finding
from mustanad_marc.record import Record


async def check_series(session: Session, record: Record, library: str) -> tuple[list[Finding], list[Offer]]:
    """Report each 490 0 whose series the library traces, and offer the entry of each 490 that should have one."""
    statements = read_statements(record)
    keys = {key for statement in statements for key in term_links.needed_keys(statement)}
    await session.headings.fetch(keys)
    await session.authorities.fetch(id for key in keys for id in session.headings.holders(key))
    findings: list[Finding] = []
    offers: list[Offer] = []
    for statement in statements:
        if id := term_links.find_authority(session, statement, library)[0]:
            found, offered = check_statement(record, statement["occurrence"], session.record_of(id), library)
            findings += found
            offers += offered
    return findings, offers
