"""The authority of a subject, place, title or series heading: by its text first, and by its identifier only after."""

from collections.abc import Sequence

from mustanad_authority.domain.linked_record import AccessPoint
from mustanad_authority.domain.rows import Clash, Holder
from mustanad_authority.domain.terms import identifier_key, known_forms, term_key
from mustanad_authority.storage.session import Session
from mustanad_cataloguing import may_control
from mustanad_cataloguing.matched_part import leading_headings, matched_length, reads_as, resemble
from mustanad_cataloguing.series_matching import Imprint, choose_series, is_from_another_publisher
from mustanad_marc.headings import display_text, heading_script
from mustanad_marc.record import Field, fields_from_data


def needed_keys(heading: AccessPoint) -> list[str]:
    """The keys that the index must have fetched for `find_authority`."""
    keys = [key for keys in heading.get("terms", ()) for key in keys]
    keys += heading["series"]["keys"] if "series" in heading else ()
    return [*keys, *map(identifier_key, heading["identifiers"])] if keys else []


def find_authority(session: Session, heading: AccessPoint, library: str) -> tuple[str | None, list[Clash]]:
    """Find a heading's authority, if it has just one.

    Also returns each identifier that stands for an unlike heading.
    """
    if not any(map(session.headings.holders, needed_keys(heading))):
        return None, []
    id, clashes = (None, []) if heading["tag"] == "490" else _by_text(session, heading, library)
    return _series(session, heading, library, id) if "series" in heading else id, clashes


def _series(session: Session, heading: AccessPoint, library: str, by_text: str | None) -> str | None:
    """An identifier or a qualifier settles which series is meant. A bare title may be another publisher's (MA-115)."""
    if by_text and (heading["identifiers"] or "(" in heading["text"]):
        return by_text
    stated = heading["series"]
    imprint, forms = Imprint(stated["publishers"], stated["places"]), fields_from_data(heading["forms"])
    held = (pair for key in stated["keys"] for pair in session.headings.holders(key).items())
    ranks = {id: rank for id, holder in held if (rank := _rank(holder, library)) is not None}
    for rank in sorted(set(ranks.values())):
        if id := choose_series({id: session.record_of(id) for id in ranks if ranks[id] <= rank}, forms, imprint):
            return id
    return None if by_text and is_from_another_publisher(session.record_of(by_text), imprint) else by_text


def _by_text(session: Session, heading: AccessPoint, library: str) -> tuple[str | None, list[Clash]]:
    sent = fields_from_data(heading["forms"])
    forms = (Field.from_data(heading["titled"]), *sent[1:]) if "titled" in heading else sent

    def holders(key: str) -> dict[str, int]:
        found = ((id, _rank(held, library)) for id, held in session.headings.holders(key).items())
        return {
            id: rank
            for id, rank in found
            if rank is not None and may_control(session.record_of(id), sent[0], heading["use"])
        }

    cited = {id: one for one in heading["identifiers"] for id in holders(identifier_key(one))}
    known = {id: known_forms(session.record_of(id)) for id in cited}
    alike = {id for id in cited if _may_be(forms, known[id])}
    clashes = [Clash(cited[id], display_text(known[id][0])) for id in sorted(cited.keys() - alike)]
    for form, keys in zip(forms, heading["terms"], strict=True):
        parts = {term_key(part): part for part in leading_headings(form)}
        for key in keys:
            ranks = {
                id: rank for id, rank in holders(key).items() if _fits(session, id, parts.get(key), forms[0], form)
            }
            if ranks:
                # An authorised form before a variant; a form that several authorities have links to none (MA-137).
                best = (ranks.keys() & alike) or {id for id, rank in ranks.items() if rank == min(ranks.values())}
                return best.pop() if len(best) == 1 else None, clashes
    return alike.pop() if len(alike) == 1 else None, clashes


def _rank(held: Holder, library: str) -> int | None:
    """An untrusted library's record comes first for its own headings, and last for those of others."""
    if held.only_for and library not in held.only_for:
        return None
    return held.rank + (0 if not held.owners else -2 if library in held.owners else 2)


def _fits(session: Session, id: str, part: Field | None, regular: Field, form: Field) -> bool:
    """No sign or mark parts the heading from the record. An 880 links its field only where that cannot be compared."""
    known = known_forms(session.record_of(id))
    if part is not None and not any(reads_as(part, one) for one in known):
        return False
    return form is regular or heading_script(regular) not in map(heading_script, known)


def _may_be(forms: Sequence[Field], known: Sequence[Field]) -> bool:
    """Whether the first form that can be compared is like the record. One in another script may be its translation."""
    for form in forms:
        if same_script := [one for one in known if heading_script(one) == heading_script(form)]:
            return bool(matched_length(form, same_script)) or any(resemble(form, one) for one in same_script)
    return True
