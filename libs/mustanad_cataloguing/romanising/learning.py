"""What a heading and its 880 teach: which word is which, and the conventional names of places."""

from functools import lru_cache
from typing import NamedTuple

from mustanad_cataloguing.orthography import looks_persian
from mustanad_cataloguing.romanising.letters import (
    PERSIAN_ROMANISATION,
    arabic_outline,
    fits,
    is_marked,
    latin_outline,
)
from mustanad_cataloguing.romanising.lexicon import Lesson
from mustanad_cataloguing.romanising.words import (
    ARABIC_WORD,
    LATIN_WORD,
    arabic_readings,
    capitalised,
    grammar,
    is_date,
    latin_parts,
    phrases,
    unify_signs,
    unpointed,
)
from mustanad_marc.record import Field
from mustanad_text.folding import tidy

#: Longer headings and words than these teach nothing, which bounds the work and the size of what is stored.
_MAX_WORDS = 40
_LONGEST = 60


class _Match(NamedTuple):
    arabic: str
    latin: str
    exact: bool


def learn_pair(arabic: Field, latin: Field) -> set[Lesson]:
    """Return what a heading in Arabic script and its romanisation teach.

    They teach nothing unless most of the words of the shorter one are in the other: an 880 may name someone else.
    """
    ours = [(code, unpointed(tidy(text))) for code, text in arabic.subfields if _is_name(arabic, code)]
    theirs = [(code, unify_signs(text)) for code, text in latin.subfields if _is_name(latin, code)]
    arabic_text, latin_text = " ".join(text for _, text in ours), " ".join(text for _, text in theirs)
    words, romanised = ARABIC_WORD.findall(arabic_text), LATIN_WORD.findall(latin_text)
    if not (0 < len(words) <= _MAX_WORDS and 0 < len(romanised) <= _MAX_WORDS):
        return set()
    language = "per" if PERSIAN_ROMANISATION.search(latin_text) or looks_persian(arabic_text) else "ara"
    matches = _align(words, romanised)
    is_person = arabic.tag[1:] == "00"
    named = _conventional(arabic, ours, latin, theirs) if not is_person or arabic.first("c") else []
    translated = sum(len(phrase.split()) for phrase, _ in named)
    if 2 * len(matches) <= min(len(words), len(romanised)) - translated:
        return set()
    lessons = {Lesson("phrase", language, *pair) for pair in named}
    english = {word for _, phrase in named if not is_marked(phrase) for word in phrase.split()}
    for index, match in matches.items():
        if romanised[index] in english:
            continue
        stem, following = match.latin, romanised[index + 1 : index + 2]
        if match.arabic.endswith("ة") and stem.endswith("at") and (not is_person or _is_genitive(following)):
            stem = stem[:-1] + "h"
        lessons.add(Lesson("word", language, match.arabic, stem))
        if index == 0 and is_person and words[0].endswith(match.arabic):
            lessons.add(Lesson("entry", language, words[0], stem))
    return {lesson for lesson in lessons if len(lesson.arabic) <= _LONGEST >= len(lesson.latin)}


def _is_name(field: Field, code: str) -> bool:
    return code.isalpha() and not is_date(field, code)


def _is_genitive(following: list[str]) -> bool:
    return any(latin_parts(word).stem.lower() in grammar("genitives") for word in following)


def _align(words: list[str], romanised: list[str]) -> dict[int, _Match]:
    """Pair the words, by the place of the Latin one. One form may be inverted or fuller, so order only breaks ties."""
    matches: dict[int, _Match] = {}
    left = list(words)
    for exact in (True, False):
        for index, latin in enumerate(romanised):
            for word in () if index in matches else left:
                if (match := _match(word, latin)) and match.exact == exact:
                    matches[index] = match
                    left.remove(word)
                    break
    return matches


@lru_cache(maxsize=30_000)
def _match(word: str, latin: str) -> _Match | None:
    prefix, stem, izafah = latin_parts(latin)
    stem = capitalised(stem)
    if "ع" in word and not set(word) & set("ءأئؤ"):
        stem = stem.replace("ʼ", "ʻ")
    if izafah.endswith("yi") and word.endswith(("ی", "ي", "ى")) and not stem.endswith("ī"):
        word = word[:-1]
    stems = _stems(word, prefix, stem.startswith(("Al", "Il", "Ul", "El", "Āl")))
    if own := next((own for own in stems if fits(own, stem)), None):
        return _Match(own, stem, True)
    outline = "" if is_marked(stem) else latin_outline(stem)
    own = next((own for own in stems if arabic_outline(own) == outline), None) if outline else None
    return _Match(own, stem, False) if own and (len(own) > 1) == (len(stem) > 1) else None


@lru_cache(maxsize=20_000)
def _stems(word: str, prefix: str, opens_with_l: bool) -> list[str]:
    """The word without the prefix that the Latin has. Either may have an article that the other lacks."""
    readings = list(arabic_readings(word))
    order = (prefix, "", "al-") if prefix or opens_with_l else ("al-", "")
    return [reading.stem for wanted in dict.fromkeys(order) for reading in readings if reading.prefix == wanted]


def _conventional(
    arabic: Field, ours: list[tuple[str, str]], latin: Field, theirs: list[tuple[str, str]]
) -> list[tuple[str, str]]:
    """Pair the phrases that may be conventional names, in subfields that both forms divide alike."""
    pairs: list[tuple[str, str]] = []
    if [code for code, _ in ours] != [code for code, _ in theirs]:
        return pairs
    for (code, one), (_, other) in zip(ours, theirs, strict=True):
        left = [phrase for phrase, _, named in phrases(arabic, code, one) if named and ARABIC_WORD.match(phrase)]
        right = [phrase for phrase, _, named in phrases(latin, code, other) if named and LATIN_WORD.match(phrase)]
        if len(left) == len(right):
            pairs += (pair for pair in zip(left, right, strict=True) if "|" not in "".join(pair))
    return pairs
