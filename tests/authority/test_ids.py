"""An id stays with its entity, never passes to another, and always resolves."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.authority.headings import ADONIS, MAHFUZ, MAHFUZ_ENGLISH, MAHFUZ_LATIN, SAID, TAHA
from tests.authority.memory import MemoryFile
from tests.support.records import authority

ENTITY = {MAHFUZ: "Mahfuz", MAHFUZ_LATIN: "Mahfuz", MAHFUZ_ENGLISH: "Mahfuz", TAHA: "Taha", ADONIS: "Adonis"}


def test_a_corrected_heading_inherits_the_id(file):
    assert file.add(1, MAHFUZ_LATIN) == file.add(1, MAHFUZ_ENGLISH)


def test_a_heading_retyped_as_someone_else_does_not(file):
    id = file.add(1, MAHFUZ)
    assert file.add(1, TAHA) != id
    assert file[id].status == "deleted"


def test_an_id_comes_back_with_its_name(file):
    id = file.add(1, MAHFUZ)
    file.withdraw(1)
    assert not file[id].live
    assert file.add(2, TAHA) != id == file.add(3, MAHFUZ, library="B")


@pytest.mark.parametrize("order", [1, -1])
def test_when_evidence_merges_two_authorities_the_older_id_survives_until_the_evidence_goes(file, order):
    older, newer = (file.add(number, line) for number, line in enumerate([ADONIS, f"{SAID}،$d1930-"][::order], 1))
    assert older != newer
    file.send("B", authority(1, ADONIS, f"{SAID}،$d1930-".replace("=100", "=400")))
    assert (file.link(2), file.resolve(newer)) == (older, older)
    file.send("B", authority(1, ADONIS, status="d"))
    assert (file.link(1), file.link(2)) == (older, newer)


def test_a_reused_001_leaves_the_id_with_the_first_person(file):
    file.send("B", authority(1, MAHFUZ))
    id = file.add(1, MAHFUZ)
    file.send("B", authority(1, TAHA))
    assert file.link(1) == id != file.add(2, TAHA)
    assert file[id].heading.startswith("محفوظ")


def test_our_id_left_in_a_retyped_field_is_not_followed(file):
    id = file.add(1, MAHFUZ)
    assert file.add(2, f"{TAHA}$0(Mustanad){id}", library="B") != id


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(1, 3), st.sampled_from([*ENTITY, None])), min_size=4, max_size=10))
def test_whatever_is_sent_and_withdrawn_an_id_has_one_meaning(steps):
    file, meaning, held = MemoryFile(), {}, {}
    for number, heading in steps:
        if heading:
            held[number] = ENTITY[heading]
            file.add(number, heading)
        elif held.pop(number, None):
            file.withdraw(number)
        links = {number: file.link(number) for number in held}
        assert all(meaning.setdefault(id, held[number]) == held[number] for number, id in links.items())
        assert len(set(links.values())) == len(set(held.values()))
    assert all(meaning[file.resolve(id)] == entity for id, entity in meaning.items())
