"""Personal names for tests, from a plain line or from subfields in mnemonic form (`$aحداد، سمير$c(مهندس)`)."""

from mustanad_marc.mnemonic import parse_field
from mustanad_names import Name, Profile, compare, parse_query, profile
from tools.fit.catalogue import reconcile


def field(text, tag="100"):
    if text.startswith("="):
        return parse_field(text)
    if text.startswith("$"):
        return parse_field(f"={tag}  1\\{text}")
    return parse_query(text, "person").forms[0]._replace(tag=tag)


def name(*forms, variants=(), related=(), attributes=(), identifiers=(), **rest):
    return Name(
        "person",
        tuple(map(field, forms)),
        tuple(field(text, "400") for text in variants),
        tuple(field(text, "500") for text in related),
        tuple(map(field, attributes)),
        frozenset(identifiers),
        **rest,
    )


def person(*forms, **rest):
    return profile(name(*forms, **rest))


def compared(a, b, spellings=None):
    return compare(*(one if isinstance(one, Profile) else person(one) for one in (a, b)), spellings)


def codes(comparison):
    return {reason.code for reason in comparison.reasons}


def groups(*names):
    """The positions of the names that end up together, when they arrive in this order."""
    given = {f"{at:02}": one if isinstance(one, Name) else name(one) for at, one in enumerate(names)}
    return sorted([int(member) for member in group] for group in set(reconcile(given).values()))
