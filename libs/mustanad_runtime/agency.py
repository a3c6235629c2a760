"""The catalogue's agency code. Records are stored under `Mustanad`, and are rewritten as they come in and go out."""

from functools import cache

from mustanad_marc.agency import under_agency
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.record import Record
from mustanad_runtime.settings import AgencySettings, read_settings


@cache
def agency_code() -> str:
    return read_settings(AgencySettings).agency_code


def incoming(record: Record) -> Record:
    return under_agency(record, agency_code(), OWN_CODE)


def outgoing(record: Record) -> Record:
    return under_agency(record, OWN_CODE, agency_code())
