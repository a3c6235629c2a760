"""Rewriting one field under its authority: which part of it is meant, whether that may change, and how."""

from collections.abc import Sequence
from typing import NamedTuple

from mustanad_cataloguing.authority import LOCAL, heading_thesaurus
from mustanad_cataloguing.flipping import controlled_places, replace_part
from mustanad_cataloguing.matched_part import leading_headings, loose_key, matched_length
from mustanad_cataloguing.personal_names import is_misplaced_relator
from mustanad_cataloguing.punctuation import clean_heading, without_punctuation
from mustanad_cataloguing.rewrite_check import Standing, differences, objection
from mustanad_marc.headings import (
    NAME_CODES,
    NAME_TYPES,
    SUBDIVISION_CODES,
    authority_type,
    heading_part,
    name_part,
    trim,
)
from mustanad_marc.keys import conflict_key, match_key
from mustanad_marc.record import Field
from mustanad_text.folding import tidy

#: A title has one language, date and version, so a heading that gives another than the form's is not that form.
_ONCE_IN_A_TITLE = "fls"


class Evidence(NamedTuple):
    """What is known, beyond the texts, when a heading is to take its authority's form. Keys are conflict keys."""

    known: tuple[Field, ...] = ()
    """The forms that the authority record of a subject, place or title gives. A heading must begin with one."""
    vouched: frozenset[str] = frozenset()
    reviewed: frozenset[str] = frozenset()
    unsettled: frozenset[str] = frozenset()
    """Forms of a name, as `rewrite_check.Standing` describes them."""
    established: tuple[Field, ...] = ()
    """The forms that a member or a cataloguer established."""
    established_only: bool = False
    """No other form may be taken."""
    pinned: bool = False
    """A cataloguer linked this very heading."""
    thesaurus: str | None = None
    """The authority's."""
    withheld: str | None = None
    """A reason that the caller has to keep the text whatever it is, as a code of `wording.corrections`."""
    reason: str | None = None
    """Why these forms are offered, if they are not simply the linked authority's."""


class Rewrite(NamedTuple):
    field: Field
    """As it would be rewritten. If there is an objection it is only shown, and the field that was sent stays."""
    reasons: tuple[str, ...] = ()
    objection: str | None = None


def foreign_vocabulary(field: Field, thesaurus: str | None) -> bool:
    """Whether a subject heading is of another vocabulary than its authority. Names and titles in LCSH are of none."""
    own = heading_thesaurus(field) if field.tag[0] == "6" else None
    if own is None and field.tag[0] == "6" and field.indicators[1:] == "7":
        return True
    shared = own == "lcsh" and field.tag[1:] in (*NAME_CODES, "30")
    return not shared and own not in (None, LOCAL, thesaurus)


def heading_places(field: Field) -> list[int]:
    """Where the subfields of the heading stand in the field."""
    codes = {code for code, _ in heading_part(field).subfields}
    return [index for index, (code, _) in enumerate(field.subfields) if code in codes]


def matched_places(field: Field, form: Field, evidence: Evidence) -> list[int]:
    """The subfields that the form stands for: the name; or the longest leading part that the authority knows."""
    if authority_type(form) in NAME_TYPES or (form.tag == "151" and field.tag[1:] == "10"):
        places = controlled_places(field, form, 0)
        return [place for place in places if not _is_relator(field, place)]
    length = matched_length(field, (form, *evidence.known))
    if not length and evidence.pinned and (parts := leading_headings(field)):
        length = len(parts[-1].subfields)
    return heading_places(field)[:length]


def _is_relator(field: Field, place: int) -> bool:
    return field.tag[1:] in ("00", "10") and is_misplaced_relator(*field.subfields[place])


