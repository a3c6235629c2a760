"""Reads who sends an embassy or consulate, and who receives it (CM-67, CM-68)."""

import re
from typing import NamedTuple

from mustanad_names.bodies.lexicon import listed
from mustanad_names.bodies.terms import Term, read_terms
from mustanad_text.folding import fold

_MISSIONS = frozenset(("state-embassy", "state-legation", "state-consulate"))
_WORD = re.compile(r"[^\s,،()-]+|[,،]")


class Mission(NamedTuple):
    sender: tuple[Term, ...]
    title: tuple[Term, ...]
    """Embassy, Consulate General."""
    host: tuple[Term, ...]


def is_mission(terms: tuple[Term, ...]) -> bool:
    """Whether a level names a mission itself, and not its library or its school."""
    kind = next((term for term in terms if term.group == "kind"), None)
    return kind is not None and not _MISSIONS.isdisjoint(kind.senses)


def is_consulate(terms: tuple[Term, ...]) -> bool:
    """Tell whether the terms name a consulate."""
    return any("state-consulate" in term.senses for term in terms)


def read_mission(text: str) -> Mission | None:
    """Read who sends a mission, and who receives it.

    `سفارة تونس في إيطاليا` and `Tunisian Embassy, Rome` are both sent by Tunisia. None for another kind of name.
    """
    terms = read_terms(text)
    if not is_mission(terms) or any(term.group in ("field", "number") and not term.in_phrase for term in terms):
        return None
    title = tuple(term for term in terms if term.group in ("kind", "quality"))
    before, after = _around_preposition(text)
    sender, host = (tuple(t for t in read_terms(part) if t.group in ("place", "proper")) for part in (before, after))
    if not host:
        at = _start_of_host(sender)
        sender, host = sender[:at], sender[at:]
    return Mission(sender, title, host)


def _around_preposition(text: str) -> tuple[str, str]:
    for word in _WORD.finditer(text):
        if word.start() and (word[0] in ",،" or fold(word[0]) in listed("before-a-host")):
            return text[: word.start()], text[word.end() :]
    return text, ""


def _start_of_host(places: tuple[Term, ...]) -> int:
    """The host has the preposition ب, or else follows the sender. A place that is not listed may be several words."""
    for at, term in enumerate(places):
        if term.written.startswith("بال") or (term.written.startswith("ب") and not term.text.startswith("ب")):
            return at
        if at and "place" in (term.group, places[at - 1].group):
            return at
    return len(places)
