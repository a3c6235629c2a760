"""The measures of corrections and identities, on the real libraries."""

import json
import re
import shlex
import subprocess
import sys

import pytest

from tests.support.needs import ROOT, public_data
from tests.support.union import LIBRARIES
from tools.harness.catalogue import MUSTANAD, RunningCatalogue, clean_environment, mustanad


def measured(tool, *arguments, command=MUSTANAD):
    words = [sys.executable, ROOT / f"tools/{tool}.py", *arguments, "--command", shlex.join(map(str, command))]
    done = subprocess.run(words, capture_output=True, encoding="utf-8", env=clean_environment())
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1]), done.stdout


def test_every_scenario_of_corrections_passes():
    figures, said = measured("scenarios", (ROOT / "tests/cases/corrections.txt"))
    assert figures["scenarios"] > 20 and figures["failed"] == [], said


def test_every_scenario_of_identities_passes():
    figures, said = measured("scenarios", (ROOT / "tests/cases/identities.txt"))
    assert figures["scenarios"] > 20 and figures["failed"] == [], said


def test_real_records_come_back_no_worse_in_one_form_and_under_the_right_person(union_folder):
    files = [public_data(f"union/{library}.xml.gz") for library in LIBRARIES]
    command = [sys.executable, ROOT / "tests" / "support" / "preloaded.py", union_folder]
    figures, _ = measured("corrections", *files, "--pairs", public_data("real-person-pairs.jsonl"), command=command)
    assert figures["changed"] > 3000
    assert (figures["harmed"] <= 25, figures["unified"] >= 90, figures["flawed_headings"] <= 1) == (True,) * 3, figures
    assert figures["wrongly_joined"] <= 1 and figures["rightly_joined"] >= 65, figures


def numbered_in_order(export):
    """With each id replaced by its place among the ids, in order of first use."""
    ids = {}
    return re.sub(r"\(Mustanad\)m\d+", lambda found: f"(Mustanad){ids.setdefault(found[0], len(ids))}", export)


@pytest.mark.long
def test_a_library_gets_the_same_bytes_embedded_and_on_kafka_and_mongodb(servers, tmp_path):
    load = "load", public_data("union/cornell.xml.gz"), "--library", "cornell"
    export = "export", "records", "--library", "cornell", "--format", "marcxml"
    mustanad(*load, "--data", tmp_path / "embedded")
    embedded = mustanad(*export, "--data", tmp_path / "embedded").stdout
    with RunningCatalogue(tmp_path, servers) as catalogue:
        catalogue.register("cornell")
        catalogue.run(*load)
        distributed = catalogue.run(*export).stdout
    assert embedded.count("(Mustanad)") > 500
    assert numbered_in_order(distributed) == numbered_in_order(embedded)
