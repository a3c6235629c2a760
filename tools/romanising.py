"""Measure the drafts in the other script: `python -m tools.romanising [--wrong NAME]`.

Each library of the public union set is left out in turn, and its headings are drafted from what the others teach.
"""

import argparse
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from mustanad_cataloguing.romanising import Counts, count_lessons, draft_heading, learn_pair
from mustanad_formats import read_records
from mustanad_marc.headings import NAME_TYPES, display_text, find_headings, heading_script, name_part
from mustanad_marc.record import Field
from mustanad_text.folding import tidy
from tools.public_data import DATA

LIBRARIES = ("aub", "columbia", "cornell", "nyu", "uaena")
Pairs = Mapping[tuple[str, str], tuple[Field, Field]]
"""A heading in Arabic script and its romanisation, under their texts."""

_SIGNS = str.maketrans("‘`ʿʽ’'ʾ", "ʻʻʻʻʼʼʼ")
_PUNCTUATION = re.compile(r"[\s.,،;؛:()\[\]?؟\"/]+")


@dataclass
class Score:
    """Counts over the drafts of one library in one direction."""

    headings: int = 0
    whole: int = 0
    """Headings with every word right, and none too many."""
    words: int = 0
    """The words of the library's own forms."""
    drafted: int = 0
    right: int = 0
    marked: int = 0
    """Drafted words that are marked as unknown."""
    marked_right: int = 0

    @property
    def share(self) -> float:
        """The percentage of the library's words that the drafts have."""
        return 100 * self.right / self.words


def read_pairs(path: Path) -> Pairs:
    """Read the distinct names of persons, bodies and meetings that a file has in both scripts."""
    pairs = {}
    with path.open("rb") as stream:
        for item in read_records(stream):
            for heading in find_headings(item.record) if item.record else ():
                if heading.type in NAME_TYPES:
                    forms = {heading_script(form): name_part(form) for form in reversed(heading.forms)}
                    if (arabic := forms.get("Arab")) and (latin := forms.get("Latn")):
                        pairs[display_text(arabic), display_text(latin)] = (arabic, latin)
    return pairs


def read_libraries() -> dict[str, Pairs]:
    """Read the pairs of each of the five libraries."""
    return {name: read_pairs(DATA / "union" / f"{name}.xml.gz") for name in LIBRARIES}


def taught_without(libraries: Mapping[str, Pairs], left_out: str) -> Counts:
    """Count what every library but one teaches."""
    pairs = {texts: pair for name, own in libraries.items() if name != left_out for texts, pair in own.items()}
    return count_lessons(lesson for pair in pairs.values() for lesson in learn_pair(*pair))


def _words(texts: Iterable[str]) -> list[str]:
    words = _PUNCTUATION.split(unicodedata.normalize("NFC", tidy(" ".join(texts))).translate(_SIGNS))
    return [word for word in words if any(map(str.isalpha, word)) and not any(map(str.isdigit, word))]


def name_words(field: Field) -> list[str]:
    """Return the words of a heading, without dates, numbers and punctuation."""
    return _words(text for code, text in field.subfields if code != "d")


def _in_common(ours: list[str], theirs: list[str]) -> list[str]:
    """The longest run of words that both have in the same order."""
    row: list[list[str]] = [[] for _ in range(len(theirs) + 1)]
    for word in ours:
        above, row = row, [[]]
        for index, other in enumerate(theirs):
            row.append([*above[index], word] if word == other else max(row[-1], above[index + 1], key=len))
    return row[-1]


def measure(pairs: Pairs, counts: Counts, *, to_latin: bool, show_wrong: bool = False) -> Score:
    """Draft one form of each pair from the other, with no language given, and compare it with the library's."""
    score = Score()
    for pair in pairs.values():
        source, wanted = pair if to_latin else pair[::-1]
        draft = draft_heading(source, counts)
        ours, theirs = name_words(draft.field) if draft else [], name_words(wanted)
        right, unknown = _in_common(ours, theirs), _words(draft.unknown if draft else ())
        score.headings += 1
        score.whole += ours == theirs
        score.words += len(theirs)
        score.drafted += len(ours)
        score.right += len(right)
        score.marked += sum(word in unknown for word in ours)
        score.marked_right += sum(word in unknown for word in right)
        if show_wrong and ours != theirs:
            drafted = " ".join(word + "*" * (word in unknown) for word in ours)
            print(display_text(source), drafted, " ".join(theirs), sep=" | ")
    return score


def _row(name: str, direction: str, score: Score) -> str:
    shares = [
        (score.right, score.words),
        (score.right, score.drafted),
        (score.whole, score.headings),
        (score.marked, score.drafted),
        (score.right - score.marked_right, score.drafted - score.marked),
        (score.marked_right, score.marked),
    ]
    figures = [f"{100 * part / whole:.1f}" if whole else "" for part, whole in shares]
    return "| " + " | ".join([name, direction, f"{score.headings:,}", f"{score.words:,}", *figures]) + " |"


def main() -> None:
    """Print the figures as a Markdown table, or one set's wrong drafts."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wrong", metavar="NAME", help="list this set's wrong drafts; * marks an unknown word")
    wrong = parser.parse_args().wrong
    libraries = read_libraries()
    sets = libraries | {"nyu-persian": read_pairs(DATA / "union" / "nyu-persian.mrc")}
    print(
        "| Left out | Into | Headings | Words | Right | Of drafted | Whole | Marked | Unmarked right | Marked right |"
    )
    print("| --- " * 10 + "|")
    for name in [wrong] if wrong else sets:
        counts = taught_without(libraries, name)
        for direction, to_latin in (("ALA-LC", True), ("Arabic script", False)):
            print(_row(name, direction, measure(sets[name], counts, to_latin=to_latin, show_wrong=bool(wrong))))


if __name__ == "__main__":
    main()
