"""A worksheet as a MARC 21 bibliographic record: the leader and coded data (AL-10), and the other fields in order."""

import re

from mustanad_aldoc.codes import certain_country, decode, marc_languages, split_codes, state
from mustanad_aldoc.dates import gregorian_years, read_date
from mustanad_aldoc.description import description_fields, title_field
from mustanad_aldoc.entries import entry_fields
from mustanad_aldoc.hosts import host_fields
from mustanad_aldoc.punctuation import make_field
from mustanad_aldoc.values import CENTRE_NUMBER
from mustanad_aldoc.worksheet import Worksheet
from mustanad_marc.record import Field, Record
from mustanad_text.scripts import ARABIC, script_of


def _levels(sheet: Worksheet, tag: str) -> list[str]:
    return [code.latin for sign in split_codes(" ".join(sheet.texts(tag))) if (code := decode("level", sign))]


def date_entered(sheet: Worksheet) -> str:
    """Return the date on which the record was entered.

    As yyyymmdd. The worksheet has only the date of its status; MARC needs some date, and the epoch means none.
    """
    return (read_date(sheet.text("E122")) or "1970-01-01").replace("-", "")


def source_fields(sheet: Worksheet, own_number: str) -> list[Field]:
    """035 and 040: the numbers that the record had, its centre, and the language of analysis."""
    centre_number = sheet.text("A110")
    found = CENTRE_NUMBER.fullmatch(centre_number)
    centre = sheet.profile.contributor or (found[1] if found else "")
    numbers = [f"({centre}){number}" if centre else number for number in (own_number, centre_number) if number]
    language = "".join(marc_languages(sheet.texts("E570"))[:1])
    return [
        *(make_field("035", "  ", [("a", number)]) for number in numbers),
        make_field("040", "  ", [("a", centre), ("b", language)]),
    ]


def _main_language(sheet: Worksheet, languages: list[str]) -> str:
    """The codes are in alphabetical order, so only the title can say which comes first (AL-26)."""
    if len(languages) > 1:
        arabic_title = script_of(sheet.text("B230")) == ARABIC
        languages = [code for code in languages if (code in ("ara", "per", "urd", "pus")) == arabic_title]
        return languages[0] if len(languages) == 1 else "mul"
    return languages[0] if languages else "und"


def _fixed_data(sheet: Worksheet, level: str, language: str) -> str:
    statement = " ; ".join(sheet.texts("B620"))
    years = gregorian_years(statement) or gregorian_years(" ".join(sheet.texts("B630")))
    if level == "S":
        dates = f"d{years[0]}{years[-1]}" if len(years) > 1 else f"u{''.join(years) or 'uuuu'}uuuu"
    elif len(years) > 1:
        dates = f"m{years[0]}{years[-1]}"
    elif years:
        dates = f"m{years[0]}9999" if statement.endswith("-") else f"s{years[0]}    "
    else:
        dates = "nuuuuuuuu"
    country = sheet.text("B613")
    place = state(re.split("[,،(]", sheet.text("B612"))[-1], country) or certain_country(country)
    return f"{date_entered(sheet)[2:]}{dates}{place.marc if place else 'xx':3}{'|' * 17}{language} d"


def _leader(sheet: Worksheet, level: str, hosts: list[str]) -> str:
    kind = "e" if sheet.each("E260") else "a"
    in_serial = hosts == ["S"] or (not hosts and not sheet.each("B330"))
    own = {"A": "b" if in_serial else "a", "S": "s"}.get(level, "m")
    part = "a" if level == "C" else "b" if level == "M" and "C" in hosts else " "
    return f"00000n{kind}{own} a22000007i{part}4500"


def bibliographic_record(sheet: Worksheet) -> Record:
    """The record without its 001 and without the fields that the profile maps straight to MARC."""
    level = next(iter(_levels(sheet, "A131")), "M")
    languages = marc_languages(sheet.texts("B540"))
    summaries = [code for code in marc_languages(sheet.texts("B560")) if code not in languages]
    language = _main_language(sheet, languages)
    filing = language if language != "mul" else "und"
    fields = [*source_fields(sheet, sheet.text("ISN")), *entry_fields(sheet, level, filing)]
    fields += title_field(sheet, any(field.tag[0] == "1" for field in (*fields, *sheet.marc)), filing)
    fields += [*description_fields(sheet, level), *host_fields(sheet, level, filing)]
    if len(languages) > 1 or summaries:
        spoken = [("a", code) for code in sorted(languages, key=lambda code: code != language)]
        fields.append(make_field("041", "  ", [*spoken, *(("b", code) for code in summaries)]))
    if origin := certain_country(sheet.text("A160")):
        fields.append(make_field("044", "  ", [("c", origin.iso.lower())]))
    leader = _leader(sheet, level, _levels(sheet, "A132"))
    return Record(leader, (("008", _fixed_data(sheet, level, language)),), tuple(fields))
