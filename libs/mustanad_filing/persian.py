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
            False: Memo(lambda token: self._key_alone(token, False)),
            True: Memo(lambda token: self._key_alone(token, True)),
        }
        self._respelled = {
            False: Memo(lambda word: self.respell(word, False, None)),
            True: Memo(lambda word: self.respell(word, True, None)),
        }
        self._skipped = {
            False: Memo(lambda token: self._article_length(token, False, None)),
            True: Memo(lambda token: self._article_length(token, True, None)),
        }

    def spell(self, text: str, style: Style, steps: Steps) -> bytes:
        """Return the key of a clean phrase."""
        if not style.person:
            text = speak(text, style.arabic, steps)
        if style.literal:
            return GAP.join(filter(None, map(PERSIAN.encode, PIECES.findall(text))))
        tokens = text.split()
        keys = list(map(self._keys[style.person].__getitem__, tokens))
        if steps is not None or None in keys:
            around = ["", *tokens, ""]
            for at, key in enumerate(keys):
                if key is None or steps is not None:
                    keys[at] = self._key_in_place(around[at], tokens[at], around[at + 2], style, steps)
            whole = GAP.join(filter(None, keys)).replace(_JOINS + GAP, b"")
        else:
            whole = GAP.join(filter(None, keys))
        if style.opens and whole.startswith(_ARTICLE):
            first = tokens[0] if keys[0] else next(token for token, key in zip(tokens, keys, strict=True) if key)
            if steps is not None:
                self._article_length(first, style.arabic, steps)
            return whole[self._skipped[style.arabic][first] :]
        return whole

    def _article_length(self, token: str, arabic: bool, steps: Steps) -> int:
        word = next((piece for piece in PIECES.findall(token) if piece[0].isalnum()), "")
        if self._lexicon.has_article(word, not arabic):
            note(steps, "article", word, word[2:])
            return len(_ARTICLE)
        note(steps, "not-article", word)
        return 0

    def _key_alone(self, token: str, person: bool) -> bytes | None:
        """None for a token with a word that cannot be filed without a look at its neighbours."""
        words = [token] if token.isalpha() else PIECES.findall(token) or [""]
        open_ended = words[-1].endswith(("ة", "اء")) and not self._lexicon.has_article(words[-1], True)
        if open_ended or not _DEPEND_ON_NEIGHBOURS.isdisjoint(words):
            return None
        if len(words) == 1:
            return _encode(self.respell(words[0], person, None))
        return GAP.join(filter(None, [_KEYS[self._respelled[person][word]] for word in words]))

    def _key_in_place(self, earlier: str, token: str, later: str, style: Style, steps: Steps) -> bytes:
        """The key of a token, which is a word with whatever punctuation touches it, between two others."""
        pieces = _PIECES[token]
        if len(pieces) == 1:
            return self._word_key(_PIECES[earlier][-1], pieces[0], _PIECES[later][0], style, steps)
        around = [_PIECES[earlier][-1], *pieces, _PIECES[later][0]]
        keys = [self._word_key(around[at], word, around[at + 2], style, steps) for at, word in enumerate(pieces)]
        return GAP.join(filter(None, keys))

    def _word_key(self, before: str, word: str, after: str, style: Style, steps: Steps) -> bytes:
        word = self._respelled[style.person][word] if steps is None else self.respell(word, style.person, steps)
        reason, filed = self._read_in_place(before, word, after if after[:1].isalpha() else "", style)
        if reason and steps is not None:
            note(steps, reason, word, filed)
        return _KEYS[filed] + _JOINS if reason == "be-joined" and _KEYS[after] else _KEYS[filed]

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
        lexicon = self._lexicon
        if word.isascii() or not lexicon.may_be_respelled.search(word):
            return word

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


_PIECES = Memo(lambda token: PIECES.findall(token) or [""])
_KEYS = Memo(_encode)
_ARTICLE = PERSIAN.encode("ال")
#: Stands for a moment after a word that is to be joined to the next.
_JOINS = b"\x00"
