"""The bytes of a key. No key holds 0x00 or 0xFF, so a store may use them to join keys and to bound a range."""

import re
import unicodedata
from collections.abc import Mapping

from mustanad_text.folding import CharacterMap

END = b"\x01"
"""Ends an element, so that nothing files before something."""
INNER_END = b"\x02"
"""The same, within a heading that is itself an element, such as a main entry."""
GAP = b"\x03"
"""Between words. Filing letter by letter is filing word by word with these left out."""
FIRM_GAP = b"\x04"
"""Between words that are compared one by one under every rule set, such as forenames."""
SEPARATORS = bytes(range(1, 9))
"""The bytes above, and those that rank entries with one heading."""
TIME = b"\x0e"
NUMBERED_PART = b"\xf8"
"""A part known by its number files after the parts known by name (PF-31)."""

_SHORTEST_NUMBER, _MAX_DIGITS = 0x10, 15
_FIRST_LETTER, _FOREIGN = 0x80, 0xF0
_UNIT = re.compile(rb"\xf0...|[\x11-\x1f][0-9]+|.", re.DOTALL)
_BASE_NAME = re.compile(r"(ARABIC LETTER \w+) WITH")
#: Letters of Urdu, Pashto, Kurdish, Sindhi and Ottoman Turkish file straight after the letter that they are made from.
_AFTER = {
    "ب": "ٻڀ", "ت": "ٹټٺٽٿ", "ج": "ڃڄ", "چ": "ڇ", "ح": "ځڅ", "د": "ڈډڊڌڍڏ", "ر": "ڑړڕڙ", "ژ": "ږ", "ش": "ښ",
    "ف": "ڤڦ", "ق": "ڨ", "ک": "ڭګ", "گ": "ڱڳ", "ل": "ڵ", "ن": "ںڻڼ", "و": "ۆۇۈۉۊۋۏ", "ی": "ۍێېے",
}  # fmt: skip


def number_key(digits: str) -> bytes:
    """Bytes that put whole numbers in order of value, before any letter."""
    digits = digits.lstrip("0") or "0"
    longer, rest = divmod(len(digits) - 1, _MAX_DIGITS - 1)
    return bytes([_SHORTEST_NUMBER + _MAX_DIGITS] * longer + [_SHORTEST_NUMBER + 1 + rest]) + digits.encode()


class Alphabet:
    """An order of the Arabic script. Latin letters come before it and the letters of other scripts after."""

    def __init__(self, letters: str, filed_as: Mapping[str, str], shown_as: Mapping[str, str]) -> None:
        self.letters = letters
        order = "".join(letter + _AFTER.get(letter, "") for letter in letters)
        self._codes = {letter: chr(_FIRST_LETTER + place) for place, letter in enumerate(order)}
        self._shown = {ord(code): shown_as.get(letter, letter) for letter, code in self._codes.items()}
        self._codes |= {letter: self._codes.get(same, "") for letter, same in filed_as.items()}
        self._table = CharacterMap(self._code)

    def _code(self, character: str) -> str:
        if character in self._codes:
            return self._codes[character]
        if not character.isalnum():
            return ""
        if character.isascii():
            return character
        if base := _BASE_NAME.match(unicodedata.name(character, "")):
            for letter in (*self._codes, "ي", "ك"):
                if unicodedata.name(letter) == base[1]:
                    return self._codes[{"ي": "ی", "ك": "ک"}.get(letter, letter)]
        point = ord(character)
        return chr(_FOREIGN) + "".join(chr(0x20 + (point >> shift & 0x7F)) for shift in (14, 7, 0))

    def encode(self, word: str) -> bytes:
        """The key of one clean word or number; empty for punctuation."""
        if "0" <= word[:1] <= "9":
            return number_key(word)
        return word.translate(self._table).encode("latin-1")

    def units(self, key: bytes) -> list[bytes]:
        """The letters, numbers and gaps in the key of a phrase."""
        return _UNIT.findall(key)

    def decode(self, key: bytes) -> str:
        """The key of a phrase as text: its filing form."""
        return "".join(map(self._show, self.units(key)))

    def _show(self, unit: bytes) -> str:
        if unit[0] == _FOREIGN and len(unit) == 4:
            return chr(sum((byte - 0x20) << shift for byte, shift in zip(unit[1:], (14, 7, 0), strict=True)))
        if len(unit) > 1:
            return unit[1:].decode()
        if unit in (GAP, FIRM_GAP):
            return " "
        return self._shown.get(unit[0]) or (unit.decode() if 0x20 < unit[0] < 0x7F else "")


_HAMZA_SEATS = {"أ": "ا", "إ": "ا", "ؤ": "و", "ئ": "ی", "ة": "ه", "ۀ": "ه"}
PERSIAN = Alphabet("آابپتثجچحخدذرزژسشصضطظعغفقکگلمنوهی", {**_HAMZA_SEATS, "ء": ""}, {})
ARABIC = Alphabet("ءابپتثجچحخدذرزژسشصضطظعغفقکگلمنهوی", {**_HAMZA_SEATS, "آ": "ا"}, {"ک": "ك", "ی": "ي"})
