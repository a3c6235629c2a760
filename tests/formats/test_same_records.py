import gzip
import json
import re
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_formats import RecordTooLong, encode_record, marcxml_fragment
from mustanad_marc.record import Field, Record
from tests.formats.samples import BOOKS, LEADER, aleph, every_format, read, record, records, written, zipped
from tests.support import needs

FORMATS = every_format()
TEXT_FORMATS = [format for format in FORMATS if format != "marc"]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: zipped(a=gzip.compress(data))])
def test_every_format_gives_the_same_records_packed_or_not(format, pack):
    items = read(pack(FORMATS[format]))
    assert [item.record for item in items] == BOOKS
    assert [(item.position, item.control_number, item.findings) for item in items] == [
        (n, f"b{n}", ()) for n in (1, 2, 3)
    ]


@pytest.mark.parametrize("format", TEXT_FORMATS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1256", "iso8859-6"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_text_format_saved_again_gives_the_same_records(format, encoding, line_end):
    assert records(FORMATS[format].decode().replace("\n", line_end).encode(encoding)) == BOOKS


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_an_item_holds_the_records_own_bytes(format, encoding):
    data = FORMATS[format].decode().encode(encoding)
    second = read(data)[1]
    assert second.raw in data
    assert records(second.raw) == [BOOKS[1]]


@pytest.mark.parametrize("format", FORMATS)
def test_records_that_straddle_the_reading_window_are_whole(format):
    books = [record(n, f"=245  10$a{'كتاب ' * (n % 700)}.") for n in range(0, 2100, 7)]
    assert records(aleph(books) if format == "aleph" else written(format, books)) == books


def test_aleph_joins_a_continued_field_marks_a_deletion_and_numbers_a_record_without_001():
    lines = [
        "LDR   L 00000nam^a2200000^a^4500",
        "5050  L $$aOne",
        "5050  L $$9^^$$atwo",
        "5050  L $$9^$$tThree",
        "DEL   L $$aY",
    ]
    (book,) = records("".join(f"000000007 {line}\n" for line in lines).encode())
    assert (book.control("001"), book.is_deleted) == ("000000007", True)
    assert [field.subfields for field in book.tagged("505")] == [(("a", "One two"), ("t", "Three"))]


def test_json_may_be_one_record_lines_indented_or_wrapped():
    values = json.loads(FORMATS["json"])
    assert records(json.dumps(values[0]).encode()) == BOOKS[:1]
    assert records("\n".join(map(json.dumps, values)).encode()) == BOOKS
    assert records(json.dumps(values, indent=2, sort_keys=True).encode()) == BOOKS
    assert records(json.dumps({"total": 3, "records": values, "next": None}).encode()) == BOOKS
    assert records(json.dumps([{"_id": 7, **value} for value in values], indent=1).encode()) == BOOKS


@pytest.mark.parametrize(
    "around",
    [
        lambda xml: re.sub(' xmlns="[^"]*"', "", xml),
        lambda xml: re.sub("<(/?)(?=[a-z])", r"<\1marc:", xml),
        lambda xml: f"<record><header><identifier>oai:x</identifier></header><metadata>{xml}</metadata></record>",
        lambda xml: f"<s:record><s:recordData>{xml}</s:recordData><s:recordPosition>1</s:recordPosition></s:record>",
        lambda xml: (
            f"<s:record><s:recordData>{xml.replace('&', '&amp;').replace('<', '&lt;')}</s:recordData></s:record>"
        ),
        lambda xml: f"<!-- <record><leader>not this</leader></record> -->{xml}",
    ],
)
def test_marcxml_is_found_with_any_namespace_and_in_any_envelope(around):
    assert records(f"<root>{''.join(around(marcxml_fragment(book)) for book in BOOKS)}</root>".encode()) == BOOKS


def test_an_oai_header_gives_the_identifier_and_may_mark_a_deletion():
    def enveloped(number, status, book):
        metadata = f"<metadata>{marcxml_fragment(book)}</metadata>" if book else ""
        return f"<record><header{status}><identifier>oai:x:{number}</identifier></header>{metadata}</record>"

    parts = (
        enveloped(1, "", BOOKS[0]),
        enveloped(2, ' status="deleted"', None),
        enveloped(3, " status='deleted'", BOOKS[2]),
    )
    items = read(f"<OAI-PMH>{''.join(parts)}{marcxml_fragment(BOOKS[1])}</OAI-PMH>".encode())
    assert [item.oai_identifier for item in items] == ["oai:x:1", "oai:x:2", "oai:x:3", None]
    assert [item.record and item.record.is_deleted for item in items] == [False, None, True, False]
    assert items[1].findings[0].rule == "oai-deleted"


def test_the_members_of_a_zip_are_read_in_order_and_a_stray_file_costs_nothing():
    items = read(
        zipped(
            **{
                "read me.txt": "Our records.",
                "a.mrc": FORMATS["marc"],
                "__MACOSX/._a": "x",
                "b.xml": FORMATS["marcxml"],
            }
        )
    )
    assert [item.record for item in items] == [None, *BOOKS, *BOOKS]
    assert [items[n].place for n in (0, 1, 4)] == ["read me.txt", "a.mrc, byte 0", "b.xml, line 3"]


_TEXT = st.text(st.sampled_from(" \t\n\r$\\{}<>&\"'^#=ab1محé\u0301\u200c\u200f😀"), max_size=12)
_FIELDS = st.builds(
    Field,
    st.sampled_from(["245", "500", "880", "999"]),
    st.sampled_from(["  ", "1 ", " 0"]),
    st.lists(st.tuples(st.sampled_from("ab6"), _TEXT), min_size=1, max_size=3).map(tuple),
)


@given(st.lists(_FIELDS, max_size=4), st.sampled_from(["marc", "marcxml", "json", "mrk"]))
def test_what_is_written_is_read_back_unaltered(fields, format):
    book = Record(LEADER, (("001", " n 1 "),), tuple(fields))
    assert records(written(format, [book, book])) == [book, book]


def test_iso_2709_refuses_what_it_cannot_hold_and_the_other_formats_take_it():
    fits, long_field = (record(1, rf"=500  \\$a{'ب' * letters}") for letters in (4997, 4998))
    long_record = record(1, *[rf"=500  \\$a{'ب' * 4000}"] * 13)
    assert records(written("marc", [fits])) == [fits]
    for book, cause in ((long_field, "Field 500"), (long_record, "99,999")):
        with pytest.raises(RecordTooLong, match=cause):
            encode_record(book, "marc")
        assert records(written("marcxml", [book])) == [book]


def test_an_authority_record_is_written_without_066():
    authority = record(1, r"=066  \\$c(3", r"=100  1\$aحسين، طه", leader="00000nz   2200000n  4500")
    (again,) = records(written("marc", [authority]))
    assert ([field.tag for field in again.fields], again.leader[9]) == (["100"], "a")


@pytest.mark.parametrize(("format", "yaz_format"), [("marc", "marc"), ("marcxml", "marcxml")])
def test_yaz_reads_what_we_write(format, yaz_format, tmp_path):
    (tmp_path / "ours").write_bytes(written(format))
    command = [needs.program("yaz-marcdump"), "-i", yaz_format, "-o", "json", tmp_path / "ours"]
    done = subprocess.run(command, capture_output=True, check=True)
    assert (records(done.stdout), done.stderr) == (BOOKS, b"")
