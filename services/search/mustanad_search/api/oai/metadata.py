"""The metadata formats: MARCXML, and the unqualified Dublin Core that the protocol requires."""

from collections.abc import Iterator
from typing import NamedTuple

from mustanad_cataloguing import authorised_forms
from mustanad_formats import marcxml_fragment
from mustanad_marc.headings import NAME_TYPES, display_text, find_headings, trim
from mustanad_marc.identifiers import own_id
from mustanad_marc.publication import publication_year
from mustanad_marc.record import Record
from mustanad_search.api.oai.markup import SCHEMA_INSTANCE, schema_location
from mustanad_search.api.xml import element, text_element
from mustanad_search.storage.authorities import authority_uri
from mustanad_search.storage.records import titles
from mustanad_text.folding import tidy


class Schema(NamedTuple):
    namespace: str
    location: str


MARCXML = Schema("http://www.loc.gov/MARC21/slim", "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd")
DUBLIN_CORE = Schema("http://www.openarchives.org/OAI/2.0/oai_dc/", "http://www.openarchives.org/OAI/2.0/oai_dc.xsd")
#: Bibliographic records with their $0 and no flip.
LINKS_ONLY = "marcxml_links"
#: Bibliographic records that take only established headings.
ESTABLISHED_ONLY = "marcxml_established"
#: Harvesters know MARCXML by two names.
SCHEMAS = {"oai_dc": DUBLIN_CORE, "marcxml": MARCXML, "marc21": MARCXML, LINKS_ONLY: MARCXML, ESTABLISHED_ONLY: MARCXML}

#: Leader/06 as a term of the DCMI Type Vocabulary.
_TYPES = {
    code: term
    for codes, term in [
        ("acdt", "Text"), ("efk", "StillImage"), ("g", "MovingImage"), ("ij", "Sound"), ("m", "Software"),
        ("op", "Collection"), ("r", "PhysicalObject"),
    ]
    for code in codes
}  # fmt: skip


def metadata(record: Record, prefix: str, base_url: str) -> str:
    """Write a record in the format of a metadata prefix."""
    if SCHEMAS[prefix] is MARCXML:
        location = f'xmlns:xsi="{SCHEMA_INSTANCE}" xsi:schemaLocation="{" ".join(MARCXML)}"'
        return marcxml_fragment(record).replace(">", f" {location}>", 1)
    terms = _authority_terms(record, base_url) if record.is_authority else _bibliographic_terms(record, base_url)
    namespaces = {"xmlns:oai_dc": DUBLIN_CORE.namespace, "xmlns:dc": "http://purl.org/dc/elements/1.1/"}
    elements = (text_element(f"dc:{name}", text) for name, text in dict.fromkeys(terms) if text)
    return element("oai_dc:dc", *elements, **namespaces, **schema_location(*DUBLIN_CORE))


def _authority_terms(record: Record, base_url: str) -> Iterator[tuple[str, str]]:
    yield from (("title", display_text(form)) for form in authorised_forms(record).values())
    yield "type", "Authority record"
    yield "identifier", authority_uri(base_url, record.control("001") or "")
    yield from (("description", tidy(" ".join(note.values("abi")))) for note in record.tagged("678", "680"))


def _bibliographic_terms(record: Record, base_url: str) -> Iterator[tuple[str, str]]:
    yield from (("title", title) for title in titles(record))
    for heading in find_headings(record):
        if heading.use == "subject":
            name = "subject"
        elif heading.type in NAME_TYPES and heading.use != "series" and not heading.forms[0].first("t"):
            name = "creator" if heading.use == "main" else "contributor"
        else:
            name = "relation"
        yield from ((name, display_text(form)) for form in heading.forms)
        if id := own_id(heading.forms[0]):
            yield "relation", authority_uri(base_url, id)
    for term, tags, code in (("publisher", ("260", "264"), "b"), ("identifier", ("020", "022"), "a")):
        yield from ((term, trim(tidy(value))) for field in record.tagged(*tags) for value in field.values(code))
    yield from (("description", tidy(value)) for field in record.tagged("520") for value in field.values("a"))
    yield "date", str(publication_year(record) or "")
    yield "type", _TYPES.get(record.leader[6:7], "")
    language = (record.control("008") or "")[35:38]
    yield "language", language if language.isalpha() else ""
