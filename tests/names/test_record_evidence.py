"""Identifiers, tracings, notes and the rest of the record."""

import json

from hypothesis import given
from hypothesis import strategies as st

from mustanad_marc.headings import find_headings
from mustanad_marc.mnemonic import parse_record
from mustanad_names import Context, merge_contexts, parse_query, profile, record_context
from mustanad_names.context import MOST_KEYS
from tests.support.persons import codes, compared, groups, name, person

RARE = "الزفتاوي، عبد الستار"
RARE_ROMANISED = "Ziftāwī, ʻAbd al-Sattār"


def in_record(heading, title, *others, year=1960, **rest):
    lines = [f"=008  600101s{year}", f"=100  1\\$a{heading}", f"=245  10$a{title}"]
    record = parse_record(lines + [f"=700  1\\$a{other}" for other in others])
    return person(heading, context=record_context(record, find_headings(record))[0], **rest)


def test_a_shared_identifier_only_proposes_names_that_have_nothing_in_common():
    found = compared(person("Adūnīs", identifiers=["lccn:n1"]), person("سعيد، علي أحمد", identifiers=["lccn:n1"]))
    assert (found.verdict, found.reasons[0].code) == ("propose", "identifier")


def test_a_shared_identifier_links_names_that_have_a_little_in_common():
    names = "Ziftāwī, Abū al-Faḍl", "الزفتاوي، كمال الدين يوسف"
    assert compared(*names).verdict != "link"
    assert compared(*(person(text, identifiers=["lccn:n1"]) for text in names)).verdict == "link"


def test_an_identifier_pasted_onto_a_co_author_merges_nobody():
    author, editor = "Zaydān, Jirjī, 1861-1914", "Ziftāwī, Kamāl"
    cited = {"identifiers": ["lccn:n1"]}
    assert (
        compared(in_record(author, "A", editor, **cited), in_record(editor, "A", author, **cited)).verdict == "propose"
    )
    twins = [name(author, **cited), "زيدان، جرجي، 1861-1914", name(editor, **cited), "الزفتاوي، كمال"]
    assert groups(*twins) == [[0, 1], [2, 3]]


def test_a_shared_identifier_against_conflicting_dates_goes_to_a_cataloguer():
    a, b = (person(f"{RARE}، {dates}", identifiers=["lccn:n1"]) for dates in ("1801-1870", "1920-1990"))
    assert (compared(a, b).verdict, compared(a, b).conflict) == ("propose", True)


def test_two_viaf_numbers_do_not_forbid_a_merge():
    assert (
        compared(person(RARE, identifiers=["viaf:1"]), person(RARE_ROMANISED, identifiers=["viaf:2"])).verdict == "link"
    )


def test_two_lc_numbers_cast_a_doubt():
    found = compared(person(RARE, identifiers=["lccn:n1"]), person(RARE_ROMANISED, identifiers=["lccn:n2"]))
    assert 0.3 < found.score < compared(RARE, RARE_ROMANISED).score


def test_a_name_traced_in_a_5xx_is_another_identity_whatever_the_identifiers():
    real = person("عبدالرحمن، عائشة", related=["$aبنت الشاطئ،$cاسم مستعار"], identifiers=["viaf:1"])
    found = compared(real, person("بنت الشاطئ", identifiers=["viaf:1"]))
    assert (found.verdict, found.conflict, found.reasons[0].code) == ("apart", True, "see-also")


def test_a_not_the_same_note_parts_only_the_name_that_it_cites():
    noted = person(RARE, attributes=["=667  \\\\$aNot the same as: Ziftāwī, ʻAbd al-Sattār, 1931- (n 85012345)"])
    assert "not-the-same-note" in codes(compared(noted, "Ziftāwī, ʻAbd al-Sattār, 1931-"))
    assert compared(noted, person(RARE_ROMANISED, identifiers=["lccn:n85012345"])).conflict
    assert compared(noted, RARE_ROMANISED).verdict == "link"
    assert compared(person(RARE_ROMANISED, attributes=[f"=667  \\\\$aليس مثل: {RARE}"]), RARE).conflict


