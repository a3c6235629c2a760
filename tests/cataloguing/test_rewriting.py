"""The check before a rewrite, and the part of a heading that is replaced."""

import pytest

from mustanad_cataloguing import Evidence, Link, objection, reason_text, review_record
from mustanad_marc.headings import heading_script
from tests.cataloguing.shorthand import BOOK, field, lines, record

ID = "$0(Mustanad)m1"


def reviewed(fields, *forms, known=(), leader=BOOK, **evidence):
    """With every heading linked to one authority: the fields without our id, and the reasons for what was held back."""
    link = Link(
        "m1",
        {heading_script(field(form)): field(form) for form in forms},
        evidence=Evidence(tuple(map(field, (*forms, *known))), **{"thesaurus": "lcsh"} | evidence),
    )

    def apply(book):
        return review_record(book, {(f.tag, n): link for f in book.fields for n in range(1, 5)})

    once = apply(record(leader, *fields))
    assert apply(once.record).record == once.record
    assert all(all(reason_text(code)) for change in once.changes for code in change.reasons)
    held = [code for change in once.changes if change.held for code in change.reasons]
    return [text.replace(ID, "") for text in lines(once.record)], held


@pytest.mark.parametrize(
    ("sent", "new", "why"),
    [
        ("Qassar, Munir", "Qaṣṣār, Munīr,$d1650-1701", None),
        ("Munīr al-Qaṣṣār", "Qaṣṣār, Munīr Wadīʻ", None),
        ("Ibn al-Rayyān,$d1650-1701", "Qaṣṣār, Munīr,$d1650-1701", None),
        ("Qaṣṣār, Munīr,$d1605-1701", "Qaṣṣār, Munīr,$d1650-1701", None),
        ("القصار، منير،$cCaliph", "القصار، منير،$cالخليفة", None),
        ("Qaṣṣār, Munīr,$d1701-1651", "Qaṣṣār, Munīr,$d1650-1701", None),
        ("Qaṣṣār, Munīr,$d1701-1580", "Qaṣṣār, Munīr,$d1650-1701", "garbled-dates"),
        ("Weller, John Thomas,$d1850-1920", "Wīlar, Jūn,$d1850-1920", "loses-part"),
        ("جمعية الري.$bلجنة الترع", "جمعية الري.$bلجنة الترع،$d1950-", "unsure"),
        ("Qaṣṣār, Munīr", "Qaṣṣār, Hind Munīr", "unsure"),
        ("Qaṣṣār, Ḥasan", "Qaṣṣār, Ḥusayn", "unsure"),
        ("Qaṣṣār", "Qaṣṣār, Munīr", "unsure"),
        ("Ibn al-Qaṣṣār, Munīr", "Sibṭ Ibn al-Qaṣṣār, Munīr", "unsure"),
        ("Aḥmad, Munīr Qaṣṣār", "Qaṣṣār, Munīr Aḥmad", "unsure"),
        ("Qaṣṣār, Munīr,$d1650-1701", "Ṭaḥḥān, Wadīʻ Munīr Qaṣṣār,$d1650-1701", "unsure"),
        ("Qaṣṣār, Munīr,$d1650-1701", "Qaṣṣār, Munīr,$d1650-1701$c(Spirit)", "unsure"),
        ("Qaṣṣār, Munīr,$d1950-2020", "Qaṣṣār, Munīr,$d1950-", "loses-dates"),
        ("Qaṣṣār, Munīr,$dactive 17th century", "Qaṣṣār, Munīr,$dapproximately 1680", "loses-dates"),
        ("Qaṣṣār, Munīr,$dapproximately 1680", "Qaṣṣār, Munīr,$dactive 17th century", "loses-dates"),
        ("Qaṣṣār, Munīr,$d1950-2020", "Qaṣṣār, Munīr,$d1951-2020", "dates-differ"),
        ("Qaṣṣār, Munīr,$d1950-", "Qaṣṣār, Munīr,$d-2020", "dates-differ"),
        ("Qaṣṣār, Munīr,$d19502020", "Qaṣṣār, Munīr", "garbled-dates"),
        ("Qaṣṣār, Munīr", "Qaṣṣār, Munīr,$d1950", "unclear-dates"),
        ("القصار، منير،$d450-505 هـ", "القصار، منير،$d1058-1111", "other-calendar"),
        ("Qaṣṣār, Munīr,$cPasha", "Qaṣṣār, Munīr", "loses-part"),
        ("Qaṣṣār, Munīr Wadīʻ", "Qaṣṣār, Munīr", "loses-part"),
        ("Qaṣṣār, Munīr", "Qaṣṣār, M.,$d1950-", "loses-part"),
        ("القصار، أحمد", "القصار، احمد،$d1950-", "loses-marks"),
        ("القصار، علي", "القصار، على", "loses-marks"),
        ("Qaṣṣār, Munīr", "Kassar, Mounir", "loses-marks"),
        ("Qaṣṣār, Munīr", "Qaṣṣār, Munīr,$dd. 1701", "flawed-heading"),
        ("القصار، منير", "القصار، منير،$d1650 or 1651-1701", "flawed-heading"),
        ("کرمانی، علی", "كرماني، علي،$d1950-", "other-language"),
    ],
)
def test_a_person_is_rewritten_only_if_it_is_the_same_loses_nothing_and_is_as_good(sent, new, why):
    assert objection(field(rf"100 1\$a{sent}"), field(rf"100 1\$a{new}")) == why


