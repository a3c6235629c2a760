"""UNIMARC's access points as MARC 21 headings. UNIMARC leaves the punctuation to the system; MARC 21 stores it."""

import re
from collections.abc import Callable, Iterable

from mustanad_marc.record import Field, Subfield
from mustanad_text.punctuation import comma_for

Access = tuple[str, str, list[Subfield]]
"""The last two digits of the MARC 21 tag, the first indicator, and the subfields."""

_INVISIBLE = " \u200e\u200f\u202a\u202b\u202c\u202d\u202e"
# Words that do not file stand between two control characters, or in older files between << and >>.
_NONFILING = re.compile("[\x88\x98]([^\x89\x9c]{0,30})[\x89\x9c]|<<([^<>]{0,30})>>")
# UNIMARC's $y is the place and its $z the period: the other way round from MARC 21.
_SUBDIVISIONS = {"j": "v", "x": "x", "y": "z", "z": "y"}
_RELATORS = {
    "005": "act", "010": "adp", "020": "ann", "040": "art", "070": "aut", "075": "aft", "080": "aui", "100": "ant",
    "170": "cll", "205": "ctb", "210": "cmm", "212": "cwt", "220": "com", "230": "cmp", "280": "dte", "300": "drt",
    "340": "edt", "390": "fmo", "395": "fnd", "420": "hnr", "440": "ill", "460": "ive", "470": "ivr", "475": "isb",
    "520": "lyr", "557": "orm", "570": "oth", "590": "prf", "600": "pht", "610": "prt", "650": "pbl", "675": "rev",
    "700": "scr", "723": "spn", "727": "ths", "730": "trl",
}  # fmt: skip


def plain(value: str) -> str:
    """Return a value without its non-sorting marks."""
    return _NONFILING.sub(r"\1\2", value).strip()


def nonfiling_count(value: str) -> str:
    """Return the non-filing indicator that a value's non-sorting marks call for."""
    found = _NONFILING.match(value.lstrip())
    size = len(found[1] or found[2] or "") if found else 0
    return str(size) if size < 10 else "0"


def comma(text: str) -> str:
    """Return the comma of the text's script."""
    return comma_for(text)


def add(subfields: list[Subfield], code: str, value: str, after: str = "") -> None:
    """Add a subfield, ending the one before it with `after`. Many libraries have typed the punctuation already."""
    if after and subfields:
        value = value.lstrip(_INVISIBLE + ",،;؛:/=") or value
        own, text = subfields[-1]
        after = comma(text) if after == "," else after
        if not text.rstrip(_INVISIBLE).endswith((*",،;؛:/=", after[-1])):
            subfields[-1] = (own, text + after)
    subfields.append((code, value))


def _bracketed(value: str) -> str:
    return value if value.lstrip(_INVISIBLE).startswith("(") else f"({value})"


def _values(field: Field) -> Iterable[Subfield]:
    return ((code, text) for code, value in field.subfields if (text := plain(value)))


def _common(field: Field, relator_code: str = "e") -> list[Subfield]:
    """Subdivisions, relators, the source and the authority record's number."""
    subfields = [(_SUBDIVISIONS[code], value) for code, value in _values(field) if code in _SUBDIVISIONS]
    for code, value in _values(field):
        if code == "4":
            known = _RELATORS.get(value)
            subfields.append(("4", known or value) if known or value.isdigit() else (relator_code, value))
        elif code == "2":
            subfields.append(("2", value))
        elif code == "3":
            subfields.append(("0", value))
        elif code == "o" and value.upper().startswith("ISNI"):
            subfields.append(("0", f"(isni){value[4:].strip()}"))
    return subfields


