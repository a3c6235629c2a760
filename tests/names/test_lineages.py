"""What a shorter name leaves out, and how many others could bear it."""

import random

import pytest

from mustanad_marc.headings import find_headings
from mustanad_marc.mnemonic import parse_record
from mustanad_names import Census, Context, compare, counted_keys, merge_contexts, record_context
from mustanad_names.context import name_key
from tests.support.persons import codes, compared, field, groups, person

WORDS = "د. الشيخ باشا أبو بن بنت عبد الدين محمد السيد - _ ، ، سبط Sir Ibn A. B. Fāyiz Pasha of , , II -892"


def in_record(heading, title, *others, role=""):
    lines = [f"=100  1\\$a{heading}{role}", f"=245  10$a{title}", *(f"=700  1\\$a{other}" for other in others)]
    record = parse_record(lines)
    return person(heading, context=record_context(record, find_headings(record))[0])


@pytest.mark.parametrize(
    ("short", "long"),
    [
        ("Zaytūnjī, Iskandar", "Zaytūnjī, Iskandar Niqūlā"),
        ("الطنبورجي، خديجة", "الطنبورجي، خديجة عبد الرزاق"),
        ("Qurqubādhī, Zāhid", "Qurqubādhī, Zāhid ibn Ḥasan"),
    ],
)
def test_an_uncommon_name_may_lose_its_end(short, long):
    assert compared(short, long).verdict == "link"


@pytest.mark.parametrize(
    ("short", "long", "reason"),
    [
        ("Zaytūnjī, Iskandar", "Zaytūnjī, Hind Iskandar", "start-dropped"),
        ("الطنبورجي، البير", "الطنبورجي، سليم البير", "start-dropped"),
        ("Zaytūnjī, Iskandar", "Zaytūnjī, Sulṭān Iskandar", "start-dropped"),
        ("Qurqubādhī, -892", "Qurqubādhī, Ḥasan", "famous-name"),
        ("Mūsá al-Ṭanbūrjī, 745-799", "Zaytūnjī, Mūsá Ṭanbūrjī", "famous-name"),
        ("القرقباذي", "أحمد بن يحيى القرقباذي", "one-word"),
        ("Ḥusayn, Maḥmūd", "Ḥusayn, Maḥmūd ʻAlī", "common-name"),
        ("Zaytūnjī, Muḥammad", "Zaytūnjī, Muḥammad Saʻīd", "common-name"),
        ("صلاح الزيتونجي", "صلاح الزيتونجي - فايز الغندورجي", "several"),
        ("وزارة الزيتون", "وزارة الزيتون الشؤون الزراعية", "body"),
        ("فايز بن عبد الرحمن الجنيسي", "فايز بن عبد الرحمن القنيشي", "other-surname"),
        ("ضياء الدين ابن الزيتونجي", "عز الدين ابن الزيتونجي الجزري", "laqab-differs"),
        ("Zaytūnjī, Fāyiz, 1901-1970", "Qurqubādhī, Ḥasan, 1901-1970", "nothing-shared"),
    ],
)
def test_other_short_forms_are_not_linked_and_their_score_says_so(short, long, reason):
    found = compared(short, long)
    assert found.verdict != "link" and found.score < 0.9 and reason in codes(found)


def test_dates_or_a_traced_variant_confirm_a_short_form():
    assert compared("Qurqubādhī, -892", "Qurqubādhī, Aḥmad ibn Yaḥyá, -892").verdict == "link"
    assert compared("Qurqubādhī", person("Qurqubādhī, Aḥmad ibn Yaḥyá", variants=["Qurqubādhī"])).verdict == "link"


def test_one_title_of_many_does_not_say_whose_a_bare_nisba_is():
    titles = "Tārīkh al-adab", "Mabādiʼ al-manṭiq", "Sharḥ al-muqaddimah"
    bare = [in_record("Qurqubādhī", title).name.context for title in titles]
    full = in_record("Qurqubādhī, Nuʻmān ibn Maḥmūd", titles[0])
    assert "one-word" not in codes(compared(person("Qurqubādhī", context=bare[0]), full))
    assert "one-word" in codes(compared(person("Qurqubādhī", context=merge_contexts(bare)), full))


def test_a_title_does_not_join_a_child_to_the_father_whose_book_it_is():
    names = "Zaytūnjī, Iskandar", "Zaytūnjī, Hind Iskandar"
    assert compared(*(in_record(one, "Tārīkh al-adab") for one in names)).verdict != "link"


