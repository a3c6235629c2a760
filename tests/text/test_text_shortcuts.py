"""Each shortcut gives what the long way gives."""

import random
import re

import pytest

from mustanad_text import date_forms, date_writing, scripts
from mustanad_text.date_grammar import read_plain_life, read_statement
from mustanad_text.date_signs import read_signs

NEVER = re.compile("(?!)")


def dates() -> list[str]:
    chance, found = random.Random(1), []
    for _ in range(600):
        born = chance.choice((chance.randrange(1, 2200), chance.randrange(1800, 2000)))
        died = chance.choice(("", born + chance.randrange(-5, 130), born // 10, f"0{born}"))
        text = f"{born}-{died}{chance.choice(('', '', '.', '..', '،', '?'))}"
        found.append(text.translate(str.maketrans("0123456789", chance.choice(("0123456789", "٠١٢٣٤٥٦٧٨٩")))))
    return found


def test_plain_years_state_what_their_signs_do():
    plain = {text: statement for text in dates() if (statement := read_plain_life(text))}
    assert len(plain) > 100
    assert plain == {text: read_statement(read_signs(text)) for text in plain}


def test_plain_years_are_judged_as_their_signs_are(monkeypatch: pytest.MonkeyPatch):
    def judged(text: str) -> tuple[object, ...]:
        return (
            date_forms.read_date_form.__wrapped__(text),
            date_writing.has_superseded_wording(text),
            date_writing.has_foreign_words(text, "eng"),
            date_writing.with_careful_words(text, "ara"),
        )

    quick = list(map(judged, dates()))
    monkeypatch.setattr(date_forms, "plain_years", lambda text: None)
    monkeypatch.setattr(date_writing, "_NO_WORDS", NEVER)
    assert quick == list(map(judged, dates()))


def test_a_text_in_one_script_has_the_script_that_counting_finds(monkeypatch: pytest.MonkeyPatch):
    characters = map(chr, (*range(0x700), *range(0x1D00, 0x2100)))
    texts = [text for one in characters for text in (one, "a" + one * 2, "ب" + one * 2)]
    quick = list(map(scripts.script_of.__wrapped__, texts))
    monkeypatch.setattr(scripts, "_ONLY_LATIN", NEVER)
    monkeypatch.setattr(scripts, "_ONLY_ARABIC", NEVER)
    assert quick == list(map(scripts.script_of.__wrapped__, texts))
