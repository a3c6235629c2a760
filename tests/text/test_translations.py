"""The gettext catalogues are complete and up to date."""

import ast
import shutil

import pytest

from tools import messages

#: These words are written into records, so they are cataloguing rules and not messages.
WORDS_FOR_RECORDS = {"alternatives.py", "building.py", "offering.py"}


def test_every_message_is_translated_and_none_is_stale():
    assert list(messages.problems()) == [], "run `make messages`"


def test_no_translation_stands_in_the_code():
    for path in (path for folder in ("libs", "services") for path in (messages.ROOT / folder).rglob("*.py")):
        text = path.read_text("utf-8")
        nodes = ast.walk(ast.parse(text)) if "Phrase(" in text and path.name not in WORDS_FOR_RECORDS else ()
        calls = [node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Phrase"]
        assert not any(isinstance(one, ast.Constant | ast.JoinedStr) for call in calls for one in call.args), path


@pytest.fixture
def project(tmp_path):
    """A project with one message, translated."""
    for language in messages.LANGUAGES:
        messages.po_path(language, tmp_path).parent.mkdir(parents=True)
        shutil.copy(messages.po_path(language), messages.po_path(language, tmp_path))
    (tmp_path / "services").mkdir()
    (tmp_path / "libs/code.py").write_text('tr("There is no change {id}.")')
    messages.update(tmp_path)
    assert list(messages.problems(tmp_path)) == []
    return tmp_path


def test_a_reworded_message_is_reported_until_its_translation_is_reviewed(project):
    (project / "libs/code.py").write_text('tr("There is no such change {id}.")')
    found = list(messages.problems(project))
    assert {"ar: missing: There is no such change {id}.", "fa: not in the code: There is no change {id}."} <= set(found)
    messages.update(project)
    assert ["fuzzy" in one for one in messages.problems(project)] == [True, True]


def test_a_lost_placeholder_and_an_uncompiled_edit_are_reported(project):
    path = messages.po_path("ar", project)
    path.write_text(path.read_text("utf-8").replace("برقم {id}", "برقم"), "utf-8")
    assert list(messages.problems(project)) == [
        "ar: its placeholders differ from the English: There is no change {id}.",
        "ar: the .mo file is out of date",
    ]
