"""The checks that look at a whole worksheet (AL-5 to AL-30)."""

from collections import Counter
from collections.abc import Iterator

from mustanad_aldoc.codes import marc_languages, split_codes
from mustanad_aldoc.dates import publication_year
from mustanad_aldoc.dictionary import definitions
from mustanad_aldoc.field_checks import check_occurrence
from mustanad_aldoc.headings import person_field
from mustanad_aldoc.persons import in_heritage_order, is_heritage
from mustanad_aldoc.tables import finding, plain
from mustanad_aldoc.values import level_blocks, master_code
from mustanad_aldoc.worksheet import Occurrence, Worksheet
from mustanad_marc.findings import Finding
from mustanad_text.dates import parse_dates
from mustanad_text.folding import fold_digits
from mustanad_text.scripts import ARABIC, script_of

_MOST = 3


def check_worksheet(sheet: Worksheet) -> Iterator[Finding]:
    """Check a whole worksheet, and each field in it."""
    for tag, occurrences in sheet.occurrences.items():
        if not definitions()[tag].repeatable and len({one.source for one in occurrences}) > 1:
            yield finding("repeated", tag)
        for number, one in enumerate(occurrences, 1):
            yield from check_occurrence(one, number)
    yield from _heritage_names(sheet)
    if sheet.profile.is_master:
        return
    for tag, own in definitions().items():
        if tag == own.tag and own.essential and not sheet.each(tag):
            yield finding("essential", tag)
    yield from _hosts(sheet)
    yield from _languages(sheet)
    roles = Counter(one.part(3)[:1].upper() for one in sheet.each("B210"))
    if any(roles[role] > _MOST for role in ("", "G", "H", "J")):
        yield finding("too-many", "B210")
    if len(sheet.each("B650")) > _MOST:
        yield finding("too-many-numbers", "B650")
    year = publication_year(" ; ".join(sheet.texts("B620")))
    if year and sheet.each("B630") and year not in map(fold_digits, sheet.texts("B630")):
        yield finding("year-differs", "B630", year)


def _heritage_names(sheet: Worksheet) -> Iterator[Finding]:
    """Only dates tell that a name is of the heritage, and a worksheet has them only for namesakes."""
    for tag in ("B210", "B310"):
        for number, one in enumerate(sheet.each(tag), 1):
            name = person_field(one.part(1), one.part(2))
            forenames = (name.first("a") or "").rstrip("،").partition("،")[2].strip()
            dates = parse_dates(name.first("d") or sheet.text("DATES"), ARABIC) if forenames else None
            heritage = dates and is_heritage(dates, sheet.profile.heritage_by)
            if heritage and (ordered := in_heritage_order(forenames)) != forenames:
                yield finding("heritage-order", tag, ordered, number)


def _name(one: Occurrence) -> str:
    if one.tag in ("B210", "B310"):
        return f"{one.part(1)} {one.part(2)}".strip()
    return " ".join([one.part(1) or master_code(one.part(4)).code, *one.all(5)])


def _hosts(sheet: Worksheet) -> Iterator[Finding]:
    if blocks := level_blocks(sheet.text("A131"), split_codes(" ".join(sheet.texts("A132")))):
        for block, title in (("B300", "B330"), ("B400", "B410")):
            if (block in blocks) != bool(sheet.each(title)):
                yield finding("host-missing" if block in blocks else "host-unexpected", title)
    for own, host in (("B210", "B310"), ("B220", "B320")):
        named = {plain(_name(one)) for one in sheet.each(own)} - {""}
        for number, one in enumerate(sheet.each(host), 1):
            if plain(_name(one)) in named:
                yield finding("host-name", host, _name(one), number)


def _languages(sheet: Worksheet) -> Iterator[Finding]:
    of_text = set(marc_languages(sheet.texts("B540")))
    if not of_text:
        return
    title = sheet.text("B230")
    arabic_title, arabic_codes = script_of(title) == ARABIC, script_of(sheet.text("B540")) == ARABIC
    # A Persian or Urdu title is in Arabic script but is not Arabic, so it may have either kind of code.
    if title and arabic_title != arabic_codes and (arabic_codes or "ara" in of_text):
        yield finding("code-script", "B540")
    if of_text & set(marc_languages(sheet.texts("B560"))):
        yield finding("summary-language", "B560")
    analysis = marc_languages(sheet.texts("E570"))[:1]
    parallel = {script_of(text) == ARABIC for text in sheet.texts("E240")}
    if analysis == ["eng"] and "eng" not in of_text and False not in parallel and not sheet.each("B240"):
        yield finding("translation", "B240")
    if analysis == ["ara"] and not of_text & {"ara", "eng", "fre"} and True not in parallel and not sheet.each("B260"):
        yield finding("translation", "B260")
