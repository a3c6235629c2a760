"""ALDOC worksheets and master-file records as MARC 21."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_aldoc import convert, master_file, printed_entry, profile_names, recognise
from mustanad_aldoc.dictionary import definitions
from mustanad_cataloguing import check_record
from mustanad_marc.identifiers import heading_identifiers, record_identifiers
from mustanad_marc.mnemonic import format_field

#: A book with every essential field and nothing to report.
BOOK = {
    "ISN": "12", "A130": "^aك", "A160": "تو", "B230": "الفهرسة : دليل عملي", "B540": "ع", "B620": "1987",
    "B630": "1987", "B640": "^a200 ص.^bإيض. ؛ 24 سم", "E520": "2", "E540": "07", "C210": "/ الفهرسة / / الحوسبة /",
    "E570": "ع", "E600": "سلمى", "E610": "ن", "E620": "ن", "E630": "ن",
}  # fmt: skip


def book(*more, profile="aldoc", **changed):
    return convert([*(BOOK | changed).items(), *more], profile)


def lines(result, *tags):
    return [format_field(field)[1:].replace("\\", "#") for field in result.record.tagged(*tags)]


def rules(result):
    return [finding.rule for finding in result.findings]


def test_a_correct_worksheet_has_no_findings():
    result = book(B610="^aالمركز^bتونس^cتو")
    assert result.findings == ()
    assert result.record.control("008") == "700101s1987    ti |||||||||||||||||ara d"
    assert lines(result, "245", "264", "300", "650") == [
        "245  02$aالفهرسة :$bدليل عملي",
        "264  #1$aتونس :$bالمركز،$c1987",
        "300  ##$a200 ص. :$bإيض. ؛$c24 سم",
        "650  #4$aالفهرسة",
        "650  #4$aالحوسبة",
    ]


@pytest.mark.parametrize(
    "fields",
    [
        [("B210", "^aHusayn^bTaha"), ("B210", "^aAmin^bAhmad")],
        [("b 210", "\x1fAHusayn\x1fBTaha"), ("210 B", "^1Amin^2Ahmad")],
        [("Author", "Husayn, Taha"), ("AUTHOR", "Amin^bAhmad")],
        [("B211", "Husayn"), ("B212", "Taha"), ("B211", "Amin"), ("B212", "Ahmad")],
        [("B212", "Taha"), ("B211", "Husayn"), ("B212", "Ahmad"), ("B211", "Amin")],
        [("B211", "Husayn"), ("B211", "Amin"), ("B212", "Taha"), ("B212", "Ahmad")],
    ],
)
def test_every_way_of_exporting_subfields_gives_the_same_authors(fields):
    assert lines(book(*fields), "100", "700") == ["100  1#$aHusayn, Taha", "700  1#$aAmin, Ahmad"]


def test_a_role_that_could_be_either_authors_is_given_to_neither():
    result = book(("B211", "Husayn"), ("B211", "Amin"), ("B212", "Taha"), ("B212", "Ahmad"), ("B213", "J2"))
    assert rules(result) == ["AL-4"]
    assert not any(field.first("4") for field in result.record.fields)


def test_dates_qualifier_and_role_get_their_own_subfields():
    result = book(("B210", "^aحسين^bطه، 1889-1973^cJ1"), ("B210", "^aحداد^bسمير (مهندس)^cG1"))
    assert lines(result, "100", "700") == [
        "700  1#$aحسين، طه،$d1889-1973،$eمترجم$4trl",
        "700  1#$aحداد، سمير$c(مهندس)،$eمحرر$4edt",
    ]


@pytest.mark.parametrize(
    ("more", "main"),
    [
        ([("B210", "A, B")] * 3, ["100"]),
        ([("B210", "A, B")] * 4, []),
        ([("B220", "Unesco")], []),
        ([("B710", "Book Fair")], ["111"]),
        ([("B710", "Book Fair"), ("B210", "A, B")], ["100"]),
        ([("E700", "ألف ليلة وليلة"), ("B210", "A, B")], ["130"]),
        ([("E700", "[الأيام]"), ("B210", "A, B")], ["100", "240"]),
        ([("E700", "[قوانين الخ.]"), ("B220", "تونس")], ["110", "243"]),
    ],
)
def test_choice_of_main_entry(more, main):
    assert [field.tag for field in book(*more).record.fields if "100" <= field.tag < "245"] == main


def test_an_affiliation_is_not_an_author():
    one = book(("B210", "Amin, Ahmad"), ("B220", "^aCairo University^fD"))
    assert lines(one, "100", "710") == ["100  1#$aAmin, Ahmad$uCairo University"]
    two = book(("B210", "Amin, Ahmad"), ("B210", "Husayn, Taha"), ("B220", "^aCairo University^fد"))
    assert lines(two, "500", "710") == ["500  ##$aAffiliation: Cairo University"]


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("مصر. وزارة الثقافة", "1#$aمصر.$bوزارة الثقافة"),
        ("St. Joseph University. Library", "2#$aSt. Joseph University.$bLibrary"),
        ("Arab Fund - Library", "2#$aArab Fund - Library"),
    ],
)
def test_only_a_full_stop_parts_a_body_from_its_unit(name, heading):
    assert lines(book(B220=name), "710") == [f"710  {heading}"]


@pytest.mark.parametrize(("rest", "found"), [("^d1981/04/30-25^e4", []), ("^d4^e1981/04/30-25", ["AL-33"])])
def test_a_meetings_date_and_number_are_read_by_shape(rest, found):
    result = book(B710="^aمؤتمر الثروة المعدنية^bعمان" + rest)
    assert lines(result, "111") == ["111  2#$aمؤتمر الثروة المعدنية$n(4 :$d1981 :$cعمان)"]
    assert rules(result) == found


@pytest.mark.parametrize(
    ("levels", "host", "leader", "expected"),
    [
        ("^aA^bS", {"B410": "Review", "B420": "no. 2"}, "b ", ["773  0#$tReview$gno. 2"]),
        ("^aA^bM", {"B330": "Essays", "B660": "0-435-91660-2"}, "a ", ["773  0#$tEssays$z0435916602"]),
        ("^aM^bC", {"B330": "Works", "B340": "vol. 2"}, "mb", ["773  0#$tWorks$gvol. 2"]),
        ("^aم^bد", {"B410": "Papers", "B420": "no. 2"}, "ma", ["490  1#$aPapers ;$vno. 2"]),
        ("^aS", {"B430": "0305-3741"}, "s ", ["022  ##$a0305-3741"]),
    ],
)
def test_levels_decide_the_leader_and_where_the_host_goes(levels, host, leader, expected):
    result = book(A130=levels, **host)
    assert result.record.leader[7] + result.record.leader[19] == leader
    assert lines(result, "020", "022", "490", "773") == expected
    assert result.findings == ()


def test_the_first_language_code_is_not_the_main_language():
    assert book(B230="Le catalogage", B540="A, F").record.control("008")[35:38] == "fre"
    assert book(B230="Catalogue", B540="E, F").record.control("008")[35:38] == "mul"


def test_a_shared_country_code_is_not_guessed_unless_the_profile_settles_it():
    assert (lines(book(A160="بج"), "044"), rules(book(A160="بج"))) == ([], ["AL-72"])
    settled = book(A160="بج", profile={"extends": "aldoc", "countries": {"بج": "BH"}})
    assert (lines(settled, "044"), rules(settled)) == (["044  ##$cbh"], [])


def test_a_state_needs_its_country():
    places = [book(B610=f"^aPress^bTown, WA^c{country}").record.control("008")[15:18] for country in ("US", "AU")]
    assert places == ["wau", "wea"]


def test_a_wrong_isbn_is_kept_as_invalid():
    assert lines(book(B660="0-435-91660-3"), "020") == ["020  ##$z0-435-91660-3"]


@pytest.mark.parametrize(
    ("changed", "rule"),
    [
        ({"E520": ""}, "AL-5"),
        ({"E570": "ل"}, "AL-6"),
        ({"A130": "^aA"}, "AL-8"),
        ({"A130": "^aA^bS"}, "AL-8"),
        ({"TITLE": "عنوان آخر"}, "AL-9"),
        ({"A122": "331.3"}, "AL-13"),
        ({"B230": "دليل ... عملي"}, "AL-20"),
        ({"B230": "Katalog", "B540": "D"}, "AL-21"),
        ({"B410": "سلسلة"}, "AL-23"),
        ({"A130": "^aA^bM", "B330": "مقالات", "B210": "^aحسين^bطه", "B310": "حسين، طه"}, "AL-23"),
        ({"B540": "A"}, "AL-26"),
        ({"B560": "ع"}, "AL-26"),
        ({"B620": "1407 هـ"}, "AL-28"),
        ({"B620": "1987-1989"}, "AL-28"),
        ({"B710": "المؤتمر الرابع للتعريب"}, "AL-31"),
        ({"B220": "^aإدارة النشر^fF"}, "AL-64"),
        ({"B210": "^aالرازي^bأبو عبد الله فخر الدين محمد، 1149-1209"}, "AL-57"),
        ({"B220": "^aالجمهورية اللبنانية^fF"}, "AL-58"),
        ({"B710": "^aندوة الري^bLondon"}, "AL-58"),
        ({"B220": "^aمصر^eرئيس الوزراء (1980-1982)^fF"}, "AL-66"),
        ({"B220": "^aمصر. سفارة^fF"}, "AL-66"),
        ({"E700": "[معاهدات، الخ. تونس]"}, "AL-68"),
        ({"B650": "ج 45/3"}, "AL-77"),
        ({"E150": "H"}, "AL-74"),
        ({"B650": "ج 01-05"}, "AL-76"),
        ({"B210": "de la Mare, Walter"}, "AL-81"),
    ],
)
def test_each_fault_is_reported_alone_and_the_record_still_converts(changed, rule):
    result = book(**changed)
    assert rules(result) == [rule]
    assert result.record.first("245")


@pytest.mark.parametrize("hiding", [{"A190": "CONF"}, {"E120": "^aCATAL"}])
def test_a_hidden_record_is_a_withdrawal_that_leaks_nothing(hiding):
    record = book(B210="حسين، طه", **hiding).record
    assert (record.is_deleted, record.controls, record.fields) == (True, (("001", "12"),), ())


def test_a_profile_says_what_is_public():
    assert not book(E120="^aمحفوظ").record.is_deleted
    profile = {"extends": "aldoc", "public_codes": ["open"], "public_statuses": ["CATAL"]}
    assert not book(A190="OPEN", E120="^aفهرس", profile=profile).record.is_deleted


def test_every_source_field_survives_and_staff_are_set_apart():
    result = book(("Z999", "shelf 4"))
    kept = {field.first("t"): field.first("a") for field in result.record.tagged("990", "991")}
    assert kept == BOOK | {"Z999": "shelf 4"}
    assert [field.tag for field in result.record.fields if "سلمى" in field.values("a")] == ["991"]
    assert rules(result) == ["isis-unmapped"]


def test_a_record_with_no_number_gets_one_from_its_content():
    fields = [("B230", "Café"), ("B210", "A, B")]
    number = convert(fields).record.control("001")
    assert convert([("b 210", "A, B "), ("B230", "Cafe\u0301")]).record.control("001") == number
    assert convert([*fields, ("B340", "vol. 2")]).record.control("001") != number


@pytest.mark.parametrize(
    "changed",
    [
        {"B210": "^aالرازي^bأبو عبد الله فخر الدين محمد"},
        {"B220": "^aمصر. سفارة (تونس)^fF"},
        {"B220": "^aمصر^eالرئيس (1970-1981، السادات)^fF"},
        {"E700": "[معاهدات، الخ.]"},
        {"B650": "ع 154/3"},
    ],
)
def test_a_near_miss_is_not_reported(changed):
    assert rules(book(**changed)) == []


@pytest.mark.parametrize(
    ("dates", "heritage"),
    [("1800-1870", "birth activity death"), ("1850-1920", "birth activity"), ("1895-1960", "birth"), ("1910-", "")],
)
def test_the_profile_says_which_date_makes_a_heritage_name(dates, heritage):
    name = f"^aالقاسمي^bمحمد أبو الفرج، {dates}"
    settings = ("birth", "activity", "death")
    reported = [by for by in settings if rules(book(B210=name, profile={"extends": "aldoc", "heritage_by": by}))]
    assert reported == heritage.split()


UNIVERSITY = [("B224", "000123"), ("B221", "جامعة القاهرة"), ("B222", "الجيزة"), ("B223", "مص /")]
FACULTY = [*UNIVERSITY, ("B225", "كلية الآداب")]
WITH_BODIES = {"extends": "aldoc", "bodies": master_file([FACULTY, UNIVERSITY])}


def test_a_master_record_becomes_an_authority_record_with_its_earlier_name_apart():
    fields = [*UNIVERSITY, ("VARIANT", "Cairo University"), ("EARLIER", "جامعة فؤاد الأول")]
    result = convert(fields)
    assert (recognise(fields), result.record.is_authority, result.findings) == ("aldoc-master", True, ())
    assert lines(result, "110", "370", "410", "510") == [
        "110  2#$aجامعة القاهرة",
        "370  ##$cمصر$eالجيزة",
        "410  2#$aCairo University",
        "510  2#$wa$aجامعة فؤاد الأول",
    ]


@pytest.mark.parametrize(
    ("fields", "heading"),
    [
        ([("B211", "فيصل"), ("NUMERATION", "الأول"), ("RANK", "ملك العراق")], "100  0#$aفيصل$bالأول،$cملك العراق"),
        ([("B211", "Husayn"), ("B212", "Taha"), ("DATES", "1889-1973")], "100  1#$aHusayn, Taha,$d1889-1973"),
        ([("B221", "تونس")], "151  ##$aتونس"),
        ([("B221", "تونس"), ("E700", "الدستور")], "110  1#$aتونس.$tالدستور"),
        ([("B710", "^aBook Fair^d1982/09/14-11^e3")], "111  2#$aBook Fair$n(3 :$d1982)"),
        ([("E700", "ألف ليلة وليلة")], "130  #0$aألف ليلة وليلة"),
    ],
)
def test_each_kind_of_master_heading(fields, heading):
    result = convert(fields, "aldoc-master")
    assert lines(result, "100", "110", "111", "130", "151") == [heading]
    assert [finding for finding in check_record(result.record) if finding.severity == "error"] == []


def test_a_code_cites_its_body_and_with_a_unit_cites_only_the_unit():
    parent, unit = (record_identifiers(convert(fields).record, "LIB") for fields in (UNIVERSITY, FACULTY))
    for rest, cited, other in (("", parent, unit), ("^eكلية الآداب", unit, parent)):
        field = book(B220="^d000123 (جامعة) / " + rest, profile=WITH_BODIES).record.first("710")
        assert field.first("a").startswith("جامعة القاهرة")
        assert heading_identifiers(field, "LIB") & cited
        assert not heading_identifiers(field, "LIB") & other


def test_a_master_code_never_takes_the_number_of_a_bibliographic_record():
    assert convert(UNIVERSITY).record.control("001") != book(ISN="000123").record.control("001")


def test_a_fragment_is_never_made_a_heading_but_is_checked():
    unresolved = book(B220="^d000999 (جامعة الدول) / ")
    assert (lines(unresolved, "110", "710"), rules(unresolved)) == ([], ["AL-37"])
    assert "AL-38" in rules(book(B220="^d000123 (وزارة) / ", profile=WITH_BODIES))


def test_the_printed_entry_drops_empty_elements_with_their_punctuation():
    fields = {
        "ISN": "7",
        "B210": "^aItayem^bM.",
        "B230": "Cataloguing",
        "B611": "ALDOC",
        "B630": "1987",
        "B410": "Guides",
    }
    assert printed_entry(list(fields.items())) == ["7", "Itayem, M.", "Cataloguing. - ALDOC, 1987. - (Guides)."]
    assert printed_entry([("A122", "331.3 / عبد"), ("B230", "دليل")])[0] == "\u2066331.3\u2069 / عبد"


PIECES = [
    "^a",
    "^b",
    "^d",
    "^e",
    "^f",
    "\x1f",
    "<",
    ">",
    "=",
    "/",
    "-",
    "(",
    ")",
    "[",
    ". ",
    ", ",
    " ",
    "\0",
    "²",
    "\u200f",
]
PIECES += ["1982", "09", "٤", "ج 01", "مصر", "ال", "The ", "طه", "A", "S", "J1", "d'", "{", "ِ"]
TAGS = [tag for tag in definitions() if tag not in ("A190", "E120", "E121")]
TAGS += ["1", "8", "12", "24", "26", "69", "70", "100", "245", "300", "LDR", ""]
VALUES = st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(max_size=12)


@given(st.lists(st.tuples(st.sampled_from(TAGS), VALUES), max_size=40))
def test_any_fields_give_a_well_formed_record_or_an_error(fields):
    for profile in (None, *profile_names()):
        record, findings = convert(fields, profile)
        assert (record is None) == any(finding.severity == "error" for finding in findings)
        assert all(all(finding.message) and all(finding.mend) for finding in findings)
        if record:
            assert len(record.leader) == 24
            assert record.control("001")
            assert all(len(field.indicators) == 2 and all(map(all, field.subfields)) for field in record.fields)
