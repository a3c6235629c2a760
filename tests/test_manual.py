"""The manual's links lead somewhere, its generated pages are current, and every rule number is explained."""

import doctest
import re
from importlib import import_module

import pytest

from mustanad_authority.pipeline.runner import STEPS
from tests.support.needs import ROOT
from tools import reference

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
SOURCES = [path for folder in ("libs", "services", "mustanad") for path in sorted((ROOT / folder).rglob("*.py"))]


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def links(page):
    found = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_page_and_a_heading(page):
    assert [
        (to, anchor) for to, anchor in links(page) if not to.exists() or (anchor and anchor not in anchors(to))
    ] == []


def test_the_readme_leads_to_every_page():
    assert set(PAGES[1:]) - {to for to, _ in links(PAGES[0])} == set()


@pytest.mark.parametrize("file", reference.PAGES)
def test_a_generated_page_is_current(file):
    assert (ROOT / "docs/reference" / file).read_text("utf-8") == reference.PAGES[file](), "run `make docs`"


def test_every_rule_number_that_is_cited_is_explained():
    texts = (path.read_text("utf-8") for path in (*PAGES, *SOURCES, *ROOT.glob("libs/**/data/*.txt")))
    cited = {number for text in texts for number in re.findall(r"\b(?:MA|CM|AL|PF|AR|LA|DD)-\d+", text)}
    assert len(cited) > 300 and cited <= {number for number, *_ in reference.rules()}


def test_the_architecture_lists_the_steps_of_the_pipeline_in_order():
    page = (ROOT / "docs/internals/architecture.md").read_text("utf-8")
    assert re.findall(r"^\| \d+\. `(\w+)`", page, re.MULTILINE) == [step.run.__name__ for step in STEPS]


def test_the_examples_in_docstrings_are_true():
    paths = [path for path in SOURCES if "    >>> " in path.read_text("utf-8")]
    modules = [import_module(".".join(path.relative_to(ROOT / "libs").with_suffix("").parts)) for path in paths]
    assert modules and [module for module in modules if doctest.testmod(module).failed] == []
