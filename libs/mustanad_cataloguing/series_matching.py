"""Which authority a series statement names: by its title, and then by its publisher and place (MA-115)."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from mustanad_cataloguing.authority import allowed_uses, block, main_heading, stood_for
from mustanad_cataloguing.countries import state_named
from mustanad_cataloguing.vocabulary import Words, bare_words, listed_words
from mustanad_marc.headings import Heading, trim
from mustanad_marc.linkage import pair_fields
from mustanad_marc.record import Field, Record
from mustanad_text.folding import tidy
from mustanad_text.scripts import script_of

ENTRY_TAGS = ("800", "810", "811", "830")

_QUALIFIER = re.compile(r"\(([^()]*)\)")
_AFTER_TITLE = re.compile(r"\s/\s.*|\s?[:=]\s.*")
_BETWEEN_ADDITIONS = re.compile("[:,،;؛]")


class Imprint(NamedTuple):
    """The publishers and places of a bibliographic record or of a series, in every script."""

    publishers: Sequence[str] = ()
    places: Sequence[str] = ()


def read_imprint(record: Record) -> Imprint:
    """Read the 260, the 264 of publication and their 880s; or the 643 of an authority record."""
    fields = (stood_for(f) if f.tag == "880" else f for f in record.tagged("260", "264", "643", "880"))
    stated = [f for f in fields if f.tag in ("260", "643") or (f.tag == "264" and f.indicators[1:] in "1 ")]
    unnamed = listed_words("series.txt", "unnamed")
    publishers, places = (
        [trim(tidy(text)) for field in stated for text in field.values(code) if bare_words(text) not in unnamed]
        for code in "ba"
    )
    return Imprint(publishers, places)


def _title(field: Field) -> str:
    return " ".join(field.values("anp"))


def series_title(field: Field) -> Words:
    """The words of a series' title and parts, without article, qualifier, subtitle or responsibility (MA-142)."""
    parts = (
        _AFTER_TITLE.sub("", _QUALIFIER.sub(" ", text)) for text in field.values("at"[field.tag[1:] < "30"] + "np")
    )
    found = bare_words(" ".join(parts))
    return found[1:] if found[:1] == ("the",) else found


def _additions(field: Field) -> list[str]:
    inside = _QUALIFIER.findall(_title(field))
    return [part for text in inside for part in _BETWEEN_ADDITIONS.split(text) if bare_words(part)]


def series_forms(record: Record) -> list[Field]:
    """The titles by which a series is found: its 130, 430s and 730s. A record that is not for a series has none."""
    heading = main_heading(record)
    if heading is None or heading.tag != "130" or "series" not in allowed_uses(record):
        return []
    titles = (field for field in block(record, "147") if field.tag[1:] == "30")
    return [field for field in titles if not field.values("fhklsvxyz") and series_title(field)]


def names_series(statement: Field, form: Field) -> bool:
    """Whether a statement has the form's title. One that has a qualifier of its own must have the form's."""
    if statement.values("fhkls") or series_title(statement) != series_title(form):
        return False
    return set(map(bare_words, _additions(statement))) <= set(map(bare_words, _additions(form)))


def as_entry(statement: Field) -> Field:
    """A 490 as an 830: its title and subseries, without parallel titles, and the number within the last of them."""
    titles: list[str] = []
    number, parallel = None, False
    for code, value in statement.subfields:
        text = tidy(value)
        if code == "a" and not parallel:
            titles, number = [*titles, trim(text)], None
        elif code == "v" and number is None:
            number = trim(text.partition("=")[0])
        parallel = text.endswith("=")
    if titles and titles[0].startswith("("):
        titles[0] = titles[0][1:]
        number, titles[-1] = (number.removesuffix(")"), titles[-1]) if number else (None, titles[-1].removesuffix(")"))
    parts = [("p" if index else "a", title) for index, title in enumerate(titles)]
    return Field("830", " 0", (*parts, *([("v", number)] if number else [])))


