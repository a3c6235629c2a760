"""Capitals in Latin script (AL-81 to AL-84). Nothing is lowered but the Arabic article, so proper names are safe."""

import re
from typing import Literal, get_args

from mustanad_aldoc.articles import ROMANISED_ARTICLE, article_length
from mustanad_aldoc.tables import listed, plain

Context = Literal["person_heading", "title", "title_main_entry", "english_body", "french_body", "romanised_arabic_body"]


def _capital(text: str) -> str:
    """Raise the first letter. After the Arabic article, which is lowered, it is the next letter."""
    if found := ROMANISED_ARTICLE.match(text):
        return found[0].lower() + _raised(text[found.end() :])
    return _raised(text)


def _raised(text: str) -> str:
    return re.sub(r"^([\[(\"'‘’ʻʼ«“]*)(\w)", lambda found: found[1] + found[2].title(), text)


def _title(text: str) -> str:
    """A capital opens the title, a parallel or alternative title and a section, but not a subtitle."""
    pieces = re.split(r"((?<=\w{4})\. | = |, or, )", text)
    return "".join(piece if at % 2 else _capital(piece) for at, piece in enumerate(pieces))


def capitalise(text: str, context: Context) -> str:
    """The text with the capitals that its kind of element needs."""
    if context not in get_args(Context):
        raise ValueError(f"the context is one of {', '.join(get_args(Context))}, not {context!r}")
    if context == "title":
        return _title(text)
    if context == "title_main_entry":
        skip = article_length(text) or article_length(text, "eng")
        return _title(text[:skip] + _raised(text[skip:]))
    first, *rest = text.split(" ")
    if context == "person_heading":
        small = listed("preposition") | listed("article") | listed("contraction") | {"ibn", "bin", "bint", "of", "the"}
    elif context == "english_body":
        small = listed("minor")
    else:
        small = frozenset(map(plain, rest[plain(first) in listed("french-adjective") :]))
    kept = (word if plain(word) in small and not word.startswith("(") else _capital(word) for word in rest)
    return " ".join([_capital(first), *kept])