def person(field: Field) -> Access:
    """Convert a personal name."""
    entry = plain(" ".join(field.values("a")))
    rest = plain(" ".join(field.values("b"))).lstrip(_INVISIBLE + ",،")
    direct = field.indicators[1] == "0"
    if entry and rest:
        between = "" if direct and not entry.rstrip(_INVISIBLE).endswith((",", "،")) else comma(entry)
        entry = f"{entry.rstrip(_INVISIBLE + ',،')}{between} {rest}"
    subfields: list[Subfield] = [("a", entry or rest)] if entry or rest else []
    for own, code, after in (("d", "b", ""), ("g", "q", ""), ("c", "c", ","), ("f", "d", ","), ("t", "t", ".")):
        for value in filter(None, map(plain, field.values(own))):
            value = _bracketed(value) if code == "q" else value
            if code == "d" and value[0] + value[-1] == "()":
                value = value[1:-1]
            add(subfields, code, value, "" if value.startswith("(") else after)
    subfields += [("u", value) for code, value in _values(field) if code == "p"]
    inverted = field.indicators[1] == "1" or (not direct and re.search("[,،]", entry))
    return "00", "1" if inverted else "0", subfields + _common(field)


def family(field: Field) -> Access:
    """Convert a family name."""
    return "00", "3", person(field)[2]


def body(field: Field) -> Access:
    """Convert the name of a body or a meeting."""
    meeting = field.indicators[0] == "1"
    subfields: list[Subfield] = []
    for code, value in _values(field):
        if code == "a" or (code in "cgh" and not subfields):
            add(subfields, "b" if subfields else "a", value, ".")
        elif code == "b":
            add(subfields, "e" if meeting else "b", value, ".")
        elif code in "cgh":
            own, text = subfields[-1]
            subfields[-1] = (own, f"{text} {value if code == 'h' else _bracketed(value)}")
    # The number, date and place of a meeting share one pair of brackets.
    pairs = (("d", "n"), ("f", "d"), ("e", "c"))
    additions = [(code, text) for own, code in pairs for v in field.values(own) if (text := _unbracketed(plain(v)))]
    for index, (code, value) in enumerate(additions):
        subfields.append((code, ("" if index else "(") + value + (")" if index == len(additions) - 1 else " :")))
    for value in field.values("t"):
        add(subfields, "t", plain(value), ".")
    indicator = field.indicators[1] if field.indicators[1] in "012" else "2"
    return "11" if meeting else "10", indicator, subfields + _common(field, "j" if meeting else "e")


def _unbracketed(value: str) -> str:
    value = value.strip(_INVISIBLE + ":").removeprefix("(")
    return (value.removesuffix(")") if value.count(")") > value.count("(") else value).strip()


def title(field: Field) -> Access:
    """Convert a uniform title."""
    codes = {"a": "a", "h": "n", "i": "p", "k": "f", "l": "k", "m": "l", "n": "g", "q": "s", "r": "m", "u": "r"}
    subfields: list[Subfield] = []
    for code, value in _values(field):
        if code in codes:
            add(subfields, codes[code], value, ".")
    return "30", nonfiling_count(field.first("a") or ""), subfields + _common(field)


def term(ending: str) -> Callable[[Field], Access]:
    """Return the converter of a subject, place or genre, whose MARC 21 tag ends in these digits."""
    return lambda field: (ending, " ", [s for s in _values(field) if s[0] == "a"] + _common(field))


def name_and_title(field: Field) -> Access:
    """Convert a name with a title.

    Either as embedded fields, each after a $1 with its tag and indicators, or as plain $a and $t.
    """
    embedded: list[Field] = []
    for code, value in field.subfields:
        if code == "1":
            embedded.append(Field(value[:3], value[3:5].ljust(2), ()))
        elif embedded:
            embedded[-1] = embedded[-1]._replace(subfields=(*embedded[-1].subfields, (code, value)))
    embedded = [own for own in embedded if own.tag >= "200"]
    if len(embedded) < 2:
        return person(field._replace(indicators="  "))
    ending, indicator, name = (body if embedded[0].tag[1:2] == "1" else person)(embedded[0])
    subfields = [subfield for subfield in name if subfield[0].isalpha()]
    for code, value in title(embedded[1])[2]:
        add(subfields, "t" if code == "a" else code, value, "." if code == "a" else "")
    return ending, indicator, subfields
