"""UNIMARC, which IranMARC builds on, to MARC 21. A field that has no counterpart is kept whole in an 886."""

import re
from collections import defaultdict
from collections.abc import Callable

from mustanad_formats import unimarc_headings as headings
from mustanad_formats.unimarc_headings import Access, add, nonfiling_count, plain
from mustanad_marc.record import Field, Record, Subfield

_CODED_DATA = re.compile(r"[\d ]{8}[a-zA-Z |#][ -~]{8}")
_BY_ENDING: dict[str, Callable[[Field], Access]] = {
    "00": headings.person, "10": headings.body, "15": headings.term("51"), "16": headings.body,
    "20": headings.family, "30": headings.title, "35": headings.title, "40": headings.name_and_title,
    "45": headings.name_and_title, "50": headings.term("50"), "80": headings.term("55"),
}  # fmt: skip
_SUBJECTS = {"600": "00", "601": "10", "602": "20", "604": "40", "605": "30", "606": "50", "607": "15", "608": "80"}
_DATE_TYPES = dict(zip("abcdefghijk", "cdusrqmtpei", strict=True))
_MATERIALS = {"b": "t", "h": "k", "l": "m", "m": "o"}

# The MARC 21 tag and indicators; then each subfield's code, its new code, and the punctuation that goes before it.
Crosswalk = dict[str, tuple[str, str, tuple[str, ...]]]
_BIBLIOGRAPHIC: Crosswalk = {
    "010": ("020", "  ", ("aa", "bq", "dc", "zz")),
    "011": ("022", "  ", ("aa", "yz", "zy")),
    "020": ("015", "  ", ("ba", "zz")),
    "035": ("035", "  ", ("aa", "zz")),
    "101": ("041", "  ", ("aa", "ch", "db")),
    "102": ("044", "  ", ("ac",)),
    "200": ("245", "00", ("aa ;", "hn.", "ip.", "bh", "db =", "eb :", "cb.", "fc /", "gc ;")),
    "205": ("250", "  ", ("aa", "ba,", "fb /", "gb ;")),
    "210": ("260", "  ", ("aa ;", "cb :", "dc,")),
    "215": ("300", "  ", ("aa", "cb :", "dc ;", "ee +")),
    "225": ("490", "0 ", ("aa", "da =", "ea :", "ha.", "ia.", "xx,", "vv ;")),
    "300": ("500", "  ", ("aa",)),
    "320": ("504", "  ", ("aa",)),
    "327": ("505", "0 ", ("aa ;",)),
    "328": ("502", "  ", ("aa",)),
    "330": ("520", "  ", ("aa",)),
    "510": ("246", "31", ("aa", "eb :", "hn.", "ip.")),
    "517": ("246", "3 ", ("aa", "eb :", "hn.", "ip.")),
    "610": ("653", "  ", ("aa",)),
    "675": ("080", "  ", ("aa", "v2")),
    "676": ("082", "04", ("aa", "bb", "v2")),
    "680": ("050", " 4", ("aa", "bb")),
    "686": ("084", "  ", ("aa", "bb", "22")),
    "856": ("856", "4 ", ("uu", "qq", "zz")),
}
_AUTHORITY: Crosswalk = {
    "035": ("035", "  ", ("aa", "zz")),
    "101": ("377", "  ", ("aa",)),
    "300": ("680", "  ", ("ai",)),
    "330": ("680", "  ", ("ai",)),
    "340": ("678", "  ", ("aa",)),
    "675": ("080", "  ", ("aa", "v2")),
    "676": ("083", "04", ("aa", "bb", "cc", "v2")),
    "680": ("053", " 4", ("aa", "bb", "cc")),
    "810": ("670", "  ", ("aa", "bb")),
    "815": ("675", "  ", ("aa",)),
    "830": ("667", "  ", ("aa",)),
    "835": ("682", "  ", ("ai", "ba")),
    "856": ("856", "4 ", ("uu", "qq", "zz")),
}
_ONCE = {"245": "abch", "246": "ab", "250": "ab", "490": "a", "505": "a"}


