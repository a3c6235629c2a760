import subprocess
import unicodedata
from collections import Counter
from functools import cache

import pytest

from mustanad_marc.headings import find_headings
from tests.formats.samples import read, records, written
from tests.support import needs

# Every other record of every file loads. The causes were checked against the bytes.
REJECTED = {
    "unicode.iso": {"AL-2": 36, "encoding-invalid": 3},  # A phrase book, of which three entries have broken UTF-8.
    "not_unimarc_errors_3.mrc": {"encoding-invalid": 3},  # UTF-8, with half a letter for a subfield code.
    "pride-and-prejudice-with-many-errors.mrc": {"encoding-ambiguous": 4},  # Merged; four have one letter to go by.
}


@cache
def items_of(name):
    return read(needs.public_data(f"{name}").read_bytes())


def composed(value):
    return unicodedata.normalize("NFC", value)


@pytest.mark.parametrize("folder", ["formats", "authority"])
def test_every_file_loads_or_has_its_bad_records_rejected_one_by_one(folder):
    root = needs.public_data()
    paths = [path for path in (root / folder).rglob("*") if path.is_file()]
    assert len(paths) >= 7
    for path in paths:
        items = items_of(str(path.relative_to(root)))
        causes = Counter(item.findings[0].rule for item in items if not item.record)
        assert causes == REJECTED.get(path.name, {}), path.name
        data = path.read_bytes()
        if data[:5].isdigit() and b"\x1d" in data:
            assert len(items) == data.count(b"\x1d"), path.name


@pytest.mark.parametrize(
    "names",
    [
        "aleph-seq/nyu-98.mrc aleph-seq/nyu-98.seq",
        "marc8-arabic/specTestRecs.mrc marc8-arabic/specTestRecs.xml marcxml/specTestRecs_withBOM.xml",
        " ".join(f"marc8-arabic/yaz-marc9.{ending}" for ending in ("marc", "json", "xml", "xml.marc")),
        "mrk/brkrtest.mrc mrk/brkrtest.mrk mrk/brkrtest.mrk8 mrk/brkrtest_UTF8.mrc",
        "mrk/nyu-99.mrc mrk/nyu-99.mrk",
        " ".join(f"same-30-records/test_data.utf8.{ending}" for ending in ("mrc", "json", "marc.xml")),
    ],
)
def test_files_that_hold_the_same_records_give_the_same_headings(names):
    def headings(name):
        found = [heading for item in items_of(f"formats/{name}") for heading in find_headings(item.record)]
        return [
            (form.tag, [(code, composed(text)) for code, text in form.subfields]) for h in found for form in h.forms
        ]

    first, *others = map(headings, names.split())
    assert first
    assert others == [first] * len(others)


@pytest.mark.parametrize(
    "name",
    ["marc8-arabic/IRMARC8.bin", "marc8-arabic/specTestRecs.mrc", "marc8-arabic/yaz-marc9.marc", "mrk/brkrtest.mrc"],
)
def test_yaz_agrees_with_our_reading_of_marc_8(name):
    command = [needs.program("yaz-marcdump"), "-f", "marc8", "-t", "utf8", "-o", "marcxml"]
    xml = subprocess.run([*command, needs.public_data(f"formats/{name}")], capture_output=True, check=True).stdout
    assert [item.record for item in items_of(f"formats/{name}")] == records(xml)


def test_the_xml_copy_of_irmarc8_differs_only_by_four_subfields_that_it_has_lost():
    def subfields(name):
        fields = (field for item in items_of(f"formats/marc8-arabic/{name}") for field in item.record.fields)
        return Counter((field.tag, code, composed(text)) for field in fields for code, text in field.subfields)

    original, copy = subfields("IRMARC8.bin"), subfields("IRMARC8.bin.xml")
    assert not copy - original
    assert [tag for tag, _, _ in original - copy] == ["880"] * 4


def test_yaz_reads_real_records_as_we_write_them(tmp_path):
    books = [item.record for item in items_of("union/nyu-persian.mrc")]
    (tmp_path / "ours.mrc").write_bytes(written("marc", books))
    command = [needs.program("yaz-marcdump"), "-o", "marcxml", tmp_path / "ours.mrc"]
    assert records(subprocess.run(command, capture_output=True, check=True).stdout) == books
