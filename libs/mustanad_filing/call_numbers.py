"""Shelf order of Dewey (PF-34) and Library of Congress (PF-35) call numbers, in Iranian and Western forms.

Call numbers mix directions, so a letter and its digits are often stored the other way round (۵ج for ج۵, فا۸ for
۸فا). Both give one key.
"""

import re

from mustanad_filing.alphabet import END, FIRM_GAP, PERSIAN, number_key
from mustanad_filing.cleaning import clean
from mustanad_filing.steps import Steps, note

_CLASSED, _UNCLASSED = b"\x05", b"\x06"
_AFTER_EVERY_DIGIT = b"\x7f"
_RUN = re.compile(r"[0-9]+|[^\W\d_]+")

_DEWEY = re.compile(r"\W*(?:[a-z]{1,3} ?)??([0-9]{1,3})(?![0-9])((?:/?[.٫,] ?[0-9]+(?:/[0-9]+)*)|(?: ?/ ?[0-9]+)*)")
_SLASH = " ?[/.٫] ?"
_EXPANSIONS = [
    re.compile(rf"\W*(?P<base>[48]) ?فا ?(?:(?P<unit>[0-9])(?![0-9])(?:{_SLASH}(?P<places>[0-9]+))?)?"),
    re.compile(rf"\W*فا ?(?P<base>[48])(?: ?(?P<unit>[0-9])(?![0-9])(?:{_SLASH}(?P<places>[0-9]+))?)?"),
    re.compile(rf"\W*(?P<unit>[0-9])(?:{_SLASH}(?P<places>[0-9]+))? ?فا ?(?P<base>[48])"),
    re.compile(rf"\W*(?P<places>[0-9]+){_SLASH}(?P<unit>[0-9]) ?فا ?(?P<base>[48])"),
]
_LETTERS = r"[^\W\d_]+"
#: Letters that a short number follows are a label (و ۲, v.2), not work letters.
_WORK = rf"(?P<work>(?:{_LETTERS})?(?: {_LETTERS}\b(?![. ]*[0-9]{{1,3}}\b))*)(?: ?/ ?(?P<after>{_LETTERS}))?"
_AUTHOR_MARKS = [
    re.compile(rf"\W*(?P<letters>{_LETTERS})(?: (?![12][0-9]{{3}}$))?(?P<digits>[0-9]+){_WORK}"),
    re.compile(rf"\W*(?P<digits>[0-9]{{1,3}} ?|[0-9]+)(?P<letters>[\u0621-\u06d3]+){_WORK}"),
    re.compile(rf"\W*(?P<letters>{_LETTERS}(?: {_LETTERS})*)(?P<digits>)(?: ?- ?)?{_WORK}"),
]

_LC_CLASS = re.compile(r"\W*([a-z]{1,3}) ?([0-9]{1,5})(?![0-9])")
_LC_TAIL = re.compile(
    r"(?<=[ /])(?<![\u0621-\u06d3] (?=[0-9]{4} [12][0-9]{3}))(?:1[0-9]|20)[0-9]{2}(?![0-9])"
    r"|\(|\b(?:v|vol|no|pt|c|t|juz|bd|suppl|ج|ش|ن)\. ?[0-9]| [0-9]+(?:st|nd|rd|th)\b"
)
_EDITION_LABEL = re.compile(r"\b(?:و|ویرایش|ط|ed)\b(?=[. ]*[0-9])")
_TAIL_PIECE = re.compile(r"(?<![a-z])[a-z][0-9]+|[0-9]+|[^\W\d_]+")


def _letters(text: str) -> bytes:
    """الف is one letter."""
    return PERSIAN.encode(text.replace("الف", "ا").replace(" ", ""))


def _tail(text: str) -> bytes:
    """Years, editions and volumes by value, and whatever letters or further cutters stand among them."""
    pieces = _TAIL_PIECE.findall(_EDITION_LABEL.sub("", text))
    return FIRM_GAP.join(number_key(piece) if piece.isdigit() else _letters(piece) for piece in pieces)


def _unclassed(text: str, steps: Steps) -> bytes:
    note(steps, "unclassed", text)
    return _UNCLASSED + FIRM_GAP.join(map(PERSIAN.encode, _RUN.findall(text)))


def dewey_key(text: str, steps: Steps = None) -> bytes:
    """Return the shelf key of a Dewey call number."""
    text = clean(text)
    if found := next(filter(None, (pattern.match(text) for pattern in _EXPANSIONS)), None):
        digits = (found["unit"] or "0") + (found["places"] or "")
        number = f"{found['base']}09".encode() + _AFTER_EVERY_DIGIT + digits.encode()
        note(steps, "dewey-expansion", found[0].strip(), f"{found['base']}10")
    elif found := _DEWEY.match(text):
        places = "".join(_RUN.findall(found[2]))
        number = (found[1].zfill(3) + places).encode()
        note(steps, "dewey-class", found[0].strip(), f"{found[1].zfill(3)}.{places}".rstrip("."))
    else:
        return _unclassed(text, steps)
    rest = text[found.end() :]
    elements = [b""] * 4
    if mark := next(filter(None, (pattern.match(rest) for pattern in _AUTHOR_MARKS)), None):
        digits = mark["digits"].strip()
        elements = [_letters(mark["letters"]), digits.encode(), _letters(mark["work"]), _letters(mark["after"] or "")]
        note(steps, "author-mark", mark[0].strip(" /."), mark["letters"] + digits + mark["work"])
        rest = rest[mark.end() :]
    if tail := _tail(rest):
        note(steps, "shelf-tail", rest.strip(" /."))
    return _CLASSED + END.join((number, *elements, tail)).rstrip(END)


def lcc_key(text: str, steps: Steps = None) -> bytes:
    """Return the shelf key of a Library of Congress call number."""
    text = clean(text)
    found = _LC_CLASS.match(text)
    if found is None:
        return _unclassed(text, steps)
    rest = text[found.end() :]
    ending = _LC_TAIL.search(rest, 2 if rest[:1] == "/" else 0)
    runs = _RUN.findall(rest[: ending.start()] if ending else rest)
    extension = ""
    # Digits that come first are a decimal extension, unless they are the first half of a reversed cutter.
    if runs and runs[0].isdigit() and (len(runs) % 2 or runs[1].isascii()):
        extension = runs.pop(0)
    note(steps, "lc-class", found[0].strip(), f"{found[1].upper()}{found[2]}.{extension}".rstrip("."))
    cutters = []
    while runs:
        paired = len(runs) > 1 and runs[0].isdigit() != runs[1].isdigit()
        cutter = "".join(sorted(runs[: 1 + paired], key=str.isdigit))
        del runs[: 1 + paired]
        note(steps, "cutter", after=cutter)
        cutters.append(cutter.encode() if cutter.isdigit() else _letters(cutter))
    tail = _tail(rest[ending.start() :]) if ending else b""
    if ending:
        note(steps, "shelf-tail", rest[ending.start() :])
    number = number_key(found[2]) + extension.encode()
    return _CLASSED + END.join((found[1].encode(), number, FIRM_GAP.join(cutters), tail)).rstrip(END)
