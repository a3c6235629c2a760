from dataclasses import replace

import pytest

from mustanad_cataloguing import (
    Form,
    deleted_record,
    establish,
    heading_changed,
    make_tracing,
    matches_series,
    record_status,
    references,
    retarget,
    stamp_edit,
    successors,
    with_tracing,
)
from tests.cataloguing.shorthand import LATER, compose, errors, field, lines, record

OLD = compose(Form(field(r"100 1\$aحداد، سمير،$d1950-")), agency="UC")


def edited(old, *fields, without=(), **arguments):
    kept = tuple(own for own in old.fields if own.tag not in without)
    new = replace(old, fields=tuple(sorted(kept + record(*fields).fields, key=lambda own: own.tag)))
    return stamp_edit(old, new, agency="A", when=LATER, **arguments)


def test_a_closed_date_is_a_change_of_heading_that_keeps_the_old_form():
    new = edited(OLD, r"100 1\$aحداد، سمير،$d1950-2020", without=["100"], reason="نعي")
    assert heading_changed(OLD, new)
    assert lines(new, "4") == [r"400 1\$wnne$aحداد، سمير،$d1950-"]
    assert lines(new, "670")[-1] == r"670 \\$aA, 2025-06-02:$b(نعي)"
    assert (new.leader[5], new.control("005"), new.control("008")[29]) == ("c", "20250602100005.7", "a")
    assert errors(new) == []


def test_going_back_to_a_former_heading_drops_its_tracing():
    changed = edited(OLD, r"100 3\$aآل حداد", without=["100"])
    back = edited(changed, r"100 1\$aحداد، سمير،$d1950-", without=["100"])
    assert lines(back, "4") == [r"400 3\$wnne$aآل حداد"]
    assert errors(changed) == errors(back) == []


def test_a_note_changes_no_heading_and_an_editor_signs_once():
    new = edited(edited(OLD, r"667 \\$aA"), r"667 \\$aB")
    assert not heading_changed(OLD, new)
    assert new.first("040").values("d") == ["A"]


def test_the_last_tracing_takes_its_evaluation_with_it():
    assert edited(edited(OLD, r"400 0\$aسمير"), without=["400"]).control("008")[29] == "n"


def test_a_tracing_that_is_only_in_an_880_is_evaluated_too():
    new = edited(OLD, r"880 0\$6400-00/(B$aSamir")
    assert (new.control("008")[29], errors(new)) == ("a", [])


def test_an_edit_cannot_alter_the_number_the_date_of_entry_or_the_creator():
    typed = record("001 other", "008 991231" + OLD.control("008")[6:], r"040 \\$aB$flocal", *lines(OLD, "1", "6"))
    new = stamp_edit(OLD, typed, agency="A", when=LATER)
    assert (new.control("001"), new.control("008")[:6], new.first("040").first("a")) == ("m1", "240301", "UC")
    assert errors(new) == []


def test_establishing_raises_the_level():
    new = stamp_edit(OLD, establish(OLD), agency="A", when=LATER)
    assert (record_status(new), new.leader[5], new.leader[17]) == ("established", "a", "n")


@pytest.mark.parametrize(("count", "status"), [(0, "deleted"), (1, "replaced"), (2, "split")])
def test_a_withdrawn_record_names_its_successors_and_shows_no_references(count, status):
    after = [("m2", field(r"100 0\$aسمير.")), ("m3", field(r"100 0\$aحداد"))][:count]
    gone = deleted_record(edited(OLD, r"400 0\$aس"), agency="A", when=LATER, successors=after, reason="مكرر")
    assert record_status(gone) == status
    assert successors(gone) == [("m2", "سمير"), ("m3", "حداد")][:count]
    assert errors(gone) == references(gone) == []


def test_a_tracing_is_added_once_and_follows_a_renaming():
    body, renamed = field(r"110 2\$aجمعية النور"), field(r"110 1\$aمصر.$bجمعية النور")
    tracing = make_tracing(body, "employer", "m2")
    linked = with_tracing(OLD, tracing)
    assert with_tracing(linked, tracing) == linked
    assert with_tracing(OLD, make_tracing(OLD.first("100"))) == OLD
    moved = retarget(linked, body, renamed, "m2", "m3")
    assert lines(moved, "5") == [r"510 1\$wr$iصاحب عمل :$aمصر.$bجمعية النور$0(Mustanad)m3"]
    assert retarget(linked, body, renamed, "m7") == linked
    assert retarget(linked, body, None) == OLD
    assert errors(linked) == []


def test_the_880_of_a_tracing_is_renamed_in_its_own_script_and_goes_with_its_partner():
    pair = r"510 2\$6880-01$aJamʻīyat al-Nūr", r"880 2\$6510-01$aجمعية النور"
    linked = replace(OLD, fields=OLD.fields + record(*pair).fields)
    renamed = retarget(linked, field(r"110 2\$aجمعية النور"), field(r"110 2\$aجمعية الضياء"))
    assert lines(renamed, "5") + lines(renamed, "880") == [pair[0], r"880 2\$6510-01$aجمعية الضياء"]
    assert retarget(linked, field(r"110 2\$aJamʻīyat al-Nūr"), None).fields == OLD.fields


def test_a_merge_of_two_linked_records_leaves_no_link_to_itself():
    other = field(r"100 0\$aراصد")
    linked = with_tracing(OLD, make_tracing(other, "alternate_identity", "m2"))
    assert lines(retarget(linked, other, OLD.first("100"), "m2", "m1"), "5") == []


@pytest.mark.parametrize(
    ("statement", "publisher", "matches"),
    [
        ("مكتبة الجيل : سلسلة شهرية", None, True),
        ("مكتبة الجيل", "دار النور للنشر", True),
        ("مكتبة الجيل", "دار الفجر", False),
        ("مكتبات الجيل", None, False),
    ],
)
def test_a_series_statement_matches_but_for_qualifier_and_subtitle(statement, publisher, matches):
    series = record(r"130 \0$aمكتبة الجيل (القاهرة)", r"643 \\$aالقاهرة$bدار النور")
    assert matches_series(series, statement, publisher) is matches
