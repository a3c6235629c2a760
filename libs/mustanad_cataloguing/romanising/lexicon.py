"""The counts of what pairs of headings have taught, and choosing a word's counterpart from them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from mustanad_cataloguing.romanising.letters import fits, is_marked, spell
from mustanad_cataloguing.romanising.patterns import agrees_with_marks
from mustanad_cataloguing.romanising.words import capitalised, unpointed
from mustanad_text.folding import fold
from mustanad_text.wordlists import read_word_list

Counts = Mapping[str, Mapping[str, int]]
"""Under each key of a lesson: its `entry`, and how many names teach it."""

#: A lesson counts for this much if it is of the other language, or its word is spelt otherwise than the one sought.
_OTHER_LANGUAGE = 0.001
_OTHER_SPELLING = 0.1
#: A spelling with all its hamzas and dots counts for this many without.
_CAREFUL_SPELLING = 4
_OPENING_VOWELS = {"أ": ("A", "U", "Ū"), "إ": ("I", "Ī"), "آ": ("Ā",)}


class Lesson(NamedTuple):
    """One word or phrase in both scripts."""

    kind: str
    """`word`; `phrase`, for a conventional name; or `entry`, for a first word, which may have ال on one side only."""
    language: str
    arabic: str
    latin: str

    @property
    def keys(self) -> tuple[str, ...]:
        """The keys under which it is counted."""
        return (_key(self.latin),) if self.kind == "entry" else (_key(self.arabic), _key(self.latin))

    @property
    def entry(self) -> str:
        """Its name among the counts of a key."""
        return "|".join(self)


@lru_cache(maxsize=20_000)
def _key(text: str) -> str:
    return fold(text)[:100]


def count_lessons(lessons: Iterable[Lesson]) -> dict[str, dict[str, int]]:
    """Count lessons in memory."""
    counts: dict[str, dict[str, int]] = {}
    for lesson, count in Counter(lessons).items():
        for key in lesson.keys:
            counts.setdefault(key, {})[lesson.entry] = count
    return counts


def _listed_lessons() -> Iterator[Lesson]:
    for label, words in read_word_list("mustanad_cataloguing", "romanising-words.txt"):
        language = label.removeprefix("regular-")
        for word in words:
            arabic, latin = word.split() if label == language else (spell(word, language), word)
            yield Lesson("word", language, arabic, capitalised(latin))
    for latin, names in read_word_list("mustanad_cataloguing", "romanising-places.txt"):
        yield Lesson("phrase", "ara", names[0], latin)
        yield Lesson("phrase", "per", names[-1], latin)


@cache
def _listed() -> Counts:
    return count_lessons(_listed_lessons())


def _contradicts(arabic: str, latin: str) -> bool:
    """A hamza or the dots of ي are often left out, but where they are written they tell: أمين is not Āmīn."""
    return not latin.startswith(_OPENING_VOWELS.get(arabic[0], "")) or (arabic[-1], latin[-1]) == ("ي", "á")


class Lexicon:
    """What is known of words: the catalogue's counts and the word lists. `asked` collects the keys looked up.

    A Latin word that is not ALA-LC, such as George for جورج, has the weight `european`.
    """

    def __init__(self, counts: Counts, european: float) -> None:
        self._counts, self._european = counts, european
        self.asked: set[str] = set()

    def _lessons(self, kind: str, text: str) -> Iterator[tuple[Lesson, float]]:
        self.asked.add(key := _key(text))
        for counts, weight in ((self._counts, 1.0), (_listed(), 0.9)):
            for entry, count in counts.get(key, {}).items():
                if (lesson := Lesson(*entry.split("|"))).kind == kind:
                    yield lesson, count * weight

    def languages(self, word: str) -> set[str]:
        """Return the languages in which a word of either script is known."""
        return {lesson.language for lesson, _ in self._lessons("word", word)}

    def latin(self, arabic: str, language: str, kind: str = "word") -> str | None:
        """Return the likeliest romanisation of a word or phrase, if any is known."""
        bare = unpointed(arabic) or arabic

        def weigh(lesson: Lesson) -> float:
            if kind != "word":
                return 1
            if not agrees_with_marks(arabic, lesson.latin, lesson.language):
                return 0
            weight = _OTHER_SPELLING if _contradicts(bare, lesson.latin) else 1
            return weight if is_marked(lesson.latin) or fits(bare, lesson.latin) else weight * self._european

        return self._best(kind, bare, language, weigh, lambda lesson: lesson.latin)

    def arabic(self, latin: str, language: str, kind: str = "word") -> str | None:
        """Return the likeliest spelling in Arabic script of a romanised word or phrase, if any is known."""

        def weigh(lesson: Lesson) -> float:
            if lesson.latin.lower() == latin.lower():
                return _CAREFUL_SPELLING if lesson.arabic == spell(latin, language) else 1
            stem = lesson.arabic.removeprefix("ال") if kind == "entry" else lesson.arabic
            return _OTHER_SPELLING if not is_marked(latin) or fits(stem, latin) else 0

        return self._best(kind, latin, language, weigh, lambda lesson: lesson.arabic)

    def _best(
        self, kind: str, text: str, language: str, weigh: Callable[[Lesson], float], answer: Callable[[Lesson], str]
    ) -> str | None:
        scores: dict[str, float] = {}
        for lesson, count in sorted(self._lessons(kind, text)):
            if weight := weigh(lesson) * (1 if lesson.language == language else _OTHER_LANGUAGE):
                scores[answer(lesson)] = scores.get(answer(lesson), 0) + count * weight
        return max(scores, key=scores.__getitem__, default=None)
