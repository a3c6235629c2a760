"""The keys under which a person is filed and sought. They are skeletons, so they are the same in either script.

| key      | stands for                                                                                 |
| `s`      | a word                                                                                     |
| `~s`     | a word with its long vowels, where many words have its skeleton                            |
| `s+t`    | two words that are cited together: the ism, father or kunya, and the surname               |
| `=s`     | the element that a short name is known by, which a long name seeks under each of its words |
| `<s`     | Ibn X as a family name                                                                     |
| `s@138`  | a word, and the span of years in which the person died or was born                         |
| `#s t`   | the whole name                                                                             |
| `%st`    | the whole of a modern name, wherever its spaces fall                                       |
"""

from collections.abc import Iterator
from itertools import combinations

from mustanad_names.persons.forms import Form
from mustanad_names.persons.parts import Part
from mustanad_names.persons.person import Person

# Words commoner than this (Muḥammad, Aḥmad, ʻAlī) are filed only in pairs.
_COMMONEST_ALONE = 3.0
_SHORT_NAME = 2
_MODERN_NAME = 6
_MAX_PROBED = 9
_YEARS_TO_A_KEY = 8


def index_keys(person: Person) -> set[str]:
    """Return the keys under which a person is indexed."""
    keys: set[str] = set()
    for form in (*person.forms, *person.doubtful, *person.variants):
        keys.update(_shared_keys(form), _dated_keys(person, form, 0))
        keys.update("<" + part.term.keys[0] for part in form.names if part.son and (part.entry or _closes(form, part)))
        if len(form.names) <= _SHORT_NAME:
            keys.update("=" + key for part in form.entry for key in part.term.keys[:2])
    return keys


def probe_keys(person: Person) -> set[str]:
    """Return the keys under which a person's likely matches are indexed."""
    keys: set[str] = set()
    for form in (*person.forms, *person.doubtful, *person.variants):
        keys.update(_shared_keys(form), _dated_keys(person, form, 2), _dated_keys(person, form, -2))
        keys.update("<" + key for part in form.names if part.son and _is_telling(part) for key in part.term.keys[:2])
        keys.update("=" + key for part in form.names if _is_telling(part) for key in part.term.keys[:2])
        for first in _own_name(form)[:1]:
            keys.update(key for part in form.names[-_MAX_PROBED:] if part is not first for key in _pairs(first, part))
    return keys


def _shared_keys(form: Form) -> Iterator[str]:
    """The keys that a name is both filed and sought under."""
    for part in form.names:
        if part.term.rarity > _COMMONEST_ALONE:
            yield from part.term.keys
        if part.term.crowded and part.term.letters:
            yield part.term.letters
    if len(form.entry) == 2:
        yield "".join(part.term.keys[0] for part in form.entry).replace("_", "")
    for one, other in combinations(dict.fromkeys(_own_name(form)[:2] + form.entry[:2] + form.names[-1:]), 2):
        yield from _pairs(one, other)
    for byname in form.names:
        if (byname.laqab or (byname.kunya and not byname.son)) and form.entry and not byname.entry:
            yield _pairs(byname, form.entry[-1])[0]
    if len(form.said) <= _MODERN_NAME and len(form.outline) > 1:
        yield "%" + form.outline
    if len(form.names) != 1:
        # This finds a namesake even where every word, and every pair of words, is too common to be a key.
        yield "#" + " ".join(sorted(part.term.labels[0] for part in form.names or form.parts))


def _is_telling(part: Part) -> bool:
    return part.entry or part.term.rarity > _COMMONEST_ALONE


def _closes(form: Form, part: Part) -> bool:
    """The last of a long lineage is often the family's name."""
    return part.generation is None or (part.generation > 1 and part is form.lineage[-1])


def _own_name(form: Form) -> list[Part]:
    return [part for part in form.lineage if not part.initial] or form.names


def _pairs(one: Part, other: Part) -> list[str]:
    return [f"{x}+{y}" if x < y else f"{y}+{x}" for x in one.term.keys[:2] for y in other.term.keys[:2]]


def _dated_keys(person: Person, form: Form, shift: int) -> list[str]:
    year = person.dates and (person.dates.end or person.dates.start)
    if not year:
        return []
    parts = dict.fromkeys(_own_name(form)[:1] + form.entry[:1])
    return [f"{part.term.keys[0]}@{(year + shift) // _YEARS_TO_A_KEY}" for part in parts]
