"""The form of one heading of any kind: indicators, non-filing counts, dates and subdivisions."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from mustanad_cataloguing.checks.bodies import check_body
from mustanad_cataloguing.checks.places import check_place
from mustanad_cataloguing.messages import found
from mustanad_cataloguing.punctuation import article_length, nonfiling_position, skips_article
from mustanad_cataloguing.vocabulary import is_term, opens_with
from mustanad_marc.findings import Finding
from mustanad_marc.headings import SUBDIVISION_CODES, heading_script, name_part
from mustanad_marc.record import Field
from mustanad_text.dates import parse_dates
from mustanad_text.folding import tidy


@lru_cache(maxsize=2048)
def check_bibliographic_heading(field: Field, punctuated: bool) -> tuple[Finding, ...]:
    """What is wrong with a corporate, meeting or title heading, which recur from record to record."""
    if field.tag[1:] in ("10", "11"):
        return tuple(check_body(field, punctuated))
    return tuple(check_nonfiling(field, nonfiling_position(field.tag, authority=False)))


def check_authorised_heading(field: Field, punctuated: bool) -> Iterator[Finding]:
    """Check a 1XX. Variants are exempt from most of this, since they record what people really write."""
    ending = field.tag[1:]
    if ending in ("10", "11"):
        yield from check_body(field, punctuated)
    elif ending == "00":
        yield from check_person(field)
        dates = parse_dates(field.first("d") or "", heading_script(field))
        if dates and dates.backwards:
            yield found("MA-149.backwards", value=dates.text)
    elif ending == "51":
        yield from check_place(field)
    if any(mark in title for title in field.values("t") for mark in (" = ", " : ")) and "(" not in "".join(
        field.values("t")
    ):
        yield found("MA-53.subtitle")
    if punctuated:
        for (_, before), (code, _) in pairwise(s for s in field.subfields if s[0].isalpha()):
            if (code == "t" or (code, ending) == ("b", "10")) and not tidy(before).rstrip('"»').endswith(
                tuple(".-?؟!")
            ):
                yield found("CM-9.stop" if code == "b" else "MA-70.stop", code=code)
    if field.tag < "180":
        yield from _subdivisions(field)


def check_person(field: Field) -> Iterator[Finding]:
    """Check that a personal name's first indicator agrees with its form."""
    if field.indicators[:1] == "0":
        entry = tidy(field.first("a") or "").rstrip(" .,،")
        if "," in entry or "،" in entry:
            yield found("MA-49.comma", text=entry)


def has_misplaced_numeration(field: Field) -> bool:
    """Tell whether a name entered under a surname has a $b, which is only for a forename."""
    return field.tag[1:] == "00" and field.indicators[:1] == "1" and bool(name_part(field).first("b"))


def check_nonfiling(field: Field, position: int) -> Iterator[Finding]:
    """Check a title's non-filing indicator against its initial article."""
    title = (field.first("a") or "").lstrip("\u200e\u200f\u202a\u202b")
    digit = field.indicators[position : position + 1]
    if not (digit.isascii() and digit.isdigit()):
        return
    wanted = article_length(title)
    if digit == "0":
        if wanted:
            yield found("MA-140.article", value=wanted, text=tidy(title))
    elif not skips_article(title, int(digit)):
        yield found("MA-140.count", count=digit, value=wanted, text=tidy(title))


def _subdivisions(field: Field) -> Iterator[Finding]:
    parts = [(code, value) for code, value in field.subfields if code in SUBDIVISION_CODES]
    if not parts:
        return
    entry = field.first("a") or ""
    if any(before == "v" and after != "v" for (before, _), (after, _) in pairwise(parts)):
        yield found("MA-72.order")
    if parts[-1][0] == "x" and is_term(parts[-1][1], "form"):
        yield found("MA-73.form", text=parts[-1][1])
    for index, (code, value) in enumerate(parts):
        if code != "x" or not is_term(value, "history"):
            continue
        if index == 0 and field.tag == "150" and opens_with(entry, "literary"):
            yield found("MA-77.criticism")
        elif (index == 0 and _has_no_history(field, entry)) or (index and is_term(parts[index - 1][1], "historical")):
            yield found("MA-77.history")
        if any(following == "z" for following, _ in parts[index + 1 : index + 2]):
            yield found("MA-77.place")


def _has_no_history(field: Field, entry: str) -> bool:
    title = field.tag == "130" and not is_term(entry, "scripture")
    return title or field.tag == "100" or bool(field.first("t")) or opens_with(entry, "event")
