"""Faults in the form of corporate headings, and the heading builder, through the routes."""

import pytest

from mustanad_authority.api.heading_parts import HeadingParts
from tests.cataloguing.routes import Routes
from tests.cataloguing.shorthand import BOOK, cases
from tests.support.needs import ROOT

CASES = ROOT / "tests/cases"
OF_FORM = {"CM-7", "CM-46", "CM-47", "CM-53", "CM-60", "CM-63", "CM-67", "CM-68", "CM-76", "CM-101"}
FORMS = [
    [cell.strip() for cell in line.split("|")]
    for line in (CASES / "corporate-forms.txt").read_text("utf-8").splitlines()
    if line and line[0] != "#"
]
routes = Routes()


def warned(checked):
    return {finding["rule"] for finding in checked["findings"]} & OF_FORM


def offered(checked, rule):
    return [field for offer in checked["offers"] if offer["rule"] == rule for field in offer["fields"]]


@pytest.mark.parametrize(("heading", "rule", "mended"), FORMS, ids=range(len(FORMS)))
def test_a_fault_is_warned_of_with_its_mend_and_a_near_miss_is_not(heading, rule, mended):
    checked = routes.check(f"110 {heading}")
    assert warned(checked) == set(rule.split())
    assert offered(checked, rule)[:1] == ([f"=110  {mended}"] if mended else [])
    if mended:
        assert warned(routes.check(f"110 {mended}")) == set()


def test_each_whole_record_is_told_its_fault():
    expected = [
        ("CM-46", r"=110  2\$aجامعة حلب.$bكلية الصيدلة"),
        ("CM-7", r"=110  1\$aالبحرين.$bوزارة الإعلام"),
        ("CM-67", None),
        ("CM-67", r"=110  1\$aقطر.$bسفارة (فرنسا)"),
        ("CM-63", r"=110  1\$aالمغرب.$bمحكمة الاستئناف (الرباط)"),
        ("CM-53", r"=110  1\$aالجزائر.$bالرئيس (1965-1978 : بومدين)"),
        ("CM-53", r"=110  1\$aبريطانيا.$bحاكم (1952-2022 : إليزابيث الثانية)"),
        ("CM-101", r"=500  1\$wr$iعضو :$aشومان، عبد الحميد"),
        ("CM-60", r"=110  1\$aالكويت.$bمجلس الأمة.$bلجنة الميزانية"),
    ]
    records = (CASES / "books/headings-to-warn-of.mrk").read_text("utf-8").strip().split("\n\n")
    for text, (rule, mended) in zip(records, expected, strict=True):
        checked = routes.check(*text.splitlines())
        assert (warned(checked), next(iter(offered(checked, rule)), None)) == ({rule}, mended)


def test_a_books_headings_are_warned_of_too():
    checked = routes.check(BOOK, r"245 00$aTitle", r"710 1\$aQatar.$bEmbassy (Paris),$eissuing body.")
    assert [(finding["rule"], finding["tag"]) for finding in checked["findings"]] == [("CM-67", "710")]


@pytest.mark.parametrize(
    ("heading", "link", "fitting"),
    [
        (r"110 2\$aبنیاد سعدی", r"500 1\$wr$iپسین :$aحداد، غلامعلی", "بنیان‌گذار :"),
        (r"100 1\$aFord, Henry", r"510 2\$wb$aFord Foundation", "Employer:"),
        (r"110 2\$aFord Foundation", r"500 3\$wr$iFounder:$aFord (Family)", "Founding family:"),
        (r"100 1\$aClay, Cassius", r"500 1\$wr$iSuccessor:$aAli, Muhammad", None),
        (r"110 2\$aFord Foundation", r"500 1\$aFord, Henry", None),
        (r"151 \\$aCeylon", r"551 \\$wb$aSri Lanka", None),
    ],
)
def test_a_designator_must_fit_both_entities_and_those_that_do_are_offered(heading, link, fitting):
    source = r"040 \\$aX$b" + ("eng" if heading.isascii() else "per")
    checked = routes.check(source, heading, link)
    links = offered(checked, "CM-101")
    assert (warned(checked), bool(links)) == (({"CM-101"}, True) if fitting else (set(), False))
    if fitting:
        assert any(f"$i{fitting}$a" in field for field in links)
        assert warned(routes.check(source, heading, *links)) == set()


