"""A record as an ALDOC worksheet: the database's fields, read through a profile into the manual's."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from mustanad_aldoc import isis_text
from mustanad_aldoc.codes import code_key
from mustanad_aldoc.dictionary import definitions, normal_tag
from mustanad_aldoc.profiles import Profile, Rule
from mustanad_aldoc.tables import finding
from mustanad_marc.findings import Finding
from mustanad_marc.record import Field
from mustanad_text.folding import tidy

Pairs = Sequence[tuple[str, str]]

#: The local fields that keep the source: as it came, and the part that the public must not see.
KEPT_TAG, PRIVATE_TAG = "990", "991"
_COUNTRY_TAGS = ("A160", "B223", "B323", "B613", "B713")
_REPEATED_WITHIN = ("A132", "B225", "B325")
_MASTER_CODES = ("B224", "B324")


class Occurrence(NamedTuple):
    """One occurrence of a field: the (tag, text) of its subfields, or of itself if it has none."""

    tag: str
    values: tuple[tuple[str, str], ...]
    source: int = 0
    """Which field of the source it came from."""
    main: bool | None = None
    nonfiling: int | None = None

    @property
    def text(self) -> str:
        return self.values[0][1]

    def all(self, position: int) -> list[str]:
        """The values of the subfield whose tag ends in this digit: 1 is B221 in B220, and B321 in B320."""
        return [text for tag, text in self.values if tag == f"{self.tag[:3]}{position}"]

    def part(self, position: int) -> str:
        """Return the first value of a subfield, or an empty string."""
        return next(iter(self.all(position)), "")


@dataclass(slots=True)
class Worksheet:
    profile: Profile
    occurrences: dict[str, list[Occurrence]] = field(default_factory=lambda: defaultdict(list))
    controls: list[tuple[str, str]] = field(default_factory=list)
    marc: list[Field] = field(default_factory=list)
    """The fields that the profile maps straight to MARC 21, and those that keep the source."""
    leader: dict[int, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def each(self, tag: str) -> list[Occurrence]:
        """Return the occurrences of a field."""
        return self.occurrences.get(tag, [])

    def texts(self, tag: str) -> list[str]:
        """Every value of a field or subfield."""
        return [text for one in self.each(definitions()[tag].tag) for own, text in one.values if own == tag]

    def text(self, tag: str) -> str:
        """Return the first value of a field or subfield, or an empty string."""
        return next(iter(self.texts(tag)), "")


class OpeningNumber(NamedTuple):
    """The number on the line that opens a record in tagged text."""

    value: str
    is_permanent: bool
    """An ISN is. An MFN is a place in the database, which changes when that is rebuilt."""


def numbered(sheet: Worksheet, opening: OpeningNumber | None) -> Worksheet:
    """Give a worksheet its opening number as its ISN, unless one of its fields has a better number."""
    if opening and not sheet.text("ISN") and (opening.is_permanent or not sheet.text("A110")):
        sheet.occurrences["ISN"] = [Occurrence("ISN", (("ISN", opening.value),))]
    return sheet


def read_worksheet(fields: Pairs, profile: Profile) -> Worksheet:
    """Sort a record's fields by what the profile says that they mean. Nothing is dropped."""
    sheet = Worksheet(profile)
    loose: dict[str, list[Occurrence]] = defaultdict(list)
    leader_fields: Counter[str] = Counter()
    for source, (name, raw) in enumerate(fields):
        tag, value = normal_tag(name), isis_text.printable(raw)
        if tag == "LDR":
            if profile.tags == "marc" and len(value) == 24 and value[5].isalpha() and value[6].isalpha():
                sheet.leader = {at: value[at] for at in (5, 6, 7, 8, 17, 18, 19) if value[at] != "0"} | sheet.leader
        elif len(value) <= 1 and leader_fields[tag] < len(profile.leader.get(tag, ())):
            sheet.leader[profile.leader[tag][leader_fields[tag]]] = value.replace("#", " ") or " "
            leader_fields[tag] += 1
        elif value.strip():
            rule = profile.rule(tag)
            if rule is None:
                carried = False
            elif rule.to in definitions():
                carried = _read_aldoc(sheet, loose, value, rule, source)
            else:
                carried = rule.to == "private" or _read_marc(sheet, value, rule)
            _keep(sheet, isis_text.printable(name).strip() or "?", value, rule, carried)
    for tag, pieces in loose.items():
        sheet.occurrences[tag] += _gather(pieces, sheet.findings)
        sheet.occurrences[tag].sort(key=lambda one: one.source)
    return sheet