def test_a_name_that_fits_father_and_daughter_does_not_join_them():
    assert [0, 1] not in [group[:2] for group in groups("Zaytūnjī, Iskandar", "Zaytūnjī, Hind Iskandar", "Zaytūnjī")]


def test_two_headings_of_one_record_are_two_people():
    names = "Zaytūnjī, Iskandar", "Zaytūnjī, Iskandar Niqūlā"
    found = compared(
        in_record(names[0], "Dīwān al-ghurbah", names[1]), in_record(names[1], "Dīwān al-ghurbah", names[0])
    )
    assert found.verdict != "link" and found.rivals and "side-by-side" in codes(found)


def test_an_editor_is_seldom_a_medieval_author():
    author = "Qurqubādhī, Zāhid ibn Ḥasan, -892"
    assert compared(author, in_record("Qurqubādhī, Zāhid", "Kitāb al-anwāʼ")).verdict == "link"
    found = compared(author, in_record("Qurqubādhī, Zāhid", "Kitāb al-anwāʼ", role="$eمحقق."))
    assert found.verdict == "apart" and "editor" in codes(found)


@pytest.mark.parametrize("typed", ["د.فايز الغندورجي", "أ.د. فايز الغندورجي", "الغندورجي_فايز"])
def test_a_name_is_read_as_libraries_type_it(typed):
    assert compared(typed, "فايز الغندورجي").verdict == "link"


def test_a_reason_names_the_title_or_co_author_that_it_rests_on():
    def said(a, b, code):
        return next(reason.text for reason in compared(a, b).reasons if reason.code == code)

    latin = in_record("Ḥasan, Muḥammad", "Tārīkh al-adab al-ʻArabī /", "Zaytūnjī, Fāyiz.")
    assert "تاريخ الأدب العربي" in said(latin, in_record("حسن، محمد", "تاريخ الأدب العربي"), "title").fa
    assert "Zaytūnjī, Fāyiz" in said(latin, in_record("حسن، محمد", "الكيمياء", "Zaytūnjī, Fāyiz"), "associate").en


def test_a_co_author_counts_for_less_the_more_records_it_is_on():
    a, b = (
        in_record("Ḥaddād, Jūrj" + end, title, "Zaytūnjī, Fāyiz") for end, title in (("", "Salt"), (" ʻAlī", "Lamp"))
    )
    key = name_key(field("Zaytūnjī, Fāyiz"))
    rare, busy, everywhere = (compare(a, b, census=Census(records={key: records})) for records in (2, 5, 20))
    assert rare.score > busy.score > everywhere.score == compared("Ḥaddād, Jūrj", "Ḥaddād, Jūrj ʻAlī").score
    assert "associate" in codes(busy) and "associate" not in codes(everywhere)


def test_the_odds_follow_the_size_of_the_catalogue_and_how_common_a_word_is_in_it():
    a, b = person("Zaytūnjī, Iskandar"), person("Zaytūnjī, Iskandar Niqūlā")
    crowded = Census(100_000, dict.fromkeys(counted_keys(a), 200))
    scores = [compare(a, b, census=census).score for census in (Census(), Census(100_000), crowded)]
    assert scores[0] > scores[1] > scores[2]
    assert compare(a, b, census=crowded).verdict == "propose"


def test_contexts_keep_their_texts_and_roles_through_merging_and_storage():
    one = in_record("Ḥasan, Muḥammad", "Tārīkh al-adab", role="$4edt").name.context
    other = in_record("Ḥasan, Muḥammad", "تاريخ الأدب", "Zaytūnjī, Fāyiz").name.context
    merged = merge_contexts([one, other])
    assert merged == merge_contexts([other, merged, one]) == Context.from_data(merged.to_data())
    assert merged.editor and {text for _, text in merged.texts} == {"تاريخ الأدب", "Zaytūnjī, Fāyiz"}


def test_names_that_differ_by_a_word_or_two_always_compare():
    words = WORDS.split()
    chance = random.Random(1)
    for _ in range(3000):
        one = chance.choices(words, k=chance.randint(1, 5))
        other = [word for word in one if chance.random() < 0.8]
        other.insert(chance.randint(0, len(other)), chance.choice(words))
        a, b = person(" ".join(one)), person(" ".join(other))
        found = compared(a, b)
        assert found == compared(b, a) and found.reasons and (found.score >= 0.9) == (found.verdict == "link")
