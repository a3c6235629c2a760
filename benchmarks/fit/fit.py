"""Fit the word counts and the person model that ship in mustanad_names/data. Takes about a minute.

python -m benchmarks.fit.fit
"""

import json
import textwrap
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier

import mustanad_names
from mustanad_names import persons, profile
from mustanad_names.persons import forms, lexicon, terms
from mustanad_names.persons.evidence import DIRECTIONS, Evidence
from mustanad_names.persons.judging import CONTEXT_SIGNS, context_signs
from mustanad_names.persons.model import Model

from .catalogue import Catalogue, arrivals, split_union
from .examples import Example, as_person, evidence_of, examples, undated
from .sets import FITTED, name_set, person, plain_name, surely_different, union_entities

DATA = Path(mustanad_names.__file__).parent / "data"
CREDIT = (
    "Fitted by benchmarks/fit on: Arabic Collections Online records (NYU Libraries and partners, public domain); "
    "Digital Scriptorium (CC BY 4.0); Usaybia.net and Syriaca.org (CC BY 3.0); VIAF (OCLC, ODC-BY)."
)
FEWEST_BEARERS = 3
#: The share of one person's pairs of headings that a wrong date labels as two people.
MISDATED = 0.015


def fit_word_counts() -> None:
    entities = [entity for stem in FITTED for entity in name_set(stem)] + list(dict.fromkeys(union_entities().values()))
    entities = [entity for entity in entities if not entity.held_out]
    bearers: Counter[str] = Counter()
    for entity in entities:
        read = [persons.parse(person(form)).forms[0] for form in entity.forms]
        words = {part.term for form in read for part in form.names}
        bearers.update({label for term in words for label in (term.labels[0], term.letters) if label})
    by_count = defaultdict(list)
    for label, count in sorted(bearers.items()):
        if count >= FEWEST_BEARERS:
            by_count[round(count * terms.POPULATION / len(entities))].append(label)
    about = f"Of {terms.POPULATION} people, how many bear each word, by its label (see persons/terms.py). {CREDIT}"
    lines = ["# " + line for line in textwrap.wrap(about, 116)]
    for count, labels in sorted(by_count.items(), reverse=True):
        lines += [f"{count} {line}" for line in textwrap.wrap(" ".join(labels), 112, break_long_words=False)]
    (DATA / "word-counts.txt").write_text("\n".join(lines) + "\n", "utf-8")
    for cached in (lexicon.word_counts, terms.read_term, forms.read_form):
        cached.cache_clear()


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
    data = {"credit": CREDIT, "base": round(float(fitted._baseline_prediction[0, 0]), 4), "context": {}, "trees": trees}
    sample = [one.evidence for one in found[::50]]
    model = Model(data)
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


def main() -> None:
    fit_word_counts()
    found = list(examples())
    print(f"{len(found)} pairs, {sum(one.same for one in found)} of them one person")
    data = fit_trees(found)
    data["context"] = fit_context(Model(data))
    print("context:", data["context"])
    trees = ",\n".join(json.dumps(tree, separators=(",", ":")) for tree in data.pop("trees"))
    written = DATA / "person-model.json.new"
    written.write_text(f'{json.dumps(data)[:-1]}, "trees": [\n{trees}\n]}}\n', "utf-8")
    written.replace(DATA / "person-model.json")


if __name__ == "__main__":
    main()
