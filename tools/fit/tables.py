"""Writes the fitted tables of mustanad_names/data, and has the library read them afresh."""

import sys
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

import mustanad_names
from mustanad_names import persons
from mustanad_names.persons import terms

from .sets import FITTED, MODERN, Entity, name_set, person, union_entities
from .spellings import spelling_lines

DATA = Path(mustanad_names.__file__).parent / "data"
CREDIT = (
    "Fitted by tools/fit on: Arabic Collections Online records (NYU Libraries and partners, public domain); "
    "Digital Scriptorium (CC BY 4.0); Usaybia.net and Syriaca.org (CC BY 3.0); VIAF (OCLC, ODC-BY); Wikidata's editors "
    "(CC0), by way of arabic-name-romanizer 0.2.0 and coastalcph/mpararel."
)
_FEWEST_BEARERS = 3


def _write(name: str, about: str, lines: Iterable[str]) -> None:
    header = ["# " + line for line in textwrap.wrap(f"{about} {CREDIT}", 116)]
    (DATA / name).write_text("\n".join([*header, *lines]) + "\n", "utf-8")
    forget_tables()


def forget_tables() -> None:
    for name, module in list(sys.modules.items()):
        for cached in vars(module).values() if name.startswith("mustanad_names.persons.") else ():
            getattr(cached, "cache_clear", tuple)()


def write_spellings(entities: Iterable[Entity]) -> None:
    about = (
        "A Latin letter in brackets between its neighbours, then the Arabic letters that it gave, each with a count "
        "(see persons/transliteration.py)."
    )
    _write("spellings.txt", about, spelling_lines(entities))


def _counts_in(entities: Sequence[Entity]) -> Counter[str]:
    bearers: Counter[str] = Counter()
    for entity in entities:
        words = {part.term for form in entity.forms for part in persons.parse(person(form)).forms[0].names}
        bearers.update({term.labels[0] for term in words} | {term.letters for term in words if term.exact})
    scale = terms.POPULATION / len(entities)
    return Counter({label: round(count * scale) for label, count in bearers.items() if count >= _FEWEST_BEARERS})


def write_word_counts() -> None:
    """A word counts as in the population where it is commonest: Riz̤āʼī among Iranians, John among Westerners."""
    authors = [entity for stem in FITTED for entity in name_set(stem)] + list(dict.fromkeys(union_entities().values()))
    bearers: Counter[str] = Counter()
    for population in (authors, *map(name_set, MODERN)):
        bearers |= _counts_in([entity for entity in population if not entity.held_out])
    by_count = defaultdict(list)
    for label, count in sorted(bearers.items()):
        if count > terms.UNLISTED_COUNT:
            by_count[count].append(label)
    lines = []
    for count, labels in sorted(by_count.items(), reverse=True):
        lines += [f"{count} {line}" for line in textwrap.wrap(" ".join(labels), 112, break_long_words=False)]
    about = f"Of {terms.POPULATION} people, how many bear each word, by its label (see persons/terms.py)."
    _write("word-counts.txt", about, lines)
