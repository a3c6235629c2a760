"""A member's bibliographic record on its way back: linked, and with its headings in the authorised form."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from mustanad_cataloguing.authority import stood_for
from mustanad_cataloguing.duplicates import Linked, merge_duplicates
from mustanad_cataloguing.flaws import heading_flaws, heading_language
from mustanad_cataloguing.flipping import flip_field
from mustanad_cataloguing.punctuation import clean_heading, is_punctuated
from mustanad_cataloguing.rewriting import (
    Evidence,
    Rewrite,
    foreign_vocabulary,
    is_wanted,
    matched_places,
    put_form,
    rewrite_field,
    title_of,
)
from mustanad_cataloguing.sameness import share_no_word
from mustanad_cataloguing.scripts import cataloguing_language, marc_language, script_code
from mustanad_cataloguing.series import series_headings, with_traced_series
from mustanad_cataloguing.series_matching import names_series, says_traced, untraced_statements
from mustanad_cataloguing.series_numbering import with_numbering
from mustanad_cataloguing.series_tracing import Practice, series_entries, with_entries
from mustanad_marc.headings import NAME_CODES, Heading, find_headings, heading_part, heading_script, name_part
from mustanad_marc.identifiers import OWN_CODE, own_id
from mustanad_marc.keys import conflict_key
from mustanad_marc.linkage import next_link_number, read_link, with_link
from mustanad_marc.record import Field, Record
from mustanad_text.scripts import ARABIC, LATIN

#: An 880 with one of these objections may name something else, so it does not get its partner's $0.
_MAY_BE_ANOTHER = ("crossed-880", "no-matching-form")


class Link(NamedTuple):
    """What a heading is linked to."""

    id: str
    forms: Mapping[str, Field]
    """By ISO 15924 script, as `authorised_forms` gives them. With none, the heading only gains its $0."""
    subdivisions: int | None = None
    """How many of the heading's subdivisions the form replaces, if not as many as it has itself."""
    doubted: bool = False
    """The heading's 880 seems to name someone else, so it is left as it is."""
    evidence: Evidence | None = None
    """With it, a field changes only if it passes the rewrite check. Without, the caller answers for the change."""
    series: Practice | None = None
    """The authority is a series, which this library traces and numbers so."""


class Change(NamedTuple):
    """One field that was changed, or that was kept from changing."""

    before: Field
    after: Field
    """For a change that was held back, what the field would have become, if that is known."""
    authority: str | None
    reasons: tuple[str, ...]
    """Codes of `wording.corrections`."""
    held: bool = False


class Corrected(NamedTuple):
    record: Record
    changes: list[Change]


def correct_record(
    record: Record, links: Mapping[tuple[str, int], Link], flip: bool = True, script: str | None = None
) -> Record:
    """The record with `$0 (Mustanad)ID` on each linked heading and its 880s, keyed by tag and occurrence.

    With `flip`, each field takes the authorised form in its own script, where there is one, and fields that end up the
    same become one. With `script`, the regular field takes that script, and what it held goes to an 880.
    A 440 becomes a 490 and an 830, which takes its link; a linked 490 that is marked as traced gains its 830.
    Without `flip` nothing changes but our own $0.
    """
    return review_record(record, links, flip, script).record


def review_record(
    record: Record,
    links: Mapping[tuple[str, int], Link],
    flip: bool = True,
    script: str | None = None,
    *,
    language: str | None = None,
    unchecked: bool = False,
) -> Corrected:
    """`correct_record`, with an account of each change that was made or held back.

    `language` is that of the forms, if the member asked for one.
    `unchecked` joins duplicates and traces 440s without asking what tells them apart, as journals of format 1 assume.
    """
    changes = []
    if flip:
        sent, (record, moved) = record, with_traced_series(record, unchecked)
        links = {("830", moved[n]): links["440", n] for n in moved if ("440", n) in links} | dict(links)
        links = {place: link for place, link in links.items() if place[0] != "440"}
        for heading in series_headings(sent):
            if heading.occurrence in moved:
                entry = record.tagged("830")[moved[heading.occurrence] - 1]
                changes.append(Change(sent.fields[heading.indexes[0]], entry, None, ("series-traced",)))
        if any(tag == "490" for tag, _ in links):
            record, links = _trace_statements(record, links, changes)
    if not links:
        return Corrected(record, changes)
    punctuated = record.leader[18:19] not in ("c", "n") if unchecked else is_punctuated(record)
    corrector = _Corrector(record, script, language, punctuated)
    for heading in (*find_headings(record), *series_headings(record)):
        if link := links.get((heading.tag, heading.occurrence)):
            corrector.correct(heading, link, flip)
    if flip:
        corrector.join_duplicates(unchecked)
    return Corrected(corrector.result(), changes + corrector.changes)


