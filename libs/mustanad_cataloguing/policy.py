"""The stated policy by which one of the forms seen becomes the heading (MA-51, CM-13 to CM-15)."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any, NamedTuple, Self

from mustanad_cataloguing.authority import LOCAL
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_marc.headings import heading_script
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field

CRITERIA = ("established", "script", "library", "dated", "most_used", "fullest")
_FILE_AND_SCRIPT = re.compile("(lc|viaf|wikidata|ror):[A-Z][a-z]{3}")


@dataclass(frozen=True, slots=True)
class Policy:
    """How a catalogue makes its records. Every value is a JSON value."""

    order: tuple[str, ...] = CRITERIA
    """The criteria for the preferred form. Each one only breaks the ties of those before it."""
    scripts: tuple[str, ...] = ("Arab", "Latn")
    """ISO 15924 codes, the preferred first."""
    libraries: tuple[str, ...] = ()
    """The libraries whose forms are preferred, the most trusted first."""
    other_scripts: str = "7XX"
    """Where the best form in each other script goes: `7XX` or `880`."""
    language: str = "ara"
    """The language of cataloguing, for 040 $b."""
    rules: str = "rda"
    """The description rules, for 040 $e."""
    thesaurus: str = LOCAL
    """The source code of the catalogue's own headings, for 040 $f."""
    most_citations: int = 5
    most_variants: int = 200
    """The most forms seen that are traced, so that a record stays within what ISO 2709 can hold."""
    entity_types: bool = False
    """Whether a new record for a body gets the Arabic Union Catalog's 075 (CM-5)."""
    name_profile: bool = False
    """Whether a name record is warned of fields that one utility does not use in them (MA-47)."""
    reference_headings: tuple[str, ...] = ("lc:Latn",)
    """The reference files that may supply the heading in a script, each as `FILE:SCRIPT`, the preferred first."""

    def __post_init__(self) -> None:
        for name in ("order", "scripts", "libraries", "reference_headings"):
            value = getattr(self, name)
            if not isinstance(value, list | tuple) or not all(isinstance(item, str) for item in value):
                raise ValueError(f"the policy's {name} must be a list of texts, not {value!r}")
            object.__setattr__(self, name, tuple(value))
        for name in ("language", "rules", "thesaurus"):
            if not isinstance(value := getattr(self, name), str) or not value.strip():
                raise ValueError(f"the policy's {name} must be a code, not {value!r}")
        for name in ("most_citations", "most_variants"):
            if type(value := getattr(self, name)) is not int or value < 1:
                raise ValueError(f"the policy's {name} must be a whole number from 1, not {value!r}")
        for name in ("entity_types", "name_profile"):
            if not isinstance(value := getattr(self, name), bool):
                raise ValueError(f"the policy's {name} must be true or false, not {value!r}")
        if unknown := [criterion for criterion in self.order if criterion not in CRITERIA]:
            raise ValueError(f"{unknown[0]!r} is not a criterion: choose from {', '.join(CRITERIA)}")
        if odd := [script for script in self.scripts if len(script) != 4 or not script.istitle()]:
            raise ValueError(f"{odd[0]!r} is not an ISO 15924 script code, such as Arab or Latn")
        if odd := [entry for entry in self.reference_headings if not _FILE_AND_SCRIPT.fullmatch(entry)]:
            raise ValueError(f"{odd[0]!r} is not lc, viaf, wikidata or ror with a script, such as lc:Latn")
        if self.other_scripts not in ("7XX", "880"):
            raise ValueError(f"the policy's other_scripts must be 7XX or 880, not {self.other_scripts!r}")

    def to_data(self) -> dict[str, Any]:
        """Return the policy as JSON."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: list(value) if isinstance(value, tuple) else value for name, value in values.items()}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        """Read a policy from JSON, or raise `ValueError` for an unknown setting."""
        known = [field.name for field in fields(cls)]
        if unknown := sorted(set(data) - set(known)):
            raise ValueError(f"a policy has no setting {unknown[0]!r}: it has {', '.join(known)}")
        return cls(**data)


DEFAULT_POLICY = Policy()


class Form(NamedTuple):
    """One form of a heading, as members use it."""

    field: Field
    """The name part of a bibliographic field, under any tag of its kind and with any punctuation."""
    uses: int = 1
    libraries: tuple[str, ...] = ()
    paired_with: tuple[Field, ...] = ()
    """The forms that it stood with as an 880 pair. It is enough to say so on one side."""
    language: str | None = None
    """A MARC language code, where the form is known to be of one language."""
    established: bool = False
    """It is the heading of a fully established authority record."""
    numbered: int = 0
    """How many of its uses cite an LC number."""
    borrowed: int = 0
    """How many of its uses are subject headings of another vocabulary, which has its own rules for names."""
    copied_dates: bool = False
    """Wherever it is used, an earlier heading of the record has the same dates, so they may have been left behind."""
    guessed_language: bool = False
    """Only the language of its books speaks for `language`."""

    def with_field(self, field: Field) -> "Form":
        """Return the form with another field."""
        return self if field == self.field else Form._make((field, *self[1:]))


@lru_cache(maxsize=1024)
def _place(order: tuple[str, ...], values: tuple[str, ...]) -> int:
    folded = [item.casefold() for item in order]
    return min((folded.index(v.casefold()) for v in values if v.casefold() in folded), default=len(order))


def library_place(libraries: Iterable[str], policy: Policy) -> int:
    """Where the most trusted of these libraries stands in the policy's list."""
    return _place(policy.libraries, tuple(libraries))


