"""Drafts in the other script, and what pairs of headings teach."""

import random

import pytest

from mustanad_cataloguing import offers
from mustanad_cataloguing.romanising import count_lessons, draft_heading, learn_pair, lookup_keys
from mustanad_marc.record import Field
from tests.cataloguing.shorthand import field, line, record
from tests.support.needs import public_data
from tools.romanising import measure, read_libraries, taught_without


def taught(*pairs):
    return count_lessons(lesson for arabic, latin in pairs for lesson in learn_pair(field(arabic), field(latin)))


COUNTS = taught(
    (r"110 2\$aنقابة الصيدلة", r"110 2\$aNiqābat al-Ṣaydalah"),
    (r"100 1\$aالطهطاوي، رفاعة", r"100 1\$aṬahṭāwī, Rifā‘ah"),
    (r"110 2\$aنادي الفنون (طنجة)", r"110 2\$aNādī al-Funūn (Tangier)"),
)

BOTH_WAYS = [
    (r"110 2\$aكلية الصيدلة بجامعة حلب", r"110 2\$aKullīyat al-Ṣaydalah bi-Jāmiʻat Ḥalab"),
    (r"110 2\$aالجمعية العربية للعلوم والفنون", r"110 2\$aJamʻīyah al-ʻArabīyah lil-ʻUlūm wa-al-Funūn"),
    (r"110 2\$aمعهد للغة في بيروت (طنجة)", r"110 2\$aMaʻhad lil-Lughah fī Bayrūt (Tangier)"),
    (r"110 1\$aمصر.$bوزارة الثقافة.$bالإدارة العامة", r"110 1\$aEgypt.$bWizārat al-Thaqāfah.$bal-Idārah al-ʻĀmmah"),
    (r"100 1\$aالطهطاوي، رفاعة بن هبة الله،$d1801-1873", r"100 1\$aṬahṭāwī, Rifāʻah ibn Hibat Allāh,$d1801-1873"),
    (r"100 0\$aابن يونس،$dحوالي 950-1009", r"100 0\$aIbn Yūnus,$dapproximately 950-1009"),
    (
        r"111 2\$aمؤتمر الطب$n(3 :$d1990 :$cالقاهرة، مصر)",
        r"111 2\$aMuʼtamar al-Ṭibb$n(3rd :$d1990 :$cCairo, Egypt)",
    ),
    (r"110 2\$aشورای فرهنگ و هنر ایران", r"110 2\$aShūrā-yi Farhang va Hunar-i Īrān"),
    (r"100 1\$aحسن‌زاده، رضا", r"100 1\$aḤasanʹzādah, Riz̤ā"),
]


@pytest.mark.parametrize(("arabic", "latin"), BOTH_WAYS)
def test_a_heading_is_drafted_in_both_directions(arabic, latin):
    assert line(draft_heading(field(arabic), COUNTS).field) == latin
    assert line(draft_heading(field(latin), COUNTS).field) == arabic


@pytest.mark.parametrize(
    ("arabic", "language", "latin"),
    [
        ("حمزة عبدالله", None, "Ḥamzah ʻAbd Allāh"),
        ("رضا توفيق", "ara", "Riḍā Tawfīq"),
        ("رضا توفيق", "per", "Riz̤ā Tawfīq"),
        ("عثمان", "per", "ʻUs̲mān"),
        ("زُفَر", None, "Zufar"),
        ("منصور الكاتب", None, "Manṣūr al-Kātib"),
    ],
)
def test_a_person_is_romanised_by_language_marks_and_pattern(arabic, language, latin):
    assert draft_heading(Field("100", "0 ", (("a", arabic),)), {}, language).field.first("a") == latin


def test_only_words_that_nothing_has_taught_are_unknown():
    heading = field(r"110 2\$aكلية الصيدلة")
    assert draft_heading(heading, {}).unknown == ("al-Ṣaydalah",)
    assert draft_heading(heading, COUNTS).unknown == ()


def test_an_880_that_names_someone_else_teaches_nothing():
    assert taught((r"100 1\$aالحداد، محمد سمير", r"100 1\$aNajjār, Muḥammad Khalīl")) == {}
    assert taught((r"100 1\$aحامد، حسين", r"100 1\$aḤamd, Ḥasan")) == {}


def test_words_are_paired_whatever_their_order():
    lessons = learn_pair(field(r"100 0\$aسمير الحداد"), field(r"100 1\$aḤaddād, Samīr"))
    assert {(one.arabic, one.latin) for one in lessons} == {("سمير", "Samīr"), ("حداد", "Ḥaddād")}


def test_a_european_spelling_is_not_given_to_an_arab_namesake():
    counts = taught((r"100 1\$aمارتن، جورج", r"100 1\$aMartin, George"))
    assert draft_heading(field(r"100 1\$aمارتن، جورج"), counts).field.first("a") == "Martin, George"
    assert draft_heading(field(r"100 1\$aصالح، مارتن"), counts).field.first("a").startswith("Ṣāliḥ, Mār")


def drafts(*fields):
    return [offer for offer in offers(record(*fields), counts=COUNTS) if "draft" in offer.says.say("en")]


def test_the_offer_names_its_unknown_words():
    [offer] = drafts(r"100 1\$aالطهطاوي، منصور")
    assert (line(offer.fields[0]), offer.unknown) == (r"400 1\$aṬahṭāwī, Manṣūr", ("Manṣūr",))
    assert "Manṣūr" in offer.says.say("en") and "Manṣūr" in offer.says.say("fa")


def test_no_draft_is_offered_of_a_script_that_is_there_or_of_an_english_name():
    assert drafts(r"100 1\$aṬahṭāwī, Rifāʻah")
    assert not drafts(r"100 1\$aṬahṭāwī, Rifāʻah", r"400 0\$aرفاعة الطهطاوي")
    assert not drafts(r"110 2\$aRoyal Society of Arts")
    assert not drafts(r"100 1\$aТолстой, Лев")


@pytest.mark.parametrize("seed", range(5))
def test_any_text_is_drafted_from_its_lookup_keys_and_keeps_its_subfields(seed):
    chance = random.Random(seed)
    pieces = [
        [*"ابتجحدرسعلمنهويىةءأآؤئیکپ\u200cـَُّْ", "ال", "لل", "صيدلة", "عبد", "بن", "مصر"],
        [*"abhiklmtuwyāīūáḥṣʻʼʹ'-É\u0324ß", "al-", "wa-", "lil-", "-i", "Ṣaydalah", "ibn", "Egypt"],
    ]

    def heading(letters):
        def text():
            return "".join(chance.choices([*letters, *"     ،,.():|1"], k=chance.randrange(14)))

        codes = "a" + "".join(chance.choices("bcdnq", k=chance.randrange(3)))
        return Field(chance.choice(["100", "110", "111"]), "1 ", tuple((code, text()) for code in codes))

    for _ in range(300):
        pair = [heading(letters) for letters in pieces]
        counts = {**COUNTS, **count_lessons(learn_pair(*pair))}
        for one in pair:
            draft = draft_heading(one, counts)
            assert draft == draft_heading(one, {key: counts[key] for key in lookup_keys(one) if key in counts})
            assert not draft or [code for code, _ in draft.field.subfields] == [code for code, _ in one.subfields]


def test_85_percent_of_the_words_of_an_unseen_library_are_right():
    public_data("union")
    libraries = read_libraries()
    score = measure(libraries["columbia"], taught_without(libraries, "columbia"), to_latin=True)
    assert score.words > 1600
    assert score.share >= 85
