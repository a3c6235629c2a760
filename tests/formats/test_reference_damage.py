"""Dumps as they arrive: packed, saved again, damaged, cut short or of the wrong kind."""

import contextlib
import io
import json
import random
import time
import tracemalloc

import pytest

from mustanad_formats.item import UnreadableFile
from mustanad_formats.options import MIB
from mustanad_formats.reference import DumpCounts, json_entries, read_batches, read_dump
from mustanad_formats.reference.window import widening
from mustanad_formats.source import CHUNK, Source
from tests.formats.reference_reading import entity, numbers, read, refusal
from tests.support import dumps
from tests.support.dumps import DUMPS, PACKERS, packed

every_layout = pytest.mark.parametrize("layout", DUMPS)
#: These have no closing mark, so a cut at the end of a line leaves a whole, shorter dump.
UNCLOSED = ("wikidata-ndjson", "viaf", "marcxml-lines", "mads-xml", "mads-json")


def passes(content):
    with contextlib.suppress(UnreadableFile):
        return bool(read(content))
    return False


@every_layout
def test_packing_and_encoding_change_nothing(layout):
    plain = DUMPS[layout]([1, 2, 3])
    text, expected = plain.decode(), [item.entity for item in read(plain)]
    assert numbers(plain) == [1, 2, 3]
    forms = {name: packed(plain, name) for name in (*PACKERS, "tar.gz", "tar.xz", "gz.zip", "zip.tar.bz2", "xz.tar")}
    forms |= {name: text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be")}
    forms |= {"crlf": plain.replace(b"\n", b"\r\n"), "cr": plain.replace(b"\n", b"\r"), "bare": plain.rstrip()}
    forms |= {"blank lines": b"\n" + plain.replace(b"\n", b"\n\n"), "utf-16.gz": packed(text.encode("utf-16"), "gz")}
    assert [name for name, form in forms.items() if [item.entity for item in read(form)] != expected] == []


@pytest.mark.parametrize("build", [dumps.wikidata_item, dumps.ror_organisation, dumps.mads_graph])
def test_json_is_read_however_it_is_laid_out(build):
    values = [build(1), build(2), build(3)]
    one, two, three = map(dumps.compact, values)
    layouts = [json.dumps(values, indent=indent) + "\n" for indent in (None, 0, 1, "\t")]
    layouts += [f"[{one},\n{two},\n{three}]", f"[\n{one},{two},\n{three}\n]", f"{one}\n{two}\n{three}"]
    layouts += [f"[\n{one}\n]\n[\n{two},\n{three}\n]\n", "\n".join(json.dumps(value, indent=2) for value in values)]
    assert [numbers(layout) for layout in layouts] == [[1, 2, 3]] * len(layouts)


@pytest.mark.parametrize("suffix", ["gz", "bz2", "xz"])
def test_streams_end_to_end_are_one_file_and_a_damaged_later_one_is_not_its_end(suffix):
    first, second = (packed(DUMPS["viaf"]([n]) + b" " * 3 * CHUNK, suffix) for n in (1, 2))
    assert numbers(first + second) == [1, 2]
    assert refusal(first + b"?" + second[1:]) == "archive-damaged"
    assert refusal(first + second[:2]) == "dump-cut"


def test_a_damaged_tar_header_is_not_the_end_of_the_archive():
    whole = dumps.tarred({"one": DUMPS["viaf"]([1]), "README": b"Hello", "two": DUMPS["viaf"]([2])})
    assert numbers(whole) == [1, 2]
    assert refusal(whole.replace(b"two\0", b"twx\0")) == "dump-cut"


@pytest.mark.parametrize("layout", sorted(set(DUMPS) - {"ror-one-line", "mads-document"}))
@pytest.mark.parametrize("broken", [0, 1])
def test_an_entry_that_lacks_its_end_costs_only_itself(layout, broken):
    lines = DUMPS[layout]([1, 2, 3]).splitlines(keepends=True)
    at = [n for n, line in enumerate(lines) if b"ror.org" in line or len(line) > 200][broken]
    lines[at] = lines[at][: len(lines[at]) * 3 // 4] + b"\n"
    found = numbers(b"".join(lines))
    assert isinstance(found.pop(broken), str)
    assert found == [2 - broken, 3]


@pytest.mark.parametrize("layout", sorted(set(DUMPS) - {"marcxml", "marcxml-lines"}))
@pytest.mark.parametrize("damage", [b"\xff", rb"\ud800&#xD800;"])
def test_text_that_is_not_unicode_costs_only_its_entry(layout, damage):
    before, word, after = DUMPS[layout]([1, 2, 3]).rpartition("الزرقا".encode())
    assert numbers(before + word + damage + after) in ([1, 2, "dump-entry-broken"], [1, 2, "xml-malformed"])


def test_a_cluster_that_lacks_its_beginning_is_reported():
    first, second, third = (DUMPS["viaf"]([n]) for n in (1, 2, 3))
    assert numbers(first + second[30:] + third) == [1, "dump-entry-broken", 3]


def test_a_broken_line_that_ends_in_a_bracket_does_not_close_the_array():
    assert refusal(DUMPS["wikidata"]([1]).replace(b"\n]\n", b',\n{"aliases":[]\n')) == "dump-cut"


@every_layout
def test_a_dump_that_is_cut_short_is_refused(layout):
    whole = DUMPS[layout]([1, 2]).rstrip()
    # Every byte near the ends of the entries, and every fifth elsewhere.
    line_end = whole.find(b"\n")
    ends = (line_end, len(whole) // 2, len(whole))
    sizes = [size for size in range(len(whole)) if size % 5 == 0 or any(abs(size - end) < 40 for end in ends)]
    expected = [line_end, line_end + 1] if layout in UNCLOSED else []
    assert [size for size in sizes if passes(whole[:size])] == expected


@pytest.mark.parametrize("suffixes", [*PACKERS, "tar.gz"])
def test_an_archive_cut_at_any_byte_is_refused(suffixes):
    whole = packed(DUMPS["viaf"]([1, 2]), suffixes)
    sizes = range(0, len(whole), 16 if suffixes == "tar" else 1)
    assert [size for size in sizes if passes(whole[:size])] == []


def test_marcxml_that_is_cut_after_a_broken_record_is_refused():
    whole = dumps.collection([dumps.lc_record(1), dumps.lc_record(2).replace("</subfield>", "", 1)])
    assert numbers(whole) == [1, "xml-malformed"]
    assert refusal(whole.removesuffix(b"</collection>\n")) == "dump-cut"


WRONG_FILES = {
    "empty": (b"", "file-empty"),
    "empty array": (b"[\n]\n", "file-empty"),
    "PDF": (b"%PDF-1.7", "format-not-text"),
    "web page": (b"<!DOCTYPE html><html><body>Not found</body></html>", "dump-unknown"),
    "table": (b"id,name\n1,Zarqa\n", "dump-unknown"),
    "triples": (f'<{dumps.NAMES}n80000001> <{dumps.MADS}authoritativeLabel> "Zarqa" .\n'.encode(), "dump-unknown"),
    "SKOS": (b'{"@context":{"madsrdf":"x"},"@graph":[{"skos:prefLabel":"Zarqa"}]}', "dump-unknown"),
    "ROR 1": (b'[{"name":"Zarqa","labels":[],"id":"https://ror.org/000000001"}]', "dump-unknown"),
    "books": (dumps.collection([dumps.lc_record(1, leader="00000nam a2200000 a 4500")]), "dump-unknown"),
    "zip of a letter": (dumps.zipped({"letter.txt": b"Dear colleague"}), "dump-unknown"),
    "too deep": (packed(DUMPS["viaf"]([1]), "xz.gz.gz.gz.gz"), "limit-nesting"),
}


@pytest.mark.parametrize("name", WRONG_FILES)
def test_a_wrong_file_is_refused_with_its_cause(name):
    content, rule = WRONG_FILES[name]
    assert refusal(content) == rule


@pytest.mark.parametrize("layout", ["viaf-document", "marcxml", "mads-document"])
@pytest.mark.parametrize("external", [False, True])
def test_an_xml_entity_is_never_expanded(layout, external, tmp_path):
    (tmp_path / "name").write_text("Expanded")
    value = f'SYSTEM "{(tmp_path / "name").as_uri()}"' if external else '"Expanded"'
    content = DUMPS[layout]([1, 2]).decode().replace("حامد", "&own;", 1)
    content = content if "&own;" in content else content.replace("Ḥāmid", "&own;", 1)
    assert numbers(f"<!DOCTYPE dump [<!ENTITY own {value}>]>\n{content}") == ["xml-entity", 2]


def test_a_cluster_in_a_comment_is_not_read():
    assert numbers(f"<records><!-- {dumps.viaf_cluster(1)} -->{dumps.viaf_cluster(2)}</records>") == [2]


@pytest.mark.parametrize("layout", ["wikidata", "viaf", "marcxml"])
def test_memory_does_not_grow_with_the_dump(layout):
    opening, _, entries = DUMPS[layout](range(1, 49)).partition(b"\n")
    stream = io.BytesIO(packed(opening + b"\n" + entries.replace(b"\n", b"\n" + b" " * CHUNK).rstrip(), "gz"))
    tracemalloc.start()
    try:
        count = sum(bool(item.entity) for item in read_dump(stream))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert count == 48 and peak < 5 * MIB


def test_a_long_line_is_copied_a_bounded_number_of_times(monkeypatch):
    source, copied = widening(Source(iter([bytes(CHUNK)] * 64))), []
    fetch = source.more
    monkeypatch.setattr(source, "more", lambda: copied.append(len(source.data)) or fetch())
    assert source.find(b"\n", 64 * MIB) == -1
    assert len(source.data) == 64 * CHUNK and sum(copied) < 5 * len(source.data)


def test_a_line_past_the_limit_costs_only_itself(monkeypatch):
    monkeypatch.setattr(json_entries, "MAX_ENTRY_BYTES", 1000)
    items = [dumps.wikidata_item(1), dumps.wikidata_item(2, {"ar": "ب" * 1000}), dumps.wikidata_item(3)]
    assert numbers(dumps.array_of_lines(items)) == [1, "limit-record", 3]


def test_long_values_and_dense_graphs_take_linear_time():
    links = [{"@id": f"_:{n}"} for n in range(60)]
    graph = dumps.mads_graph(1, *(link | {"madsrdf:see": links} for link in links), see=links)
    item = dumps.wikidata_item(1, {"ar": "حامد", "en": "a" + " " * 200_000 + "b", "fa": "(" * 200_000})
    began = time.process_time()
    assert entity(dumps.compact(graph)).id == "lccn:n80000001"
    assert len(entity(dumps.compact(item)).headings) == 1
    assert time.process_time() - began < 1


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 4)):
        at, other = chance.randrange(len(content)), chance.randrange(len(content))
        junk = [chance.randbytes(1), b"", content[other : other + 40], bytes([chance.choice(b'<>[]{}"&,:\n0')])]
        content[at : at + chance.choice([0, 1, 1, 20])] = chance.choice(junk)
    return bytes(content)


@every_layout
def test_damaged_bytes_raise_nothing_but_unreadable_file(layout):
    chance, plain, outcomes = random.Random(layout), DUMPS[layout]([1, 2, 3]), set()
    for content in [plain] * 100 + [packed(plain, suffix) for suffix in PACKERS] * 8:
        try:
            for batch in read_batches(io.BytesIO(damaged(content, chance)), DumpCounts()):
                dumps.compact([one.to_data() for entities in batch.values() for one in entities]).encode()
            outcomes.add("read")
        except UnreadableFile:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
