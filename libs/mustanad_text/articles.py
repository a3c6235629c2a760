"""The Arabic article at the start of a title: whether ال is one, and how many characters it takes (PF-3, MA-141).

Filing, the checks of non-filing indicators and the conversion of ISIS records all go by this rule and by the lists in
data/article.txt.
"""

import re
from functools import cache

from mustanad_text.folding import fold_strictly
from mustanad_text.wordlists import read_word_list

#: The article in Latin letters, assimilated or not: al-, el-, ash-Sh (AL-82).
ROMANISED_ARTICLE = re.compile(r"[ae](?:l|(th|dh|sh|zh|[tdrzsn])(?=-\1))-(?=\S)", re.IGNORECASE)
_MARKS = "\u064b-\u0652\u0670\u0640"
_FIRST_WORD = re.compile(f"([اٱ][{_MARKS}]*ل[{_MARKS}]*)(?:[^\\W\\d_]|[{_MARKS}])+")
_SHORTEST_WITH_ARTICLE = 4
_PERSIAN_LETTER = re.compile("[پچژگڤ]")
#: Iraq and Iran put the article before such letters too: in a nisba (الگیلانی), or beside an Arabic sound (الگصاب).
_ARABIC_ALL_THE_SAME = re.compile("[حصضطظعقة]|[یيى](?:ه|ون|[یي]ن)?$")


class Words:
    """A list in which a final * stands for any ending."""

    def __init__(self, items: list[str]) -> None:
        self._whole = frozenset(items)
        self._stems = tuple(item.rstrip("*") for item in items if item.endswith("*"))

    def __contains__(self, word: str) -> bool:
        return word in self._whole or word.startswith(self._stems)


def has_article(word: str, exceptions: Words) -> bool:
    """Tell whether a word begins with the article. It must be spelt as the exceptions are, without vowel marks.

    A word with a letter that Arabic lacks (الگار), or with the ending of a European surname, has none.
    """
    if len(word) < _SHORTEST_WITH_ARTICLE or not word.startswith("ال") or word in exceptions:
        return False
    if _PERSIAN_LETTER.search(word) and not _ARABIC_ALL_THE_SAME.search(word):
        return False
    return not _foreign_ending().search(word)


@cache
def _foreign_ending() -> re.Pattern[str]:
    endings = [item for _, items in read_word_list("mustanad_text", "foreign-endings.txt") for item in items]
    return re.compile(
        f"^ال(?![اأإآ]).+(?:{'|'.join(ending.replace('ی', '[یي]').replace('ک', '[کك]') for ending in endings)})$"
    )


@cache
def _exceptions(persian: bool) -> Words:
    lists = read_word_list("mustanad_text", "article.txt")
    return Words([fold_strictly(item) for label, items in lists if persian or label == "not-article" for item in items])


def arabic_article_length(text: str, *, persian: bool = False) -> int:
    """Count the characters of the article that opens a text, in either script; 0 if there is none.

    With `persian`, the words that have no article in Persian count as exceptions too: الموت is Alamut, and not death.

    >>> arabic_article_length("الأيام"), arabic_article_length("البرت كامو"), arabic_article_length("ash-Shiʻr")
    (2, 0, 4)
    """
    if found := _FIRST_WORD.match(text):
        return found.end(1) if has_article(fold_strictly("ا" + found[0][1:]), _exceptions(persian)) else 0
    return found.end() if (found := ROMANISED_ARTICLE.match(text)) else 0