def _keep(sheet: Worksheet, name: str, value: str, rule: Rule | None, carried: bool) -> None:
    targets = {rule.to, *rule.subfields.values()} if rule else set()
    private = "private" in targets or any(definitions()[tag].private for tag in targets & definitions().keys())
    if private or not carried or sheet.profile.tags != "marc" or (rule and (rule.subfields or rule.terms)):
        sheet.marc.append(Field(PRIVATE_TAG if private else KEPT_TAG, "  ", (("t", name), ("a", value.strip()))))
    if not carried and not private and (notice := finding("kept", name)) not in sheet.findings[-20:]:
        sheet.findings.append(notice)


def _read_marc(sheet: Worksheet, value: str, rule: Rule) -> bool:
    if rule.to < "010":
        if rule.to not in ("006", "007") and any(tag == rule.to for tag, _ in sheet.controls):
            return False
        sheet.controls.append((rule.to, value.replace("#", " ") if rule.to >= "006" else value.strip()))
        return True
    carried = True
    for text in filter(str.strip, isis_text.repeats(value, rule)):
        made = isis_text.marc_field(
            isis_text.without_filing_marks(text)[0] if sheet.profile.filing_marks else text, rule
        )
        # ABCD stamps records with the operator and the time under tags such as 110: that is no heading.
        nameless = made.tag[0] in "1678" and made.tag[1:] in ("00", "10", "11") and not made.first("a")
        if made.subfields and not nameless:
            sheet.marc.append(made)
        else:
            carried = False
    return carried


def _read_aldoc(sheet: Worksheet, loose: dict[str, list[Occurrence]], value: str, rule: Rule, source: int) -> bool:
    if rule.to in ("C210", "C220") and not (rule.split or rule.terms):
        rule = replace(rule, split="/")
    carried = True
    for text in isis_text.repeats(value, rule):
        by_field: dict[str, list[tuple[str, str]]] = defaultdict(list)
        nonfiling = None
        for tag, piece in _pieces(text, rule):
            if sheet.profile.filing_marks:
                piece, skip = isis_text.without_filing_marks(piece)
                nonfiling = skip if tag == "B230" else nonfiling
            if tag in _COUNTRY_TAGS:
                piece = sheet.profile.countries.get(code_key(piece), piece.rstrip("/ "))
            if tag is None:
                carried = False
            elif piece.strip():
                by_field[definitions()[tag].tag].append((tag, piece.strip()))
        for tag, values in by_field.items():
            is_loose = rule.to != tag and not rule.subfields
            (loose if is_loose else sheet.occurrences)[tag].append(
                Occurrence(tag, tuple(values), source, rule.main, nonfiling)
            )
    return carried


def _pieces(value: str, rule: Rule) -> list[tuple[str | None, str]]:
    """Each subfield's ALDOC tag and text. Unless the rule says otherwise, ^a or ^1 is the first subfield, and so on."""
    pieces = [(code, text) for code, raw in isis_text.subfields(value) if (text := tidy(raw))]
    own = definitions()[rule.to]
    if rule.subfields:
        targets = [(rule.subfields.get(code), text) for code, text in pieces]
        return [(tag and _first_subfield(tag), text) for tag, text in targets]
    if rule.to != own.tag or not own.subfields:
        return [(rule.to, (" : " if rule.to == "B230" else " ").join(text for _, text in pieces))]
    by_code = {
        code: tag for codes in ("*", "abcdefg", "1234567") for code, tag in zip(codes, own.subfields, strict=False)
    }
    return [(by_code.get(code), text) for code, text in pieces]


def _first_subfield(tag: str) -> str:
    own = definitions()[tag]
    return own.subfields[0] if own.subfields and tag == own.tag else tag


def _gather(pieces: list[Occurrence], findings: list[Finding]) -> list[Occurrence]:
    """Make occurrences of subfields that came as fields of their own, whether row by row or column by column."""
    tags = [piece.values[0][0] for piece in pieces]
    counts = Counter(tags)
    runs = 1 + sum(a != b for a, b in pairwise(tags))
    size = counts[tags[0]]
    rows: list[list[Occurrence]] = []
    if (
        size > 1
        and runs == len(counts) > 1
        and sum(n > 1 for tag, n in counts.items() if tag not in _REPEATED_WITHIN) > 1
    ):
        findings += [finding("unpaired", tag) for tag, count in counts.items() if count != size]
        full = [piece for piece, tag in zip(pieces, tags, strict=True) if counts[tag] == size]
        rows = [full[start::size] for start in range(size)]
    else:
        seen: set[str] = set()
        openers = {definitions()[tags[0]].subfields[0], *_MASTER_CODES}
        for piece, tag in zip(pieces, tags, strict=True):
            again = tag in seen and tag not in _REPEATED_WITHIN
            if not rows or again or (tag in openers and seen & openers and tag < max(seen) and seen - openers):
                rows.append([])
                seen = set()
            rows[-1].append(piece)
            seen.add(tag)
    return [row[0]._replace(values=tuple(piece.values[0] for piece in row)) for row in rows]
