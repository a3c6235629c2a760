"""The figures of docs/matching.md, taken on the real product by the scoring tool, may not drop."""

import json
import shlex
import subprocess
import sys

import pytest

from benchmarks.fit.catalogue import reconcile, split_union
from benchmarks.fit.sets import MODERN, name_set
from tests.support import needs

COMMAND = shlex.join([sys.executable, "-c", "from mustanad.cli import main; main()"])
OPEN_SETS = ("digital-scriptorium", "openarabicpe", "syriaca", "usaybia", "viaf")


def score(what, *files):
    arguments = [sys.executable, needs.shared("tools/score"), what, *files, "--command", COMMAND]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_variants_find_their_person_in_five_collections():
    figures = score("names", *(needs.shared(f"data/names/{stem}.jsonl") for stem in OPEN_SETS))
    assert figures["top1"] >= 91
    assert figures["auto_precision"] >= 99.2
    assert figures["auto_recall"] >= 69


def test_variants_find_their_person_in_openiti_which_was_never_fitted():
    figures = score("names", needs.shared("data/names/openiti.jsonl"))
    assert figures["top1"] >= 80
    assert figures["auto_precision"] >= 95.6
    assert figures["auto_recall"] >= 40


def assert_modern_figures(figures):
    assert (figures["top1"] >= 95, figures["auto_precision"] >= 99.6, figures["auto_recall"] >= 84) == (True,) * 3, (
        figures
    )


def test_romanised_modern_names_find_their_person():
    assert_modern_figures(score("names", *(needs.shared(f"data/names/{stem}.jsonl") for stem in MODERN[:2])))


def test_so_do_those_that_were_left_out_of_the_fit(tmp_path):
    """All are loaded, to be rivals, but only the held-out are looked up."""
    for stem in MODERN[:2]:
        entities = map(json.loads, needs.shared(f"data/names/{stem}.jsonl").read_bytes().splitlines())
        held_out = {entity.id for entity in name_set(stem) if entity.held_out}
        lines = (json.dumps(one if one["id"] in held_out else {**one, "variants": []}) for one in entities)
        (tmp_path / f"{stem}.jsonl").write_text("\n".join(lines) + "\n")
    figures = score("names", *sorted(tmp_path.iterdir()))
    assert 4000 < figures["queries"] < 6000
    assert_modern_figures(figures)


def test_five_libraries_in_two_scripts_make_one_authority_file():
    figures = score("union", *sorted(needs.shared("data/union").glob("*.xml.gz")))
    assert figures["headings_lost"] == 0
    assert figures["precision"] >= 99.5
    assert figures["cross_script_recall"] >= 93.5


@pytest.mark.long
def test_the_order_of_loading_hardly_changes_the_groups():
    needs.shared("data/union")
    names, _ = split_union()
    forward, backward = (set(reconcile(order).values()) for order in (names, dict(reversed(names.items()))))
    assert len(forward & backward) >= 0.995 * len(forward)
