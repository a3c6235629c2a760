"""Undoing a change."""

import pytest

from mustanad_authority.domain.change import Change
from mustanad_authority.domain.errors import (
    CannotUndoError,
    UnknownChangeError,
)
from mustanad_runtime.errors import ConflictError
from tests.authority.headings import ADONIS, MAHFUZ, MAHFUZ_LATIN, SAID, TAHA


def test_after_a_merge_is_undone_each_side_has_its_id_and_the_pair_is_proposed(file):
    adonis, said = file.add(1, ADONIS), file.add(2, SAID)
    file.undo(file.merge(adonis, said))
    assert (file.link(1), file.link(2), file.resolve(said)) == (adonis, said, said)
    assert (file[adonis].proposals, file[adonis].absorbed, file[adonis].record.tagged("400")) == ([said], [], [])


def test_a_record_that_came_after_the_merge_goes_with_its_name(file):
    adonis, said = file.add(1, ADONIS), file.add(2, SAID)
    merge = file.merge(adonis, said)
    assert file.add(3, SAID, library="B") == adonis
    file.undo(merge)
    assert (file.link(3, "B"), file[said].libraries) == (said, {"A": 1, "B": 1})


@pytest.mark.parametrize("parts", [["Najīb"], ["نجيب", "Najīb"]])
def test_after_a_split_is_undone_the_first_id_is_back_and_the_new_ones_lead_to_it(file, parts):
    id, _ = file.add(1, MAHFUZ), file.add(2, MAHFUZ_LATIN)
    split = file.split(id, *([file.name_with(text)] for text in parts))
    file.undo(split)
    assert file[id].live and (file.link(1), file.link(2)) == (id, id)
    assert [file.resolve(one) for one in split.authorities] == [id] * (1 + len(parts))


def test_a_join_by_the_program_can_be_undone_for_good(file):
    id, _ = file.add(1, MAHFUZ), file.add(2, MAHFUZ_LATIN)
    (join,) = file.history("join")
    file.undo(join)
    assert file.link(1) == id != file.add(2, MAHFUZ_LATIN)


def test_changes_are_undone_from_the_latest_and_only_once(file):
    said, adonis, taha = file.add(1, SAID), file.add(2, ADONIS), file.add(3, TAHA)
    first, second = file.merge(adonis, said), file.merge(taha, adonis)
    with pytest.raises(CannotUndoError, match="Undo the later change first"):
        file.undo(first)
    file.undo(second)
    undo = file.undo(first)
    assert [file.link(number) for number in (1, 2, 3)] == [said, adonis, taha]
    with pytest.raises(ConflictError, match="undone already"):
        file.undo(first)
    with pytest.raises(ConflictError, match="is an undo"):
        file.undo(undo)
    with pytest.raises(UnknownChangeError):
        file.undo(Change("merge", "", "", id=99))
