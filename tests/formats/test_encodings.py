import unicodedata

import pytest

from mustanad_formats import UnreadableFile, decode_text
from tests.formats.samples import BOOKS, encoded, iso2709, read, record, records, rules, written


def title(data, position_09=" ", **options):
    (item,) = read(
        iso2709([("001", b"1"), ("245", b"10\x1fa" + data)], f"00000nam {position_09}2200000 a 4500"), **options
    )
    return item.record and item.record.first("245").first("a"), rules(item)


def test_a_leader_that_says_marc_8_over_utf_8_is_read_as_utf_8_with_a_warning():
    assert title("الأيام".encode()) == ("الأيام", ["encoding-leader"])
    assert title("الأيام".encode(), "a") == ("الأيام", [])
    assert title(b"Plain") == ("Plain", [])


def test_a_leader_that_says_utf_8_over_marc_8_is_read_as_marc_8_with_a_warning():
    assert title(b"\x1b(3GdCjGe\x1b(B", "a") == ("الأيام", ["encoding-leader"])
    assert title(b"Kit\xe5ab al-Agh\xe5an\xe5i", "a") == ("Kita\u0304b al-Agha\u0304ni\u0304", ["encoding-guessed"])


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"\x1b(3GdCjGe\x1b(B.", "الأيام."),
        (b"\x1b)3\xc7\xe4\xc3\xea\xc7\xe5\x1b)!E \xe5a", "الأيام a\u0304"),
        (b"\x1b(4\x29\x1b(3G\x1b(B", "پا"),
        (b"\x1b(3Yd\x1b(B&#x06CC;\x8e\x1b(3RGOg\x1b(B", "علی\u200cزاده"),
        (b"\xf2H\xe5afi\xf2z", "H\u0323a\u0304fiz\u0323"),
        (b"\x1b(3Yd&#x06CC;\x1b(B", "علی"),
        (b"\xebi\xeca", "i\u0361a"),
        (b"H\x1bb2\x1bsO", "H₂O"),
    ],
)
def test_marc_8(data, text):
    assert title(data) == (text, [])


def test_a_byte_that_marc_8_lacks_rejects_the_record_and_is_not_dropped():
    assert title(b"\x1b(3Gd\x1b(B \xff") == (None, ["encoding-invalid"])


@pytest.mark.parametrize("encoding", ["cp1256", "iso8859-6"])
@pytest.mark.parametrize("position_09", " a")
def test_an_arabic_code_page_is_told_from_the_bytes_whatever_the_leader_says(encoding, position_09):
    items = read(b"".join(encoded(book, encoding, position_09) for book in BOOKS))
    assert [(item.record, rules(item)) for item in items] == [(book, ["encoding-guessed"]) for book in BOOKS]


def test_a_merged_file_may_change_its_encoding_from_record_to_record():
    assert records(b"".join(map(encoded, BOOKS, ["cp1256", "utf-8", "iso8859-6"]))) == BOOKS


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("پژوهشگاه علوم انساني\nگلشيري، هوشنگ", "cp1256"),
        ("Société française d'égyptologie\nجامعة القاهرة", "cp1256"),
        ("Société française\nMüller, Jürgen", "cp1252"),
        ("Толстой, Лев Николаевич", "cp1251"),
        ("ابن خلدون، عبد الرحمن بن محمد", "iso8859-6"),
        ("طه حسين", "utf-16-be"),
        ("جامعة الدول العربية. الأمانة العامة", "cp720"),
    ],
)
def test_the_encoding_of_a_text_file_is_told_from_its_words(text, encoding):
    assert decode_text(text.encode(encoding)) == text


def test_ambiguous_bytes_name_both_readings_and_the_setting_that_settles_them():
    data = "محمد".encode("iso8859-6")
    with pytest.raises(UnreadableFile, match=r"(?s)(?=.*محمد)(?=.*هحهد).*encoding setting"):
        decode_text(data)
    assert decode_text(data, "iso-8859-6") == "محمد"
    with pytest.raises(UnreadableFile, match="encoding setting"):
        title(data, "a")
    assert title(data, "a", encoding="iso-8859-6") == ("محمد", [])


