"""Why a heading was changed, why a change was held back, and the flaws of a heading."""

from mustanad_i18n import tr
from mustanad_marc.findings import Message

MESSAGES = {
    "change.authorised-form": Message("notice", tr("The heading is a variant of the authorised form.")),
    "change.spelling": Message("notice", tr("The authorised form has the more careful or the more usual spelling.")),
    "change.dates-added": Message("notice", tr("Dates are added from other records of this person.")),
    "change.dates-completed": Message("notice", tr("Other records give the dates more fully or with better backing.")),
    "change.dates-mended": Message("notice", tr("The dates were garbled, and a sound form settles them.")),
    "change.dates-reworded": Message(
        "notice", tr("The dates are written by today's rules, in the language of the heading.")
    ),
    "change.addition": Message(
        "notice", tr("A title, numeration or fuller form is given as the authorised form has it.")
    ),
    "change.relator": Message("notice", tr("A role that was typed as part of the name is moved to $e.")),
    "change.coding": Message("notice", tr("An indicator, a subfield code or the punctuation is put right.")),
    "change.later-name": Message("notice", tr("A subject takes the latest name of its place.")),
    "change.own-record": Message("notice", tr("The heading takes the form of the library's own authority record.")),
    "change.script": Message(
        "notice", tr("The regular field takes the script that was asked for, and the other goes to an 880.")
    ),
    "change.duplicate": Message(
        "notice", tr("Another field of the record now says the same, and the two are made one.")
    ),
    "change.series-traced": Message("notice", tr("The obsolete 440 becomes a 490 and an 830.")),
    "change.series-entry": Message("notice", tr("The series statement is marked as traced, and gains its 830.")),
    "change.series-numbering": Message("notice", tr("The numbering takes the form of the example in the series' 642.")),
    "change.series-untraced": Message(
        "warning", tr("The statement is marked as not traced, but the library traces this series.")
    ),
    "change.series-not-traced": Message(
        "warning", tr("The statement is marked as traced, but the library does not trace this series.")
    ),
    "change.unsure": Message(
        "warning", tr("The two forms differ too much to be sure that they name the same person, body or meeting.")
    ),
    "change.unsettled": Message(
        "warning", tr("The records disagree on a spelling or a year, and nothing shows which is right.")
    ),
    "change.no-matching-form": Message(
        "warning", tr("The heading is none of the forms that the authority record gives.")
    ),
    "change.crossed-880": Message("warning", tr("The 880 seems to name something other than its partner does.")),
    "change.same-script-880": Message("warning", tr("The 880 is in its partner's script, and says something else.")),
    "change.dates-differ": Message("warning", tr("The dates differ from those of the authorised form.")),
    "change.garbled-dates": Message("warning", tr("The dates are garbled, and no sound form settles them.")),
    "change.unclear-dates": Message(
        "notice", tr("The authorised form has one year, which may be of birth or of death.")
    ),
    "change.other-calendar": Message("notice", tr("The authorised form has its dates in another calendar.")),
    "change.loses-dates": Message("notice", tr("The heading would lose a date.")),
    "change.loses-part": Message("notice", tr("The heading would lose a part of the name, a title or a qualifier.")),
    "change.loses-marks": Message(
        "notice", tr("The heading would lose a hamza or a diacritic, or be spelt less carefully.")
    ),
    "change.flawed-heading": Message("warning", tr("The authorised form has a flaw that this heading does not.")),
    "change.other-language": Message("notice", tr("The authorised form is in another language.")),
    "change.other-vocabulary": Message("notice", tr("The heading belongs to another vocabulary, and keeps its form.")),
    "change.other-use": Message("notice", tr("The authority record is not for this use or this kind of field.")),
    "change.not-established": Message(
        "notice", tr("Only established headings were asked for, and nobody has established this form.")
    ),
    "change.shared-identifier": Message(
        "warning", tr("The heading's identifier also stands for a heading that has nothing in common with it.")
    ),
    "garbled-dates.heading": Message(
        "warning",
        tr('The dates in "{text}" are run together, reversed, cut short or mixed with other words.'),
        tr("Type the years again."),
    ),
    "garbled-name.heading": Message(
        "warning",
        tr('"{text}" has stray signs, digits, words of another script or an unclosed parenthesis.'),
        tr("Type the name again."),
    ),
    "foreign-words.heading": Message(
        "warning",
        tr('A part of "{text}" is in another script than the name.'),
        tr("Give it in the language of the heading."),
    ),
    "unsettled-form.heading": Message(
        "warning",
        tr('Members also write "{text}", and nothing shows which is right.'),
        tr("Check a source, and establish the heading."),
    ),
    "shared-identifier.heading": Message(
        "warning",
        tr('The identifier {value} also stands for "{text}", which has nothing in common with this.'),
        tr("Find which of the two it belongs to."),
    ),
}
