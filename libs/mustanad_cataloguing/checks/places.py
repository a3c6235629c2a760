"""The qualifier of a place (MA-63)."""

import re
from collections.abc import Iterator

from mustanad_cataloguing.messages import found
from mustanad_cataloguing.vocabulary import conventional_name, larger_places
from mustanad_marc.findings import Finding
from mustanad_marc.record import Field

_AND = re.compile(r" and | و ?(?=\w)")


def check_place(heading: Field) -> Iterator[Finding]:
    """Check the qualifier of a place."""
    for place in larger_places(heading.first("a") or ""):
        if usual := conventional_name(place):
            yield found("MA-63.official", text=usual)
        elif len(_AND.findall(place)) > 1:
            yield found("MA-63.countries", text=place)
