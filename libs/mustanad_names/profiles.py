"""A name parsed once for all its comparisons, and what can be read off it."""

from dataclasses import dataclass

from mustanad_marc.headings import NameType
from mustanad_marc.record import Field
from mustanad_names import bodies, persons
from mustanad_names.tracings import Tracings, read_tracings
from mustanad_names.values import Lifespan, Name

#: Raised whenever `index_keys` would file a name differently, so that a catalogue knows to index again.
INDEX_VERSION = 2


@dataclass(frozen=True, slots=True, eq=False)
class Profile:
    name: Name
    parsed: persons.Person | bodies.Body
    tracings: Tracings | None
    """The names that its record says it is not."""


def parse_query(text: str, type: NameType) -> Name:
    """The name on one line of plain text, dates and qualifiers included."""
    return persons.parse_query(text) if type == "person" else bodies.parse_query(text, type)


def profile(name: Name) -> Profile:
    """Parse a name once, for all its comparisons."""
    parsed = persons.parse(name) if name.type == "person" else bodies.parse(name)
    return Profile(name, parsed, read_tracings(name))


def kinds(p: Profile) -> set[NameType]:
    """Its type, and "meeting" too for a session that is entered under its body."""
    session = isinstance(p.parsed, bodies.Body) and bodies.names_a_session(p.parsed)
    return {p.name.type, "meeting"} if session else {p.name.type}


def index_keys(p: Profile) -> set[str]:
    """The keys under which a name is filed. They do not depend on its context."""
    if isinstance(p.parsed, persons.Person):
        return persons.index_keys(p.parsed)
    return {kind[0].upper() + key for key in bodies.index_keys(p.parsed) for kind in kinds(p)}


def probe_keys(p: Profile) -> set[str]:
    """The keys under which its likely matches are filed."""
    if isinstance(p.parsed, persons.Person):
        return persons.probe_keys(p.parsed)
    return {kind[0].upper() + key for key in bodies.probe_keys(p.parsed) for kind in kinds(p)}


def learn_spellings(p: Profile) -> set[tuple[str, str]]:
    """The pairs of words that this name's own 880 shows to be one, and that the shipped rules do not know."""
    return persons.learn_spellings(p.parsed) if isinstance(p.parsed, persons.Person) else set()


def spelling_words(p: Profile) -> set[str]:
    """The words whose learned spellings `compare` may ask for."""
    return persons.spelling_words(p.parsed) if isinstance(p.parsed, persons.Person) else set()


def counted_keys(p: Profile) -> set[str]:
    """The index keys whose bearers `compare` may ask a `Census` for."""
    return persons.counted_keys(p.parsed) if isinstance(p.parsed, persons.Person) else set()


def doubted_forms(p: Profile) -> frozenset[int]:
    """Where in `Name.forms` stand the 880s that seem to name another person, body or meeting."""
    return p.parsed.doubted


def series_key(p: Profile) -> str | None:
    """A meeting's name without number, date and place; None for other names."""
    return None if isinstance(p.parsed, persons.Person) else bodies.series_key(p.parsed)


def series_form(field: Field) -> Field | None:
    """The heading of the series that a session belongs to."""
    return bodies.series_form(field)


def life_dates(p: Profile) -> Lifespan | None:
    """Return a person's Gregorian years of birth and death; None for an undated name, a body or a meeting."""
    return persons.life_dates(p.parsed) if isinstance(p.parsed, persons.Person) else None
