"""Fit the word counts, the spellings and the person model that ship in mustanad_names/data. Takes some minutes.

python -m tools.fit.fit
"""

import json
from dataclasses import replace
from math import log
from typing import Any

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier

from mustanad_names import profile
from mustanad_names.persons.evidence import DIRECTIONS, Evidence
from mustanad_names.persons.judging import CONTEXT_SIGNS, context_signs
from mustanad_names.persons.model import Model

from .catalogue import Catalogue, arrivals, split_union
from .examples import Example, as_person, evidence_of, examples, undated
from .modern import FOLDS, fold_of, modern_examples
from .sets import fitted_entities, plain_name, surely_different, union_entities
from .tables import CREDIT, DATA, write_spellings, write_word_counts

#: The share of one person's pairs of headings that a wrong date labels as two people.
MISDATED = 0.015
_MODERN_WEIGHT = 0.5
#: The modern sets leave out people who share a name, which a catalogue has. The odds are divided by this for them.
_NAMESAKES = 1.4


def fit_trees(found: list[Example]) -> dict[str, Any]:
    fitted = HistGradientBoostingClassifier(
        max_iter=180,
        learning_rate=0.12,
        max_leaf_nodes=8,
        min_samples_leaf=40,
        l2_regularization=5.0,
        max_bins=48,
        max_features=0.4,
        early_stopping=False,
        monotonic_cst=[DIRECTIONS.get(figure, 0) for figure in Evidence._fields],
        random_state=1,
    ).fit(
        np.array([one.evidence for one in found], dtype=float),
        [one.same for one in found],
        sample_weight=[one.weight for one in found],
    )
    # scikit-learn has no public way to read these trees; what was read is checked against its predictions.
    trees = [_tree(predictor.nodes, 0) for (predictor,) in fitted._predictors]
    data = {"base": round(float(fitted._baseline_prediction[0, 0]), 4), "trees": trees}
    sample = [one.evidence for one in found[::50]]
    model = Model({**data, "context": {}})
    gaps = np.abs(fitted.decision_function(np.array(sample, dtype=float)) - [model.log_odds(one) for one in sample])
    if gaps.max() > 0.05:
        raise SystemExit(f"the trees as written differ from the fitted ones by {gaps.max():.2f} in log-odds")
    return data


def _tree(nodes: Any, at: int) -> Any:
    node = nodes[at]
    if node["is_leaf"]:
        return round(float(node["value"]), 4)
    figure = Evidence._fields[node["feature_idx"]]
    return [figure, float(node["num_threshold"]), _tree(nodes, node["left"]), _tree(nodes, node["right"])]


def fit_context(model: Model) -> dict[str, float]:
    """Ridge logistic regression of the signs from the union records, on top of the log-odds of the names.

    Only people with dates are used, since only of them is it known who is who. The dates are hidden from the model.
    """
    names, headings = split_union()
    entities = union_entities()
    entity_of = {one: entities.get(plain_name(forms["latin"])) for one, forms, _ in headings if "latin" in forms}
    known = {one: entity for one, entity in entity_of.items() if entity and entity.dates and not entity.held_out}
    hidden = {one: replace(name, forms=(undated(name.forms[0]),)) for one, name in names.items() if one in known}
    catalogue, rows = Catalogue(), []
    for one, other in arrivals(hidden, catalogue):
        if known[one] is known[other] or surely_different(known[one], known[other]):
            p, q = catalogue.profiles[one], catalogue.profiles[other]
            found = evidence_of(p, q)
            signs = list(context_signs(as_person(p), as_person(profile(names[other])), found))
            rows.append([known[one] is known[other], model.log_odds(found), *(sign in signs for sign in CONTEXT_SIGNS)])
    table = np.array(rows, dtype=float)
    same, offset, x = table[:, 0], table[:, 1], table[:, 2:]
    weights = np.zeros(len(CONTEXT_SIGNS))
    for _ in range(60):
        p = 1 / (1 + np.exp(-offset - x @ weights))
        curvature = (x.T * (p * (1 - p))) @ x + np.eye(len(weights))
        truly_same = np.where(same == 1, 1, MISDATED * p / (MISDATED * p + 1 - p))
        weights += 0.5 * np.linalg.solve(curvature, x.T @ (truly_same - p) - weights)
    for sign, pairs, right in zip(CONTEXT_SIGNS, x.sum(axis=0), same @ x, strict=True):
        print(f"{sign}: {pairs:.0f} pairs, {right:.0f} of them one person")
    return {sign: round(float(weight), 2) for sign, weight in zip(CONTEXT_SIGNS, weights, strict=True)}


def unseen_modern_examples() -> list[Example]:
    """Each modern name is compared under spellings learned without it, as a name that the fit never saw will be."""
    found: list[Example] = []
    for fold in range(FOLDS):
        write_spellings(entity for entity in fitted_entities() if fold_of(entity) != fold)
        found += modern_examples(fold)
    write_spellings(fitted_entities())
    return found


def fit_model(modern: list[Example], older: list[Example]) -> dict[str, Any]:
    """The general trees see the older sets whole, so that they know short names too."""
    general = older + [one._replace(weight=one.weight * _MODERN_WEIGHT) for one in modern if not one.evidence.modern]
    own = [one for one in modern + older if one.evidence.modern]
    trees = fit_trees(own)
    trees["base"] = round(trees["base"] - log(_NAMESAKES), 4)
    return {"credit": CREDIT, "context": {}, **fit_trees(general), "modern": trees}


def _written(data: dict[str, Any]) -> str:
    """As JSON, with one tree to a line."""
    trees = ",\n".join(json.dumps(tree, separators=(",", ":")) for tree in data["trees"])
    rest = {name: value for name, value in data.items() if name not in ("trees", "modern")}
    modern = f', "modern": {_written(data["modern"])}' if "modern" in data else ""
    return f'{json.dumps(rest)[:-1]}, "trees": [\n{trees}\n]{modern}}}'


def write_model(data: dict[str, Any]) -> None:
    written = DATA / "person-model.json.new"
    written.write_text(_written(data) + "\n", "utf-8")
    written.replace(DATA / "person-model.json")


def main() -> None:
    write_word_counts()
    modern, older = unseen_modern_examples(), list(examples())
    print(f"{len(modern + older)} pairs, {sum(one.same for one in modern + older)} of them one person")
    data = fit_model(modern, older)
    data["context"] = fit_context(Model(data))
    print("context:", data["context"])
    write_model(data)


if __name__ == "__main__":
    main()
