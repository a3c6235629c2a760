"""Reads what a heading stands for where that is not the person named: a spirit, a character, a school, a family."""

import re
from collections.abc import Iterable

from mustanad_marc.record import Field
from mustanad_names.persons import lexicon
from mustanad_text.folding import fold, words

FAMILY = "family"
_BRACKETED = re.compile(r"\(([^()]*)\)?")
_OPENING = re.compile(r"\W*(pseudo|عائله|اسره|خاندان|خانواده|دودمان)\W+\w")
_CLOSING_WORD = re.compile("family|dynasty|school of|follower of|workshop of|circle of")
_CLOSING = re.compile(rf"\w\W+({_CLOSING_WORD.pattern})\W*$")
_ARTICLE = re.compile("^ال(?=..)")
_LONGEST_ADDITION = 5
# These are also names, and words in the names of posts: Rūḥ Allāh, مدير مدرسة.
_ONLY_ALONE = ("spirit", "school", "family", "follower", "workshop")


def read_persona(fields: Iterable[Field]) -> str:
    """The kind in personas.txt that any of a heading's forms names. Any other $j is a kind of its own."""
    return next(filter(None, map(_persona, fields)), "")


def _persona(field: Field) -> str:
    name = fold(" ".join(field.values("a")))
    if "(" not in name and not field.has("cj") and not _OPENING.match(name) and not _CLOSING_WORD.search(name):
        return ""
    stated = [found[1] for found in (_OPENING.match(name), _CLOSING.search(name)) if found]
    additions = [fold(text) for text in field.values("cj")]
    stated += additions + [found for text in (name, *additions) for found in _BRACKETED.findall(text)]
    kind = next(filter(None, (_kind(piece) for text in stated for piece in text.split(":"))), "")
    return kind or ("attributed" if field.values("j") else "")


def _kind(addition: str) -> str:
    said = [_ARTICLE.sub("", word) for word in words(addition)][:_LONGEST_ADDITION]
    kinds = lexicon.personas()
    if kind := kinds.get(" ".join(said)):
        return kind
    phrases = (" ".join(said[at : at + length]) for at in range(len(said)) for length in (1, 2))
    return next((kinds[phrase] for phrase in phrases if kinds.get(phrase, _ONLY_ALONE[0]) not in _ONLY_ALONE), "")
