"""How unlike the words of a catalogue a piece of text is, in bits. A wrong code page gives a high cost."""

import tomllib
import unicodedata
from functools import cache

from mustanad_text.wordlists import read_data

IMPOSSIBLE = 30.0
_RARE = {"ARABIC": 10.0, "CYRILLIC": 9.0, "LATIN": 9.0}
_OTHER_LETTER, _OTHER_SIGN, _CONTROL = 11.0, 13.0, 20.0


@cache
def _costs() -> dict[str, float]:
    data = tomllib.loads(read_data("mustanad_formats", "letter_costs.toml"))
    return {letter: float(bits) for table in data.values() for bits, letters in table.items() for letter in letters}


@cache
def _describe(character: str) -> tuple[str, float]:
    """A character's script, if it is a letter, and its own cost."""
    if character.isascii():
        return ("LATIN" if character.isalpha() else ""), 0.0
    category = unicodedata.category(character)
    script = unicodedata.name(character, "").partition(" ")[0]
    is_letter = category in ("Ll", "Lu", "Lo") or (category == "Mn" and script == "ARABIC")
    if character in "ʻʼʹʺ" or script == "COMBINING":
        script, is_letter = "LATIN", True
    cost = _costs().get(character.lower())
    if cost is None:
        cost = _RARE.get(script, _OTHER_LETTER) if is_letter and category != "Mn" else _OTHER_SIGN
        cost = _CONTROL if category[0] == "C" else cost
    return (script if is_letter else ""), cost + (1.5 if category == "Lu" else 0.0)


def cost(text: str) -> float:
    """Score how unlike catalogue text this is, in bits."""
    total, last, last_script, run = 0.0, " ", "", 0
    for character in unicodedata.normalize("NFC", text) + " ":
        script, own = _describe(character)
        total += own
        if last == "£" and character.isdigit():
            total -= 4
        elif not script:
            # One letter outside ASCII is seldom a word.
            total += 4 if run == 1 and not last.isascii() else 0
            total += 4 if last_script and character.isdigit() and not last.isascii() else 0
        elif not last_script:
            total += 8 if character in "ةىئؤء" or unicodedata.combining(character) else 0
        elif script != last_script:
            total += 10
        elif script == "ARABIC":
            total += 7 if last == "ة" else -3 if last + character == "ال" and run == 1 else 0
        elif not (last.isascii() and character.isascii()):
            # MARC-8's marks are these letters in windows-1252, and a vowel seldom follows them.
            total += 5 if last.lower() in "àáâåæè" and character.lower() in "aeiou" else 0
            total += 6 if last.islower() and character.isupper() else 0
            total += 3 if script == "LATIN" and not last.isascii() and not character.isascii() else 0
        last, last_script, run = character, script, run + 1 if script else 0
    return total
