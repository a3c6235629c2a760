"""Profiles: which tag of an ISIS database means what (AL-2). A profile is a JSON value, checked as it is loaded."""

import difflib
import json
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import resources
from typing import Any, NamedTuple, TypeVar

from mustanad_aldoc.codes import certain_country, code_key, decode
from mustanad_aldoc.dictionary import aldoc_tag, definitions, normal_tag
from mustanad_aldoc.tables import read_data
from mustanad_aldoc.values import master_code

T = TypeVar("T")
_KINDS = {str: "text", bool: "true or false", list: "a list", dict: "an object"}
_LEADER_POSITIONS = (5, 6, 7, 8, 17, 18, 19)
_TEXTS = ("name", "description", "extends", "encoding", "contributor", "records", "tags", "heritage_by")
_SETTINGS: dict[str, type] = {
    **dict.fromkeys(_TEXTS, str),
    **dict.fromkeys(("checks", "filing_marks"), bool),
    **dict.fromkeys(("public_codes", "public_statuses"), list),
    **dict.fromkeys(("fields", "leader", "bodies", "countries"), dict),
}
_RULE_SETTINGS: dict[str, type] = {
    **dict.fromkeys(("to", "indicators", "split", "terms"), str),
    "subfields": dict,
    "main": bool,
}


class ProfileError(ValueError):
    """A profile that cannot be used. The message says where and why."""


class Body(NamedTuple):
    """An entry of the corporate master file (AL-37)."""

    name: str
    city: str = ""
    country: str = ""


@dataclass(frozen=True, slots=True)
class Rule:
    """What one tag of the database means."""

    to: str
    """An ALDOC field or subfield, a master-file element, a MARC 21 tag, or `private`."""
    subfields: Mapping[str, str] = field(default_factory=dict)
    indicators: str | None = None
    split: str = ""
    terms: str = ""
    main: bool | None = None


@dataclass(frozen=True, slots=True)
class Profile:
    """A loaded profile. Make one with `load_profile`."""

    name: str
    encoding: str | None
    contributor: str | None
    is_master: bool
    tags: str
    checks: bool
    filing_marks: bool
    fields: Mapping[str, Rule]
    leader: Mapping[str, tuple[int, ...]]
    bodies: Mapping[str, Body]
    countries: Mapping[str, str]
    public_codes: frozenset[str]
    public_statuses: frozenset[str]
    heritage_by: str = "death"
    """Which of a person's `birth`, `death` or `activity` must fall before 1900 for a heritage name (AL-57)."""

    def rule(self, tag: str) -> Rule | None:
        """The rule for a tag in its normal spelling."""
        if tag in self.fields:
            return self.fields[tag]
        if self.tags == "marc":
            return Rule(tag) if re.fullmatch(r"(?!000)\d{3}", tag) else None
        own = aldoc_tag(tag) if self.tags == "aldoc" else None
        if own is None or (definitions()[own].master_only and not self.is_master):
            return None
        return self.fields.get(own) or Rule(own)


ProfileSource = Profile | str | Mapping[str, Any]


@cache
def profile_names() -> tuple[str, ...]:
    """The names of the profiles that ship."""
    files = resources.files("mustanad_aldoc").joinpath("data", "profiles").iterdir()
    return tuple(sorted(file.name.removesuffix(".json") for file in files if file.name.endswith(".json")))


def load_profile(value: ProfileSource) -> Profile:
    """A profile from a shipped one's name, from a JSON value, or from the text of one. Raises `ProfileError`."""
    if isinstance(value, Profile):
        return value
    if not isinstance(value, str):
        return _build(_extended(value))
    text = value.lstrip("\ufeff").strip()
    if not text.startswith("{"):
        return _shipped(text.lower())
    try:
        parsed = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ProfileError(f"the profile is not valid JSON: {error}") from None
    return load_profile(parsed)


@cache
def _shipped(name: str) -> Profile:
    return _build(_shipped_value(name))


def _shipped_value(name: str) -> dict[str, Any]:
    _one_of(name, profile_names(), "the name of a shipped profile")
    return _extended(json.loads(read_data("profiles", f"{name}.json")))


def _one_of(value: object, known: Collection[str], where: str) -> str:
    if isinstance(value, str) and value in known:
        return value
    close = difflib.get_close_matches(str(value), known, n=1)
    hint = f"did you mean {close[0]!r}?" if close else f"use one of {', '.join(known)}"
    raise ProfileError(f"{value!r} is not {where}; {hint}")


def _typed(value: object, kind: type[T], where: str) -> T:
    if isinstance(value, Mapping):
        value = {str(key): item for key, item in value.items()}
    if not isinstance(value, kind):
        raise ProfileError(f"{where} must be {_KINDS[kind]}, not {repr(value)[:60]}")
    return value


def _settings(value: object, kinds: Mapping[str, type], where: str) -> dict[str, Any]:
    return {
        _one_of(key, kinds, f"a setting of {where}"): _typed(item, kinds.get(key, str), f"`{key}` of {where}")
        for key, item in _typed(value, dict, where).items()
    }


