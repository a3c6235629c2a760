"""The console's words and numbers in Arabic, Persian and English."""

from datetime import UTC, datetime

from markupsafe import Markup, escape

from mustanad_console.bidi import isolate
from mustanad_console.terms import COUNTED, TERMS
from mustanad_i18n import tr
from mustanad_marc.findings import Language

NAMES: dict[Language, str] = {"ar": "العربية", "fa": "فارسی", "en": "English"}

# Arabic catalogues write 0-9; Persian ones use their own digits.
_PERSIAN_DIGITS = str.maketrans("0123456789,.%", "۰۱۲۳۴۵۶۷۸۹٬٫٪")


def choose_language(*wishes: str, accepted: str = "") -> Language:
    """The first wish that we can meet; failing that, the browser's best; failing that, English."""
    ranked: list[tuple[float, int, str]] = []
    for entry in accepted.lower().split(","):
        tag, _, weight = entry.replace(" ", "").partition(";q=")
        try:
            ranked.append((-float(weight or 1), len(ranked), tag.partition("-")[0]))
        except ValueError:
            continue
    for wish in (*wishes, *(tag for weight, _, tag in sorted(ranked) if weight < 0)):
        for language in NAMES:
            if wish == language:
                return language
    return "en"


class Wording:
    def __init__(self, language: Language) -> None:
        self.language = language
        self.direction = "ltr" if language == "en" else "rtl"

    def say(self, english: str, /, **values: object) -> Markup:
        """A message. Each value is escaped and isolated, so that it cannot reorder the sentence round it."""
        text = tr(english).say(self.language)
        shown = {name: self.number(one) if isinstance(one, int) else isolate(one) for name, one in values.items()}
        return escape(text).format(**shown)

    def term(self, vocabulary: str, code: str) -> str:
        """The name of a code of the API. A code that is newer than the console shows as it is."""
        name = TERMS[vocabulary].get(code)
        return name.say(self.language) if name else str(code).replace("_", " ")

    def count(self, noun: str, number: int) -> str:
        """Write a number with its noun, in the form that agrees with it."""
        return COUNTED[noun].say(self.language, number).format(count=self.number(number))

    def digits(self, text: object) -> str:
        """Write digits as the language does."""
        return str(text).translate(_PERSIAN_DIGITS) if self.language == "fa" else str(text)

    def number(self, value: float) -> str:
        """Write a number with separators, or with one decimal if it is small."""
        return self.digits(f"{value:,.0f}" if value >= 10 or value == int(value) else f"{value:.1f}")

    def percent(self, part: float) -> Markup:
        """Write a fraction as a percentage. Only the whole is 100%."""
        hundredths = round(part * 100) if part >= 1 else min(99, round(part * 100))
        return Markup('<bdi dir="ltr">{}</bdi>').format(self.digits(f"{hundredths}%"))

    def moment(self, when: str | float, form: str = "%Y-%m-%d %H:%M") -> Markup:
        """Write a time in UTC. The page's script rewrites it in the reader's own time zone and calendar."""
        time = datetime.fromisoformat(when) if isinstance(when, str) else datetime.fromtimestamp(when, UTC)
        time = time.astimezone(UTC)
        html = Markup('<time datetime="{}" dir="ltr">{} UTC</time>')
        return html.format(time.isoformat(timespec="seconds"), self.digits(time.strftime(form)))
