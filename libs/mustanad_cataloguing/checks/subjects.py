"""A subdivided heading against the loaded headings and lists of subdivisions (MA-74 to MA-76)."""

from collections.abc import Iterator
from itertools import takewhile

from mustanad_cataloguing.authority import (
    fixed,
    heading_thesaurus,
    is_live,
    leads_headings,
    record_kind,
    record_thesaurus,
)
from mustanad_cataloguing.checks.neighbours import file_of, heading_of
from mustanad_cataloguing.lookup import Lookup, as_subdivision, heading_key, is_subject, leading_parts, under_patterns
from mustanad_cataloguing.messages import at, found
from mustanad_cataloguing.vocabulary import has_term
from mustanad_marc.findings import Finding
from mustanad_marc.headings import display_text, trim
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record

_TYPES = {"x": "ae", "v": "b", "y": "c"}


class _Thesaurus:
    """The loaded records that may serve one subject heading: those of its thesaurus, and names."""

    def __init__(self, lookup: Lookup, code: str | None) -> None:
        self._lookup, self._code = lookup, code

    def _filed(self, heading: Field) -> Iterator[Record]:
        for record in self._lookup.get(heading_key(heading)) or ():
            name = file_of(record)[0] == "names"
            if is_live(record) and (name or self._code is None or record_thesaurus(record) in (None, self._code)):
                yield record

    def established(self, heading: Field) -> Record | None:
        for record in self._filed(heading):
            own = heading_of(record)
            if leads_headings(record) and (own.tag[1:], conflict_key(own)) == (heading.tag[1:], conflict_key(heading)):
                return record
        return None

    def is_barred(self, place: str) -> bool:
        """Whether a 667 of the place says that it is no subdivision."""
        record = self.established(Field("151", "  ", (("a", place),)))
        notes = record.tagged("667") if record else ()
        return any(has_term(note.first("a") or "", "no-subdivision") for note in notes)

    def listed(self, code: str, value: str) -> Record | None:
        subdivision = as_subdivision(code, value)
        for record in self._filed(subdivision):
            tag = heading_of(record).tag
            both = tag < "180" and record_kind(record).endswith("subdivision")
            if tag == subdivision.tag or (both and fixed(record, 17) in _TYPES[code] + "|"):
                return record
        return None


def check_subject(field: Field, lookup: Lookup, own: Record | None = None) -> list[Finding]:
    """Find the longest established leading part of a 6XX, then check each subdivision after it.

    `lookup` must answer `subject_keys(field)`. For the 1XX of an authority record, `own` is that record: it establishes
    its own last subdivision, so only what comes before must be found.
    """
    thesaurus = _Thesaurus(lookup, record_thesaurus(own) if own else heading_thesaurus(field))
    parts = leading_parts(field)
    if len(parts) == 1:
        return []
    for part in parts[bool(own) :]:
        if last := thesaurus.established(part):
            break
    else:
        return [found("MA-75.lead", field.tag, text=display_text(parts[-1]))]
    findings: list[Finding] = []
    rest = parts[0].subfields[len(part.subfields) :]
    for index, (code, value) in enumerate(rest):
        if code == "z":
            if thesaurus.is_barred(value):
                findings.append(found("MA-74.barred", field.tag, text=trim(value)))
            if last and not own:
                places = [place for _, place in takewhile(lambda subfield: subfield[0] == "z", rest[index:])]
                findings += _places(field.tag, places, last, thesaurus)
            last = None
        elif code in _TYPES:
            last = thesaurus.listed(code, value)
            dated = code == "y" and any(map(str.isdigit, value))
            patterned = any(map(thesaurus.established, under_patterns(field, (code, value))))
            if not (last or dated or patterned or (own and index == len(rest) - 1)):
                findings.append(found("MA-75.subdivision", field.tag, code=code, text=trim(value)))
    return findings


def check_subjects(record: Record, lookup: Lookup) -> list[Finding]:
    """`check_subject` for every 6XX of a bibliographic record. `lookup` must answer `subjects_keys(record)`."""
    fields = [(index, field) for index, field in enumerate(record.fields) if is_subject(field)]
    return [at(record, index, finding) for index, field in fields for finding in check_subject(field, lookup)]


def _places(tag: str, places: list[str], before: Record, thesaurus: _Thesaurus) -> Iterator[Finding]:
    """008/06 of what comes before says whether a place may follow, and whether through its larger place."""
    manner, other = fixed(before, 6), display_text(heading_of(before))
    if manner in " n":
        yield found("MA-74.place", tag, text=trim(places[0]), other=other)
    elif manner == "d" and len(places) > 1:
        yield found("MA-74.direct", tag, text=trim(places[-1]), other=other)
    elif manner == "i" and len(places) == 1:
        place = thesaurus.established(Field("151", "  ", (("a", places[0]),)))
        form = place.first("781") if place else None
        if form and len(form.values("z")) > 1:
            yield found("MA-74.indirect", tag, text=" ".join(f"$z {name}" for name in form.values("z")), other=other)
