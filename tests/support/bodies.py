"""Short ways to write corporate and meeting headings in tests."""

import mustanad_names as names
from mustanad_marc.headings import name_part
from mustanad_marc.mnemonic import parse_field


def heading(text, tag="110"):
    """A mnemonic field, or its subfields from the text of $a on."""
    return name_part(parse_field(text if text.startswith("=") else f"={tag}  2\\$a{text}"))


def body(*forms, variants=(), tag="110", **rest):
    fields = tuple(heading(form, tag) for form in forms)
    kind = "meeting" if fields[0].tag.endswith("11") else "corporate"
    return names.profile(names.Name(kind, fields, tuple(heading(one, tag) for one in variants), **rest))


def compared(a, b, tag="110"):
    """Compares both ways round, and checks that each would be found from the other if they link."""
    a, b = (body(one, tag=tag) if isinstance(one, str) else one for one in (a, b))
    found = names.compare(a, b)
    assert found == names.compare(b, a)
    if found.verdict == "link":
        assert names.index_keys(a) & names.probe_keys(b)
        assert names.index_keys(b) & names.probe_keys(a)
    return found


def codes(comparison):
    return {reason.code for reason in comparison.reasons}
