"""A heading as an authority record holds it: valid subfields and indicators, punctuated by MA-69 and MA-70."""

import re
from functools import lru_cache
from itertools import pairwise

from mustanad_cataloguing.vocabulary import whole_words
from mustanad_marc.headings import SUBDIVISION_CODES, USE_BY_TAG, heading_part, trim
from mustanad_marc.record import Field, Record, Subfield
from mustanad_text.articles import arabic_article_length
from mustanad_text.folding import fold, tidy, words
from mustanad_text.punctuation import comma_for as comma_for

_NOT_REPEATED = {"00": "abdqtflor", "10": "atflor", "11": "aqtfl", "30": "atflor", "50": "ab"}
_SPACE_BEFORE_COMMA = re.compile(r" ?([,،])(?: ?[,،])* ?(?=\D|$)| ([,،])")
_UNTIDY_COMMA = re.compile(r"[,،](?! [^\d ,،])| [,،]")
_YEAR = re.compile(r"\d{3}")
_WORDY = re.compile(r"[^\W_\u02b0-\u02ff\u0640]")
_CLOSED = ("-", ".", "?", "؟", "!")
_DESCRIPTION = ("245", "250", "260", "264", "300")
_BETWEEN_SUBFIELDS = tuple(",،.:;؛/=")
_OPENING_JUNK = ",،;؛:. "
_BEFORE_ARTICLE = "[\"'«("
_ENGLISH_ARTICLE = re.compile(r"""the ["'«(\[]*""", re.IGNORECASE)
_AYN_AND_HAMZA = tuple("ʻʼʾʿ'‘")


def with_stop(text: str) -> str:
    """The text as it stands before a subordinate unit or a title."""
    return text if text.endswith(_CLOSED) else text + "."


def with_comma(text: str, comma: str) -> str:
    """Return the text with a comma after it, unless it ends in an open date."""
    return text if text.endswith("-") else text + comma


def is_punctuated(record: Record) -> bool:
    """Whether a bibliographic record has ISBD's marks between its subfields.

    Leader/18 says so, or says that they are left out. Where it is blank or unknown, the record's own fields tell.
    """
    if (code := record.leader[18:19]) in ("a", "i", "c", "n"):
        return code in ("a", "i")
    inner = [
        tidy(before)
        for field in record.fields
        if field.tag in _DESCRIPTION or field.tag in USE_BY_TAG
        for (own, before), (following, _) in pairwise(field.subfields)
        if own.isalpha() and following in "bcdet"
    ]
    return not inner or any(text.endswith(_BETWEEN_SUBFIELDS) for text in inner)


def without_punctuation(heading: Field) -> Field:
    """A clean heading as a record without ISBD punctuation has it: no mark at the end of a subfield."""
    session = heading.tag[1:] != "00"
    parts = ((code, trim(text.strip("()") if session and code in "ndc" else text)) for code, text in heading.subfields)
    return heading.with_subfields(tuple(parts))


def article_length(title: str) -> int:
    """Count the characters that filing skips if the title opens with an Arabic or English article.

    The title's language is not known here, so a word that has no article in Persian is given none.
    """
    return _article_length(title, persian=True)


def _article_length(title: str, *, persian: bool) -> int:
    rest = title.lstrip(_BEFORE_ARTICLE)
    if length := arabic_article_length(rest, persian=persian):
        length += rest.startswith(_AYN_AND_HAMZA, length)
    elif found := _ENGLISH_ARTICLE.match(rest):
        length = found.end()
    return len(title) - len(rest) + length if length else 0


def skips_article(title: str, count: int) -> bool:
    """Whether a non-filing count skips an article, of any language that we know, and nothing else (MA-140)."""
    if len(title) <= count:
        return False
    if wanted := _article_length(title, persian=False):
        return count == wanted or (count < wanted and title[count - 1] == "-")
    skipped = words(fold(title[:count]))
    return len(skipped) == 1 and skipped[0] in whole_words("article") and not title[count - 1].isalpha()


def nonfiling_position(tag: str, authority: bool) -> int:
    """Which indicator of a uniform title counts the characters to skip (MA-133)."""
    return 1 if authority or tag in ("240", "440", "830") else 0


@lru_cache(maxsize=20_000)
def clean_heading(field: Field, block: str = "1") -> Field:
    """The heading in a bibliographic field, as the 1XX (or 4XX, 5XX, 7XX) of an authority record.

    Relators, links, invisible marks and the final stop go; a subfield that was wrongly repeated is joined up; the
    marks between subfields and the indicators are put right. Words and spelling are never changed.
    """
    ending = field.tag[1:]
    parts: list[Subfield] = []
    codes: set[str] = set()
    for code, value in heading_part(field).subfields:
        text = tidy(value)
        if not _WORDY.search(text) or not "a" <= code <= "z":
            continue
        if not text.startswith("..."):
            text = text.lstrip(_OPENING_JUNK)
        if not parts and ending < "80":
            code = "a"
        elif (code, ending) == ("b", "00") and any(comma in parts[0][1][:-1] for comma in ",،"):
            # An inverted name has no numeration (MA-50): this is a date or a title under the wrong code.
            code = "d" if _YEAR.search(text) else "c"
        if code in codes and code in _NOT_REPEATED.get(ending, "a"):
            parts[-1] = (parts[-1][0], f"{parts[-1][1]} {text}")
        else:
            parts.append((code, text))
            codes.add(code)
    parts = _punctuated(parts, ending)
    clean = Field(block + ending, _indicators(field, parts), tuple(parts))
    return field if clean == field else clean


def _punctuated(parts: list[Subfield], ending: str) -> list[Subfield]:
    done = []
    for index, (code, text) in enumerate(parts):
        if code == "a" and ending == "00" and _UNTIDY_COMMA.search(text):
            text = _SPACE_BEFORE_COMMA.sub(lambda found: (found[1] or found[2]) + " ", text).rstrip()
        following, next_text = parts[index + 1] if index + 1 < len(parts) else ("", "")
        if following in SUBDIVISION_CODES:
            text = trim(text)
        elif following == "t" or (ending, following) in (("10", "b"), ("11", "e")):
            text = with_stop(trim(text))
        elif ending == "00" and following in "cdq" and not _inside_parentheses(parts[: index + 1]):
            text = trim(text)
            if following == "d" or not next_text.startswith("("):
                text = with_comma(text, comma_for(parts[0][1]))
        done.append((code, text))
    return done


def _inside_parentheses(parts: list[Subfield]) -> bool:
    """The additions to a family's name share one pair of parentheses, and colons part them."""
    text = "".join([value for _, value in parts])
    return text.endswith(":") and text.count("(") > text.count(")")


def _indicators(field: Field, parts: list[Subfield]) -> str:
    ending, first = field.tag[1:], field.indicators[:1]
    name = parts[0][1] if parts else ""
    if ending == "00":
        inverted = "," in name[:-1] or "،" in name[:-1]
        if "b" in dict(parts):
            return "0 "
        return (first if first in ("0", "1", "3") else "1" if inverted or first == "2" else "0") + " "
    if ending in ("10", "11"):
        return (first if first in ("0", "1", "2") else "2") + " "
    if ending == "30":
        counts = (int(digit) for digit in field.indicators if digit in "123456789")
        return f" {next((count for count in counts if skips_article(name, count)), min(article_length(name), 9))}"
    return "  "
