"""Messages in English, Arabic and Persian.

The English stands in the code, inside `tr(...)`. The translations are in the gettext catalogues under `locale/`, which
`make messages` brings up to date.
"""

import gettext
from functools import cache
from importlib import resources
from typing import Literal, NamedTuple

Language = Literal["ar", "fa", "en"]
DOMAIN = "mustanad"


class Phrase(NamedTuple):
    """One sentence in English, Arabic and Persian."""

    en: str
    ar: str
    fa: str

    def filled(self, **values: object) -> "Phrase":
        """Fill in the `{placeholders}` in each language. A value that is itself a phrase takes that language."""
        if Phrase not in map(type, values.values()):
            return Phrase(*(text.format(**values) for text in self))
        texts = (
            text.format(**{name: one[at] if isinstance(one, Phrase) else one for name, one in values.items()})
            for at, text in enumerate(self)
        )
        return Phrase(*texts)

    def say(self, language: Language) -> str:
        """Return the text in one language."""
        return {"en": self.en, "ar": self.ar, "fa": self.fa}[language]


class Plural(NamedTuple):
    """A message whose wording depends on a number: its two English forms. The catalogues have the others."""

    one: str
    other: str

    def say(self, language: Language, number: int) -> str:
        """Return the form that agrees with the number. Its `{count}` is still to be filled in."""
        return _catalogue(language).ngettext(self.one, self.other, number)


class InputError(ValueError):
    """A value that cannot be used. `str` gives the reason in English, and `message` in every language."""

    def __init__(self, message: Phrase) -> None:
        super().__init__(message.en)
        self.message = message


@cache
def _catalogue(language: Language) -> gettext.NullTranslations:
    if language == "en":
        return gettext.NullTranslations()
    with resources.files(__name__).joinpath("locale", language, "LC_MESSAGES", f"{DOMAIN}.mo").open("rb") as file:
        return gettext.GNUTranslations(file)


def tr(english: str, context: str = "") -> Phrase:
    """Look up the translations of a message. A `context` tells apart two uses of the same English words.

    Both arguments must be literal strings, or `make messages` will not find them.
    """
    arabic, persian = _catalogue("ar"), _catalogue("fa")
    if context:
        return Phrase(english, arabic.pgettext(context, english), persian.pgettext(context, english))
    return Phrase(english, arabic.gettext(english), persian.gettext(english))
