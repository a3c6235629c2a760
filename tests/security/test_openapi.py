"""Schemathesis against a running catalogue: no request gets a 5xx, and every answer fits the document."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.records import SAMPLE
from tests.support.states import faults
from tools.harness.catalogue import RunningCatalogue, clean_environment

#: Harvests would make the catalogue contact generated addresses.
LEFT_OUT = "^/v1/harvests"
#: Half of the requests name something that exists, and so get past the first look-up.
CONFIG = """
warnings = false
[checks]
enabled = false
not_a_server_error.enabled = true
status_code_conformance.enabled = true
content_type_conformance.enabled = true
response_schema_conformance.enabled = true
# Schemathesis follows this route's redirect, and would take the 200 at its end for the route's own answer.
[[operations]]
include-path = "/v1/label"
checks.status_code_conformance.enabled = false
[dictionaries.ids]
values = ["m1", "m2", "m3", "m5", "m8", "m13", "m21", "1", "2", "{contribution}", "{proposal}"]
[dictionaries.libraries]
values = ["NILE", "harbour"]
[parameters]
"path.id" = {{ dictionary = "ids", probability = 0.6 }}
"path.code" = {{ dictionary = "libraries", probability = 0.6 }}
"path.library" = {{ dictionary = "libraries", probability = 0.6 }}
"query.library" = {{ dictionary = "libraries", probability = 0.6 }}
"""


@pytest.mark.parametrize(
    ("phases", "examples", "seed"),
    [
        ("examples,fuzzing", 4, 1),
        pytest.param("fuzzing", 20, 2, marks=pytest.mark.long),
        pytest.param("coverage", 1, 3, marks=pytest.mark.long),
    ],
)
def test_no_request_fails_and_every_answer_fits_the_document(tmp_path, phases, examples, seed):
    with RunningCatalogue(tmp_path) as catalogue:
        contributions = [catalogue.load(library, path) for library, path in SAMPLE.items()]
        proposal = catalogue.get("/v1/proposals")["results"][0]["id"]
        config = CONFIG.format(contribution=contributions[0]["id"], proposal=proposal)
        (tmp_path / "schemathesis.toml").write_text(config)
        command = [
            *(Path(sys.executable).with_name("schemathesis"), "run", f"{catalogue.url}/openapi.json"),
            *("--header", f"Authorization: Bearer {catalogue.admin_token}", "--exclude-path-regex", LEFT_OUT),
            *("--phases", phases, "--max-examples", examples, "--seed", seed, "--no-shrink"),
            *("--generation-database", "none", "--suppress-health-check", "all", "--max-redirects", 3, "--no-color"),
            *("--request-timeout", 120),
        ]
        env = clean_environment(no_proxy="127.0.0.1", NO_PROXY="127.0.0.1")
        done = subprocess.run(list(map(str, command)), cwd=tmp_path, env=env, capture_output=True, text=True)
        print(done.stdout[-30_000:], done.stderr)
        assert done.returncode == 0
        assert faults(catalogue) == []
