import json
import subprocess
from datetime import UTC, datetime
from typing import Literal

import jsonschema
import pytest
from pydantic import BaseModel, create_model

from mustanad_contracts.__main__ import write_generated
from mustanad_contracts.compatibility import breaking_changes
from mustanad_contracts.records import RecordChanged
from mustanad_contracts.schemas import generated_files, json_schemas
from mustanad_marc.headings import find_headings
from tests.support.needs import ROOT, missing
from tests.support.records import book


def git(*words):
    return subprocess.run(["git", "-C", ROOT, *words], capture_output=True, encoding="utf-8")


def test_the_generated_files_are_current():
    folder = ROOT / "contracts"
    paths = [folder / "asyncapi.json", *folder.glob("schemas/*")]
    on_disk = {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in paths}
    assert on_disk == generated_files(), "run `make schemas`"


def test_no_schema_breaks_with_any_that_was_ever_committed():
    log = git("log", "--format=%H", "--", "contracts/schemas")
    if log.returncode or not log.stdout:
        missing("the history of contracts/schemas is not here: this is no git checkout")
    current = json_schemas()
    for commit in log.stdout.split():
        for path in git("ls-tree", "--name-only", commit, "contracts/schemas/").stdout.split():
            old = json.loads(git("show", f"{commit}:{path}").stdout)
            name = path.removeprefix("contracts/schemas/").removesuffix(".json")
            assert name in current, f"{name} has been removed"
            assert breaking_changes(old, current[name]) == [], f"{name} against {commit[:8]}"


def test_an_event_fits_its_schema_comes_back_whole_and_may_carry_newer_fields():
    record = book(1, r"=100  1\$6880-01$aḤusayn, Ṭāhā", r"=880  1\$6100-01$aحسين، طه")
    event = RecordChanged(
        version=1,
        library="A",
        control_number="1",
        kind="bibliographic",
        record=record,
        headings=find_headings(record),
        contribution="c1",
        received=datetime.now(UTC),
    )
    data = json.loads(event.model_dump_json()) | {"added_later": True}
    jsonschema.validate(data, json_schemas()[event.event_type])
    assert RecordChanged.model_validate_json(json.dumps(data)) == event


class Part(BaseModel):
    size: int


class WiderPart(BaseModel):
    size: float


BEFORE = {"id": (str, ...), "state": (Literal["a", "b"], "a"), "parts": (list[Part], [])}


def changes(**fields):
    after = {name: field for name, field in (BEFORE | fields).items() if field}
    return breaking_changes(*(create_model("Event", **own).model_json_schema() for own in (BEFORE, after)))


def test_an_optional_field_may_be_added():
    assert changes(note=(str | None, None)) == []


@pytest.mark.parametrize(
    "fields",
    [
        {"state": None},
        {"id": (int, ...)},
        {"id": (str | None, ...)},
        {"id": (str, "")},
        {"new": (str, ...)},
        {"state": (Literal["a", "b", "c"], "a")},
        {"parts": (list[WiderPart], [])},
    ],
    ids=["removed", "retyped", "nullable", "optional", "required", "new-value", "nested"],
)
def test_any_other_change_breaks_a_reader(fields):
    assert changes(**fields)


def test_the_generator_refuses_to_write_over_a_schema_that_it_would_break(tmp_path):
    assert write_generated(tmp_path) == []
    path = tmp_path / "schemas" / f"{RecordChanged.event_type}.json"
    old = json.loads(path.read_text("utf-8"))
    old["properties"]["shelf"] = {"type": "string"}
    path.write_text(json.dumps(old))
    assert write_generated(tmp_path) == [f"{RecordChanged.event_type} $.shelf: removed"]
    assert "shelf" in path.read_text()
