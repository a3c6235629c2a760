"""What goes back to the members. Each test has libraries and names of its own, since they share a catalogue."""

import io
import json
from dataclasses import replace

import pytest

from mustanad_formats import read_records
from mustanad_marc.mnemonic import format_field
from mustanad_marc.record import Field
from tests.exports.editing import add_lines, merge
from tests.support.records import authority, book
from tools.harness.catalogue import checked, json_lines

pytestmark = pytest.mark.long_on_servers


def parsed(content):
    return {item.control_number: item.record for item in read_records(io.BytesIO(content))}


def exported(catalogue, what, client=None, **params):
    return parsed(checked((client or catalogue.public).get(f"/v1/exports/{what}", params=params)).content)


def lines(record, *tags):
    return [format_field(field) for field in record.tagged(*tags)]


def cursor_now(catalogue, library):
    return catalogue.get(f"/v1/feeds/{library}", limit=1000)["cursor"]


@pytest.fixture(scope="module")
def taha(catalogue):
    heading = r"=100  1\$aḤusayn, Ṭāhā,$d1889-1973"
    forms = r"=400  1\$aHussein, Taha,$d1889-1973", "=700  14$aحسين، طه،$d1889-1973"
    catalogue.load(
        "NAMES", [authority("a1", heading, *forms, r"=667  \\$aFor staff."), authority("a2", r"=150  \\$aPoetry")]
    )
    paired = (
        r"=700  1\$6880-01$aHussein, Taha,$d1889-1973,$etranslator.$9local",
        r"=880  1\$6700-01/(3/r$aحسين، طه،$d1889-1973",
    )
    subject = "=600  10$aHussein, Taha,$d1889-1973$xCriticism."
    catalogue.load("Cairo", [book("1/a", *paired), book("2", subject, r"=991  \\$tA040$aA clerk", r"=991  \\$aOurs")])
    return catalogue.links(library="CAIRO")["Cairo", "2", "600", 1]


def test_headings_are_flipped_and_keep_relators_subdivisions_and_local_subfields(catalogue, taha):
    records = exported(catalogue, "records", library="cairo")
    assert lines(records["1/a"], "700", "880") == [
        rf"=700  1\$6880-01$aḤusayn, Ṭāhā,$d1889-1973,$etranslator.$9local$0(Mustanad){taha}",
        rf"=880  1\$6700-01/(3/r$aحسين، طه،$d1889-1973$0(Mustanad){taha}",
    ]
    assert lines(records["2"], "600") == [f"=600  10$aḤusayn, Ṭāhā,$d1889-1973$xCriticism.$0(Mustanad){taha}"]
    assert exported(catalogue, "records/cairo/1/a") == {"1/a": records["1/a"]}


def test_a_member_can_ask_for_links_only_or_for_its_own_script(catalogue, taha):
    unflipped = exported(catalogue, "records", library="Cairo", flip=False)["2"]
    assert lines(unflipped, "600") == [f"=600  10$aHussein, Taha,$d1889-1973$xCriticism.$0(Mustanad){taha}"]
    arabic = exported(catalogue, "records", library="Cairo", script="arab")["2"]
    assert [field.first("a") for field in arabic.tagged("600", "880")] == ["حسين، طه،", "Ḥusayn, Ṭāhā,"]
    (file,) = exported(catalogue, "authorities", library="Cairo", script="Arab").values()
    assert (file.control("001"), file.first("100").first("a")) == (taha, "حسين، طه،")


@pytest.mark.parametrize("what", ["records", "authorities"])
def test_every_format_holds_the_same_records(catalogue, taha, what):
    first, *others = (exported(catalogue, what, format=format) for format in ("marcxml", "marc", "json", "mrk"))
    assert len(first) >= 2
    assert others == [first] * 3


def test_the_authority_file_can_be_narrowed(catalogue, taha):
    assert len(exported(catalogue, "authorities", library="names")) == 2
    (subject,) = exported(catalogue, "authorities", library="names", type="subject").values()
    assert lines(subject, "150") == [r"=150  \\$aPoetry"]
    assert json.loads(catalogue.public.get("/v1/exports/authorities?type=genre&format=json").content) == []


def test_a_private_field_goes_only_to_its_own_library(catalogue, taha):
    for library, count in (("Cairo", 2), ("NAMES", 0), (None, 0)):
        client = library and catalogue.client(catalogue.token(library=library))
        assert len(exported(catalogue, "records", client, library="Cairo")["2"].tagged("991")) == count
    assert catalogue.client("mistyped").get("/v1/exports/records").status_code == 401


@pytest.mark.parametrize(
    ("path", "status", "cause"),
    [
        ("/v1/exports/links?library=NOBODY", 404, "no library NOBODY"),
        ("/v1/feeds/NOBODY", 404, "no library NOBODY"),
        ("/v1/exports/records/Cairo/3", 404, "no bibliographic record 3"),
        ("/v1/exports/records?format=pdf", 422, "format"),
        ("/v1/exports/records?since=1", 422, "needs a `library`"),
        ("/v1/exports/records?flip=false&script=Arab", 422, "links only"),
        ("/v1/feeds/Cairo?cursor=yesterday", 422, "cursor"),
    ],
)
def test_a_wrong_request_is_told_why(catalogue, taha, path, status, cause):
    response = catalogue.public.get(path)
    assert response.status_code == status
    assert cause in response.json()["detail"]


