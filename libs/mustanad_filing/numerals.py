"""Numbers in words, as a Persian or an Arabic title is read aloud (PF-19)."""

_FA_SMALL = [
    "صفر", "یک", "دو", "سه", "چهار", "پنج", "شش", "هفت", "هشت", "نه",
    "ده", "یازده", "دوازده", "سیزده", "چهارده", "پانزده", "شانزده", "هفده", "هجده", "نوزده",
]  # fmt: skip
_FA_TENS = ["بیست", "سی", "چهل", "پنجاه", "شصت", "هفتاد", "هشتاد", "نود"]
_FA_HUNDREDS = ["صد", "دویست", "سیصد", "چهارصد", "پانصد", "ششصد", "هفتصد", "هشتصد", "نهصد"]
_FA_SCALES = ("", "هزار", "میلیون", "میلیارد", "تریلیون")

_AR_UNITS = ["صفر", "واحد", "اثنان", "ثلاثه", "اربعه", "خمسه", "سته", "سبعه", "ثمانیه", "تسعه", "عشره"]
_AR_TENS = ["عشرون", "ثلاثون", "اربعون", "خمسون", "ستون", "سبعون", "ثمانون", "تسعون"]
_AR_HUNDREDS = ["مائه", "مائتان", "ثلاثمائه", "اربعمائه", "خمسمائه", "ستمائه", "سبعمائه", "ثمانمائه", "تسعمائه"]
#: One, two, and three to ten of each.
_AR_SCALES = (
    ("", "", ""), ("ألف", "ألفان", "آلاف"), ("ملیون", "ملیونان", "ملایین"), ("ملیار", "ملیاران", "ملیارات"),
    ("تریلیون", "تریلیونان", "تریلیونات"),
)  # fmt: skip

_MAX_DIGITS = 15


def _groups(number: int) -> list[tuple[int, int]]:
    """Each group of three digits that is not zero, with its power of a thousand, the greatest first."""
    groups = [(number // 1000**power % 1000, power) for power in range(_MAX_DIGITS // 3)]
    return [group for group in reversed(groups) if group[0]]


def _persian_group(number: int) -> str:
    hundreds, rest = divmod(number, 100)
    words = [_FA_HUNDREDS[hundreds - 1]] if hundreds else []
    if rest >= 20:
        words.append(_FA_TENS[rest // 10 - 2])
        rest %= 10
    return " و ".join([*words, _FA_SMALL[rest]] if rest else words)


def _persian(number: int) -> str:
    parts = [
        "هزار" if (group, power) == (1, 1) else f"{_persian_group(group)} {_FA_SCALES[power]}".strip()
        for group, power in _groups(number)
    ]
    return " و ".join(parts) or _FA_SMALL[0]


def _arabic_group(number: int) -> str:
    hundreds, rest = divmod(number, 100)
    tens, units = divmod(rest, 10)
    words = [_AR_HUNDREDS[hundreds - 1]] if hundreds else []
    if 10 < rest < 20:
        words.append({1: "احد", 2: "اثنا"}.get(units, _AR_UNITS[units]) + " عشر")
    elif rest == 10:
        words.append(_AR_UNITS[10])
    else:
        words += [_AR_UNITS[units]] * bool(units) + [_AR_TENS[tens - 2]] * bool(tens)
    return " و".join(words)


def _arabic(number: int) -> str:
    parts = []
    for group, power in _groups(number):
        one, two, few = _AR_SCALES[power]
        if power and group < 3:
            parts.append(one if group == 1 else two)
        else:
            parts.append(f"{_arabic_group(group)} {few if group <= 10 else one}".strip())
    return " و".join(parts) or _AR_UNITS[0]


def cardinal(digits: str, arabic: bool = False) -> str:
    """Write a number in words.

    A whole number. A code, which begins with a zero or is longer than anyone would read, goes digit by digit.
    """
    say = _arabic if arabic else _persian
    if len(digits) > _MAX_DIGITS or digits.startswith("00"):
        return " ".join(say(int(digit)) for digit in digits)
    return say(int(digits))


def ordinal(digits: str) -> str:
    """Write an ordinal in Persian words: سوم for 3, سی ام for 30."""
    words = cardinal(digits)
    if words.endswith("سه"):
        return words[:-1] + "وم"
    return words + ("ام" if words.endswith("سی") else "م")


def fraction(numerator: str, denominator: str, arabic: bool = False) -> str:
    """Write a fraction in words."""
    if arabic:
        return f"{cardinal(numerator, True)} علی {cardinal(denominator, True)}"
    return f"{cardinal(numerator)} {ordinal(denominator).removeprefix('یک ')}"


def decimal(whole: str, places: str, arabic: bool = False) -> str:
    """Write a decimal in words: 6.03 is شش و سه صدم. A whole part of zero is not spoken."""
    if arabic or len(places) >= _MAX_DIGITS:
        return f"{cardinal(whole, arabic)} {'فاصله' if arabic else 'ممیز'} {cardinal(places, arabic)}"
    if not places.strip("0"):
        return cardinal(whole)
    part = fraction(places.lstrip("0"), "1" + "0" * len(places))
    return f"{cardinal(whole)} و {part}" if whole.strip("0") else part
