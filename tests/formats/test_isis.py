import pytest

from mustanad_formats import UnreadableFile
from mustanad_marc.headings import find_headings
from tests.formats.samples import BOOKS, cds_fields, isis, iso2709, read, records, rules, written

FIELDS = [cds_fields(1), cds_fields(2, "حسين، طه"), cds_fields(3, "أمين، أحمد")]
FILE = b"".join(map(isis, FIELDS))


def test_an_export_gives_its_headings_and_a_hash_in_the_data_is_data():
    items = read(FILE)
    assert [find_headings(item.record)[0].forms[0].first("a") for item in items] == [own[3][1] for own in FIELDS]
    assert "#1" in " ".join(items[0].record.first("245").values("ab"))
    assert [(item.converted_from, item.raw in FILE) for item in items] == [("isis", True)] * 3


@pytest.mark.parametrize("encoding", ["utf-8", "cp1256", "cp720", "iso8859-6"])
@pytest.mark.parametrize("line_end", [b"\r\n", b"\n", b""])
def test_any_code_page_and_line_end_give_the_same_records(encoding, line_end):
    fields = [[(tag, value.replace("،", ",")) for tag, value in own] for own in FIELDS]
    assert records(b"".join(isis(own, encoding, line_end) for own in fields)) == records(b"".join(map(isis, fields)))


def test_lines_may_run_on_from_one_record_into_the_next():
    flat = b"".join(isis(own, line_end=b"") for own in FIELDS)
    assert records(b"\n".join(flat[at : at + 80] for at in range(0, len(flat), 80))) == records(FILE)


def test_the_standard_terminators_are_accepted():
    data = b"".join(iso2709([(t, v.encode()) for t, v in own], "0" * 20 + "4500") for own in FIELDS)
    assert records(data) == records(FILE)


def test_marc_that_isis_broke_into_lines_is_marc():
    flat = [written("marc", [book]) for book in BOOKS]
    assert records(b"".join(own[at : at + 80] + b"\r\n" for own in flat for at in range(0, len(own), 80))) == BOOKS


@pytest.mark.parametrize("form", ["!v{tag}!{value}", "<{tag}>{value}</{tag}>", " {tag}  «{value}»"])
def test_a_tagged_dump_gives_the_same_records(form):
    text = "\n\n".join("\n".join(form.format(tag=tag, value=value) for tag, value in own) for own in FIELDS)
    assert records(text.encode()) == records(FILE)


def test_a_table_keyed_by_tag_uses_the_profile():
    rows = [[tag for tag, _ in FIELDS[0]], *([value for _, value in own] for own in FIELDS)]
    assert records("\n".join(map("\t".join, rows)).encode(), profile="cds") == records(FILE)


def test_a_minisis_dump_is_told_by_its_tags():
    text = "A110: 1234\nA131: M\nB210: حسين، طه\nB230: الأيام\n\nA110: 1235\nA131: M\nB230: ضحى الإسلام\n"
    items = read(text.encode())
    assert [(item.converted_from, bool(item.record)) for item in items] == [("aldoc", True)] * 2


def test_a_record_that_lost_a_line_costs_only_itself():
    lines = isis(FIELDS[1]).splitlines(keepends=True)
    items = read(isis(FIELDS[0]) + b"".join(lines[:1] + lines[2:]) + isis(FIELDS[2]))
    assert ([bool(item.record) for item in items], rules(items[1])) == ([True, False, True], ["iso2709-cut"])


def test_an_unknown_profile_is_refused():
    with pytest.raises(UnreadableFile, match="profile"):
        read(FILE, profile="no-such-profile")
