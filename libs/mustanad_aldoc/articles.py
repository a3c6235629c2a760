"""Initial articles, for the non-filing indicator and for capitals."""

import re

from mustanad_aldoc.tables import listed, plain
from mustanad_text.articles import ROMANISED_ARTICLE as ROMANISED_ARTICLE
from mustanad_text.articles import arabic_article_length

_FIRST_WORD = re.compile(r"([^\W\d_]{1,4})(?: |(?<=[lL])['’])(?=\S)")


def article_length(text: str, language: str = "und") -> int:
    """How many characters an initial article takes, with the marks around it; 0 if there is none."""
    start = len(text) - len(text.lstrip("[(\"'«“"))
    rest = text[start:]
    length = arabic_article_length(rest, persian=language == "per")
    if not length and (found := _FIRST_WORD.match(rest)) and plain(found[1]) in listed(f"article-{language}"):
        length = 0 if " ".join(plain(rest[:40]).split()[:2]) in listed("not-article") else found.end()
    return start + length if 0 < length < len(rest) else 0