def rewrite_field(
    field: Field,
    form: Field,
    evidence: Evidence,
    punctuated: bool = True,
    language: str | None = None,
    parallel: Field | None = None,
) -> Rewrite:
    """Rewrite one field to its authorised form, or say why it must stay.

    `form` is the authorised form in the field's own script, `parallel` that in another; `language` is its own.
    """
    form = clean_heading(form)
    places = matched_places(field, form, evidence)
    if not places:
        return Rewrite(field, objection="no-matching-form")
    new = put_form(field, places, form, punctuated)
    if new == field:
        return Rewrite(field)
    is_name = authority_type(form) in NAME_TYPES
    named = controlled_places(field, form, 0) if is_name else places
    sent = clean_heading(field.with_subfields(tuple(field.subfields[place] for place in named)))
    if not sent.subfields:
        return Rewrite(field, objection="no-matching-form")
    reasons = (evidence.reason,) if evidence.reason else differences(sent, form)
    found = evidence.withheld or ("other-vocabulary" if foreign_vocabulary(field, evidence.thesaurus) else None)
    found = found or (None if is_wanted(form, evidence) else "not-established")
    found = found or objection(sent, form, _standing(sent, form, evidence), language, parallel)
    if not found and not is_name and _would_mislead(new, form, evidence):
        found = "no-matching-form"
    return Rewrite(new, reasons, found)


def is_wanted(form: Field, evidence: Evidence) -> bool:
    """Tell whether the library takes this form, since it may take only established ones."""
    return not evidence.established_only or form in evidence.established


def _standing(sent: Field, form: Field, evidence: Evidence) -> Standing:
    key = conflict_key(sent)
    if evidence.pinned or key in evidence.reviewed:
        return "reviewed"
    if key in evidence.vouched or (
        authority_type(form) not in NAME_TYPES and matched_length(sent, (form, *evidence.known))
    ):
        return "vouched"
    return "unsettled" if key in evidence.unsettled else "seen"


def _would_mislead(new: Field, form: Field, evidence: Evidence) -> bool:
    """The form and what stays after it contradict each other, or read together as a variant once more."""
    codes = [code for code, _ in heading_part(new).subfields]
    if new.tag[1:] in (*NAME_CODES, "30") and any(
        form.first(code) and codes.count(code) > 1 for code in _ONCE_IN_A_TITLE
    ):
        return True
    return new.tag[1:] == form.tag[1:] and matched_length(new, (form, *evidence.known)) != len(form.subfields)


def put_form(field: Field, places: Sequence[int], form: Field, punctuated: bool) -> Field:
    """The field with a clean form in these places, with nothing doubled and a relator in its own subfield."""
    parts, relators = list(field.subfields), False
    if authority_type(form) in NAME_TYPES:
        for place in controlled_places(field, form, 0):
            if _is_relator(field, place):
                parts[place], relators = ("e", parts[place][1]), True
    same_text = not relators and _reads_as(field, places, form)
    doubled = [] if same_text else _doubled(field, places, form)
    written = form if punctuated else without_punctuation(form)
    kept = field.with_subfields(tuple(parts))
    if doubled:  # They go with the part that is replaced, so that the mark that ended the heading is kept.
        last = heading_places(field)[-1]
        kept = kept.with_subfields(tuple(s for index, s in enumerate(parts) if index not in doubled or index == last))
        places = [*places, last - len(doubled) + 1] if last in doubled else places
    return replace_part(kept, places, written, punctuated, same_text)


def _reads_as(field: Field, places: Sequence[int], form: Field) -> bool:
    """To the letter and the space, the marks between subfields aside."""
    present = (field.subfields[place] for place in places)
    worded = [(code, text) for code, value in present if any(map(str.isalnum, text := trim(tidy(value))))]
    if worded == [(code, trim(value)) for code, value in form.subfields]:
        return True
    return field.tag[1:] != "00" and worded == list(without_punctuation(form).subfields)


def _doubled(field: Field, places: Sequence[int], form: Field) -> list[int]:
    """The subfields after the matched part that the form has too: `$zIraq` after "Iraqi art", which is `Art$zIraq`."""
    if loose_key(field.with_subfields(tuple(field.subfields[place] for place in places))) == loose_key(form):
        return []
    closing = {match_key(form.with_subfields((s,))) for s in form.subfields[1:] if s[0] in SUBDIVISION_CODES + "flnps"}
    rest = [place for place in heading_places(field) if place > places[-1]]
    return [place for place in rest if match_key(form.with_subfields((field.subfields[place],))) in closing]


def title_of(form: Field) -> Field:
    """The title in a name and title, as a uniform title."""
    return clean_heading(Field("130", "  ", form.subfields[len(name_part(form).subfields) :]))
