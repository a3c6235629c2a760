"""Numerals, signs and blessings in a title, written out as they are spoken (PF-18, PF-19, PF-32)."""

import re

from mustanad_filing import numerals
from mustanad_filing.steps import Steps, note

#: In Persian, then in Arabic.
_SIGNS = {
    "×": ("ضربدر", "ضرب"), "+": ("بعلاوه", "زائد"), "−": ("منهای", "ناقص"), "÷": ("تقسیم بر", "تقسیم"),
    "=": ("مساوی است با", "یساوی"), "%": ("درصد", "بالمائه"), "°": ("درجه", "درجه"), "&": ("و", "و"),
    "‰": ("در هزار", "بالالف"), "√": ("رادیکال", "جذر"), "∞": ("بی نهایت", "ما لا نهایه"), "$": ("دلار", "دولار"),
}  # fmt: skip
_BLESSINGS = {
    "ع": "علیه السلام", "ص": "صلی الله علیه وآله وسلم", "صلعم": "صلی الله علیه وآله وسلم", "رض": "رضی الله عنه",
    "س": "سلام الله علیها", "ره": "رحمة الله علیه", "رح": "رحمة الله علیه", "عج": "عجل الله تعالی فرجه",
    "قده": "قدس سره", "جل": "جل جلاله",
}  # fmt: skip

BLESSING = re.compile(rf"[(\[] ?({'|'.join(_BLESSINGS)})\.? ?[)\]]")
_SIGN = re.compile(f"[{''.join(_SIGNS)}]")
_ANYTHING_SPOKEN = re.compile(f"[0-9(\\[{''.join(_SIGNS)}]")
_SIGN_TYPED_FIRST = re.compile(r"(?<![0-9])(?<![0-9] )([%°$]) ?([0-9]+(?:[/.٫][0-9]+)?)")
_TIMES = re.compile(r"(?<=[0-9]) ?[x*] ?(?=[0-9])")
_DASH_IN_EQUATION = re.compile(r"(?<= )-(?= )|(?<=[0-9)])-|(?<!\w)-(?=[0-9])|(?<=\b\w)-(?=\w\b)")
_DASH_IN_SUM = re.compile(r"(?<=[0-9]) ?- ?(?=[0-9])")
_SUM = re.compile(r"[0-9] ?[×+÷] ?[0-9]")
_THOUSANDS = re.compile(r"(?<![0-9,٬])[0-9]{1,3}(?:[,٬][0-9]{3})+(?![0-9])")
_NUMERAL = re.compile(
    r"(?P<date>[0-9]+(?:[/.][0-9]+){2,}|[0-9]{4}/[0-9]{4})"
    r"|(?:(?P<mixed>[0-9]+) +)?(?P<over>[0-9]+)⁄(?P<under>[0-9]+)"
    r"|(?P<whole>[0-9]+)[/.٫](?P<places>[0-9]+)"
    r"|(?P<rank>[0-9]+)(?: ?(?:ا?مین)|ام|(?<![0-9]{3})م)(?!\w)"
    r"|[0-9]+"
)


def without_thousands_marks(text: str) -> str:
    """Remove the separators of thousands from the numbers in a text."""
    if "," not in text[:-1] and "٬" not in text:
        return text
    return _THOUSANDS.sub(lambda found: re.sub("[,٬]", "", found[0]), text)


def _numeral(found: re.Match[str], arabic: bool) -> str:
    if found["date"]:
        return " ".join(numerals.cardinal(part, arabic) for part in re.split("[/.]", found[0]))
    if found["over"]:
        part = numerals.fraction(found["over"], found["under"], arabic)
        return f"{numerals.cardinal(found['mixed'], arabic)} و {part}" if found["mixed"] else part
    if found["whole"]:
        return numerals.decimal(found["whole"], found["places"], arabic)
    if found["rank"]:
        return numerals.ordinal(found["rank"]) + ("ین" if found[0].endswith("ین") else "")
    return numerals.cardinal(found[0], arabic)


def speak(text: str, arabic: bool, steps: Steps) -> str:
    """A clean text with no numeral, spoken sign or abbreviated blessing left in it."""
    if not _ANYTHING_SPOKEN.search(text):
        return text

    def said(reason: str, found: re.Match[str], words: str) -> str:
        note(steps, reason, found[0], words)
        return f" {words} "

    text = BLESSING.sub(lambda found: said("blessing", found, _BLESSINGS[found[1]]), text)
    text = _SIGN_TYPED_FIRST.sub(r"\2\1", _TIMES.sub("×", without_thousands_marks(text)))
    if "=" in text:
        text = _DASH_IN_EQUATION.sub("−", text)
    elif _SUM.search(text):
        text = _DASH_IN_SUM.sub("−", text)
    text = _NUMERAL.sub(lambda found: said("numeral", found, _numeral(found, arabic)), text)
    return _SIGN.sub(lambda found: said("sign", found, _SIGNS[found[0]][arabic]), text)
