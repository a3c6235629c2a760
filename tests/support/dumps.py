"""Invented dumps in the formats of the reference files, and the archives that they come in."""

import bz2
import gzip
import io
import json
import lzma
import tarfile
import zipfile

ARABIC, LATIN = "الزرقاوي، حامد", "Zarqāwī, Ḥāmid"
MADS = "http://www.loc.gov/mads/rdf/v1#"
NAMES = "http://id.loc.gov/authorities/names/"


def statement(value, rank="normal", **more):
    return {"mainsnak": {"snaktype": "value", "datavalue": {"value": value}}, "rank": rank, **more}


def time_value(year, precision=9):
    return {"time": f"{year:+05d}-00-00T00:00:00Z", "precision": precision}


def wikidata_item(number, labels=None, instance_of="Q5", **claims):
    labels = labels or {"ar": "حامد الزرقاوي (شاعر)", "en": "Hamid Zarqawi"}
    return {
        "type": "item",
        "id": f"Q{number}",
        "labels": {language: {"language": language, "value": text} for language, text in labels.items()},
        "aliases": [],
        "claims": {"P31": [statement({"id": instance_of})], **claims},
    }


def ror_organisation(number, **more):
    names = [("Zarqa Institute", "ror_display"), ("معهد الزرقاء", "label"), ("ZI", "acronym"), ("Zarqa Inst", "alias")]
    names = [{"value": text, "types": [kind]} for text, kind in names]
    return {"id": f"https://ror.org/0{number:08d}", "names": names, "status": "active", **more}


def viaf_form(element, source, tag="100", ind1="1", dtype="MARC21", **subfields):
    parts = "".join(f'<v:subfield code="{code}">{text}</v:subfield>' for code, text in subfields.items())
    field = f'<v:datafield dtype="{dtype}" ind1="{ind1}" ind2=" " tag="{tag}">{parts}</v:datafield>'
    return f"<v:{element}>{field}<v:sources><v:s>{source}</v:s></v:sources></v:{element}>"


def viaf_cluster(number, headings=None, kind="Personal", more=""):
    headings = headings or viaf_form("mainHeadingEl", "LNL", a=ARABIC)
    return (
        f'<v:VIAFCluster xmlns:v="http://viaf.org/viaf/terms#"><v:viafID>{number}</v:viafID>'
        f"<v:nameType>{kind}</v:nameType><v:mainHeadings>{headings}</v:mainHeadings>{more}</v:VIAFCluster>"
    )


def marc_field(tag, indicators="  ", **subfields):
    parts = "".join(f'<subfield code="{code}">{text}</subfield>' for code, text in subfields.items())
    return f'<datafield tag="{tag}" ind1="{indicators[0]}" ind2="{indicators[1]}">{parts}</datafield>'


def lc_record(number, fields=None, leader="00000nz  a2200000n  4500", prefix="n  "):
    fields = fields or marc_field("100", "1 ", a=LATIN)
    fixed = '<controlfield tag="008">800101n| azannaabn          |a aaa      </controlfield>'
    lccn = marc_field("010", a=f"{prefix}{80000000 + number} ")
    return f"<record><leader>{leader}</leader>{fixed}{lccn}{fields}</record>"


def mads_name(label, about="", more="", kind="Variant"):
    about = about and f' rdf:about="{about}"'
    own = "authoritativeLabel" if about else "variantLabel"
    return (
        f'<madsrdf:PersonalName{about}><rdf:type rdf:resource="{MADS}{kind}"/>'
        f"<madsrdf:{own}>{label}</madsrdf:{own}>{more}</madsrdf:PersonalName>"
    )


def mads_authority(number, more=""):
    variant = f"<madsrdf:hasVariant>{mads_name(ARABIC)}</madsrdf:hasVariant>"
    return mads_name(LATIN, f"{NAMES}n{80000000 + number}", variant + more, "Authority")


def rdf(content):
    return (
        f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:madsrdf="{MADS}">{content}</rdf:RDF>'
    )


def mads_graph(number, *neighbours, **properties):
    about = f"{NAMES}n{80000000 + number}"
    own = {
        "@id": about,
        "@type": ["madsrdf:Authority", "madsrdf:PersonalName"],
        "madsrdf:authoritativeLabel": LATIN,
        "madsrdf:hasVariant": {"@id": "_:v"},
    } | {f"madsrdf:{name}": value for name, value in properties.items()}
    variant = {"@id": "_:v", "@type": ["madsrdf:PersonalName", "madsrdf:Variant"], "madsrdf:variantLabel": ARABIC}
    return {"@context": {"about": about}, "@graph": [*neighbours, variant, own]}


def compact(value):
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def lines(entries):
    return "".join(f"{entry}\n" for entry in entries).encode()


def array_of_lines(values):
    return ("[\n" + ",\n".join(map(compact, values)) + "\n]\n").encode()


def indented(values):
    return json.dumps(list(values), ensure_ascii=False, indent=4).encode()


def collection(records):
    return b'<collection xmlns="http://www.loc.gov/MARC21/slim">\n' + lines(records) + b"</collection>\n"


#: For each layout, what makes a dump of the entries with these numbers.
DUMPS = {
    "wikidata": lambda numbers: array_of_lines(map(wikidata_item, numbers)),
    "wikidata-ndjson": lambda numbers: lines(compact(wikidata_item(n)) for n in numbers),
    "ror": lambda numbers: indented(map(ror_organisation, numbers)),
    "ror-one-line": lambda numbers: compact(list(map(ror_organisation, numbers))).encode(),
    "viaf": lambda numbers: lines(f"{n}\t{viaf_cluster(n)}" for n in numbers),
    "viaf-document": lambda numbers: b"<records>\n" + lines(map(viaf_cluster, numbers)) + b"</records>",
    "marcxml": lambda numbers: collection(map(lc_record, numbers)),
    "marcxml-lines": lambda numbers: lines(map(lc_record, numbers)),
    "mads-xml": lambda numbers: lines(rdf(mads_authority(n)) for n in numbers),
    "mads-document": lambda numbers: rdf("\n".join(map(mads_authority, numbers))).encode(),
    "mads-json": lambda numbers: lines(compact(mads_graph(n)) for n in numbers),
}


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def tarred(members):
    """A tar that ends with its two blocks of zeros, and no padding after them."""
    blocks = b""
    for name, content in members.items():
        header = tarfile.TarInfo(name)
        header.size = len(content)
        blocks += header.tobuf() + content + bytes(-len(content) % tarfile.BLOCKSIZE)
    return blocks + bytes(2 * tarfile.BLOCKSIZE)


PACKERS = {
    "gz": lambda content: gzip.compress(content, mtime=0),
    "bz2": lambda content: bz2.compress(content, 1),
    "xz": lambda content: lzma.compress(content, preset=0),
    "zip": lambda content: zipped({"dump": content}),
    "tar": lambda content: tarred({"dump": content}),
}


def packed(content, suffixes):
    """Pack as a file name's suffixes say, such as `tar.gz`."""
    for suffix in suffixes.split("."):
        content = PACKERS[suffix](content)
    return content
