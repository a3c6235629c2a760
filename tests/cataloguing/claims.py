"""The rule numbers that the manual says are applied, warned of or offered."""

import re

from tests.support.needs import ROOT

PAGE = (ROOT / "docs/reference/cataloguing-rules.md").read_text("utf-8")
#: Named only to say that the catalogue does otherwise.
_NOT_FOLLOWED = {"CM-14"}
#: About the 003, which only a member's file has of its own.
ON_LOADING = {"MA-43"}


def numbers(text):
    ranges = re.findall(r"(MA|CM)-(\d+)(?: to \1-(\d+))?", text)
    return {f"{book}-{n}" for book, first, last in ranges for n in range(int(first), int(last or first) + 1)}


def cited(column):
    """Those in one column of the page's first table: 1 errors, 2 warnings, 3 offers."""
    rows = [row.split(" | ") for row in PAGE.split("## ")[1].splitlines() if row.startswith("| ")]
    return numbers(" ".join(row[column] for row in rows))


def applied():
    """Those in the table of applied rules, and any other that the manual names without a finding or an offer."""
    pages = (path for folder in ("guides", "reference") for path in (ROOT / "docs" / folder).glob("*.md"))
    manual = " ".join(path.read_text("utf-8") for path in pages if path.name not in ("rules.md", "python-api.md"))
    table = next(section for section in PAGE.split("## ") if section.startswith("Where a rule is applied"))
    return numbers(table) | (numbers(manual) - cited(1) - cited(2) - cited(3) - _NOT_FOLLOWED)
