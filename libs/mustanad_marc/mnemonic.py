r"""Single fields in MarcEdit's mnemonic form, such as `=100  1\$aمحفوظ، نجيب`."""

import re
from collections.abc import Iterable

from mustanad_i18n import InputError, tr
from mustanad_marc.record import Field, Record

_LINE = re.compile(r"=(\w{3}) {1,2}(.*)", re.DOTALL)
_ESCAPES = {"$": "{dollar}", "{": "{lcub}", "}": "{rcub}", "\\": "{bsol}", "\n": "{0A}", "\r": "{0D}"}
_UNESCAPES = {escape: character for character, escape in _ESCAPES.items()}
_ESCAPED = re.compile("|".join(map(re.escape, _UNESCAPES)))
_TO_ESCAPE = str.maketrans(_ESCAPES)


def _unescape(text: str) -> str:
    return _ESCAPED.sub(lambda found: _UNESCAPES[found[0]], text)


def _split(line: str) -> tuple[str, str]:
    found = _LINE.fullmatch(line)
    if not found:
        raise InputError(
            tr("a field begins with =, a tag and two spaces, but this one is {line}").filled(line=repr(line[:40]))
        )
    return found[1], found[2]


def parse_field(line: str) -> Field:
    """Parse one data field, or raise `ValueError`."""
    tag, rest = _split(line)
    indicators, *subfields = rest.split("$")
    if len(indicators) != 2 or not subfields:
        raise InputError(tr("field {tag} needs two indicators and then $ and a subfield code").filled(tag=tag))
    return Field(tag, indicators.replace("\\", " "), tuple((s[0], _unescape(s[1:])) for s in subfields if s))


def parse_record(lines: Iterable[str]) -> Record:
    """A record from its lines. The leader is empty where there is no `=LDR` line."""
    leader, controls, fields = "", [], []
    for line in lines:
        tag, rest = _split(line)
        if tag == "LDR":
            leader = rest.replace("\\", " ")
        elif tag.startswith("00"):
            controls.append((tag, _unescape(rest.replace("\\", " "))))
        else:
            fields.append(parse_field(line))
    return Record(leader, tuple(controls), tuple(fields))


def format_field(field: Field) -> str:
    """Write a data field as one line."""
    subfields = "".join(f"${code}{value.translate(_TO_ESCAPE)}" for code, value in field.subfields)
    return f"={field.tag}  " + field.indicators.replace(" ", "\\") + subfields


def format_record(record: Record) -> list[str]:
    """Write a record as lines: the leader, the control fields, then the data fields."""
    controls = [f"={tag}  " + value.translate(_TO_ESCAPE).replace(" ", "\\") for tag, value in record.controls]
    return ["=LDR  " + record.leader.replace(" ", "\\"), *controls, *map(format_field, record.fields)]