@pytest.mark.parametrize(
    ("sent", "new", "why"),
    [
        ("Maṣlaḥat al-Rayy", "Egypt.$bMaṣlaḥat al-Rayy", None),
        ("دار الري", "دار الري (القاهرة)", None),
        ("دار الري (القاهرة)", "دار الري", "loses-part"),
        ("Egypt.$bWizārat al-Rayy", "Egypt.$bWizārat al-Rayy al-Malakīyah", "unsure"),
        ("جمعية المرآة", "جمعية المرأة", "unsure"),
        ("Canal+ (Firm)", "Canal (Firm)", "unsure"),
    ],
)
def test_a_body_is_rewritten_only_to_the_same_words(sent, new, why):
    assert objection(field(rf"110 2\$a{sent}"), field(rf"110 2\$a{new}")) == why


def test_an_authority_record_can_vouch_for_a_name_and_only_a_cataloguer_for_a_loss():
    sent, new = field(r"100 1\$aQaṣṣār, Munīr,$d1950-2020"), field(r"100 0\$aAbū al-Rayy")
    assert objection(sent, new._replace(subfields=(*new.subfields, ("d", "1950-2020"))), "vouched") is None
    assert [objection(sent, new, standing) for standing in ("vouched", "reviewed")] == ["loses-dates", None]
    assert objection(sent, field(r"100 0\$aAbū al-Rayy,$d19502020"), "reviewed") == "flawed-heading"


@pytest.mark.parametrize(
    ("sent", "variant", "form", "back"),
    [
        (
            r"650 \0$aWell drilling$zOman$vMaps.",
            r"450 \\$aWell drilling",
            r"150 \\$aWells$xDrilling",
            r"650 \0$aWells$xDrilling$zOman$vMaps.",
        ),
        (r"650 \0$aWells$xDrilling$zOman.", r"450 \\$aWells$xDrilling", r"150 \\$aBoring", r"650 \0$aBoring$zOman."),
        (r"650 \0$aOmani art$zOman.", r"450 \\$aOmani art", r"150 \\$aArt$zOman", r"650 \0$aArt$zOman."),
        (r"650 \0$aOmani art$zOman$vMaps.", r"450 \\$aOmani art", r"150 \\$aArt$zOman", r"650 \0$aArt$zOman$vMaps."),
        (r"651 \0$aMasqat$xHistory.", r"451 \\$aMasqat", r"151 \\$aMuscat (Oman)", r"651 \0$aMuscat (Oman)$xHistory."),
        (r"730 02$aTales.$lFrench.$f1950.", r"430 \0$aTales", r"130 \0$aḤikāyāt", r"730 02$aḤikāyāt.$lFrench.$f1950."),
        (r"830 \0$aPapers.$pSea ;$v2.", r"430 \0$aPapers.$pSea", r"130 \0$aSea papers", r"830 \0$aSea papers ;$v2."),
        (
            r"700 12$aNur, A.$tDays.$lFrench.",
            r"400 1\$aNur, A.$tDays",
            r"100 1\$aNūr, Amīn.$tAyyām",
            r"700 12$aNūr, Amīn.$tAyyām.$lFrench.",
        ),
        (
            r"610 20$aNur Brothers$xHistory.",
            r"410 2\$aNur Brothers$xHistory",
            r"110 2\$aNur Bros.$xHistory",
            r"610 20$aNur Bros.$xHistory.",
        ),
    ],
)
def test_exactly_the_part_that_matched_is_replaced(sent, variant, form, back):
    assert reviewed([sent], form, known=[variant]) == ([back], [])


