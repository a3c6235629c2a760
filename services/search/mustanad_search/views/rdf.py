"""An authority as RDF, in SKOS and in MADS/RDF."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, Literal

import rdflib
from rdflib import DCTERMS, FOAF, OWL, RDF, RDFS, SKOS, BNode, Graph, Namespace, URIRef
from rdflib.term import Node

import mustanad_cataloguing as rules
from mustanad_contracts.authorities import AuthorityChanged, Form
from mustanad_marc.headings import SUBDIVISION_CODES, TYPE_BY_ENDING
from mustanad_search.storage.authorities import authority_uri
from mustanad_search.views.labels import identifier_uri, language_tags
from mustanad_search.views.references import RelatedEntity
from mustanad_text.folding import tidy

Vocabulary = Literal["skos", "mads"]
Triple = tuple[Node, Node, Node]

MADS = Namespace("http://www.loc.gov/mads/rdf/v1#")
_PREFIXES = {"madsrdf": MADS, "skos": SKOS, "rdfs": RDFS, "dcterms": DCTERMS, "foaf": FOAF, "owl": OWL}
_SYNTAXES = {"turtle": "turtle", "jsonld": "json-ld", "rdfxml": "xml", "ntriples": "nt"}
_MADS_TYPES = {
    "person": "PersonalName", "corporate": "CorporateName", "meeting": "ConferenceName", "title": "Title",
    "event": "Topic", "period": "Temporal", "subject": "Topic", "place": "Geographic", "genre": "GenreForm",
    "medium": "Medium", "subdivision": "Topic",
}  # fmt: skip
_AGENTS = {"person": FOAF.Person, "corporate": FOAF.Organization, "meeting": FOAF.Agent}
#: These identify the person or body, and not a record about it.
_OF_THE_ENTITY = ("viaf:", "isni:", "orcid:", "wikidata:", "ror:")
_HIERARCHY = {
    "broader_term": (SKOS.broader, MADS.hasBroaderAuthority),
    "narrower_term": (SKOS.narrower, MADS.hasNarrowerAuthority),
    "hierarchical_superior": (SKOS.broader, MADS.hasCorporateParentAuthority),
    "hierarchical_subordinate": (SKOS.narrower, MADS.hasCorporateSubsidiaryAuthority),
    "series": (SKOS.broader, MADS.hasBroaderAuthority),
    "session": (SKOS.narrower, MADS.hasNarrowerAuthority),
}
_NOT_XML = re.compile("[\ufffe\uffff]")


def _text(text: str, language: str | None = None) -> rdflib.Literal:
    return rdflib.Literal(_NOT_XML.sub("", tidy(text)), lang=language)


def _mads_type(form: Form) -> URIRef:
    field, kind = form.field, TYPE_BY_ENDING.get(form.field.tag[1:], "subject")
    if kind != "subdivision" and field.values(SUBDIVISION_CODES):
        return MADS.ComplexSubject
    if kind in _AGENTS and field.values("t"):
        return MADS.NameTitle
    return MADS.FamilyName if kind == "person" and field.indicators[:1] == "3" else MADS[_MADS_TYPES[kind]]


def _predicates(relation: str) -> tuple[URIRef, URIRef]:
    if relation in rules.EARLIER | rules.LATER:
        earlier = relation in rules.EARLIER
        return SKOS.related, MADS.hasEarlierEstablishedForm if earlier else MADS.hasLaterEstablishedForm
    return _HIERARCHY.get(relation, (SKOS.related, MADS.hasReciprocalAuthority))


class RdfDescription:
    """The triples of one authority."""

    def __init__(self, authority: AuthorityChanged, related: Sequence[RelatedEntity], base: str) -> None:
        self._authority, self._base = authority, base
        self._uri, self._scheme = self._uri_of(authority.id), URIRef(f"{base}/v1/authorities")
        self._related = [(one.relation, self._uri_of(one.authority)) for one in related if one.authority]
        # SKOS allows one preferred label for each tag, and no label that is both preferred and alternative.
        self._preferred: dict[str, Form] = {}
        self._variants: dict[rdflib.Literal, Form] = {}
        for form, tag in zip(authority.forms, language_tags(authority), strict=True):
            if form.role != "variant" and tag not in self._preferred:
                self._preferred[tag] = form
            elif all(tidy(form.text) != tidy(other.text) for other in self._preferred.values()):
                self._variants.setdefault(_text(form.text, tag), form)

    def _uri_of(self, id: str) -> URIRef:
        return URIRef(authority_uri(self._base, id))

    def _outside(self, *, of_entity: bool) -> list[URIRef]:
        agent = self._authority.type in _AGENTS
        chosen = (one for one in self._authority.identifiers if (agent and one.startswith(_OF_THE_ENTITY)) == of_entity)
        return [URIRef(uri) for uri in map(identifier_uri, chosen) if uri]

    def _notes(self, tag: str) -> list[rdflib.Literal]:
        return [_text(" ".join(field.values("abi"))) for field in self._authority.record.tagged(tag)]

    def _entity(self, link: URIRef) -> Iterator[Triple]:
        """The authority is not the person."""
        if kind := _AGENTS.get(self._authority.type):
            entity = URIRef(f"{self._uri}#entity")
            yield from ((self._uri, link, entity), (entity, RDF.type, kind))
            yield entity, RDFS.label, _text(self._authority.heading)
            yield from ((entity, OWL.sameAs, other) for other in self._outside(of_entity=True))

    def common(self) -> Iterator[Triple]:
        """Yield the Dublin Core triples that both vocabularies have."""
        uri, authority = self._uri, self._authority
        yield uri, DCTERMS.identifier, _text(authority.id)
        yield uri, DCTERMS.created, rdflib.Literal(authority.created)
        yield uri, DCTERMS.modified, rdflib.Literal(authority.updated)
        yield from ((uri, DCTERMS.replaces, self._uri_of(id)) for id in authority.absorbed)

    def skos(self) -> Iterator[Triple]:
        """Yield the SKOS triples."""
        uri = self._uri
        yield from ((uri, RDF.type, SKOS.Concept), (uri, SKOS.inScheme, self._scheme))
        yield from ((uri, SKOS.prefLabel, _text(form.text, tag)) for tag, form in self._preferred.items())
        yield from ((uri, SKOS.altLabel, label) for label in self._variants)
        # What is broader or narrower may not also be related.
        ranked = {other for relation, other in self._related if relation in _HIERARCHY}
        for relation, other in self._related:
            if relation in _HIERARCHY or other not in ranked:
                yield uri, _predicates(relation)[0], other
        yield from ((uri, SKOS.exactMatch, other) for other in self._outside(of_entity=False))
        yield from ((uri, SKOS.scopeNote, note) for note in self._notes("680"))
        yield from ((uri, SKOS.historyNote, note) for note in self._notes("665") + self._notes("678"))
        yield from self._entity(FOAF.focus)

    def mads(self) -> Iterator[Triple]:
        """Yield the MADS/RDF triples."""
        uri = self._uri
        yield from ((uri, RDF.type, MADS.Authority), (uri, MADS.isMemberOfMADSScheme, self._scheme))
        yield from ((uri, RDF.type, _mads_type(form)) for form in self._authority.forms[:1])
        yield from ((uri, MADS.authoritativeLabel, _text(form.text, tag)) for tag, form in self._preferred.items())
        for number, (label, form) in enumerate(self._variants.items(), 1):
            variant = BNode(f"variant{number}")
            yield from ((uri, MADS.hasVariant, variant), (variant, MADS.variantLabel, label))
            yield from ((variant, RDF.type, MADS.Variant), (variant, RDF.type, _mads_type(form)))
        yield from ((uri, _predicates(relation)[1], other) for relation, other in self._related)
        yield from ((uri, MADS.hasExactExternalAuthority, other) for other in self._outside(of_entity=False))
        yield from ((uri, MADS.scopeNote, note) for note in self._notes("680"))
        yield from ((uri, MADS.historyNote, note) for note in self._notes("665") + self._notes("678"))
        for former in map(self._uri_of, self._authority.absorbed):
            yield from ((former, RDF.type, MADS.DeprecatedAuthority), (former, MADS.useInstead, uri))
        yield from self._entity(MADS.identifiesRWO)

    def written(self, syntax: str, vocabulary: Vocabulary | None = None) -> bytes:
        """Serialise the triples of one vocabulary, or of both."""
        graph = Graph(store="SimpleMemory", bind_namespaces="core")
        for prefix, namespace in _PREFIXES.items():
            graph.bind(prefix, str(namespace))
        parts = [self.common()]
        parts += [self.skos()] if vocabulary != "mads" else []
        parts += [self.mads()] if vocabulary != "skos" else []
        for part in parts:
            for triple in part:
                graph.add(triple)
        context = {prefix: str(namespace) for prefix, namespace in _PREFIXES.items()}
        options: dict[str, Any] = {"context": context} if syntax == "jsonld" else {}
        written: bytes = graph.serialize(format=_SYNTAXES[syntax], encoding="utf-8", **options)
        return written
