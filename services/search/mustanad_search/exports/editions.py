"""One state of an authority, and the link that it gives a heading."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from mustanad_cataloguing import Evidence, Link, authorised_forms, main_heading, may_control
from mustanad_cataloguing.rewriting import foreign_vocabulary
from mustanad_cataloguing.series_tracing import Practice, practice_of
from mustanad_marc.headings import Heading, heading_script
from mustanad_marc.record import Field, Record, fields_from_data
from mustanad_runtime.store import Document, Reader
from mustanad_search.exports.authorised_forms import FORMER_EDITIONS, extract_record, form_keys
from mustanad_search.exports.tracker import Control, ControlledHeading, editions_in


@dataclass(frozen=True, slots=True)
class ExportOptions:
    """How a member wants its records."""

    flip: bool = True
    script: str | None = None
    language: str | None = None
    established_only: bool = False

    @property
    def asks_for_a_form(self) -> bool:
        return bool(self.script or self.language)


class Edition:
    """One edition of an authority's extract."""

    def __init__(self, extract: Document) -> None:
        self.record, self._extract = extract_record(extract), extract
        self._rewriting: Document = extract.get("rewriting", {})
        self._forms: dict[tuple[str | None, bool], Mapping[str, Field]] = {}

    def forms(self, language: str | None, automatic: bool) -> Mapping[str, Field]:
        """Return the authorised form in each script, for a language. They are worked out once."""
        if (language, automatic) not in self._forms:
            self._forms[language, automatic] = authorised_forms(self.record, language, automatic=automatic)
        return self._forms[language, automatic]

    @cached_property
    def evidence(self) -> Evidence:
        vouched, reviewed, unsettled = (form_keys(self._extract, name) for name in ("vouched", "reviewed", "unsettled"))
        heading = main_heading(self.record)
        is_term = heading is not None and "variants" in self._extract
        known = (heading, *fields_from_data(self._extract["variants"])) if heading and is_term else ()
        established = fields_from_data(self._rewriting.get("established", ()))
        thesaurus = self._extract["thesaurus"]
        return Evidence(known, vouched, reviewed, unsettled, established, thesaurus=thesaurus)

    def own_forms(self, library: str) -> dict[str, Field]:
        """Return the forms of a library's own established record, where that has another heading."""
        forms = fields_from_data(self._rewriting.get("own", {}).get(library, ()))
        return {heading_script(form): form for form in forms}

    def practice(self, library: str) -> Practice | None:
        """Return how a library traces and numbers this series, if it is one."""
        stored = self._extract.get("series")
        return None if stored is None else practice_of(Record("", (), fields_from_data(stored)), library)


Editions = Mapping[tuple[str, int], Edition]


async def fetch_editions(
    reader: Reader, controls: Iterable[Control], known: Mapping[str, Document], options: ExportOptions
) -> Editions:
    """Fetch the editions that these controls name. `known` holds their authorities as they are now."""
    wanted = {edition for control in controls if options.flip for edition in editions_in(control)}
    past = [f"{id} {edition}" for id, edition in wanted if edition != known[id]["edition"]]
    former = await reader.get_many(FORMER_EDITIONS, past)
    return {(id, number): Edition(former.get(f"{id} {number}", known[id])["extract"]) for id, number in wanted}


def link_of(
    row: ControlledHeading,
    heading: Heading,
    language: str | None,
    editions: Editions,
    options: ExportOptions,
    library: str,
) -> Link:
    """Build a heading's link, with the evidence that the rewrite check needs.

    An authority that is not for this use gives only its $0 (MA-131).
    """
    edition = editions[row.id, row.edition]
    forms = edition.forms(language, automatic=not options.asks_for_a_form)
    evidence = edition.evidence._replace(pinned=row.pinned, established_only=options.established_only)
    if row.earlier:
        former = editions[row.earlier[0], row.earlier[1]].evidence.known
        evidence = evidence._replace(known=(*evidence.known, *former), reason="later-name")
    if (own := edition.own_forms(library)) and not options.language:
        forms, evidence = {**forms, **own}, evidence._replace(reason="own-record")
    if not may_control(edition.record, heading.forms[0], heading.use):
        foreign = foreign_vocabulary(heading.forms[0], evidence.thesaurus)
        evidence = evidence._replace(withheld="other-vocabulary" if foreign else "other-use")
    return Link(row.cited, forms, doubted=row.doubted, evidence=evidence, series=edition.practice(library))


def link_of_format_1(
    row: ControlledHeading, heading: Heading, language: str | None, editions: Editions, options: ExportOptions
) -> Link:
    """Build a link as format 1 did, with no rewrite check, so that an old journal entry still tells what a member was
    given.
    """
    edition = editions[row.id, row.edition]
    allowed = may_control(edition.record, heading.forms[0], heading.use)
    forms = edition.forms(language, automatic=not options.asks_for_a_form) if allowed else {}
    return Link(row.cited, forms, doubted=row.doubted)
