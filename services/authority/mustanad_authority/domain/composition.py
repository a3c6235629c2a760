"""An authority's record and forms, from its names. Pure functions."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import mustanad_cataloguing as rules
from mustanad_authority.domain.linked_record import GUESSED_PERSIAN
from mustanad_authority.domain.model import Authority, Name, add_count
from mustanad_authority.domain.rewriting import rewriting_of
from mustanad_authority.domain.state import FormRole, FormState, RewritingState
from mustanad_cataloguing.privacy import private_fields_by_library
from mustanad_cataloguing.reference import ReferenceEntity, traced_by_suppliers, with_reference_data
from mustanad_cataloguing.upkeep import with_evaluation
from mustanad_cataloguing.years import coded_years, heading_dates
from mustanad_marc.headings import display_text, heading_script
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, FieldData, Record, fields_from_data
from mustanad_names import Lifespan
from mustanad_text.scripts import ARABIC, script_of

_MAX_FORMS = 300
_MAX_SOURCES = 100
_MAX_SPELLINGS_SOUGHT = 12
#: Identifiers of these schemes are shown and exported; a member's local numbers only serve matching.
_PUBLIC_SCHEMES = ("lccn:", "viaf:", "isni:", "orcid:", "wikidata:", "gnd:", "fast:", "ror:", "uri:")


@dataclass(slots=True)
class Draft:
    """An authority before the references from other records are added."""

    record: Record
    heading: Field
    forms: list[FormState]
    sources: list[str]
    identifiers: list[str]
    years: Lifespan
    cited_as: list[str]
    """Every identifier of its names, the members' local numbers among them."""
    rewriting: RewritingState | None
    private: dict[str, list[FieldData]]
    supplied: list[FieldData]
    """The fields that it has only from reference files."""


def compose(
    authority: Authority,
    members: Sequence[Name],
    years: Lifespan,
    now: datetime,
    policy: rules.Policy,
    claimed: Sequence[Name] = (),
    references: Sequence[ReferenceEntity] = (),
) -> Draft:
    """Compose an authority's MARC record and its list of forms from its names.

    `claimed` are headings of other authorities that one library's own record governs. `references` are the entities
    of reference files that it surely is.
    """
    names = [name for name in members if name.active]
    records = [(name, Record.from_data(name.record)) for name in names if name.record][:_MAX_SOURCES]
    edited = records.pop(0) if records and records[0][0].origin == "cataloguer" else None
    cited_as = sorted({one for name in names for one in name.identifiers})
    identifiers = [one for one in cited_as if one.startswith(_PUBLIC_SCHEMES)]
    contributed = [rules.Contributed(name.library, record) for name, record in records]
    forms, own = forms_seen(names), edited and edited[1]
    authorised = _with_languages_stated(rules.authorised_for(forms, contributed, policy, own, references), names)
    active = False
    if names[0].type == "person" and not records and not edited:
        years, active = _built_years(authorised, policy)
    record = rules.compose_authority(
        authority.id,
        created=datetime.fromisoformat(authority.published["created"]) if authority.state else now,
        updated=now,
        forms=forms,
        contributed=contributed,
        edited=own,
        works=_citations(names, [form.field for form in forms], policy),
        identifiers=identifiers,
        former_ids=authority.absorbed,
        start=years.start,
        end=years.end,
        active=active,
        established=any(name.established for name in names),
        policy=policy,
        authorised=authorised,
    )
    supplied = []
    if references:
        before, record = record.fields, with_reference_data(record, references, policy)
        supplied = [field.to_data() for field in record.fields if field not in before]
        identifiers = sorted({*identifiers, *(one for entity in references for one in entity.sure_identifiers)})
        years = years if any(years) else _coded_years(record)
    if edited and (unwanted := set(fields_from_data(edited[0].removed)) - set(edited[1].fields)):
        kept = tuple(field for field in record.fields if field not in unwanted)
        record = with_evaluation(replace(record, fields=kept), reviewed=True)
    heading = rules.main_heading(record)
    assert heading is not None
    sources = sorted(name.source for name, _ in records if name.library != OWN_CODE)
    rewriting = rewriting_of(record, [*members, *claimed], authorised, traced_by_suppliers(references, policy))
    sent = [
        (name.library, Record.from_data(name.record)) for name in members if name.origin == "member" and name.record
    ]
    # What a cataloguer's copy has kept of a member's record stays that member's.
    sent += [(library, Record("", (), fields)) for library, fields in authority.private.items()]
    private = {code: [f.to_data() for f in fields] for code, fields in private_fields_by_library(record, sent).items()}
    all_forms = _all_forms(record, heading, names)
    return Draft(record, heading, all_forms, sources, identifiers, years, cited_as, rewriting, private, supplied)


