"""The non-filing indicators of a bibliographic record's transcribed titles (MA-140)."""

import re
from collections.abc import Iterator

from mustanad_cataloguing.messages import at, found
from mustanad_cataloguing.punctuation import article_length
from mustanad_marc.findings import Finding
from mustanad_marc.linkage import Linkage
from mustanad_marc.record import Record
from mustanad_text.folding import tidy

#: Which indicator counts the characters to skip. Uniform titles are checked with the other headings.
_POSITIONS = {"242": 1, "243": 1, "245": 1, "440": 1, "740": 0}
_PART_OF_THE_WORD = re.compile(r"[AEIOU]l[^\W\d_]")


def check_titles(record: Record, linkage: Linkage) -> Iterator[Finding]:
    """Report a count of 0 before an article, in a title and in its 880, each with the count that it should have.

    The romanised title may show that ال is part of the word: الغاز beside Alghāz.
    """
    fields = record.fields
    for index, field in enumerate(fields):
        position = _POSITIONS.get(linkage.alone.get(index, "") if field.tag == "880" else field.tag)
        if position is None:
            continue
        titles = {place: tidy(fields[place].first("a") or "") for place in (index, *linkage.partners.get(index, ()))}
        if any(map(_PART_OF_THE_WORD.match, titles.values())):
            continue
        for place, title in titles.items():
            if fields[place].indicators[position : position + 1] == "0" and (wanted := article_length(title)):
                yield at(record, place, found("MA-140.article", value=wanted, text=title))
