"""Three invented records, and the ways in which systems write them."""

import io
import zipfile

import openpyxl

from mustanad_formats import ReadOptions, read_records, write_records
from mustanad_marc.mnemonic import parse_record

LEADER = "00000nam a2200000 a 4500"


def record(number, *lines, leader=LEADER):
    return parse_record([f"=LDR  {leader}", f"=001  {number}", "=008  200101s1956    ua", *lines])


BOOKS = [
    record("b1", r"=100  1\$aمحفوظ، نجيب،$d1911-2006", "=245  10$aبين القصرين /$cتأليف نجيب محفوظ."),
    record("b2", r"=100  1\$aحسين، طه", "=245  10$aالأيام <الجزء الأول> & غيره", r"=020  \\$c{dollar}5"),
    record("b3", r"=110  2\$aجامعة الدول العربية", "=245  10$aتقرير الأمين العام", r"=ZZZ  \\$alocal"),
]


def read(data, **options):
    return list(read_records(io.BytesIO(data), ReadOptions(**options)))


def records(data, **options):
    return [item.record for item in read(data, **options)]


def rules(item):
    return [finding.rule for finding in item.findings]


def written(format, books=BOOKS):
    return b"".join(write_records(books, format))


def iso2709(fields, leader=LEADER, field_end=b"\x1e", record_end=b"\x1d"):
    """Assembled here, so that the readers are not tested against our own writer alone."""
    directory, body = b"", b""
    for tag, value in fields:
        directory += b"%s%04d%05d" % (tag.encode(), len(value) + 1, len(body))
        body += value + field_end
    base = 25 + len(directory)
    head = f"{base + len(body) + 1:05}{leader[5:12]}{base:05}{leader[17:]}".encode()
    return head + directory + field_end + body + record_end


def encoded(book, encoding, position_09=" "):
    fields = [(tag, value.encode()) for tag, value in book.controls]
    for tag, indicators, subfields in book.fields:
        fields.append((tag, (indicators + "".join(f"\x1f{c}{v}" for c, v in subfields)).encode(encoding)))
    return iso2709(fields, book.leader[:9] + position_09 + book.leader[10:])


def aleph(books=BOOKS):
    lines = []
    for number, book in enumerate(books, 1):
        controls = [("FMT", "BK"), ("LDR", book.leader), *book.controls]
        lines += [f"{number:09} {tag}   L {value.replace(' ', '^')}" for tag, value in controls]
        for tag, indicators, subfields in book.fields:
            lines.append(f"{number:09} {tag}{indicators} L " + "".join(f"$${c}{v}" for c, v in subfields))
    return "\n".join([*lines, ""]).encode()


def isis(fields, encoding="utf-8", line_end=b"\r\n"):
    data = iso2709([(tag, value.encode(encoding)) for tag, value in fields], "0" * 20 + "4500", b"#", b"#")
    return b"".join(data[at : at + 80] + line_end for at in range(0, len(data), 80))


def cds_fields(number, author="محفوظ، نجيب"):
    title = f"الرواية العربية في القرن العشرين: دراسة رقم #{number} في تطور الأشكال السردية"
    return [("024", title), ("026", "^aالقاهرة^bدار المعارف^c1976"), ("030", "^a244 p."), ("070", author)]


def every_format():
    return {**{format: written(format) for format in ("marc", "marcxml", "json", "mrk")}, "aleph": aleph()}


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def workbook(*sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()
