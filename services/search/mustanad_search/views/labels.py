"""The language tags of an authority's forms, and the URIs of its outside identifiers."""

import re
import unicodedata
from urllib.parse import quote

from mustanad_cataloguing.scripts import stated_language
from mustanad_contracts.authorities import AuthorityChanged, Form
from mustanad_text.scripts import ARABIC, LATIN, NO_SCRIPT, OTHER_SCRIPT

#: MARC's codes that BCP 47 writes otherwise, with the script that each language has when none is stated.
_LANGUAGES = {
    "ara": ("ar", ARABIC), "per": ("fa", ARABIC), "urd": ("ur", ARABIC), "ota": ("ota", ARABIC), "pus": ("ps", ARABIC),
    "kur": ("ku", ""), "eng": ("en", LATIN), "fre": ("fr", LATIN), "ger": ("de", LATIN), "tur": ("tr", LATIN),
    "spa": ("es", LATIN), "ita": ("it", LATIN), "lat": ("la", LATIN), "rus": ("ru", "Cyrl"), "heb": ("he", "Hebr"),
    "syr": ("syr", "Syrc"), "arm": ("hy", "Armn"), "gre": ("el", "Grek"),
}  # fmt: skip
# Not ی or ي: old Persian records hold either.
_PERSIAN = re.compile("[پچژگ\u200c]")
# A macron, a dot below or a sign for ʻayn; or the article.
_ROMANISED = re.compile("[\u0304\u0323ʻʿ]|\\bal-")
_URIS = {
    "viaf": "http://viaf.org/viaf/{}",
    "isni": "https://isni.org/isni/{}",
    "orcid": "https://orcid.org/{}",
    "wikidata": "http://www.wikidata.org/entity/{}",
    "gnd": "https://d-nb.info/gnd/{}",
    "fast": "http://id.worldcat.org/fast/{}",
    "ror": "https://ror.org/{}",
    "lccn": "http://id.loc.gov/authorities/names/{}",
    "uri": "https://{}",
}
#: The prefix of an LCCN tells which of the Library of Congress's files it is in, if not that of names.
_LC_VOCABULARIES = {
    "sh": "subjects", "sj": "childrensSubjects", "gf": "genreForms", "mp": "performanceMediums",
    "dg": "demographicTerms",
}  # fmt: skip


def language_tags(authority: AuthorityChanged) -> list[str]:
    """A BCP 47 tag for each form. Unless the record states a language, the letters are the only evidence."""
    stated = {_essence(field.subfields): stated_language(field) for field in authority.record.fields}
    persian = any(form.role != "variant" and _PERSIAN.search(form.text) for form in authority.forms[:2])

    def tag(form: Form) -> str:
        code = stated_language(form.field) or stated.get(_essence(form.field.subfields))
        if code not in _LANGUAGES and form.script == ARABIC:
            code = "per" if _PERSIAN.search(form.text) or (persian and form.role == "variant") else "ara"
        elif code not in _LANGUAGES and form.script == LATIN:
            romanised = _ROMANISED.search(unicodedata.normalize("NFD", form.text))
            code = ("per" if persian else "ara") if romanised else None
        language, usual = _LANGUAGES.get(code or "", ("und", ""))
        return language if form.script in (usual, NO_SCRIPT, OTHER_SCRIPT) else f"{language}-{form.script}"

    return [tag(form) for form in authority.forms]


def _essence(subfields: tuple[tuple[str, str], ...]) -> tuple[str, ...]:
    return tuple(value for code, value in subfields if code.isalpha() and code not in "iw")


def identifier_uri(identifier: str) -> str | None:
    """The URI of `scheme:number`, where the scheme has them."""
    scheme, _, number = identifier.partition(":")
    if scheme not in _URIS:
        return None
    if scheme == "lccn" and (vocabulary := _LC_VOCABULARIES.get(number[:2])):
        return f"http://id.loc.gov/authorities/{vocabulary}/{quote(number)}"
    number = number.upper() if scheme in ("isni", "orcid", "wikidata", "gnd") else number
    return _URIS[scheme].format(quote(number, safe="/:?=&#%"))
