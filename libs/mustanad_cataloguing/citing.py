"""Which script of a work's title a 670 cites, and which of its statements of responsibility it quotes (MA-119)."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from mustanad_cataloguing.coding import Citation
from mustanad_cataloguing.name_words import is_byname, name_key, name_words, skeleton
from mustanad_cataloguing.orthography import listed_keys, word_key
from mustanad_cataloguing.personal_names import is_personal, read_personal_name
from mustanad_cataloguing.scripts import script_of_language
from mustanad_marc.headings import heading_script
from mustanad_marc.record import Field
from mustanad_text.folding import fold, words
from mustanad_text.scripts import script_of

_BETWEEN_STATEMENTS = re.compile("[;؛]| [=/] ")
_COMMA = re.compile("[,،]")


def choose_citation(versions: Sequence[Citation], names: Iterable[Field], language: str) -> Citation:
    """Of one work as its 245 and its 880 give it, the one in the script of the language of cataloguing.

    Its statement of responsibility is cut down to the part that has one of the `names`, and is left out if none has.
    """
    script = script_of_language(language)
    work = versions[0]
    if len(versions) > 1:
        work = next((one for one in versions if script_of(one.title) == script), work)
    if not work.found:
        return work
    found_in = script_of(work.found)
    own = [name for name in names if name.subfields and heading_script(name) == found_in]
    for text in map(str.strip, _BETWEEN_STATEMENTS.split(work.found) if own else ()):
        for name in own:
            if _names(text, name):
                return work if text == work.found else work._replace(found=text)
    return work._replace(found="")


@lru_cache(maxsize=10_000)
def _letters(statement: str) -> str:
    """Its letters run together, in which a word is found whatever is joined to it."""
    return name_key(" ".join(words(fold(statement))))


@lru_cache(maxsize=10_000)
def _skeletons(statement: str) -> frozenset[str]:
    return frozenset(map(skeleton, map(word_key, words(fold(statement)))))


def _missing(wanted: Iterable[str], statement: str) -> list[str]:
    letters = _letters(statement)
    absent = (word for word in wanted if len(word) > 1 and word.replace("ال", "") not in letters)
    return [word for word in absent if len(skeleton(word)) < 3 or skeleton(word) not in _skeletons(statement)]


@lru_cache(maxsize=10_000)
def _names(statement: str, heading: Field) -> bool:
    """The element that a person is entered under, and a forename if the heading has one; or most of a body's words."""
    if not is_personal(heading):
        wanted = name_words(_COMMA.sub(" ", "".join(heading.values("ab")[-1:]).partition("(")[0])).rest
        return 3 * len(_missing(wanted, statement)) < len(wanted)
    name = read_personal_name(heading).name
    entry, rest = name_words(name)
    if not entry:
        common = len(rest) == 1 and (rest[0] in listed_keys("look-alike") or rest[0] in listed_keys("romanised"))
        return bool(rest) and not common and 2 * len(_missing(rest, statement)) <= len(rest) - (len(rest) < 3)
    if len(_missing(entry, statement)) == len(entry):
        return False
    given = [word for word in rest if not is_byname(word)][:1]
    # A classical author is often named by the entry element alone: لابن قتيبة.
    return not _missing(given, statement) or not {"بن", "ابن", "ibn"}.isdisjoint(words(fold(name)))
