"""Notation that follows from a class number, and the numbers of dictionaries (DD-16, DD-21, DD-23)."""

from collections.abc import Sequence

from mustanad_dewey import messages
from mustanad_dewey.grammar import stem_for
from mustanad_dewey.numbers import PERSIAN, DeweyError, digits_of, normalise, number_of
from mustanad_dewey.tables import SCHEMES, Language, Scheme, Table, Tables, sample_tables

_POLYGLOT = "403"


def _following_first_digit(number: str, rule: str, low: str, high: str) -> str:
    number = normalise(number)
    if not low <= number[:3] <= high:
        raise DeweyError(rule, messages.NOT_IN_CLASSES.filled(number=number, classes=f"{low}-{high}"))
    return digits_of(number)[1:].rstrip("0")


def area_from_history(number: str) -> str:
    """The Table 2 notation of a place, from the number of its history: 951 gives 51. Give it without a period."""
    return _following_first_digit(number, "DD-16", "930", "999")


def language_from_class(number: str) -> str:
    """The Table 6 notation of a language by the shortcut: 491.7 gives 917. A value listed in Table 6 overrides it."""
    return _following_first_digit(number, "DD-23", "410", "499")


def table_notation(number: str) -> tuple[Table, str]:
    """The table and notation that follow from a number of history or of a language. Listed notation comes first."""
    number = normalise(number)
    if not number.startswith("4"):
        return "T2", area_from_history(number)
    languages = sample_tables().under(None).languages.values()
    listed = (language.notation for language in languages if language.number == number and language.notation)
    return "T6", next(listed, None) or language_from_class(number)


def dictionary_number(languages: Sequence[str], scheme: Scheme | None = None, tables: Tables | None = None) -> str:
    """The number of a dictionary, from MARC language codes with the language of the entry words first.

    A language's class number may stand for its code: 4فا, or 491.55.
    """
    codes = list(dict.fromkeys(languages)) or [""]
    if len(codes) > 2:
        return _POLYGLOT
    first, *second = (_language(code, scheme, tables or sample_tables()) for code in codes)
    added = "".join(language.notation or language_from_class(language.number) for language in second)
    return number_of(stem_for("T4", digits_of(first.number)) + "3" + added)


def _language(code: str, scheme: Scheme | None, tables: Tables) -> Language:
    if language := tables.under(scheme).languages.get(code):
        return language
    if any(map(str.isdigit, code)):
        number = normalise(code)
        if not "410" <= number[:3] <= "499" and number != f"4{PERSIAN}0":
            raise DeweyError("DD-20", messages.WRONG_CLASS.filled(table="T4", classes="410-499", number=number))
        listed = tables.under(scheme).languages.values()
        return next((language for language in listed if language.number == number), Language(number, None))
    if scheme is None and any(code in tables.under(other).languages for other in SCHEMES):
        raise DeweyError("DD-28", messages.SCHEME_NEEDED.filled(notation=code))
    raise DeweyError("DD-21", messages.LANGUAGE_UNKNOWN.filled(code=code[:20]))
