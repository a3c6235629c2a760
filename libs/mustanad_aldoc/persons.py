"""The form of entry for persons (AL-50 to AL-57). What these give is a proposal: usage outranks every rule."""

import re
from collections.abc import Callable

from mustanad_aldoc.tables import listed, plain
from mustanad_i18n import InputError, tr
from mustanad_text.dates import Dates
from mustanad_text.folding import tidy
from mustanad_text.ordinals import ordinal_value
from mustanad_text.punctuation import comma_for
from mustanad_text.scripts import ARABIC, script_of

_MODERN = 1900
#: A person is taken to be active from this age.
_AGE_AT_WORK = 20
_LONGEST_LIFE = 100
_PREFIXES = ("preposition", "article", "contraction", "other-prefix")


def comma(text: str) -> str:
    """The comma of the text's script."""
    return comma_for(text)


def _inverted(entry: list[str], rest: list[str]) -> str:
    head = " ".join(entry)
    if not re.match(r"[ae][a-z]{1,2}[- ]", head) or plain(head).split()[0] in ("am", "af", "av", "ap", "abu"):
        head = head[:1].upper() + head[1:]
    return f"{head}{comma(head)} {' '.join(rest)}" if rest else head


def person_entry(name: str, language: str, *, realm: str | None = None, entry_element: str | None = None) -> str:
    """The heading for a name in natural order. `language` is the MARC code of the person's language.

    `realm` is a monarch's state. `entry_element` gives a compound surname, or the part by which the person is known.
    """
    parts = tidy(name).split()
    if entry_element:
        return _under(parts, tidy(entry_element).split())
    if len(parts) < 2 or re.search("[,،]", name):
        return " ".join(parts)
    keys = [plain(part) for part in parts]
    if keys[0] in listed("royal") and (realm or ordinal_value(parts[-1])):
        return _royal(parts[0], " ".join(parts[1:]), realm, language)
    if all(len(letter) == 1 for key in keys for letter in key.split()) or listed("phrase") & set(keys):
        return " ".join(parts)
    start = _arabic_surname(keys) if language == "ara" or script_of(name) == ARABIC else _surname(keys, language)
    if start == 0:
        return _inverted(parts, [])
    entry, rest = parts[start:], parts[:start]
    while len(rest) > 1 and plain(rest[0]) in listed("address"):
        rest = rest[1:]
    if language == "fre" and re.match("d['’].", entry[0]):
        entry, rest = [entry[0][2:], *entry[1:]], [*rest, entry[0][:2]]
    if language != "por" and len(entry) > 1 and keys[-1] in listed("kinship"):
        entry, rest = entry[:-1], [*rest[:-1], rest[-1] + ",", entry[-1]]
    return _inverted(entry, rest)


def _under(parts: list[str], entry: list[str]) -> str:
    keys, wanted = [plain(part) for part in parts], [plain(part) for part in entry]
    for start in reversed(range(len(parts))):
        end = start + len(entry)
        if keys[start:end] == wanted:
            return _inverted(parts[start:end], parts[:start] + parts[end:]) if start else " ".join(parts)
    message = tr("the entry element “{element}” is not part of the name “{name}”")
    raise InputError(message.filled(element=" ".join(entry), name=" ".join(parts)))


def _arabic_surname(keys: list[str]) -> int:
    start = len(keys) - 1
    if keys[start] in listed("joins-previous"):
        start -= 1
    while start and keys[start - 1] in listed("joins-next"):
        start -= 1
    return start


def _surname(keys: list[str], language: str) -> int:
    last = len(keys) - 1 - (keys[-1] in listed("kinship") and len(keys) > 2)
    if language == "spa" and last > 2 and keys[last - 1] == "y":
        last -= 2
    start = last
    while start > 1 and any(keys[start - 1] in listed(kind) for kind in _PREFIXES):
        start -= 1
    if start == last or keys[start] in listed("other-prefix"):
        return start
    if language == "fre":
        return start + (keys[start] in listed("preposition"))
    if language == "ger":
        return last if keys[start] in listed("preposition") else start
    if language == "spa":
        return start if last - start == 1 and keys[start] in listed("article") else last
    return last if language in ("por", "dut") else start


def _royal(title: str, name: str, realm: str | None, language: str) -> str:
    if not realm:
        return f"{name}{comma(name)} {title}"
    if script_of(title) == ARABIC:
        return f"{name}، {title.removeprefix('ال')} {realm}"
    if language == "fre":
        return f"{name}, {title} " + ("d'" if plain(realm)[:1] in "aeiou" else "de ") + realm
    article = "the " if plain(realm).partition(" ")[0] in listed("state-with-the") else ""
    return f"{name}, {title} of {article}{realm}"


def is_heritage(dates: Dates, by: str) -> bool:
    """Whether a person falls before 1900 `by` their birth, death or activity (AL-57). Unknown years do not count."""
    # Whoever died before 1900 was also born and active before it.
    years = [dates.end]
    if dates.start:
        ahead = {"birth": 0, "activity": _AGE_AT_WORK if dates.best.birth else 0, "death": _LONGEST_LIFE}[by]
        years.append(dates.start + ahead)
    return any(year and year < _MODERN for year in years)


def in_heritage_order(forenames: str) -> str:
    """What follows the shuhra, with the khitab and the kunya brought to the front (AL-57).

    Those of a father stay where they are, and so does a name in الدين that is the only one and so the ism.
    """
    rest = forenames.split()
    kunya = _take(rest, lambda at: plain(rest[at]) in listed("kunya"))
    others = list(rest)
    khitab = _take(others, lambda at: plain(others[at + 1]) in listed("khitab") and plain(others[at]) != "عبد")
    if not others or plain(others[0]) in listed("patronymic"):
        khitab, others = [], rest
    return " ".join([*khitab, *kunya, *others])


def _take(parts: list[str], opens: Callable[[int], bool]) -> list[str]:
    """Remove the first element of two words, or three with عبد, that does not follow بن."""
    for at in range(len(parts) - 1):
        if opens(at) and not (at and plain(parts[at - 1]) in listed("patronymic") | listed("kunya")):
            end = at + 2 + (plain(parts[at + 1]) == "عبد")
            taken, parts[at:end] = parts[at:end], []
            return taken
    return []


def classical_entry(
    shuhra: str,
    *,
    shuhra_is_first: bool = False,
    khitab: str = "",
    kunya: str = "",
    ism: str = "",
    patronymic: str = "",
    other: str = "",
) -> str:
    """The heading for a heritage Arabic name: the shuhra, then the other parts in the manual's order (AL-57)."""
    rest = [tidy(part) for part in (khitab, kunya, ism, patronymic, other) if plain(part) not in ("", plain(shuhra))]
    return " ".join([tidy(shuhra) + (comma(shuhra) if rest and not shuhra_is_first else ""), *rest])