def standing(form: Form, policy: Policy, paired: bool = False) -> tuple[object, ...]:
    """A sort key, best first. The last ties go by the text itself, so the order of arrival never matters."""
    field = form.field
    scores = {
        "established": not form.established,
        "script": _place(policy.scripts, (heading_script(field),)),
        "library": library_place(form.libraries, policy),
        "dated": field.first("d") is None,
        "most_used": (not paired, -form.uses, -len(form.libraries)),
        "fullest": -sum([len(value) for _, value in field.subfields]),
    }
    return (*map(scores.__getitem__, policy.order), field.subfields, field.tag, field.indicators)


def rank_forms(forms: Iterable[Form], policy: Policy = DEFAULT_POLICY) -> list[Form]:
    """The forms as clean 1XX fields, best first. Those with one conflict key count as one, in the best spelling."""
    cleaned = [form.with_field(field) for form in forms if (field := clean_heading(form.field)).subfields]
    if len(cleaned) < 2:
        return cleaned
    spellings: dict[Field, list[Form]] = {}
    for form in cleaned:
        spellings.setdefault(form.field, []).append(form)
    ranked = list(map(together, spellings.values()))
    if len(ranked) == 1:
        return ranked
    ranked.sort(key=lambda form: standing(form, policy))
    groups: dict[str, list[Form]] = {}
    for form in ranked:
        groups.setdefault(conflict_key(form.field), []).append(form)
    if len(groups) == len(ranked):
        return ranked
    return sorted(map(together, groups.values()), key=lambda form: standing(form, policy))


def together(forms: list[Form]) -> Form:
    """The first form, with the uses and libraries of all."""
    if len(forms) == 1:
        return forms[0]
    uses = numbered = borrowed = 0
    established = False
    libraries: set[str] = set()
    partners: set[Field] = set()
    languages = set()
    for form in forms:
        uses, numbered, borrowed = uses + form.uses, numbered + form.numbered, borrowed + form.borrowed
        established = established or form.established
        libraries.update(form.libraries)
        partners.update(form.paired_with)
        if form.language:
            languages.add(form.language)
    language = languages.pop() if len(languages) == 1 else None
    paired_with = tuple(sorted(partners))
    return Form(forms[0].field, uses, tuple(sorted(libraries)), paired_with, language, established, numbered, borrowed)