def _trace_statements(
    record: Record, links: Mapping[tuple[str, int], Link], changes: list[Change]
) -> tuple[Record, dict[tuple[str, int], Link]]:
    """Give each linked 490 its 830 and that the link, or note in `changes` why not (MA-116)."""
    sent, linked = record, dict(links)
    traced = {link.id for (tag, _), link in links.items() if tag[0] == "8"}
    for statement in untraced_statements(sent):
        link = links.get(("490", statement.occurrence))
        if link is None or link.id in traced:
            continue
        entries = series_entries(statement, link.forms, is_punctuated(sent))
        marked, wanted = says_traced(sent.fields[statement.indexes[0]]), link.series and link.series.traced
        if not entries or not (marked or wanted):
            continue
        held = "series-untraced" if not marked else "series-not-traced" if wanted is False else _objection(link)
        before = statement.forms[0].with_tag("490")
        changes.append(Change(before, entries[0], link.id, (held or "series-entry",), held=bool(held)))
        if not held:
            record = with_entries(record, entries)
            linked["830", len(record.tagged("830"))] = link
            traced.add(link.id)
    return record, linked


def _objection(link: Link) -> str | None:
    """Why nothing may be written from this authority, whatever the field says."""
    forms = list(map(clean_heading, link.forms.values()))
    if link.evidence and link.evidence.withheld:
        return link.evidence.withheld
    if link.evidence and not any(is_wanted(form, link.evidence) for form in forms):
        return "not-established"
    return "flawed-heading" if any(map(heading_flaws, forms)) else None


def _knowing_statements(link: Link, forms: Sequence[Field]) -> Link:
    """An entry that lacks only the series' qualifier is one of its forms, since the imprint has linked it (MA-115)."""
    if link.evidence is None:
        return link
    known = (*link.evidence.known, *link.forms.values())
    stated = (heading_part(form) for form in forms if any(names_series(form, one) for one in known))
    return link._replace(evidence=link.evidence._replace(known=(*link.evidence.known, *stated)))