@pytest.mark.parametrize(
    ("sent", "form", "evidence", "why"),
    [
        (r"650 \0$aLighthouses.", r"150 \\$aDams", {}, "no-matching-form"),
        (r"650 \0$aF# (Language)", r"150 \\$aF (Language)", {}, "no-matching-form"),
        (r"650 \4$aالأعلام", r"150 \\$aالإعلام", {}, "no-matching-form"),
        (r"650 \4$aالأدب", r"150 \\$aالادب", {}, "loses-marks"),
        (r"650 \2$aBee keeping", r"150 \\$aBeekeeping", {"thesaurus": None}, "other-vocabulary"),
        (r"650 \0$aBee keeping", r"150 \\$aBeekeeping", {"thesaurus": None}, "other-vocabulary"),
        (r"600 17$aNur, Amin$2fast", r"100 1\$aNūr, Amīn", {}, "other-vocabulary"),
        (r"600 16$aNur, Amin", r"100 1\$aNūr, Amīn", {}, "other-vocabulary"),
        (r"700 1\$aNur, Amin", r"100 1\$aNūr, Amīn", {"established_only": True}, "not-established"),
        (r"730 0\$aTales.$lFrench", r"130 \0$aḤikāyāt.$lArabic", {"known": [r"430 \0$aTales"]}, "no-matching-form"),
    ],
)
def test_a_heading_that_fails_the_check_gets_its_id_alone(sent, form, evidence, why):
    assert reviewed([sent], form, **evidence) == ([sent], [why])


def test_a_part_typed_in_the_other_script_is_not_lost_if_that_script_keeps_it():
    sent, arabic = r"700 1\$aويلر، جون$q(John Thomas)", r"100 1\$aويلر، جون،$d1850-1920"
    assert reviewed([sent], arabic, r"100 1\$aWeller, J. T.$q(John Thomas),$d1850-1920")[1] == []
    assert reviewed([sent], arabic)[1] == ["loses-part"]


def test_a_role_typed_as_an_addition_moves_to_its_own_subfield():
    back, _ = reviewed([r"700 1\$aNūr, Amīn,$ccorrector."], r"100 1\$aNūr, Amīn,$d-1913")
    assert back == [r"700 1\$aNūr, Amīn,$d-1913,$ecorrector."]


@pytest.mark.parametrize("leader", ["LDR 00000nam a2200000 c 4500", "LDR 00000nam a2200000   4500"])
def test_a_record_without_isbd_punctuation_gains_none(leader):
    back, _ = reviewed(
        [r"100 1\$aNur, Amin$eauthor", r"245 10$aDays$ba novel"], r"100 1\$aNūr, Amīn,$d-1913", leader=leader
    )
    assert back[0] == r"100 1\$aNūr, Amīn$d-1913$eauthor"


def test_an_880_that_names_another_body_keeps_its_text_and_gets_no_id():
    pair = [r"710 2\$6880-01$aDār al-Rayy", r"880 2\$6710-01/(3/r$aنقابة الصيادين"]
    assert reviewed(pair, r"110 2\$aDār al-Rayy", r"110 2\$aدار الري") == (pair, ["crossed-880"])


@pytest.mark.parametrize(
    ("one", "other", "fields"),
    [
        ("Nur, Amin,$eeditor", "Amin Nur,$etranslator", 1),
        ("Nur, Amin,$eeditor", "Nur, Amin,$etranslator", 2),
        ("Nur, Amin$uCairo University", "Amin Nur$uBaghdad University", 2),
        ("Nur, Amin$0(DLC)n80000001", "Amin Nur$0(DLC)n80000002", 2),
        ("Nur, Amin$918", "Amin Nur$919", 2),
        ("Nur, Amin$918", "Amin Nur", 1),
    ],
)
def test_two_fields_become_one_only_if_nothing_tells_them_apart(one, other, fields):
    assert len(reviewed([rf"700 1\$a{one}", rf"700 1\$a{other}"], r"100 1\$aNūr, Amīn")[0]) == fields


def test_a_440_that_is_already_traced_adds_nothing():
    old, entry = r"440 \0$aIqra ;$vno. 5", r"830 \0$aIqra (Cairo, Egypt) ;$v5."
    stated = record(BOOK, old, r"490 1\$aIqra ;$v5", entry)
    assert review_record(stated, {}).record == stated
    assert lines(review_record(record(BOOK, old, entry), {}).record) == [r"490 1\$aIqra ;$vno. 5", entry]
