"""A finding as the API gives it, in one language."""

from pydantic import BaseModel

from mustanad_marc.findings import Finding, Language, Severity


class ReportedFinding(BaseModel):
    rule: str
    severity: Severity
    tag: str | None
    occurrence: int | None
    message: str
    mend: str | None


def reported(finding: Finding, language: Language) -> ReportedFinding:
    """Return a finding in one language."""
    return ReportedFinding(
        rule=finding.rule,
        severity=finding.severity,
        tag=finding.tag,
        occurrence=finding.occurrence,
        message=finding.message.say(language),
        mend=finding.mend.say(language) if finding.mend else None,
    )
