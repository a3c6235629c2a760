"""A personal heading as its parts: the name, its numeration and fuller form, the additions and the dates."""

import re
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from mustanad_cataloguing.additions import is_relator
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_marc.headings import REMEMBERED_FIELDS, SUBDIVISION_CODES, trim
from mustanad_marc.record import Field, Subfield
from mustanad_text.date_forms import read_date_form
from mustanad_text.dates import split_dates

_TYPED_CODE = re.compile(r"[\s,،]*[$ǂ‡|]d$")


class PersonalName(NamedTuple):
    name: str
    numeration: str = ""
    fuller: str = ""
    additions: tuple[str, ...] = ()
    dates: str = ""
    others: tuple[Subfield, ...] = ()
    """What follows the dates and says who is meant: `$c (Spirit)`, `$j School of`."""

    @property
    def inverted(self) -> bool:
        return "," in self.name or "،" in self.name


def is_personal(heading: Field) -> bool:
    """Whether a heading is a person's name and no more. A family's is not."""
    return heading.tag[1:] == "00" and heading.indicators[:1] != "3" and not heading.has("tk" + SUBDIVISION_CODES)


@lru_cache(maxsize=REMEMBERED_FIELDS)
def read_personal_name(heading: Field) -> PersonalName:
    """The parts of a clean heading. Dates typed in $a or $c are its dates, and a relator in $c is no part of it."""
    single = dict.fromkeys("abqd", "")
    additions, others = [], []
    for code, value in heading.subfields:
        text = trim(value)
        if is_misplaced_relator(code, text):
            continue
        if code in single:
            single[code] = text
        elif code == "c" and not heading.first("d") and not single["d"] and _is_only_dates(text):
            single["d"] = text
        elif code == "c" and not (single["d"] and text.startswith("(")):
            additions.append(text)
        else:
            others.append((code, text))
    name, typed = split_dates(single["a"])
    if (
        typed
        and name
        and single["a"].startswith(name)
        and read_date_form(typed.text)
        and single["d"] in ("", typed.text)
    ):
        single.update(a=_TYPED_CODE.sub("", name), d=typed.text)
    return PersonalName(single["a"], single["b"], single["q"], tuple(additions), single["d"], tuple(others))


def is_misplaced_relator(code: str, text: str) -> bool:
    """Tell whether a $c or $d holds only a relator term."""
    return code in "cd" and is_relator(text)


def _is_only_dates(text: str) -> bool:
    rest, dates = split_dates(text)
    return dates is not None and not rest


def write_personal_name(person: PersonalName, indicator: str) -> Field:
    """Write a name's parts as a clean 100."""
    parts = [("a", person.name), ("b", person.numeration), ("q", person.fuller)]
    parts += [*zip(repeat("c"), person.additions), ("d", person.dates), *person.others]
    return clean_heading(Field("100", indicator + " ", tuple([part for part in parts if part[1]])))
