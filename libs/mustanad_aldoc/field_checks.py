"""The checks on one value, and on one occurrence of a field (AL-12 to AL-41). They report, and change nothing."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from mustanad_aldoc import codes
from mustanad_aldoc.bodies import corporate_entry, meeting_name
from mustanad_aldoc.capitals import capitalise
from mustanad_aldoc.dates import gregorian_years, meeting_dates, read_date
from mustanad_aldoc.dictionary import aldoc_tag, definitions
from mustanad_aldoc.governments import check_levels, is_undated_treaty
from mustanad_aldoc.headings import is_swapped
from mustanad_aldoc.seats import country_name, country_of
from mustanad_aldoc.symbols import is_listed, parse_symbol
from mustanad_aldoc.tables import finding, listed, plain
from mustanad_aldoc.values import CENTRE_NUMBER, body_levels, level_blocks, valid_isbn, valid_issn
from mustanad_aldoc.worksheet import Occurrence
from mustanad_marc.findings import Finding
from mustanad_text.folding import fold_digits, tidy
from mustanad_text.scripts import ARABIC, LATIN, script_of

Test = Callable[[str], object]
_RATIO = r"1 ?: ?\d+(?:[,.٬ ]\d{3})*"


def _like(pattern: str) -> Test:
    return lambda value: re.fullmatch(pattern, value, re.IGNORECASE)


def _is_call_number(value: str) -> bool:
    """The parts are known by shape, since right-to-left typing scrambles their order."""
    parts = [part.strip() for part in value.split("/")]
    marks = [part for part in parts if not re.search(r"\d", part)]
    return len(parts) - len(marks) == 1 and len(marks) in (1, 2) and all(0 < len(mark) <= 3 for mark in marks)


def _is_shortened_late(value: str) -> bool:
    before, *after = re.split(r"\.\.\.|…", value, maxsplit=1)
    return not after or not 0 < len(before.split()) < 5


def _is_isbn(value: str) -> bool:
    return bool(re.fullmatch(r"(?:97[89]-)?\d+-\d+-\d+-[\dXx]|\d{13}|97[89]-\d{10}", value) and valid_isbn(value))


def _is_in_order(value: str) -> bool:
    keys = [codes.code_key(code) for code in codes.split_codes(value)]
    return keys == sorted(keys) and len({key.isascii() for key in keys}) <= 1


def _is_issn(value: str) -> bool:
    return valid_issn(value) == value.upper()


_HAS_DIGIT: Test = re.compile(r"\d").search
_FORMS: dict[str, tuple[str, Test]] = {
    **dict.fromkeys(("A110", "A143"), ("centre-number", CENTRE_NUMBER.fullmatch)),
    **dict.fromkeys(("B340", "B420", "E210"), ("numbering", _HAS_DIGIT)),
    **dict.fromkeys(("B430", "E230"), ("issn", _is_issn)),
    **dict.fromkeys(("B540", "B560"), ("language-order", _is_in_order)),
    "A122": ("call-number", _is_call_number),
    "A190": ("access-code", _like(".{1,4}")),
    "B230": ("ellipsis", _is_shortened_late),
    "B630": ("year", _like(r"\d{4}")),
    "B641": ("extent", _HAS_DIGIT),
    "B650": ("report-number", lambda value: not listed("not-in-number") & set(plain(value).split())),
    "B660": ("isbn", _is_isbn),
    "B670": ("first-edition", lambda value: plain(value) not in listed("first-edition")),
    "B714": ("meeting-date", meeting_dates),
    "B715": ("meeting-number", _like(r"\d{1,3}(?:st|nd|rd|th|d|e|er|re|ère|ème|eme)?\.?")),
    "B820": ("note-length", lambda value: len(value) <= 400),
    "E122": ("date", read_date),
    "E260": (
        "scale",
        _like(rf"(?:Scale|[EÉ]chelle|مقياس الرسم) (?:Varies|variable|متنوع|{_RATIO}(?: ?[,،] ?{_RATIO})?)"),
    ),
    "E460": ("organisation-mark", _like("ج ?م")),
    "E510": ("missing-volumes", _like(r"(?:ينقص|missing|manque)\D*\d.*")),
    "E520": ("copies", _like(r"\d+")),
    "E570": ("analysis-language", lambda value: {*codes.marc_languages([value])} <= {"ara", "eng", "fre"}),
}
#: The subfields of which a name field needs one: the name, or a body's master-file code.
_NAMED_BY = {"B210": (1,), "B310": (1,), "B710": (1,), "B220": (1, 4), "B320": (1, 4)}
_CODE_LISTS: dict[str, codes.CodeList] = {
    "A131": "level", "A132": "level", "A141": "link", "E150": "document_type", "E121": "status",
    "B213": "personal_role", "B313": "personal_role", "B226": "corporate_role",
}  # fmt: skip


def _check_value(tag: str, text: str) -> Iterator[Finding]:
    value = fold_digits(text)
    if tag in _FORMS and not _FORMS[tag][1](value):
        yield finding(_FORMS[tag][0], tag, text)
    if tag in _CODE_LISTS:
        signs = codes.split_codes(value) if tag in ("A132", "E150") else [value]
        yield from (finding("unknown-code", tag, sign) for sign in signs if not codes.decode(_CODE_LISTS[tag], sign))
    elif tag in ("A160", "B223", "B323", "B613", "B713") and not codes.certain_country(value):
        yield finding("doubtful-country" if codes.countries(value) else "unknown-code", tag, text)
    elif tag in ("B540", "B560", "E570"):
        for sign in codes.split_codes(value):
            if len(covered := codes.languages(sign)) != 1:
                yield finding("doubtful-language" if covered else "unknown-code", tag, sign)
    elif tag in ("B620", "B630") and re.search(r"(?<!\d)1[0-4]\d\d", value) and not gregorian_years(value):
        yield finding("hijri-year", tag, text)
    elif tag == "B650" and (symbol := parse_symbol(value)) and symbol.doubtful:
        yield finding("symbol-order", tag, text)
    elif tag == "B650" and symbol and not is_listed(symbol):
        yield finding("unlisted-organ", tag, symbol.organ)
    elif tag == "E700" and is_undated_treaty(value):
        yield finding("treaty-date", tag, text)
    elif tag in ("B211", "B311") and (raised := capitalise(text, "person_heading"))[0].isupper() > text[0].isupper():
        yield finding("capital", tag, raised)
    elif tag == "B711" and (name := meeting_name(text)[0]) != text:
        yield finding("meeting-name", tag, name)
    elif tag in ("B221", "B321"):
        yield from _check_body(tag, text)


def _check_body(tag: str, name: str) -> Iterator[Finding]:
    if (entry := corporate_entry(name)) != name:
        yield finding("body-form", tag, entry)
    if plain(name).partition(" ")[0] in listed("subordinate"):
        yield finding("subordinate", tag, name)
    if any(re.search("^[^(]*(?: [-–] |[,،] )", level) for level in body_levels(entry)):
        yield finding("level-boundary", tag, name)


def check_occurrence(one: Occurrence, number: int | None = None) -> list[Finding]:
    """Check one occurrence of a worksheet field."""
    found = []
    values = one.values
    if one.tag == "B710" and is_swapped(one):
        found.append(finding("swapped", one.tag))
        values = tuple(({"B714": "B715", "B715": "B714"}.get(tag, tag), text) for tag, text in values)
    found += [fault for tag, text in values for fault in _check_value(tag, text)]
    if one.tag in ("B220", "B320"):
        found += check_levels(one.tag, [level for text in (one.part(1), *one.all(5)) for level in body_levels(text)])
    if one.tag in ("B220", "B320", "B710") and (script_of(one.part(1)), script_of(one.part(2))) == (ARABIC, LATIN):
        found.append(finding("place-script", one.tag, one.part(2)))
    coded = codes.certain_country(one.part(3)) if one.tag in ("B220", "B320", "B710") else None
    if coded and not country_of(one.part(2), one.part(3)):
        found.append(finding("city-elsewhere", one.tag, country_name(coded, one.part(2))))
    if one.tag == "A140" and not (one.part(1) and bool(one.part(2)) != bool(one.part(3))):
        found.append(finding("link-target", one.tag))
    elif one.tag == "A130" and not level_blocks(one.part(1), codes.split_codes(" ".join(one.all(2)))):
        found.append(finding("levels", one.tag, " / ".join(text for _, text in values)))
    elif one.tag in _NAMED_BY and not any(map(one.part, _NAMED_BY[one.tag])):
        found.append(finding("no-name", one.tag))
    return [replace(fault, occurrence=number) for fault in found]


def check_field(tag: str, value: str | Mapping[str, str]) -> list[Finding]:
    """What is wrong with one value of a field or subfield, or with one occurrence given as subfield tags and values."""
    own = aldoc_tag(tag)
    if own is None:
        raise ValueError(f"{tag!r} is not an ALDOC tag or mnemonic")
    if isinstance(value, str):
        return list(_check_value(own, tidy(value))) if tidy(value) else []
    values = tuple((aldoc_tag(name) or name, tidy(text)) for name, text in value.items() if tidy(text))
    if strays := [name for name, _ in values if name not in definitions()[own].subfields]:
        raise ValueError(f"{strays[0]!r} is not a subfield of {own}")
    return check_occurrence(Occurrence(own, values))
