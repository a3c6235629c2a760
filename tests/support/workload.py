"""Seeded files of invented books whose authors recur across libraries and scripts, with corrections and withdrawals."""

import random

from tests.support.records import book

GIVEN = [("Samīr", "سمير"), ("Karīm", "كريم"), ("Nabīl", "نبيل"), ("Fāṭimah", "فاطمة"), ("Zaynab", "زينب")]
FAMILY = [("Najjār", "نجار"), ("Khūrī", "خوري"), ("Darwīsh", "درويش"), ("Ṣabbāgh", "صباغ"), ("Qaṭṭān", "قطان")]
LIBRARIES = ("EAST", "WEST", "SOUTH")


def person(number):
    """The heading in Latin and in Arabic script. No two people have the same dates."""
    (given, given_ar), (family, family_ar) = GIVEN[number % 5], FAMILY[number // 5 % 5]
    born = 1500 + 8 * number
    dates = f"$d{born}-{born + 60}"
    return f"$a{family}, {given},{dates}", f"$a{family_ar}، {given_ar}،{dates}"


def files(seed, count, size):
    """(library, records). A tenth of a file's numbers are common to all files, which so revise each other."""
    chance = random.Random(seed)
    for place in range(count):
        numbers = [f"common-{n}" if n < size // 10 else f"{seed}-{place}-{n}" for n in range(size)]
        yield LIBRARIES[place % len(LIBRARIES)], [_book(number, chance) for number in numbers]


def _book(number, chance):
    latin, arabic = person(chance.randrange(50))
    lines = [f"=100  1\\$6880-01{latin}", f"=700  1\\{chance.choice(person(chance.randrange(50)))}"]
    withdrawn = number.startswith("common") and chance.random() < 0.3
    return book(number, *lines, f"=880  1\\$6100-01/(3/r{arabic}", status="d" if withdrawn else "n")
