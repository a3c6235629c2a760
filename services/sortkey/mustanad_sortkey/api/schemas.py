"""Explanations and Dewey numbers as JSON, the same from the routes and from the command line."""

from pydantic import BaseModel, Field

import mustanad_dewey as dewey
from mustanad_filing import Step
from mustanad_marc.findings import Language, Phrase


class Reason(BaseModel):
    rule: str
    message: str


class FilingStep(Reason):
    likelier: bool = Field(description="The spelling could not settle it, and the likelier reading was taken.")


class DeweyPart(BaseModel):
    table: dewey.Table
    notation: str
    meaning: str | None


class BuiltNumber(BaseModel):
    number: str
    verified: bool = Field(description="Every step follows a known instruction, with known notation.")
    parts: list[DeweyPart]
    doubts: list[Reason]


class DictionaryNumber(BaseModel):
    number: str


class TableNotation(BaseModel):
    table: dewey.Table
    notation: str


class DeweyReading(BaseModel):
    base: str
    meaning: str | None
    parts: list[DeweyPart]
    remainder: str = Field(description="The digits that the tables at hand do not explain.")
    scheme: dewey.Scheme | None = Field(description="The scheme that this reading needs, if it matters.")


class ExplainedNumber(BaseModel):
    number: str
    status: str = Field(
        description="explained, ambiguous, partial or unknown. An unknown number is not an invalid one."
    )
    readings: list[DeweyReading]


def filing_steps(steps: tuple[Step, ...], language: Language) -> list[FilingStep]:
    """Show the steps that made a sort key, in one language."""
    return [FilingStep(rule=step.rule, message=step.message.say(language), likelier=step.likelier) for step in steps]


def _said(phrase: Phrase | None, language: Language) -> str | None:
    return phrase.say(language) if phrase else None


def _parts(parts: tuple[dewey.Part, ...], language: Language) -> list[DeweyPart]:
    return [
        DeweyPart(table=part.table, notation=part.notation, meaning=_said(part.meaning, language)) for part in parts
    ]


def built_number(built: dewey.Built, language: Language) -> BuiltNumber:
    """Show a Dewey number that was built, in one language."""
    doubts = [Reason(rule=doubt.rule, message=doubt.message.say(language)) for doubt in built.doubts]
    return BuiltNumber(number=built.number, verified=built.verified, parts=_parts(built.parts, language), doubts=doubts)


def explained_number(analysis: dewey.Analysis, language: Language) -> ExplainedNumber:
    """Show the readings of a Dewey number, in one language."""
    readings = [
        DeweyReading(
            base=base, meaning=_said(meaning, language), parts=_parts(parts, language), remainder=rest, scheme=scheme
        )
        for base, meaning, parts, rest, scheme in analysis.readings
    ]
    return ExplainedNumber(number=analysis.number, status=analysis.status, readings=readings)
