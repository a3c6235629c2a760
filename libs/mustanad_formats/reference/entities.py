"""Making an entity out of what any dump says: clean forms without repeats, and a bounded number of each thing."""

import re
from collections.abc import Iterable

from mustanad_cataloguing.personal_names import is_personal, read_personal_name, write_personal_name
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_marc.headings import heading_script
from mustanad_marc.identifiers import read_identifier
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field
from mustanad_text.date_forms import read_date_form
from mustanad_text.date_writing import current_dates
from mustanad_text.folding import tidy
from mustanad_text.scripts import ARABIC, LATIN

MAX_VARIANTS = 40
MAX_TITLES = 100
MAX_IDENTIFIERS = 12
_LONGEST_FORM = 300
_LONGEST_ATTRIBUTE = 2000
_TITLE_WORDS = 8
_IDENTIFIER = re.compile(
    r"lccn:[a-z]{1,2}\d{6,10}|viaf:\d{1,30}|isni:\d{15}[\dx]|orcid:[\d-]{18}[\dx]|wikidata:q\d{1,12}"
    r"|gnd:[\dx-]{1,12}|ror:0\w{8}",
    re.ASCII,
)
#: Some files put these marks round an article.
_NON_FILING = re.compile("<<|>>")
_PROPER_TITLE = re.compile(r" [:/=;] ")


def identifier(value: str) -> str | None:
    """Read a URI or `(CODE)number` as `scheme:number`, if it is of a file that names persons and bodies."""
    # Q99999 is an item, and not the placeholder that it would be in a member's $0.
    item = re.fullmatch(r"\(wikidata\)Q(\d+)", value)
    found = f"wikidata:q{item[1]}" if item else read_identifier(value[:_LONGEST_FORM], "")
    return found if found and _IDENTIFIER.fullmatch(found) else None


def own_identifier(value: str, scheme: str) -> str:
    """Read an entry's id in its own file, or raise `ValueError`."""
    found = identifier(value)
    if not found or not found.startswith(scheme + ":"):
        raise ValueError(value)
    return found


def plain_form(tag: str, text: str) -> Field:
    """Make a form of a label. A person's is in direct order, and a gloss in parentheses is no part of it."""
    if tag == "100":
        return Field(tag, "0 ", (("a", re.sub(r"\([^()]*\)$", "", text.rstrip())),))
    return Field(tag, "2 ", (("a", text),))


def life_dates(birth: str, death: str) -> str:
    """Write years of birth and death, either of which may be empty, as a $d."""
    return f"{birth}-{death}" if birth or death else ""


def make_entity(
    id: str,
    preferred: Iterable[Field],
    others: Iterable[Field] = (),
    *,
    identifiers: Iterable[str | None] = (),
    dates: str = "",
    attributes: Iterable[Field] = (),
    titles: Iterable[str] = (),
    undifferentiated: bool = False,
) -> ReferenceEntity | None:
    """Make an entity, or None if it has no usable form. The first `preferred` form of each script is a heading."""
    headings: dict[str, Field] = {}
    variants: list[Field] = []
    seen: set[str] = set()
    for is_preferred, forms in ((True, preferred), (False, others)):
        for form in filter(None, map(_undated, forms)):
            script, key = heading_script(form), conflict_key(form)
            if key in seen or (headings and script not in (ARABIC, LATIN)):
                continue
            seen.add(key)
            if is_preferred and script not in headings:
                headings[script] = form
            else:
                variants.append(form)
    if not headings:
        return None
    short = (" ".join(_PROPER_TITLE.split(tidy(title[:_LONGEST_FORM]))[0].split()[:_TITLE_WORDS]) for title in titles)
    works = [Field("672", " 0", (("a", title),)) for title in dict.fromkeys(filter(None, short))]
    numbers = [one for one in dict.fromkeys(identifiers) if one and one != id and _IDENTIFIER.fullmatch(one)]
    return ReferenceEntity(
        id,
        tuple(headings.values()),
        _in_both_scripts(variants),
        tuple(numbers[:MAX_IDENTIFIERS]),
        (current_dates(dates, "eng") or "") if 0 < len(dates) <= _LONGEST_FORM and read_date_form(dates) else "",
        (*(field for field in attributes if _length(field) <= _LONGEST_ATTRIBUTE), *works[:MAX_TITLES]),
        undifferentiated,
    )


def _length(field: Field) -> int:
    return sum(len(text) or 1 for _, text in field.subfields)


def _undated(form: Field) -> Field | None:
    if _length(form) > _LONGEST_FORM:
        return None
    parts = ((code, tidy(_NON_FILING.sub("", text))) for code, text in form.subfields)
    form = clean_heading(form.with_subfields(tuple(parts)))
    if is_personal(form) and (form.first("d") or any(map(str.isdigit, form.first("a") or ""))):
        form = write_personal_name(read_personal_name(form)._replace(dates=""), form.indicators[0])
    return form if any(map(str.isalpha, form.first("a") or "")) else None


def _in_both_scripts(variants: list[Field]) -> tuple[Field, ...]:
    """The best of each script, so that many romanisations do not crowd out the forms in Arabic script."""
    arabic = [form for form in variants if heading_script(form) == ARABIC][: MAX_VARIANTS // 2]
    return (*arabic, *(form for form in variants if heading_script(form) != ARABIC))[:MAX_VARIANTS]
