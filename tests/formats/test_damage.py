import gzip
import io
import random
import re

import pytest

from mustanad_formats import UnreadableFile, read_names, read_records
from tests.formats.samples import (
    BOOKS,
    aleph,
    cds_fields,
    encoded,
    every_format,
    isis,
    read,
    record,
    records,
    rules,
    workbook,
    written,
    zipped,
)
from tests.formats.test_unimarc import UNIMARC_FILE

FORMATS = every_format()
FIRST, SECOND, THIRD = (written("marc", [book]) for book in BOOKS)


def refusal(data, **options):
    with pytest.raises(UnreadableFile) as raised:
        read(data, **options)
    return raised.value.finding.rule


@pytest.mark.parametrize(
    ("data", "cause", "place"),
    [
        (FIRST + SECOND[:-30] + THIRD, "iso2709-cut", f"byte {len(FIRST)}"),
        (FIRST + SECOND[:40] + THIRD, "iso2709-cut", f"byte {len(FIRST)}"),
        (FIRST + SECOND[:50] + SECOND[55:] + THIRD, "iso2709-directory", f"byte {len(FIRST)}"),
        (FIRST + SECOND.replace("طه".encode(), b"\x1e...") + THIRD, "iso2709-fields", f"byte {len(FIRST)}"),
        (FIRST + SECOND.replace("طه".encode(), b"\xd8\xb7\xd9 ") + THIRD, "encoding-invalid", f"byte {len(FIRST)}"),
        (FORMATS["marcxml"].replace("طه</subfield>".encode(), b""), "xml-malformed", "line 16"),
        (FORMATS["marcxml"].replace(b"$5</subfield>\n  </datafield>\n</record>", b""), "xml-unclosed", "line 16"),
        (FORMATS["marcxml"].replace("طه".encode(), b"<!-- "), "xml-malformed", "line 16"),
        (FORMATS["marcxml"].replace(b'tag="020"', b'tag="20"'), "field-tag", "line 16"),
        (FORMATS["json"].replace('طه"'.encode(), b""), "json-malformed", "line 3"),
        (FORMATS["json"].replace(b'"$5"', b"[]"), "json-field", "line 3"),
        (FORMATS["mrk"].replace(b"=020", b"=20"), "mnemonic-line", "line 7"),
        (FORMATS["aleph"].replace(b"020   L", b"020 L"), "aleph-line", "line 7"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_one_broken_record_is_rejected_with_its_place_and_cause_and_the_rest_load(data, cause, place):
    first, broken, third = read(data)
    assert [first.record, broken.record, third.record] == [BOOKS[0], None, BOOKS[2]]
    assert (rules(broken), broken.place, broken.findings[0].severity) == ([cause], place, "error")
    assert broken.raw in data
    assert broken.control_number == ("b2" if b"b2" in broken.raw else None)


def test_a_broken_first_record_does_not_hide_the_format():
    assert records(FIRST[60:] + SECOND + THIRD) == [None, *BOOKS[1:]]


@pytest.mark.parametrize("padding", [b"\n", b"\r\n", b"\0" * 2000, b"   ", b"\x1a", b"\x1d"])
def test_padding_between_records_is_passed_over(padding):
    items = read(padding.join([FIRST, SECOND, THIRD, b""]))
    assert [(item.record, item.findings) for item in items] == [(book, ()) for book in BOOKS]


@pytest.mark.parametrize("length", [b"00000", b"00090", b"99999", b"     "])
def test_a_wrong_record_length_is_a_warning(length):
    items = read(FIRST + length + SECOND[5:] + THIRD)
    assert ([item.record for item in items], rules(items[1])) == (BOOKS, ["iso2709-length"])


def test_lengths_that_count_letters_are_a_warning():
    (item,) = read(encoded(BOOKS[0], "cp1256", "a").decode("cp1256").encode())
    assert (item.record, rules(item)) == (BOOKS[0], ["iso2709-directory-lengths"])


def test_a_leader_that_lost_its_last_character_still_reads():
    assert records(FIRST[:23] + FIRST[24:] + SECOND) == BOOKS[:2]


@pytest.mark.parametrize(
    ("typed", "rule"),
    [("ط\x1bه", "xml-control-character"), ("ط&#x1F;ه", "xml-control-character"), ("ط&#2;ه", "xml-control-character")],
)
def test_a_stray_control_character_in_xml_is_a_warning(typed, rule):
    item = read(FORMATS["marcxml"].replace("طه".encode(), typed.encode()))[1]
    assert (item.record, rules(item)) == (BOOKS[1], [rule])


def test_a_bare_ampersand_in_xml_is_text():
    item = read(FORMATS["marcxml"].replace(b"&amp;", b"&"))[1]
    assert (item.record, rules(item)) == (BOOKS[1], ["xml-ampersand"])


def test_xml_entities_are_never_expanded_or_fetched(tmp_path):
    (tmp_path / "private").write_text("private words")
    entities = f'<!DOCTYPE c [<!ENTITY inner "expanded"><!ENTITY outer SYSTEM "{(tmp_path / "private").as_uri()}">]>'
    data = FORMATS["marcxml"].replace(b"<collection", entities.encode() + b"<collection")
    items = read(data.replace(b"1911-2006", b"&inner;").replace(b"$5", b"&outer;"))
    assert [(item.record, rules(item)) for item in items] == [(None, ["xml-entity"])] * 2 + [(BOOKS[2], [])]


def test_a_workbook_that_declares_entities_is_refused():
    parts = {"[Content_Types].xml": '<!DOCTYPE t [<!ENTITY a "b">]><Types/>', "xl/workbook.xml": "<w/>"}
    assert refusal(zipped(**parts)) == "xml-entity"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "file-empty"),
        (b"\xef\xbb\xbf\r\n", "file-empty"),
        (b"[]", "file-empty"),
        (gzip.compress(b""), "file-empty"),
        (b"Dear colleagues,\nour records follow.", "format-unknown"),
        (b"%PDF-1.7", "format-not-text"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "format-office"),
        (b"Rar!\x1a\x07", "format-archive"),
        (b"<html><body>Not found</body></html>", "xml-no-records"),
        (b"<OAI-PMH><record><metadata><dc><title>A</title></dc></metadata></record></OAI-PMH>", "xml-no-records"),
        (b'<OAI-PMH><error code="badVerb">No</error></OAI-PMH>', "xml-error-response"),
        (zipped(a=FORMATS["marc"])[:-30], "zip-damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_holds_no_records_is_refused_with_the_cause(data, cause):
    assert refusal(data) == cause


def test_a_cut_gzip_file_gives_its_good_records_and_then_the_cause():
    books = [record(n, f"=245  10$a{random.Random(n).random()}") for n in range(400)]
    packed, items = gzip.compress(written("marc", books)), []
    with pytest.raises(UnreadableFile, match="cut short"):
        items.extend(read_records(io.BytesIO(packed[: len(packed) // 2])))
    assert len(items) > 150
    assert [item.record for item in items[:-1]] == books[: len(items) - 1]


def test_gzip_files_joined_end_to_end_are_all_read():
    assert records(gzip.compress(FIRST) + gzip.compress(SECOND + THIRD) + b"\0" * 8) == BOOKS


def test_the_limits_on_a_file_refuse_it():
    nested = gzip.compress(gzip.compress(FORMATS["marc"]))
    assert records(nested, max_nesting=2) == BOOKS
    assert refusal(FORMATS["json"] + b"{}" * 10_001) == "limit-rejected"
    assert refusal(nested, max_nesting=1) == "limit-nesting"
    assert refusal(gzip.compress(FORMATS["marc"]), max_unpacked_bytes=100) == "limit-unpacked"
    assert refusal(zipped(a=FORMATS["marc"]), max_unpacked_bytes=100) == "limit-unpacked"
    assert refusal(gzip.compress(gzip.compress(FIRST) + gzip.compress(b"\0" * (1 << 20)) * 70)) == "limit-ratio"


@pytest.mark.parametrize("format", FORMATS)
def test_a_record_past_the_size_limit_costs_only_itself(format):
    books = [BOOKS[0], record("big", *[rf"=500  \\$a{'x' * 900}"] * 9), BOOKS[2]]
    items = read(aleph(books) if format == "aleph" else written(format, books), max_record_bytes=2000)
    assert [item.record for item in items] == [BOOKS[0], None, BOOKS[2]]
    assert rules(items[1]) == ["limit-record"]
    assert len(items[1].raw) <= 2000


def test_deep_nesting_is_rejected():
    xml = FORMATS["marcxml"].replace(b"<leader>", b"<a>" * 5000 + b"</a>" * 5000 + b"<leader>", 1)
    assert [rules(item) for item in read(xml)] == [["limit-depth"], [], []]
    assert records(FORMATS["json"].replace(b'"b1"', b"[" * 5000 + b"]" * 5000)) == [None, *BOOKS[1:]]


SEEDS = FORMATS | {
    "marc-8": encoded(record(1, "=245  10$a\x1b(3GdCjGe\x1b(B \xe5al-Ayy\xe5am \x1b$1!0!\x1b(B&#x06CC;"), "latin-1")
    * 2,
    "windows-1256": b"".join(encoded(book, "cp1256") for book in BOOKS),
    "utf-16": FORMATS["mrk"].decode().encode("utf-16"),
    "unimarc": UNIMARC_FILE,
    "isis": isis(cds_fields(1)) + isis(cds_fields(2), "cp1256"),
    "tagged": "!ID 1\n!v024!كتاب\n!v026!^aالقاهرة\n!v070!حسين، طه\n!ID 2\n!v024!Book\n!v070!Smith, J.\n".encode(),
    "csv": 'قائمة\nid,الاسم,type,birth,variants\n1,"حسين، طه",person,1889,"Taha\nHussein"\n2,UNESCO,body,,\n'.encode(),
    "xlsx": workbook([["Name", "Died"], ["طه حسين", 1973]]),
    "gzip": gzip.compress(FORMATS["marc"], mtime=0),
    "zip": zipped(a=FORMATS["json"], b=FORMATS["mrk"]),
}
_TOKENS = [
    *map(bytes, zip(b'\x1d\x1e\x1f\x1b\0\n\r"#$^<>&{}[],=\\\xff\xd8 09')),
    b"<record>",
    b"</record>",
    b"<!--",
    b"99999",
]


def mutated(data, chance):
    for _ in range(chance.choice([1, 1, 2, 5])):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 1, 1, 1, 4, 40, 10_000])
        other = chance.randrange(len(data) + 1)
        new = chance.choice([b"", chance.choice(_TOKENS), chance.randbytes(1), data[other : other + 30]])
        data = data[:start] + new + data[end:]
    return data


def survives(data):
    """Damage may only reject or refuse, with a cause; and whatever is read can be written and read again."""
    try:
        items = read(data)
    except UnreadableFile as refused:
        assert refused.finding.severity == "error"
        return
    for item in items:
        assert item.record or any(finding.severity == "error" for finding in item.findings)
    if books := [item.record for item in items if item.record]:
        assert all(re.fullmatch("[ -~]{24}", book.leader) for book in books)
        for format in ("marcxml", "json"):
            assert len(list(filter(None, records(written(format, books))))) == len(books)


def mutation_runs(name, runs):
    chance = random.Random(name)
    for _ in range(runs):
        data = mutated(SEEDS[name], chance)
        survives(data)
        if name in ("csv", "utf-16", "xlsx"):
            try:
                assert all(row.text for row in read_names(data, table=chance.choice([None, True])))
            except UnreadableFile as refused:
                assert str(refused)


@pytest.mark.parametrize("name", SEEDS)
def test_no_mutation_crashes_a_reader(name):
    mutation_runs(name, 40 if name == "xlsx" else 150)


@pytest.mark.long
@pytest.mark.parametrize("name", SEEDS)
def test_no_mutation_of_many_crashes_a_reader(name):
    mutation_runs(name, 500 if name == "xlsx" else 3000)


def test_a_mnemonic_record_may_have_its_001_above_its_leader():
    leader = "00000nam a2200000 i 4500"
    text = "".join(f"=001  {number}\n=LDR  {leader}\n=245  10$aTitle\n\n" for number in "12")
    found = [item.record for item in read(text.encode())]
    assert [(one.control("001"), one.leader, len(one.fields)) for one in found] == [
        ("1", leader, 1),
        ("2", leader, 1),
    ]
