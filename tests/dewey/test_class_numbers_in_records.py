import pytest

from mustanad_dewey import check_class_numbers
from mustanad_marc.record import Field, Record


def warnings(*values, tag="082"):
    return check_class_numbers(Record("", (), tuple(Field(tag, "04", (("a", value),)) for value in values)))


@pytest.mark.parametrize(
    "value",
    ["297", "079.52", "891/.5511", "956.7/04/3", "۹۵۵/۰۸۴", "٣٨٥٫٠٩٤٤", "8فا1/62", "1/62فا8", "[Fic]", "B", "j574",
     "920 s", "\u200f892.7\u200e", "813'.54"],
)  # fmt: skip
def test_the_forms_that_cataloguers_use_pass(value):
    assert warnings(value) == []


@pytest.mark.parametrize(
    ("value", "rule"),
    [("72.420", "DD-30"), ("8927", "DD-2"), ("25.4", "DD-2"), ("297.1.2", "DD-2"), ("PJ7864", "DD-2"), ("", "DD-2"),
     ("-09", "DD-1"), ("320.50", "DD-3")],
)  # fmt: skip
def test_a_malformed_number_is_warned_of_with_its_place(value, rule):
    (finding,) = warnings("297", value)
    assert (finding.rule, finding.severity, finding.tag, finding.occurrence) == (rule, "warning", "082", 2)


def test_a_local_call_number_may_hold_its_author_mark():
    assert warnings("953 M36i", tag="092") == []
    assert len(warnings("95 M36i", tag="092")) == 1
