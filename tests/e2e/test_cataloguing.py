"""The cataloguing rules that need a running catalogue: series, the thesaurus view, and all that are called applied."""

import pytest

from mustanad_marc.mnemonic import parse_record
from tests.cataloguing import applied_rules, claims
from tests.support.needs import ROOT
from tests.support.records import authority, book
from tools.harness.catalogue import checked

pytestmark = pytest.mark.long_on_servers

BOOKS = ROOT / "tests/cases/books"
SERIES = "=008  240301nn azzaaaaan           n ana     d"
SHARJAH, DAMASCUS = r"=264  \1$aالشارقة :$bدائرة الثقافة،$c2015", r"=260  \\$aدمشق :$bدار الفكر للنشر والتوزيع،$c1999"
AUTHORITIES = {
    "damascus": [
        r"=130  \0$aكتاب الرافد (دمشق)",
        r"=642  \\$a7$5OWN",
        r"=643  \\$aدمشق$bدار الفكر",
        r"=645  \\$an$5REL",
    ],
    "culture": [r"=130  \0$aآفاق ثقافية (دمشق)", r"=643  \\$aدمشق$bوزارة الثقافة"],
    "plain": [r"=130  \0$aعالم المعرفة", r"=643  \\$aالكويت$bالمجلس الوطني للثقافة"],
    "persian": [r"=130  \0$aمیراث مکتوب (تهران)", r"=642  \\$aشماره ۱۲", r"=645  \\$at"],
    "english": [r"=130  \0$aOccasional papers (Gulf Research Center)", r"=642  \\$ano. 3"],
    "paired": [
        r"=130  \0$aIqraʼ (Cairo, Egypt)",
        r"=642  \\$a5",
        r"=643  \\$aالقاهرة$bدار المعارف",
        r"=730  \4$wna$aاقرأ (القاهرة، مصر)",
    ],
}
#: What each record is sent with, and the 4XX, 830 and 880 that must come back, less their $0. None: as they were sent.
RECORDS = {
    "marked": (
        [SHARJAH, r"=490  1\$aكتاب الرافد : سلسلة شهرية ؛$vالعدد الأربعون"],
        [r"=490  1\$aكتاب الرافد : سلسلة شهرية ؛$vالعدد الأربعون", r"=830  \0$aكتاب الرافد (الشارقة) ؛$vع. 40"],
    ),
    "namesake": (
        [DAMASCUS, r"=490  1\$aكتاب الرافد ؛$v3", r"=830  \0$aكتاب الرافد ؛$vرقم 3."],
        [r"=490  1\$aكتاب الرافد ؛$v3", r"=830  \0$aكتاب الرافد (دمشق) ؛$vرقم 3."],
    ),
    "persian": (
        [r"=260  \\$aتهران :$bمرکز پژوهشی", r"=490  1\$aميراث مکتوب ؛$v85"],
        [r"=490  1\$aميراث مکتوب ؛$v85", r"=830  \0$aمیراث مکتوب (تهران) ؛$vشماره ۸۵"],
    ),
    "english": (
        [r"=260  \\$aDubai :$bThe Gulf Research Center,", r"=440  \0$aOccasional papers ;$vnumber 14"],
        [r"=490  1\$aOccasional papers ;$vnumber 14", r"=830  \0$aOccasional papers (Gulf Research Center) ;$vno. 14"],
    ),
    "paired": (
        [
            r"=490  1\$6880-01$aIqraʼ ;$vʻadad 9",
            r"=880  1\$6490-01/(3/r$aاقرأ ؛$vعدد 9",
            r"=880  \\$6260-00/(3/r$bدار المعارف بمصر",
        ],
        [
            r"=490  1\$6880-01$aIqraʼ ;$vʻadad 9",
            r"=830  \0$6880-02$aIqraʼ (Cairo, Egypt) ;$v9",
            r"=880  1\$6490-01/(3/r$aاقرأ ؛$vعدد 9",
            r"=880  \\$6260-00/(3/r$bدار المعارف بمصر",
            r"=880  \0$6830-02/(3/r$aاقرأ (القاهرة، مصر) ؛$v9",
        ],
    ),
    "other-publisher": ([r"=260  \\$aبيروت :$bدار الآداب", r"=490  1\$aكتاب الرافد ؛$v2"], None),
    "other-ministry": ([r"=260  \\$aعمان :$bوزارة الثقافة", r"=490  1\$aآفاق ثقافية ؛$v2"], None),
    "no-imprint": ([r"=260  \\$a[د.م.] :$b[د.ن.]", r"=490  1\$aكتاب الرافد ؛$v2"], None),
    "other-title": ([SHARJAH, r"=490  1\$aكتب الرافد ؛$v2"], None),
    "other-qualifier": ([SHARJAH, r"=830  \0$aكتاب الرافد (بغداد) ؛$vالعدد 2"], None),
    "traced-otherwise": ([SHARJAH, r"=490  1\$aكتاب الرافد ؛$v2", r"=830  \0$aإصدارات الشارقة ؛$v2"], None),
    "not-traced-here": ([DAMASCUS, r"=490  1\$aكتاب الرافد ؛$v2"], None),
    "no-practice": ([r"=490  0\$aعالم المعرفة ؛$v2"], None),
    "volume": ([SHARJAH, r"=830  \0$aكتاب الرافد (الشارقة) ؛$vمج. 2"], None),
    "two-levels": ([SHARJAH, r"=830  \0$aكتاب الرافد (الشارقة) ؛$vالسنة 3، العدد 2"], None),
    "repeated": ([SHARJAH, r"=830  \0$aكتاب الرافد (الشارقة) ؛$vالعدد 2 مكرر"], None),
    "year": ([SHARJAH, r"=830  \0$aكتاب الرافد (الشارقة) ؛$v2015"], None),
    "pirate": (
        [DAMASCUS, r"=440  \0$aعالم المعرفة ؛$v2"],
        [r"=490  1\$aعالم المعرفة ؛$v2", r"=830  \0$aعالم المعرفة ؛$v2"],
    ),
}


