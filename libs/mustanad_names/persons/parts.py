"""Groups the tokens of one stretch of a name, between commas, into its parts."""

from collections.abc import Sequence

from mustanad_names.persons.lexicon import Title, feminine_words
from mustanad_names.persons.terms import Term, read_term
from mustanad_names.persons.tokens import ENDINGS, Token, read_tokens
from mustanad_text.folding import fold

_TITLE_WEIGHT = 1.0
_INITIAL_WEIGHT = 1.5
# Everyone once had a kunya and most scholars a laqab, and the same few went with each given name.
_SHARE_OF_BYNAME = 0.7
_NAMEABLE = frozenset(("word", "ordinal", "allah", "islam", "mulk", "dawla", "description"))
_NAMEABLE_AT_END = frozenset(("servant", "known", "din", "zade", "oglu"))
_NUMERALS = ("initial", "ordinal")
_HONORIFIC_COMPOUNDS = frozenset(("din", "dawla", "mulk", "islam"))


class Part:
    """One element of a name: ʻAbd al-Raḥmān, ibn Abī Bakr, al-Suyūṭī."""

    __slots__ = (
        "article", "aside", "entry", "feminine", "generation", "grandson", "initial", "kunya", "place", "son", "term",
        "title", "weight",
    )  # fmt: skip

    def __init__(self, term: Term, son: bool = False, kunya: bool = False, article: bool = False) -> None:
        self.term, self.son, self.kunya, self.article = term, son, kunya, article
        self.title: Title | None = None
        self.initial = False
        self.feminine = False
        """It opens with bint or umm."""
        self.grandson = False
        """It opens with Ibn Bint."""
        self.aside = False
        """It is in brackets or an addition, and so may be left out of another form."""
        self.place = False
        """It follows "of"."""
        self.entry = False
        """It is, or is in, the element that the person is entered under or known by."""
        self.generation: int | None = None
        """0 for the person's own name, 1 for the father's, and so on; None outside the lineage."""
        self.weight = term.rarity * (_SHARE_OF_BYNAME if kunya or term.compound in _HONORIFIC_COMPOUNDS else 1)

    @property
    def laqab(self) -> bool:
        return self.term.compound in _HONORIFIC_COMPOUNDS and not self.son and not self.kunya

    @property
    def nisba(self) -> bool:
        return not self.term.given and not self.term.compound and self.term.word.readings[0][-1] in "Iى"

    def take_as_title(self) -> None:
        """Give the part the low weight of a title."""
        self.weight = _TITLE_WEIGHT

    def __str__(self) -> str:
        term = self.term
        before, after = _AROUND[term.word.arabic].get(term.compound, ("", ""))
        son, kunya, article = _MARKS[term.word.arabic]
        shown = son[self.feminine] * self.son + kunya[self.feminine and not self.son] * self.kunya
        return f"{shown}{before}{article * self.article}{term.written}{after}"


_MARKS = {True: (("ابن ", "بنت "), ("أبو ", "أم "), "ال"), False: (("Ibn ", "Bint "), ("Abū ", "Umm "), "al-")}
_AROUND = {
    True: {"abd": ("عبد ", ""), "din": ("", " الدين"), "dawla": ("", " الدولة"), "mulk": ("", " الملك"),
           "islam": ("", " الإسلام"), "allah": ("", " الله"), "zade": ("", " زاده"), "oglu": ("", " أوغلو")},
    False: {"abd": ("ʻAbd ", ""), "din": ("", " al-Dīn"), "dawla": ("", " al-Dawlah"), "mulk": ("", " al-Mulk"),
            "islam": ("", " al-Islām"), "allah": ("", " Allāh"), "zade": ("", "ʹzādah"), "oglu": ("", "oğlu")},
}  # fmt: skip


class Stretch:
    """The parts between two commas, and the numeration among them."""

    __slots__ = ("number", "parts")

    def __init__(self, tokens: Sequence[Token]) -> None:
        self.parts: list[Part] = []
        self.number = 0
        pending: set[str] = set()
        at = 0
        while at < len(tokens):
            token = tokens[at]
            at += 1
            if "known" in pending and token.written.startswith("بال"):
                token = read_tokens(token.written[1:])[0]
            if token.kind == "number" or (token.kind in _NUMERALS and self._is_numeration(token, pending, tokens[at:])):
                self.number = token.number or (1 if token.written == "I" else 5)
            elif token.kind == "initial":
                self._add_initial(token, pending)
            elif token.kind in _NAMEABLE or (token.kind in _NAMEABLE_AT_END and at == len(tokens)):
                ending, length = ("", 0) if "servant" in pending else _ending(tokens[at : at + 2])
                self._add(token, pending, "abd" if "servant" in pending else ending)
                at += length
            else:
                pending.update(_marks(token, pending))
                continue
            pending = set()

    def _is_numeration(self, token: Token, pending: set[str], rest: Sequence[Token]) -> bool:
        if not self.parts or self.parts[-1].initial or not pending.isdisjoint(("son", "kunya", "servant")):
            return False
        if token.kind == "initial":
            return token.written in ("I", "V") and len(self.parts) <= 2 and (not rest or rest[0].kind != "initial")
        return token.kind == "ordinal" and (token.article or not pending.isdisjoint(("article", "of")))

    def _add_initial(self, token: Token, pending: set[str]) -> None:
        if "known" not in pending:
            part = Part(read_term(token.written), "son" in pending)
            part.initial, part.weight = True, _INITIAL_WEIGHT
            self.parts.append(part)

    def _add(self, token: Token, pending: set[str], compound: str) -> None:
        term = read_term(token.written, compound, token.article)
        part = Part(term, "son" in pending, "kunya" in pending, token.article or "article" in pending)
        part.place, part.entry = "of" in pending, "known" in pending
        part.feminine, part.grandson = "feminine" in pending, "grandson" in pending
        if token.title and not (part.son or part.kunya or compound not in ("", "islam")):
            part.title = token.title
        self.parts.append(part)


def _marks(token: Token, pending: set[str]) -> list[str]:
    """What a small word says of the part that it opens."""
    if token.kind not in ("son", "kunya") or fold(token.written) not in feminine_words():
        return [token.kind]
    if "son" not in pending:
        return [token.kind, "feminine"]
    return [token.kind, "grandson"] if token.kind == "son" else [token.kind]


def _ending(tokens: Sequence[Token]) -> tuple[str, int]:
    """The compound that these tokens close, and how many of them it takes."""
    if tokens and tokens[0].kind in ENDINGS and (tokens[0].kind != "islam" or tokens[0].article):
        return tokens[0].kind, 1
    if len(tokens) == 2 and tokens[0].kind == "article" and tokens[1].kind in ENDINGS:
        return tokens[1].kind, 2
    return "", 0
