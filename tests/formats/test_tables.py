import csv
import io
import tarfile

import pytest

from mustanad_formats import UnreadableFile, read_names, safe_cell, write_csv
from mustanad_marc.mnemonic import format_field
from tests.formats.samples import read, records, rules, workbook

ROWS = [
    ["المعرف", "الاسم", "النوع", "سنة الميلاد", "سنة الوفاة", "صيغ أخرى", "الرف"],
    ["a1", "حسين، طه", "شخص", 1889, 1973, "Taha Hussein | طه حسين", "B 12"],
    ["a2", "جامعة الدول العربية", "هيئة", "", "", "League of Arab States", ""],
]
FIELDS = [
    [
        r"=100  1\$aحسين، طه،$d1889-1973",
        r"=400  0\$aTaha Hussein,$d1889-1973",
        r"=400  0\$aطه حسين،$d1889-1973",
        r"=999  \\$aB 12$iالرف",
    ],
    [r"=110  2\$aجامعة الدول العربية", r"=410  2\$aLeague of Arab States"],
]


def delimited(rows, separator=",", encoding="utf-8"):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(rows)
    return buffer.getvalue().encode(encoding)


def fields(data, **options):
    return [record and list(map(format_field, record.fields)) for record in records(data, **options)]


def names(text, **options):
    return [(row.line, row.text) for row in read_names(text.encode(), **options)]


@pytest.mark.parametrize("separator", ",;\t|،؛")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1256"])
def test_a_table_loads_as_authority_records_with_any_separator_and_encoding(separator, encoding):
    untidy = [["قائمة الأسماء المعتمدة"], [], ROWS[0], ROWS[1], [""] * 7, ROWS[2], []]
    items = read(delimited(untidy, separator, encoding))
    assert [list(map(format_field, item.record.fields)) for item in items] == FIELDS
    assert [(item.control_number, item.place, item.converted_from) for item in items] == [
        ("a1", "line 4", "table"),
        ("a2", "line 6", "table"),
    ]
    assert all(item.record.is_authority for item in items)


def test_a_workbook_gives_the_same_records_and_its_sheet_of_notes_is_passed_over():
    assert records(workbook([["Prepared in May"]], [["Authors"], [], *ROWS])) == records(delimited(ROWS))


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ('No.,Author Name,Dates\n1,"Mahfouz, Naguib",1911-2006', r"=100  1\$aMahfouz, Naguib,$d1911-2006"),
        ("Author;Born;Died\nIbn Sina;9.80E+02;1 037", r"=100  0\$aIbn Sina,$d980-1037"),
        ("ردیف;نام;نام خانوادگی\n۱;صادق;هدایت", r"=100  1\$aهدایت، صادق"),
        ("First name,Last name,Born\nNaguib,Mahfouz,1911-12-11", r"=100  1\$aMahfouz, Naguib,$d1911-"),
        ("Name (Arabic),Name (Latin),Type\n,UNESCO,corporate", r"=110  2\$aUNESCO"),
        ("اسم المؤتمر\tالسنة\nمؤتمر القمة\t1964", r"=111  2\$aمؤتمر القمة$d(1964)"),
        ("Author\nMahfouz, Naguib, 1911-2006", r"=100  1\$aMahfouz, Naguib,$d1911-2006"),
        ("sep=;\nName;Shelf\nدانشگاه تهران;", r"=110  2\$aدانشگاه تهران"),
    ],
)
def test_headers_are_known_in_three_languages(text, heading):
    assert fields(text.encode()) == [[heading]]


def test_a_column_of_employers_is_not_taken_for_variants():
    assert fields(b"Name,Institution\nTaha Hussein,Cairo University") == [
        [r"=100  0\$aTaha Hussein", r"=999  \\$aCairo University$iInstitution"]
    ]


def test_without_an_id_column_a_record_keeps_its_number_when_the_list_is_sorted():
    one, other = (
        read(text.encode()) for text in ("م,الاسم\n1,طه حسين\n2,أحمد أمين", "م,الاسم\n1,أحمد أمين\n2,طه حسين")
    )
    assert [item.record for item in one] == [item.record for item in reversed(other)]
    assert one[0].control_number != one[1].control_number


def test_a_bare_list_loads_only_when_its_type_is_set():
    data = "Mahfouz, Naguib\nحسين، طه\n".encode()
    assert fields(data, name_type="person") == [[r"=100  1\$aMahfouz, Naguib"], [r"=100  1\$aحسين، طه"]]
    with pytest.raises(UnreadableFile, match="name_type"):
        read(data)


def test_a_bad_row_costs_only_itself():
    text = 'Name,Type\n"Open quote,person\nA,person\nHussein, Taha,person\n,person\nB,planet\n"C\nD",person\n'
    assert [rules(item) for item in read(text.encode())] == [
        ["table-quote"], [], ["table-cells"], ["table-no-name"], ["table-type"], [],
    ]  # fmt: skip


@pytest.mark.parametrize(
    "lines",
    [
        ["Name", "Mahfouz, Naguib", "محفوظ، نجيب"],
        ["Author, Anonymous", "Mahfouz, Naguib"],
        ["المؤلف، أحمد", "حسين، طه"],
        ['"Abu" Nuwas', "a;b", "c\td", "e\u2028f", "g\x85h", "1;2"],
        ["الكاتب، م.", "حسين، طه"],
        ["UNESCO", "Institution; Cairo", "ALECSO", "ISESCO"],
        ["Smith,John", "Name, A."],
    ],
)
def test_a_plain_list_gives_every_line_whole(lines):
    assert names("\r\n".join(lines)) == list(enumerate(lines, 1))


