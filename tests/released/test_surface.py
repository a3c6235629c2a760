"""A program written against a release keeps working: its modules, names, commands, flags and routes are all there."""

import copy
import json
from pathlib import Path

import pytest

from tests.released.surface import breaks, describe

RELEASES = sorted(Path(__file__).parent.glob("surface-*.json"))


@pytest.fixture(scope="module")
def current():
    return json.loads(json.dumps(describe()))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_everything_that_a_release_offered_is_still_offered(release, current):
    assert list(breaks(json.loads(release.read_text()), current)) == []


FOLD, SEARCH = "mustanad_text.folding:fold", "GET /v1/search"
REQUIRED = {"required": True, "choices": []}


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda now: now["python"].pop(FOLD), "fold is gone"),
        (lambda now: now["python"].pop("mustanad_marc.record:Record.control"), "Record.control is gone"),
        (lambda now: now["python"][FOLD].pop(), "is gone"),
        (lambda now: now["python"][FOLD].insert(0, "first POSITIONAL_OR_KEYWORD =1"), "has moved"),
        (lambda now: now["python"][FOLD].append("more KEYWORD_ONLY"), "has no default"),
        (lambda now: now["commands"].pop("mustanad export links"), "export links is gone"),
        (lambda now: now["commands"]["mustanad load"].pop("--json"), "--json is gone"),
        (lambda now: now["commands"]["mustanad load"]["--data"].update(required=True), "--data is now required"),
        (lambda now: now["commands"]["mustanad sort"]["--rules"]["choices"].pop(), "has lost a choice"),
        (lambda now: now["routes"].pop(SEARCH), "/v1/search is gone"),
        (lambda now: now["routes"][SEARCH]["takes"].pop("query q"), "query q is gone"),
        (lambda now: now["routes"][SEARCH]["takes"].update({"query key": REQUIRED}), "query key is required"),
        (lambda now: now["routes"][SEARCH]["gives"].remove("200 results.heading"), "has lost 200 results.heading"),
    ],
)
def test_each_kind_of_break_is_noticed(current, change, fault):
    changed = copy.deepcopy(current)
    change(changed)
    (found,) = breaks(current, changed)
    assert fault in found
