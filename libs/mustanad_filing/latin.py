"""The rules for the Latin script, and for any other but Arabic: word by word on NACO-normalised text."""

import re

from mustanad_filing.alphabet import ARABIC, FIRM_GAP
from mustanad_filing.cleaning import PIECES
from mustanad_filing.memo import Memo
from mustanad_filing.spoken import without_thousands_marks
from mustanad_filing.steps import Steps, Style, note

#: al- and el-, and the forms that take the sound of the next letter (ash-Shāfiʻī). Al-i is Persian for "the house of".
_ARTICLE = re.compile(r"\W*(?:[ae]l- ?(?![ie] )|[ae](sh|th|dh|[tdrzsn])-(?=\1))(?=[a-z])")
_KEPT_SIGNS = "&+#"


def _key(piece: str) -> bytes:
    return ARABIC.encode(piece) or "".join(sign for sign in piece if sign in _KEPT_SIGNS).encode()


class LatinSpeller:
    alphabet = ARABIC

    def __init__(self) -> None:
        self._keys = Memo(_key)
        self._tokens = Memo(self._token_key)

    def _token_key(self, token: str) -> bytes:
        if token.isascii() and token.isalpha():
            return token.encode()
        pieces = PIECES.findall(without_thousands_marks(token.replace("[", "").replace("]", "")))
        return FIRM_GAP.join(filter(None, map(self._keys.__getitem__, pieces)))

    def spell(self, text: str, style: Style, steps: Steps) -> bytes:
        """Return the key of a clean phrase."""
        if style.opens and not style.literal and "-" in text and (found := _ARTICLE.match(text)):
            note(steps, "latin-article", found[0])
            text = text[found.end() :]
        return FIRM_GAP.join(filter(None, map(self._tokens.__getitem__, text.split())))
