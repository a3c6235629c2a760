"""What is read from an entry of each reference file."""

import io
from collections import Counter

import pytest

from mustanad_formats.reference import DumpCounts, read_batches
from mustanad_formats.reference.entities import MAX_VARIANTS
from tests.formats.reference_reading import entity, numbers, read, shown
from tests.support import dumps, needs
from tests.support.dumps import ARABIC, LATIN, compact, marc_field, statement, time_value, viaf_form, wikidata_item


def test_a_person_of_wikidata():
    item = wikidata_item(
        7,
        P214=[statement("11", "deprecated"), statement("12")],
        P244=[statement("n80000001"), statement("n80000002", "preferred")],
        P213=[statement("123"), {"mainsnak": {"snaktype": "somevalue"}, "rank": "normal"}],
    )
    item["aliases"] = {"fa": [{"value": "حامد زرقاوی"}], "ru": [{"value": "Хамид"}]}
    found = entity(compact(item))
    assert (found.id, found.identifiers) == ("wikidata:q7", ("lccn:n80000002", "viaf:12"))
    assert shown(found.headings) == [r"100 0\$aحامد الزرقاوي", r"100 0\$aHamid Zarqawi"]
    assert shown(found.variants) == [r"100 0\$aحامد زرقاوی"]
    assert entity(compact({"entities": {"Q7": item}})) == found


@pytest.mark.parametrize(
    ("births", "dates"),
    [
        ([statement(time_value(1900, 11))], "1900-1976"),
        ([statement(time_value(1900, "9"))], "1900-1976"),
        ([statement(time_value(1900, 7))], "-1976"),
        ([statement(time_value(1900)), statement(time_value(1901))], "1900 or 1901-1976"),
        ([statement(time_value(1900)), statement(time_value(1910))], "-1976"),
        ([statement(time_value(1900), qualifiers={"P1480": []})], "approximately 1900-1976"),
    ],
)
def test_wikidatas_years_are_as_exact_as_it_says(births, dates):
    assert entity(compact(wikidata_item(1, P569=births, P570=[statement(time_value(1976))]))).dates == dates


@pytest.mark.parametrize(
    ("item", "kind"),
    [
        (wikidata_item(1, instance_of="Q3918"), "corporate"),
        (wikidata_item(1, instance_of="Q999", P6782=[statement("000000001")]), "corporate"),
        (wikidata_item(1, instance_of="Q2020153"), "meeting"),
        (wikidata_item(1, instance_of="Q515"), None),
        (wikidata_item(1, {"en": "Hamid Zarqawi"}), None),
        (wikidata_item(1) | {"type": "property", "id": "P1"}, None),
    ],
)
def test_only_wikidatas_names_with_a_label_in_arabic_script_are_taken(item, kind):
    found = entity(compact(item))
    assert (found and found.type) == kind


def test_a_person_of_viaf():
    headings = (
        viaf_form("mainHeadingEl", "BNF", "200", " ", "UNIMARC", a="Zarkaoui", b="Hamid", f="1900-1976")
        + viaf_form("mainHeadingEl", "LC", a=LATIN + ",", d="1900-")
        + viaf_form("mainHeadingEl", "WKP", a="حامد الزرقاوي", c="شاعر أردني")
    )
    more = (
        '<v:sources><v:source>LC|n  80000001</v:source><v:source nsid="http://d-nb.info/gnd/11-5">DNB|99</v:source>'
        "</v:sources><v:birthDate>1900-02-03</v:birthDate><v:deathDate>1976</v:deathDate>"
        f"<v:x400s>{viaf_form('x400', 'LC', '400', a='Other, Name', t='Poems')}</v:x400s>"
        "<v:titles><v:work><v:title>Dīwān / Ḥāmid</v:title></v:work></v:titles>"
    )
    found = entity("5\t" + dumps.viaf_cluster(5, headings, more=more))
    assert (found.id, found.dates, found.identifiers) == ("viaf:5", "1900-1976", ("lccn:n80000001", "gnd:11-5"))
    assert shown(found.headings) == [rf"100 1\$a{LATIN}", r"100 0\$aحامد الزرقاوي"]
    assert shown((*found.variants, *found.attributes)) == [r"100 1\$aZarkaoui, Hamid", r"672 \0$aDīwān"]


