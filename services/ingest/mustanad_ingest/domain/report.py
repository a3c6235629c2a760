"""The report on a file, as text, JSON or CSV. It is written a record at a time, so its size is no matter."""

import unicodedata
from collections import Counter
from typing import Literal

import orjson
from pydantic import BaseModel, Field

from mustanad_formats import csv_lines
from mustanad_i18n import tr
from mustanad_ingest.domain.verdict import Verdict
from mustanad_marc.findings import Language, Severity
from mustanad_runtime.findings import ReportedFinding

ReportFormat = Literal["text", "json", "csv"]

MEDIA_TYPES = {"text": "text/plain; charset=utf-8", "json": "application/json", "csv": "text/csv; charset=utf-8"}
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "notice")

_COLUMNS = ("position", "place", "record", "outcome", "field", "occurrence", "severity", "rule", "message", "mend")
_RULES_SHOWN = 10
_WORDS = {
    "record": tr("Record"),
    "file": tr("The file could not be read to its end"),
    "accepted": tr("accepted"),
    "unchanged": tr("unchanged"),
    "withdrawn": tr("withdrawn"),
    "rejected": tr("rejected"),
    "error": tr("error"),
    "warning": tr("warning"),
    "notice": tr("notice"),
    "mend": tr("Mend"),
    "byte": tr("byte"),
    "line": tr("line"),
    "row": tr("row"),
    "commonest": tr("Commonest rules"),
    "summary": tr(
        "Records: {records}, rejected: {rejected}. Errors: {errors}, warnings: {warnings}, notices: {notices}."
    ),
}


class Summary(BaseModel):
    """Of all the findings, whichever are shown."""

    records: int
    rejected: int
    errors: int
    warnings: int
    notices: int
    rules: dict[str, int] = Field(description="How often each rule was met, the commonest first.")


class WholeReport(BaseModel):
    results: list[Verdict] = Field(description="The records that have findings, in file order.")
    failure: ReportedFinding | None = Field(description="Why the file could not be read to its end.")
    summary: Summary


class Report:
    """Give `opening()`, then `add()` for each record, then `closing()`."""

    def __init__(self, format: ReportFormat, language: Language, severity: Severity = "notice") -> None:
        self.language: Language = language
        self.failure: ReportedFinding | None = None
        self._format = format
        self._shown = SEVERITIES[: SEVERITIES.index(severity) + 1]
        self._counts: Counter[str] = Counter()
        self._rules: Counter[str] = Counter()

    @property
    def summary(self) -> Summary:
        counts = {name: self._counts[name] for name in ("records", "rejected", "errors", "warnings", "notices")}
        return Summary(**counts, rules=dict(self._rules.most_common()))

    def opening(self) -> str:
        """Return the text that begins the report."""
        return {"text": "", "json": '{"results": [', "csv": "\ufeff" + "".join(csv_lines([_COLUMNS]))}[self._format]

    def add(self, verdict: Verdict) -> str:
        """Count a verdict, and return its part of the report."""
        self._counts.update(["records", verdict.outcome, *(f"{finding.severity}s" for finding in verdict.findings)])
        self._rules.update(finding.rule for finding in verdict.findings)
        findings = [finding for finding in verdict.findings if finding.severity in self._shown]
        if not findings:
            return ""
        self._counts["shown"] += 1
        if self._format == "json":
            shown = verdict.model_copy(update={"findings": findings}).model_dump_json()
            return ("\n" if self._counts["shown"] == 1 else ",\n") + shown
        if self._format == "csv":
            return _rows((verdict.position, verdict.place, verdict.record, verdict.outcome), findings)
        number = f"001 {verdict.record}, " if verdict.record else ""
        place = f"{number}{self._place(verdict.place)}"
        return self._block(
            f"{self._say('record')} {verdict.position} ({place}): {self._say(verdict.outcome)}", findings
        )

    def closing(self) -> str:
        """Return the text that ends the report, with its summary."""
        failure, summary = self.failure, self.summary
        if self._format == "json":
            rest = orjson.dumps({"failure": failure and failure.model_dump(), "summary": summary.model_dump()})
            return "\n], " + rest.decode().removeprefix("{") + "\n"
        if self._format == "csv":
            return _rows((None, None, None, "failed"), [failure] if failure else [])
        lines = [self._say("summary").format(**summary.model_dump())]
        if commonest := self._rules.most_common(_RULES_SHOWN):
            lines.append(f"{self._say('commonest')}: " + ", ".join(f"{rule} ({count})" for rule, count in commonest))
        return (self._block(self._say("file"), [failure]) if failure else "") + "\n".join([*lines, ""])

    def _say(self, word: str) -> str:
        return _WORDS[word].say(self.language)

    def _place(self, place: str) -> str:
        *before, unit, number = ["", *place.split(" ")] if place else ("", "")
        return " ".join([*before, self._say(unit), number]).strip() if unit in ("byte", "line", "row") else place

    def _block(self, title: str, findings: list[ReportedFinding]) -> str:
        lines = [title]
        for finding in findings:
            again = f"/{finding.occurrence}" if (finding.occurrence or 1) > 1 else ""
            field = f" {finding.tag}{again}" if finding.tag else ""
            lines.append(f"  {self._say(finding.severity)}{field} [{finding.rule}] {finding.message}")
            if finding.mend:
                lines.append(f"    {self._say('mend')}: {finding.mend}")
        return "".join(_inert(line) + "\n" for line in lines) + "\n"


def _rows(record: tuple[object, ...], findings: list[ReportedFinding]) -> str:
    return "".join(csv_lines((*record, f.tag, f.occurrence, f.severity, f.rule, f.message, f.mend) for f in findings))


def _inert(line: str) -> str:
    """A record's text must not steer the terminal, reverse the line, or forge another."""
    if line.isprintable():
        return line
    steers = ("LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI")
    kept = (c for c in line if unicodedata.bidirectional(c) not in steers)
    return "".join(" " if unicodedata.category(c) in ("Cc", "Zl", "Zp") else c for c in kept)
