"""Each shortcut gives what the long way gives."""

import random
import re
from itertools import product

import pytest

from mustanad_marc.record import Field
from mustanad_names.bodies import matching
from mustanad_names.bodies.forms import read_form
from mustanad_names.persons import forms, kinship, personas, transliteration
from mustanad_names.persons.alignment import align
from mustanad_names.words import first_key, read_word


def texts(pieces: list[str], between: str, count: int) -> list[str]:
    chance = random.Random(1)
    return [between.join(chance.choices(pieces, k=chance.randint(1, 5))) for _ in range(count)]


@pytest.mark.parametrize("letters", ["abcghstvxyāīḥʻʹ", "ابتثضغهةويءچ"])
def test_the_first_key_is_that_of_the_whole_word(letters: str):
    for word in texts(list(letters), "", 500):
        assert first_key(word) == read_word(word).keys[0]


def test_the_contexts_of_a_letter_are_its_distinct_windows():
    for size in range(12):
        word = "_" + "abcdefghijk"[:size] + "_"
        for at, found in enumerate(transliteration.contexts(word[1:-1])):
            windows = (
                f"{word[max(0, at - x) : at]}[{word[at]}]{word[at + 1 :][:y]}" for x, y in transliteration._WINDOWS
            )
            assert found == list(dict.fromkeys(windows))


def test_no_persona_is_passed_over(monkeypatch: pytest.MonkeyPatch):
    names = texts(["Ḥusayn", "family", "(Spirit)", "عائلة", "school of", "Pseudo-", "طه"], " ", 200)
    fields = [Field("100", "0 ", (("a", name),)) for name in names]
    quick = [personas.read_persona([field]) for field in fields]
    monkeypatch.setattr(personas, "_CLOSING_WORD", re.compile(""))
    assert quick == [personas.read_persona([field]) for field in fields]


def test_no_relative_is_passed_over(monkeypatch: pytest.MonkeyPatch):
    names = list(map(forms.read_form, texts(["Sibṭ", "Ibn Bint", "Ghulām", "Yūsuf", "Ibn al-Jawzī", "ʻAlī"], " ", 30)))
    pairs = [(one, other, align(one, other)) for one, other in product(names, repeat=2)]
    quick = [kinship.named_after(*pair) for pair in pairs]
    monkeypatch.setattr(kinship, "_has_word_of_kinship", lambda form: True)
    assert any(quick)
    assert quick == [kinship.named_after(*pair) for pair in pairs]


def test_a_remembered_judgement_of_bodies_is_not_changed_by_its_users():
    names = texts(["Jāmiʻat", "جامعة", "Cairo.", "مصر.", "Zurqa", "بحيص", "(Egypt)"], " ", 15)
    bodies = [form for name in names if (form := read_form(Field("110", "2 ", (("a", name),))))]
    for spellings, a, b in product((None, {"zurqa": ["بحيص"], "بحيص": ["zurqa"]}, None), bodies, bodies):
        found = matching.judge(a, b, spellings)
        assert found == matching._judge(a, b, spellings)
        found.evidence.codes.add("shared-title")
        found.evidence.a.pairs.clear()