@pytest.fixture(scope="module")
def loaded(catalogue):
    """Some of the records arrive before their series, and some after."""
    catalogue.load("REL", (BOOKS / "series-records.mrk").read_bytes())
    catalogue.send("REL", (BOOKS / "series-authorities.mrk").read_bytes())
    catalogue.send("REL", [authority(number, SERIES, *lines) for number, lines in AUTHORITIES.items()])
    catalogue.send("REL", applied_rules.RECORDS)
    catalogue.load("REL", [book(number, *lines) for number, (lines, _) in RECORDS.items()])
    return catalogue


def exported(catalogue, library="REL", **params):
    answer = catalogue.public.get("/v1/exports/records", params={"library": library, "format": "mrk", **params})
    records = [text.splitlines() for text in checked(answer).text.replace("\r", "").strip().split("\n\n")]
    return {lines[1][6:]: lines for lines in records}


@pytest.fixture(scope="module")
def corrected(loaded):
    return exported(loaded)


def series(lines):
    return sorted(line.partition("$0(Mustanad)")[0] for line in lines if line[1] in "48")


def id_of(catalogue, heading):
    return next(one["id"] for one in catalogue.get("/v1/search", q=heading)["results"] if one["heading"] == heading)


def test_a_statement_comes_back_traced_and_numbered_the_first_time(loaded, corrected):
    entry = rf"=830  \0$aكتاب الرافد (الشارقة) ؛$vع. {{}}$0(Mustanad){id_of(loaded, 'كتاب الرافد (الشارقة)')}"
    assert corrected["x4"][-2:] == [r"=490  1\$aكتاب الرافد ؛$vالعدد 40", entry.format(40)]
    assert corrected["x5"][-1] == r"=490  0\$aكتاب الرافد ؛$v41"
    assert corrected["x6"][-2:] == [r"=490  1\$aكتاب الرافد ؛$vالعدد 42", entry.format(42)]


