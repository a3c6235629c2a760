"""The form of entry for bodies and meetings (AL-31, AL-61 to AL-63)."""

import re

from mustanad_aldoc.articles import article_length
from mustanad_aldoc.tables import listed, plain
from mustanad_text.folding import tidy
from mustanad_text.ordinals import read_ordinal
from mustanad_text.scripts import ARABIC, script_of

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
    parts = [part for part in tidy(name).split() if plain(part) not in listed("frequency")]
    keys = [(word, at) for at, part in enumerate(parts) for word in plain(part).split()]
    folded = [word for word, _ in keys]
    for start in range(len(folded)):
        if (found := read_ordinal(folded, start)) is None:
            continue
        number, end = found
        before, after = folded[start - 1] if start else "", "".join(folded[end : end + 1])
        # A Latin name opens with its number; a later ordinal belongs to the subject.
        opens = start == 0 or folded[:start] == ["the"] or script_of(name) == ARABIC
        if opens and before not in listed("counted-before") and not _counts_something_else(folded, end, after):
            if rest := parts[: keys[start][1]] + parts[keys[end - 1][1] + 1 :]:
                return " ".join(rest[1:] if before == "the" and len(rest) > 1 else rest), number
            break
    return " ".join(parts) or tidy(name), None


def _counts_something_else(folded: list[str], end: int, after: str) -> bool:
    """`Third World Forum` does; `Third World Congress of ...` is taken for a numbered congress."""
    numbered = re.fullmatch("congress|conference|assembly|symposium", "".join(folded[end + 1 : end + 2]))
    return after in listed("counted-after") and not numbered


def meeting_heading(name: str, date: str | None = None, place: str | None = None, number: int | None = None) -> str:
    """`name (number: date: place)`, without the parts that are missing. The number may still be in the name."""
    bare, own = meeting_name(name)
    additions = ": ".join(tidy(str(part)) for part in (number or own, date, place) if part)
    return f"{bare} ({additions})" if additions else bare
