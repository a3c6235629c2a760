import io

import pymarc
import pytest
from rdflib import FOAF, OWL, RDF, SKOS, Graph, Literal, URIRef
from rdflib.compare import isomorphic

from mustanad_marc.identifiers import read_identifier
from mustanad_search.views.labels import identifier_uri
from mustanad_search.views.rdf import MADS
from tests.search.replica import BASE, event, running_replica

EGYPTIAN, FUAD, CAIRO = "الجامعة المصرية", "جامعة فؤاد الأول", "جامعة القاهرة"
ARTS, LAW = f"{CAIRO}. كلية الآداب", f"{CAIRO}. كلية الحقوق"
UP, DOWN = "hierarchical_superior", "hierarchical_subordinate"
AUTHORITIES = [
    event(
        "m1",
        r"=100  1\$aحسين، طه،$d1889-1973",
        r"=400  0\$aطه حسين",
        r'=400  0\$aTaha "<Hussein> & \ sons',
        r"=667  \\$aFor staff only.",
        r"=700  14$aḤusayn, Ṭāhā,$d1889-1973",
        r"=700  14$aḤusain, Ṭāhā,$d1889-1973",
        r"=700  14$aحسین، طاها$7(dpeloe)per",
        version=3,
        identifiers=["viaf:123", "lccn:n50045678"],
        absorbed=["m2", "m3"],
        start_year=1889,
        end_year=1973,
    ),
    event("m2", "طه حسين", status="merged", replaced_by=["m3"]),
    event("m3", "حسين، طه", status="merged", replaced_by=["m1"]),
    event("m4", "طه", status="deleted", replaced_by=["m2", "m5"]),
    event("m5", "طه، علي", status="deleted", replaced_by=["m6", "m4"]),
    event("m6", "طه، علي محمود", r"=663  \\$aانظر أيضا$bحسين، طه، 1889-1973$aو$bمجهول"),
    event("b1", rf"=110  2\$a{EGYPTIAN}", relations=[("successor", FUAD, "b2")]),
    event("b2", rf"=110  2\$a{FUAD}", relations=[("predecessor", EGYPTIAN, "b1"), ("successor", CAIRO, "b3")]),
    event(
        "b3",
        rf"=110  2\$a{CAIRO}",
        r"=410  2\$aCairo University",
        rf"=510  2\$wa$a{FUAD}",
        relations=[("predecessor", FUAD, "b2"), (DOWN, ARTS, "b4"), (DOWN, LAW, "b5"), (UP, "مصر", None)],
    ),
    event("b4", rf"=110  2\$a{CAIRO}.$bكلية الآداب", relations=[(UP, CAIRO, "b3")]),
    event("b5", rf"=110  2\$a{CAIRO}.$bكلية الحقوق", relations=[(UP, CAIRO, "b3")]),
]
TAHA = URIRef(f"{BASE}/v1/authorities/m1")


@pytest.fixture(scope="module")
def replica(tmp_path_factory):
    with running_replica(tmp_path_factory.mktemp("replica"), *AUTHORITIES) as running:
        yield running


def rdf(replica, id, kind="text/turtle", **params):
    return Graph().parse(data=replica.fetch(f"/v1/authorities/{id}", {"Accept": kind}, **params).text, format=kind)


