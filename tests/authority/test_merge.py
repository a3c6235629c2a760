"""A cataloguer's merge."""

import pytest

from mustanad_authority.domain.errors import (
    RetiredAuthorityError,
    StaleRevisionError,
    UnknownAuthorityError,
)
from mustanad_runtime.errors import ConflictError, InvalidError
from tests.authority.headings import ADONIS, SAID, TAHA, UNIVERSITY


def test_the_survivor_keeps_its_heading_and_gains_the_others_records_and_form(file):
    loser, survivor = file.add(1, SAID), file.add(2, ADONIS, library="B")
    file.merge(survivor, loser)
    assert (file.link(1), file.resolve(loser), file[loser].status) == (survivor, survivor, "merged")
    assert (file[survivor].heading, file[survivor].libraries) == ("أدونيس، 1930-", {"A": 1, "B": 1})
    assert [field.first("a") for field in file[survivor].record.tagged("400")] == ["سعيد، علي أحمد"]


def test_a_merge_outlasts_the_withdrawal_and_return_of_the_records(file):
    survivor, loser = file.add(1, ADONIS), file.add(2, SAID)
    file.merge(survivor, loser)
    file.withdraw(2)
    assert file.add(2, SAID) == survivor


def test_an_id_resolves_through_a_chain_of_merges(file):
    first, second, third = file.add(1, SAID), file.add(2, ADONIS), file.add(3, TAHA)
    file.merge(second, first)
    file.merge(third, second)
    assert (file.resolve(first), file.link(1), sorted(file[third].absorbed)) == (third, third, [first, second])


def test_a_refused_merge_names_its_cause_and_stores_nothing(file):
    adonis, said, taha, body = (file.add(n, line) for n, line in enumerate((ADONIS, SAID, TAHA, UNIVERSITY)))
    file.merge(adonis, said)
    before = {name: dict(documents) for name, documents in file.store.collections.items() if documents}
    with pytest.raises(InvalidError, match=r"is a person and .* is a corporate"):
        file.merge(adonis, body)
    with pytest.raises(InvalidError, match="both sides"):
        file.merge(adonis, adonis)
    with pytest.raises(RetiredAuthorityError, match=f"merged into {adonis}"):
        file.merge(taha, said)
    with pytest.raises(UnknownAuthorityError):
        file.merge(taha, "m99")
    with pytest.raises(StaleRevisionError):
        file.merge(adonis, taha, revision=1)
    assert {name: documents for name, documents in file.store.collections.items() if documents} == before


def test_an_authority_in_use_can_be_replaced_but_not_deleted(file):
    old, new = file.add(1, SAID), file.add(2, ADONIS)
    with pytest.raises(ConflictError, match="1 headings are linked"):
        file.delete(old)
    file.delete(old, successor=new)
    assert (file[old].status, file[old].replaced_by, file.link(1)) == ("deleted", [new], new)