@pytest.mark.parametrize(
    ("qualifiers", "written", "coded"),
    [
        ({"years": ["1425 هـ"]}, "1425 هـ", "$q[2004,2005]"),
        ({"years": [1380, "١٤٠٠ هـ"]}, "1380-1400 هـ", "$q[1960,1961]$r[1979,1980]"),
        ({"years": ["1383 ش", None]}, "1383 ش-", "$q[2004,2005]"),
        ({"years": ["1400 هـ", 2004]}, "1400 هـ-2004", "$q[1979,1980]$r2004"),
        ({"active": ["القرن 19"]}, "اشتهر في القرن 19", "$s18XX"),
        ({"active": ["القرن 19", "القرن 20"]}, "اشتهر في القرن 19-20", "$s18XX$t19XX"),
        ({"years": ["القرن الرابع عشر الهجري", None]}, "اشتهر في القرن الرابع عشر الهجري", "$s[1882..1979]"),
        ({"active": ["سده ۱۴"], "language": "fa"}, "فعال سده ۱۴", None),
        ({"active": ["19th century"], "language": "en"}, "active 19th century", "$s18XX"),
    ],
)
def test_a_year_keeps_its_era_and_is_coded_in_gregorian(qualifiers, written, coded):
    years = {key: value for key, value in qualifiers.items() if key != "language"}
    built = routes.build(type="body", name="جمعية الري", qualifiers=years, language=qualifiers.get("language")).json()
    assert built["text"] == f"جمعية الري ({written})"
    assert built["attributes"] == ([rf"=046  \\{coded}$2edtf"] if coded else [])
    assert "CM-102" not in {one["rule"] for one in routes.check(*built["attributes"], built["heading"])["findings"]}


@pytest.mark.parametrize(
    ("name", "meeting", "text"),
    [
        ("الملتقى الخامس للرواية", {"number": 5, "years": ["1425 هـ"]}, "الملتقى للرواية (5 : 1425 هـ)"),
        (
            "ندوة المياه الحادية عشرة لعام 1425 هـ",
            {"number": "الحادية عشرة", "years": ["1425 هـ"]},
            "ندوة المياه (11 : 1425 هـ)",
        ),
        ("سومین همایش ملی آب", {"number": "۳", "day": ["1383 ش", 2, 9]}, "همایش ملی آب (3 : 1383 ش 2 9)"),
        ("Third Conference on Dates, 1993", {"number": 3, "years": [1993]}, "Conference on Dates (3 : 1993)"),
        ("ندوة العالم الثالث", {"number": 3}, "ندوة العالم الثالث (3)"),
        ("مؤتمر رؤية 2030", {"number": 2, "years": [2019]}, "مؤتمر رؤية 2030 (2 : 2019)"),
    ],
)
def test_a_meetings_name_loses_the_number_and_year_that_are_given_beside_it(name, meeting, text):
    built = routes.build(type="meeting", name=name, meeting=meeting).json()
    assert (built["text"], built["findings"]) == (text, [])


def test_an_ordinal_that_is_not_confirmed_stays_and_is_warned_of():
    built = routes.build(type="meeting", name="الملتقى الخامس للرواية", meeting={"years": [2004]}).json()
    assert (built["text"], warned(built)) == ("الملتقى الخامس للرواية (2004)", {"CM-76"})
    typed = routes.check(r"111 2\$aالملتقى الخامس للرواية$n(5 :$d2004)")
    assert (warned(typed), offered(typed, "CM-76")) == ({"CM-76"}, [r"=111  2\$aالملتقى للرواية$n(5 :$d2004)"])


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"qualifiers": {"years": ["ت. 1425 هـ"]}}, "not a year"),
        ({"qualifiers": {"years": ["1425 تفاحة"]}}, "not a year"),
        ({"qualifiers": {"years": ["1425 هـ", "1990 م"]}}, "earlier year first"),
        ({"qualifiers": {"active": ["القرن 20", "القرن 19"]}}, "earlier year first"),
        ({"meeting": {"years": ["القرن 19"]}}, "not by a century"),
        ({"colour": "red"}, "has no part"),
    ],
)
def test_a_wrong_year_or_part_is_refused_with_its_cause(parts, cause):
    refused = routes.build(type="body", name="جمعية الري", **parts)
    assert refused.status_code == 422 and cause in refused.json()["detail"]


def test_the_builders_request_has_a_schema_that_admits_the_guides_examples():
    document = routes.get("/openapi.json")
    request = document["paths"]["/v1/headings"]["post"]["requestBody"]["content"]["application/json"]["schema"]
    assert request["properties"]["type"]["enum"] == ["body", "jurisdiction", "meeting"]
    assert "years" in document["components"]["schemas"]["HeadingSession"]["properties"]
    for case in cases("build"):
        HeadingParts.model_validate(case["parts"])
