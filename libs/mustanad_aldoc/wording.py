"""What the checks of ALDOC and other ISIS records say, by name."""

from typing import NamedTuple

from mustanad_i18n import Phrase, tr
from mustanad_marc.findings import Severity


class Check(NamedTuple):
    """The rule, the severity and the wording of one kind of finding."""

    rule: str
    severity: Severity
    says: Phrase
    mend: Phrase


_WRONG_FORM = tr("{tag} is not in the expected form: “{value}”.")

CHECKS = {
    "empty": Check("isis-empty", "error", tr("The record has no data."), tr("Delete it from the export.")),
    "no-profile": Check(
        "AL-2",
        "error",
        tr("The tags ({value}) fit no known ISIS database, so their meaning is unknown."),
        tr("Set the library's `profile` to say which tag means what."),
    ),
    "nothing-mapped": Check(
        "AL-2",
        "error",
        tr("The profile {value} finds no title and no name in this record."),
        tr("Add the missing field, or correct the library's `profile`."),
    ),
    "no-number": Check(
        "isis-number",
        "warning",
        tr(
            "The record has no number, so {value} was made from its content. Once edited, it will arrive as a new"
            " record."
        ),
        tr("Export the ISN or MFN with each record."),
    ),
    "kept": Check(
        "isis-unmapped",
        "notice",
        tr("{tag} has no place in MARC 21 under this profile, and is kept in 990."),
        tr("Map it in the library's `profile` if it matters."),
    ),
    "unpaired": Check(
        "AL-4",
        "warning",
        tr("{tag} is given for only some occurrences, and the export does not show which. It is kept in 990."),
        tr("Export each occurrence's subfields together."),
    ),
    "suppressed": Check(
        "AL-16",
        "warning",
        tr("A190 ({value}) hides this record, so it is treated as withdrawn."),
        tr("If the code hides nothing, list it in the profile's `public_codes`."),
    ),
    "unreleased": Check(
        "AL-71",
        "warning",
        tr("The status {value} is not a public one, so the record is treated as withdrawn."),
        tr("Release it (RELES), or list the status in the profile's `public_statuses`."),
    ),
    "essential": Check("AL-5", "warning", tr("The essential field {tag} is missing."), tr("Add {tag}.")),
    "repeated": Check("AL-9", "warning", tr("{tag} is not repeatable."), tr("Keep one occurrence.")),
    "levels": Check(
        "AL-8",
        "warning",
        tr("The levels {value} do not go together."),
        tr("Give one level in A131, and in A132 only larger ones, from M, C and S."),
    ),
    "host-missing": Check(
        "AL-8", "warning", tr("The levels call for a host title in {tag}."), tr("Add {tag}, or correct A132.")
    ),
    "host-unexpected": Check(
        "AL-23",
        "warning",
        tr("{tag} names a host that the levels do not have."),
        tr("Put a serial in B410 and a book or set in B330, or correct A132."),
    ),
    "host-name": Check(
        "AL-23", "warning", tr("“{value}” is named both for the item and for its host."), tr("Delete it from {tag}.")
    ),
    "too-many": Check("AL-19", "warning", tr("More than three persons have the same role."), tr("Keep three at most.")),
    "too-many-numbers": Check(
        "AL-30", "warning", tr("B650 has more than three numbers."), tr("Keep three at most.", "too-many-numbers")
    ),
    "translation": Check(
        "AL-21", "warning", tr("The title needs a translation into the language of analysis."), tr("Add {tag}.")
    ),
    "code-script": Check(
        "AL-26",
        "warning",
        tr("The language codes are not in the script of the title."),
        tr("Use Arabic codes with an Arabic title, and Latin ones otherwise."),
    ),
    "summary-language": Check(
        "AL-26", "warning", tr("B560 repeats a language of the text."), tr("List only the other languages.")
    ),
    "year-differs": Check(
        "AL-28", "warning", tr("B630 is not the last Gregorian year of B620."), tr("Write {value}.", "year-differs")
    ),
    "hijri-year": Check(
        "AL-28",
        "warning",
        tr("{tag} (“{value}”) has no Gregorian year; it looks Hijri, lunar or solar."),
        tr("Give the Gregorian year."),
    ),
    "unknown-code": Check(
        "AL-74",
        "warning",
        tr("“{value}” is not a code of {tag}."),
        tr("Use one code from the manual's list for this field."),
    ),
    "doubtful-country": Check(
        "AL-72",
        "warning",
        tr("The country code “{value}” is damaged or given to two states in the manual, so it was not converted."),
        tr("Use the ISO 3166 letters, or define the code in the profile's `countries`."),
    ),
    "city-elsewhere": Check(
        "AL-72",
        "warning",
        tr("The country code in {tag} stands for {value}, where its city does not lie, so it was not converted."),
        tr("Check the code."),
    ),
    "doubtful-language": Check(
        "AL-73",
        "warning",
        tr("The language code “{value}” covers several languages, so it was not converted."),
        tr("Name the language in a note."),
    ),
    "link-target": Check(
        "AL-14",
        "warning",
        tr("A link needs its type and exactly one of A142 and A143."),
        tr("Complete it, or make two links."),
    ),
    "no-name": Check(
        "AL-9", "warning", tr("An occurrence of {tag} has no name, and gives no heading."), tr("Add the name.")
    ),
    "swapped": Check(
        "AL-33",
        "warning",
        tr("The meeting's date and number have changed places; they were read by their shape."),
        tr("Put the date in B714 and the number in B715."),
    ),
    "meeting-name": Check(
        "AL-31",
        "warning",
        tr("The meeting's name holds its number or frequency."),
        tr("Write “{value}”, with the number in B715."),
    ),
    "body-form": Check(
        "AL-62",
        "warning",
        tr("The body's name has an initial article or a term of incorporation."),
        tr("Write “{value}”."),
    ),
    "subordinate": Check(
        "AL-64",
        "warning",
        tr("“{value}” looks like part of a larger body or a government."),
        tr("Enter it under its parent or jurisdiction."),
    ),
    "level-boundary": Check(
        "AL-67",
        "notice",
        tr("A dash or comma in “{value}” may part a body from its unit; it was left whole."),
        tr("If it does, use a full stop."),
    ),
    "capital": Check("AL-81", "notice", tr("The heading should begin with a capital."), tr("Write “{value}”.")),
    "unresolved": Check(
        "AL-37",
        "warning",
        tr(
            "The master-file code {value} is not known and no name is given, so there is no heading. The field is"
            " kept in 990."
        ),
        tr("Load the library's master file with this code in it, and the heading will be added."),
    ),
    "fragment": Check(
        "AL-38",
        "warning",
        tr("The words beside the master-file code are not in the name that it stands for, “{value}”."),
        tr("Check the code."),
    ),
    "main-entry": Check(
        "AL-11",
        "notice",
        tr("The worksheet does not say whether “{value}” is the main entry, so it is an added entry."),
        tr("Make it the main entry if the work is the body's own official statement."),
    ),
    "several-headings": Check(
        "AL-37",
        "warning",
        tr("A master-file record names more than one heading. The first is used, and the rest are kept in 990."),
        tr("Give each its own record."),
    ),
    "symbol-order": Check(
        "AL-76",
        "notice",
        tr("The numbers or date in the symbol “{value}” can be read in more than one order."),
        tr("Check it against the document."),
    ),
    "centre-number": Check(
        "AL-12", "warning", _WRONG_FORM, tr("Write the centre, a two-digit year and a five-digit serial: TN:87:00001.")
    ),
    "call-number": Check(
        "AL-13",
        "warning",
        _WRONG_FORM,
        tr("Write a country code or mark if any, the class number and three letters, parted by /."),
    ),
    "date": Check("AL-15", "warning", _WRONG_FORM, tr("Write YYYY/MM/DD or DD/MM/YYYY.")),
    "access-code": Check("AL-16", "warning", _WRONG_FORM, tr("Use four characters at most.")),
    "ellipsis": Check("AL-20", "warning", _WRONG_FORM, tr("Shorten a title only after its fifth word.")),
    "scale": Check("AL-22", "warning", _WRONG_FORM, tr("Write Scale 1:n, with two ratios at most, or Scale Varies.")),
    "numbering": Check("AL-24", "warning", _WRONG_FORM, tr("Write the number in digits: vol. 3, no. 2.")),
    "first-edition": Check("AL-24", "warning", _WRONG_FORM, tr("Leave out a first edition.")),
    "issn": Check(
        "AL-25", "warning", _WRONG_FORM, tr("Write two groups of four joined by a hyphen, and check the last digit.")
    ),
    "isbn": Check(
        "AL-25", "warning", _WRONG_FORM, tr("Write the ISBN with its hyphens and no label, and check the last digit.")
    ),
    "language-order": Check(
        "AL-26", "warning", _WRONG_FORM, tr("List the codes in one script, in alphabetical order.")
    ),
    "analysis-language": Check(
        "AL-6", "warning", _WRONG_FORM, tr("The language of analysis is Arabic, English or French.")
    ),
    "year": Check("AL-28", "warning", _WRONG_FORM, tr("Write the year in four digits.")),
    "extent": Check("AL-29", "warning", _WRONG_FORM, tr("Give a count and its unit, or a range of pages.")),
    "report-number": Check(
        "AL-30", "warning", _WRONG_FORM, tr("Give the number alone, without words such as “provisional”.")
    ),
    "meeting-number": Check("AL-31", "warning", _WRONG_FORM, tr("Write the number in digits: 4, 16th, 3e.")),
    "meeting-date": Check("AL-32", "warning", _WRONG_FORM, tr("Write the dates in figures: 1982/09/11-14.")),
    "note-length": Check("AL-34", "warning", _WRONG_FORM, tr("Keep a note within 400 characters.")),
    "organisation-mark": Check("AL-34", "warning", _WRONG_FORM, tr("The mark is ج م.")),
    "missing-volumes": Check("AL-34", "warning", _WRONG_FORM, tr("Write “missing” and the volume numbers.")),
    "copies": Check("AL-34", "warning", _WRONG_FORM, tr("Write the number of copies in digits.")),
    "heritage-order": Check(
        "AL-57",
        "notice",
        tr("The parts of a name from before 1900 are not in the manual's order."),
        tr("After the shuhra, write “{value}”."),
    ),
    "official-name": Check(
        "AL-58",
        "notice",
        tr("“{value}” looks like the official name of a state."),
        tr("Use its geographic name, unless the official one is the usual one."),
    ),
    "place-script": Check(
        "AL-58",
        "notice",
        tr("The name is in Arabic script, but its place “{value}” is not."),
        tr("Use the Arabic form of the place, or transliterate it."),
    ),
    "office-dated": Check(
        "AL-66",
        "warning",
        tr("“{value}” is a head of government or of an international body."),
        tr("Leave out the dates and the name."),
    ),
    "mission-place": Check(
        "AL-66",
        "warning",
        tr("“{value}” does not say where it is."),
        tr("Add the host country of an embassy, or the city of a consulate, in parentheses."),
    ),
    "treaty-date": Check("AL-68", "warning", tr("The treaty “{value}” has no date."), tr("Add the date of signing.")),
    "unlisted-organ": Check(
        "AL-77",
        "notice",
        tr("The League's tables of 1987 have no organ {value}."),
        tr("Check the symbol against the document."),
    ),
}
