"""The coded positions of an authority record's 008, and what their codes mean."""

from typing import NamedTuple

from mustanad_i18n import Phrase, tr

_KIND_OF_RECORD = 9
_FILL = {"|": tr("No attempt to code", "008")}
_NOT_APPLICABLE = tr("Not applicable", "008")
_USE = {"a": tr("Appropriate", "008"), "b": tr("Not appropriate", "008")}


class Position(NamedTuple):
    name: Phrase
    codes: dict[str, Phrase]
    """A blank is `#`."""


_POSITIONS = {
    6: Position(
        tr("Geographic subdivision", "008"),
        {
            "#": tr("Not subdivided", "008"),
            "d": tr("Subdivided directly", "008"),
            "i": tr("Subdivided indirectly", "008"),
            "n": _NOT_APPLICABLE,
        },
    ),
    7: Position(
        tr("Romanisation scheme", "008"),
        {
            "a": tr("International standard", "008"),
            "b": tr("National standard", "008"),
            "c": tr("National library association standard", "008"),
            "d": tr("National library or bibliographic agency standard", "008"),
            "e": tr("Local standard", "008"),
            "f": tr("Standard of unknown origin", "008"),
            "g": tr("Conventional romanisation or form of name", "008"),
            "n": _NOT_APPLICABLE,
        },
    ),
    8: Position(
        tr("Language of catalogue", "008"),
        {
            "#": tr("No information", "008"),
            "b": tr("English and French", "008"),
            "e": tr("English only", "008"),
            "f": tr("French only", "008"),
        },
    ),
    9: Position(
        tr("Kind of record", "008"),
        {
            "a": tr("Established heading", "008"),
            "b": tr("Untraced reference", "008"),
            "c": tr("Traced reference", "008"),
            "d": tr("Subdivision", "008"),
            "e": tr("Node label", "008"),
            "f": tr("Established heading and subdivision", "008"),
            "g": tr("Reference and subdivision", "008"),
        },
    ),
    10: Position(
        tr("Descriptive cataloguing rules", "008"),
        {
            "a": tr("Earlier rules", "008"),
            "b": tr("AACR 1", "008"),
            "c": tr("AACR 2", "008"),
            "d": tr("Compatible with AACR 2", "008"),
            "z": tr("Other, such as RDA", "008"),
            "n": _NOT_APPLICABLE,
        },
    ),
    11: Position(
        tr("Subject heading system or thesaurus", "008"),
        {
            "a": tr("Library of Congress Subject Headings", "008"),
            "b": tr("LC subject headings for children", "008"),
            "c": tr("Medical Subject Headings", "008"),
            "d": tr("National Agricultural Library subjects", "008"),
            "k": tr("Canadian Subject Headings", "008"),
            "r": tr("Art and Architecture Thesaurus", "008"),
            "s": tr("Sears List of Subject Headings", "008"),
            "v": tr("Répertoire de vedettes-matière", "008"),
            "z": tr("Other", "008"),
            "n": _NOT_APPLICABLE,
        },
    ),
    12: Position(
        tr("Type of series", "008"),
        {
            "a": tr("Monographic series", "008"),
            "b": tr("Multipart item", "008"),
            "c": tr("Series-like phrase", "008"),
            "z": tr("Other", "008"),
            "n": _NOT_APPLICABLE,
        },
    ),
    13: Position(
        tr("Numbered or unnumbered series", "008"),
        {
            "a": tr("Numbered", "008"),
            "b": tr("Unnumbered", "008"),
            "c": tr("Numbering varies", "008"),
            "n": _NOT_APPLICABLE,
        },
    ),
    14: Position(tr("Use as main or added entry", "008"), _USE),
    15: Position(tr("Use as subject added entry", "008"), _USE),
    16: Position(tr("Use as series added entry", "008"), _USE),
    17: Position(
        tr("Type of subject subdivision", "008"),
        {
            "a": tr("Topical", "008"),
            "b": tr("Form", "008"),
            "c": tr("Chronological", "008"),
            "d": tr("Geographic", "008"),
            "e": tr("Language", "008"),
            "n": _NOT_APPLICABLE,
        },
    ),
    28: Position(
        tr("Type of government agency", "008"),
        {
            "#": tr("Not a government agency", "008"),
            "a": tr("Autonomous or semi-autonomous component", "008"),
            "c": tr("Multilocal", "008"),
            "f": tr("Federal or national", "008"),
            "i": tr("International intergovernmental", "008"),
            "l": tr("Local", "008"),
            "m": tr("Multistate", "008"),
            "o": tr("Government agency of undetermined type", "008"),
            "s": tr("State, provincial or territorial", "008"),
            "u": tr("Unknown if a government agency", "008"),
            "z": tr("Other", "008"),
        },
    ),
    29: Position(
        tr("Reference evaluation", "008"),
        {
            "a": tr("Tracings are consistent with the heading", "008"),
            "b": tr("Tracings are not necessarily consistent", "008"),
            "n": _NOT_APPLICABLE,
        },
    ),
    31: Position(
        tr("Record update in process", "008"),
        {
            "a": tr("Record can be used", "008"),
            "b": tr("Record is being updated", "008"),
        },
    ),
    32: Position(
        tr("Undifferentiated personal name", "008"),
        {
            "a": tr("Differentiated: one person", "008"),
            "b": tr("Undifferentiated: several persons", "008"),
            "n": _NOT_APPLICABLE,
        },
    ),
    33: Position(
        tr("Level of establishment", "008"),
        {
            "a": tr("Fully established", "008"),
            "b": tr("Memorandum", "008"),
            "c": tr("Provisional", "008"),
            "d": tr("Preliminary", "008"),
            "n": _NOT_APPLICABLE,
        },
    ),
    38: Position(
        tr("Modified record", "008"),
        {
            "#": tr("Not modified", "008"),
            "s": tr("Shortened", "008"),
            "x": tr("Missing characters", "008"),
        },
    ),
    39: Position(
        tr("Cataloguing source", "008"),
        {
            "#": tr("National bibliographic agency", "008"),
            "c": tr("Cooperative cataloguing programme", "008"),
            "d": tr("Other", "008"),
            "u": tr("Unknown", "008"),
        },
    ),
}
#: Every position but the kind of record also takes the fill character.
POSITIONS = {
    at: one if at == _KIND_OF_RECORD else Position(one.name, one.codes | _FILL) for at, one in _POSITIONS.items()
}
