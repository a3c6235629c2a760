"""Checks of one record and across the file, and building a heading from its parts."""

from dataclasses import replace
from typing import Annotated, Any, cast

from fastapi import APIRouter, Body, Query
from pydantic import BaseModel, Field, SkipValidation

import mustanad_cataloguing as rules
from mustanad_authority.api.dependencies import CurrentAudience, File, Lang, Limit
from mustanad_authority.api.heading_parts import HeadingParts
from mustanad_authority.api.routes.records import TypedRecord
from mustanad_authority.commands.edit import with_required_fields
from mustanad_authority.commands.editor import get_authority
from mustanad_authority.domain.model import Authority
from mustanad_authority.pipeline import checks
from mustanad_authority.pipeline.series_checks import check_series
from mustanad_authority.storage.collections import AUTHORITIES
from mustanad_authority.storage.session import Session
from mustanad_authority.storage.word_counts import read_word_counts
from mustanad_cataloguing.checks.bodies import check_body
from mustanad_cataloguing.offering import heading_to_draft
from mustanad_i18n import InputError, Phrase
from mustanad_marc.findings import Finding, Language
from mustanad_marc.headings import Use, display_text
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.mnemonic import format_field
from mustanad_marc.record import Record
from mustanad_runtime.findings import ReportedFinding, reported
from mustanad_runtime.store import EVERYTHING
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1", tags=["checking"])

#: One page of the checks across the file looks at no more authorities than this.
_MAX_CHECKED = 500
_MEETING = {"type": "meeting", "name": "مؤتمر البترول", "meeting": {"years": [2005], "places": [["عمان", "الأردن"]]}}


class Offer(BaseModel):
    rule: str
    says: str
    fields: list[str] = Field(description="In mnemonic form. A 1XX would replace the heading; the rest are additions.")
    unknown: list[str] = Field([], description="The words that are guesses, in a draft in the other script.")


class Checked(BaseModel):
    findings: list[ReportedFinding]
    offers: list[Offer]


class FileFindings(BaseModel):
    id: str
    heading: str
    findings: list[ReportedFinding]


class FileChecks(BaseModel):
    results: list[FileFindings]
    next: str | None = Field(description="A page may be empty and still have a next one.")


class Treatment(BaseModel):
    analysis: str | None = Field(description="644 $a.")
    tracing: str | None = Field(description="645 $a.")
    classification: str | None = Field(description="646 $a.")
    numbering: str | None = Field(description="642 $a.")


class BuiltHeading(BaseModel):
    text: str
    heading: str = Field(description="The 1XX in mnemonic form, as are the other fields.")
    variants: list[str]
    attributes: list[str]
    findings: list[ReportedFinding] = Field(description="What the checks say of the heading's form.")


def _offered(offer: rules.Offer, language: Language) -> Offer:
    fields = list(map(format_field, offer.fields))
    return Offer(rule=offer.rule, says=offer.says.say(language), fields=fields, unknown=list(offer.unknown))


async def _checked(session: Session, record: Record, findings: list[Finding], language: Language) -> Checked:
    heading = heading_to_draft(record)
    counts = await read_word_counts(session.work, heading) if heading else None
    offers = [_offered(offer, language) for offer in rules.offers(record, counts=counts)]
    return Checked(findings=[reported(finding, language) for finding in findings], offers=offers)


@router.post("/checks")
async def check_draft(
    file: File,
    body: TypedRecord,
    library: Annotated[str, Query(description="Whose treatment of a series counts, in a bibliographic record.")] = "",
    lang: Lang = "en",
) -> Checked:
    """Check a record as it is being typed, by itself and against the file. It changes nothing and needs no token.

    A record with a 245 is taken as bibliographic, and its subdivisions and series are checked against the file.
    """
    session, record = file.read_session(), body.read()
    if record.first("245"):
        subjects = rules.check_subjects(record, await checks.find_by_keys(session, rules.subjects_keys(record)))
        series, offers = await check_series(session, record, library)
        return Checked(
            findings=[reported(finding, lang) for finding in (*rules.check_record(record), *subjects, *series)],
            offers=[_offered(offer, lang) for offer in offers],
        )
    if record.control("003") != OWN_CODE and rules.main_heading(record):
        record = await with_required_fields(session, record, "new", OWN_CODE)
    return await _checked(session, record, await checks.check_authority_record(session, record), lang)


@router.get("/authorities/{id}/checks")
async def check_authority(
    file: File,
    audience: CurrentAudience,
    id: str,
    use: Annotated[Use | None, Query(description="Also say what to know before using it so.")] = None,
    year: Annotated[int | None, Query(description="The Gregorian year of the work to be linked.")] = None,
    lang: Lang = "en",
) -> Checked:
    """What is wrong with an authority, and what the rules suggest adding."""
    session = file.read_session()
    authority = await get_authority(session, id)
    record = replace(audience, notes_are_public=True).visible(authority.record, authority.private)
    findings = await checks.check_authority_record(session, record) + await checks.check_names(session, authority)
    return await _checked(session, record, findings + (rules.check_use(record, use, year) if use else []), lang)


@router.get("/authorities/{id}/treatment")
async def series_treatment(file: File, id: str, library: str) -> Treatment:
    """How one library treats a series (MA-114)."""
    return Treatment(**rules.series_treatment((await get_authority(file.read_session(), id)).record, library)._asdict())


async def _file_findings(session: Session, authority: Authority, rule: str | None, language: Language) -> FileFindings:
    findings = await checks.check_in_file(session, authority.record) + await checks.check_names(session, authority)
    wanted = [reported(finding, language) for finding in findings if rule in (None, finding.rule)]
    return FileFindings(id=authority.id, heading=authority.heading, findings=wanted)


@router.get("/checks")
async def check_file(
    file: File,
    rule: Annotated[str | None, Query(description="Only this rule, such as MA-86.")] = None,
    cursor: str | None = None,
    limit: Limit = 50,
    lang: Lang = "en",
) -> FileChecks:
    """Conflicts, faulty references, missing parent bodies, unknown subdivisions, and flaws in linked headings."""
    session, results = file.read_session(), []
    rows = await session.work.scan(AUTHORITIES, EVERYTHING.after(cursor), limit=_MAX_CHECKED)
    for id, document in rows:
        if (found := await _file_findings(session, Authority.from_document(document), rule, lang)).findings:
            results.append(found)
            if len(results) == limit:
                return FileChecks(results=results, next=id)
    return FileChecks(results=results, next=rows[-1][0] if len(rows) == _MAX_CHECKED else None)


@router.post("/headings")
async def build_heading(
    parts: Annotated[HeadingParts, SkipValidation, Body(examples=[_MEETING])], lang: Lang = "en"
) -> BuiltHeading:
    """A corporate or meeting heading from its parts, punctuated, with the variants that the rules ask for."""
    try:
        # The rules read the parts themselves, and name a wrong one in the caller's language.
        built = rules.build_heading(cast(dict[str, Any], parts))
    except InputError as error:
        raise ProblemError(422, Phrase(*(f"{text}." for text in error.message))) from error
    return BuiltHeading(
        text=display_text(built.heading),
        heading=format_field(built.heading),
        variants=list(map(format_field, built.variants)),
        attributes=list(map(format_field, built.attributes)),
        findings=[reported(finding, lang) for finding in check_body(built.heading, punctuated=True)],
    )