class _Corrector:
    """One record's fields while they are corrected, by their place in the record. New 880s have places past its end."""

    def __init__(self, record: Record, script: str | None, language: str | None, punctuated: bool) -> None:
        self.record, self.script, self.language, self.punctuated = record, script, language, punctuated
        self.fields: dict[int, Field] = dict(enumerate(record.fields))
        self.linked: list[Linked] = []
        self.changes: list[Change] = []
        self.free_number = next_link_number(record) if script else 0

    def correct(self, heading: Heading, link: Link, flip: bool) -> None:
        forms, indexes = list(heading.forms), list(heading.indexes)
        regular = self.record.fields[indexes[0]].tag != "880"
        link = link._replace(doubted=link.doubted and regular and len(forms) > 1)
        strangers = set(range(1, len(forms))) if link.doubted else set()
        rewrites: list[Rewrite] = []
        if flip:
            if link.evidence and foreign_vocabulary(forms[0], link.evidence.thesaurus):
                link = link._replace(evidence=link.evidence._replace(withheld="other-vocabulary"))
            if is_series := link.series is not None and forms[0].tag == "830":
                link = _knowing_statements(link, forms)
            rewrites = self._rewrites(forms, link, regular)
            strangers |= {at for at, one in enumerate(rewrites) if at and one.objection in _MAY_BE_ANOTHER}
            for sent, one in zip(forms, rewrites, strict=True):
                self._note(sent, one, link)
            forms = [sent if one.objection else one.field for sent, one in zip(forms, rewrites, strict=True)]
            if self.script and regular and not strangers and heading_script(forms[0]) != self.script:
                forms = self._in_script(forms, self.script, link, rewrites[0])
                indexes += [len(self.record.fields) + self.free_number] * (len(forms) > len(indexes))
                self.free_number += len(forms) > len(heading.forms)
            if is_series and not rewrites[0].objection:
                forms = [form if at in strangers else self._numbered(form, link) for at, form in enumerate(forms)]
            if heading.use == "main" and heading.tag[1:] in NAME_CODES:
                self._correct_uniform_title(link)
        for place, (index, form) in enumerate(zip(indexes, forms, strict=True)):
            if place not in strangers:
                form = _with_id(form.with_tag("440") if heading.tag == "440" and not place else form, link.id)
                self.fields[index] = form if regular and not place else _as_880(form, heading.forms[0].tag)
        held = bool(strangers) or any(one.objection for one in rewrites[1:])
        self.linked.append(Linked(link.id, indexes, conflict_key(heading.forms[0]), held))

    def _numbered(self, entry: Field, link: Link) -> Field:
        example = link.series and link.series.numbering
        new = with_numbering(entry, example) if example and not _objection(link) else entry
        self._note(entry, Rewrite(new, ("series-numbering",)), link)
        return new

    def _note(self, sent: Field, rewrite: Rewrite, link: Link) -> None:
        if rewrite.objection or rewrite.field != sent:
            reasons = (rewrite.objection,) if rewrite.objection else rewrite.reasons
            self.changes.append(Change(sent, rewrite.field, link.id, reasons, held=bool(rewrite.objection)))

    def _rewrites(self, forms: list[Field], link: Link, movable: bool) -> list[Rewrite]:
        rewrites = []
        for field in forms:
            form = link.forms.get(heading_script(field))
            if field is not forms[0] and link.doubted:
                rewrites.append(Rewrite(field, objection="crossed-880"))
            elif field is not forms[0] and _is_mispaired(field, forms, form):
                rewrites.append(Rewrite(field, objection="same-script-880" if form else None))
            else:
                one = self._rewrite(field, form, link) if form else Rewrite(field)
                crossed = form and field is not forms[0] and one.objection == "unsure" and share_no_word(field, form)
                rewrites.append(Rewrite(field, objection="crossed-880") if crossed else one)
        # A pair must keep one tag, so a heading changes its kind only when all of its fields can.
        tags = {sent.tag if one.objection else one.field.tag for sent, one in zip(forms, rewrites, strict=True)}
        if tags == {forms[0].tag} or (movable and len(tags) == 1):
            return rewrites
        return [one._replace(objection=one.objection or "other-use") for one in rewrites]

    def _rewrite(self, field: Field, form: Field, link: Link) -> Rewrite:
        if link.evidence is None:
            return Rewrite(flip_field(field, form, self.punctuated, link.subdivisions), ("authorised-form",))
        evidence = link.evidence
        if form.tag[1:] in NAME_CODES and form.first("t") and not field.first("t"):
            # A main entry has its title in the 240. The record of the work vouches for each name that it gives.
            names = frozenset(conflict_key(name_part(known)) for known in evidence.known if known.tag[1:] in NAME_CODES)
            whole = evidence.established_only and not is_wanted(form, evidence)
            form, evidence = name_part(form), evidence._replace(vouched=names, established_only=whole)
        language = (
            marc_language(self.language) or heading_language(field, self.record) or cataloguing_language(self.record)
        )
        parallel = link.forms.get(LATIN if heading_script(field) == ARABIC else ARABIC)
        return rewrite_field(field, form, evidence, self.punctuated, language, parallel)

    def _in_script(self, forms: list[Field], script: str, link: Link, regular: Rewrite) -> list[Field]:
        """The forms with one in `script` first: an 880 trades places with its partner, or a new pair is made."""
        first, *others = forms
        if script not in link.forms or (link.evidence and link.evidence.withheld):
            return forms
        wanted = next((field for field in others if heading_script(field) == script), None)
        if wanted is None:
            wanted = self._in_other_script(first, link.forms[script], link, regular)
            if wanted.tag != first.tag or heading_script(wanted) != script:
                return forms
        number = pair[1] if others and (pair := read_link(first)) else self.free_number
        demoted = with_link(first, f"{first.tag}-{number:02}{script_code(heading_script(first))}")
        promoted = with_link(wanted, f"880-{number:02}")
        if first.tag[1:] != "30":
            promoted = promoted._replace(indicators=promoted.indicators[:1] + first.indicators.ljust(2)[1:])
        self.changes.append(Change(first, promoted, link.id, ("script",)))
        if any(field is wanted for field in others):
            return [promoted, *(demoted if field is wanted else field for field in others)]
        return [promoted, *others, demoted]

    def _in_other_script(self, field: Field, form: Field, link: Link, regular: Rewrite) -> Field:
        """The field as it would read in the form's script; or as it is, if it is not surely that heading."""
        if link.evidence is None:
            return flip_field(field, form, self.punctuated, link.subdivisions)
        if not is_wanted(form, link.evidence):
            return field
        form = clean_heading(name_part(form) if form.first("t") and not field.first("t") else form)
        if regular.objection in ("unsure", "no-matching-form", "dates-differ") or heading_flaws(form):
            return field
        known = (*link.evidence.known, *link.forms.values())
        places = matched_places(field, form, link.evidence._replace(known=known))
        return put_form(field, places, form, self.punctuated) if places else field

    def _correct_uniform_title(self, link: Link) -> None:
        """A name and title authority controls a 1XX together with the 240 (MA-130)."""
        for index, field in self.fields.items() if any(form.first("t") for form in link.forms.values()) else ():
            tag = stood_for(field).tag if field.tag == "880" else field.tag
            if tag == "240" and (form := link.forms.get(heading_script(field))) and form.first("t"):
                titled = link._replace(subdivisions=None, evidence=link.evidence and _of_titles(link.evidence))
                one = self._rewrite(field.with_tag("830"), title_of(form), titled)
                if one.objection or one.field.subfields != field.subfields:
                    self._note(field.with_tag("240"), one._replace(field=one.field.with_tag("240")), link)
                    self.fields[index] = field if one.objection else one.field.with_tag(field.tag)

    def join_duplicates(self, unchecked: bool) -> None:
        if len({one.id for one in self.linked}) < len(self.linked):
            ids = {one.indexes[0]: one.id for one in self.linked}
            for gone, kept in merge_duplicates(self.fields, self.linked, self.punctuated or unchecked, unchecked):
                before, after = self.record.fields[gone], self.fields.get(kept, self.record.fields[kept])
                self.changes.append(Change(before, after, ids[gone], ("duplicate",)))

    def result(self) -> Record:
        size = len(self.record.fields)
        kept = [field for index, field in self.fields.items() if index < size]
        for index, field in self.fields.items():
            if index >= size:
                kept.insert(next((i for i in range(len(kept), 0, -1) if kept[i - 1].tag <= "880"), 0), field)
        return replace(self.record, fields=tuple(kept))


