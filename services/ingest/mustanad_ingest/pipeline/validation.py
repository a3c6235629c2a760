"""The report that a file would get as a contribution, without loading it. It needs no catalogue."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from mustanad_cataloguing import check_in_file, index_keys
from mustanad_formats import ReadOptions, UnreadableFile, read_records
from mustanad_ingest.domain.admission import REPEATED, check_item
from mustanad_ingest.domain.report import Report
from mustanad_ingest.domain.verdict import Outcome, reported, verdict_on
from mustanad_marc.record import Record

_PIECE = 1 << 15


def validate(stream: BinaryIO, options: ReadOptions, report: Report, *, whole_file: bool = False) -> Iterator[str]:
    """The report, in pieces. With `whole_file`, its authority records are checked against each other too."""
    piece = report.opening()
    for text in _entries(stream, options, report, _authority_file(stream, options) if whole_file else None):
        piece += text
        if len(piece) > _PIECE:
            yield piece
            piece = ""
    yield piece + report.closing()


def _entries(
    stream: BinaryIO, options: ReadOptions, report: Report, others: dict[str, list[Record]] | None
) -> Iterator[str]:
    digests: dict[str, int] = {}
    try:
        for checked in map(check_item, read_records(stream, options)):
            findings = list(checked.findings)
            outcome: Outcome = "withdrawn" if checked.is_deletion else "rejected"
            if admitted := checked.admitted:
                key, digest = admitted.kind[0] + admitted.control_number, hash(admitted.digest)
                outcome = "withdrawn" if admitted.record.is_deleted else "accepted"
                if digests.get(key) == digest:
                    outcome = "unchanged"
                elif key in digests:
                    findings.append(REPEATED)
                digests[key] = digest
                if others is not None and admitted.kind == "authority":
                    findings += check_in_file(admitted.record, others)
            yield report.add(verdict_on(checked.item, outcome, findings, report.language))
    except UnreadableFile as refusal:
        report.failure = reported(refusal.finding, report.language)


def _authority_file(stream: BinaryIO, options: ReadOptions) -> dict[str, list[Record]]:
    filed = defaultdict(list)
    with suppress(UnreadableFile):  # The second reading meets it again, and reports it.
        for item in read_records(stream, options):
            if item.record and item.record.is_authority:
                for key in index_keys(item.record):
                    filed[key].append(item.record)
    stream.seek(0)
    return dict(filed)