def forms_seen(names: Sequence[Name]) -> list[rules.Form]:
    """List the forms that the names are written in, with how often and by whom, as the heading rules need them.

    Two kinds stay out of the record, though they can be searched for: an 880 that seems to name someone else, and a
    name that is tied to the others by little but our id in its $0.
    """
    tied = [name for name in names if not (name.solitary and name.followed)]
    forms = []
    for name in tied if any(name.active for name in tied) else names:
        numbered = any(one.startswith("lccn:") for one in name.identifiers)
        for spelling in name.spellings.values():
            fields, libraries = fields_from_data(spelling["forms"]), tuple(spelling["libraries"])
            if name.doubted:
                fields = tuple(field for field in fields if conflict_key(field) not in name.doubted)
            total, borrowed = sum(spelling["libraries"].values()), spelling.get("borrowed", 0)
            for field in fields:
                partners = tuple(other for other in fields if other is not field)
                by_language = spelling["languages"] if heading_script(field) == ARABIC else {"": total}
                for code, uses in by_language.items():
                    language = {"ara": "ara", "per": "per", GUESSED_PERSIAN: "per"}.get(code)
                    share = borrowed * uses // total
                    form = rules.Form(
                        field, uses, libraries, partners, language, numbered=uses * numbered, borrowed=share
                    )
                    copied = spelling.get("copied") == total
                    forms.append(form._replace(copied_dates=copied, guessed_language=code == GUESSED_PERSIAN))
    return forms


def _with_languages_stated(authorised: rules.Authorised, names: Sequence[Name]) -> rules.Authorised:
    """Arabic and Persian share a script, so a form's language is worth stating only where Persian is about."""
    of_records = (rules.cataloguing_language(Record.from_data(name.record)) for name in names if name.record)
    if "per" in (*(form.language for form in authorised.forms), *of_records):
        return authorised
    return authorised._replace(forms=[form._replace(language=None) for form in authorised.forms])


def _built_years(authorised: rules.Authorised, policy: rules.Policy) -> tuple[Lifespan, bool]:
    """The years of the fullest heading that was built, and whether they are years of activity."""
    dated = [dates for form in rules.rank_forms(authorised.forms, policy) if (dates := heading_dates(form.field))]
    best = min(
        dated, key=lambda d: (d.best.lone, [d.start, d.end].count(None), d.best.calendar != "gregorian"), default=None
    )
    return (Lifespan(best.start, best.end), best.best.active is not None) if best else (Lifespan(None, None), False)


def _coded_years(record: Record) -> Lifespan:
    years = {code: span for field in record.tagged("046") for code, span in coded_years(field).items()}
    start, end = (years.get(person) or years.get(body) for person, body in ("fq", "gr"))
    return Lifespan(start[0] if start else None, end[1] if end else None)


def _citations(names: Sequence[Name], forms: Sequence[Field], policy: rules.Policy) -> list[rules.Citation]:
    """Those that quote the name come first, and of those the ones in the script of the language of cataloguing."""
    spellings = list(dict.fromkeys(map(rules.clean_heading, forms)))[:_MAX_SPELLINGS_SOUGHT]
    works = sorted({work for name in names for work in name.works})[: 2 * policy.most_citations]
    cited = []
    for work in works:
        texts = ((work.title, work.statement), (work.other_title, work.other_statement))
        versions = [rules.Citation(t, work.year, found, work.library, work.control_number) for t, found in texts if t]
        if versions:
            cited.append(rules.choose_citation(versions, spellings, policy.language))
    script = rules.script_of_language(policy.language)
    return sorted(cited, key=lambda work: (not work.found, script_of(work.title) != script))


def _all_forms(record: Record, heading: Field, names: Sequence[Name]) -> list[FormState]:
    """The record's forms, and then any that members write which differ from those only in marks or punctuation."""
    libraries: dict[str, dict[str, int]] = defaultdict(dict)
    seen = {}
    for name in names:
        for spelling in name.spellings.values():
            for field in fields_from_data(spelling["forms"]):
                text = display_text(field)
                seen[text] = field
                for library, count in spelling["libraries"].items():
                    add_count(libraries[text], library, count)
    others = rules.variants(record)
    parallel = list(rules.authorised_forms(record).values())[1:] if others else []
    roles: list[tuple[Field, FormRole]] = [(heading, "authorised")]
    roles += ((field, "parallel") for field in parallel)
    roles += ((field, "variant") for field in (*others, *(seen[text] for text in sorted(seen))))
    forms: dict[str, FormState] = {}
    for field, role in roles:
        text = display_text(field)
        if text not in forms and (text or role == "authorised") and len(forms) < _MAX_FORMS:
            forms[text] = {
                "text": text,
                "field": field.to_data(),
                "script": heading_script(field),
                "role": role,
                "libraries": dict(sorted(libraries[text].items())),
            }
    return list(forms.values())
