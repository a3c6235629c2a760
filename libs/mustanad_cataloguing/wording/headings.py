"""Findings on the form of a heading."""

from mustanad_i18n import tr
from mustanad_marc.findings import Message

MESSAGES = {
    "MA-49.comma": Message(
        "warning",
        tr('"{text}" has a comma, but first indicator 0 says that it is in direct order.'),
        tr("Use 1 for a surname entry, or move the addition to $c."),
    ),
    "MA-50.numeration": Message(
        "error",
        tr("Numeration in $b goes only with a name in direct order."),
        tr("Set the first indicator to 0, or correct the subfield code."),
    ),
    "MA-53.subtitle": Message(
        "warning", tr("The title seems to include a subtitle or a parallel title."), tr("Leave it out of the heading.")
    ),
    "MA-59.session": Message(
        "warning",
        tr("An earlier or later name is traced on one session."),
        tr("Move it to the general record for the conference."),
    ),
    "MA-70.stop": Message(
        "notice", tr("There is no full stop before ${code}."), tr("End the subfield before it with one.")
    ),
    "MA-72.order": Message(
        "warning", tr("A form subdivision is not last."), tr("Check the order; if the work is about the form, use $x.")
    ),
    "MA-73.form": Message(
        "notice", tr('The last subdivision, "{text}", is a form term in $x.'), tr("Use $v if the item is of that form.")
    ),
    "MA-77.history": Message(
        "warning",
        tr("The subdivision تاريخ is not used after this heading or subdivision."),
        tr("Remove it; a period may follow directly in $y."),
    ),
    "MA-77.criticism": Message(
        "warning", tr("A literary, musical or film form does not take تاريخ."), tr("Use تاريخ ونقد.")
    ),
    "MA-77.place": Message("warning", tr("A place follows تاريخ."), tr("Put the $z before it.")),
    "MA-116.untraced": Message(
        "warning",
        tr("The series statement is marked as traced, but there is no series entry."),
        tr("Add the 8XX, or set the first indicator to 0."),
    ),
    "MA-116.traced": Message(
        "warning",
        tr('The statement is marked as not traced, but the library traces the series "{text}".'),
        tr("Set the first indicator to 1, and add the 830."),
    ),
    "MA-140.article": Message(
        "warning",
        tr('"{text}" seems to open with an article, but the non-filing count is 0.'),
        tr("Set it to {value} if that is an article."),
    ),
    "MA-140.count": Message(
        "warning",
        tr('The non-filing count {count} skips something that is not an article in "{text}".'),
        tr("Set it to {value}."),
    ),
    "MA-149.backwards": Message(
        "warning", tr('The dates "{value}" run backwards.'), tr("Type the earlier year first, or mark the era.")
    ),
    "MA-159.obsolete": Message(
        "notice", tr("Field 440 is obsolete."), tr("Give the series statement in 490 and its entry in 830.")
    ),
    "CM-7.body": Message(
        "warning", tr("The qualifier is a type of body, but the tag is that of a meeting."), tr("Use X10.")
    ),
    "CM-7.under-body": Message(
        "warning", tr("A meeting entered under a body is tagged as a body."), tr("Use X10, with the meeting in $b.")
    ),
    "CM-7.meeting": Message("warning", tr("A meeting entered under its own name is tagged as a body."), tr("Use X11.")),
    "CM-7.indicator": Message(
        "warning", tr('First indicator 1 is for a jurisdiction, but "{text}" seems to be a body.'), tr("Use 2.")
    ),
    "CM-7.jurisdiction": Message(
        "warning", tr('"{text}" seems to be a jurisdiction, but the first indicator is not 1.'), tr("Use 1.")
    ),
    "CM-8.unit": Message(
        "warning",
        tr("A meeting heading has no $b."),
        tr("Use $n for its number, $e for its unit, or X10 for a body's own meeting."),
    ),
    "CM-9.stop": Message(
        "notice",
        tr("There is no full stop before the subordinate unit in $b."),
        tr("End the element before it with one."),
    ),
    "CM-16.arabic": Message(
        "warning",
        tr("An international body has an Arabic name, but is not entered under it."),
        tr('Use "{text}" if its publications carry it.'),
    ),
    "CM-20.official": Message(
        "warning", tr("A government is entered under the name of its territory."), tr('Use "{text}".')
    ),
    "CM-22.script": Message(
        "warning",
        tr("The heading is in a script ({value}) that the catalogue does not use."),
        tr("Convert it, and keep this form as a variant."),
    ),
    "CM-26.incorporation": Message(
        "warning",
        tr('"{text}" includes a term of incorporation.'),
        tr("Leave it out, unless it is integral to the name."),
    ),
    "CM-27.leading": Message(
        "warning",
        tr('"{text}" opens with a word for "private" or a ship\'s prefix.'),
        tr("Leave it out, unless it is integral to the name.", "CM-27.leading"),
    ),
    "CM-29.type": Message(
        "notice",
        tr('"{text}" does not sound like a body.'),
        tr("Add its type in parentheses, unless it is a well-known acronym."),
    ),
    "CM-35.calendar": Message(
        "notice",
        tr('"{value}" may be lunar Hijri, solar Hijri or Gregorian.'),
        tr("Mark the era, and give the Gregorian year in 046."),
    ),
    "CM-41.parent": Message(
        "notice",
        tr('The unit "{text}" repeats the name of its parent.'),
        tr("Leave that out, if the rest still makes sense."),
    ),
    "CM-42.part": Message(
        "warning",
        tr('"{text}" opens with a word that means a part of something.'),
        tr("Enter it in $b under its parent."),
    ),
    "CM-43.administrative": Message(
        "warning",
        tr('"{text}" may not be identifiable without its parent.'),
        tr("If so, enter it in $b under the parent."),
    ),
    "CM-44.generic": Message(
        "warning", tr('"{text}" is a general name that many units bear.'), tr("Enter it in $b under its parent.")
    ),
    "CM-46.field": Message(
        "warning",
        tr('"{text}" seems to be a university unit named only for its subject.'),
        tr("Enter it under the university, or add a qualifier."),
    ),
    "CM-46.university": Message(
        "warning",
        tr('A faculty or institute of "{text}" is entered directly.'),
        tr("Put the university in $a and the unit in $b."),
    ),
    "CM-47.university": Message(
        "warning",
        tr('The name holds that of its university, "{text}".'),
        tr("Put the university in $a and the unit in $b."),
    ),
    "CM-48.ministry": Message(
        "warning",
        tr('The ministry "{text}" is entered directly.'),
        tr("Put its country in $a, with first indicator 1, and the ministry in $b."),
    ),
    "CM-49.subordinate": Message(
        "warning",
        tr('"{text}" seems to be an office, legislature, court, force, mission or diocese.'),
        tr("Enter it in $b under its government or church."),
    ),
    "CM-53.order": Message(
        "warning",
        tr('The holder of the office, "{text}", stands before the years.'),
        tr("Write the title, then (years : name)."),
    ),
    "CM-53.title": Message(
        "warning",
        tr('The title "{text}" varies with the sex of the holder.'),
        tr("Use the title that serves for every holder."),
    ),
    "CM-60.inside": Message(
        "warning",
        tr('The name of the committee holds that of its chamber, "{text}".'),
        tr("Enter the chamber under its jurisdiction, and the committee under the chamber."),
    ),
    "CM-60.chamber": Message(
        "warning",
        tr('"{text}" seems to be a committee of a legislature, but is not entered under it.'),
        tr("Enter the chamber under its jurisdiction, and the committee under the chamber."),
    ),
    "CM-63.place": Message(
        "warning",
        tr('The name of the court holds its seat or area, "{text}".'),
        tr("Take it out, and add it in parentheses if another court has the same name."),
    ),
    "CM-65.levels": Message(
        "notice", tr('A military unit has a level between it and "{text}".'), tr("Enter it straight under the service.")
    ),
    "CM-67.country": Message(
        "warning",
        tr('The mission "{text}" is not qualified by its host country.'),
        tr("Add the host country in parentheses."),
    ),
    "CM-67.town": Message(
        "warning", tr('The embassy is qualified by a town, "{text}".'), tr("Give only the host country.")
    ),
    "CM-68.town": Message(
        "warning",
        tr('The consulate "{text}" is not qualified by its town.'),
        tr("Add the town and its country in parentheses."),
    ),
    "CM-76.repeated": Message(
        "warning", tr("The meeting's name repeats the number or year of its session."), tr('Write "{text}".')
    ),
    "CM-76.session": Message(
        "warning",
        tr("The meeting's name seems to hold its number or year."),
        tr('Unless it belongs to the topic, write "{text}" and put {value} in $n and $d.'),
    ),
    "CM-78.order": Message(
        "warning",
        tr("The meeting's additions are out of order or repeated."),
        tr("Give the number in $n, the date in $d, then each place in $c."),
    ),
    "CM-78.parentheses": Message(
        "notice",
        tr("The meeting's additions are not within one pair of parentheses."),
        tr("Write (number : date : place)."),
    ),
    "CM-79.digits": Message("notice", tr("The meeting's number is in words."), tr("Write {value}.")),
    "CM-101.entities": Message(
        "warning",
        tr('The designator "{label}" does not fit these two kinds of entity.'),
        tr("It says what the 5XX is to the heading: check its direction."),
    ),
    "MA-47.unused": Message(
        "warning",
        tr("The catalogue's profile does not use {value} in a name record."),
        tr("Remove it, or keep it for a reason."),
    ),
    "MA-47.not-subdivision": Message(
        "warning",
        tr("073 ties a subdivision to its lists, but this is no subdivision record."),
        tr("Remove it, or correct 008/09."),
    ),
    "MA-56.holder": Message(
        "notice",
        tr('The office names its holder, "{text}", but does not refer to the person.'),
        tr("Add a 500 for the person, and never merge the two."),
    ),
    "MA-63.official": Message(
        "warning", tr("The place is qualified by the official name of its country."), tr('Use "{text}".')
    ),
    "MA-63.countries": Message(
        "notice",
        tr('"{text}" seems to name three or more countries.'),
        tr("Leave the qualifier out, unless names clash."),
    ),
    "MA-120.heading": Message(
        "notice", tr('No 670 shows "{text}", which the heading has.'), tr("Cite the source, with what was found in $b.")
    ),
    "MA-120.variant": Message(
        "notice",
        tr('No 670 supports the variant "{text}".'),
        tr("Cite its source, unless it is only another spelling."),
    ),
    "MA-150.active": Message(
        "warning",
        tr('Under AACR, years of activity such as "{value}" are only for people before the 20th century.'),
        tr("Give a birth or death, or code the record as RDA."),
    ),
    "CM-5.code": Message(
        "warning",
        tr("The 075 does not fit the heading."),
        tr("In the scheme auce, co is the code of a body and of nothing else."),
    ),
    "CM-53.years": Message(
        "warning",
        tr('The years of "{text}" are in $d.'),
        tr("For an official, keep the years and the name in $b, in parentheses."),
    ),
}