@pytest.mark.parametrize("number", RECORDS)
def test_a_series_changes_only_where_title_and_imprint_settle_it(corrected, number):
    sent, expected = RECORDS[number]
    assert series(corrected[number]) == series(expected or sent)


def test_the_same_title_from_another_publisher_is_not_linked(corrected):
    assert "$0" not in "".join(corrected["pirate"])


def test_the_report_names_what_is_left_to_the_cataloguer(loaded):
    rows = loaded.get("/v1/exports/changes", library="REL")["results"]
    held = {(row["reasons"][0], *row["examples"], row["after"]) for row in rows if row["tag"] == "490"}
    assert {row for row in held if row[0] != "series-entry"} == {
        ("series-untraced", "x5", "كتاب الرافد (الشارقة)"),
        ("series-not-traced", "not-traced-here", "كتاب الرافد (دمشق)"),
    }
    numbered = {(row["before"], row["after"]) for row in rows if row["reasons"] == ["series-numbering"]}
    assert ("كتاب الرافد (الشارقة) ; العدد 42", "كتاب الرافد (الشارقة) ; ع. 42") in numbered


def test_a_record_being_typed_is_told_by_its_librarys_practice(loaded):
    def check(library):
        typed = "\n".join((r"=245  00$aTitle", SHARJAH, r"=490  0\$aكتاب الرافد ؛$v41"))
        found = checked(loaded.public.post("/v1/checks", params={"library": library}, json={"mnemonic": typed})).json()
        return [one["rule"] for one in found["findings"]], [one["fields"] for one in found["offers"]]

    assert check("REL") == (["MA-116"], [[r"=830  \0$aكتاب الرافد (الشارقة) ؛$vع. 41"]])
    assert check("OTHER") == ([], [])


def test_links_alone_add_no_entry(loaded):
    assert series(exported(loaded, flip=False)["marked"]) == series(RECORDS["marked"][0])


def test_the_thesaurus_view_lists_a_terms_relations_both_ways(loaded):
    falcons, raptors = id_of(loaded, "الصقور"), id_of(loaded, "الطيور الجارحة")

    def entries(id):
        return [tuple(row.values()) for row in loaded.get(f"/v1/authorities/{id}/thesaurus", lang="ar")["entries"]]

    assert entries(falcons) == [
        ("used_for", "مستخدم لـ", "البزاة", None),
        ("broader_term", "مصطلح عام", "الطيور الجارحة", raptors),
    ]
    assert entries(raptors) == [("narrower_term", "مصطلح ضيق", "الصقور", falcons)]
    assert loaded.public.get("/v1/authorities/m99999/thesaurus").status_code == 404


def test_the_console_builds_with_an_era_and_shows_the_findings(loaded):
    parts = {"type": "meeting", "name": "الملتقى الخامس للرواية", "held": "1425 هـ"}
    assert "الملتقى للرواية (5 : 1425 هـ)" in checked(loaded.public.get("/build", params=parts | {"number": 5})).text
    assert "CM-76" in checked(loaded.public.get("/build", params=parts)).text


def test_each_rule_that_the_manual_calls_applied_is_applied_by_a_route(loaded, corrected):
    shown = applied_rules.evidence(loaded, corrected, id_of)
    reached = {rule for rules, expected, answer in shown if expected in answer for rule in claims.numbers(rules)}
    assert (claims.applied() | claims.ON_LOADING) - reached == set()


def test_corrected_records_come_back_the_same_and_a_new_643_reaches_the_records(loaded, corrected):
    loaded.send("REL", [parse_record(lines) for lines in corrected.values()])
    moved = [*AUTHORITIES["culture"], r"=643  \\$aعمان$bوزارة الثقافة"]
    loaded.load("REL", [authority("culture", SERIES, *moved)])
    again = exported(loaded)
    assert [number for number in corrected if again[number] != corrected[number]] == ["other-ministry"]
    assert series(again["other-ministry"])[-1] == r"=830  \0$aآفاق ثقافية (دمشق) ؛$v2"
