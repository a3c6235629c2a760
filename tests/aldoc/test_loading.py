"""ALDOC files through a running catalogue: seats, the master file, and record numbers."""

import json

import pytest

from tests.faults.trial import messages_on
from tests.support.members import Member
from tests.support.needs import ROOT
from tests.support.states import faults
from tools.harness.catalogue import checked

TWO_CITIES, CODE_ONLY, MASTER_TABLE, MASTER_TAGGED = (
    (ROOT / "tests/cases" / f"aldoc-{name}").read_bytes()
    for name in ("two-cities.txt", "code-only.txt", "master.tsv", "master-tagged.txt")
)
PALMS = "مركز بحوث النخيل (بغداد، العراق)"


def tagged(member, number, tag):
    return [line[8:].partition("$4")[0].partition("$0")[0] for line in lines(member.record(number), tag)]


def lines(record, tag):
    return [line for line in record.splitlines() if line.startswith(f"={tag}")]


def verdicts(catalogue, content):
    """Those of the records that have a finding."""
    return checked(catalogue.admin.post("/v1/validate", content=content)).json()["results"]


def test_namesakes_in_two_cities_are_two_authorities_and_a_seat_is_added_only_where_it_tells(upgraded):
    seats = {
        "^aغرفة تجارة حلب^bحلب^cسر": "$aغرفة تجارة حلب",
        "^aمصرف سورية المركزي^bدمشق^cسر": "$aمصرف سورية المركزي",
        "^aبلدية طرابلس^bطرابلس^cلب": "$aبلدية طرابلس (لبنان)",
        "^aبلدية طرابلس^bطرابلس^cلي": "$aبلدية طرابلس (ليبيا)",
        "^aمصر. وزارة الزراعة^bالقاهرة^cمص": "$aمصر.$bوزارة الزراعة",
        "^aمصر^bأسيوط^cمص^eمحكمة الاستئناف": "$aمصر.$bمحكمة الاستئناف (أسيوط)",
        "^aمصر. سفارة^bبغداد^cعر": "$aمصر.$bسفارة (العراق)",
        "^aجامعة الدول العربية^bتونس^cتو": "$aجامعة الدول العربية",
        "^aبدر (سفينة)^bجدة": "$aبدر (سفينة : جدة)",
        "^aنقابة المهندسين^cار^eلجنة الإسكان": "$aنقابة المهندسين (الأردن).$bلجنة الإسكان",
        "^aChamber of Shipping^bAden^cYD": "$aChamber of Shipping (Aden, Yemen, People's Democratic Republic)",
        "^aمعهد الشاي^bنيروبي^cKE": "$aمعهد الشاي (نيروبي)",
        "^aNational Library^bRabat^cMA": "$aNational Library (Rabat, Morocco)",
    }
    member = Member(upgraded, "SEATS", trusted=True)
    more = "".join(f"\nISN: {at}\nB220: {body}\nB230: تقرير\n" for at, body in enumerate(seats, 1))
    sent = member.send(TWO_CITIES + more.encode())
    assert [*tagged(member, 31, "710"), *tagged(member, 32, "710")] == [
        "$aغرفة التجارة (حلب)",
        "$aغرفة التجارة (جدة، السعودية)",
    ]
    assert "AL-72" in member.warnings(sent), "the file gives Aleppo the code of Sweden"
    assert member.id(31) != member.id(32) and member.id(3) != member.id(4)
    assert {body: tagged(member, at, "710")[0] for at, body in enumerate(seats, 1)} == seats


def test_a_code_finds_its_body_in_a_master_file_that_came_first_and_only_in_its_own_library(upgraded):
    member, other = Member(upgraded, "FIRST", trusted=True), Member(upgraded, "STRANGER")
    member.send(MASTER_TABLE)
    assert "AL-37" not in member.warnings(member.send(CODE_ONLY))
    assert tagged(member, 501, "710") == [f"$a{PALMS}"]
    assert "(FIRST)MF-000203" in upgraded.get(f"/v1/authorities/{member.id(501)}/record")["mnemonic"]
    assert "AL-37" in other.warnings(other.send(CODE_ONLY)) and tagged(other, 501, "710") == []

    def printed(who):
        return checked(who.http.post("/v1/aldoc/printed-entries", content=CODE_ONLY)).json()["results"][0]

    assert printed(member)["lines"][1:] == [PALMS, "آفات التمور."]
    assert "000203" in printed(other)["omissions"][0]


