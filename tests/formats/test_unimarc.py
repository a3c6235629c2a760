import pytest

from mustanad_marc.headings import find_headings
from mustanad_marc.mnemonic import format_field, parse_record
from tests.formats.samples import encoded, read, record, written

GENERAL = r"=100  \\$a20200101d1956    km-y0pery50      fa"


def unimarc(*lines, kind="am"):
    return encoded(parse_record([f"=LDR  00000n{kind}  2200000   450 ", "=001  u1", *lines]), "utf-8")


BOOK = unimarc(
    GENERAL,
    r"=101  0\$aper",
    r"=200  1\$a<<The >>blind owl$ea novel$fSadeq Hedayat$gtranslated by D. Costello",
    r"=210  \\$aLondon$cCalder$d1957",
    r"=604  \\$1700 1$aHedayat$bSadeq$150010$aBuf-e kur",
    r"=676  \\$a891.553$v21",
    r"=700  \1$6a01$aهدایت$bصادق$f۱۲۸۱-۱۳۳۰$4070",
    r"=700  \1$6a01$7ba$aHedayat$bSadeq",
    r"=712  12$aCongress$d3$eTehran$f1972",
    r"=932  \\$alocal",
)
AUTHORITY = unimarc(
    r"=100  \\$a20200101apery50      fa0",
    r"=200  \1$aهدایت$bصادق$f1281-1330",
    r"=400  \0$5e$aهادی صداقت",
    r"=510  02$5a$aدانشگاه تهران$bکتابخانه",
    r"=700  \1$aHedayat$bSadeq",
    r"=810  \\$aبوف کور$bص. ع.",
    kind="x ",
)
UNIMARC_FILE = BOOK + AUTHORITY


def lines(data, **options):
    (item,) = read(data, **options)
    assert (item.converted_from, item.findings, item.raw) == ("unimarc", (), data)
    return list(map(format_field, item.record.fields))


def test_titles_dates_and_class_numbers_are_carried_over_and_the_rest_is_kept():
    assert {
        "=245  14$aThe blind owl :$ba novel /$cSadeq Hedayat ; translated by D. Costello",
        r"=260  \\$aLondon :$bCalder,$c1957",
        "=082  04$a891.553$221",
        "=600  14$aHedayat, Sadeq.$tBuf-e kur",
        r"=886  2\$2unimarc$a932$b  $alocal",
    } <= set(lines(BOOK))
    fixed = read(BOOK)[0].record.control("008")
    assert (len(fixed), fixed[:11], fixed[35:38]) == (40, "200101s1956", "per")


def test_one_name_in_two_scripts_becomes_a_heading_with_its_880():
    main = find_headings(read(BOOK)[0].record)[0]
    assert [form.first("a") for form in main.forms] == ["هدایت، صادق،", "Hedayat, Sadeq"]


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        (
            r"=700  \1$aLawrence$bD. H.$gDavid Herbert$f1885-1930",
            r"=100  1\$aLawrence, D. H.$q(David Herbert),$d1885-1930",
        ),
        (r"=701  \0$aعبد الله$dالثاني$cملك الأردن", r"=700  0\$aعبد الله$bالثاني،$cملك الأردن"),
        (r"=702  \1$aشاملو،$b، احمد$f، 1304-1379$4730$3n12", r"=700  1\$aشاملو، احمد،$d1304-1379$4trl$0n12"),
        (r"=710  01$aمصر$bوزارة الثقافة$cالقاهرة", r"=110  1\$aمصر.$bوزارة الثقافة (القاهرة)"),
        (r"=711  12$aCongress$eTehran$d3$f1972", r"=711  2\$aCongress$n(3 :$d1972 :$cTehran)"),
        (r"=720  \\$aBarmakids", r"=100  3\$aBarmakids"),
        (r"=606  \\$aPoetry$yIran$z20th century$jIndexes$2lc", r"=650  \7$aPoetry$zIran$y20th century$vIndexes$2lc"),
        (r"=607  \\$aIran$xHistory", r"=651  \4$aIran$xHistory"),
    ],
)
def test_headings(field, expected):
    assert expected in lines(unimarc(GENERAL, r"=200  1\$aTitle", field))


def test_an_authority_record_keeps_its_heading_tracings_and_sources():
    assert lines(AUTHORITY)[:5] == [
        r"=100  1\$aهدایت، صادق،$d1281-1330",
        r"=400  0\$aهادی صداقت",
        r"=510  2\$wa$aدانشگاه تهران.$bکتابخانه",
        r"=670  \\$aبوف کور$bص. ع.",
        "=700  14$aHedayat, Sadeq",
    ]
    converted = read(AUTHORITY)[0].record
    assert (converted.is_authority, len(converted.control("008"))) == (True, 40)


def test_unimarc_is_told_without_its_coded_field_and_marc_21_is_never_taken_for_it():
    assert r"=100  1\$aHedayat" in lines(unimarc(r"=200  1\$aTitle", r"=700  \1$aHedayat"))
    assert lines(unimarc(r"=210  02$aUNESCO", kind="x ")) == [r"=110  2\$aUNESCO"]
    near_misses = [record(1, r"=100  0\$a12345678 a numeric name", "=245  10$aTitle"), record(2, r"=210  0\$aAbbr.")]
    assert [(item.record, item.converted_from) for item in read(written("marc", near_misses))] == [
        (book, None) for book in near_misses
    ]


def test_the_flavour_setting_outranks_the_fields():
    assert read(BOOK, flavour="marc21")[0].record.first("200")
    assert r"=100  1\$aHedayat" in lines(unimarc(r"=700  \1$aHedayat"), flavour="unimarc")