@pytest.mark.parametrize(
    ("form", "heading"),
    [
        (("110", "1"), r"110 1\$aZarqa"),
        (("111", "2"), r"111 2\$aZarqa"),
        (("210", "0", "UNIMARC"), r"110 2\$aZarqa"),
        (("210", "1", "UNIMARC"), r"111 2\$aZarqa"),
    ],
)
def test_viafs_corporate_clusters_are_bodies_or_meetings(form, heading):
    cluster = dumps.viaf_cluster(1, viaf_form("mainHeadingEl", "BNF", *form, a="Zarqa"), "Corporate")
    assert shown(entity(cluster).headings) == [heading]


def test_a_work_of_viaf_is_passed_over_and_a_cluster_without_a_number_is_broken():
    clusters = [dumps.viaf_cluster(1, kind="UniformTitleWork"), dumps.viaf_cluster("abc"), dumps.viaf_cluster(3)]
    assert numbers(dumps.lines(clusters)) == [None, "dump-entry-broken", 3]


def test_many_romanisations_leave_room_for_the_arabic_variants():
    latin = [f"Zarq{a}{b}, Hamid" for a in "bcdfghjk" for b in "aeioulmn"]
    forms = "".join(viaf_form("x400", "LC", "400", a=name) for name in [*latin, "زرقاوي، أبو علي"])
    variants = entity(dumps.viaf_cluster(1, more=f"<v:x400s>{forms}</v:x400s>")).variants
    assert (len(variants), variants[0].first("a")) == (MAX_VARIANTS, "زرقاوي، أبو علي")


def test_a_person_of_lc_in_marc():
    fields = (
        marc_field("024", "7 ", a="0000000000000019", **{"2": "isni"})
        + marc_field("100", "1 ", a=LATIN + ",", d="1900-1976")
        + marc_field("400", "1 ", w="nne", a=ARABIC + "،", d="1900-1976")
        + marc_field("670", a="Dīwān, 1950:")
    )
    found = entity(dumps.collection([dumps.lc_record(1, fields)]))
    assert (found.id, found.dates, found.identifiers) == ("lccn:n80000001", "1900-1976", ("isni:0000000000000019",))
    assert shown((*found.headings, *found.variants)) == [rf"100 1\$a{LATIN}", rf"100 1\$a{ARABIC}"]
    assert shown(found.attributes) == [r"672 \0$aDīwān"]


@pytest.mark.parametrize(
    "record",
    [
        dumps.lc_record(1, leader="00000dz  a2200000n  4500"),
        dumps.lc_record(1, marc_field("100", "1 ", a=LATIN, t="Poems")),
        dumps.lc_record(1, marc_field("151", a="Zarqa (Jordan)")),
        dumps.lc_record(1, marc_field("100", "3 ", a="Zarqawi family"), prefix="sh "),
    ],
    ids=["deleted", "work", "place", "subject file"],
)
def test_lcs_other_records_are_passed_over(record):
    assert entity(dumps.collection([record])) is None


def test_mads_gives_the_same_entity_as_marc():
    record = dumps.lc_record(1, marc_field("100", "1 ", a=LATIN) + marc_field("400", "1 ", a=ARABIC))
    assert entity(dumps.DUMPS["mads-xml"]([1])) == entity(dumps.DUMPS["mads-json"]([1])) == entity(record)


def test_mads_has_its_dates_in_a_marc_key_or_in_elements():
    key = f"<bflc:marcKey>1001 $a{LATIN},$d1900-1976</bflc:marcKey>"
    elements = [
        {"@id": f"_:{kind}", "@type": f"madsrdf:{kind}NameElement", "madsrdf:elementValue": {"@value": text}}
        for kind, text in (("Full", LATIN + ","), ("Date", "1900-1976"))
    ]
    graph = dumps.mads_graph(1, *elements, elementList={"@list": [{"@id": one["@id"]} for one in elements]})
    assert entity(dumps.rdf(dumps.mads_authority(1, key))).dates == entity(compact(graph)).dates == "1900-1976"


