"""`mustanad sort` and `mustanad dewey`, which need no catalogue."""

import json

import pytest
from typer.testing import CliRunner

from mustanad.cli import build
from mustanad.errors import CommandError
from tools.harness.catalogue import json_lines, mustanad

pytestmark = pytest.mark.long_on_servers

NAMES = ["هما", "وحید", "", "تقی", "پروین", "بهار"]


def run(*arguments):
    return CliRunner().invoke(build(), list(map(str, arguments)), catch_exceptions=False).stdout


def test_lines_come_out_in_filing_order_with_their_numbers_and_keys():
    rows = json_lines(mustanad("sort", "-", "--rules", "nli-fa", "--json", input="\n".join(NAMES)).stdout)
    assert [(row["line"], row["text"]) for row in rows] == [
        (6, "بهار"),
        (5, "پروین"),
        (4, "تقی"),
        (2, "وحید"),
        (1, "هما"),
    ]
    assert [list(row) for row in rows] == [["line", "text", "key"]] * 5


@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
@pytest.mark.parametrize("name", ["names.txt", "names.jsonl"])
def test_a_file_as_windows_saves_it_sorts_alike(tmp_path, name, encoding, end):
    lines = [json.dumps({"text": text}, ensure_ascii=False) if text and "json" in name else text for text in NAMES]
    (tmp_path / name).write_bytes(end.join(lines).encode(encoding))
    assert run("sort", tmp_path / name, "--rules", "ar").split() == ["بهار", "پروین", "تقی", "هما", "وحید"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [("{", "line 2 is not JSON"), ("{}", 'line 2: an entry needs a "text"'), ("[1]", "line 2: it must be an object"),
     ('{"text": "x", "type": "place"}', 'line 2: "type" must be one of'), ('{"text": 5}', '"text" must be text')],
)  # fmt: skip
def test_a_bad_entry_is_refused_with_its_line(tmp_path, line, cause):
    (tmp_path / "entries.jsonl").write_text('{"text": "a"}\n' + line)
    with pytest.raises(CommandError, match=cause):
        run("sort", tmp_path / "entries.jsonl")


def test_a_json_array_with_a_spreadsheets_numbers_is_read(tmp_path):
    entries = [{"text": "آب", "type": "series", "number": number} for number in (10.0, 9)]
    (tmp_path / "entries.json").write_text(json.dumps(entries, indent=2))
    assert [row["line"] for row in json_lines(run("sort", tmp_path / "entries.json", "--json"))] == [2, 1]


def test_a_profile_and_an_explanation(tmp_path):
    (tmp_path / "profile.json").write_text(json.dumps({"words": {"not-article": ["الجزیره"]}}))
    (tmp_path / "names.txt").write_text("بهار\nالجزیره\n", "utf-8")
    lines = run("sort", tmp_path / "names.txt", "--profile", tmp_path / "profile.json", "--explain").splitlines()
    assert lines[0] == "الجزیره"
    assert "    PF-3?  The ال of «الجزیره» is read as part of the word, and counts." in lines


def test_dewey_builds_explains_and_refuses():
    assert run("dewey", "build", "338.17", "schedule:633.11", "T1:09", "T2:73") == "338.173110973\n"
    assert run("dewey", "dictionary", "eng", "ara", "--scheme", "arab") == "423.1\n"
    assert run("dewey", "explain", "۳۸۵/۰۹۴۴").split()[-3:] == ["T2", "44", "France"]
    assert json.loads(run("dewey", "explain", "297.1", "--json"))["status"] == "unknown"
    with pytest.raises(CommandError, match=r"outside the range.*4-9"):
        run("dewey", "build", "368.9", "T2:32")