def _of_titles(evidence: Evidence) -> Evidence:
    known, established = (
        tuple(title_of(form) for form in forms if form.tag[1:] in NAME_CODES and form.first("t"))
        for forms in (evidence.known, evidence.established)
    )
    return evidence._replace(known=known, established=established)


def _is_mispaired(alternate: Field, forms: Sequence[Field], authorised: Field | None) -> bool:
    """An 880 that says something else in the script of its partner, or of an 880 that is right, repeats neither."""

    def key(field: Field) -> str:
        return conflict_key(clean_heading(name_part(field) if field.tag[1:] in NAME_CODES else field))

    others = [form for form in forms if form is not alternate and heading_script(form) == heading_script(alternate)]
    right = key(authorised) if others and authorised else None
    rivals = (form for form in others if form is forms[0] or key(form) == right)
    return any(conflict_key(form) != conflict_key(alternate) for form in rivals) and key(alternate) != right


def _as_880(form: Field, former_tag: str) -> Field:
    parts = form.subfields
    if form.tag != former_tag:
        parts = tuple((code, value.replace(former_tag, form.tag, 1) if code == "6" else value) for code, value in parts)
    return Field("880", form.indicators, parts)


def _with_id(field: Field, id: str) -> Field:
    ours = ("0", f"({OWN_CODE}){id}")
    stale = [s for s in field.subfields if s[0] == "0" and own_id(Field("", "", (s,)))]
    if stale == [ours]:
        return field
    return field._replace(subfields=(*(s for s in field.subfields if s not in stale), ours))
