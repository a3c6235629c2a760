"""Fits the weights of the model for bodies and meetings, and writes them into the package.

    python -m tools.fit.bodies ../shared/data

The model is a conditional logit, as `decide` uses it: a name belongs to one of its candidates or to none. The
questions are the names of ROR (MIT licence) and the 880 pairs of Arabic Collections Online (public domain), each asked
with and without its own entity in the catalogue. Entities that are held out take no part, even as candidates.
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from sklearn.feature_extraction import DictVectorizer

import mustanad_names as names
from mustanad_names import bodies
from mustanad_names.bodies.evidence import gather
from mustanad_names.bodies.reasons import CONFLICTS
from mustanad_names.bodies.scoring import measure
from tools.fit.bodies_figures import Catalogue, Entity, ror_entities, union_entities

WEIGHTS = Path(bodies.__file__).parent / "data" / "weights.json"
CREDIT = "Fitted on ROR (ror-community/ror-records, MIT) and Arabic Collections Online (NYULibraries/aco-karms)."
#: These measures may only count for a match and the others only against, so that no quirk of the sample is learnt.
SUPPORTS = re.compile("share|agrees|word-for-word|arabic-wording")
#: How often a name's entity is taken to be missing from the catalogue.
ABSENT = 0.25
SHRINKAGE = 0.15


class Question(NamedTuple):
    candidates: list[tuple[dict[str, float], bool]]
    weight: float


def questions(entities: list[Entity], *, ids_are_sure: bool) -> Iterator[Question]:
    """Where an id is only the romanised text, two ids with one wording are no evidence of two bodies."""
    entities = [entity for entity in entities if not entity.held_out]
    catalogue = Catalogue({entity.id: entity.preferred for entity in entities})
    for entity in entities:
        for variant in (entity.preferred, *entity.variants):
            candidates = []
            for id in catalogue.candidates(names.profile(variant)):
                ours, theirs = (bodies.parse(name).forms[0][0] for name in (variant, catalogue.profiles[id].name))
                ways = [(measure(way, ours, theirs), way) for way in gather(ours, theirs)]
                measures, way = max(ways, key=lambda one: one[0].get("least-share", 1))
                unsure = not ids_are_sure and id != entity.id and "complete:bias" in measures
                if CONFLICTS.isdisjoint(way.codes) and not unsure:
                    candidates.append((measures, id == entity.id))
            yield Question(candidates, 1 - ABSENT)
            yield Question([one for one in candidates if not one[1]], ABSENT)


def fit(asked: list[Question]) -> dict[str, float]:
    vectoriser = DictVectorizer(sparse=False)
    inputs = vectoriser.fit_transform([measures for question in asked for measures, _ in question.candidates])
    right = np.array([same for question in asked for _, same in question.candidates])
    group = np.array([at for at, question in enumerate(asked) for _ in question.candidates])
    weight = np.array([question.weight for question in asked])

    def loss(w: np.ndarray) -> tuple[float, np.ndarray]:
        logits = inputs @ w
        totals = 1 + np.bincount(group, np.exp(logits), len(asked))
        value = weight @ np.log(totals) - (weight[group] * right) @ logits + SHRINKAGE * w @ w
        return value, inputs.T @ (weight[group] * (np.exp(logits) / totals[group] - right)) + 2 * SHRINKAGE * w

    features = vectoriser.feature_names_
    bounds = [(-12, 12) if "bias" in name else (0, 8) if SUPPORTS.search(name) else (-8, 0) for name in features]
    found = minimize(loss, np.zeros(len(features)), jac=True, bounds=bounds, method="L-BFGS-B")
    return {name: round(float(w), 2) for name, w in zip(features, found.x, strict=True) if round(w, 2)}


def main(data: Path) -> None:
    asked = [*questions(ror_entities(data), ids_are_sure=True), *questions(union_entities(data), ids_are_sure=False)]
    weights = fit(asked)
    WEIGHTS.write_text(json.dumps({"credit": CREDIT, "weights": weights}, indent=1) + "\n", "utf-8")
    print(f"{len(asked) // 2} names:", weights)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
