"""The Persian rules for letters and words, PF-1 to PF-19."""

import re

from mustanad_filing.alphabet import GAP, PERSIAN
from mustanad_filing.cleaning import PIECES, SMALL_ALEF, TANWIN
from mustanad_filing.lexicon import Lexicon
from mustanad_filing.memo import Memo
from mustanad_filing.spoken import speak
from mustanad_filing.steps import Steps, Style, note

#: The Persian letter for each Latin initial, from the table under PF-4.
_INITIALS = dict(zip("abcdefghijklmnopqrstuvwxyz", "ابسدافجهاجکلمنوپکرستیووزیز", strict=True))
_DEPEND_ON_NEIGHBOURS = frozenset(("ابن", "إبن", "ی", "اله", "الهی", "به", *_INITIALS))
_JOINED_IBN = re.compile("(.{2,})ابن(.{3,})")
_JOINED_CONSTRUCT = re.compile("ة(?=ال)|(?<=[اآ])ة")
_RELATIVES = frozenset(("الذی", "التی", "الذین", "الی", "الا"))


class PersianSpeller:
    alphabet = PERSIAN

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._keys = {
            False: Memo(lambda word: self._key_alone(word, False)),
            True: Memo(lambda word: self._key_alone(word, True)),
        }

    def spell(self, text: str, style: Style, steps: Steps) -> bytes:
        if not style.person:
            text = speak(text, style.arabic, steps)
        pieces = PIECES.findall(text)
        if style.literal:
            return GAP.join(filter(None, map(PERSIAN.encode, pieces)))
        keys: list[bytes | None] = [None] * len(pieces)
        if steps is None:
            keys = list(map(self._keys[style.person].__getitem__, pieces))
        if None in keys:
            for at, key in enumerate(keys):
                if key is None:
                    keys[at] = self._key_in_place(pieces, at, style, steps)
        whole = GAP.join(filter(None, keys))
        if _JOINS in whole:
            whole = whole.replace(_JOINS + GAP, b"")
        return self._without_article(whole, pieces, style, steps) if style.opens and "ال" in text else whole

    def _without_article(self, key: bytes, pieces: list[str], style: Style, steps: Steps) -> bytes:
        first = next((piece for piece in pieces if piece[0].isalnum()), "")
        if not first.startswith("ال"):
            return key
        if self._lexicon.has_article(first, not style.arabic) and key.startswith(_ARTICLE):
            note(steps, "article", first, first[2:])
            return key[len(_ARTICLE) :]
        note(steps, "not-article", first)
        return key

    def _key_alone(self, word: str, person: bool) -> bytes | None:
        """None for a word that cannot be filed without a look at its neighbours."""
        if word in _DEPEND_ON_NEIGHBOURS or word.endswith(("ة", "اء")):
            return None
        return _encode(self.respell(word, person, None))

    def _key_in_place(self, pieces: list[str], at: int, style: Style, steps: Steps) -> bytes:
        word = self.respell(pieces[at], style.person, steps)
        before = pieces[at - 1] if at else ""
        after = pieces[at + 1] if at + 1 < len(pieces) and pieces[at + 1][0].isalpha() else ""
        reason, filed = self._read_in_place(before, word, after, style)
        if reason:
            note(steps, reason, word, filed)
        return _encode(filed) + (_JOINS if reason == "be-joined" and _encode(after) else b"")

    def _read_in_place(self, before: str, word: str, after: str, style: Style) -> tuple[str, str]:
        lexicon = self._lexicon
        if word.endswith("ة"):
            sounded = self._is_construct(word, after, style)
            return ("ta-sounded", word[:-1] + "ت") if sounded else ("ta-silent", word[:-1] + "ه")
        if word.endswith("اء"):
            definite = lexicon.has_article(word, True) or lexicon.has_article(after, True)
            alone = not after or style.person or style.arabic or definite or after in lexicon["no-ezafe-before"]
            return ("final-hamza", word[:-1]) if alone else ("hamza-ezafe", word[:-1] + "ی")
        if word in ("ابن", "إبن"):
            named = before[:1].isalpha() if style.person else lexicon.is_given_name(before)
            return ("ibn", "بن") if named and after else ("ibn-as-written", word)
        if word == "ی" and before.endswith("ه") and not style.person and not lexicon.profile.ezafe_counts:
            return "silent-ezafe", ""
        if word in ("اله", "الهی") and before in lexicon["before-allah"] and (style.person or word == "اله"):
            return "two-spellings", "الل" + word[2:]
        if word == "به" and after in lexicon["be-adverbs"] and not style.person:
            return "be-joined", "ب"
        if word in _INITIALS and style.name:
            return "initial", _INITIALS[word]
        return "", word

    def _is_construct(self, word: str, after: str, style: Style) -> bool:
        lexicon = self._lexicon
        if not after or lexicon.has_article(word, False) or word in lexicon["given-names"]:
            return False
        if after.startswith("ال"):
            return after not in _RELATIVES
        return (
            not style.person
            and (after in lexicon["construct-before"] or after in lexicon["given-names"])
            and (after != "علی")
        )

    def respell(self, word: str, person: bool, steps: Steps) -> str:
        """What the rules make of one word, whatever stands beside it."""
        if word.isascii():
            return word
        lexicon = self._lexicon

        def change(reason: str, changed: str) -> None:
            nonlocal word
            if changed != word:
                note(steps, reason, word, changed)
                word = changed

        change("two-spellings", lexicon.spellings[person].respell(word))
        if TANWIN in word:
            change("tanwin", word.replace("ة" + TANWIN, "ت").replace("ء" + TANWIN, ""))
        if "اله" in word and (found := lexicon.misspelt_allah.match(word)):
            change("two-spellings", f"{found[1]}الله{word[found.end() :]}")
        if "ابن" in word and (found := _JOINED_IBN.match(word)) and lexicon.is_given_name(found[1]):
            change("ibn", f"{self.respell(found[1], person, None)}بن{self.respell(found[2], person, None)}")
        if SMALL_ALEF in word:
            change("maqsura", word.replace("ی" + SMALL_ALEF, "ا"))
        elif "ی" in word and (found := lexicon.maqsura[person].match(word)):
            change("maqsura", f"{found[1]}ا{word[found.end() :]}")
        if "ة" in word and not (word.startswith("ال") and "ةال" in word):
            change("ta-sounded", _JOINED_CONSTRUCT.sub("ت", word))
        if word.endswith(("ۀ", "هء")):
            bare = word[:-1].removesuffix("ه" if word[-1] == "ء" else "") + "ه"
            change(*(("ezafe-counts", bare + " ی") if lexicon.profile.ezafe_counts else ("silent-ezafe", bare)))
        if word[0] == "ب" and not person:
            if word[1:] in lexicon["be-nouns"]:
                change("be-apart", "به " + word[1:])
            elif word[1:2] == "ه" and word[2:] in lexicon["be-adverbs"]:
                change("be-joined", "ب" + word[2:])
        return word


def _encode(words: str) -> bytes:
    return GAP.join(map(PERSIAN.encode, words.split())) if " " in words else PERSIAN.encode(words)


_ARTICLE = PERSIAN.encode("ال")
#: Stands for a moment after a word that is to be joined to the next.
_JOINS = b"\x00"
