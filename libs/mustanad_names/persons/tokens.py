"""Sorts the words of a personal name into classes, and takes apart those that are written as one: Abdurrahman."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from mustanad_names.persons import lexicon
from mustanad_names.persons.lexicon import Title
from mustanad_text.folding import APOSTROPHES, fold
from mustanad_text.ordinals import ordinal_value, roman_value

#: The classes that close a compound: Nūr al-Dīn, Sayf al-Dawlah, Hibat Allāh, Qāḍīzādah.
ENDINGS = frozenset(("din", "dawla", "mulk", "islam", "allah", "zade", "oglu"))


class Token(NamedTuple):
    kind: str
    """A class of name-words.txt, or "word", "initial", "number" or "ordinal"."""
    written: str
    """Without the Arabic article."""
    article: bool = False
    title: Title | None = None
    number: int = 0
    lower_case: bool = False


_NO_APOSTROPHES = dict.fromkeys(map(ord, APOSTROPHES))
_VOWEL = "[aeiouāīūâîûüıé]"
_ASSIMILATED = r"(?:l|(?P<sun>[rsnztdşš]h?)(?=(?P=sun)))"
# Each pattern's groups are the words that it stands for.
_JOINED = [
    (re.compile(pattern), words)
    for pattern, words in [
        ("عبد(?P<x>ال...*|ربه?|علي)", "عبد {x}"),
        ("ابو(?P<x>...+)", "ابو {x}"),
        ("[بلو]?(?P<x>ابن|ابي|ابو)", "{x}"),
        ("لل(?P<x>شيخ|امام|حافظ|علامه|قاضي|سيد)", "ال{x}"),
        ("(?P<x>محمد|احمد)(?P<y>بن)", "{x} {y}"),
        ("(?P<x>بن)(?P<y>عبد.*)", "{x} {y}"),
        ("aben(?P<x>....+)", "ibn {x}"),
        ("(?P<x>...*)(?P<y>الدين|الدوله|الله|الملك|الاسلام|زاده|اوغل[وي])", "{x} {y}"),
        (f"[aā]bd{_VOWEL}{{0,2}}l+[aā]h?", "abd allah"),
        (f"[aā]b[de]{_VOWEL}{{0,2}}l(?P<x>at[iīî]f)", "abd l{x}"),
        (f"[aāə]bd{_VOWEL}{{0,2}}{_ASSIMILATED}(?P<x>...+)", "abd al {x}"),
        (f"[aāə]bd{_VOWEL}{{1,2}}(?P<x>ra[hḥz]...*)", "abd al {x}"),
        (f"[aeə]b(?:ou|[uoūûü]){_ASSIMILATED}?(?P<x>....+)", "abu {x}"),
        (f"(?P<x>...*?){_VOWEL}{{1,2}}(?:[dl]d|tt|d(?=ine))(?:[iīî]|ee)ne?", "{x} al din"),
        ("(?P<x>...+?)[aeou]{1,2}ll[aāâ]h", "{x} allah"),
        ("(?P<x>...+)z[aāâ]d[aei]h?", "{x} zadah"),
        ("(?P<x>...+)[oū](?:[gğǧ]|gh)l[uūī]", "{x} oglu"),
    ]
]
_ARABIC_ARTICLE = re.compile("^[اٱ][\u064b-\u0652]*ل(?=..)")
_GLUED_TITLE = re.compile("(الشيخ|السيد|الدكتور|الاستاذ|الامير|الامام)(...+)")
_LATIN_ORDINALS = {"awwal": 1, "thani": 2, "thalith": 3, "first": 1, "second": 2, "third": 3, "ier": 1, "1er": 1}
_HIGHEST_NUMERATION = 30
_SHORTEST_HALF = 3


@lru_cache(maxsize=30_000)
def read_tokens(written: str) -> tuple[Token, ...]:
    """The tokens of one word as `split_words` gives it."""
    text = fold(written)
    arabic = not text.isascii() and "\u0600" <= text[0] <= "\u06ff"
    lower = not arabic and written.translate(_NO_APOSTROPHES)[:1].islower()
    if number := _numeral(written, text):
        return (Token("number", written, number=number),)
    if len(text) == 1 and not (text in lexicon.small_words() and (lower or text == "و" or len(written) > 1)):
        return (Token("initial" if text.isalpha() else "noise", written),)
    if kind := lexicon.small_words().get(text):
        if kind == "allah":
            return (Token(kind, "الله" if arabic else "Allāh"),)
        bare = text.removeprefix("ال") if kind in ENDINGS or kind == "known" else text
        return (Token(kind, bare if arabic else written, bare != text, lexicon.titles().get(bare), 0, lower),)
    if words := _taken_apart(written, text, arabic):
        return tuple(token._replace(lower_case=False) for word in words for token in read_tokens(word))
    if any(map(str.isdigit, text)):
        return (Token("noise", written),)
    article = arabic and _has_article(written, text)
    bare = text[2:] if article else text
    value = (ordinal_value(text) if article else None) or _LATIN_ORDINALS.get(text, 0)
    kind = "ordinal" if 0 < value <= _HIGHEST_NUMERATION else "word"
    return (Token(kind, bare if arabic else written, article, lexicon.titles().get(bare), value, lower),)


def _numeral(written: str, text: str) -> int:
    value = roman_value(text) if written.isupper() and len(text) > 1 and set(text) <= set("ivx") else None
    if text.isdecimal() and len(text) < 3:
        value = int(text)
    return value if value and value <= _HIGHEST_NUMERATION else 0


def _has_article(written: str, text: str) -> bool:
    """إلياس and ألفرد have none, and neither has a listed name whose hamza was left off."""
    listed = text in lexicon.given_names().by_spelling
    return len(text) > 3 and not listed and bool(_ARABIC_ARTICLE.match(unicodedata.normalize("NFKC", written)))


def _taken_apart(written: str, text: str, arabic: bool) -> list[str]:
    given = lexicon.given_names().by_spelling
    if text in given:
        return []
    if text in lexicon.latin_names():
        return lexicon.latin_names()[text]
    plain = text if arabic else unicodedata.normalize("NFC", written.translate(_NO_APOSTROPHES).lower())
    for pattern, template in _JOINED:
        if (found := pattern.fullmatch(plain)) and (words := template.format(**found.groupdict()).split()) != [text]:
            return words
    if arabic and text.startswith("ال") and (glued := _GLUED_TITLE.fullmatch(text)):
        return list(glued.groups())
    # Persian joins two given names (محمدباقر, Alireza).
    for cut in range(_SHORTEST_HALF, len(text) - _SHORTEST_HALF + 1):
        first, second = text[:cut], text[cut:]
        if second in given and first in given:
            return [first, second]
    return []
