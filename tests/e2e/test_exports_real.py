"""Real records in and out, by the command line."""

import shutil
import subprocess
from collections import Counter
from dataclasses import replace

from mustanad_cataloguing import check_record
from mustanad_formats import read_records
from mustanad_marc.headings import NAME_TYPES, find_headings
from mustanad_marc.identifiers import own_id
from tests.support.needs import program, public_data
from tools.harness.catalogue import json_lines, mustanad

#: Its 111 has a $t and no name, so the title is taken for the name.
KNOWN_EXCEPTIONS = {"4284518"}


def records_in(*paths):
    found = {}
    for path in paths:
        with path.open("rb") as stream:
            found |= {item.control_number: item.record for item in read_records(stream)}
    return found


def export(folder, what, *options):
    path = folder / f"{what}.mrc"
    mustanad("export", what, "--format", "marc", "--output", path, "--data", folder / "data", *options)
    return path


def without_our_ids(record):
    fields = (f._replace(subfields=tuple(s for s in f.subfields if "(Mustanad)" not in s[1])) for f in record.fields)
    return replace(record, fields=tuple(fields))


def differences(sent, back):
    """What differs, beyond the changes that docs/reference/cataloguing-rules.md names."""
    lost, gained = Counter(sent.fields) - Counter(back.fields), Counter(back.fields) - Counter(sent.fields)
    found = [field for field in lost if field.tag not in ("040", "066")]
    found += [f for f in gained if f.tag not in ("035", "040", "046") and not (f.tag[0] == "5" and own_id(f))]
    if source := sent.first("040"):
        found += [part for part in source.subfields if part not in back.first("040").subfields]
    if [field for field in back.fields if field in sent.fields] != [f for f in sent.fields if f in back.fields]:
        found.append("order")
    controls = set(sent.controls) ^ set(back.controls)
    found += [control for control in controls if control[0] not in ("001", "003", "005")]
    if back.leader not in (sent.leader, sent.leader[:17] + "n" + sent.leader[18:]):
        found.append(back.leader)
    return found


def test_authority_records_come_out_as_they_went_in(tmp_path):
    files = sorted(public_data("authority").iterdir())
    mustanad("load", *files, "--library", "LIB", "--data", tmp_path / "data")
    exported = records_in(export(tmp_path, "authorities")).values()
    back = {number.replace(" ", ""): one for one in exported for f in one.tagged("035") for number in f.values("a")}
    live = {number: one for number, one in records_in(*files).items() if one.is_authority and not one.is_deleted}
    changed = {}
    for number, sent in live.items():
        cited = f"({sent.control('003') or 'LIB'}){number}".replace(" ", "")
        if found := differences(sent, back[cited]):
            changed[number] = found
    assert len(live) > 480
    assert {number: found for number, found in changed.items() if number not in KNOWN_EXCEPTIONS} == {}


def test_the_files_made_from_the_real_catalogue_are_valid_and_whole(union_folder, tmp_path):
    yaz = program("yaz-marcdump")
    shutil.copytree(union_folder, tmp_path / "data")
    paths = export(tmp_path, "authorities"), export(tmp_path, "records", "--library", "uaena")
    authorities, corrected = map(records_in, paths)
    errors = [
        (id, f.rule, f.message.en)
        for id, one in authorities.items()
        for f in check_record(one)
        if f.severity == "error"
    ]
    assert errors == []
    for path, records in zip(paths, (authorities, corrected), strict=True):
        dump = subprocess.run([yaz, "-o", "marcxml", path], capture_output=True, encoding="utf-8")
        assert (dump.returncode, dump.stderr) == (0, "")
        assert "<!--" not in dump.stdout, "yaz-marcdump writes its complaints as comments"
        assert dump.stdout.count("<record") == len(records)

    sent = records_in(public_data("union/uaena.xml.gz"))
    names = [
        heading for record in corrected.values() for heading in find_headings(record) if heading.type in NAME_TYPES
    ]
    assert len(names) > len(sent) / 2
    assert {own_id(form) for heading in names for form in heading.forms} <= authorities.keys()
    links = json_lines(mustanad("export", "links", "--library", "uaena", "--data", tmp_path / "data").stdout)
    assert len(links) == sum(one.type in NAME_TYPES for record in sent.values() for one in find_headings(record))
    linked_only = records_in(export(tmp_path, "records", "--library", "uaena", "--links-only"))
    assert {number: without_our_ids(record) for number, record in linked_only.items()} == sent
