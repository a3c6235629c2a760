"""The flaws in the forms of a name that no rule mends, for their library and for the authority's reviewer."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from mustanad_cataloguing.additions import addition_in
from mustanad_cataloguing.flaws import Flaw, heading_flaws, is_plainly_sound, script_language
from mustanad_cataloguing.messages import found
from mustanad_cataloguing.personal_names import is_personal, read_personal_name
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_marc.findings import Finding
from mustanad_marc.headings import REMEMBERED_FIELDS, display_text, name_part
from mustanad_marc.record import Field
from mustanad_text.date_forms import read_date_form, settles
from mustanad_text.date_writing import current_dates


def check_forms(forms: Iterable[Field]) -> Iterator[tuple[Field, Finding]]:
    """Findings on the forms of one name: a field and its 880s, or all that are linked to one authority."""
    parts = {form: name_part(form) for form in forms}
    if all(map(_is_plainly_sound, parts.values())):
        return
    names = {form: clean_heading(part) for form, part in parts.items()}
    for form, name in names.items():
        for flaw in sorted(heading_flaws(name)):
            if not _is_mended(flaw, name, names.values()):
                yield form, found(f"{flaw}.heading", text=display_text(name))


_is_plainly_sound = lru_cache(maxsize=REMEMBERED_FIELDS)(is_plainly_sound)


def _is_mended(flaw: Flaw, name: Field, others: Iterable[Field]) -> bool:
    if not is_personal(name):
        return flaw in ("inner-maqsura", "misplaced-relator")
    person, language = read_personal_name(name), script_language(name)
    if flaw == "garbled-dates":
        sound = (read_date_form(read_personal_name(other).dates) for other in others if is_personal(other))
        return any(dates and settles(dates, person.dates) for dates in sound)
    if flaw == "foreign-words":
        dated = not person.dates or not read_date_form(person.dates) or current_dates(person.dates, language)
        return bool(dated) and all(addition_in(text, language) for text in (person.fuller or "-", *person.additions))
    return flaw != "garbled-name"