def _extended(value: object) -> dict[str, Any]:
    own = _settings(value, _SETTINGS, "the profile")
    base = _shipped_value(own["extends"]) if "extends" in own else {}
    tags = [normal_tag(tag) for tag in own.get("fields", {})]
    if twice := [tag for tag in set(tags) if tags.count(tag) > 1]:
        raise ProfileError(f"`fields` of the profile gives the tag {min(twice)} twice")
    fields = base.get("fields", {}) | dict(zip(tags, own.get("fields", {}).values(), strict=True))
    return base | {"name": "own"} | own | {"fields": fields}


def _build(value: dict[str, Any]) -> Profile:
    is_master = _one_of(value.get("records", "bibliographic"), ("bibliographic", "master"), "a kind of `records`")
    tags = _one_of(value.get("tags", "own"), ("own", "aldoc", "marc"), "a kind of `tags`")
    rules = {tag: _rule(rule, f"field {tag}") for tag, rule in value["fields"].items() if rule is not None}
    if tags == "own" and not rules:
        raise ProfileError("the profile maps no tag: give it `fields`, or `extends` with the name of a shipped profile")
    for tag, rule in rules.items():
        for target in {rule.to, *rule.subfields.values()} & definitions().keys():
            if tags == "marc":
                raise ProfileError(f"field {tag}: where `tags` is marc, map to a MARC tag and not to {target}")
            if definitions()[target].master_only and is_master != "master":
                raise ProfileError(f'field {tag}: {target} is part of a master file, so set "records": "master"')
    if not re.fullmatch(r"[\w:-]+", value.get("contributor", "-")):
        raise ProfileError("`contributor` of the profile must be a code of letters, digits and hyphens")
    return Profile(
        name=value["name"],
        encoding=value.get("encoding"),
        contributor=value.get("contributor"),
        is_master=is_master == "master",
        tags=tags,
        heritage_by=_one_of(
            value.get("heritage_by", "death"), ("birth", "death", "activity"), "a kind of `heritage_by`"
        ),
        checks=value.get("checks", False),
        filing_marks=value.get("filing_marks", False),
        fields=rules,
        leader={normal_tag(tag): _positions(tag, at) for tag, at in value.get("leader", {}).items()},
        bodies={master_code(code).code: _body(code, body) for code, body in value.get("bodies", {}).items()},
        countries={code_key(code): _country(code, iso) for code, iso in value.get("countries", {}).items()},
        public_codes=frozenset(
            code_key(_typed(c, str, "each of `public_codes`")) for c in value.get("public_codes", [])
        ),
        public_statuses=frozenset(
            status_key(_typed(status, str, "each of `public_statuses`"))
            for status in value.get("public_statuses", ["RELES"])
        ),
    )


def status_key(status: str) -> str:
    """One key for the Latin and the Arabic code of a status."""
    return code_key(code.latin if (code := decode("status", status)) else status)


def _rule(value: object, where: str) -> Rule:
    own = _settings({"to": value} if isinstance(value, str) else value, _RULE_SETTINGS, where)
    if "to" not in own:
        raise ProfileError(f"{where} needs `to`: an ALDOC tag such as B230, or a MARC tag such as 245")
    is_marc = bool(re.fullmatch(r"(?!000)[0-9]{3}", own["to"]))
    if not is_marc and own["to"] != "private":
        own["to"] = _aldoc_target(own["to"], where)
    subfields = {}
    for code, target in own.get("subfields", {}).items():
        if not re.fullmatch(r"\^?[A-Za-z0-9*]", code):
            raise ProfileError(f"{where}: a subfield is one letter or digit, or * for the opening text, not {code!r}")
        text = _typed(target, str, f"subfield {code} of {where}")
        if is_marc and not re.fullmatch("[a-z0-9]", text):
            raise ProfileError(f"{where}: subfield {code} must go to a MARC subfield code such as a, not {text!r}")
        subfields[code[-1].lower()] = text if is_marc else _aldoc_target(text, where)
    if "indicators" in own and not (is_marc and re.fullmatch(r"[0-9 #]{2}", own["indicators"])):
        raise ProfileError(f"{where}: `indicators` is two digits or blanks, and goes only with a MARC tag")
    if len(own.get("terms", "<>")) != 2:
        raise ProfileError(f'{where}: `terms` is the two characters around each term, such as "<>"')
    own["subfields"] = subfields
    return Rule(**own)


def _aldoc_target(name: str, where: str) -> str:
    if tag := aldoc_tag(name):
        return tag
    raise ProfileError(f"{where}: {name!r} is not an ALDOC tag such as B230, a MARC tag such as 245, or `private`")


def _positions(tag: str, value: object) -> tuple[int, ...]:
    positions = tuple(_typed(value, list, f"`leader` {tag}"))
    if not all(type(at) is int and at in _LEADER_POSITIONS for at in positions):
        raise ProfileError(f"`leader` {tag} must list positions from {', '.join(map(str, _LEADER_POSITIONS))}")
    return positions


def _body(code: str, value: object) -> Body:
    own = _settings(
        {"name": value} if isinstance(value, str) else value, dict.fromkeys(Body._fields, str), f"body {code}"
    )
    if not own.get("name", "").strip():
        raise ProfileError(f"body {code} needs a `name`")
    return Body(**own)


def _country(code: str, value: object) -> str:
    if country := certain_country(_typed(value, str, f"country {code}")):
        return country.iso
    raise ProfileError(f"country {code}: {value!r} is not the ISO 3166 code of one state in the manual's list")