def untraced_statements(record: Record) -> list[Heading]:
    """The 490s that no 8XX traces, with their 880s, as series headings whose forms have the tag 830.

    An entry need not read like its statement. So while one is unaccounted for, any 490 1 may be traced by it.
    """
    places = [index for index, field in enumerate(record.fields) if field.tag == "490"]
    if not places:
        return []
    partners = pair_fields(record).partners
    entries = [
        {series_title(record.fields[place].with_tag(field.tag)) for place in (index, *partners.get(index, ()))}
        for index, field in enumerate(record.fields)
        if field.tag in (*ENTRY_TAGS, "440")
    ]
    statements = []
    for occurrence, index in enumerate(places, 1):
        forms = {place: as_entry(record.fields[place]) for place in (index, *partners.get(index, ()))}
        if series_title(forms[index]):
            forms = {place: form for place, form in forms.items() if series_title(form)}
            statements.append(Heading("490", occurrence, "title", "series", tuple(forms.values()), tuple(forms)))
    stated = {series_title(form) for one in statements for form in one.forms}
    stated |= set(map(series_title, record.tagged("440")))
    spare = any(titles.isdisjoint(stated) for titles in entries)
    return [
        one
        for one in statements
        if not any(series_title(form) in titles for form in one.forms for titles in entries)
        and not (spare and says_traced(record.fields[one.indexes[0]]))
    ]


def says_traced(statement: Field) -> bool:
    """Whether the first indicator of a 490 says that the series is traced."""
    return statement.indicators[:1] == "1"


@cache
def _words(label: str) -> frozenset[str]:
    return frozenset(word for term in listed_words("series.txt", label) for word in term)


def _comparable(ours: Iterable[str], theirs: Sequence[str]) -> list[tuple[set[str], set[str]]]:
    """The words of each two names that are in one script and name something."""
    trade, house = _words("trade"), _words("house")
    pairs = [
        (set(bare_words(one)) - trade, set(bare_words(other)) - trade)
        for one in ours
        for other in theirs
        if script_of(one) == script_of(other)
    ]
    return [(one, other) for one, other in pairs if one - house and other - house]


def _agree(ours: Iterable[str], theirs: Sequence[str]) -> bool | None:
    """Whether a name on one side has all the words of one on the other. None if no two can be compared."""
    pairs = _comparable(ours, theirs)
    return any(one <= other or other <= one for one, other in pairs) if pairs else None


def is_from_another_publisher(series: Record, imprint: Imprint) -> bool:
    """Whether the 643 and the imprint both name publishers, and no two have a telling word in common."""
    pairs = _comparable(imprint.publishers, read_imprint(series).publishers)
    return bool(pairs) and not any(one & other - _words("house") for one, other in pairs)


def _support(series: Record, statements: Sequence[Field], imprint: Imprint) -> int | None:
    """How well the imprint shows that a statement names this series; None if it does not."""
    forms = series_forms(series)
    named = [statement for statement in statements if any(names_series(statement, form) for form in forms)]
    if not named or is_from_another_publisher(series, imprint):
        return None
    # The country after a town says nothing more.
    added = (enumerate(_additions(form)) for form in forms)
    own, additions = read_imprint(series), [text for one in added for at, text in one if not (at and state_named(text))]
    publisher = _agree(imprint.publishers, own.publishers) or _agree(imprint.publishers, additions)
    place = _agree(imprint.places, [*own.places, *additions])
    support = 4 * any(map(_additions, named)) + 2 * bool(publisher) + bool(place)
    if not _additions(forms[0]) or any(map(_additions, named)):
        return support
    # Many countries have a Ministry of Culture, so a publisher's name does not outweigh its town.
    elsewhere = not place and _agree(imprint.places, own.places) is False
    return support if support and not elsewhere else None


def choose_series(candidates: Mapping[str, Record], statements: Sequence[Field], imprint: Imprint) -> str | None:
    """Return the id of the one series that a statement and its 880s name, or None if the imprint does not settle it.

    A series with a qualifier has namesakes, so the imprint must speak for it. For another it need only not contradict.
    """
    supports = {id: _support(series, statements, imprint) for id, series in candidates.items()}
    best = max((support for support in supports.values() if support is not None), default=-1)
    chosen = [id for id, support in supports.items() if support == best]
    return chosen[0] if len(chosen) == 1 else None