def test_an_earlier_form_in_mads_is_a_variant_and_another_identity_is_not():
    earlier, other = (
        dumps.mads_name("Zarkawi, H."),
        dumps.mads_name("Badawi", dumps.NAMES + "n80000009", "", "Authority"),
    )
    more = f"<madsrdf:hasEarlierEstablishedForm>{earlier}</madsrdf:hasEarlierEstablishedForm>"
    found = entity(dumps.rdf(dumps.mads_authority(1, f"{more}<madsrdf:see>{other}</madsrdf:see>")))
    assert [form.first("a") for form in found.variants] == [ARABIC, "Zarkawi, H."]
    assert shown(found.attributes) == [r"500 0\$aBadawi"]


def test_a_null_in_mads_is_no_name():
    graph = dumps.mads_graph(1)
    graph["@graph"][0]["madsrdf:variantLabel"] = None
    assert entity(compact(graph)).variants == ()


def test_mads_marks_undifferentiated_and_deprecated_names():
    shared = dumps.mads_graph(1, isMemberOfMADSCollection={"@id": dumps.NAMES + "collection_NamesUndifferentiated"})
    assert entity(compact(shared)).undifferentiated
    assert entity(dumps.rdf(dumps.mads_name(LATIN, dumps.NAMES + "n80000001", kind="DeprecatedAuthority"))) is None


def test_an_organisation_of_ror():
    outside = [
        {"type": "isni", "all": ["0000 0000 0000 0019"], "preferred": None},
        {"type": "wikidata", "all": ["Q1", "Q2"], "preferred": "Q2"},
        {"type": "grid", "all": ["grid.1.a"], "preferred": None},
    ]
    found = entity(dumps.indented([dumps.ror_organisation(1, established=1961, external_ids=outside)]))
    assert (found.id, found.identifiers) == ("ror:000000001", ("isni:0000000000000019", "wikidata:q2"))
    assert [form.first("a") for form in found.headings] == ["Zarqa Institute", "معهد الزرقاء"]
    assert shown(found.variants) == [r"110 2\$aZarqa Inst"]
    assert found.attributes[0].first("q") == "1961"


def test_ror_keeps_a_closed_body_but_not_a_withdrawn_record_or_another_files_id():
    changes = [{"status": "inactive"}, {"status": "withdrawn"}, {"id": "https://isni.org/isni/0000000000000019"}]
    content = dumps.indented(dumps.ror_organisation(1, **change) for change in changes)
    assert numbers(content) == [1, None, "dump-entry-broken"]


def test_rors_zip_is_read_once_from_its_second_schema():
    old = {"name": "Zarqa", "labels": [], "relationships": [{"x": "y" * 2000}], "id": "https://ror.org/000000001"}
    table = b"id,names.types.ror_display\nhttps://ror.org/000000001,Zarqa\n"
    members = {"ror.json": dumps.indented([old]), "ror.csv": table, "ror_schema_v2.json": dumps.DUMPS["ror"]([1, 2])}
    assert numbers(dumps.zipped(members)) == [1, 2]


def test_batches_count_what_they_leave_out():
    members = {"lc": dumps.DUMPS["marcxml"]([1]), "items": dumps.DUMPS["wikidata-ndjson"]([1]) + b"{broken\n" * 30}
    counts = DumpCounts()
    (batch,) = read_batches(io.BytesIO(dumps.zipped(members)), counts, arabic_script=True)
    assert {file: len(entities) for file, entities in batch.items()} == {"wikidata": 1}
    assert (counts.entries, counts.passed_over, counts.broken, len(counts.faults)) == (32, 1, 30, 20)
    assert counts.faults[0].message.en.startswith("items, line 2: ")


@pytest.mark.parametrize(
    ("name", "found"),
    [
        ("viaf-clusters.tar.gz", {"viaf": 26}),
        ("wikidata-dump-lines.json", {"wikidata": 4}),
        ("lc-mads-name.rdf.xml", {"lc": 1}),
        ("lc-mads-subjects.ndjson", {None: 3}),
        ("ror-v2.json", {"ror": 69}),
    ],
)
def test_the_publishers_samples(name, found):
    items = read(needs.public_data(f"reference/{name}").read_bytes())
    assert Counter(item.fault or (item.entity and item.entity.file) for item in items) == found
