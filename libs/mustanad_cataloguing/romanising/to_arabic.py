"""Writing one romanised phrase in Arabic or Persian script."""

from mustanad_cataloguing.romanising.letters import spell, spell_european
from mustanad_cataloguing.romanising.lexicon import Lexicon
from mustanad_cataloguing.romanising.words import LATIN_WORD, PREFIXES, Word, grammar, latin_parts

_KEYBOARDS = {"per": str.maketrans("يكىة", "یکیه"), "ara": str.maketrans("یک", "يك")}


def on_keyboard(text: str, language: str) -> str:
    """Write a text with the language's own yeh and kaf."""
    return text.translate(_KEYBOARDS[language])


def arabise_phrase(
    phrase: str, lexicon: Lexicon, language: str, *, is_person: bool, is_entry: bool, is_romanised: bool
) -> tuple[str, list[str]]:
    """Return a phrase in Arabic script, and those of its words that were guessed.

    An entry element gets back its article. Unless the heading `is_romanised`, unknown words are read as European.
    """
    words, between = [latin_parts(word) for word in LATIN_WORD.findall(phrase)], LATIN_WORD.split(phrase)
    text, unknown = between[0], []
    for index, word in enumerate(words):
        following = words[index + 1] if index + 1 < len(words) else None
        construct = _is_construct(word, following, language, is_person)
        stem = word.stem[:-1] + "h" if construct else word.stem
        known = lexicon.arabic(stem, language) or (lexicon.arabic(word.stem, language) if construct else None)
        written = known or (spell if is_romanised else spell_european)(stem, language) or stem
        if stem.lower() == "ibn":
            written = "بن" if index else "ابن"
        if word.izafah and written.endswith(("ا", "و")):
            written += "ی"
        prefix = word.prefix
        if is_entry and not index and not prefix and language == "ara":
            lost = _lost_article(word, following, lexicon, is_person) and not written.startswith("ال")
            prefix = "al-" if lost else ""
        letters = PREFIXES.get(prefix, "")
        if prefix.endswith("lil-") and written.startswith("ل"):
            letters = letters[:-1]
        written = on_keyboard(letters + written, language)
        text += written + between[index + 1]
        unknown += [] if known else [written]
    return text, unknown


def _is_construct(word: Word, following: Word | None, language: str, is_person: bool) -> bool:
    if language != "ara" or not following or not word.stem.endswith("at"):
        return False
    return not is_person or following.stem.lower() in grammar("genitives")


def _lost_article(word: Word, following: Word | None, lexicon: Lexicon, is_person: bool) -> bool:
    """Whether the first word had an article: as the catalogue enters a surname, or as a body's adjective shows."""
    if is_person:
        entered = lexicon.arabic(word.stem, "ara", "entry")
        return entered.startswith("ال") if entered else word.stem.endswith("ī")
    if not following or following.prefix != "al-":
        return False
    return word.stem.endswith("ah") or (following.stem.endswith("ī") and not word.stem.endswith("at"))
