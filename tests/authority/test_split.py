"""A cataloguer's split."""

import pytest

from mustanad_runtime.errors import InvalidError
from tests.authority.headings import MAHFUZ, MAHFUZ_ENGLISH, MAHFUZ_LATIN


@pytest.fixture
def joined(file):
    id = file.add(1, MAHFUZ)
    assert file.add(2, MAHFUZ_LATIN) == id
    return id


@pytest.mark.parametrize(("leaving", "moved", "staying"), [("Najīb", 2, 1), ("نجيب", 1, 2)])
def test_the_id_stays_with_the_names_that_are_left(file, joined, leaving, moved, staying):
    change = file.split(joined, [file.name_with(leaving)])
    assert file.link(staying) == joined != file.link(moved)
    assert list(change.authorities) == [joined, file.link(moved)]
    assert leaving not in str(file[joined].record.fields)


def test_the_program_neither_joins_nor_proposes_the_parts_again(file, joined):
    file.split(joined, [file.name_with("Najīb")])
    apart = file.link(2)
    file.add(3, MAHFUZ_ENGLISH)
    assert (file.add(1, MAHFUZ), file.add(2, MAHFUZ_LATIN)) == (joined, apart)
    assert apart not in file[joined].proposals


def test_an_id_with_no_name_left_is_deleted_and_lists_the_parts(file, joined):
    file.split(joined, [file.name_with("نجيب")], [file.name_with("Najīb")])
    assert (file[joined].status, file[joined].replaced_by) == ("deleted", [file.link(1), file.link(2)])
    assert len({joined, file.link(1), file.link(2)}) == 3


def test_parts_that_make_no_split_are_refused(file, joined):
    arabic, latin = file.name_with("نجيب"), file.name_with("Najīb")
    for parts, cause in (([["h0"]], "not among"), ([[latin], [latin]], "more than one"), ([[arabic, latin]], "every")):
        with pytest.raises(InvalidError, match=cause):
            file.split(joined, *parts)