@pytest.mark.parametrize(
    ("accept", "sent"),
    [
        ("", "application/json"),
        ("*/*", "application/json"),
        ("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "application/json"),
        ("application/xml", "application/marcxml+xml"),
        ("application/json;q=0.5, TEXT/turtle", "text/turtle"),
        ("application/ld+json, */*", "application/ld+json"),
        ("application/json;q=0, */*;q=0.1", "application/marcxml+xml"),
        ("text/turtle;q=nan", "text/turtle"),
        ("image/png", "application/problem+json"),
    ],
)
def test_the_representation_follows_the_accept_header(replica, accept, sent):
    response = replica.fetch("/v1/authorities/m1", {"Accept": accept})
    assert response.headers["content-type"].split(";")[0] == sent
    assert "Accept" in response.headers["vary"]


def test_json_has_the_forms_the_years_in_each_calendar_and_the_outside_uris(replica):
    found = replica.get("/v1/authorities/m1")
    assert [form["language"] for form in found["forms"]] == ["ar", "ar", "und-Latn", "ar-Latn", "ar-Latn", "fa"]
    assert found["dates"]["hijri"] == {"start": [1306, 1307], "end": [1392, 1393]}
    assert found["identifiers"][0] == {"value": "viaf:123", "uri": "http://viaf.org/viaf/123"}


@pytest.mark.parametrize(
    "path",
    ["names/no2001000001", "subjects/sh85000001", "genreForms/gf2014000001", "performanceMediums/mp2013000001"],
)
def test_a_uri_of_the_library_of_congress_goes_out_as_it_came(path):
    uri = f"http://id.loc.gov/authorities/{path}"
    assert identifier_uri(read_identifier(uri, "NILE")) == uri


def test_marcxml_is_the_record_without_the_staff_note(replica):
    (record,) = pymarc.parse_xml_to_array(io.BytesIO(replica.fetch("/v1/authorities/m1", format="marcxml").content))
    assert (record["001"].data, record["100"]["a"], record.get("667")) == ("m1", "حسين، طه،", None)


@pytest.mark.parametrize("kind", ["application/ld+json", "application/rdf+xml", "application/n-triples"])
def test_every_rdf_syntax_holds_the_same_graph(replica, kind):
    assert isomorphic(rdf(replica, "m1", kind), rdf(replica, "m1"))


def test_skos_has_one_preferred_label_for_a_tag_and_none_that_is_also_alternative(replica):
    graph = rdf(replica, "m1", vocabulary="skos")
    assert sorted(label.language for label in graph.objects(TAHA, SKOS.prefLabel)) == ["ar", "ar-Latn", "fa"]
    assert set(map(str, graph.objects(TAHA, SKOS.altLabel))) == {
        "طه حسين",
        "Ḥusain, Ṭāhā, 1889-1973",
        'Taha "<Hussein> & \\ sons',
    }
    assert not any(predicate.startswith(MADS) for predicate in graph.predicates())


def test_in_mads_the_authority_is_not_the_person_and_a_merged_one_is_deprecated(replica):
    graph = rdf(replica, "m1", vocabulary="mads")
    assert set(graph.objects(TAHA, RDF.type)) == {MADS.Authority, MADS.PersonalName}
    assert (TAHA, MADS.authoritativeLabel, Literal("حسين، طه، 1889-1973", lang="ar")) in graph
    person = graph.value(TAHA, MADS.identifiesRWO)
    assert graph.value(person, RDF.type) == FOAF.Person
    assert str(graph.value(person, OWL.sameAs)) == "http://viaf.org/viaf/123"
    assert graph.value(URIRef(f"{BASE}/v1/authorities/m2"), MADS.useInstead) == TAHA
    earlier = rdf(replica, "b3").objects(None, MADS.hasEarlierEstablishedForm)
    assert list(map(str, earlier)) == [f"{BASE}/v1/authorities/b2"]


def test_a_merged_id_redirects_to_the_last_survivor_with_the_rest_of_the_address(replica):
    response = replica.fetch("/v1/authorities/m2/works", limit=5)
    assert (response.status_code, response.headers["location"]) == (301, f"{TAHA}/works?limit=5")
    assert "max-age" in response.headers["cache-control"]


def test_a_deleted_id_is_gone_and_names_what_stands_for_it_now(replica):
    response = replica.fetch("/v1/authorities/m4")
    assert (response.status_code, response.json()["replaced_by"]) == (410, ["m1", "m6"])
    assert f'<{TAHA}>; rel="successor-version"' in response.headers["link"]
    assert replica.fetch("/v1/authorities/m99").status_code == 404


def test_an_etag_begins_with_the_revision_and_holds_only_while_the_answer_does(replica):
    def fetch(tag="", **params):
        return replica.fetch("/v1/authorities/m7", {"If-None-Match": tag}, **params)

    replica.deliver(event("m7", "شوقي، أحمد", version=4))
    tags = {
        format: fetch(format=format).headers["etag"] for format in ("json", "marcxml", "turtle", "jsonld", "rdfxml")
    }
    assert len(set(tags.values())) == len(tags) and tags["json"].startswith('"4.')
    assert {fetch(f'"0", W/{tag}', format=format).status_code for format, tag in tags.items()} == {304}
    replica.deliver(event("m7", "شوقي، أحمد", version=5, revision=4, uses=2))
    assert [fetch(tags[format], format=format).status_code for format in ("json", "marcxml")] == [200, 304]


@pytest.mark.parametrize(
    ("language", "see", "later"),
    [
        ("en", "Search under", "Later heading"),
        ("ar", "البحث تحت", "الرأس الأحدث"),
        ("fa", "نگاه کنید به", "سرعنوان پسین"),
    ],
)
def test_references_read_in_the_readers_language(replica, language, see, later):
    shown = replica.get("/v1/authorities/b3/references", language=language)["results"]
    assert [(one["source"], one["phrase"], one["target"], one["authority"]) for one in shown] == [
        ("Cairo University", see, CAIRO, None),
        (FUAD, later, CAIRO, "b2"),
    ]


def test_the_headings_in_a_complex_reference_are_linked_where_they_resolve(replica):
    (shown,) = replica.get("/v1/authorities/m6/references")["results"]
    assert shown["cited"] == {"حسين، طه، 1889-1973": "m1", "مجهول": None}


def edges(graph):
    return {(edge["source"], edge["relation"], edge["target"]) for edge in graph["edges"]}


def test_the_graph_runs_from_earlier_to_later_and_from_higher_to_lower(replica):
    graph = replica.get("/v1/authorities/b3/graph")
    history = {("b1", "successor", "b2"), ("b2", "successor", "b3")}
    assert edges(graph) == history | {("#مصر", DOWN, "b3"), ("b3", DOWN, "b4"), ("b3", DOWN, "b5")}
    assert not graph["truncated"]
    assert edges(replica.get("/v1/authorities/b3/graph", kind="history")) == history


def test_a_units_graph_has_its_ancestors_and_not_its_siblings(replica):
    assert [node["key"] for node in replica.get("/v1/authorities/b4/graph")["nodes"]] == ["b4", "b3", "#مصر"]


@pytest.mark.parametrize("bound", [{"depth": 1}, {"limit": 2}])
def test_a_graph_that_is_cut_short_says_so(replica, bound):
    graph = replica.get("/v1/authorities/b1/graph", **bound)
    assert (edges(graph), graph["truncated"]) == ({("b1", "successor", "b2")}, True)
