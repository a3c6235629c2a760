"""What a member gets back, and is told of it, through a running catalogue."""

import csv
import io
import json

import pytest
from sickle import Sickle

from tests.support.records import authority, book
from tools.harness.catalogue import checked

pytestmark = pytest.mark.long_on_servers


def headings(catalogue, library, **params):
    """The headings of each corrected record without our ids, by 001."""
    text = checked(
        catalogue.public.get("/v1/exports/records", params={"library": library, "format": "mrk", **params})
    ).text
    found = {}
    for lines in (block.strip().splitlines() for block in text.split("\n\n") if block.strip()):
        fields = (line for line in lines if "=100" <= line < "=9" and not line.startswith("=245"))
        found[lines[1][6:]] = [line.partition("$0(Mustanad)")[0] for line in fields]
    return found


def report(catalogue, library, **params):
    return catalogue.get("/v1/exports/changes", library=library, **params)


def findings(catalogue, id):
    return {finding["rule"] for finding in catalogue.get(f"/v1/authorities/{id}/checks")["findings"]}


@pytest.fixture(scope="module")
def loaded(catalogue):
    catalogue.load(
        "REPORT",
        [
            authority("a1", r"=100  1\$aṬaḥḥān, Wadīʻ,$d1901-1977", r"=400  0\$aAbū al-Rayy al-Ḥalabī"),
            book("1", r"=100  1\$aQaṣṣār, Munīr,$d1801-1870."),
            book("2", r"=100  1\$aQassar, Munir,$dd. 1870,$eauthor."),
            book("3", r"=100  1\$aQassar, Munir,$dd. 1870."),
            book("4", r"=600  17$aQassar, Munir,$d1801-1870$2fast"),
            book("5", r"=100  1\$aTahhan, Wadi,$d1901-1977."),
            book("6", r"=100  1\$a=Zaghlūl, Fatḥī,$d1914-1863."),
        ],
    )
    return catalogue


def test_the_report_gives_each_change_and_each_rewrite_that_was_held_back(loaded):
    found = report(loaded, "report")
    assert found["summary"] == {"records": 6, "changed_records": 3, "changed": 2, "held": 2, "warning": 0}
    rows = [
        (r["outcome"], r["before"], r["after"], r["records"], r["examples"], r["reasons"]) for r in found["results"]
    ]
    assert rows == [
        (
            "changed",
            "Qassar, Munir, d. 1870",
            "Qaṣṣār, Munīr, 1801-1870",
            2,
            ["2", "3"],
            ["spelling", "dates-completed"],
        ),
        ("changed", "Tahhan, Wadi, 1901-1977", "Ṭaḥḥān, Wadīʻ, 1901-1977", 1, ["5"], ["spelling"]),
        ("held", "=Zaghlūl, Fatḥī, 1914-1863", "=Zaghlūl, Fatḥī", 1, ["6"], ["garbled-dates"]),
        ("held", "Qassar, Munir, 1801-1870", "Qaṣṣār, Munīr, 1801-1870", 1, ["4"], ["other-vocabulary"]),
    ]
    assert report(loaded, "REPORT", outcome="held", offset=1, limit=5)["results"] == found["results"][3:]
    assert json.loads(loaded.run("export", "changes", "--library", "REPORT", "--format", "json").stdout) == found
    assert loaded.public.get("/v1/exports/changes", params={"library": "NOBODY"}).status_code == 404


def test_the_report_opens_in_a_spreadsheet_as_text(loaded):
    text = loaded.run("export", "changes", "--library", "REPORT", "--reasons-in", "ar").stdout
    rows = list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))
    assert text.startswith("\ufeff") and [row["records"] for row in rows] == ["2", "1", "1", "1"]
    assert "التواريخ" in rows[0]["why"]
    assert [cell for row in rows for cell in row.values() if cell.startswith(("=", "+", "-", "@"))] == []


def test_what_cannot_be_mended_is_a_finding_on_the_authority_and_in_the_members_report(loaded):
    assert "garbled-dates" in findings(loaded, loaded.links()["REPORT", "6", "100", 1])
    sent = loaded.get("/v1/contributions", library="REPORT")["results"][0]
    verdicts = loaded.get(f"/v1/contributions/{sent['id']}/verdicts")["results"]
    assert [one["record"] for one in verdicts for f in one["findings"] if f["rule"] == "garbled-dates"] == ["6"]


def test_a_library_can_take_only_established_headings(loaded):
    found = headings(loaded, "REPORT", established_only=True)
    assert (found["3"], found["5"]) == (
        [r"=100  1\$aQassar, Munir,$dd. 1870."],
        [r"=100  1\$aṬaḥḥān, Wadīʻ,$d1901-1977."],
    )
    assert report(loaded, "REPORT", established_only=True)["summary"]["changed"] == 1
    assert "Qassar, Munir" in loaded.run("feed", "--library", "REPORT", "--established-only").stdout
    harvested = Sickle(f"{loaded.url}/oai").ListRecords(metadataPrefix="marcxml_established", set="records:REPORT")
    assert sum("Qassar" in one.raw for one in harvested) == 3


