"""Fits the weights of the model for bodies and meetings, and writes them into the package.

    python -m benchmarks.fit.bodies ../shared/data

The pairs are those that the index proposes among the entities of ROR (MIT licence) and among the 880 pairs of Arabic
Collections Online (public domain). Entities that are held out take no part, as queries or as candidates.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

from sklearn.feature_extraction import DictVectorizer
from sklearn.linear_model import LogisticRegression

import mustanad_names as names
from benchmarks.fit.bodies_figures import Catalogue, Entity, ror_entities, union_entities
from mustanad_names import bodies
from mustanad_names.bodies.evidence import gather
from mustanad_names.bodies.reasons import CONFLICTS
from mustanad_names.bodies.scoring import measure

WEIGHTS = Path(bodies.__file__).parent / "data" / "weights.json"
CREDIT = "Fitted on ROR (ror-community/ror-records, MIT) and Arabic Collections Online (NYULibraries/aco-karms)."


def examples(entities: list[Entity], *, ids_are_sure: bool) -> Iterator[tuple[dict[str, float], bool]]:
    """Where ids are only the romanised text, two ids with one wording are no evidence of two bodies."""
    entities = [entity for entity in entities if not entity.held_out]
    catalogue = Catalogue({entity.id: entity.preferred for entity in entities})
    for entity in entities:
        for variant in (entity.preferred, *entity.variants):
            for id in catalogue.candidates(names.profile(variant)):
                ours, theirs = bodies.parse(variant).forms[0][0], bodies.parse(catalogue.profiles[id].name).forms[0][0]
                ways = [(measure(way, ours, theirs), way) for way in gather(ours, theirs)]
                measures, way = max(ways, key=lambda one: one[0].get("least-share", 1))
                if CONFLICTS.isdisjoint(way.codes) and (
                    ids_are_sure or id == entity.id or "complete:bias" not in measures
                ):
                    yield measures, id == entity.id


def main(data: Path) -> None:
    pairs = [*examples(ror_entities(data), ids_are_sure=True), *examples(union_entities(data), ids_are_sure=False)]
    vectoriser = DictVectorizer()
    inputs = vectoriser.fit_transform([measures for measures, _ in pairs]).toarray()
    model = LogisticRegression(C=3, fit_intercept=False, max_iter=2000).fit(inputs, [same for _, same in pairs])
    weights = {name: round(float(w), 3) for name, w in zip(vectoriser.feature_names_, model.coef_[0], strict=True)}
    WEIGHTS.write_text(json.dumps({"credit": CREDIT, "weights": weights}, indent=1) + "\n", "utf-8")
    print(f"{len(pairs)} pairs, {sum(same for _, same in pairs)} of one entity:", weights)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
