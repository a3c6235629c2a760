"""The comma and the semicolon, which Arabic script writes in forms of its own."""

from mustanad_text.scripts import ARABIC, script_of

_ARABIC_MARKS = str.maketrans(",;", "،؛")


def in_script(marks: str, text: str) -> str:
    """Write commas and semicolons as the script of most of a text's letters does."""
    return marks.translate(_ARABIC_MARKS) if script_of(text) == ARABIC else marks


def comma_for(text: str) -> str:
    """Return the comma that follows a text: `،` after Arabic script, and `,` after any other."""
    return in_script(",", text)
