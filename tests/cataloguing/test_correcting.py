import pytest

from mustanad_cataloguing import Link, correct_record, may_control
from mustanad_marc.headings import heading_script
from mustanad_marc.linkage import pair_fields
from tests.cataloguing.shorthand import BOOK, field, fixed, lines, record

ID = "$0(Mustanad)m1"
LATIN, ARABIC = r"100 1\$aḤaddād, Samīr,$d1950-2010", r"100 1\$aحداد، سمير،$d1950-2010"


def link(*forms):
    return Link("m1", {heading_script(field(form)): field(form) for form in forms})


def corrected(fields, to, **arguments):
    """With every heading linked to one authority. Correcting the result again must change nothing."""

    def apply(book):
        links = {(own.tag, n): to for own in book.fields for n in range(1, len(book.tagged(own.tag)) + 1)}
        return correct_record(book, links, **arguments)

    once = apply(record(BOOK, *fields))
    assert apply(once) == once
    assert pair_fields(once).faults == []
    return lines(once)


@pytest.mark.parametrize(
    ("before", "form", "after"),
    [
        (r"100 0\$aSamir Haddad.", LATIN, r"100 1\$aḤaddād, Samīr,$d1950-2010."),
        (r"100 0\$aSamir Haddad", LATIN, r"100 1\$aḤaddād, Samīr,$d1950-2010"),
        (r"700 1\$aHaddad, S.,$eeditor.$4edt$9x", LATIN, r"700 1\$aḤaddād, Samīr,$d1950-2010,$eeditor.$4edt$9x"),
        (r"700 1\$aHaddad, S.,$eeditor.", r"100 1\$aHaddad, Samir,$d1950-", r"700 1\$aHaddad, Samir,$d1950-$eeditor."),
        (r"700 1\$aحداد، س.،$eمحرر.", ARABIC, r"700 1\$aحداد، سمير،$d1950-2010،$eمحرر."),
        (r"700 02$iContains:$aSamir.$tAyyām.$nII", LATIN, r"700 12$iContains:$aḤaddād, Samīr,$d1950-2010.$tAyyām.$nII"),
        (
            r"600 00$aSamir$xCriticism$vPeriodicals.",
            LATIN,
            r"600 10$aḤaddād, Samīr,$d1950-2010$xCriticism$vPeriodicals.",
        ),
        (r"800 0\$aSamir.$tWorks ;$v3.", LATIN, r"800 1\$aḤaddād, Samīr,$d1950-2010.$tWorks ;$v3."),
        (r"700 0\$aSamir.$tDays.$lFrench.", LATIN + ".$tAyyām", r"700 1\$aḤaddād, Samīr,$d1950-2010.$tAyyām.$lFrench."),
        (r"710 2\$aEgypt.$tTreaties.$d1936.", r"110 1\$aMiṣr", r"710 1\$aMiṣr.$tTreaties.$d1936."),
        (r"710 1\$aMisr.$bWizārat al-Rayy.", r"151 \\$aEgypt", r"710 1\$aEgypt.$bWizārat al-Rayy."),
        (r"710 2\$aNadwah,$eauthor.", r"111 2\$aNadwat al-Rayy$d(1990)", r"711 2\$aNadwat al-Rayy$d(1990),$jauthor."),
        (r"830 \0$aمكتبة ثقافية ؛$v5.", r"130 \2$aالمكتبة الثقافية", r"830 \2$aالمكتبة الثقافية ؛$v5."),
        (r"730 02$aقرآن.$lفارسي.", r"130 \2$aالقرآن الكريم", r"730 22$aالقرآن الكريم.$lفارسي."),
        (r"650 \7$aالتليفون$zمصر.$2aucsh", r"150 \\$aالهاتف", r"650 \7$aالهاتف$zمصر.$2aucsh"),
        (r"650 \4$aالري$xمال$vدوريات", r"150 \\$aالري$xتمويل", r"650 \4$aالري$xتمويل$vدوريات"),
        (r"100 1\$aHaddad, S.", ARABIC, r"100 1\$aHaddad, S."),
    ],
)
def test_a_flip_replaces_the_heading_and_keeps_the_rest(before, form, after):
    assert corrected([before], link(form)) == [after + ID]


def test_a_variant_with_more_subdivisions_than_the_heading_is_replaced_whole():
    to = link(r"150 \\$aالمكتبات الجامعية")._replace(subdivisions=1)
    book = correct_record(record(BOOK, r"650 \4$aالجامعات$xمكتبات$zمصر"), {("650", 1): to})
    assert lines(book) == [r"650 \4$aالمكتبات الجامعية$zمصر" + ID]


def test_a_name_and_title_controls_the_240_too():
    after = corrected([r"100 0\$aSamir.", r"240 10$aDays.$lFrench"], link(LATIN + ".$tal-Ayyām"))
    assert after == [LATIN + "." + ID, r"240 13$aal-Ayyām.$lFrench"]


