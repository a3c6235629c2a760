"""Reading single values: levels, descriptors, master-file codes, standard numbers and the levels of a body."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mustanad_aldoc.codes import decode
from mustanad_marc.headings import trim
from mustanad_text.folding import fold_digits, tidy

#: The hosts that each level may have (AL-8).
_HOSTS = {"A": ("S", "M", "MS"), "M": ("", "S", "C", "CS"), "C": ("", "S"), "S": ("",)}
CENTRE_NUMBER = re.compile(r"([^\W_]{2}) ?[:-] ?\d\d ?[:-] ?(?!00000)\d{5}")


class MasterCode(NamedTuple):
    code: str
    fragment: str
    """A few words of the name, typed for proofreading. They are not a variant."""


def level_blocks(item: str, hosts: Iterable[str]) -> list[str] | None:
    """The blocks of the worksheet that these levels fill; None if the levels do not go together."""
    own, *others = (code.latin if (code := decode("level", level)) else "?" for level in (item, *hosts))
    host = "".join(sorted(others))
    if host not in _HOSTS.get(own, ()):
        return None
    return ["B200", *["B300"] * ("M" in host or "C" in host), *["B400"] * ("S" in host)]


def descriptors(value: str) -> list[str]:
    """The terms between slashes (AL-35)."""
    return [term for piece in value.split("/") if (term := tidy(piece))]


def master_code(value: str) -> MasterCode:
    """B224 without the fragment and the slash that follow the code (AL-38)."""
    code, _, fragment = tidy(value).rstrip("/ ").partition("(")
    return MasterCode(fold_digits(code).strip(), fragment.removesuffix(")").strip())


def _weighted_by_eleven(digits: str) -> bool:
    return sum(weight * (10 if d == "X" else int(d)) for weight, d in enumerate(reversed(digits), 1)) % 11 == 0


def valid_issn(value: str) -> str | None:
    """The ISSN in a value, as `0000-0000`, if its check digit is right."""
    found = re.fullmatch(r"\D*(\d{4})[- ]?(\d{3}[\dX])", fold_digits(value).upper())
    return f"{found[1]}-{found[2]}" if found and _weighted_by_eleven(found[1] + found[2]) else None


def valid_isbn(value: str) -> str | None:
    """The ISBN in a value, without label or hyphens, if its check digit is right."""
    found = re.fullmatch(r"\D*(\d{9}[\dX]|97[89]\d{10})(?:\(.*\))?", re.sub("[- ]", "", fold_digits(value).upper()))
    if not found:
        return None
    digits = found[1]
    if len(digits) == 10:
        return digits if _weighted_by_eleven(digits) else None
    return digits if sum(int(d) * (3 if at % 2 else 1) for at, d in enumerate(digits)) % 10 == 0 else None


def body_levels(name: str) -> list[str]:
    """A body's name parted at its full stops, but not inside brackets or after an abbreviation (AL-67)."""
    levels, start, depth = [], 0, 0
    for mark in re.finditer(r"[()]|\. ", name):
        if mark[0] != ". ":
            depth += 1 if mark[0] == "(" else -1
        elif depth <= 0 and not _ends_in_abbreviation(name[max(start, mark.start() - 12) : mark.start() + 1]):
            levels.append(name[start : mark.start()])
            start = mark.end()
    return [level.strip() for level in (*levels, name[start:]) if level.strip()]


def _ends_in_abbreviation(text: str) -> bool:
    return trim(text).endswith(".") or bool(re.search(r"\b(?:St|Ste|Mt|Dr|Univ|Inst|Assoc|Bros|No)\.$", text))