def test_a_plain_list_may_be_padded_with_nuls_but_a_binary_file_is_refused():
    assert names("A\0\0\nB\0") == [(1, "A"), (2, "B")]
    with pytest.raises(UnreadableFile, match="not records or a list"):
        names("ABC\0\0\0\1DEFG\0\0H")


def test_blank_lines_are_passed_over_and_the_others_keep_their_numbers():
    assert names("\ufeff\n A \n\nB") == [(2, "A"), (4, "B")]


def test_the_names_of_a_table_come_with_their_dates_type_and_id():
    expected = [(2, "حسين، طه، 1889-1973", "person", "a1"), (3, "جامعة الدول العربية", "corporate", "a2")]
    assert read_names(delimited(ROWS, ";", "cp1256")) == read_names(workbook(ROWS)) == expected


def test_a_file_known_to_be_a_table_may_have_one_column_or_no_header():
    assert names('Name\n"Mahfouz, Naguib"\nHussein, Taha', table=True) == [(2, "Mahfouz, Naguib"), (3, "Hussein, Taha")]
    assert names("7;Taha Hussein\n8;Ahmad Amin", table=True) == [(1, "Taha Hussein"), (2, "Ahmad Amin")]
    assert [row.text for row in read_names(workbook([[7, "طه حسين"]]))] == ["طه حسين"]
    assert names("id,name\n1,A", table=False) == [(1, "id,name"), (2, "1,A")]


def test_a_table_row_that_cannot_be_read_is_named_rather_than_left_out():
    with pytest.raises(UnreadableFile, match="line 3: The row has 3 cells"):
        names("id,name\n1,A\n2,Hussein, Taha")


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@A1", " =1", "\u200f=1", "\t1", "＝1"])
def test_no_cell_can_run_as_a_formula(text):
    assert safe_cell(text) == "'" + text


def test_csv_keeps_other_text_and_numbers_as_they_are():
    data = b"".join(write_csv([["a=b", 'حسين، "طه"', -1, None]]))
    assert data.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader([data.decode("utf-8-sig")])) == [["a=b", 'حسين، "طه"', "-1", ""]]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("الاسم,اسم العائلة\nطه,حسين", "حسين، طه"),
        ("Name,Surname\nTaha,Hussein", "Hussein, Taha"),
        ("Name,Surname\nAli Ahmad,Alim", "Alim, Ali Ahmad"),
        ("Name,Surname\nTaha Hussein,HUSSEIN", "Taha Hussein"),
        ("Name,Surname\nTawfiq Hakim,al-Hakim", "Tawfiq Hakim"),
        ("الاسم,اللقب\nتوفيق حكيم,الحكيم", "توفيق حكيم"),
        ('Name,Surname\n"Husayn, Taha",Hussein', "Husayn, Taha"),
        ("Name,اسم العائلة\nTaha Hussein,حسين", "Taha Hussein"),
        ("Full name,Surname\nTaha Husayn,Hussein", "Taha Husayn"),
        ("Name,Surname\nAdonis,-", "Adonis"),
    ],
)
def test_a_name_that_lacks_the_surname_beside_it_is_the_forename(text, name):
    assert records(text.encode())[0].first("100").first("a") == name
    assert names(text) == [(2, name)]


def test_a_dash_in_a_column_of_years_is_an_empty_cell():
    assert names("Name,Born,Died\nA,1950,-\nB,—,1973\nC,--,ـ") == [(2, "A, 1950-"), (3, "B, -1973"), (4, "C")]


def test_a_list_in_a_tar_file_is_refused_as_an_archive():
    data, buffer, entry = b"Taha Hussein\n" * 8000, io.BytesIO(), tarfile.TarInfo("names.txt")
    entry.size = len(data)
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        archive.addfile(entry, io.BytesIO(data))
    with pytest.raises(UnreadableFile, match="zip or gzip"):
        read_names(buffer.getvalue())


@pytest.mark.parametrize("footer", [["Total", "", "", 2], ["", "المجموع:", "", "٢"], ["جمع کل", "2"]])
def test_a_last_row_of_totals_is_no_name(footer):
    assert fields(delimited([*ROWS, footer, []])) == FIELDS


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Total,1924\nShell,1907", ["Total, 1924", "Shell, 1907"]),
        ("Shell,1907\nTotal,", ["Shell, 1907", "Total"]),
        ("Shell,1907\nTotal Energies,1924", ["Shell, 1907", "Total Energies, 1924"]),
    ],
)
def test_total_may_be_a_name(rows, expected):
    assert [text for _, text in names(f"Name,Dates\n{rows}")] == expected


@pytest.mark.parametrize(("person", "body"), [("person", "corporate"), ("شخص", "هيئة")])
def test_a_row_whose_type_is_also_a_header_is_no_header(person, body):
    rows = [["Mahfouz, Naguib", person], ["Cairo University", body], ["Hedayat, Sadegh", person]]
    with pytest.raises(UnreadableFile, match="name_type"):
        fields(delimited(rows))
    wanted = [name for name, _ in rows]
    assert [record.first("100").first("a") for record in records(delimited(rows), name_type="person")] == wanted
    assert [text for _, text in names(delimited(rows).decode(), table=True)] == wanted


def test_a_type_heads_a_column_of_names():
    assert fields(delimited([["Person", "Type"], ["Mahfouz, Naguib", "person"]])) == [[r"=100  1\$aMahfouz, Naguib"]]
