"""The rows of a bibliographic record and of an authority record, with their places."""

from collections.abc import Iterator, Set
from typing import Any

import mustanad_cataloguing as cataloguing
from mustanad_filing import Entry, call_numbers, heading_entry, record_entries, references_for
from mustanad_marc.headings import display_text, heading_script
from mustanad_marc.record import Field, Record
from mustanad_sortkey.domain.policy import Policy

Row = dict[str, Any]
"""A `FiledRow` as JSON. A member that has its default may be left out."""

#: These keep an event within what the bus takes, whatever a record holds. A real heading is far shorter.
LONGEST_PLACE = 500
_LONGEST_TEXT = 600
_MAX_BYTES = 3_000_000
_PERSIAN_BLOCKS = ("nli-fa", "nli-fa-words")


def _places(entry: Entry, policy: Policy) -> dict[str, str]:
    return {block: place[:LONGEST_PLACE].hex() for block, place in policy.filer.places(entry).items()}


def _rule_references(entry: Entry, policy: Policy) -> Iterator[Row]:
    for rule, reference, target, note in references_for(entry, policy.filer):
        places = {block: place for block, place in _places(reference, policy).items() if block in _PERSIAN_BLOCKS}
        row: Row = {"kind": "note" if note else "see", "heading": reference.text[:_LONGEST_TEXT], "places": places}
        yield row | {"type": reference.type, "target": target and target[:_LONGEST_TEXT], "phrase": note, "rule": rule}


def _bounded(rows: list[Row]) -> list[Row]:
    if len(rows) < 100:
        return rows
    size = 0
    for count, row in enumerate(rows):
        size += 250 + sum(map(len, row["places"].values())) + 4 * len(row["heading"] + (row.get("target") or ""))
        if size > _MAX_BYTES:
            return rows[:count]
    return rows


def record_rows(record: Record, policy: Policy) -> tuple[list[Row], list[dict[str, str]]]:
    """The rows for the dictionary catalogue and the shelf lists, and the works that they point to."""
    rows: list[Row] = []
    works: dict[tuple[str, str, str], int] = {}
    for heading, entry, work in record_entries(record, policy.filer.profile, policy.foreign):
        entry = policy.applied(entry, heading)
        row = {
            "kind": "entry",
            "heading": heading[:_LONGEST_TEXT],
            "places": (places := _places(entry, policy)),
            "type": entry.type,
            "use": entry.use,
            "work": works.setdefault(work, len(works)),
        }
        if entry.number:
            row["number"] = str(entry.number).strip(" .;")[:40]
        rows.append(row)
        if "nli-fa" in places:
            rows += _rule_references(entry, policy)
    for rules, number in call_numbers(record):
        places = {rules: policy.filer.place(number, rules)[1][:LONGEST_PLACE].hex()}
        shelved: Row = {"kind": "call-number", "heading": number[:_LONGEST_TEXT], "places": places}
        rows.append(shelved | {"work": len(works) - 1 if works else None})
    shown = [{"title": t[:_LONGEST_TEXT], "main_entry": m[:_LONGEST_TEXT], "year": year} for t, m, year in works]
    return _bounded(rows), shown


def authority_rows(id: str, record: Record, policy: Policy, foreign: Set[str] = frozenset()) -> list[Row]:
    """The authorised form in each script, then the references. Forms that file alike make one row.

    `foreign` holds those of the record's names that it or another authority shows to be foreign.
    """
    main = cataloguing.main_heading(record)
    if main is None:
        return []
    rows: list[Row] = []
    taken: set[tuple[str, str, str | None]] = set()

    def entry_of(field: Field, heading: str) -> Entry:
        return policy.applied(heading_entry(field, "reference", policy.filer.profile, foreign), heading)

    def claim(entry: Entry, about: str | None) -> dict[str, str]:
        places = {block: place for block, place in _places(entry, policy).items() if (block, place, about) not in taken}
        taken.update([(block, place, about) for block, place in places.items()])
        return places

    forms = cataloguing.authorised_forms(record) if cataloguing.leads_headings(record) else {}
    authorised = {script: display_text(field) for script, field in forms.items()}
    references = _references(record) if len(record.fields) > 1 else []
    for script, field in forms.items():
        entry = entry_of(field, authorised[script])
        if references:
            claim(entry, None)
        entry = entry._replace(use=None)
        rows += _rule_references(entry, policy)
        row: Row = {"kind": "heading", "heading": authorised[script][:_LONGEST_TEXT], "places": _places(entry, policy)}
        rows.append(row | {"type": entry.type, "authority": id})
    for reference, phrase in references:
        target, leads_to, about = reference.target, id, None
        if reference.from_heading:
            leads_to, about = reference.other_id or "", reference.phrase + target
        elif reference.kind == "see":
            target = authorised.get(heading_script(reference.field), target)
        else:
            about = reference.phrase
        if reference.source not in authorised.values() or about:
            entry = entry_of(main if reference.from_heading else reference.field, reference.source)
            if places := claim(entry, about):
                row = {"kind": reference.kind, "heading": reference.source[:_LONGEST_TEXT], "places": places}
                row |= {"type": entry.type, "target": target[: 4 * _LONGEST_TEXT], "authority": leads_to or None}
                rows.append(row | {"phrase": phrase})
    return _bounded(rows)


def _references(record: Record) -> list[tuple[cataloguing.Reference, tuple[str, ...] | None]]:
    """Each reference with its phrase in three languages; None for the usual one, as most are."""
    english = cataloguing.references(record, "en")
    usual = [r.kind != "note" and r.phrase == cataloguing.PHRASES[r.kind].en for r in english]
    if all(usual):
        return [(reference, None) for reference in english]
    others = zip(english, cataloguing.references(record, "ar"), cataloguing.references(record, "fa"), strict=True)
    return [
        (three[0], None if plain else tuple(reference.phrase[:_LONGEST_TEXT] for reference in three))
        for three, plain in zip(others, usual, strict=True)
    ]
