"""The form of entry for bodies and meetings (AL-31, AL-61 to AL-63)."""

from mustanad_aldoc.articles import article_length
from mustanad_aldoc.tables import listed, plain
from mustanad_text.folding import tidy
from mustanad_text.scripts import ARABIC, script_of
from mustanad_text.session_numbers import split_session_number

_LONGEST_TERM = 3


def corporate_entry(name: str, qualifier: str | None = None) -> str:
    """A body's name without an English or French article or a needless term of incorporation, and its qualifier."""
    text = tidy(name)
    skip = article_length(text) if text[:1].isalpha() and script_of(text) != ARABIC else 0
    if skip and "-" not in text[:skip]:
        text = text[skip].upper() + text[skip + 1 :]
    parts = text.split()
    if listed("body") & set(plain(text).split()):
        while size := _closing_term(parts):
            parts = parts[:-size]
            parts[-1] = parts[-1].rstrip(",،")
    return " ".join(parts) + (f" ({tidy(qualifier)})" if qualifier else "")


def _closing_term(parts: list[str]) -> int:
    sizes = range(min(_LONGEST_TERM, len(parts) - 2), 0, -1)
    return next((size for size in sizes if plain(" ".join(parts[-size:])) in listed("incorporation")), 0)


def meeting_name(name: str) -> tuple[str, int | None]:
    """A meeting's name without its number and frequency, and the number."""
    whole = " ".join(part for part in tidy(name).split() if plain(part) not in listed("frequency")) or tidy(name)
    rest, number = split_session_number(whole)
    return (rest, number) if rest else (whole, None)


def meeting_heading(name: str, date: str | None = None, place: str | None = None, number: int | None = None) -> str:
    """`name (number: date: place)`, without the parts that are missing. The number may still be in the name."""
    bare, own = meeting_name(name)
    additions = ": ".join(tidy(str(part)) for part in (number or own, date, place) if part)
    return f"{bare} ({additions})" if additions else bare
