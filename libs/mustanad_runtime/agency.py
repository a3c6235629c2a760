"""The catalogue's agency code. Records are stored under `Mustanad`, and are rewritten as they come in and go out."""

from functools import cache

from mustanad_marc.agency import under_agency
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.record import Record
from mustanad_runtime.settings import AgencySettings, read_settings


@cache
def agency_code() -> str:
    """Return the catalogue's agency code, as it is configured."""
    return read_settings(AgencySettings).agency_code


def incoming(record: Record) -> Record:
    """Rewrite a record from the configured code to the stored one."""
    return under_agency(record, agency_code(), OWN_CODE)


def outgoing(record: Record) -> Record:
    """Rewrite a record from the stored code to the configured one."""
    return under_agency(record, OWN_CODE, agency_code())
