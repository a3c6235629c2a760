"""Files that were cut short, numbers outside 001, and the dates of spreadsheets."""

import io

import pytest

from mustanad_formats import ReadOptions, read_records, write_records
from mustanad_formats.sheet_dates import as_years
from tests.support.records import book

BOOKS = [book(number, f"=907  \\\\$a.b{number}x") for number in (1, 2)]


def rules(content, **options):
    items = read_records(io.BytesIO(content), ReadOptions(**options))
    return [[finding.rule for finding in item.findings] for item in items]


@pytest.mark.parametrize("format", ["marcxml", "marc", "json", "mrk"])
@pytest.mark.parametrize("padding", [b"", b"\r\n\r\n", b"\x1a"])
def test_a_whole_file_gets_no_warning(format, padding):
    whole = b"".join(write_records(BOOKS, format))
    assert not {"file-unclosed", "file-stub"} & {*rules(whole.rstrip(b"\n") + padding)[-1]}


@pytest.mark.parametrize(
    ("format", "end", "rule"),
    [("marcxml", b"</record>", "file-unclosed"), ("json", b"}", "file-unclosed"), ("mrk", b"=001  2\n", "file-stub")],
)
def test_the_last_record_of_a_file_that_ends_too_soon_says_so(format, end, rule):
    whole = b"".join(write_records(BOOKS, format))
    assert rules(whole[: whole.rindex(end) + len(end)]) == [[], [rule]]


def test_a_last_record_that_only_deletes_is_no_stub():
    assert rules(b"=LDR  00000dam a2200000 i 4500\n=001  7") == [[]]


@pytest.mark.parametrize("field", ["907a", "907$a"])
def test_a_number_may_be_in_any_subfield(field):
    items = list(read_records(io.BytesIO(b"".join(write_records(BOOKS, "marc"))), ReadOptions(id_field=field)))
    assert [(item.control_number, item.record.control("001")) for item in items] == [(".b1x", "1"), (".b2x", "2")]


@pytest.mark.parametrize(
    ("cell", "years"),
    [
        *((cell, "1950") for cell in ("18395", "18395.5", "1950-05-12", "1950-05-12 00:00:00", "5/12/1950", "1950.0")),
        *(
            (cell, "1950")
            for cell in ("12 May 1950", "May 12, 1950", "12-Jun-1950", "١٢ أيار ١٩٥٠", "3 تشرين الأول 1950")
        ),
        ("3 رجب 1350 هـ", "1350 هـ"),
        ("۱۲ اردیبهشت ۱۳۲۹ ش", "1329 ش"),
        ("1889-11-14 - 1973-10-28", "1889-1973"),
        ("14 November 1889 – 28 October 1973", "1889-1973"),
        *((cell, cell) for cell in ("1950", "1889-1973", "ت. 505 هـ", "circa 1950", "۱۳۲۹", "1350/1931")),
    ],
)
def test_a_spreadsheets_date_becomes_its_year(cell, years):
    assert as_years(cell) == years
