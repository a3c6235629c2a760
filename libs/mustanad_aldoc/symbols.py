"""Document symbols of the League of Arab States: `organ/session(date)/type-serial` (AL-76 to AL-80)."""

import re
from dataclasses import dataclass, replace
from functools import cache

from mustanad_aldoc.codes import code_list, decode
from mustanad_aldoc.dates import iso_date
from mustanad_aldoc.tables import rows
from mustanad_text.folding import TATWEEL, fold_digits, tidy

_LETTER = r"[^\W\d_]"
_ORGAN = re.compile(rf"({_LETTER})(\d{{2,4}})?(?:-({_LETTER})?(\d{{2,4}}))?")
_SESSION = re.compile(r"(س)?(?:(\d{1,3})(?:-(\d{1,3}))?)?")
_TYPE = re.compile(rf"({_LETTER}{{1,6}})(?:-?(\d{{1,6}}))?")
_DATE = re.compile(r"\((\d{1,4}(?:/\d{1,4}){0,2})\)")
_TYPES = frozenset("LSPRMGFATEC")
_COUNCILS = 10
_LEAGUE_FOUNDED = 45


@dataclass(frozen=True, slots=True)
class Symbol:
    """A symbol's parts, in Latin letters."""

    organ: str
    committee: str | None = None
    sub_organ: str | None = None
    session: int | None = None
    sitting: int | None = None
    extraordinary: bool = False
    date: str | None = None
    type: str | None = None
    modifiers: tuple[str, ...] = ()
    serial: int | None = None
    doubtful: bool = False
    """The date can be read two ways, or numbers seem to have been reversed by right-to-left typing."""

    def __str__(self) -> str:
        """The Latin form. The manual has no Latin letter for an extraordinary session, so س stays."""
        organ = self.organ + (self.committee or "") + _after("-", self.sub_organ)
        session = "س" * self.extraordinary + _after("", self.session) + _after("-", self.sitting)
        date = f"({self.date.replace('-', '/')})" if self.date else ""
        kind = (self.type or "") + "".join(self.modifiers) + _after("-", self.serial)
        return organ + _after("/", session or None) + date + _after("/", kind or None)


def _after(mark: str, value: object) -> str:
    return "" if value is None else f"{mark}{value}"


def _number(digits: str | None) -> int | None:
    return int(digits) if digits else None


def parse_symbol(value: str) -> Symbol | None:
    """Read a symbol in Arabic or Latin letters; None if the value is some other kind of number."""
    text = re.sub("[‐-―−]", "-", fold_digits(tidy(value))).replace(" ", "").replace(TATWEEL, "")
    dated = _DATE.search(text)
    first, *rest = [part for part in _DATE.sub("", text, count=1).split("/") if part] or [""]
    reversed_session = re.fullmatch(rf"({_LETTER})(\d)", first) if rest and re.fullmatch(r"\d\d", rest[0]) else None
    if reversed_session:
        first, rest[0] = reversed_session[1] + rest[0], reversed_session[2]
    symbol = _organ(first)
    if symbol and rest and (session := _SESSION.fullmatch(rest[0])):
        numbers = _number(session[2]), _number(session[3])
        symbol = replace(symbol, extraordinary=bool(session[1]), session=numbers[0], sitting=numbers[1])
        rest.pop(0)
    if symbol and rest:
        symbol = _with_type(symbol, rest[0]) if len(rest) == 1 else None
    if symbol and dated:
        readings = _dates(dated[1].split("/"))
        symbol = replace(symbol, date=readings[0], doubtful=symbol.doubtful or len(readings) > 1) if readings else None
    if symbol and (reversed_session or (symbol.sitting or 0) > (symbol.session or 0) + _COUNCILS):
        symbol = replace(symbol, doubtful=True)
    return symbol


def _organ(text: str) -> Symbol | None:
    found = _ORGAN.fullmatch(text)
    if not found or not (kind := decode("organ", found[1])) or (kind.latin == "S") == bool(found[2]):
        return None
    digits, sub_organ = found[2] or "", found[4]
    if found[3]:
        if not (unit := decode("organ", found[3])):
            return None
        sub_organ = unit.latin + sub_organ
    if len(digits) == 4:
        return Symbol(kind.latin + digits[:2], digits[2:], sub_organ)
    # 01 and 02 are also the numbers of every council's bureau and temporary committees.
    turned = kind.latin == "C" and bool(sub_organ) and not found[3] and sub_organ != digits
    doubtful = turned and int(sub_organ) <= _COUNCILS and (int(digits) > _COUNCILS or int(digits) <= 2 < int(sub_organ))
    return Symbol(kind.latin + digits, sub_organ=sub_organ, doubtful=doubtful)


def _with_type(symbol: Symbol, text: str) -> Symbol | None:
    found = _TYPE.fullmatch(text)
    if not found or not (kind := decode("document_type", found[1][0])) or kind.latin not in _TYPES:
        return None
    modifiers = tuple(code.latin for letter in found[1][1:] if (code := decode("modifier", letter)))
    if len(modifiers) != len(found[1]) - 1:
        return None
    return replace(symbol, type=kind.latin, modifiers=modifiers, serial=_number(found[2]))


def _dates(parts: list[str]) -> list[str]:
    """The readings of a date, from either end, those in the League's first century first."""
    readings = set()
    for year, *rest in (parts, parts[::-1]):
        century = "" if len(year) != 2 else "19" if int(year) >= _LEAGUE_FOUNDED else "20"
        readings.add(iso_date([century + year, *rest]))
    return sorted(filter(None, readings))


@cache
def _organ_numbers() -> dict[str, list[list[str]]]:
    return {letter: [span.split("-") for span in spans.split()] for letter, spans in rows("organs.tsv")}


def is_listed(symbol: Symbol) -> bool:
    """Whether the organ has a number that its table has (AL-77)."""
    spans = _organ_numbers().get(symbol.organ[0])
    return spans is None or any(first <= symbol.organ[1:3] <= last for first, last in spans)


def symbol_sort_key(value: str) -> tuple[int, str, tuple[int, ...], str]:
    """Files symbols by the number of their table, not by their letter, and other numbers after them (AL-80)."""
    order = [code.latin for code in code_list("organ")]
    if (symbol := parse_symbol(value)) is None:
        return len(order), "", (), value
    organ = f"{symbol.organ} {symbol.committee or ''} {symbol.sub_organ or ''}"
    numbers = (symbol.extraordinary, symbol.session or 0, symbol.sitting or 0, ord(symbol.type or " "))
    return order.index(symbol.organ[0]), organ, (*numbers, symbol.serial or 0), str(symbol)
