"""Initial articles, for the non-filing indicator and for capitals."""

import re
import unicodedata

from mustanad_aldoc.tables import listed, plain

#: The Arabic article in Latin letters, assimilated or not (AL-82).
ROMANISED_ARTICLE = re.compile(r"[ae](?:l|(th|dh|sh|zh|[tdrzsn])(?=-\1))-(?=\S)", re.IGNORECASE)
_FIRST_WORD = re.compile(r"([^\W\d_]{1,4})(?: |(?<=[lL])['’])(?=\S)")


def article_length(text: str, language: str = "und") -> int:
    """How many characters an initial article takes, with the marks around it; 0 if there is none."""
    start = len(text) - len(text.lstrip("[(\"'«“"))
    rest = text[start:]
    key = plain(rest[:40])
    length = 0
    if rest.startswith("ال"):
        word = key.partition(" ")[0]
        if len(word) > 3 and word not in listed("not-arabic-article") and language != "per":
            length = 2
    elif found := ROMANISED_ARTICLE.match(rest):
        length = found.end()
    elif (found := _FIRST_WORD.match(rest)) and plain(found[1]) in listed(f"article-{language}"):
        length = 0 if " ".join(key.split()[:2]) in listed("not-article") else found.end()
    while length and unicodedata.category(rest[length : length + 1] or " ") == "Mn":
        length += 1
    return start + length if 0 < length < len(rest) else 0
