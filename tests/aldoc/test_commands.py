"""`mustanad aldoc`, in this process."""

import json
import re
import shlex

import pytest
import typer
from typer.testing import CliRunner

from mustanad.cli.commands.aldoc import commands
from mustanad.errors import CommandError
from tests.support.needs import ROOT

CASES = ROOT / "tests/cases"
APP = typer.Typer()
APP.add_typer(commands)
EXAMPLES = re.findall(
    r"^\| `(.*)` \| `GET .*` \| (.*) \|$", (ROOT / "docs/reference/aldoc.md").read_text("utf-8"), re.M
)


def run(*arguments, **options):
    done = CliRunner().invoke(APP, ["aldoc", *map(str, arguments)], catch_exceptions=False, **options)
    assert done.exit_code == 0, done.output
    return done


def test_each_example_in_the_manual_gives_what_it_says():
    assert len(EXAMPLES) == 11
    for command, answer in EXAMPLES:
        assert answer in run(*shlex.split(command)).stdout.strip().split("\t")[:2], command


def test_the_printed_entry_has_its_number_and_takes_names_from_a_master_file():
    done = run("print", CASES / "aldoc-code-only.txt", "--master", CASES / "aldoc-master-tagged.txt")
    assert (done.stdout, done.stderr) == ("501\nمركز بحوث النخيل (بغداد، العراق)\nآفات التمور.\n\n", "")
    assert "000203" in run("print", CASES / "aldoc-code-only.txt").stderr


def test_a_hidden_record_is_not_printed(tmp_path):
    (tmp_path / "file").write_text("ISN: 1\nA190: X\nB230: Secret\n\nISN: 2\nB230: Open\n")
    done = run("print", tmp_path / "file")
    assert done.stdout == "2\nOpen.\n\n" and "A190" in done.stderr


def test_symbols_file_by_table_and_other_numbers_last():
    given = "ISO/123\nع 04/2\n\nم 12 / د - 10\nج 01/32/ن س - 1\n"
    done = run("symbols", "-", input=given)
    assert done.stdout.splitlines() == ["ج 01/32/ن س - 1", "م 12 / د - 10", "ع 04/2", "ISO/123"]
    assert done.stderr == "line 1: ISO/123 is not a symbol of the League\n"
    assert json.loads(run("symbols", "-", "--json", input=given).stdout.splitlines()[0])["latin"] == "C01/32/LD-1"


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["entry", "government", "مصر", "سفارة"], "host country"),
        (["entry", "treaty", "March"], "not a year"),
        (["entry", "person", " "], "name: This must be given"),
        (["arabise", "طه"], "Latin letters"),
        (["print", CASES / "aldoc-code-only.txt", "--master", CASES / "aldoc-two-cities.txt"], "not a master file"),
    ],
)
def test_a_refusal_says_why(arguments, says):
    with pytest.raises(CommandError, match=says):
        run(*arguments)
