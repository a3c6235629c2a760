"""How much of a subject, place, title or series heading an authority's forms account for (MA-75, MA-142)."""

from collections.abc import Iterable
from functools import lru_cache

from mustanad_cataloguing.punctuation import nonfiling_position, skips_article
from mustanad_cataloguing.vocabulary import bare_words, whole_words
from mustanad_marc.headings import NAME_CODES, REMEMBERED_FIELDS, SUBDIVISION_CODES, heading_part
from mustanad_marc.keys import match_key, told_apart
from mustanad_marc.record import Field

#: What may follow a title without making it another: language, date, version, part and the like.
_AFTER_TITLE = "fghklmnoprs"
_STEM = 5


def _is_title(field: Field) -> bool:
    return field.tag[1:] == "30" or field.first("t") is not None


def _without_article(field: Field) -> Field:
    """A title matches with and without the article that its non-filing indicator counts."""
    if field.tag[1:] != "30" or not field.subfields:
        return field
    (code, text), *rest = field.subfields
    # A 130 or 730 may be of either format, and the two have the count in different places.
    digits = (
        field.indicators if field.tag[0] in "1457" else field.indicators[nonfiling_position(field.tag, False) :][:1]
    )
    counts = (int(digit) for digit in digits if digit in "123456789")
    count = next((count for count in counts if skips_article(text, count)), 0)
    return field.with_subfields(((code, text[count:]), *rest))


@lru_cache(maxsize=REMEMBERED_FIELDS)
def loose_key(field: Field) -> str:
    """The match key, in which a title has no article."""
    key = match_key(_without_article(heading_part(field)))
    return key.replace("$aال", "$a").replace("$tال", "$t") if _is_title(field) else key


@lru_cache(maxsize=REMEMBERED_FIELDS)
def leading_headings(field: Field) -> tuple[Field, ...]:
    """The whole heading, and each shorter part of it that may have a record of its own. A bare name is none."""
    field = heading_part(field)
    is_name = field.tag[1:] in NAME_CODES
    if is_name and not field.has("tk" + SUBDIVISION_CODES):
        return ()
    codes = [code for code, _ in field.subfields]
    title = codes.index("t") if is_name and "t" in codes else 0 if field.tag[1:] == "30" else len(codes)
    cuts = (
        end for end in range(len(codes) - 1, 0, -1) if codes[end] in SUBDIVISION_CODES + _AFTER_TITLE * (end > title)
    )
    ends = [end for end in (len(codes), *cuts) if not is_name or set(codes[:end]) & set("tk" + SUBDIVISION_CODES)]
    return tuple([field.with_subfields(field.subfields[:end]) for end in ends])


def reads_as(part: Field, form: Field) -> bool:
    """Whether the two are one heading, however carelessly typed."""
    return loose_key(part) == loose_key(form) and not told_apart(part, form)


def matched_length(field: Field, forms: Iterable[Field]) -> int:
    """How many of the heading's subfields, from the first, are one of these forms. The longest match counts."""
    forms = list(forms)
    parts = (part for part in leading_headings(field) if any(reads_as(part, form) for form in forms))
    return next((len(part.subfields) for part in parts), 0)


def resemble(one: Field, other: Field) -> bool:
    """Whether two headings have enough in common for an identifier to tie them: most words of the shorter main term."""
    ours, theirs = (
        {word[:_STEM] for word in bare_words(_main_term(field)) if word not in whole_words("small-word")}
        for field in (one, other)
    )
    return 2 * len(ours & theirs) > min(len(ours), len(theirs)) and not told_apart(one, other)


def _main_term(field: Field) -> str:
    return (field.first("t") or field.first("a") or "").partition("(")[0]
