import pytest

from mustanad_marc.headings import find_headings
from mustanad_marc.linkage import next_link_number, pair_fields
from tests.cataloguing.shorthand import record


@pytest.mark.parametrize(
    "link", ["100-01", "100-01/(3/r", "100-01//r", "100-01/", "100-1", "\u200f100-٠١/r", " 100 - 01"]
)
def test_an_880_is_paired_however_its_link_is_typed(link):
    linkage = pair_fields(record(r"100 1\$6880-01$aHaddad", rf"880 1\$6{link}$aحداد"))
    assert (linkage.partners, linkage.faults) == ({0: [1]}, [])


@pytest.mark.parametrize(
    ("regular", "alternate", "faults"),
    [
        ("$6880-00", "$6700-00/(3/r", []),
        ("", "$6700-05/(3/r", [(1, "no-partner")]),
        ("$6880-04", "$6700-05/(3/r", [(0, "no-partner"), (1, "no-partner")]),
        ("$6880-05", "$6100-05/(3/r", [(0, "no-partner"), (1, "no-partner")]),
    ],
)
def test_a_broken_link_makes_no_false_pair_and_loses_no_text(regular, alternate, faults):
    book = record(rf"700 1\{regular}$aHaddad", rf"880 1\{alternate}$aنجار")
    assert pair_fields(book).faults == faults
    assert [[form.first("a") for form in heading.forms] for heading in find_headings(book)] == [["Haddad"], ["نجار"]]


@pytest.mark.parametrize("link", ["", "$6", "$6880-01", "$6junk"])
def test_an_880_that_names_no_field_is_a_fault(link):
    assert (1, "no-linkage") in pair_fields(record(r"100 1\$6880-01$aHaddad", rf"880 1\{link}$aحداد")).faults


def test_a_number_that_two_fields_claim_pairs_with_neither():
    linkage = pair_fields(record(r"700 1\$6880-01$aA", r"700 1\$6880-01$aB", r"880 1\$6700-01$aس"))
    assert (linkage.partners, linkage.faults) == ({}, [(2, "ambiguous")])


def test_a_field_may_have_several_880s():
    book = record(r"100 1\$6880-07$aA", r"880 1\$6100-07/(3$aس", r"880 1\$6100-07/(N$aБ")
    assert pair_fields(book).partners == {0: [1, 2]}
    assert next_link_number(book) == 8
