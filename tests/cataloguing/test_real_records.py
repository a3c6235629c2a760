"""The rules on the public records that are kept beside the project."""

from collections import Counter
from functools import cache
from itertools import islice

from mustanad_cataloguing import (
    Citation,
    Contributed,
    Form,
    Link,
    authorised_forms,
    check_record,
    correct_record,
    main_heading,
    offers,
    references,
)
from mustanad_formats import read_records
from mustanad_marc.headings import NAME_TYPES, find_headings, name_part
from mustanad_marc.linkage import pair_fields
from tests.cataloguing.shorthand import compose, errors
from tests.support import needs


@cache
def read(folder, most):
    found = []
    for path in sorted(needs.public_data(f"{folder}").glob("*.*")):
        with path.open("rb") as file:
            found += [(path.name, item.record) for item in islice(read_records(file), most) if item.record]
    return found


def test_records_as_national_libraries_issue_them_raise_no_error():
    """The other two files are test data that was edited by hand, and have true errors."""
    issued = [r for name, r in read("authority", None) if not name.startswith(("folio", "evergreen-auth_concerto"))]
    assert len(issued) > 20
    assert [found for authority in issued for found in errors(authority)] == []


def test_a_contributed_record_keeps_its_fields_and_gains_no_error():
    for source in (record for _, record in read("authority", None) if record.is_authority):
        made = compose(contributed=[Contributed("A", source)])
        kept = [field for field in made.fields if field.tag not in ("035", "040")]
        assert kept == [field for field in source.fields if field.tag not in ("035", "040")]
        assert (made.leader, made.control("008")) == (source.leader, source.control("008"))
        assert set(errors(made)) <= set(errors(source))
        assert all(reference.source for reference in references(made, "fa"))
        assert all(offer.says.ar for offer in offers(made))


def test_real_headings_give_valid_authorities_and_correct_once_and_for_all():
    previous, flipped = [], 0
    for _, book in read("union", 150):
        links = {}
        for heading in find_headings(book):
            forms = [Form(name_part(form) if heading.type in NAME_TYPES else form) for form in heading.forms]
            authority = compose(*forms, works=[Citation((book.first("245") or heading.forms[0]).first("a") or "")])
            assert errors(authority) == []
            if heading.type == "person":
                # Linking each name to the one before it makes every field flip.
                links[heading.tag, heading.occurrence] = Link(f"m{len(links)}", previous or authorised_forms(authority))
                previous = authorised_forms(authority)
                assert main_heading(authority) in previous.values()
        for script in (None, "Arab"):
            once = correct_record(book, links, script=script)
            assert correct_record(once, links, script=script) == once
            assert len(pair_fields(once).faults) == len(pair_fields(book).faults)
            assert _kept(book) - _kept(once) == Counter()
        flipped += len(links)
    assert flipped > 500


def _kept(book):
    return Counter(subfield for field in book.fields for subfield in field.subfields if subfield[0] in "etvxyz0459")


def test_few_real_bibliographic_records_get_a_warning():
    books = [book for _, book in read("union", 150)]
    # A count of 0 before the article of a title is common and truly wrong, so it says nothing of false alarms.
    found = (
        [one for one in check_record(book) if one.rule != "MA-140" or one.tag not in ("245", "880")] for book in books
    )
    warned = sum(any(finding.severity == "warning" for finding in findings) for findings in found)
    assert 0 < warned < len(books) * 0.06
