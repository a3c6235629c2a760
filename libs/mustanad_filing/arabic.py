"""The Arabic rules for letters and words: word by word, without the article, digits by value."""

import re

from mustanad_filing.alphabet import ARABIC, GAP
from mustanad_filing.cleaning import PIECES
from mustanad_filing.lexicon import Lexicon
from mustanad_filing.memo import Memo
from mustanad_filing.spoken import without_thousands_marks
from mustanad_filing.steps import Steps, Style, note

#: Names that are written now as one word and now as two. They file as two.
_COMPOUND = re.compile("((?:ال)?عبد)(ال..+|ربه)|([اأ]بو)(?!اب|ی[نه]$|ته|تی$)(...+)|(..+)(?<!^ال)(?<!^وال)(الدین|الله)")
_KINSHIP = frozenset(("ابن", "إبن", "بن", "ابو", "أبو", "ابی", "أبی", "ابا", "أبا", "ام", "أم"))


class ArabicSpeller:
    alphabet = ARABIC

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._in_text = Memo(lambda word: self._key(word, False, False, None))
        self._in_name = Memo(lambda word: self._key(word, True, False, None))
        self._in_person = Memo(lambda word: self._key(word, True, True, None))

    def spell(self, text: str, style: Style, steps: Steps) -> bytes:
        pieces = PIECES.findall(without_thousands_marks(text) if "," in text or "٬" in text else text)
        if style.literal:
            return GAP.join(filter(None, map(ARABIC.encode, pieces)))
        memo = self._in_person if style.person else self._in_name if style.name else self._in_text
        if steps is None:
            keys = list(map(memo.__getitem__, pieces))
        else:
            keys = [self._key(piece, style.name, style.person, steps) for piece in pieces]
        if style.opens and not style.name and "ال" in text:
            first = next(at for at, piece in enumerate(pieces) if piece[0].isalnum())
            if pieces[first].startswith("ال"):
                keys[first] = self._key(self._without_article(pieces[first], steps), False, False, None)
        # A name that is nothing but أم or ابن keeps it.
        return GAP.join(filter(None, keys)) or GAP.join(filter(None, map(ARABIC.encode, pieces)))

    def _without_article(self, word: str, steps: Steps) -> str:
        if self._lexicon.has_article(word, False):
            note(steps, "ar-article", word, word[2:])
            return word[2:]
        if word.startswith("ال"):
            note(steps, "not-article", word)
        return word

    def _key(self, word: str, name: bool, person: bool, steps: Steps) -> bytes:
        words = [word]
        if found := _COMPOUND.fullmatch(word):
            words = [part for part in found.groups() if part]
            note(steps, "ar-compound", word, " ".join(words))
        if person and self._lexicon.profile.skip_ibn_abu_umm and words[0] in _KINSHIP:
            note(steps, "ar-kinship", words.pop(0))
        if name:
            words = [self._without_article(part, steps) for part in words]
        return GAP.join(map(ARABIC.encode, words))
