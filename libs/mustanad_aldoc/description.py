"""The descriptive fields of a bibliographic record: title, imprint, numbers, notes and subjects (AL-9)."""

import re
from collections.abc import Iterator

from mustanad_aldoc.articles import article_length
from mustanad_aldoc.codes import decode, split_codes
from mustanad_aldoc.headings import person_field
from mustanad_aldoc.punctuation import make_field
from mustanad_aldoc.symbols import parse_symbol
from mustanad_aldoc.values import valid_isbn
from mustanad_aldoc.worksheet import Worksheet
from mustanad_marc.record import Field

#: The fields that go over as they are: the MARC tag, indicators and subfield of each.
_AS_THEY_ARE = {
    "E100": ("037", "  ", "a"), "C140": ("072", " 7", "a"), "E540": ("084", "  ", "a"), "B670": ("250", "  ", "a"),
    "E260": ("255", "  ", "a"), "B820": ("500", "  ", "a"), "B810": ("506", "  ", "a"), "C310": ("520", "3 ", "a"),
    "E130": ("541", "  ", "e"), "C210": ("650", " 4", "a"), "C220": ("653", "  ", "a"), "E240": ("246", "31", "a"),
}  # fmt: skip
_LARGEST_INDICATOR = 9


def title_field(sheet: Worksheet, has_main_entry: bool, language: str) -> Iterator[Field]:
    """245, and the titles that repeat or translate it (AL-20, AL-21)."""
    if titles := sheet.each("B230"):
        proper, _, subtitle = titles[0].text.partition(" : ")
        rest = " = ".join(filter(None, [subtitle, *sheet.texts("E240")]))
        skip = titles[0].nonfiling or article_length(proper, language)
        indicators = f"{has_main_entry:d}{skip if skip <= _LARGEST_INDICATOR else 0}"
        yield make_field("245", indicators, [("a", proper), ("b", rest)], {"b": " :" if subtitle else " ="})
    yield from (make_field("246", "3 ", [("a", one.text)]) for one in titles[1:])
    for tag, into in (("B240", "eng"), ("B260", "ara")):
        for text in sheet.texts(tag):
            yield make_field(
                "242", f"1{min(article_length(text, into), _LARGEST_INDICATOR)}", [("a", text), ("y", into)]
            )


def description_fields(sheet: Worksheet, level: str) -> Iterator[Field]:
    """Yield the MARC fields of a worksheet's imprint, numbers, notes and subjects."""
    for tag, (marc, indicators, code) in _AS_THEY_ARE.items():
        source = "local" if marc in ("072", "084") else ""
        yield from (make_field(marc, indicators, [(code, text), ("2", source)]) for text in sheet.texts(tag))
    for text in sheet.texts("B660") if level != "A" else ():
        yield make_field("020", "  ", [("a", isbn) if (isbn := valid_isbn(text)) else ("z", text)])
    for text in sheet.texts("B650"):
        latin = str(parse_symbol(text) or text)
        yield from (make_field("088", "  ", [("a", number)]) for number in dict.fromkeys((text, latin)))
    imprint = [(code, text) for code, tag in (("a", "B612"), ("b", "B611")) for text in sheet.texts(tag)]
    date = " = ".join(sheet.texts("B620") or sheet.texts("B630"))
    yield make_field("264", " 1", [*imprint, ("c", date)], {"a": " ;", "b": " :", "c": ","})
    yield from (_extent(one.part(1), one.part(2)) for one in sheet.each("B640"))
    yield from (make_field("500", "  ", [("a", f"Sent to the publisher: {text}")]) for text in sheet.texts("E300"))
    for person in map(person_field, sheet.texts("E550")):
        yield Field("600", person.indicators[0] + "4", person.subfields)
    for sign in split_codes(" ".join(sheet.texts("E150"))):
        if kind := decode("document_type", sign):
            yield make_field("655", " 4", [("a", kind.meaning.capitalize())])
    yield _holding(sheet.text("A122"), sheet.text("E510"))


def _extent(extent: str, details: str) -> Field:
    rest, _, accompanying = details.partition("+")
    other, size = [*re.split("[;؛]", rest, maxsplit=1), ""][:2]
    if not size and re.fullmatch(r"[\d\sx×.]+(?:cm|سم)\.?\s*", other):
        other, size = "", other
    parts = zip("abce", (text.strip(" :") for text in (extent, other, size, accompanying)), strict=True)
    return make_field("300", "  ", parts, {"b": " :", "c": " ;", "e": " +"})


def _holding(call_number: str, missing: str) -> Field:
    """852. The class number is known by its digits, and the mark of the entry word by its three letters (AL-13)."""
    parts = [part.strip() for part in call_number.split("/")]
    classes = [part for part in parts if re.search(r"\d", part)]
    marks = sorted((part for part in parts if part not in classes), key=len)
    if len(classes) != 1 or len(marks) not in (1, 2):
        return make_field("852", "8 ", [("h", call_number), ("z", missing)])
    return make_field("852", "8 ", [("k", "".join(marks[:-1])), ("h", classes[0]), ("i", marks[-1]), ("z", missing)])
