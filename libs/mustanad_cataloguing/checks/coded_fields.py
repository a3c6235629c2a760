"""Numbers, codes, attributes, series treatment and notes (MA-40 to MA-46, MA-108 to MA-128, CM-102 to CM-112)."""

import re
from collections.abc import Callable, Iterator

from mustanad_cataloguing.authority import block, leads_headings
from mustanad_cataloguing.coding import entity_type
from mustanad_cataloguing.messages import at, found
from mustanad_cataloguing.years import coded_years, heading_years
from mustanad_marc.findings import Finding
from mustanad_marc.record import Field, Record

Check = Callable[[Field, Record], Iterator[Finding]]

_LCCN = re.compile(r"[a-z]{0,3}\d{8}(?:\d\d)?(?:/.*)?")
_PREFIXED = re.compile(r"\([^()]+\)\S.*")
_ORGANISATION = re.compile(r"[A-Za-z][A-Za-z0-9:/-]{0,15}")
_AREA = re.compile(r"[a-z][a-z-]{6}")
_PERIOD = re.compile(r"[cd]\d{4}(?:\d\d){0,3}")
_LANGUAGE = re.compile("[a-z]{3}")
_TELEPHONE = re.compile(r"\+?[\d\s()-]{9,}")
_TREATMENTS = {"644": "fpn", "645": "tn", "646": "scm"}
_CALL_NUMBERS = ("050", "055", "060", "070", "080", "082", "086", *(f"09{digit}" for digit in range(10)))
_NEEDS_SOURCE = {"016": 0, "024": 0, "052": 0, "082": 0, "083": 0, "856": 0, "072": 1, "377": 1}


def _lccn(field: Field, record: Record) -> Iterator[Finding]:
    if (value := field.first("a")) and not _LCCN.fullmatch(value.replace(" ", "")):
        yield found("MA-40.form", value=value)


def _prefixed(field: Field, record: Record) -> Iterator[Finding]:
    if (value := field.first("a")) and not _PREFIXED.fullmatch(value.strip()):
        yield found("MA-41.prefix", value=value)


def _area(field: Field, record: Record) -> Iterator[Finding]:
    yield from (found("MA-44.area", value=value) for value in field.values("a") if not _AREA.fullmatch(value))
    if field.first("b") and not field.first("2"):
        yield found("MA-44.local")


def _period(field: Field, record: Record) -> Iterator[Finding]:
    count = len(field.values("bc"))
    fitting = {" ": count == 0, "0": count == 1, "1": count > 1, "2": count == 2}.get(field.indicators[:1], True)
    if not fitting or not all(map(_PERIOD.fullmatch, field.values("b"))):
        yield found("MA-45.period")


def _dates(field: Field, record: Record) -> Iterator[Finding]:
    years = coded_years(field)
    for code, value in field.subfields:
        if code in "fgklqrst" and code not in years and not re.search(r"\d", value):
            yield found("CM-102.unreadable", value=value)
    if "s" in years and "r" in years and "q" not in years and "t" not in years:
        yield found("CM-102.pairing")
    if any(years[start][0] > years[end][1] for start, end in ("fg", "kl", "qr", "st") if {start, end} <= set(years)):
        yield found("CM-102.backwards")
    for heading in block(record, "1")[:1]:
        stated = heading_years(heading)
        for code, (first, last) in years.items():
            if (spans := stated.get(code)) and not any(first <= high and low <= last for low, high in spans):
                yield found("CM-102.heading", code=code, value=field.first(code))


def _call_number(field: Field, record: Record) -> Iterator[Finding]:
    if field.indicators[1:] == "4" and not field.first("5") and not field.first("q"):
        yield found("MA-46.assigner")


def _attribute(field: Field, record: Record) -> Iterator[Finding]:
    places = [
        0 if code not in "2stuv" else 1 if code == "2" else 2 for code, _ in field.subfields if code not in "01678"
    ]
    if places != sorted(places) and (field.first("2") or "").startswith("auc"):
        yield found("CM-108.order")
    if field.tag == "372" and any(re.search(r"\s--|--\s", value) for value in field.values("a")):
        yield found("CM-106.dashes")


def _address(field: Field, record: Record) -> Iterator[Finding]:
    for value in field.values("abcdm"):
        if value.startswith(("http:", "https:", "www.")) or _TELEPHONE.fullmatch(value):
            yield found("CM-105.misplaced", value=value)


def _language(field: Field, record: Record) -> Iterator[Finding]:
    if field.indicators[1:] != "7":
        yield from (found("CM-109.code", value=v) for v in field.values("a") if not _LANGUAGE.fullmatch(v))


def _libraries(field: Field) -> set[str]:
    return {code.strip().casefold() for code in field.values("5")}


def _treatment(field: Field, record: Record) -> Iterator[Finding]:
    value = (field.first("a") or "").strip()
    if len(value) != 1 or value not in _TREATMENTS[field.tag]:
        yield found("MA-108.code", field.tag, value=value, allowed=" ".join(_TREATMENTS[field.tag]))
    elif field.tag == "646" and value != "s" and not record.tagged(*_CALL_NUMBERS):
        yield found("MA-113.call-number")
    undated = [other for other in record.tagged(field.tag) if not other.first("d") and not field.first("d")]
    if any(_libraries(other) & _libraries(field) and other.first("a") != field.first("a") for other in undated):
        yield found("MA-114.rival", field.tag)


def _numbering(field: Field, record: Record) -> Iterator[Finding]:
    traced = [other for other in record.tagged("645") if other.first("a") == "t"]
    if not traced or (_libraries(field) - set().union(*map(_libraries, traced)) and all(map(_libraries, traced))):
        yield found("MA-111.untraced")


def _entity_type(field: Field, record: Record) -> Iterator[Finding]:
    if (field.first("2") or "").strip() == "auce":
        body = any(entity_type(heading) for heading in record.tagged("110"))
        if body != (field.values("b") == ["co"]):
            yield found("CM-5.code")


def _web_site(field: Field, record: Record) -> Iterator[Finding]:
    if (field.first("u") or "").startswith("http") and field.indicators[:1] not in ("4", "7"):
        yield found("CM-112.method")


_CHECKS: dict[str, Check] = {
    "010": _lccn, "014": _prefixed, "035": _prefixed, "043": _area, "045": _period, "046": _dates,
    "075": _entity_type, "371": _address, "377": _language, "642": _numbering, "856": _web_site,
    **dict.fromkeys(("050", "053", "060", "082"), _call_number),
    **dict.fromkeys(("368", "370", "372", "373", "374"), _attribute),
    **dict.fromkeys(_TREATMENTS, _treatment),
}  # fmt: skip


def check_coded_fields(record: Record, fragment: bool) -> Iterator[Finding]:
    """Check a record's numbers, codes, attributes and notes."""
    if (code := record.control("003")) and not _ORGANISATION.fullmatch(code.strip()):
        yield found("MA-43.code", "003", value=code)
    for index, field in enumerate(record.fields):
        if check := _CHECKS.get(field.tag):
            yield from (at(record, index, finding) for finding in check(field, record))
        which = _NEEDS_SOURCE.get(field.tag)
        if which is not None and field.indicators[which : which + 1] == "7" and not field.first("2"):
            name = {"377": "CM-109.source", "856": "MA-128.source"}.get(field.tag, "MA-41.source")
            yield at(record, index, found(name))
    if not fragment and leads_headings(record) and not record.first("670"):
        body = bool(record.tagged("110", "111"))
        yield found("CM-110.no-source" if body else "MA-119.no-source", "670")
