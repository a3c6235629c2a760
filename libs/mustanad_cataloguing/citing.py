"""Which script of a work's title a 670 cites, and which of its statements of responsibility it quotes (MA-119)."""

import re
from collections.abc import Iterable, Sequence

from mustanad_cataloguing.coding import Citation
from mustanad_cataloguing.name_words import is_byname, name_words, unmatched
from mustanad_cataloguing.personal_names import is_personal, read_personal_name
from mustanad_cataloguing.scripts import script_of_language
from mustanad_marc.headings import heading_script
from mustanad_marc.record import Field
from mustanad_text.scripts import script_of

_BETWEEN_STATEMENTS = re.compile("[;؛]| = ")
_COMMA = re.compile("[,،]")
# What Arabic and its romanisation join to the front of a name: لابن, وأحمد, للسيوطي, li-Ibn, wa-Aḥmad.
_JOINED = re.compile(r"\b(?:لل|[لوب](?=[اأإآ]|عبد|محم))")


def choose_citation(versions: Sequence[Citation], names: Iterable[Field], language: str) -> Citation:
    """Of one work as its 245 and its 880 give it, the one in the script of the language of cataloguing.

    Its statement of responsibility is cut down to the part that has one of the `names`, and is left out if none has.
    """
    script = script_of_language(language)
    work = next((one for one in versions if script_of(one.title) == script), versions[0])
    own = [name for name in names if name.subfields and heading_script(name) == script_of(work.found)]
    statements = (text.strip() for text in _BETWEEN_STATEMENTS.split(work.found))
    return work._replace(found=next((text for text in statements if any(_names(text, name) for name in own)), ""))


def _names(statement: str, heading: Field) -> bool:
    """The element that a person is entered under, and a forename if the heading has one; or most of a body's words."""
    plain = _COMMA.sub(" ", statement)
    said = [word for text in (plain, _JOINED.sub("", plain)) for word in name_words(text).rest if len(word) > 1]
    if not is_personal(heading):
        wanted = name_words(_COMMA.sub(" ", "".join(heading.values("ab")[-1:]).partition("(")[0])).rest
        return bool(wanted) and 3 * len(unmatched(wanted, said)[0]) < len(wanted)
    entry, rest = name_words(read_personal_name(heading).name)
    missing = [unmatched([word for word in part if len(word) > 1], said)[0] for part in (entry, rest)]
    if not entry:
        return bool(rest) and 2 * len(missing[1]) <= len(rest) - (len(rest) < 3)
    given = next((word for word in rest if not is_byname(word)), rest[0] if rest else "")
    # A classical author is often named by the entry element alone: لابن قتيبة.
    classical = not {"بن", "ibn"}.isdisjoint(heading.subfields[0][1].lower().replace("ابن", "بن").split())
    return len(missing[0]) < len(entry) and (given not in missing[1] or classical)
