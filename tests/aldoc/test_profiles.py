"""Profiles: the shipped ones on real ISIS exports, and a library's own."""

import json

import pytest

from mustanad_aldoc import ProfileError, convert, load_profile, recognise
from mustanad_formats import read_records
from mustanad_marc.mnemonic import format_field
from tests.support import needs


def shown(record, *tags):
    return [format_field(field)[1:].replace("\\", "#") for field in record.tagged(*tags)]


@pytest.mark.parametrize(("name", "count"), [("CDS-sorted", 150), ("marcuni", 58), ("marcutf8", 4), ("rda", 791)])
def test_real_exports_convert_with_a_title_and_a_number_of_their_own(name, count):
    with needs.public_data(f"formats/cds-isis/{name}.iso").open("rb") as file:
        records = [item.record for item in read_records(file)]
    assert len({record.control("001") for record in records}) == len(records) == count
    assert all(record.first("245").first("a") for record in records)
    assert all(len(field.first("a") or "extent") > 1 for record in records for field in record.tagged("300"))


@pytest.mark.parametrize(
    ("fields", "name"),
    [
        ([("B 230", "Title")], "aldoc"),
        ([("TITLE", "Title"), ("LANTEX", "A")], "aldoc"),
        ([("TITLE", "Title"), ("AUTHOR", "Name")], None),
        ([("24", "Title"), ("70", "Name")], "cds"),
        ([("024", "8 ^a123"), ("245", "10^aTitle"), ("070", "0 ^aX")], "marc"),
        ([("200", "1 ^aA UNIMARC title"), ("100", "  ^a19870101d1987")], None),
        ([("001", "Hello"), ("004", "سلام")], None),
    ],
)
def test_a_database_is_recognised_by_its_tags(fields, name):
    assert recognise(fields) == name


def test_unknown_tags_are_refused_with_the_setting_that_settles_them():
    record, (finding,) = convert([("10", "Name"), ("20", "Title")])
    assert (record, finding.severity) == (None, "error")
    assert "010, 020" in finding.message.en
    assert all("profile" in text for text in finding.mend)


def test_cds_filing_marks_terms_and_conferences():
    fields = [
        ("24", "<Il >libro"),
        ("70", "<Mc=mac>Lean, Ian"),
        ("69", "On: <a/b><c>"),
        ("72", "Book Fair^pRome^d1970"),
    ]
    assert shown(convert(fields).record, "100", "245", "650", "711") == [
        "100  1#$aMcLean, Ian",
        "245  13$aIl libro",
        "650  #4$aa/b",
        "650  #4$ac",
        "711  2#$aBook Fair$d(1970 :$cRome)",
    ]
    assert shown(convert([*fields, ("12", "Congress")]).record, "100", "111") == ["111  2#$aCongress"]


def test_marc_tags_recover_the_leader_and_trimmed_indicators():
    leader = [("300", "c"), ("300", "g"), ("300", "m"), ("301", "7")]
    fields = [
        ("1", "9"),
        ("100", "1^aA, B"),
        ("245", "1#^AT"),
        ("300", "^a9 p."),
        ("650", "0^aS"),
        ("110", "^iop^t2016"),
    ]
    record = convert(leader + fields).record
    assert (record.leader[5:8], record.leader[17], record.control("001")) == ("cgm", "7", "9")
    assert shown(record, "100", "110", "245", "300", "650", "990") == [
        "100  1#$aA, B",
        "245  1#$aT",
        "300  ##$a9 p.",
        "650  #0$aS",
        "990  ##$t110$a^iop^t2016",
    ]


def test_marc_tags_may_hold_an_authority_record():
    record = convert([("008", "870101n| azannaabn          |a aaa      "), ("100", "0 ^aAverroes")]).record
    assert record.is_authority


OWN = {
    "fields": {
        "1": "ISN",
        "10": {"to": "B210", "subfields": {"s": "B211", "f": "B212"}, "split": "%"},
        "20": "TITLE",
        "30": {"to": "082", "indicators": "04"},
        "90": "private",
    }
}


@pytest.mark.parametrize("profile", [OWN, json.dumps(OWN), load_profile(OWN)])
def test_another_database_needs_only_a_profile(profile):
    fields = [("001", "٧"), ("010", "^fطه^sحسين%^sأمين^fأحمد"), ("020", "الأيام"), ("030", "892.7"), ("090", "paid")]
    record, findings = convert(fields, profile)
    assert (record.control("001"), findings) == ("7", ())
    assert shown(record, "082", "100", "245", "700", "991") == [
        "082  04$a892.7",
        "100  1#$aحسين، طه",
        "245  12$aالأيام",
        "700  1#$aأمين، أحمد",
        "991  ##$t090$apaid",
    ]


def test_the_letter_of_an_aldoc_tag_is_never_guessed():
    assert not convert([("B230", "T"), ("210", "A, B")], "aldoc").record.first("100")
    assert convert([("B230", "T"), ("210", "A, B")], {"extends": "aldoc", "fields": {"210": "B210"}}).record.first(
        "100"
    )


@pytest.mark.parametrize(
    ("profile", "cause"),
    [
        ("aldok", "did you mean 'aldoc'"),
        ("../fields", "shipped profile"),
        ('{"fields": ', "not valid JSON"),
        ([], "must be an object"),
        ({}, "maps no tag"),
        ({"feilds": {}}, "did you mean 'fields'"),
        ({"extends": "cds", "checks": "yes"}, "`checks` of the profile must be true or false"),
        ({"fields": {"10": "B999"}}, "field 010: 'B999' is not an ALDOC tag"),
        ({"fields": {"10": "B230", "010": "B210"}}, "tag 010 twice"),
        ({"fields": {"10": {"split": ";"}}}, "field 010 needs `to`"),
        ({"fields": {"10": 245}}, "field 010 must be"),
        ({"fields": {"10": {"to": "245", "indicators": "x"}}}, "`indicators`"),
        ({"fields": {"10": {"to": "245", "subfields": {"a": "B230"}}}}, "MARC subfield code"),
        ({"fields": {"10": {"to": "C210", "terms": "<"}}}, "`terms`"),
        ({"fields": {"10": "VARIANT"}}, "master"),
        ({"extends": "marc", "fields": {"10": "B230"}}, "map to a MARC tag"),
        ({"extends": "marc", "leader": {"300": [99]}}, "positions"),
        ({"extends": "aldoc", "bodies": {"1": {"city": "Tunis"}}}, "needs a `name`"),
        ({"extends": "aldoc", "countries": {"بج": "ZZ"}}, "ISO 3166"),
    ],
)
def test_a_bad_profile_names_its_fault(profile, cause):
    with pytest.raises(ProfileError, match=cause):
        load_profile(profile)
