"""The rules in force: the catalogue's profile and its cataloguers' overrides."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from mustanad_filing import Entry, Filer
from mustanad_text.folding import fold_strictly, words

_SUBDIVISION = " -- "
#: As a subdivision is typed where it has no subfield of its own. Before anything but a word, it is an open date.
_TYPED_SUBDIVISION = re.compile(r" ?-- ?(?=[^\W\d])")


@lru_cache(maxsize=30_000)
def heading_key(heading: str) -> str:
    """Return a key that is the same however a heading is typed and punctuated."""
    return " ".join(words(fold_strictly(heading)))


@dataclass(frozen=True, slots=True)
class Policy:
    filer: Filer
    overrides: Mapping[str, str]
    """Filing forms, by the identity of their headings."""
    foreign: frozenset[str] = frozenset()
    """The names in ال that authorities show to be foreign."""

    def applied(self, entry: Entry, heading: str) -> Entry:
        """The entry with the override of its heading, or of the name that its title or subdivisions follow."""
        if not self.overrides or entry.file_as:
            return entry
        if not entry.uniform_title and (form := self.overrides.get(heading_key(heading))):
            return entry._replace(file_as=form)
        name, dash, topics = _TYPED_SUBDIVISION.sub(_SUBDIVISION, entry.text).partition(_SUBDIVISION)
        form = self.overrides.get(heading_key(name)) or self.overrides.get(heading_key(heading))
        return entry._replace(file_as=form + dash + topics) if form else entry
