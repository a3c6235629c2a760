"""Each shortcut gives what the long way gives."""

import random
import re

import pytest

from mustanad_cataloguing import additions, flaws, punctuation
from mustanad_marc.record import Field

ALWAYS = re.compile("")
NAMES = ("Ḥusayn, Ṭāhā,", "ʻAbd al-Raḥmān, Muṣṭafá", "حسين، طه،", "مصطفى بن أحمد", "حسین‌زاده، علی")
SLIPS = (*" ,،.-(_1ىx’\u0654\u200f", ", ", " ,", "ب", " القرن الثامن", " eighth cent.", *[""] * 10)
DATES = ("1889-1973", "1947-", "١٨٨٩-١٩٧٣.", "1973-1889", "1889-1890", "d. 1973", "editor", "")


def headings() -> list[Field]:
    chance, found = random.Random(1), []
    for _ in range(800):
        name, dates = chance.choice(NAMES), chance.choice(DATES)
        at = chance.choice((chance.randrange(len(name)), len(name)))
        parts = (("a", name[:at] + chance.choice(SLIPS) + name[at:]), ("d", dates))
        found.append(
            Field(chance.choice(("100", "700", "110")), chance.choice(("0 ", "1 ", "3 ")), parts[: 1 + bool(dates)])
        )
    return found


def test_a_plainly_sound_name_has_no_flaw():
    sound = list(filter(flaws.is_plainly_sound, headings()))
    assert len(sound) > 100
    assert not [name for name in sound if flaws._flaws(name) or flaws._flaws(punctuation.clean_heading(name))]


def test_commas_that_look_tidy_need_no_mending(monkeypatch: pytest.MonkeyPatch):
    quick = list(map(punctuation.clean_heading.__wrapped__, headings()))
    monkeypatch.setattr(punctuation, "_UNTIDY_COMMA", ALWAYS)
    assert quick == list(map(punctuation.clean_heading.__wrapped__, headings()))


def test_a_text_in_arabic_letters_alone_has_no_foreign_word(monkeypatch: pytest.MonkeyPatch):
    texts = [text for heading in headings() for _, text in heading.subfields]
    quick = [additions.is_foreign(text, "ara") for text in texts]
    monkeypatch.setattr(additions, "_MAY_BE_LATIN", ALWAYS)
    assert quick == [additions.is_foreign(text, "ara") for text in texts]