PAIR = [r"100 1\$6880-01$aHaddad, S.,$eauthor.", r"245 10$aX", r"880 0\$6100-01/(3/r$aسمير حداد،$eمؤلف."]


def test_each_field_of_a_pair_takes_its_own_script():
    assert corrected(PAIR, link(ARABIC, LATIN)) == [
        r"100 1\$6880-01$aḤaddād, Samīr,$d1950-2010,$eauthor." + ID,
        r"245 10$aX",
        r"880 1\$6100-01/(3/r$aحداد، سمير،$d1950-2010،$eمؤلف." + ID,
    ]


def test_an_880_that_names_someone_else_in_the_same_script_keeps_its_text():
    after = corrected([r"700 0\$6880-01$aسمير حداد", r"880 0\$6700-01/(3/r$aأمين نجار"], link(ARABIC))
    assert after == [r"700 1\$6880-01$aحداد، سمير،$d1950-2010" + ID, r"880 0\$6700-01/(3/r$aأمين نجار" + ID]


def test_asking_for_a_script_makes_a_pair_trade_places():
    assert corrected(PAIR, link(ARABIC, LATIN), script="Arab")[::2] == [
        r"100 1\$6880-01$aحداد، سمير،$d1950-2010،$eمؤلف." + ID,
        r"880 1\$6100-01/(B$aḤaddād, Samīr,$d1950-2010,$eauthor." + ID,
    ]


def test_asking_for_a_script_keeps_the_other_in_a_new_880():
    assert corrected([r"700 1\$aHaddad, S.", r"900 \\$ax"], link(ARABIC, LATIN), script="Arab") == [
        r"700 1\$6880-01$aحداد، سمير،$d1950-2010." + ID,
        r"880 1\$6700-01/(B$aḤaddād, Samīr,$d1950-2010." + ID,
        r"900 \\$ax",
    ]


def test_links_only_changes_nothing_but_our_own_id():
    fields = [r"700 1\$aHaddad, S.$0(Mustanad)m9$0(DLC)n1", r"700 1\$aHaddad, S."]
    expected = [r"700 1\$aHaddad, S.$0(DLC)n1" + ID, r"700 1\$aHaddad, S." + ID]
    assert corrected(fields, link(LATIN), flip=False, script="Arab") == expected


def test_a_record_without_punctuation_gets_none_at_the_end_of_the_name():
    book = record("LDR 00000nam a2200000 c 4500", r"100 0\$aSamir$eauthor")
    assert lines(correct_record(book, {("100", 1): link(LATIN)})) == [LATIN + "$eauthor" + ID]


def test_two_fields_that_end_up_the_same_become_one_with_both_relators():
    fields = [r"700 1\$aHaddad, S.,$eeditor.$4edt", r"700 0\$aSamir Haddad,$etranslator.$4trl"]
    after = r"700 1\$aḤaddād, Samīr,$d1950-2010,$eeditor,$etranslator.$4edt" + ID + "$4trl"
    assert corrected(fields, link(LATIN)) == [after]


def test_two_pairs_that_end_up_the_same_become_one_pair():
    fields = [
        r"700 0\$aSamir.",
        r"700 1\$6880-01$aHaddad, S.",
        r"700 1\$6880-02$aHaddad, Sam.",
        r"880 0\$6700-01/(3/r$aسمير.",
        r"880 0\$6700-02/(3/r$aسمير حداد.",
    ]
    assert [text[:15] for text in corrected(fields, link(LATIN, ARABIC))] == [r"700 1\$6880-01$", r"880 1\$6700-01/"]
    assert [text[8:14] for text in corrected(fields, link(LATIN))] == ["880-01", "700-01", "700-01"]


@pytest.mark.parametrize(
    "fields",
    [
        [r"700 12$aSamir.$tA.", r"700 12$aSamir.$tB."],
        [r"800 1\$aSamir.$tA ;$v1.", r"800 1\$aSamir.$tA ;$v2."],
        [r"600 10$aSamir.", r"600 17$aSamir.$2fast"],
        [r"600 10$aSamir.", r"700 1\$aSamir."],
    ],
)
def test_different_access_points_for_one_name_stay_apart(fields):
    assert len(corrected(fields, link(LATIN))) == 2


