"""Decoders by name: Python's own, and those of libraries that Python lacks."""

import codecs
import re
import unicodedata
from collections.abc import Callable

from mustanad_formats.item import UnreadableFile
from mustanad_formats.marc8 import decode_marc8
from mustanad_formats.messages import finding

Decoder = Callable[[bytes], str]

_UNUSED = "\ufffe"
_ASCII = "".join(map(chr, range(128)))

# ISO 5426, the Latin set of UNIMARC. As in MARC-8, a mark comes before its letter.
_ISO_5426 = _ASCII + (
    "________\x98\x9c______________________"
    "_¡„£$¥†§′‘“«♭©℗®ʻʼ‚___‡·″’”»♯ʹʺ¿"
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c"
    "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d_\ufe20\ufe21\ufe23"
    "_ÆĐ___Ĳ_ŁØŒ_Þ____æđð_ıĳ_łøœßþ___"
).replace("_", _UNUSED)
_MARKS_FIRST = re.compile("([\u0300-\u036f\ufe20-\ufe23]++)([^\x1f])?")

# Iran System, from 80 to FF, has a code for each shape of a letter. B0 to DF draw boxes.
_IRAN_SYSTEM = _ASCII + (
    "۰۱۲۳۴۵۶۷۸۹،ـ؟آئءااببپپتتثثججچچححخخدذرزژسسششصصضضط" + _UNUSED * 48 + "ظععععغغغغففققککگگل\ufefbلممننوهههییی\xa0"
)
_IRAN_JOINING = bytes.fromhex("8e 93 95 97 99 9b 9d 9f a1 a8 aa ac ae e3 e4 e7 e8 ea ec ee f0 f3 f5 f7 fa fb fe")
_IRAN_ENDING = bytes.fromhex("92 94 96 98 9a 9c 9e a0 a7 a9 ab ad e1 e2 e5 e6 e9 eb ed ef f1 f4 f6 f9 fc fd")
_IRAN_RUN = re.compile(rb"[\x80-\xff](?:[ .:/()-]{0,4}[\x80-\xff])*")

_PRESENTATION = re.compile("[\ufb50-\ufd3d\ufdf2\ufe70-\ufefc]")


def plain_letters(text: str) -> str:
    """Presentation forms as the letters that they draw. Signs such as ﷺ and ﴾ ﴿ are not letters, and stay."""
    return _PRESENTATION.sub(lambda found: unicodedata.normalize("NFKC", found[0]).lstrip(" "), text)


def _charmap(name: str, table: str, data: bytes) -> str:
    text = data.decode("latin-1").translate(table)
    if (at := text.find(_UNUSED)) >= 0:
        raise UnicodeDecodeError(name, data, at, at + 1, "not in the character set")
    return text


def _iso5426(data: bytes) -> str:
    return _MARKS_FIRST.sub(r"\2\1", _charmap("ISO 5426", _ISO_5426, data))


def _asmo449(data: bytes) -> str:
    """ISO 8859-6 without the high bit, and with the brackets mirrored. Subfield codes stay Latin."""

    def letter(found: re.Match[str]) -> str:
        return found[0] if len(found[0]) > 1 else bytes([ord(found[0]) | 0x80]).decode("iso8859-6")

    text = _charmap("ASMO 449", _ASCII + _UNUSED * 128, data)
    text = re.sub(r"[\x1f^].|[,;?A-Z`-r]", letter, text)
    return text.translate(str.maketrans("()[]{}<>", ")(][}{><"))


def _iran_system(data: bytes) -> str:
    return plain_letters(_charmap("Iran System", _IRAN_SYSTEM, _IRAN_RUN.sub(_in_reading_order, data)))


def _in_reading_order(found: re.Match[bytes]) -> bytes:
    """DOS programs mostly stored a line as it stood on the screen. The shapes of the letters tell which way it runs."""
    run = found[0]
    words = run.split()
    backwards = sum(w[0] in _IRAN_ENDING or w[-1] in _IRAN_JOINING for w in words)
    forwards = sum(w[-1] in _IRAN_ENDING or w[0] in _IRAN_JOINING for w in words)
    if backwards >= forwards:
        run = re.sub(rb"[\x80-\x89]+", lambda digits: digits[0][::-1], run[::-1])
    # A final shape ends its word without the help of a space.
    return re.sub(b"([" + _IRAN_ENDING + rb"])(?=[\x8d-\xfe])", rb"\1 ", run)


_OWN: dict[str, Decoder] = {
    "marc8": decode_marc8,
    "ansel": decode_marc8,
    "iso5426": _iso5426,
    "asmo449": _asmo449,
    "iransystem": _iran_system,
}
_SHIFTED = ("utf-7", "idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "charmap")


def bare_name(encoding: str) -> str:
    """Return an encoding's name in lower case, without punctuation."""
    return re.sub(r"[\W_]", "", encoding.lower())


def decoder(encoding: str) -> Decoder:
    """Return the decoder for an encoding's name."""
    if own := _OWN.get(bare_name(encoding)):
        return own
    try:
        codec = codecs.lookup(re.sub(r"(?i)^(?:dos|win(?:dows)?)[- ]?(?=\d)", "cp", encoding.strip())).name
        b"text".decode(codec, "ignore")
    except (LookupError, ValueError):
        codec = "undefined"
    if codec in _SHIFTED:
        raise UnreadableFile(finding("encoding-unknown", encoding=encoding))

    def decode(data: bytes) -> str:
        try:
            text = data.decode(codec)
        except UnicodeDecodeError as error:
            raise UnicodeDecodeError(encoding, data, error.start, error.end, error.reason) from None
        return plain_letters(text).replace("٪", "%") if codec == "cp864" else text

    return decode
