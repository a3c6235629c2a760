"""The figures of docs/internals/matching-persons.md, taken on the real product by the scoring tool, may not drop."""

import json
import shlex
import subprocess
import sys

import pytest

from tests.support import needs
from tools.fit.catalogue import reconcile, split_union
from tools.fit.sets import MODERN, name_set

COMMAND = shlex.join([sys.executable, "-c", "from mustanad.cli import main; main()"])
OPEN_SETS = ("digital-scriptorium", "openarabicpe", "syriaca", "usaybia", "viaf")


def score(what, *files, command=COMMAND):
    arguments = [sys.executable, needs.ROOT / "tools/score.py", what, *files, "--command", command]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_variants_find_their_person_in_five_collections():
    figures = score("names", *(needs.public_data(f"names/{stem}.jsonl") for stem in OPEN_SETS))
    assert figures["top1"] >= 91
    assert figures["auto_precision"] >= 99.2
    assert figures["auto_recall"] >= 69


def test_variants_find_their_person_in_openiti_which_was_never_fitted():
    figures = score("names", needs.public_data("names/openiti.jsonl"))
    assert figures["top1"] >= 80
    assert figures["auto_precision"] >= 95.6
    assert figures["auto_recall"] >= 40


def assert_modern_figures(figures):
    assert (figures["top1"] >= 95, figures["auto_precision"] >= 99.6, figures["auto_recall"] >= 84) == (True,) * 3, (
        figures
    )


@pytest.mark.long
def test_romanised_modern_names_find_their_person_and_so_do_those_that_were_not_fitted(tmp_path):
    files = [needs.public_data(f"names/{stem}.jsonl") for stem in MODERN[:2]]
    replaying = [sys.executable, str(needs.ROOT / "tests" / "support" / "replaying.py")]
    assert_modern_figures(score("names", *files, command=shlex.join([*replaying, "record", str(tmp_path)])))
    for file in files:
        held_out = {entity.id for entity in name_set(file.stem) if entity.held_out}
        entities = map(json.loads, file.read_bytes().splitlines())
        (tmp_path / file.name).write_text("".join(json.dumps(one) + "\n" for one in entities if one["id"] in held_out))
    figures = score("names", *tmp_path.glob("*.jsonl"), command=shlex.join([*replaying, "replay", str(tmp_path)]))
    assert 4000 < figures["queries"] < 6000
    assert_modern_figures(figures)


def test_five_libraries_in_two_scripts_make_one_authority_file():
    figures = score("union", *sorted(needs.public_data("union").glob("*.xml.gz")))
    assert figures["headings_lost"] == 0
    assert figures["precision"] >= 99.5
    assert figures["cross_script_recall"] >= 93.5


@pytest.mark.long
def test_the_order_of_loading_hardly_changes_the_groups():
    needs.public_data("union")
    names, _ = split_union()
    forward, backward = (set(reconcile(order).values()) for order in (names, dict(reversed(names.items()))))
    assert len(forward & backward) >= 0.995 * len(forward)
