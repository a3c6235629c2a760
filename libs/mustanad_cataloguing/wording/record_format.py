"""Findings on the format of an authority record."""

from mustanad_i18n import tr
from mustanad_marc.findings import Message

MESSAGES = {
    "MA-1.length": Message(
        "error", tr("The leader has {length} characters, not 24."), tr("Export the record again with a whole leader.")
    ),
    "MA-1.position": Message(
        "error", tr('Leader/{position} is "{value}".'), tr("In an authority record it is {allowed}.")
    ),
    "MA-3.coding": Message(
        "warning", tr('Leader/09, the character coding, is "{value}".'), tr("Use one of: {allowed}.")
    ),
    "MA-3.character-sets": Message("notice", tr("A Unicode record has a 066."), tr("Remove it.")),
    "MA-4.field": Message(
        "warning", tr("The field has {size} bytes; ISO 2709 holds 9,999."), tr("Divide it, or export as MARCXML.")
    ),
    "MA-4.record": Message(
        "warning", tr("The record has {size} bytes; ISO 2709 holds 99,999."), tr("Shorten it, or export as MARCXML.")
    ),
    "MA-4.shortened": Message(
        "notice",
        tr("008/38 says that the record was shortened or lost characters."),
        tr("Get the whole record from its source."),
    ),
    "MA-5.missing": Message("error", tr("The mandatory field {tag} is missing."), tr("Add it.")),
    "MA-5.expected": Message(
        "warning",
        tr("The record has no {tag}, so it does not say which agency it is from."),
        tr("Add it, with the agency's code."),
    ),
    "MA-6.no-heading": Message("error", tr("The record has no heading."), tr("Add one 1XX.")),
    "MA-6.second-heading": Message(
        "error", tr("The record has more than one 1XX."), tr("Keep one, and trace the other form in a 4XX.")
    ),
    "MA-6.repeated": Message("error", tr("Field {tag} is not repeatable."), tr("Join the fields into one.")),
    "MA-6.doubtful": Message(
        "warning", tr("Field {tag} is repeated, which some systems refuse."), tr("Join the fields if you can.")
    ),
    "MA-6.subfield": Message(
        "error",
        tr("Subfield ${code} is not repeatable here."),
        tr("Join the subfields, or give the second its right code."),
    ),
    "MA-6.other-subfield": Message(
        "warning", tr("Subfield ${code} is not repeatable here."), tr("Join the subfields, or repeat the field.")
    ),
    "MA-7.ascii": Message(
        "error", tr('"{value}" is not a valid tag or subfield code.'), tr("Use Latin letters and the digits 0-9.")
    ),
    "MA-7.indicator": Message(
        "error", tr('Indicator {which} is "{value}".'), tr("Use one of: {allowed} (# is a blank).")
    ),
    "MA-8.fill": Message(
        "error",
        tr("008/00-05 and 008/09 may not hold the fill character."),
        tr("Code the date of entry and the kind of record."),
    ),
    "MA-9.nonfiling": Message(
        "warning",
        tr("The second indicator, {value}, is a non-filing count that this field no longer takes."),
        tr("Make it blank."),
    ),
    "MA-11.time": Message(
        "warning",
        tr('"{value}" is not a time of last change.'),
        tr("Write it as yyyymmddhhmmss.f, in the Gregorian calendar."),
    ),
    "MA-11.entered": Message(
        "error", tr('008/00-05, "{value}", is not a date.'), tr("Write it as yymmdd, in the Gregorian calendar.")
    ),
    "MA-12.level": Message("error", tr('Leader/17, the encoding level, is "{value}".'), tr("Use one of: {allowed}.")),
    "MA-13.status": Message("error", tr('Leader/05, the record status, is "{value}".'), tr("Use one of: {allowed}.")),
    "MA-159.punctuation": Message(
        "warning", tr('Leader/18, the punctuation policy, is "{value}".'), tr("Use one of: {allowed}.")
    ),
    "MA-14.not-deleted": Message(
        "error",
        tr("A 682 explains a deletion, but the record is not deleted."),
        tr("Remove it, or set leader/05 to d, s or x."),
    ),
    "MA-22.tag": Message(
        "error",
        tr('A record of kind "{kind}" (008/09) cannot have a {tag}.'),
        tr("Kind d goes with 18X, and e, f and g with 15X."),
    ),
    "MA-23.reference": Message(
        "error",
        tr("An established record cannot have a {tag}."),
        tr("Move it to a reference record (008/09 {allowed})."),
    ),
    "MA-24.no-reference": Message(
        "error", tr("A reference record has nothing to refer with."), tr("Add a 260, 664 or 666.")
    ),
    "MA-24.tracing": Message(
        "error", tr("A reference record cannot have tracings."), tr("Move the {tag} to the established record.")
    ),
    "MA-25.kind": Message(
        "error", tr("Field {tag} does not belong in this kind of record."), tr("It needs 008/09 {allowed}.")
    ),
    "MA-25.tolerated": Message(
        "warning", tr("A subdivision record has a 360."), tr("Check that it should not be in an established record.")
    ),
    "MA-25.topical": Message("error", tr("A topical heading cannot have a 663."), tr("Use a 360.")),
    "MA-26.node": Message("error", tr("A node label cannot have tracings or references."), tr("Remove the {tag}.")),
    "MA-28.length": Message(
        "error", tr("The 008 has {length} characters, not 40."), tr("Restore the blanks that were lost or added.")
    ),
    "MA-28.code": Message(
        "error", tr('008/{position} is "{value}".'), tr("Use one of: {allowed} (# is a blank), or |.")
    ),
    "MA-28.undefined": Message(
        "warning", tr('008/{position} is not defined, but holds "{value}".'), tr("Make it blank.")
    ),
    "MA-29.kind": Message(
        "error", tr('008/{position} is "{value}", against the kind of record in 008/09.'), tr("Use: {allowed}.")
    ),
    "MA-30.no-rules": Message(
        "error",
        tr("008/10 and 008/11 are both n: the heading follows no rules and no thesaurus."),
        tr("Code one of them."),
    ),
    "MA-30.use": Message(
        "error",
        tr("008/{position} allows a use that 008/10, 008/11 or a subdivision rules out."),
        tr("Use {allowed}, or code the rules or thesaurus."),
    ),
    "MA-31.series": Message(
        "error",
        tr('008/{position} is "{value}", against the type of series in 008/12 or a subdivision.'),
        tr("Use: {allowed}."),
    ),
    "MA-32.subdivision": Message(
        "error", tr('008/17, the type of subdivision, is "{value}", against 008/09.'), tr("Use: {allowed}.")
    ),
    "MA-33.tracings": Message(
        "error", tr('008/29 is "{value}", but it is n exactly when there is no 4XX or 5XX.'), tr("Use: {allowed}.")
    ),
    "MA-34.person": Message("error", tr('008/32 is "{value}", but the heading is not a person\'s name.'), tr("Use n.")),
    "MA-35.topical": Message(
        "error", tr('008/{position} is "{value}" in the record of a topical term.'), tr("Use: {allowed}.")
    ),
    "MA-36.geographic": Message(
        "warning", tr('008/06 is "{value}", but the heading cannot be used as a subject.'), tr("Use n.")
    ),
    "MA-37.thesaurus": Message("error", tr("008/11 is z, but no thesaurus is named."), tr("Add its code in 040 $f.")),
    "MA-37.uncoded": Message(
        "warning", tr("040 $f names a thesaurus, but 008/11 says that there is none."), tr("Set 008/11 to z.")
    ),
    "MA-37.rules": Message(
        "warning", tr("008/10 is z, but no rules are named."), tr("Add their code, such as rda, in 040 $e.")
    ),
    "MA-38.source": Message(
        "warning", tr("040 $a does not agree with 008/39."), tr("Give $a, unless the source is unknown (008/39 u).")
    ),
    "MA-40.form": Message(
        "warning",
        tr('"{value}" is not a Library of Congress control number.'),
        tr("Correct it, or move a local number to 035."),
    ),
    "MA-41.prefix": Message(
        "warning",
        tr('"{value}" does not say whose number it is.'),
        tr("Write (organisation code)number, with no space."),
    ),
    "MA-41.source": Message(
        "warning", tr("Indicator 7 says that $2 names the source, but there is no $2."), tr("Add it.")
    ),
    "MA-43.code": Message(
        "warning",
        tr('"{value}" does not have the form of an organisation code.'),
        tr("Use the agency's MARC code, such as SA-RiAUC."),
    ),
    "MA-44.area": Message(
        "error",
        tr('"{value}" is not a geographic area code.'),
        tr("Use seven lower-case letters and hyphens, as in a-su---."),
    ),
    "MA-44.local": Message("error", tr("A local area code in $b has no source."), tr("Add $2.")),
    "MA-45.period": Message(
        "warning",
        tr("The dates do not fit the first indicator, or are not coded."),
        tr("Write c or d and then yyyymmddhh; 0 is one date, 1 several, 2 a range."),
    ),
    "MA-46.assigner": Message(
        "warning", tr("Second indicator 4 says that another agency gave the number."), tr("Name it in $5.")
    ),
    "MA-46.undifferentiated": Message(
        "warning",
        tr("A name shared by several people has a class number."),
        tr("Remove the 053, or tell the people apart."),
    ),
    "MA-48.no-entry": Message("error", tr("The heading has no entry element."), tr("Add $a.")),
    "MA-64.renamed": Message(
        "warning",
        tr("The place has a later name, but this one is still allowed as a subject."),
        tr("Set 008/15 to b, and add a 667 on subject usage."),
    ),
    "MA-67.first": Message(
        "error", tr("A {tag} begins with ${code} and has no $a."), tr("Correct the subfield code or the tag.")
    ),
    "MA-80.code": Message(
        "error",
        tr('$w "{value}" is not valid.'),
        tr("Use up to four positions, each with its own codes, and n before a later one: nne, nnaa."),
    ),
    "MA-81.place": Message(
        "warning",
        tr('$w/0 "{code}" does not belong in a {tag}.'),
        tr("Codes a and b go in a 5XX, t in a 510, and d in a 4XX."),
    ),
    "MA-85.no-phrase": Message("error", tr("$w/0 is i, but there is no phrase."), tr("Add $i, or remove the code.")),
    "MA-85.no-code": Message(
        "warning",
        tr("$i will not be shown, because $w/0 is neither i nor r."),
        tr("Add $w r for a relationship, or $w i for an instruction."),
    ),
    "MA-86.self": Message(
        "warning",
        tr("The see-also tracing names this record's own heading."),
        tr("Remove it, or correct the heading in it."),
    ),
    "MA-102.no-note": Message(
        "warning",
        tr("$w/3 c hides the reference in favour of a 663, but there is none."),
        tr("Add the 663, or remove the code."),
    ),
    "MA-104.no-note": Message(
        "warning",
        tr("$w/3 d hides the reference in favour of a 665, but there is none."),
        tr("Remove the code, or add the 665."),
    ),
    "MA-108.code": Message("error", tr('{tag} $a is "{value}".'), tr("Use one of: {allowed}.")),
    "MA-109.not-series": Message(
        "error",
        tr("Field {tag} is for an established series, and this record is not one."),
        tr("Remove it, or code 008/12."),
    ),
    "MA-110.unnumbered": Message(
        "error",
        tr("Field {tag} is about numbering, but 008/13 says that there is none."),
        tr("Remove it, or set 008/13 to a or c."),
    ),
    "MA-111.untraced": Message(
        "warning",
        tr("There is a numbering example for a library that does not trace the series."),
        tr("Add 645 $a t for it, or remove the 642."),
    ),
    "MA-112.phrase": Message(
        "warning", tr("A series-like phrase has a {tag}."), tr("Say how to treat it in a 667 instead.")
    ),
    "MA-113.call-number": Message(
        "warning", tr("The series is classed together, but has no call number."), tr("Add it in 050, 082 or 090.")
    ),
    "MA-114.rival": Message(
        "warning",
        tr("One library has two different treatments in {tag}."),
        tr("Keep one, or say in $d which volumes each is for."),
    ),
    "MA-119.no-source": Message(
        "warning", tr("No source is cited."), tr("Add a 670 for the work that prompted the heading.")
    ),
    "MA-121.found": Message(
        "warning",
        tr("A 675 lists sources where nothing was found, and has no $b."),
        tr("Cite what was found in a 670."),
    ),
    "MA-125.unnamed": Message(
        "notice",
        tr("The second indicator does not say which file the heading is from."),
        tr("Use 0-7; 4 means not specified."),
    ),
    "MA-125.source": Message(
        "error", tr("Second indicator 7 says that $2 names the file, but there is no $2."), tr("Add it, or use 4.")
    ),
    "MA-126.code": Message(
        "warning", tr('$w "{value}" is not valid in a 7XX.'), tr("Use a, b, c or n, and then a, b or n.")
    ),
    "MA-127.no-note": Message(
        "warning",
        tr("$w/0 b hides the link in favour of a 788, but there is none."),
        tr("Add the 788, or remove the code."),
    ),
    "MA-128.source": Message(
        "error",
        tr("First indicator 7 says that $2 names the access method, but there is no $2."),
        tr("Add it, or use 4 for HTTP."),
    ),
    "MA-129.no-linkage": Message(
        "error", tr("The 880 does not say which field it stands for."), tr("Add $6, such as 100-01/(3/r.")
    ),
    "MA-129.no-partner": Message(
        "warning",
        tr("$6 {value} links to no field."),
        tr("Correct the number on both fields; an 880 with no partner takes 00."),
    ),
    "MA-129.ambiguous": Message(
        "warning",
        tr("Several fields claim $6 {value}, so the 880 is paired with none."),
        tr("Give each pair its own number."),
    ),
    "MA-136.own": Message(
        "error",
        tr('The variant "{text}" is the same as the heading once normalised.'),
        tr("Remove it; a former heading may stay with $w nnea."),
    ),
    "MA-137.twice": Message("warning", tr('The variant "{text}" is traced twice.'), tr("Remove one.")),
    "MA-153.tag": Message(
        "notice",
        tr("Field {tag} is local or not in the authority format. It is kept."),
        tr("Check the tag if it is not meant to be local."),
    ),
    "MA-153.subfield": Message(
        "notice",
        tr("Subfield ${code} is not defined in {tag}. It is kept."),
        tr("Check the code if it is not meant to be local."),
    ),
    "MA-156.no-label": Message("error", tr("$w/0 is r, but no relationship is given."), tr("Add $i or $4.")),
    "CM-3.government": Message(
        "warning",
        tr("The heading is under a jurisdiction, but 008/28 says that it is no government agency."),
        tr("Code its level, such as f for national."),
    ),
    "CM-8.tag": Message(
        "warning", tr("The authority format has no field {tag}. It is kept."), tr("Check the tag for a slip.")
    ),
    "CM-102.unreadable": Message(
        "warning", tr('"{value}" is not a coded date.'), tr("Write a Gregorian year, or yyyy-mm-dd with $2 edtf.")
    ),
    "CM-102.pairing": Message(
        "warning",
        tr("$s, the start of activity, is paired with $r, the year of ending."),
        tr("Pair $q with $r, or $s with $t."),
    ),
    "CM-102.backwards": Message("warning", tr("The dates end before they start."), tr("Exchange or correct them.")),
    "CM-102.heading": Message(
        "warning",
        tr("046 ${code}, {value}, does not agree with the dates in the heading."),
        tr("Correct one of them; the 046 is Gregorian."),
    ),
    "CM-105.misplaced": Message(
        "warning",
        tr('"{value}" is not part of a postal address.'),
        tr("Put a telephone number in $z and a web site in 856."),
    ),
    "CM-106.dashes": Message(
        "warning", tr("There is a space beside the dashes of a subdivision."), tr("Join the terms with -- alone.")
    ),
    "CM-108.order": Message(
        "notice", tr("The subfields are out of order."), tr("Give the terms, then $2, then $s $t $u $v.")
    ),
    "CM-109.code": Message(
        "warning",
        tr('"{value}" is not a MARC language code.'),
        tr("Use three letters, such as ara; a term goes in $l."),
    ),
    "CM-109.source": Message(
        "warning",
        tr("Second indicator 7 says that $2 names the code list, but there is no $2."),
        tr("Add it, or make the indicator blank."),
    ),
    "CM-110.no-source": Message(
        "warning",
        tr("No source is cited for the name."),
        tr("Add a 670 for a publication of the body or a reference work."),
    ),
    "CM-112.method": Message(
        "warning", tr("The address is a web address, but the first indicator is not 4."), tr("Use 4.")
    ),
}