def is_unimarc(record: Record) -> bool:
    """Tell whether a record is in UNIMARC.

    By its fields, since leaders are no guide: 100 holds coded data, and the title or heading is in a 2XX.
    """
    if general := record.first("100"):
        return bool(_CODED_DATA.match(general.first("a") or "")) and (
            record.leader[6] in "xyz" or not record.first("245")
        )
    if record.control("008") or record.first("245"):
        return False
    tags = {field.tag for field in record.fields}
    if record.leader[6] in "xyz" and tags & {"210", "215", "220", "230", "240", "250"}:
        return not tags & {"110", "111", "130", "151"}
    return "200" in tags


def from_unimarc(record: Record) -> Record:
    """Convert a UNIMARC record, bibliographic or authority, to MARC 21."""
    authority = record.leader[6] in "xyz"
    convert = _authority_field if authority else _bibliographic_field
    converted = [(field, convert(field)) for field in record.fields]
    fields = _one_main_entry(_paired(converted), authority)
    fields += [_foreign(field) for field, new in converted if not new or not new.subfields]
    if agencies := [name for field in record.tagged("801") for name in field.values("b")]:
        fields.append(Field("040", "  ", (("a", agencies[0]), ("c", agencies[0]))))
    if any(field.tag.startswith("1") for field in fields):
        fields = [f._replace(indicators="1" + f.indicators[1]) if f.tag == "245" else f for f in fields]
    # UNIMARC's 003 is the record's address, where MARC 21's is an agency's code.
    controls = [(tag, value) for tag, value in record.controls if tag in ("001", "005")]
    fields += [
        Field("886", "1 ", (("2", "unimarc"), ("a", t), ("b", v)))
        for t, v in record.controls
        if t not in ("001", "005")
    ]
    general = (own.first("a") or "" if (own := record.first("100")) else "").ljust(36)
    controls.append(("008", (_authority_008 if authority else _bibliographic_008)(record, general)))
    status = record.leader[5] if record.leader[5] in "cd" else "n"
    if authority:
        leader = f"00000{status}z  a2200000{'o' if record.leader[17] == '3' else 'n'}  4500"
    else:
        leader = f"00000{status}{_MATERIALS.get(record.leader[6], record.leader[6])}{record.leader[7]} a2200000ui 4500"
    return Record(leader, tuple(controls), tuple(sorted(fields, key=lambda field: field.tag)))


def _entered(general: str) -> str:
    return general[2:8] if general[:8].isdigit() else "000000"


def _bibliographic_008(record: Record, general: str) -> str:
    language = (field.first("a") or "" if (field := record.first("101")) else "").strip(" .").lower()
    language = language if re.fullmatch("[a-z]{3}", language) else "|||"
    dates = re.sub(r"[^\du]", " ", general[9:17])
    return f"{_entered(general)}{_DATE_TYPES.get(general[8], 'n')}{dates}xx {'|' * 17}{language} d"


def _authority_008(record: Record, general: str) -> str:
    kind = {"y": "b", "z": "c"}.get(record.leader[6], "a")
    level = "n" if kind != "a" else "c" if general[8] == "c" else "a"
    return f"{_entered(general)}|||{kind}{'|' * 8}{' ' * 10}|| ||{level}     |"


def _bibliographic_field(field: Field) -> Field | None:
    tag = field.tag
    if tag in _SUBJECTS:
        ending, indicator, subfields = _BY_ENDING[_SUBJECTS[tag]](field)
        return Field("6" + ending, indicator + ("7" if field.first("2") else "4"), tuple(subfields))
    if tag[0] == "7" and tag[1] in "012" and tag[2] in "0123":
        ending, indicator, subfields = _BY_ENDING[tag[1] + "0"](field)
        return Field(("1" if tag[2] == "0" else "7") + ending, indicator + " ", tuple(subfields))
    if tag == "500":
        _, indicator, subfields = headings.title(field)
        return Field("130" if field.indicators[1] == "1" else "730", indicator + " ", tuple(subfields))
    return _carried(field, _BIBLIOGRAPHIC)


