"""The coded parts of a record that the service makes: leader, 005, 008, 040, 046, identifiers and citations."""

from collections.abc import Iterable
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple

from mustanad_cataloguing.authority import KINDS, THESAURUS_BY_CODE, record_kind
from mustanad_cataloguing.policy import Policy
from mustanad_marc.headings import SUBDIVISION_CODES, heading_script, trim
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.record import Field, Record, Subfield
from mustanad_text.folding import tidy
from mustanad_text.punctuation import comma_for

_CODE_BY_THESAURUS = {name: code for code, name in THESAURUS_BY_CODE.items()}
_SUBDIVISION_TYPE = {"180": "a", "185": "b", "182": "c", "181": "d"}
_STANDARD_SCHEMES = frozenset(("viaf", "isni", "orcid", "wikidata", "gnd", "ror", "fast"))
_LONGEST_CITATION = 300


class Citation(NamedTuple):
    """A work that bears the name, for a 670 (MA-119)."""

    title: str
    date: str = ""
    found: str = ""
    """The name as the work gives it, such as its statement of responsibility."""
    library: str = ""
    record: str = ""
    """The 001 of the library's bibliographic record."""


def leader(status: str, complete: bool) -> str:
    """Make the leader of an authority record."""
    return f"00000{status}z  a2200000{'n' if complete else 'o'}i 4500"


def timestamp(when: datetime) -> str:
    """The 005 (MA-11). A time with a zone is written in UTC."""
    return _timestamp(when.astimezone(UTC) if when.tzinfo else when)


@lru_cache(maxsize=64)
def _timestamp(t: datetime) -> str:
    return f"{t.year:04}{t.month:02}{t.day:02}{t.hour:02}{t.minute:02}{t.second:02}.{t.microsecond // 100_000}"


def is_name_or_title(heading: Field) -> bool:
    """Tell whether a heading is a name or a title with no subdivision."""
    return heading.tag in ("100", "110", "111", "130") and not heading.values(SUBDIVISION_CODES)


def fixed_field(heading: Field, created: datetime, traced: bool, established: bool, thesaurus: str) -> str:
    """An 008 that agrees with the heading (MA-28 to MA-37, CM-3). What a program cannot know is not coded."""
    name, subdivision = is_name_or_title(heading), _SUBDIVISION_TYPE.get(heading.tag)
    first = heading.indicators[0]
    return "".join((
        timestamp(created)[2:8],
        "n" if name else "|",
        "|" if heading_script(heading) == "Latn" else "n",
        " ",
        "d" if subdivision else "a",
        "z" if name else "n",
        _CODE_BY_THESAURUS.get(thesaurus, "z"),
        "nn",
        "bbb" if subdivision else "aab" if name else "bab",
        subdivision or "n",
        " " * 10,
        "u" if heading.tag == "110" and first == "1" else "|" if heading.tag in ("110", "111", "151") else " ",
        ("a" if established else "b") if traced else "n",
        " a",
        "a" if heading.tag == "100" and first != "3" else "n",
        "n" if subdivision else "a" if established else "d",
        "     d",
    ))  # fmt: skip


def uncoded_field(record: Record, created: datetime) -> str:
    """The 008 of a contributed record that came without one: the two positions that may not be left open (MA-8)."""
    kind = next(code for code, name in KINDS.items() if name == record_kind(record))
    return f"{timestamp(created)[2:8]}|||{kind}".ljust(40, "|")


def source_field(heading: Field, agency: str, policy: Policy, thesaurus: str) -> Field:
    """The 040 (MA-42, CM-4)."""
    parts = [("a", agency), ("b", policy.language)]
    if is_name_or_title(heading):
        parts.append(("e", policy.rules))
    parts.append(("c", agency))
    if thesaurus not in _CODE_BY_THESAURUS:
        parts.append(("f", thesaurus))
    return Field("040", "  ", tuple(parts))


def dates_field(heading: Field, start: int | None, end: int | None, active: bool) -> list[Field]:
    """The 046, in EDTF, where 1 BCE is the year 0000 (MA-154, CM-33, CM-34). Years that run backwards are left out."""
    if start is not None and end is not None and end < start:
        return []
    codes = "st" if active else {"100": "fg", "110": "qr", "130": "kl"}.get(heading.tag, "st")
    years = [(code, year + (year < 0)) for code, year in zip(codes, (start, end), strict=True) if year]
    parts = [(code, f"{year:05}" if year < 0 else f"{year:04}") for code, year in years if abs(year) < 10_000]
    return [Field("046", "  ", (*parts, ("2", "edtf")))] if parts else []


def entity_type(heading: Field) -> list[Field]:
    """The Arabic Union Catalog's 075. It has a code only for bodies, and none is invented for a meeting (CM-5)."""
    body = heading.tag == "110" and not heading.values("ndctk" + SUBDIVISION_CODES)
    return [Field("075", "  ", (("a", "اسم هيئة"), ("b", "co"), ("2", "auce")))] if body else []


def identifier_field(identifier: str) -> Field:
    """The 024 or 035 for an identifier written as `scheme:number` (MA-41, MA-157, CM-6)."""
    scheme, _, number = identifier.partition(":")
    if scheme in _STANDARD_SCHEMES:
        return Field("024", "7 ", (("a", number if scheme == "ror" else number.upper()), ("2", scheme)))
    if scheme == "uri":
        return Field("024", "7 ", (("a", f"http://{number}"), ("2", "uri")))
    return Field("035", "  ", (("a", f"({'DLC' if scheme == 'lccn' else scheme}){number}"),))


def cancelled_number(id: str) -> Field:
    """Make the 035 $z that keeps a former id."""
    return Field("035", "  ", (("z", f"({OWN_CODE}){id}"),))


def _short(text: str) -> str:
    text = trim(tidy(text))
    return text if len(text) <= _LONGEST_CITATION else text[:_LONGEST_CITATION].rsplit(" ", 1)[0] + " ..."


@lru_cache(maxsize=10_000)
def citation_field(work: Citation) -> Field | None:
    """Make the 670 that cites a work, or None if the work has no title."""
    if not (title := _short(work.title)):
        return None
    date, found = _short(work.date), _short(work.found)
    source = f"{title}{comma_for(title)} {date}" if date else title
    parts: list[Subfield] = [("a", f"{source}:"), ("b", f"({found})")] if found else [("a", source)]
    if work.library and work.record:
        parts.append(("w", tidy(f"({work.library}){work.record}")))
    return Field("670", "  ", tuple(parts))


def catalogue_citation(libraries: Iterable[str], language: str) -> Field:
    """The 670 of a heading that no titled work supports."""
    words = {"ara": "فهرس", "per": "فهرست"}.get(language, "Catalogue of")
    return Field("670", "  ", (("a", f"{words} {', '.join(sorted(libraries))}"),))
