"""The Arabic rules for letters and words: word by word, without the article, digits by value."""

import re
from functools import partial

from mustanad_filing.alphabet import ARABIC, GAP
from mustanad_filing.cleaning import PIECES
from mustanad_filing.lexicon import Lexicon
from mustanad_filing.memo import Memo
from mustanad_filing.spoken import without_thousands_marks
from mustanad_filing.steps import Steps, Style, note

#: Names that are written now as one word and now as two. They file as two.
_COMPOUND = re.compile("((?:ال)?عبد)(ال..+|ربه)|([اأ]بو)(?!اب|ی[نه]$|ته|تی$)(...+)|(..+)(?<!^ال)(?<!^وال)(الدین|الله)")
_MAY_BE_COMPOUND = re.compile("عبد|بو|الدین|الله")
_KINSHIP = frozenset(("ابن", "إبن", "بن", "ابو", "أبو", "ابی", "أبی", "ابا", "أبا", "ام", "أم"))


class ArabicSpeller:
    alphabet = ARABIC

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._opening_text = Memo(partial(self._token_key, Style(opens=True), None))
        self._in_text = Memo(partial(self._token_key, Style(opens=False), None))
        self._in_name = Memo(partial(self._token_key, Style(name=True), None))
        self._in_person = Memo(partial(self._token_key, Style(person=True, name=True), None))

    def spell(self, text: str, style: Style, steps: Steps) -> bytes:
        """Return the key of a clean phrase."""
        if not style.literal:
            tokens = text.split()
            memo = self._in_person if style.person else self._in_name if style.name else self._in_text
            keys = list(map(memo.__getitem__, tokens))
            first = -1
            if style.opens and not style.name and any(keys):
                first = 0 if keys[0] else next(at for at, key in enumerate(keys) if key)
                keys[first] = self._opening_text[tokens[first]]
            for at, token in enumerate(tokens) if steps is not None else ():
                self._token_key(style._replace(opens=at == first), steps, token)
            # A name that is nothing but أم or ابن keeps it.
            if whole := GAP.join(filter(None, keys)):
                return whole
        return GAP.join(filter(None, map(ARABIC.encode, PIECES.findall(without_thousands_marks(text)))))

    def _token_key(self, style: Style, steps: Steps, token: str) -> bytes:
        words = [token]
        if not token.isalpha():
            words = [piece for piece in PIECES.findall(without_thousands_marks(token)) if piece[0].isalnum()]
        if words and style.opens and not style.name:
            words[0] = self._without_article(words[0], steps)
        return GAP.join(filter(None, [self._key(word, style.name, style.person, steps) for word in words]))

    def _without_article(self, word: str, steps: Steps) -> str:
        if self._lexicon.has_article(word, False):
            note(steps, "ar-article", word, word[2:])
            return word[2:]
        if word.startswith("ال"):
            note(steps, "not-article", word)
        return word

    def _key(self, word: str, name: bool, person: bool, steps: Steps) -> bytes:
        words = [word]
        if _MAY_BE_COMPOUND.search(word) and (found := _COMPOUND.fullmatch(word)):
            words = [part for part in found.groups() if part]
            note(steps, "ar-compound", word, " ".join(words))
        if person and self._lexicon.profile.skip_ibn_abu_umm and words[0] in _KINSHIP:
            note(steps, "ar-kinship", words.pop(0))
        if name and "ال" in word:
            words = [self._without_article(part, steps) for part in words]
        return ARABIC.encode(words[0]) if len(words) == 1 else GAP.join(map(ARABIC.encode, words))
