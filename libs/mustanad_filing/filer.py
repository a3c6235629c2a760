"""Sort keys: byte strings whose plain order is the filing order.

A key is four bytes of version (the rule set, the edition of the rules, and two of the profile's digest), one byte
for the block of its script, and its place in that block. Rule sets share blocks: a Latin heading has the same place
under all four, so a catalogue stores it once.
"""

from functools import cache
from typing import Literal, get_args

from mustanad_filing.alphabet import GAP, SEPARATORS
from mustanad_filing.arabic import ArabicSpeller
from mustanad_filing.call_numbers import dewey_key, lcc_key
from mustanad_filing.entry import Entry, FilingError
from mustanad_filing.latin import LatinSpeller
from mustanad_filing.layout import Layout, prepared
from mustanad_filing.lexicon import Lexicon
from mustanad_filing.persian import PersianSpeller
from mustanad_filing.profile import Profile
from mustanad_filing.steps import Steps
from mustanad_text.scripts import ARABIC, LATIN, NO_SCRIPT

RuleSet = Literal["nli-fa", "nli-fa-words", "ar", "latin", "dewey", "lcc"]
RULE_SETS: tuple[RuleSet, ...] = get_args(RuleSet)

#: Raised whenever a change to the code changes a key. A change to a word list shows in the digest by itself.
EDITION = 2
#: The blocks of each rule set, in order. A text with no letter files in the first.
BLOCKS: dict[str, tuple[str, ...]] = {
    "nli-fa": ("nli-fa", "latin", "other"),
    "nli-fa-words": ("nli-fa-words", "latin", "other"),
    "ar": ("ar", "latin", "other"),
    "latin": ("latin", "ar", "other"),
    "dewey": ("dewey",),
    "lcc": ("lcc",),
}


class Filer:
    """The rule sets under one profile. Keep it: it remembers the words and headings that it has seen."""

    def __init__(self, profile: Profile | None = None) -> None:
        self.profile = profile or Profile()
        self.lexicon = lexicon = Lexicon(self.profile)
        digest = self.profile.digest()
        self.version = f"{EDITION}.{digest}"
        """Keys may be compared only with keys of the same rule set and version."""
        stamp = bytes(1 + byte % 254 for byte in bytes.fromhex(digest[:4]))
        self._prefixes: dict[tuple[str, str], bytes] = {
            (rules, block): bytes([number, EDITION]) + stamp + bytes([place])
            for number, rules in enumerate(RULE_SETS, 1)
            for place, block in enumerate(BLOCKS[rules], 1)
        }
        persian, arabic, latin = PersianSpeller(lexicon), ArabicSpeller(lexicon), LatinSpeller()
        self._persian = Layout(lexicon, persian, persian, latin, persian=True)
        self._arabic = Layout(lexicon, arabic, arabic, latin, persian=False)
        self._latin = Layout(lexicon, latin, arabic, latin, persian=False)

    def key(self, entry: Entry | str, rules: str = "nli-fa") -> bytes:
        """The sort key of an entry. A plain string is filed as a title, or as a call number."""
        block, place = self.place(entry, rules)
        return self._prefixes[rules, block] + place

    def key_at(self, rules: str, block: str, place: bytes) -> bytes:
        """Return the whole sort key of a place in a block."""
        return self._prefixes[rules, block] + place

    def place(self, entry: Entry | str, rules: str, steps: Steps = None) -> tuple[str, bytes]:
        """The block in which an entry files under a rule set, and its place there."""
        if isinstance(entry, str):
            entry = Entry(entry)
        if rules not in BLOCKS:
            raise FilingError(f'there is no rule set "{rules}": choose from {", ".join(RULE_SETS)}')
        if rules in ("dewey", "lcc"):
            return rules, (dewey_key if rules == "dewey" else lcc_key)(entry.file_as or entry.text, steps)
        script = prepared(entry.file_as or entry.text)[2]
        if script == LATIN or (script == NO_SCRIPT and rules == "latin"):
            return "latin", self._latin.key(entry, steps)
        if script not in (ARABIC, NO_SCRIPT):
            return "other", self._latin.key(entry, steps)
        if rules in ("ar", "latin"):
            return "ar", self._arabic.key(entry, steps)
        by_word = self._persian.key(entry, steps)
        return rules, by_word.replace(GAP, b"") if rules == "nli-fa" else by_word

    def places(self, entry: Entry) -> dict[str, bytes]:
        """The place of a heading in every block that holds it, which is all that the four text rule sets need."""
        script = prepared(entry.file_as or entry.text)[2]
        if script not in (ARABIC, NO_SCRIPT):
            return {"latin" if script == LATIN else "other": self._latin.key(entry)}
        by_word = self._persian.key(entry)
        places = {"nli-fa": by_word.replace(GAP, b""), "nli-fa-words": by_word, "ar": self._arabic.key(entry)}
        return places if script == ARABIC else {**places, "latin": self._latin.key(entry)}

    def anchor(self, entry: Entry | str, rules: str) -> tuple[str, bytes]:
        """The block, and the bytes that begin the place of every entry whose heading begins as this one."""
        block, place = self.place(entry, rules)
        return block, place.rstrip(SEPARATORS)

    def forget(self) -> None:
        """Drop the remembered headings, but not the remembered words."""
        prepared.cache_clear()
        for layout in (self._persian, self._arabic, self._latin):
            layout.forget()


@cache
def default_filer() -> Filer:
    """Return the filer that has the shipped profile."""
    return Filer()


def sort_key(entry: Entry | str, rules: str = "nli-fa") -> bytes:
    """The sort key of an entry under the shipped profile."""
    return default_filer().key(entry, rules)
