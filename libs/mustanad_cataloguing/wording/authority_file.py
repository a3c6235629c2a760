"""Findings between records, and on linking to a record."""

from mustanad_i18n import tr
from mustanad_marc.findings import Message

MESSAGES = {
    "MA-16.split": Message(
        "warning", tr("The heading has been split."), tr("Choose which of its successors the work belongs to.")
    ),
    "MA-17.deleted": Message(
        "warning",
        tr("The record is deleted and controls nothing."),
        tr("Link to the heading that its 682 names, or to another."),
    ),
    "MA-27.traced": Message(
        "warning",
        tr("This is a traced reference, but {other} does not trace it."),
        tr("Add a 4XX there, or set 008/09 to b."),
    ),
    "MA-27.untraced": Message(
        "warning",
        tr("This is an untraced reference, but {other} traces it."),
        tr("Set 008/09 to c, or remove that 4XX."),
    ),
    "MA-39.unsettled": Message(
        "warning",
        tr("The heading is not fully established, or is being updated."),
        tr("Review it against the work in hand."),
    ),
    "MA-39.undifferentiated": Message(
        "warning",
        tr("The heading stands for several people, so a link to it identifies nobody."),
        tr("Tell this person apart if you can."),
    ),
    "MA-53.name": Message(
        "warning", tr('The name "{text}" is not established.'), tr("Establish it, or use the form that is.")
    ),
    "MA-55.parent": Message(
        "warning", tr('The parent body "{text}" has no record.'), tr("Establish it, or use its established form.")
    ),
    "MA-74.place": Message(
        "warning", tr('"{other}" is not subdivided by place, but "{text}" follows it.'), tr("Move or remove the $z.")
    ),
    "MA-74.direct": Message(
        "warning",
        tr('"{other}" is subdivided by place directly.'),
        tr('Give "{text}" alone, without the larger place.'),
    ),
    "MA-74.indirect": Message("warning", tr('"{other}" is subdivided through the larger place.'), tr("Use {text}.")),
    "MA-75.lead": Message(
        "warning",
        tr('"{text}", which opens the heading, is not established.'),
        tr("Establish it, or use the form that is."),
    ),
    "MA-75.subdivision": Message(
        "warning",
        tr('The subdivision ${code} "{text}" is in no loaded list.'),
        tr("Correct it, or add a subdivision record for it."),
    ),
    "MA-86.blind": Message(
        "warning", tr('The see-also heading "{text}" is not established.'), tr("Establish it, or correct the tracing.")
    ),
    "MA-86.variant": Message("warning", tr('The see-also heading "{text}" is only a variant.'), tr("Use {other}.")),
    "MA-87.one-way": Message("warning", tr("{other} does not trace this name in return."), tr("Add there: {field}")),
    "MA-87.contradicts": Message(
        "warning",
        tr("This record and {other} each call the other earlier, or each later."),
        tr("If this one is right, the other needs: {field}"),
    ),
    "MA-88.one-way": Message("warning", tr("{other} does not refer back to this heading."), tr("Add there: {field}")),
    "MA-88.cycle": Message(
        "warning", tr('The broader term "{text}" leads back to this heading.'), tr("Remove one link of the circle.")
    ),
    "MA-102.blind": Message(
        "warning", tr('The 663 names "{text}", which is not established.'), tr("Establish it, or correct the $b.")
    ),
    "MA-102.one-way": Message(
        "warning",
        tr("{other} is named in the 663, but does not trace this heading as covered by it."),
        tr("Add there a 5XX with $w nnnc."),
    ),
    "MA-103.blind": Message(
        "warning", tr('The 664 names "{text}", which is not established.'), tr("Establish it, or correct the $b.")
    ),
    "MA-103.one-way": Message(
        "warning",
        tr("{other} is named in the 664, but does not trace this heading as covered by it."),
        tr("Add there a 4XX with $w nnnb."),
    ),
    "MA-118.note": Message(
        "warning", tr("The record has a note for cataloguers: {text}"), tr("Check that it does not rule out this link.")
    ),
    "MA-123.example": Message(
        "notice", tr("{other} is cited here, but does not record that."), tr("Add there a 681 naming this heading.")
    ),
    "MA-135.conflict": Message(
        "error",
        tr("The heading is the same as {other} once normalised."),
        tr("Merge the records, or tell them apart by dates, place or another addition."),
    ),
    "MA-136.other": Message(
        "error",
        tr('The variant "{text}" is the heading of {other}.'),
        tr("Add to one of them; if nothing is known, make it a 5XX."),
    ),
    "MA-136.traced": Message(
        "error", tr("The heading is a variant in {other}."), tr("Merge the records, or add to one of the two forms.")
    ),
    "MA-137.shared": Message(
        "notice",
        tr('The variant "{text}" also leads to {other}, so no heading is flipped by it.'),
        tr("Add to it if it should lead to one only."),
    ),
    "CM-32.renamed": Message(
        "warning",
        tr('"{text}" bore that name until {value}, and the body outlasted it.'),
        tr("Use the last name that the place had while the body existed."),
    ),
    "CM-47.contains": Message(
        "warning",
        tr("The name contains the whole name of {other}."),
        tr("If that is its parent, enter it there in $b."),
    ),
    "CM-85.places": Message(
        "warning",
        tr("{other} has the same name and year, but another place."),
        tr("Decide whether it is one meeting held in several places."),
    ),
    "CM-96.one-way": Message(
        "warning", tr("{other} does not state the reciprocal relationship."), tr("Add there: {field}")
    ),
    "CM-96.cycle": Message(
        "warning", tr('The superior body "{text}" leads back to this one.'), tr("Remove one link of the circle.")
    ),
    "CM-97.years": Message(
        "warning",
        tr("The work is of {value}, but the body bore this name in {text}."),
        tr("Use the name that the work was issued with."),
    ),
    "CM-98.undated": Message(
        "warning",
        tr("The heading has no dates, and could be any of: {other}."),
        tr("Add its years, or merge it with the right one."),
    ),
    "MA-15.unclear": Message(
        "warning",
        tr("The record is marked as replaced, but not exactly one live record is named in its 682 or traces it."),
        tr("Decide which heading takes over."),
    ),
    "MA-63.former": Message(
        "warning", tr('The qualifier "{text}" is a former name.'), tr("Use the name that the larger place has now.")
    ),
    "MA-74.barred": Message(
        "warning",
        tr('The record for "{text}" says that it is not used as a subdivision.'),
        tr("Use the place that its 667 names, or remove the $z."),
    ),
}
