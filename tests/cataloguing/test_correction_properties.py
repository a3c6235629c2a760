"""Over generated records and authorities: a correction keeps all outside the matched part, and is final."""

from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from mustanad_cataloguing import Evidence, Form, Link, authorised_forms, heading_flaws, review_record
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_marc.headings import NAME_CODES, find_headings, name_part
from mustanad_marc.linkage import pair_fields
from mustanad_marc.record import Field, Record
from tests.cataloguing.shorthand import compose, lines

NAMES = {
    "Latn": ["Qaṣṣār, Munīr", "Qassar, Munir", "Munīr al-Qaṣṣār", "Qaṣṣār, Munīr Wadīʻ", "Qaṣṣār, M.", "Ṭaḥḥān, Hind"],
    "Arab": ["القصار، منير", "قصار، منىر", "منير القصار", "القصار، منير أحمد", "القصار، منير احمد", "قصار، منیر"],
}
DATES = [
    "1650-1701",
    "-1701",
    "d. 1701",
    "16501701",
    "1701-1650",
    "1650 or 1-1701",
    "ca. 1650-1701",
    "1060-1113 هـ",
    "1701",
]
TITLES = ["Pasha", "الأمير", "Caliph", "editor", "(Spirit)"]
TERMS = ["Wells", "Well drilling", "Boring", "C++", "C"]
SUBDIVISIONS = [("x", "Drilling"), ("z", "Oman"), ("y", "1900-"), ("v", "Maps")]
TITLE_PARTS = [("p", "Sea"), ("n", "2"), ("l", "French"), ("f", "1950")]
OTHERS = [
    ("e", "editor"),
    ("4", "trl"),
    ("u", "Cairo"),
    ("9", "18"),
    ("0", "(DLC)n80000001"),
    ("5", "NILE"),
    ("3", "v. 1"),
]


def trim(text):
    return text.rstrip(".,،; ")


def some(values, most):
    return st.lists(st.sampled_from(values), max_size=most, unique=True)


@st.composite
def names(draw, script):
    name = [("a", draw(st.sampled_from(NAMES[script])))]
    return name + [("c", text) for text in draw(some(TITLES, 1))] + [("d", text) for text in draw(some(DATES, 1))]


def terms(parts):
    return st.builds(lambda entry, rest: (("a", entry), *rest), st.sampled_from(TERMS), some(parts, 2))


@st.composite
def cases(draw):
    """A record, and for each kind of heading the link to an authority: built from its own forms, or with variants."""
    fields, number = [], 0
    known = {
        ending: draw(st.lists(terms(parts), min_size=1, max_size=3))
        for ending, parts in (("50", SUBDIVISIONS), ("30", TITLE_PARTS))
    }
    mark = draw(st.sampled_from(["", ".", ","]))
    for tag in sorted(
        draw(st.lists(st.sampled_from(["100", "600", "700", "700", "650", "650", "730", "830"]), max_size=5))
    ):
        rest = draw(some(SUBDIVISIONS, 2)) if tag[0] == "6" else [("v", "5")] * (tag == "830")
        if tag[1:] == "00":
            rest = [("t", "Days"), *draw(some(TITLE_PARTS, 1))] * draw(st.booleans()) + rest
            heading = draw(names(draw(st.sampled_from(["Latn", "Arab"]))))
        else:
            heading = list(
                draw(st.sampled_from(known[tag[1:]]) | terms([("x", "Pumps")] if tag == "650" else [("s", "Rev")]))
            )
            rest = draw(some(TITLE_PARTS, 2)) + rest if tag[1:] == "30" else rest
        rest += draw(some(OTHERS, 2))
        indicators = {"00": "1" + draw(st.sampled_from("047")), "50": " " + draw(st.sampled_from("0042"))}.get(
            tag[1:], "00"
        )
        parts = [(code, text + mark) for code, text in heading] + rest
        if tag[1:] == "00" and draw(st.booleans()):
            number += 1
            parts.insert(0, ("6", f"880-{number:02}"))
            fields.append(Field("880", indicators, (("6", f"{tag}-{number:02}/(3/r"), *draw(names("Arab")), *rest)))
        fields.append(Field(tag, indicators, tuple(parts)))
    leader = f"00000nam a2200000 {draw(st.sampled_from('iic'))} 4500"
    book = Record(leader, (), tuple(sorted(fields, key=lambda field: field.tag)))
    seen = [form for heading in find_headings(book) if heading.type == "person" for form in heading.forms]
    seen += [
        Field("100", "1 ", tuple(parts))
        for parts in draw(st.lists(names("Latn") | names("Arab"), min_size=1, max_size=3))
    ]
    person = compose(*(Form(name_part(form), draw(st.integers(1, 4))) for form in seen))
    links = {"00": Link("m1", authorised_forms(person, automatic=True), evidence=Evidence(thesaurus="local"))}
    for ending, forms in known.items():
        heading, *variants = (clean_heading(Field("1" + ending, " 0", parts)) for parts in forms)
        links[ending] = Link("m" + ending, {"Latn": heading}, evidence=Evidence((heading, *variants), thesaurus="lcsh"))
    return book, links, known


def corrected(book, links, script=None):
    by_place = {(one.tag, one.occurrence): links[one.forms[0].tag[1:]] for one in find_headings(book)}
    return review_record(book, by_place, script=script)


def outside(field, known):
    """The subfields after the name, or after the longest known form that the heading begins with."""
    parts = [(code, trim(text)) for code, text in field.subfields if code != "6" and "Mustanad" not in text]
    if field.tag[1:] in NAME_CODES:
        return [part for part in parts if part[0] not in "acd"]
    return parts[max((len(form) for form in known[field.tag[1:]] if tuple(parts[: len(form)]) == form), default=0) :]


@settings(max_examples=300)
@given(cases())
def test_a_correction_keeps_every_subfield_outside_the_matched_part(case):
    book, links, known = case
    for heading in find_headings(book):
        alone = Record(book.leader, (), tuple(book.fields[index] for index in heading.indexes))
        (back,) = find_headings(corrected(alone, links).record)
        for sent, returned in zip(heading.forms, back.forms, strict=True):
            kept = Counter((code, trim(text)) for code, text in returned.subfields)
            assert set(outside(sent, known)) <= set(kept)
            assert not [
                part
                for part, n in kept.items()
                if n > max(1, [(c, trim(t)) for c, t in sent.subfields].count(part)) and part[0] != "e"
            ]
            if heading.type == "person":
                assert heading_flaws(clean_heading(name_part(returned))) <= heading_flaws(
                    clean_heading(name_part(sent))
                )
    whole = corrected(book, links).record
    sent, returned = (
        {(form.tag, *part) for heading in find_headings(one) for form in heading.forms for part in parts(form)}
        for one, parts in (
            (book, lambda f: outside(f, known)),
            (whole, lambda f: [(c, trim(t)) for c, t in f.subfields]),
        )
    )
    assert sent <= returned
    assert pair_fields(whole).faults == []


@settings(max_examples=300)
@given(cases(), st.sampled_from([None, None, "Arab", "Latn"]))
def test_correcting_a_corrected_record_changes_nothing(case, script):
    book, links, _ = case
    once = corrected(book, links, script).record
    again = corrected(once, links, script)
    assert lines(again.record) == lines(once), lines(book)
    assert [change for change in again.changes if not change.held] == []