def test_a_traced_variant_is_rewritten_however_unlike_and_stays_so_when_sent_again(loaded):
    loaded.load("TRACED", [book("1", r"=700  0\$aAbū al-Rayy al-Ḥalabī,$eeditor."), book("2", r"=440  \0$aIqra ;$v5")])
    loaded.load(
        "TRACED",
        [
            authority(
                "s1", r"=130  \0$aIqraʼ (Cairo)", r"=430  \0$aIqra", "=008  260101n| azaaaaaan          |a ana     d"
            )
        ],
    )
    assert headings(loaded, "TRACED") == {
        "1": [r"=700  1\$aṬaḥḥān, Wadīʻ,$d1901-1977,$eeditor."],
        "2": [r"=490  1\$aIqra ;$v5", r"=830  \0$aIqraʼ (Cairo) ;$v5"],
    }
    for library in ("TRACED", "REPORT"):
        once = checked(loaded.public.get("/v1/exports/records", params={"library": library})).content
        loaded.load(library, once)
        assert checked(loaded.public.get("/v1/exports/records", params={"library": library})).content == once


def test_an_identifier_between_unlike_names_is_a_proposal_and_a_warning(catalogue):
    cited = "$0http://viaf.org/viaf/990000777"
    catalogue.load(
        "PASTED", [book("1", rf"=100  1\$aMuṭayrī, Nāṣir{cited}"), book("2", rf"=100  1\$aZuhdī, Salwá{cited}")]
    )
    one, other = catalogue.links(library="PASTED").values()
    (proposal,) = catalogue.get("/v1/proposals", authority=one)["results"]
    assert {side["id"] for side in proposal["authorities"]} == {one, other}
    assert "shared-identifier" in findings(catalogue, one)
    warned = [(row["outcome"], row["before"], row["after"]) for row in report(catalogue, "PASTED")["results"]]
    assert warned == [("warning", "Muṭayrī, Nāṣir", "Zuhdī, Salwá"), ("warning", "Zuhdī, Salwá", "Muṭayrī, Nāṣir")]
    catalogue.load("PASTED", [book("2", r"=100  1\$aZuhdī, Salwá")])
    assert report(catalogue, "PASTED")["results"] == []
    assert "shared-identifier" not in findings(catalogue, one)


def test_an_identifier_between_unlike_terms_is_a_proposal_and_a_warning(catalogue):
    number = r"=010  \\$ash 99000777"
    catalogue.load(
        "TERMS", [authority("a", number, r"=150  \\$aWeirs"), book("1", r"=650  \0$aBeacons$0(DLC)sh99000777")]
    )
    catalogue.load("TERMS2", [authority("b", number, r"=150  \\$aFalconry")])
    (proposal,) = catalogue.get("/v1/proposals", type="subject")["results"]
    assert {side["heading"] for side in proposal["authorities"]} == {"Weirs", "Falconry"}
    assert {(row["outcome"], row["after"]) for row in report(catalogue, "TERMS")["results"]} == {
        ("warning", "Weirs"),
        ("warning", "Falconry"),
    }
    assert "Mustanad" not in checked(catalogue.public.get("/v1/exports/records/TERMS/1")).text


def test_a_local_number_counts_within_its_library_alone(catalogue):
    known = authority("18", "=003  OSt", r"=150  \\$aIrrigation canals")
    catalogue.load("KOHA1", [known, book("1", r"=650  \0$aCanals for irrigation$0(OSt)18")])
    catalogue.load("KOHA2", [book("1", r"=650  \0$aCanals for irrigation$0(OSt)18")])
    linked = ("Mustanad" in catalogue.public.get(f"/v1/exports/records/{code}/1").text for code in ("KOHA1", "KOHA2"))
    assert list(linked) == [True, False]


def test_signs_and_marks_that_disagree_make_two_authorities_each_with_its_own_headings(catalogue):
    terms = ["C++ (Language)", "C (Language)", "عَمّان", "عُمان"]
    for number, term in enumerate(terms):
        catalogue.load(f"SIGNS{number % 2}", [authority(term, rf"=150  \\$a{term}", rf"=450  \\$aOther {number}")])
    catalogue.load(
        "SIGNS",
        [
            book(
                "1", *(rf"=650  \0$a{term}" for term in [*terms, "عمان"]), *(rf"=710  2\$aبلدية {t}" for t in terms[2:])
            )
        ],
    )
    lines = catalogue.public.get("/v1/exports/records/SIGNS/1", params={"format": "mrk"}).text.splitlines()
    ids = [line.partition("(Mustanad)")[2] for line in lines if line.startswith(("=650", "=710"))]
    assert ids.pop(4) == "" and len(set(ids) - {""}) == 6


def test_a_librarys_own_established_record_governs_its_own_headings(catalogue):
    own = authority("a", r"=100  1\$aسنجلاوي، وداد", r"=400  0\$aأم الخير السنجلاوية")
    catalogue.load("OWN1", [own, book("1", r"=100  0\$aأم الخير السنجلاوية")])
    catalogue.load(
        "OWN2",
        [
            authority("b", r"=100  1\$aالسنجلاوي، وداد،$d1905-1992", r"=400  1\$aسنجلاوي، وداد"),
            book("1", r"=100  1\$aسنجلاوي، وداد"),
        ],
    )
    assert (
        catalogue.links(library="OWN1")["OWN1", "1", "100", 1] == catalogue.links(library="OWN2")["OWN2", "1", "100", 1]
    )
    assert headings(catalogue, "OWN1")["1"] == [r"=100  1\$aسنجلاوي، وداد"]
    assert headings(catalogue, "OWN2")["1"] == [r"=100  1\$aالسنجلاوي، وداد،$d1905-1992"]
