"""The shipped trees, and the quick way of evaluating them."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_names.persons.evidence import DIRECTIONS, Evidence
from mustanad_names.persons.model import Model, shipped_model
from mustanad_names.wordlists import read_text

DATA = json.loads(read_text("person-model.json"))
EVIDENCE = st.builds(Evidence, *[st.sampled_from([-2, -1, 0, 0.5, 0.9, 1, 2, 3, 7.5, 20])] * len(Evidence._fields))


def walk(node, evidence):
    while isinstance(node, list):
        figure, threshold, low, high = node
        node = low if getattr(evidence, figure) <= threshold else high
    return node


@given(EVIDENCE)
def test_the_masks_reach_the_leaves_that_walking_the_trees_does(evidence):
    data = DATA["modern"] if evidence.modern else DATA
    walked = data["base"] + sum(walk(tree, evidence) for tree in data["trees"])
    assert shipped_model().log_odds(evidence) == pytest.approx(walked)


@given(EVIDENCE, st.sampled_from(sorted(DIRECTIONS)))
def test_better_evidence_never_lowers_the_score(evidence, figure):
    better = evidence._replace(**{figure: getattr(evidence, figure) + DIRECTIONS[figure]})
    assert shipped_model().log_odds(better) >= shipped_model().log_odds(evidence) - 0.01


def test_a_tree_too_large_for_its_byte_is_refused():
    tree = 0.0
    for threshold in range(8):
        tree = ["shared", threshold, tree, 1.0]
    with pytest.raises(ValueError, match="more than 8 leaves"):
        Model({"base": 0, "context": {}, "trees": [tree]})