@pytest.mark.parametrize(
    ("authority", "heading", "use", "allowed"),
    [
        ([fixed(p14="aab"), LATIN], r"700 1\$aX", "added", True),
        ([fixed(p14="aab"), LATIN], r"800 1\$aX.$tY", "series", True),
        ([fixed(p14="aab"), LATIN + ".$tY"], r"800 1\$aX.$tY", "series", False),
        ([fixed(p14="abb"), LATIN], r"600 14$aX", "subject", False),
        ([fixed(p11="a"), LATIN], r"600 14$aX", "subject", True),
        ([fixed(p11="a"), LATIN], r"600 12$aX", "subject", False),
        ([fixed(p11="z"), r"040 \\$flocal", LATIN], r"600 10$aX", "subject", True),
        ([LATIN], r"710 2\$aX", "added", False),
        ([LATIN + "$xHomes"], r"700 1\$aX", "added", False),
        (["LDR 00000dz  a2200000n  4500", LATIN], r"700 1\$aX", "added", False),
        ([fixed(p09="c"), LATIN], r"700 1\$aX", "added", False),
        ([r"151 \\$aمصر"], r"710 1\$aX.$bY", "added", True),
        ([r"151 \\$aمصر"], r"710 2\$aX", "added", False),
        ([r"130 \0$aX"], r"440 \0$aX", "series", True),
        ([fixed(p11="z"), r"040 \\$faucsh", r"150 \\$aX"], r"650 \7$aX$2AUCSH", "subject", True),
        ([fixed(p11="z"), r"040 \\$faucsh", r"150 \\$aX"], r"650 \0$aX", "subject", False),
        ([fixed(p14="abb"), r"151 \\$aسيلان", r"551 \\$wb$aسريلانكا"], r"651 \4$aX", "subject", True),
        ([fixed(p14="abb"), r"151 \\$aسيلان", r"551 \\$wa$aسرنديب"], r"651 \4$aX", "subject", False),
        ([fixed(p14="abb"), r"151 \\$aA", r"551 \\$wb$aB", r"551 \\$wb$aC"], r"651 \4$aX", "subject", False),
        ([r"155 \\$aX"], r"650 \0$aX", "subject", False),
    ],
)
def test_a_record_controls_only_the_fields_that_its_kind_and_flags_allow(authority, heading, use, allowed):
    assert may_control(record(*authority), field(heading), use) is allowed


@pytest.mark.parametrize("script", [None, "Arab"])
def test_a_doubted_880_is_left_as_it_is(script):
    after = corrected(PAIR, link(ARABIC, LATIN)._replace(doubted=True), script=script)
    assert after == [r"100 1\$6880-01$aḤaddād, Samīr,$d1950-2010,$eauthor." + ID, *PAIR[1:]]


OLD_SERIES = [r"440 \3$6880-01$aal-Maktabah.$pʻUlūm ;$v5", r"500 \\$aX", r"880 \2$6440-01/(3/r$aالمكتبة.$pعلوم ؛$v5"]


def test_a_440_and_its_880_go_back_as_a_statement_and_an_added_entry():
    book = record(BOOK, *OLD_SERIES)
    once = correct_record(book, {})
    assert lines(once) == [
        r"490 1\$6880-01$aal-Maktabah. ʻUlūm ;$v5",
        r"500 \\$aX",
        r"830 \3$6880-02$aal-Maktabah.$pʻUlūm ;$v5",
        r"880 1\$6490-01/(3/r$aالمكتبة. علوم ؛$v5",
        r"880 \2$6830-02/(3/r$aالمكتبة.$pعلوم ؛$v5",
    ]
    assert (pair_fields(once).faults, correct_record(once, {})) == ([], once)
    assert correct_record(book, {}, flip=False) == book


def test_the_link_of_a_440_flips_its_830_and_never_the_statement():
    book = record(BOOK, r"440 \0$aكتب للجميع ؛$v5", r"830 \0$aأخرى")
    after = correct_record(book, {("440", 1): link(r"130 \0$aكتب للجميع (القاهرة)")})
    assert lines(after) == [r"490 1\$aكتب للجميع ؛$v5", r"830 \0$aأخرى", r"830 \0$aكتب للجميع (القاهرة) ؛$v5" + ID]


def test_a_440_that_is_already_traced_gets_no_second_830():
    after = correct_record(record(BOOK, r"440 \0$aIqra ;$v5", r"440 \0$aIqra ;$v6", r"830 \0$aIqra ;$v5."), {})
    assert lines(after, "830") == [r"830 \0$aIqra ;$v5.", r"830 \0$aIqra ;$v6"]


@pytest.mark.parametrize(("ending", "relator"), [("00", "e"), ("11", "j")])
def test_two_880s_that_become_one_keep_both_relators(ending, relator):
    fields = [
        rf"7{ending} 0\$6880-01$aNur",
        rf"7{ending} 0\$6880-02$aNoor",
        rf"880 0\$67{ending}-01$aنور،${relator}محرر.",
        rf"880 0\$67{ending}-02$aنُور،${relator}مترجم.",
    ]
    after = corrected(fields, link(rf"1{ending} 0\$aNur"))
    assert after[1:] == [rf"880 0\$67{ending}-01$aنور،${relator}محرر،${relator}مترجم." + ID]


def test_two_series_entries_that_become_one_give_the_number_once():
    after = corrected([r"830 \0$aIqra ;$vno. 5", r"830 \0$aIqra ;$vno.5"], link(r"130 \0$aIqra"))
    assert after == [r"830 \0$aIqra ;$vno. 5" + ID]