def test_a_merge_leaves_one_field_where_a_record_named_both(catalogue):
    both = book("1", r"=700  1\$aQasim, Walid,$eeditor.", r"=700  0\$aAbu Firas al-Halabi,$etranslator.")
    catalogue.load("BOTH", [both])
    kept, lost = catalogue.links(library="BOTH").values()
    cursor = cursor_now(catalogue, "BOTH")
    merge(catalogue, kept, lost)
    (field,) = exported(catalogue, "records", library="BOTH")["1"].tagged("700")
    assert (field.values("e"), field.values("0")) == (["editor,", "translator."], [f"(Mustanad){kept}"])
    assert set(catalogue.links(library="BOTH").values()) == {kept}
    assert [work["record"] for work in catalogue.get(f"/v1/authorities/{kept}/works")["results"]] == ["1"]
    changes = catalogue.get("/v1/feeds/BOTH", cursor=cursor)["results"]
    assert changes[-1]["after"] == [format_field(field)]
    assert {"tag": "700", "occurrence": 2, "before": lost, "after": kept} in [
        one for c in changes for one in c["links"]
    ]
    assert lost not in exported(catalogue, "authorities")
    assert exported(catalogue, "authorities", deleted=True)[lost].is_deleted


def test_a_note_reports_no_record_and_a_new_heading_reports_each_once(catalogue):
    """With more records than one step of the fan-out takes."""
    heading = r"=100  1\$aZaydan, Jurji,$d1861-1914"
    catalogue.load("MANY", [book(f"{number:04}", heading) for number in range(1100)])
    (id,) = set(catalogue.links(library="MANY").values())
    cursor = catalogue.public.get("/v1/exports/records?library=MANY&since=99999999999999999").headers["Mustanad-Cursor"]
    add_lines(catalogue, id, r"=667  \\$aNot the singer.")
    assert lines(exported(catalogue, "authorities", library="MANY")[id], "667") == [r"=667  \\$aNot the singer."]
    assert catalogue.get("/v1/feeds/MANY", cursor=cursor) == {
        "library": "MANY",
        "results": [],
        "cursor": cursor,
        "more": False,
    }
    assert catalogue.public.get(f"/v1/exports/records?library=MANY&since={cursor}&format=marc").content == b""

    add_lines(catalogue, id, r"=100  1\$aZaydān, Jirjī,$d1861-1914", without="=100")
    changes = json_lines(catalogue.run("feed", "--library", "many", "--cursor", cursor, "--json").stdout)
    assert sorted(change["record"] for change in changes) == [f"{number:04}" for number in range(1100)]
    assert {(change["reason"], *change["before"], *change["after"]) for change in changes} == {
        ("renamed", f"{heading}$0(Mustanad){id}", rf"=100  1\$aZaydān, Jirjī,$d1861-1914$0(Mustanad){id}")
    }


def test_the_same_file_sent_again_reports_nothing(catalogue, tmp_path):
    records, state = [book("1", r"=100  1\$aIdris, Yusuf,$d1927-1991")], tmp_path / "cursor"
    catalogue.load("TWICE", records)
    assert "+ =100" in catalogue.run("feed", "--library", "TWICE", "--cursor-file", state).stdout
    cursor = state.read_text()
    assert catalogue.load("TWICE", records)["unchanged"] == 1
    assert catalogue.run("feed", "--library", "TWICE", "--cursor-file", state).stdout == ""
    assert state.read_text() == cursor


def test_corrected_records_sent_back_keep_their_links_and_need_no_more_correction(catalogue, taha):
    catalogue.load("ECHO", [book("1", r"=100  1\$aHussein, Taha,$d1889-1973", r"=710  2\$aDar al-Hilal (Cairo)")])
    links, corrected = catalogue.links(library="ECHO"), exported(catalogue, "records", library="ECHO")
    cursor = cursor_now(catalogue, "ECHO")
    assert catalogue.load("ECHO", corrected.values())["accepted"] == 1
    assert catalogue.links(library="ECHO") == links
    assert exported(catalogue, "records", library="ECHO") == corrected
    assert catalogue.get("/v1/feeds/ECHO", cursor=cursor)["results"] == []


def test_a_record_too_long_for_iso_2709_is_named_and_never_cut(catalogue, tmp_path):
    long = replace(book("long"), fields=(*book("long").fields, Field("505", "0 ", (("a", "باب " * 2000),))))
    catalogue.load("LONG", [long, book("short")])
    file, command = tmp_path / "out.mrc", ("export", "records", "--library", "LONG", "--format", "marc")
    file.write_bytes(b"yesterday's")
    refused = catalogue.run(*command, "-o", file, check=False)
    assert (refused.returncode, file.read_bytes(), list(tmp_path.iterdir())) == (1, b"yesterday's", [file])
    assert "LONG/long" in refused.stderr
    assert "left out: 1: LONG/long" in catalogue.run(*command, "-o", file, "--skip-too-long").stderr
    assert list(parsed(file.read_bytes())) == ["short"]
    assert exported(catalogue, "records", library="LONG")["long"] == long
    catalogue.load("LONG", [book("long", status="d")])
