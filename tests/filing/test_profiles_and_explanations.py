import hashlib

import pytest

from mustanad_filing import (
    Entry,
    Filer,
    FilingError,
    Profile,
    explain,
    guide_ranges,
    read_entry,
    references_for,
    sort_key,
)  # fmt: skip
from mustanad_filing.filer import EDITION
from mustanad_filing.wording import REASONS
from tests.filing.orders import alike, in_order, person
from tests.filing.test_book_cases import CASES


def test_a_library_extends_and_prunes_the_word_lists():
    words = {"not-article": ["الجزیره"], "maqsura": ["لیلی", "-موسی"], "two-spellings": ["طوس*=توس"]}
    filer = Filer(Profile.from_data({"words": words}))
    in_order("الجزيره", "بهار", filer=filer)
    alike("لیلی طوسی", "لیلا توسی", filer=filer)
    in_order("موسا", "موسی", filer=filer)


def test_a_key_carries_its_rule_set_and_version():
    changed = Filer(Profile(words={"maqsura": ("لیلی",)}))
    assert changed.version != Filer().version
    assert changed.key("بهار")[:4] != sort_key("بهار")[:4] != sort_key("بهار", "ar")[:4]
    assert changed.key("بهار")[4:] == sort_key("بهار")[4:]


def test_keys_do_not_change_within_an_edition():
    """Stored keys are remade only when the version changes. If this fails, raise EDITION and record the new digest."""
    keys = b"".join(sort_key(read_entry(e), case["rules"])[4:] for case in CASES for e in case["entries"])
    assert (EDITION, hashlib.sha256(keys).hexdigest()[:12]) == (2, "c8b4674aada9")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ([], "JSON object"),
        ({"ezafe": True}, 'no "ezafe"'),
        ({"ezafe_counts": "yes"}, "true or false"),
        ({"words": {"maqsura": "لیلی"}}, "list of words"),
        ({"words": {"articles": ["الف"]}}, 'no word list "articles"'),
        ({"words": {"two-spellings": ["طوس"]}}, "other=chosen"),
        ({"words": {"maqsura": ["(.*"]}}, "letters alone"),
        ({"words": {"maqsura": [""]}}, "letters alone"),
    ],
)
def test_a_bad_profile_is_refused_with_its_cause(data, cause):
    with pytest.raises(FilingError, match=cause):
        Profile.from_data(data)


def test_an_override_files_letter_for_letter():
    in_order("اکبر", person("الجزایری", file_as="الجزایری"), "امید")
    alike(Entry("۱۹۸۴", file_as="نوزده هشتاد و چهار"), "نوزده هشتاد و چهار")
    assert explain(Entry("عیسی", file_as="عیسی"))[1] == "عیسی"


def test_an_explanation_names_each_rule_and_says_where_it_guessed():
    explanation = explain("الکتاب ۲ موسی")
    assert explanation.filing_form == "کتاب دو موسا"
    assert [(step.rule, step.after, step.likelier) for step in explanation.steps] == [
        ("PF-1", "", False), ("PF-19", "دو", False), ("PF-8", "موسا", True), ("PF-3", "کتاب", True),
    ]  # fmt: skip
    assert all("«موسا»" in sentence for sentence in explanation.steps[2].message)


def test_every_rule_of_the_book_has_its_sentence():
    assert {reason.rule for reason in REASONS.values()} >= {f"PF-{number}" for number in range(1, 36)}


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (Entry("الغدیر"), [("PF-3", "الغدیر", "الغدیر")]),
        (Entry("\x98ال\x9cغدیر"), [("PF-3", "الغدیر", "الغدیر")]),
        (person("ابی طالب کلیم"), [("PF-10", "ابو طالب کلیم", "ابی طالب کلیم")]),
        (Entry("ابابکر"), [("PF-10", "ابوبکر", "ابابکر")]),
        (Entry("بنو تمیم"), [("PF-11", "بنی تمیم", "بنو تمیم")]),
        (Entry("طهران قدیم"), [("PF-12", "تهران", None), ("PF-12", "طهران", "تهران")]),
        (person("طهرانی، علی"), [("PF-12", "تهرانی، علی", "طهرانی، علی")]),
        (Entry("بسوی نور"), [("PF-15", "به سوی نور", "بسوی نور")]),
        (Entry("یکصد قصه"), [("PF-19", "صد قصه", "یکصد قصه")]),
        (Entry("قرآن. آیه الکرسی", "uniform_title"), [("PF-31", "قرآن. آیه ۲۵۵", "قرآن. آیه الکرسی")]),
        *((Entry(text), []) for text in ("ابیات", "بنویسیم", "یک شب", "الدرس", "بستان", "Abi Talib")),
    ],
)
def test_the_references_that_the_rules_ask_for(entry, expected):
    assert [(r.rule, r.entry.text, r.target) for r in references_for(entry)] == expected


def test_a_reference_files_where_the_reader_looks():
    explanatory, reference = (r.entry for r in references_for(Entry("اطاق آبی")))
    in_order(explanatory, person("اتاق، علی"), "اطاق آبی", "اصل", reference)
    in_order("اکبر", references_for(Entry("الغدیر"))[0].entry, "امید", "الغدیر")


def labels(*drawers, rules="nli-fa"):
    places = [tuple(Filer().place(text, rules) for text in drawer) for drawer in drawers]
    return [guide.label for guide in guide_ranges(places)]


def test_guide_ranges_are_short_and_leave_no_gap():
    assert labels(("ابر", "ذرت"), ("رود", "سنگ"), ("شاهپور", "شبرلو"), ("شریفی", "شیلر"), ("صبا", "هما")) == [
        "آ – ذ", "ر – س", "ش – شذ", "شر – ش", "ص – ی",
    ]  # fmt: skip
    assert labels(("Adam", "Gill"), ("Gray", "Zayd"), ("أدب", "يوم"), rules="latin") == ["A – Gq", "Gr – Z", "ء – ي"]
    assert labels(("آب", "گل"), ("گل", "گل"), ("گلاب", "یاس")) == ["آ – گل", "گل – گلآ", "گلا – ی"]
