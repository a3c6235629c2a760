"""The figures of docs/internals/matching-bodies.md may not drop."""

from tests.support import needs
from tools.fit.bodies_figures import figures, linked_look_alikes, look_up, ror_entities, union_entities


def test_the_ror_figures_hold_on_all_organisations_and_on_those_left_out_of_the_fit():
    answers = look_up(ror_entities(needs.public_data()))
    everything, held_out = figures(answers), figures(answer for answer in answers if answer[0].held_out)
    assert everything["top1"] >= 79 and held_out["top1"] >= 75
    assert everything["auto_precision"] >= 98 and held_out["auto_precision"] >= 98
    assert everything["auto_recall"] >= 40 and held_out["auto_recall"] >= 39


def test_no_look_alikes_whose_names_differ_are_linked():
    assert linked_look_alikes(needs.public_data()) == []


def test_arabic_headings_find_their_romanised_partners():
    found = figures(look_up(union_entities(needs.public_data())))
    assert found["top1"] >= 93
    assert found["auto_precision"] >= 96
    assert found["auto_recall"] >= 81