def test_records_follow_a_master_file_that_comes_later_changes_and_is_reverted(upgraded):
    member = Member(upgraded, "LATER", trusted=True)
    books = "ISN: 1\nB220: ^d9\nB230: السدود\n\nISN: 2\nB220: ^d9^eقسم الآبار\nB230: الآبار\n".encode()
    member.send(books)
    assert tagged(member, 1, "710") == []
    first = member.send(
        "ISN: 1\nB220: ^aهيئة الري^bحمص^cسر^d9\nVARIANT: مصلحة السقي\n\nISN: 2\nB220: ^d9^eقسم الآبار\n".encode()
    )
    assert (first["records"], first["accepted"]) == (2, 2)
    assert tagged(member, 2, "710") == ["$aهيئة الري (حمص، سوريا).$bقسم الآبار"]
    assert "مصلحة السقي" in lines(upgraded.get(f"/v1/authorities/{member.id(1)}/record")["mnemonic"], "410")[0]
    assert member.send(books)["unchanged"] == 2
    renamed = member.send("B224\tB221\n9\tمؤسسة المياه الجوفية\n".encode())
    assert tagged(member, 1, "710") == ["$aمؤسسة المياه الجوفية"]
    member.revert(renamed)
    assert tagged(member, 1, "710") == ["$aهيئة الري (حمص، سوريا)"]
    member.revert(first)
    assert tagged(member, 1, "710") == []


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        (MASTER_TAGGED.decode(), ["MF-000201", "MF-000202", "MF-000203"]),
        ("ISN: 8\nB210: ^aحسين^bطه\n", ["MF-ISN8"]),
        ("CODE: 77\nJURISDICTION: تونس\n", ["MF-77"]),
        ("ISN: ٣١\nTITLE: الأيام\nLANTEX: ع\nISN = 32\nB230: الأيام\n", ["31", "32"]),
        ("!ID 000007\n!v024!Soils\n!v070!Hudson, N.\n!v900!x\n", ["7"]),
        ("mfn=     7\n 24  «Soils»\n 70  «Hudson, N.»\n900  «x»\n..\n", ["7"]),
        ("MFN: 7\nA110: TN:85:00501\nB230: الأيام\n", ["TN:85:00501"]),
    ],
)
def test_the_number_of_a_tagged_record(upgraded, text, numbers):
    found = verdicts(upgraded, text.encode())
    assert [(one["record"], one["outcome"]) for one in found] == [(number, "accepted") for number in numbers]


def test_what_the_first_release_stored_is_resolved_and_does_not_double(upgraded):
    member = Member(upgraded, "OLD", trusted=True)
    before = set(member.numbers())
    assert len(before) == 7 and sum(number.startswith("isis-") for number in before) == 6

    member.send("ISN: 900\nB220: ^d000202\nB230: السكان\n".encode())
    assert tagged(member, 900, "710") == ["$aالمعهد الوطني للإحصاء (الرباط، المغرب)"]
    assert tagged(member, "TN:85:00501", "710") == [f"$a{PALMS}"]

    edited = TWO_CITIES.replace("دليل الصادرات".encode(), "كشاف المصدرين".encode())
    sent = member.send(b"\n".join([edited, CODE_ONLY, "ISN: 40\nA190: X\nB230: تقرير الموانئ\n".encode()]))
    now = set(member.numbers())
    assert (now - before, sent["withdrawn"]) == ({"900", "31", "32", "501"}, 5)
    assert [member.export().count(f"={title}") for title in ("245  00$aتقرير المطارات", "245  00$aتقرير الموانئ")] == [
        1,
        0,
    ]

    assert member.send(b"!ID 1\n!v024!Tidal power\n!v070!Baker, A.\n")["withdrawn"] == 0, "another database's MFN 1"
    assert member.send(b"!ID 1\n!v024!Soil erosion control\n!v070!Hudson, N.\n")["withdrawn"] == 1

    assert member.revert(sent)["left"] == 0
    assert len(set(member.numbers()) & before) == 6 and "31" not in member.numbers()
    assert tagged(member, "TN:85:00501", "710") == [f"$a{PALMS}"]
    assert not faults(upgraded)


def test_republishing_sends_resolved_records_and_those_under_old_numbers(upgraded):
    member = Member(upgraded, "RESENT", trusted=True)
    member.send(CODE_ONLY)
    member.send(MASTER_TAGGED)
    checked(upgraded.admin.post("/v1/services/ingest/republish"))
    upgraded.settle()
    events = [json.loads(one.value) for one in messages_on(upgraded, "records.v1")]
    newest = {(one["library"], one["control_number"]): one for one in events}
    assert PALMS in json.dumps(newest["RESENT", "501"]["headings"], ensure_ascii=False)
    assert "cannot be read from its file again" not in (upgraded.folder / "all.log").read_text("utf-8")
