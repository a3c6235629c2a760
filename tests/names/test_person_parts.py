"""Reading a personal name into its parts."""

import pytest

from mustanad_names import Lifespan, life_dates
from mustanad_names.persons.terms import term_likeness
from tests.support.persons import person


def form(text):
    return person(text).parsed.forms[0]


def shown(parts):
    return [str(part) for part in parts]


def test_a_classical_name_has_a_laqab_a_kunya_a_lineage_and_a_shuhra():
    read = form("Rāzī, Fakhr al-Dīn Abū ʻAbd Allāh Muḥammad ibn ʻUmar")
    assert shown(part for part in read.parts if part.laqab) == ["Fakhr al-Dīn"]
    assert shown(part for part in read.parts if part.kunya) == ["Abū ʻAbd Allāh"]
    assert shown(read.lineage) == ["Muḥammad", "Ibn ʻUmar"]
    assert shown(read.entry) == ["Rāzī"]


def test_what_follows_known_as_is_the_shuhra():
    assert shown(form("محمد بن علي الحلبي، أبو بكر، المعروف بابن النحاس").entry) == ["ابن النحاس"]


def test_a_comma_after_a_lineage_does_not_invert_the_name():
    assert shown(form("سعيد بن قاسم الانصاري، أبو نصر").lineage) == ["سعيد", "ابن قاسم"]


def test_a_fathers_kunya_and_name_are_one_generation():
    assert shown(form("Aḥmad b. Abī Yaʿqūb Isḥāq b. Jaʿfar").lineage) == ["Aḥmad", "Ibn Isḥāq", "Ibn Jaʿfar"]


@pytest.mark.parametrize(
    "spellings",
    [
        ("عبد الرحمن", "عبدالرحمن", "ʻAbd al-Raḥmān", "Abdurrahman", "Abdel Rahman", "ʿAbd-ar-Raḥmān"),
        ("نور الدين", "نورالدین", "Nūr al-Dīn", "Noureddine", "Nurettin", "Nur ud-Din"),
        ("فتح الله", "Fatḥ Allāh", "Fethullah"),
        ("علی\u200cزاده", "علی زاده", "ʻAlīʹzādah", "Alizadeh"),
    ],
)
def test_a_compound_is_one_part_however_it_is_written(spellings):
    read = [form(spelling).parts for spelling in spellings]
    assert {len(parts) for parts in read} == {1}
    assert read[0][0].term.compound
    assert {term_likeness(read[0][0].term, parts[0].term) for parts in read} == {1}


def test_two_given_names_written_as_one_are_two_parts():
    assert len(form("محمدباقر").parts) == len(form("Mohammadreza").parts) == 2


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        ("الشيخ يوسف الاسير بك", ["الشيخ", "بك"]),
        ("قطب، سيد", []),
        ("السيد جعفر الحلي", ["السيد"]),
        ("الخوري، بشارة", []),
    ],
)
def test_a_word_is_a_title_only_where_it_stands_as_one(text, titles):
    assert shown(part for part in form(text).parts if part.title) == titles


@pytest.mark.parametrize(
    ("text", "number"),
    [("$aBashir$bII", 2), ("بشير الثاني", 2), ("Henry IV, King of France", 4), ("عبد الأول", 0), ("Stone, I. F.", 0)],
)
def test_numeration_is_read_from_words_and_numerals(text, number):
    assert form(text).number == number


def test_a_fuller_form_takes_the_place_of_the_initials():
    assert shown(form("$aWells, H. G.$q(Herbert George)").lineage) == ["Herbert", "George"]


def test_a_description_after_the_name_is_left_out():
    assert shown(form("Salim Sarkis journaliste libanais").parts) == ["Salim", "Sarkis"]


@pytest.mark.parametrize("text", ["$aالغزالي،$d450-505 هـ", "الغزالي (450-505 هـ)", "Ghazzālī, 1058-1111"])
def test_life_dates_are_gregorian_wherever_they_stand(text):
    assert life_dates(person(text)) == Lifespan(1058, 1111)


def test_coded_dates_come_before_the_headings():
    assert life_dates(person("$aIbn Jinnī,$d-392", attributes=["=046  \\\\$f0941$g1002-01-15"])) == Lifespan(941, 1002)
    assert life_dates(person("Plato", attributes=["=046  \\\\$f-0427$g-0346"])) == Lifespan(-428, -347)
    assert life_dates(person("Ibn Jinnī")) is None
