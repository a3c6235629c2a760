"""What is said with an offer."""

from mustanad_i18n import tr
from mustanad_marc.findings import Message

UNKNOWN_WORDS = tr("These words are unknown, and are guessed: {words}.")

MESSAGES = {
    "MA-53.title": Message("offer", tr("Trace the series under its title alone.")),
    "MA-61.part": Message("offer", tr("Trace the sura or part under its own name.")),
    "MA-91.direct": Message("offer", tr("Trace the name in direct order.")),
    "MA-92.inverted": Message("offer", tr("Trace the name inverted.")),
    "CM-20.usual": Message("offer", tr("Enter the government under the name of its territory.")),
    "CM-25.honours": Message("offer", tr("Leave out the wording that cites an award.")),
    "CM-30.place": Message("offer", tr("If the name must be told from another, add its place.")),
    "CM-33.years": Message("offer", tr("If the name must be told from another, add its years.")),
    "CM-37.institution": Message("offer", tr("If the name must be told from another, add the associated institution.")),
    "CM-39.designation": Message(
        "offer", tr("If place, date and institution do not tell the name apart, add a designation.")
    ),
    "CM-40.direct": Message(
        "offer", tr("The unit is of no type that must go under its parent, so it may stand under its own name.")
    ),
    "CM-45.unit": Message(
        "offer", tr("The unit's name does not sound like a body, which is a reason to keep it under its parent.")
    ),
    "CM-51.joint": Message(
        "offer", tr("A joint body is entered directly, unless all its parents are units of one body.")
    ),
    "CM-76.moved": Message("offer", tr("Move the number and year out of the name, unless they belong to the topic.")),
    "CM-87.initials": Message("offer", tr("Trace the initials with and without stops.")),
    "CM-88.spelling": Message("offer", tr("Trace those other spellings that people use.")),
    "CM-89.number": Message("offer", tr("Trace the number in both digits and words. Check the wording.")),
    "CM-91.direct": Message("offer", tr("Trace the unit under its own name.")),
    "CM-91.under": Message("offer", tr("Trace the body under its parent.")),
    "CM-93.own": Message("offer", tr("If the meeting is the body's own, trace it under the body.")),
    "CM-103.type": Message("offer", tr("Record the type in the qualifier as an attribute.")),
    "CM-111.history": Message("offer", tr("A draft of the body's history, from its dates, seat and links.")),
    "MA-9.blank": Message("offer", tr("Blank the obsolete non-filing indicator.")),
    "MA-52.dates": Message("offer", tr("If the person must be told from a namesake, add the dates.")),
    "MA-68.tag": Message("offer", tr("The guide enters this kind of entity under another tag.")),
    "MA-116.entry": Message("offer", tr("Trace the series statement with this entry.")),
    "MA-127.subdivision": Message("offer", tr("Record the form that the place takes as a subdivision.")),
    "MA-150.years": Message("offer", tr("Give the period in years.")),
    "CM-5.type": Message("offer", tr("Record that the entity is a body.")),
    "CM-7.mended": Message("offer", tr("Code the name as that of a jurisdiction.")),
    "CM-46.mended": Message("offer", tr("Enter the unit under its university.")),
    "CM-47.mended": Message("offer", tr("Enter the unit under its university.")),
    "CM-53.mended": Message("offer", tr("Give the neutral title, then the years, then the holder.")),
    "CM-60.mended": Message("offer", tr("Enter the committee under its chamber.")),
    "CM-63.mended": Message("offer", tr("Keep the place as a qualifier only if another court has the same name.")),
    "CM-67.mended": Message("offer", tr("Qualify the mission by its host country.")),
    "CM-68.mended": Message("offer", tr("Qualify the consulate by its town and country.")),
    "CM-101.designators": Message(
        "offer", tr("These designators fit the two kinds of entity. Take one in place of the link.")
    ),
    "CM-13.short": Message(
        "offer", tr("If no fuller form is the usual one and this short form is distinctive, it may be the heading.")
    ),
    "CM-15.language": Message(
        "offer", tr("If the body has an official name in the language of the catalogue, that is the heading.")
    ),
    "CM-21.worship": Message(
        "offer",
        tr(
            "If no form predominates, one that opens with the kind of building comes before one that opens with "
            "its place."
        ),
    ),
    "CM-50.levels": Message(
        "offer", tr("Skip the levels between, unless another unit of the body has or could have this name.")
    ),
    "CM-58.agency": Message(
        "offer", tr("Use the heading of the agency that the official speaks for, if there is one.")
    ),
    "CM-69.delegation": Message("offer", tr("A delegation of a government goes under the country that it represents.")),
    "CM-70.council": Message("offer", tr("A council of one religious body goes under that body or its district.")),
    "CM-73.curia": Message("offer", tr("A central organ of the Catholic Church goes under the Church, in Latin.")),
    "CM-75.body": Message(
        "offer", tr("A form that names the associated body is preferred, unless the meeting is that body's own.")
    ),
    "CM-82.institution": Message(
        "offer", tr("Give the host institution as the place, if it identifies the meeting better.")
    ),
    "CM-88.romanised": Message(
        "offer", tr("A draft romanisation. Its vowels are guessed, so correct it before you trace it.")
    ),
    "CM-88.latin": Message("offer", tr("A draft romanisation by ALA-LC. Check it before you trace it.")),
    "CM-88.arabic": Message("offer", tr("A draft in Arabic script. Check it before you trace it.")),
}