def _authority_field(field: Field) -> Field | None:
    block = field.tag[0]
    if block in "2457" and field.tag[1:] in _BY_ENDING:
        ending, indicator, subfields = _BY_ENDING[field.tag[1:]](field)
        # Earlier and later names, acronyms, and broader and narrower terms have the same letters in both formats.
        if subfields and block in "45" and (relation := (field.first("5") or " ")[0]) in "abdgh":
            subfields.insert(0, ("w", relation))
        indicators = " " + indicator if ending == "30" else indicator + ("4" if block == "7" else " ")
        if block == "2":
            subfields = [subfield for subfield in subfields if subfield[0].isalpha()]
        return Field(("1" if block == "2" else block) + ending, indicators, tuple(subfields))
    if field.tag == "010" and (isni := field.first("a")):
        return Field("024", "7 ", (("a", isni), ("2", "isni")))
    return _carried(field, _AUTHORITY)


def _carried(field: Field, crosswalk: Crosswalk) -> Field | None:
    if field.tag not in crosswalk:
        return None
    tag, indicators, rules = crosswalk[field.tag]
    by_code = {rule[0]: (rule[1], rule[2:]) for rule in rules}
    subfields: list[Subfield] = []
    for own, value in field.subfields:
        if own not in by_code or not plain(value):
            continue
        code, after = by_code[own]
        repeated = code in _ONCE.get(tag, "") and any(code == before for before, _ in subfields)
        add(subfields, code, f"[{plain(value).strip('[]')}]" if (tag, code) == ("245", "h") else plain(value), after)
        if repeated or (tag == "245" and len(subfields) > 1 and subfields[-2][0] == "c"):
            subfields[-2:] = [(subfields[-2][0], f"{subfields[-2][1]} {subfields[-1][1]}")]
    if tag == "245":
        indicators = "0" + nonfiling_count(field.first("a") or "")
    return Field(tag, indicators, tuple(subfields))


def _paired(converted: list[tuple[Field, Field | None]]) -> list[Field]:
    """Fields of one tag that share a number in $6 are one field in two scripts: all but the first become 880s."""
    groups: dict[object, list[Field]] = defaultdict(list)
    for index, (field, new) in enumerate(converted):
        if new and new.subfields:
            link = re.match(r"[az](\d\d)", field.first("6") or "")
            groups[(new.tag, link[1]) if link else index].append(new)
    fields: list[Field] = []
    number = 0
    for first, *others in groups.values():
        if others:
            number += 1
            fields += [Field("880", o.indicators, (("6", f"{o.tag}-{number:02}"), *o.subfields)) for o in others]
            first = first._replace(subfields=(("6", f"880-{number:02}"), *first.subfields))
        fields.append(first)
    return fields


def _one_main_entry(fields: list[Field], authority: bool) -> list[Field]:
    """MARC 21 has one 1XX. Any other is a variant in an authority record, and an added entry elsewhere."""
    for index in [index for index, field in enumerate(fields) if field.tag[0] == "1"][1:]:
        old, link = fields[index].tag, fields[index].first("6")
        new = ("4" if authority else "7") + old[1:]
        fields[index] = fields[index]._replace(tag=new)
        for other, field in enumerate(fields if link else ()):
            if link and field.tag == "880" and field.first("6") == old + link[3:]:
                fields[other] = field._replace(subfields=(("6", new + link[3:]), *field.subfields[1:]))
    return fields


def _foreign(field: Field) -> Field:
    return Field("886", "2 ", (("2", "unimarc"), ("a", field.tag), ("b", field.indicators), *field.subfields))
