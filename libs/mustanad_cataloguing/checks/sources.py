"""Whether the 670s of a name support its heading and its variants (MA-120)."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from mustanad_cataloguing.authority import control_code, fixed, in_block, record_status
from mustanad_cataloguing.drafting import drafted_variants
from mustanad_cataloguing.messages import at, found
from mustanad_cataloguing.scripts import cataloguing_language
from mustanad_cataloguing.vocabulary import bare_words
from mustanad_marc.findings import Finding
from mustanad_marc.headings import display_text, heading_script
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record
from mustanad_text.folding import fold, fold_digits, words
from mustanad_text.scripts import script_of

#: How alike two words must be to pass for spellings of one.
_ALIKE = 0.66
#: A word of this length or less is an initial or a particle.
_SHORT = 2
#: Spellings are compared pairwise, so only so many words of a record are.
_MAX_WORDS = 400
_MAX_VARIANTS = 50


def check_support(record: Record, heading: Field) -> Iterator[Finding]:
    """Check that the 670s support the heading and its variants.

    Only in an established name record whose 670s say what was found. What follows by rule needs no support.
    """
    sources = record.tagged("670")
    if heading.tag > "111" or heading.values("tkvxyz") or record_status(record) != "established":
        return
    # Other traditions cite a source without repeating the name that it gives.
    if cataloguing_language(record) not in (None, "ara", "per", "eng") or not any(f.first("b") for f in sources):
        return
    cited = " ".join(value for source in sources for value in source.values("ab"))
    if missing := _unsupported(heading, cited) + _uncited_years(heading, sources):
        yield at(record, record.fields.index(heading), found("MA-120.heading", text=" ".join(missing)))
    if fixed(record, 29) == "b":
        return
    drafts = drafted_variants(heading) if heading.tag != "100" and heading.subfields else []
    drafted = {conflict_key(draft) for draft in drafts if draft}
    variants = [(index, field) for index, field in enumerate(record.fields) if in_block(field, "4")]
    for index, field in variants[:_MAX_VARIANTS]:
        by_rule = field.first("t") or control_code(field, 2) != "n" or conflict_key(field) in drafted
        romanised = heading_script(field) != heading_script(heading)
        if not by_rule and not romanised and _unsupported(field, f"{display_text(heading)} {cited}"):
            yield at(record, index, found("MA-120.variant", text=display_text(field)))


def _unsupported(field: Field, cited: str) -> list[str]:
    """The words of the name that the text has in no spelling. A text wholly in another script says nothing."""
    script = heading_script(field)
    known = [word for word in dict.fromkeys(bare_words(cited)) if script_of(word) == script][:_MAX_WORDS]
    if not known:
        return []
    run_together = "".join(words(fold(cited)))
    # A parent body is supported in its own record.
    name = re.sub(r"\(.*?\)", "", "".join(field.values("ab" if field.tag[1:] == "10" else "a")[-1:]))
    return [
        token.strip(".,،")
        for token in name.split()[:20]
        if any(
            len(word) > _SHORT and word not in run_together and not get_close_matches(word, known, 1, _ALIKE)
            for word in bare_words(token)
        )
    ]


def _uncited_years(heading: Field, sources: Sequence[Field]) -> list[str]:
    """A person's years, where none at all were found. One that differs may be in another calendar."""
    years = re.findall(r"\d{3,4}", fold_digits(heading.first("d") or ""))
    dated = any(re.search(r"\d{3}", value) for source in sources for value in source.values("b"))
    return [] if dated or heading.tag != "100" else years
