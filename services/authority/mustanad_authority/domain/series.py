"""The keys by which a series statement finds the authorities that have its title (MA-115). Pure functions."""

from collections.abc import Iterable

from mustanad_authority.domain.ids import digest
from mustanad_authority.domain.linked_record import AccessPoint, StatedSeries
from mustanad_cataloguing.series_matching import Imprint, read_imprint, series_forms, series_title, untraced_statements
from mustanad_marc.headings import display_text
from mustanad_marc.record import Field, Record


def series_key(form: Field) -> str:
    """Return the key in the heading index that the series of one title share, whatever their qualifiers."""
    return "t" + digest("series", "".join(series_title(form)))


def series_keys(record: Record) -> list[str]:
    """Return the key of each title of a series, that of its heading first."""
    return list(map(series_key, series_forms(record)))


def stated_series(forms: Iterable[Field], imprint: Imprint) -> StatedSeries:
    """Return what a statement or entry and its record's imprint say of a series."""
    keys = list(dict.fromkeys(map(series_key, forms)))
    return {"keys": keys, "publishers": list(imprint.publishers), "places": list(imprint.places)}


def read_statements(record: Record) -> list[AccessPoint]:
    """Extract the 490s that no entry traces."""
    return [
        {
            "tag": one.tag,
            "occurrence": one.occurrence,
            "type": one.type,
            "use": one.use,
            "text": display_text(one.forms[0]),
            "forms": [form.to_data() for form in one.forms],
            "identifiers": [],
            "terms": [[series_key(form)] for form in one.forms],
            "series": stated_series(one.forms, read_imprint(record)),
        }
        for one in untraced_statements(record)
    ]