def test_two_established_records_are_linked_only_across_libraries():
    ours = person(RARE, established_by="AUB")
    assert compared(ours, person(RARE_ROMANISED, established_by="AUB")).verdict == "propose"
    assert compared(ours, person(RARE_ROMANISED, established_by="NYU")).verdict == "link"


def test_an_undifferentiated_record_takes_no_link_on_the_name_alone():
    assert compared(person(RARE, undifferentiated=True), RARE_ROMANISED).verdict == "propose"


def test_a_person_is_never_a_body():
    assert compared(person("الأزهر"), profile(parse_query("الأزهر", "corporate"))).conflict


def test_a_shared_title_confirms_a_common_name_across_scripts():
    arabic = in_record("حسن، محمد", "تاريخ الأدب العربي")
    assert compared(arabic, in_record("Ḥasan, Muḥammad", "Tārīkh al-adab al-ʻArabī")).verdict == "link"
    assert compared(arabic, in_record("Ḥasan, Muḥammad", "Mabādiʼ al-kīmiyāʼ")).verdict == "propose"


def test_a_shared_title_does_not_make_a_surname_of_anothers_forename():
    found = compared(in_record("Ḥilmī, Yūsuf", "Tārīkh al-adab"), in_record("الزفتاوي، يوسف حلمي", "تاريخ الأدب"))
    assert found.verdict == "propose" and "forenames-only" in codes(found)


def test_a_title_in_a_672_speaks_for_a_link_and_in_a_673_against():
    heading = in_record(RARE_ROMANISED, "Tārīkh al-adab al-ʻArabī")
    assert "title" in codes(compared(person(RARE, attributes=["=672  \\0$aتاريخ الأدب العربي"]), heading))
    assert compared(person(RARE, attributes=["=673  \\0$aتاريخ الأدب العربي"]), heading).verdict == "propose"


def test_a_shared_co_author_raises_the_score():
    arabic = in_record("حسن، محمد", "أ", "الزركلي، خير الدين")
    found = compared(arabic, in_record("Ḥasan, Muḥammad", "B", "Ziriklī, Khayr al-Dīn"))
    assert found.score > compared("حسن، محمد", "Ḥasan, Muḥammad").score


def test_two_names_in_one_record_do_not_count_its_title_as_shared():
    father, son = "Shākir, Muḥammad", "Shākir, Aḥmad Muḥammad"
    found = compared(in_record(father, "Uṣūl al-fiqh", son), in_record(son, "Uṣūl al-fiqh", father))
    assert "side-by-side" in codes(found) and "title" not in codes(found)


def test_a_book_printed_before_a_persons_birth_is_not_theirs():
    dated = f"{RARE}، 1950-"
    assert compared(in_record(RARE_ROMANISED, "Dīwān", year=1990), dated).verdict == "link"
    found = compared(in_record(RARE_ROMANISED, "Dīwān", year=1930), dated)
    assert found.verdict != "link" and "published-before-birth" in codes(found)


KEYS = st.frozensets(st.text("bdkrs", min_size=1, max_size=4), max_size=MOST_KEYS)
CONTEXTS = st.builds(Context, KEYS, KEYS, st.none() | st.integers(1800, 2020))


@given(CONTEXTS, CONTEXTS, CONTEXTS)
def test_contexts_merge_in_any_order_stay_bounded_and_survive_json(a, b, c):
    merged = merge_contexts([a, b, c])
    assert merged == merge_contexts([c, merge_contexts([b, a]), c]) == merge_contexts([merge_contexts([c, b]), a])
    assert max(len(merged.titles), len(merged.associates)) <= MOST_KEYS
    assert Context.from_data(json.loads(json.dumps(merged.to_data()))) == merged
