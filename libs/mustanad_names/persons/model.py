"""The fitted model: a sum of small decision trees over `Evidence`, then the weights of the context.

`tools/fit/fit.py` writes data/person-model.json. A tree is a leaf's value, or [figure, threshold, low, high].
To be quick in pure Python the trees are not walked. Each has one byte of a long integer, with a bit for each leaf;
a figure's value selects a mask that clears the leaves it rules out; and the lowest bit left in a byte is the leaf.
Most figures are small counts, whose few combinations have their joint mask remembered.
"""

import json
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache, partial, reduce
from itertools import accumulate
from operator import and_, getitem, itemgetter
from typing import Any

from mustanad_names.persons.evidence import Evidence
from mustanad_names.wordlists import read_text

_LOWEST_BIT = bytes((byte & -byte).bit_length() - 1 if byte else 0 for byte in range(256))
_MODERN = Evidence._fields.index("modern")


class Model:
    def __init__(self, data: Mapping[str, Any]) -> None:
        self.context: dict[str, float] = data["context"]
        self._modern = Model({"context": {}, **data["modern"]}) if "modern" in data else None
        """Modern names have trees of their own: among them a shared rare word says far less."""
        self._base: float = data["base"]
        self._leaves: list[list[float]] = [[] for _ in data["trees"]]
        ruled_out: dict[str, dict[float, int]] = {figure: {} for figure in Evidence._fields}
        for number, tree in enumerate(data["trees"]):
            self._read(tree, number, ruled_out)
        everything = (1 << 8 * len(self._leaves)) - 1
        thresholds = [sorted(splits) for splits in ruled_out.values()]
        masks = [
            list(accumulate((~splits[at] for at in sorted(splits)), and_, initial=everything))
            for splits in ruled_out.values()
        ]
        kinds = list(Evidence.__annotations__.values())
        self._counts, self._measures = (
            itemgetter(*(at for at, own in enumerate(kinds) if own is kind)) for kind in (int, float)
        )
        self._mask_of_counts = lru_cache(maxsize=16_384)(partial(_mask, self._counts(thresholds), self._counts(masks)))
        self._mask_of_measures = partial(_mask, self._measures(thresholds), self._measures(masks))
        self._sum = lru_cache(maxsize=8192)(self._sum_of_leaves)

    def _read(self, node: Any, tree: int, ruled_out: dict[str, dict[float, int]]) -> int:
        """Note the leaves under a node, and return their bits."""
        leaves = self._leaves[tree]
        if not isinstance(node, list):
            if len(leaves) == 8:
                raise ValueError("a tree of the person model has more than 8 leaves")
            leaves.append(node)
            return 1 << 8 * tree + len(leaves) - 1
        figure, threshold, low, high = node
        low_leaves = self._read(low, tree, ruled_out)
        ruled_out[figure][threshold] = ruled_out[figure].get(threshold, 0) | low_leaves
        return low_leaves | self._read(high, tree, ruled_out)

    def log_odds(self, evidence: Sequence[float]) -> float:
        """Return the log-odds that two names with this evidence are one person."""
        if self._modern and evidence[_MODERN]:
            return self._modern.log_odds(evidence)
        left = self._mask_of_counts(self._counts(evidence)) & self._mask_of_measures(self._measures(evidence))
        return self._sum(left.to_bytes(len(self._leaves), "little").translate(_LOWEST_BIT))

    def _sum_of_leaves(self, reached: bytes) -> float:
        values: Iterable[float] = map(getitem, self._leaves, reached)
        return self._base + sum(values)


def _mask(thresholds: Sequence[list[float]], masks: Sequence[list[int]], figures: Sequence[float]) -> int:
    left: int = reduce(and_, map(getitem, masks, map(bisect_left, thresholds, figures)))
    return left


@cache
def shipped_model() -> Model:
    """Load the fitted model that ships in the package, once."""
    return Model(json.loads(read_text("person-model.json")))
