"""The short cuts of a load: which pairs it does not compare, and which candidates it takes."""

import random
from itertools import combinations

import pytest

from benchmarks.generated import people
from mustanad_names import MAX_POSTING, Context, Name, compare, may_conflict, profile, shortlist, worth_comparing
from mustanad_names.words import likeness, read_word
from tests.support.persons import person


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Ṣādir, Yūsuf Ibrāhīm", "Ṣādir, Salīm Ibrāhīm"),
        ("سعادة، خليل", "Saʻādah, Rufūl"),
        ("Bahī, Muḥammad", "Khūlī, al-Bahī"),
        ("Ghazzālī, 1058-1111", "الغزالي، محمد، 1917-1996"),
    ],
)
def test_relatives_and_namesakes_of_another_age_are_passed_over(one, other):
    assert not worth_comparing(person(one), person(other))
    assert not worth_comparing(person(other), person(one))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("محفوظ، نجيب", "Naguib Mahfouz"),
        ("Ṣādir, Yūsuf, 1870-1953", "Ṣādir, Salīm, 1870-1953"),
        ("Ṣādir, Y.", "Ṣādir, Yūsuf"),
        ("Ṣādir", "Ṣādir, Yūsuf"),
        ("Ḥalabī, Yūsuf ibn Kāmil", "Ṣādir, Yūsuf ibn Kāmil"),
        ("Shahrastānī, Hibat al-Dīn al-Ḥusaynī", "Shahrastānī, Hibat al-Dīn Muḥammad"),
        ("Ṣādir, John", "صادر، يوحنا"),
    ],
)
def test_what_may_be_one_person_is_compared(one, other):
    assert worth_comparing(person(one), person(other))


def test_an_identifier_a_variant_or_a_taught_spelling_gets_a_pair_compared():
    one, other = "Ṣādir, Yūsuf", "Ṣādir, Salīm"
    assert worth_comparing(person(one, identifiers=["viaf:1"]), person(other, identifiers=["viaf:1"]))
    assert worth_comparing(person(one, variants=[other]), person(other))
    assert worth_comparing(person(one), person(other), {"yusuf": ["salim"], "salim": ["yusuf"]})


def test_no_pair_that_is_passed_over_would_have_been_linked():
    chance, profiles = random.Random(9), []
    for one in people(0, 120):
        heading = one.record.fields[0]
        rest = heading.first("a").replace("،", ",").partition(",")[2]
        name = ("a", f"{chance.choice(['Ṣādir', 'صادر', 'Ḥalabī'])},{rest}")
        profiles.append(profile(Name("person", (heading.with_subfields((name,)),))))
    verdicts = [(worth_comparing(a, b), compare(a, b).verdict) for a, b in combinations(profiles, 2)]
    assert (False, "link") not in verdicts
    assert (True, "link") in verdicts
    assert sum(not worth for worth, _ in verdicts) > len(verdicts) / 2


def test_every_conflict_is_foreseen():
    names = ["Dumas, Alexandre, Sr.", "Dumas, Alexandre, Jr.", "Dumas, Alexandre", "Murād III", "Murād IV"]
    names += ["Dumas, Alexandre, 1802-1870", "Dumas, Alexandre, 1924-1995", r"=100  3\$aDumas"]
    profiles = [*map(person, names), person("Davy, Alexandre", related=["Dumas, Alexandre"])]
    outcomes = {(may_conflict(a, b), compare(a, b).conflict) for a, b in combinations(profiles, 2)}
    assert outcomes == {(True, True), (True, False), (False, False)}


def test_no_shared_title_raises_a_score_that_is_final():
    names = ["Ṣādir, Yūsuf", "Ṣādir, Yūsuf Kāmil", "Ṣādir, Yūsuf Ibrāhīm", "Ḥalabī, Yūsuf", "Ṣādir"]
    context, outcomes = Context(frozenset(["title"]), frozenset(["friend"])), set()
    for a, b in combinations(names, 2):
        bare, titled = compare(person(a), person(b)), compare(person(a, context=context), person(b, context=context))
        outcomes.add((bare.final, titled.score > bare.score))
    assert {(True, False), (False, True)} <= outcomes
    assert (True, True) not in outcomes


def test_a_name_is_no_candidate_of_its_own_and_does_not_count_in_a_list():
    chance, p = random.Random(3), person("Ṣādir, Yūsuf")
    for _ in range(50):
        sizes = chance.choices([0, 1, 3, 12, 40, MAX_POSTING - 2], k=6)
        others = {f"k{at}": [f"n{n}" for n in chance.sample(range(300), size)] for at, size in enumerate(sizes)}
        with_own = {key: [*ids, "own"] for key, ids in others.items()}
        assert shortlist(p, with_own, own="own") == shortlist(p, others)


@pytest.mark.parametrize("least", [0.35, 0.66, 0.85])
def test_a_floor_changes_no_likeness_above_it(least):
    written = "محمد Muḥammad Mohamed Mehmet محمود Mahmoud Maḥmūd حامد Hamid Ḥamīd Ahmed أحمد Ishaq إسحاق Isaac"
    pairs = list(combinations(map(read_word, written.split()), 2))
    assert any(likeness(a, b) > likeness(a, b, least) for a, b in pairs)
    for a, b in pairs:
        full = likeness(a, b)
        assert likeness(a, b, least) in ((full,) if full >= least else (full, 0.0))