def test_an_ambiguous_record_in_a_clear_file_costs_only_itself():
    doubtful = encoded(record("x", "=245  10$aمحمد"), "iso8859-6", "a")
    items = read(doubtful + written("marc"))
    assert ([item.record for item in items], rules(items[0])) == ([None, *BOOKS], ["encoding-ambiguous"])


def test_a_kept_setting_does_not_garble_a_later_file_in_utf_8():
    assert records(written("marc"), encoding="windows-1256") == BOOKS
    assert decode_text("طه".encode(), "windows-1256") == "طه"


@pytest.mark.parametrize("name", ["klingon", "rot13", "base64", "unicode_escape", "\0"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(UnreadableFile, match="not known"):
        read(written("marc"), encoding=name)


@pytest.mark.parametrize(
    ("encoding", "data", "text"),
    [
        ("asmo-449", b"GdCjGe )1(", "الأيام (1)"),
        ("iran-system", bytes.fromhex("fc a2 e3 a8 20 82 81"), "۲۱ سعدی"),
        ("iran-system", bytes.fromhex("a8 e3 a2 fd"), "سعدی"),
        ("iso-5426", b"pr\xc2ejug\xc2e", "pre\u0301juge\u0301"),
        ("dos-864", "ﻃﻪ".replace("ﻃ", "ﻁ").replace("ﻪ", "ﻩ").encode("cp864"), "طه"),
        ("mac-arabic", "الأيام".encode("mac_arabic"), "الأيام"),
    ],
)
def test_the_rarer_code_pages_can_be_set(encoding, data, text):
    assert title(data, encoding=encoding) == (text, [])


def test_xml_is_read_in_its_declared_code_page_unless_the_bytes_are_utf_8():
    text = written("marcxml").decode().replace("UTF-8", "windows-1256")
    for encoding in ("cp1256", "utf-8"):
        assert [(item.record, item.findings) for item in read(text.encode(encoding))] == [(book, ()) for book in BOOKS]


def test_presentation_forms_are_read_as_their_letters_and_signs_stay():
    assert title("ﺍﻷﻳﺎﻡ".encode(), "a") == ("الأيام", ["presentation-forms"])
    assert title("محمد ﷺ ﴿اقرأ﴾".encode(), "a") == ("محمد ﷺ ﴿اقرأ﴾", [])


@pytest.mark.parametrize(("was", "taken_for"), [("utf-8", "latin-1"), ("utf-8", "cp1256"), ("cp1256", "cp1252")])
def test_text_that_an_earlier_program_garbled_is_restored(was, taken_for):
    text = "تاريخ الأدب العربي"
    assert title(text.encode(was).decode(taken_for).encode(), "a") == (text, ["encoding-garbled"])


@pytest.mark.parametrize("text", ["«ÉTÉ»", "SÃO PAULO", "Hääyöaie", "ÁÉÍÓÚ", "Þórðarson, Ægir", "انظر ط§ 3"])
def test_text_that_only_looks_garbled_is_left_alone(text):
    assert title(text.encode(), "a") == (text, [])


def test_references_left_over_from_marc_8_are_read_as_their_characters():
    assert title("&#xab;عل&#x06CC; &#x0041;".encode(), "a") == ("«علی &#x0041;", ["encoding-references"])


def test_marcedit_mnemonics_are_the_letters_of_marc_8():
    line = r"=245  10$a{dotb}H{macr}afi{dotb}z {mllhring}{eacute} {esc}(3Gd{esc}(B {dollar}5 {lcub}x{rcub} {sic}"
    (book,) = records(f"=LDR  00000nam  2200000 a 4500\n=001  1\n{line}".encode())
    assert unicodedata.normalize("NFC", book.first("245").first("a")) == "Ḥāfiẓ ʻé ال $5 {x} {sic}"
