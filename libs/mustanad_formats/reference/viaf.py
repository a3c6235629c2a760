"""VIAF's clusters, from the dump that has one on each line or from any XML that holds them."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from mustanad_cataloguing.best_dates import fullness
from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_formats.reference.entities import identifier, life_dates, make_entity, own_identifier
from mustanad_marc.record import Field

ELEMENT = rb"(?:\w{1,40}:)?VIAFCluster"
_TAGS = {"Personal": "100", "Corporate": "110"}
_CODES = {"LC": "DLC", "WKP": "wikidata", "ISNI": "ISNI", "DNB": "DE-588"}
#: Their $c holds a description, their indicators mean nothing, and ISNI repeats the libraries' forms.
_NOT_LIBRARIES = frozenset(("WKP", "ISNI", "XA", "XR"))
#: A national library in the language of the name comes first: the Library of Congress, Alexandria, Lebanon, Morocco.
_PREFERRED = ("LC", "EGAXA", "LNL", "MRBNR")
_YEAR = re.compile(r"(-?)0*([1-9]\d{0,3})(?:-\d\d){0,2}")


def read_cluster(cluster: Element) -> ReferenceEntity | None:
    """Read a cluster of a person, body or meeting. One of a work or a place gives None."""
    tag = _TAGS.get((cluster.findtext("{*}nameType") or "").strip())
    if tag is None:
        return None
    id = own_identifier(f"(VIAF){cluster.findtext('{*}viafID')}", "viaf")
    main = _forms(cluster, "{*}mainHeadings/{*}mainHeadingEl", tag)
    tag = "111" if main and main[0][0].tag == "111" else tag
    of_lc = next((form.first("d") for form, sources in main if "LC" in sources), None)
    return make_entity(
        id,
        (form for form, _ in main),
        (form for form, _ in _forms(cluster, "{*}x400s/{*}x400", tag)),
        identifiers=_identifiers(cluster),
        dates=max((of_lc or "").strip(" ,."), _dates(cluster), key=lambda text: fullness(text)[0]) * (tag == "100"),
        titles=(title.text or "" for title in cluster.iterfind("{*}titles/{*}work/{*}title")),
    )


def _forms(cluster: Element, path: str, tag: str) -> list[tuple[Field, list[str]]]:
    """The forms with the files that give them, the best attested first."""
    found = []
    for element in cluster.iterfind(path):
        sources = [source.text or "" for source in element.iterfind("{*}sources/{*}s")]
        data = element.find("{*}datafield")
        if data is not None and sources != ["ISNI"] and (form := _form(data, tag, _NOT_LIBRARIES.issuperset(sources))):
            found.append((form, sources))

    def rank(pair: tuple[Field, list[str]]) -> tuple[int, int]:
        libraries = set(pair[1]) - _NOT_LIBRARIES
        return next((n for n, code in enumerate(_PREFERRED) if code in libraries), len(_PREFERRED)), -len(libraries)

    return sorted(found, key=rank)


def _form(data: Element, tag: str, is_label: bool) -> Field | None:
    parts = [(one.get("code", ""), one.text or "") for one in data.iterfind("{*}subfield")]
    parts = [(code, text) for code, text in parts if len(code) == 1]
    is_unimarc = data.get("dtype") == "UNIMARC"
    ending, first = data.get("tag", "")[1:], data.get("ind1", " ")[:1]
    if any(code in "tkvxyz" for code, _ in parts) and not is_unimarc:
        return None
    if tag != "100":
        # UNIMARC has one tag for both, and a first indicator of 1 for a meeting. MARC 21 has that for a jurisdiction.
        tag = "111" if (first == "1" if is_unimarc else ending == "11") else tag
        codes = "a" if is_label else "abcdn" if tag == "110" else "acden"
        return Field(tag, "1 " if first == "1" and tag == "110" else "2 ", tuple(s for s in parts if s[0] in codes))
    # UNIMARC has the forename in $b, and VIAF marks some such fields as MARC 21.
    if is_unimarc or data.get("ind2") == "|":
        parts = [("a", ", ".join(text.strip(" ,") for code, text in parts if code in ("a", "b")))]
    parts = [(code, text) for code, text in parts if code in ("a" if is_label else "abcdq")]
    inverted = any(code == "a" and re.search(r"[,،]\s*\w", text) for code, text in parts)
    return Field(tag, "3 " if first == "3" else "1 " if inverted else "0 ", tuple(parts))


def _identifiers(cluster: Element) -> Iterator[str | None]:
    for source in cluster.iterfind("{*}sources/{*}source"):
        code, _, number = (source.text or "").partition("|")
        if code == "DNB":  # Its own number is not the GND's.
            yield identifier(source.get("nsid", ""))
        elif code in _CODES:
            yield identifier(f"({_CODES[code]}){number}")


def _dates(cluster: Element) -> str:
    """VIAF writes 0 for a year that it does not know."""
    found = (_YEAR.fullmatch((cluster.findtext(name) or "").strip()) for name in ("{*}birthDate", "{*}deathDate"))
    birth, death = (year[2] + " B.C." * bool(year[1]) if year else "" for year in found)
    kind = cluster.findtext("{*}dateType")
    if kind == "flourished":
        return "active " + "-".join(dict.fromkeys(filter(None, (birth, death)))) if birth or death else ""
    about = "approximately " * (kind == "circa")
    return life_dates(birth and about + birth, death and about + death)
