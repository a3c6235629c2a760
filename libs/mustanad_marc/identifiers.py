"""Identifiers in $0, $1, 010, 024 and 035, written one way as `scheme:number` so that they can be compared."""

import re

from mustanad_marc.record import Field, Record
from mustanad_text.folding import fold_digits, tidy

#: The organisation code under which this service writes its own ids, as in `(Mustanad)m42`.
OWN_CODE = "Mustanad"

_KNOWN = [
    (scheme, re.compile(pattern, re.IGNORECASE))
    for scheme, pattern in [
        (
            "lccn",
            r"(?:lccn\.loc\.gov/|id\.loc\.gov/(?:authorities|rwo)/(?:\w+/)?|^\(DLC\)|^\(LC\))([a-z]{1,2}\d{6,10})",
        ),
        ("lccn", r"^((?:n[bro]?|sh|sj)\d{8,10})\b"),
        ("viaf", r"(?:viaf\.org/(?:\w\w/)?viaf/|^\(VIAF\))(\d+)"),
        ("isni", r"(?:isni\.org/(?:isni/)?|^\(ISNI\))(\d{15}[\dX])"),
        ("orcid", r"(?:orcid\.org/|^\(ORCID\))([\d-]{18}[\dX])"),
        ("wikidata", r"(?:wikidata\.org/(?:entity|wiki)/|^\((?:wkp|wikidata)\))(Q\d+)"),
        ("gnd", r"(?:d-nb\.info/gnd/|^\(DE-588\))([\dX-]+)"),
        ("fast", r"(?:worldcat\.org/fast/|^\(OCoLC\)fst)0*(\d+)"),
        ("ror", r"(?:ror\.org/|^\(ROR\))(0\w{8})"),
    ]
]
_CODED = re.compile(r"\(([\w:-]+)\)([\w./-]*\w)")
_URI = re.compile(r"https?://(?:www\.)?([^\s\"<>/]+/[^\s\"<>]*\w)", re.IGNORECASE)
# The address of a known file with its number left off.
_BARE_ADDRESS = re.compile(r"(?:id\.loc\.gov|viaf\.org|isni\.org|d-nb\.info|wikidata\.org|id\.worldcat\.org)/\D*")
_PLACEHOLDER = re.compile(r"[a-z]{0,3}(?:[0.-]+|9{5,})|x+|n/?a|nil|none|null|tbd|todo|unknown|undefined|new")
#: Besides those of `_KNOWN`: the files of the BnF, IdRef, the NLM and the National Library of Israel, and our own.
_GLOBAL_SCHEMES = frozenset((*dict(_KNOWN), "uri", "frpbn", "idref", "dnlm", "j9u", OWN_CODE.lower()))
# Every installation of a library system has the same address inside its own network.
_PRIVATE_HOST = re.compile(r"uri:(?:[^./]+|[^/]+\.(?:local|lan|internal)|(?:10|127|172|192\.168)[.\d]+)(?::\d+)?/")
#: Numbers that show their scheme by their own shape, whatever a 003 says.
_SELF_EVIDENT = ("lccn:", "fast:", OWN_CODE.lower() + ":")
_OWN = re.compile(rf"\s*\({OWN_CODE}\)\s*([\w-]+)", re.IGNORECASE)
_LOCAL = re.compile(r"[\w.-]*\d\w*")


def read_identifier(value: str, library: str) -> str | None:
    """The identifier in a $0 or $1, whatever junk follows it. A bare number is the library's own.

    None for a placeholder, such as `0` or `(DLC)n/a`.
    """
    found = _read(value, library)
    if (
        found
        and not found.startswith(OWN_CODE.lower() + ":")
        and _PLACEHOLDER.fullmatch(re.split("[:=]|/(?!a$)", found)[-1].lower())
    ):
        return None
    return found


def _read(value: str, library: str) -> str | None:
    text = fold_digits(tidy(value)).removeprefix("(uri)").strip()
    packed = text.replace(" ", "")
    for scheme, pattern in _KNOWN:
        if found := pattern.search(text) or pattern.search(packed):
            return f"{scheme}:{found[1].lower()}"
    if found := _URI.match(text):
        return None if _BARE_ADDRESS.fullmatch(found[1]) else f"uri:{found[1]}"
    if found := _CODED.match(packed):
        return f"{found[1]}:{found[2]}".lower()
    return f"{library}:{packed.rstrip('.')}".lower() if _LOCAL.fullmatch(packed.rstrip(".")) else None


def heading_identifiers(field: Field, library: str) -> set[str]:
    """The identifiers that a heading cites."""
    return {found for value in field.values("01") if (found := read_identifier(value, library))}


def record_identifiers(record: Record, library: str) -> set[str]:
    """The identifiers by which an authority record may be cited, cancelled ones included (MA-19)."""
    values = []
    if number := record.control("001"):
        values += [f"({code.strip()}){number}" for code in (library, record.control("003")) if code]
    for field in record.fields:
        if field.tag == "010":
            values += [f"(DLC){value}" for value in field.values("az")]
        elif field.tag == "035":
            values += [value for value in field.values("az") if value.startswith("(")]
        elif field.tag == "024":
            source = field.first("2")
            values += [v if "://" in v else f"({source}){v}" for v in field.values("a01") if source or "://" in v]
    return {found for value in values if (found := read_identifier(value, library))}


def is_global(identifier: str) -> bool:
    """Whether an identifier means the same in every library: it is of a known scheme, or a whole URI."""
    return identifier.partition(":")[0] in _GLOBAL_SCHEMES and not _PRIVATE_HOST.match(identifier)


def scoped_identifier(identifier: str, library: str) -> str:
    """An identifier as it may be compared across libraries. One that is not global gets its library's code in front."""
    prefix = f"{library.lower()}:"
    return identifier if is_global(identifier) or identifier.startswith(prefix) else prefix + identifier


def scoped_record_identifiers(record: Record, library: str) -> set[str]:
    """`record_identifiers`, scoped. A 003 is often a system's default or left over, so with the 001 it is local."""
    stated = record_identifiers(Record("", (), record.fields), library)
    numbers = record_identifiers(Record("", record.controls), library)
    local = {
        f"{library.lower()}:{one}" if is_global(one) and not one.startswith(_SELF_EVIDENT) else one for one in numbers
    }
    return {scoped_identifier(one, library) for one in stated | local}


def own_id(field: Field) -> str | None:
    """The id of ours that a field cites in $0."""
    return next((found[1] for value in field.values("0") if (found := _OWN.match(value))), None)
