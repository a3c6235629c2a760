import csv
import io
import json

import pytest

from mustanad_formats import ReadOptions, write_records
from mustanad_ingest.domain.report import Report, WholeReport
from mustanad_ingest.pipeline.validation import validate
from mustanad_text.scripts import script_of
from tests.support import needs
from tests.support.records import authority, book


def report_on(content, format="json", language="en", severity="notice", **options):
    data = content if isinstance(content, bytes) else b"".join(write_records(content, "marcxml"))
    text = "".join(validate(io.BytesIO(data), ReadOptions(), Report(format, language, severity), **options))
    return WholeReport.model_validate(json.loads(text)) if format == "json" else text


def found(report):
    return [(v.record, v.outcome, f.rule, f.tag) for v in report.results for f in v.findings]


BOOKS = [
    book(1, r"=100  1\$aمحفوظ، نجيب"),
    book("=cmd|'x'!A1", r"=100  1\$6880-01$aHusayn, Taha", "=082  04$a89.27"),
    book(" ", r"=100  1\$aNo, Number"),
]


def test_a_warning_never_blocks_a_record_and_a_rejection_gives_its_cause():
    report = report_on(BOOKS)
    assert [(outcome, tag) for _, outcome, _, tag in found(report)] == [
        ("accepted", "100"),
        ("accepted", "082"),
        ("rejected", "001"),
    ]
    assert report.summary.model_dump(exclude={"rules"}) == {
        "records": 3,
        "rejected": 1,
        "errors": 1,
        "warnings": 2,
        "notices": 0,
    }
    assert all(finding.mend for verdict in report.results for finding in verdict.findings)


def test_the_severity_hides_findings_but_not_their_count():
    report = report_on(BOOKS, severity="error")
    assert ([rule for _, _, rule, _ in found(report)], report.summary.warnings) == (["no-control-number"], 2)


@pytest.mark.parametrize(
    ("lines", "broken"),
    [
        ([r"=700  1\$6880-05$aHusayn, Taha", r"=880  1\$6700-05/(3/r$aحسين، طه"], False),
        ([r"=100  1\$6880-01$aHusayn, Taha", r"=880  1\$6100-01//r$aحسين، طه"], False),
        ([r"=100  1\$6880-00$aHusayn, Taha", r"=880  1\$6100-00$aحسين، طه"], False),
        ([r"=100  1\$aHusayn, Taha", r"=880  1\$aحسين، طه"], True),
        ([r"=100  1\$6880-01$aHusayn, Taha"], True),
        ([r"=100  1\$aHusayn, Taha", r"=880  1\$6700-02$aحسين، طه"], True),
    ],
)
def test_a_broken_880_link_is_a_warning_and_an_unusual_one_is_not(lines, broken):
    report = report_on([book(1, *lines)])
    assert (report.summary.rejected, report.summary.errors, "MA-129" in report.summary.rules) == (0, 0, broken)


def test_an_authority_record_with_errors_of_form_still_loads():
    two_headings = authority(1, r"=100  1\$aحسين، طه", r"=110  2\$aجامعة القاهرة")
    assert ("1", "accepted", "MA-6") in [row[:3] for row in found(report_on([two_headings]))]
    assert report_on([authority(2, r"=400  1\$aحسين، طه")]).summary.rejected == 1


def test_a_whole_authority_file_is_also_checked_against_itself():
    twins = [authority(number, r"=100  1\$aحسين، طه") for number in (1, 2)]
    alone, together = (report_on(twins, whole_file=whole).summary for whole in (False, True))
    assert together.errors + together.warnings == alone.errors + alone.warnings + 2


@pytest.mark.parametrize("language", ["ar", "fa"])
def test_the_report_is_in_the_language_asked_for(language):
    messages = [f.message for v in report_on(BOOKS, language=language).results for f in v.findings]
    assert {script_of(message) for message in messages} == {script_of("نص")}
    text = report_on(BOOKS, "text", language)
    assert all(message in text for message in messages)
    assert not {"Record", "line", "rejected", "warning"} & set(text.replace("(", " ").split())


def test_the_csv_has_a_row_for_each_finding_and_no_formula():
    text = report_on(BOOKS, "csv")
    rows = list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))
    assert text.startswith("\ufeff")
    assert [(row["record"], row["field"], row["severity"]) for row in rows] == [
        ("'=cmd|'x'!A1", "100", "warning"),
        ("'=cmd|'x'!A1", "082", "warning"),
        ("", "001", "error"),
    ]


def test_a_records_text_cannot_steer_the_terminal_or_forge_a_line():
    data = b"".join(write_records([book("a\x1b[2J\u202e\nRecord 9", "=082  04$a89.27")], "json"))
    text = report_on(data, "text")
    assert not {"\x1b", "\u202e"} & set(text)
    assert sum(line.startswith("Record ") for line in text.split("\n")) == 1


@pytest.mark.parametrize("format", ["text", "csv"])
def test_a_refused_file_has_its_cause_in_the_report(format):
    assert "format-not-text" in report_on(b"%PDF-1.7", format)
    assert report_on(b"%PDF-1.7").failure.rule == "format-not-text"


def test_the_same_001_twice_is_a_warning_only_if_the_records_differ():
    assert found(report_on([book(1), book(1)])) == []
    assert found(report_on([book(1), book(1, "=245  00$aOther")])) == [
        ("1", "accepted", "repeated-control-number", "001")
    ]


def test_of_the_public_files_only_records_with_a_true_cause_are_kept_out():
    root = needs.public_data()
    causes = set()
    for path in [*root.glob("formats/*/*"), *root.glob("authority/*")]:
        report = report_on(path.read_bytes(), severity="error")
        assert report.failure is None, path.name
        causes |= {(path.name[:12], v.findings[0].rule) for v in report.results if v.outcome == "rejected"}
    assert causes == {
        ("unicode.iso", "AL-2"),
        ("unicode.iso", "encoding-invalid"),
        ("not_unimarc_", "encoding-invalid"),
        ("pride-and-pr", "encoding-ambiguous"),
        ("pride-and-pr", "no-control-number"),
        ("zdb-sru-marc", "other-format"),  # Holdings records.
    }
