"""Every message can be given, is given for its cause, and is whole in three languages."""

import re
from functools import cache
from string import Formatter

import pytest

from mustanad_cataloguing import Policy, check_record, check_subject, check_use, lookup_of
from mustanad_cataloguing.checks.series import check_statement
from mustanad_cataloguing.messages import messages
from mustanad_marc.mnemonic import parse_record
from tests.cataloguing.shorthand import AUTHORITY, BOOK, cases, field, fixed, record

PERSON, BODY, TOPIC, SERIES = r"100 1\$aحداد، سمير", r"110 2\$aجمعية النور", r"150 \\$aالزراعة", r"130 \0$aكتب للجميع"
WHOLE = [AUTHORITY, "001 1", "005 20080501120000.0", fixed()]

ALONE = {
    "MA-1.length": ["LDR 00000nz", PERSON],
    "MA-3.coding": ["LDR 00000nz  b2200000n  4500", PERSON],
    "MA-3.character-sets": [AUTHORITY, r"066 \\$c(3", PERSON],
    "MA-4.field": [PERSON, r"678 \\$a" + "ع" * 5000],
    "MA-4.record": [PERSON, *[r"678 \\$a" + "ع" * 4000] * 13],
    "MA-4.shortened": [fixed(p38="s"), PERSON],
    "MA-6.repeated": [PERSON, r"675 \\$aA", r"675 \\$aB"],
    "MA-6.doubtful": [r"045 \\$ax1x1", r"045 \\$ax2x2", PERSON],
    "MA-6.subfield": [PERSON + "$d1950-$d1960-"],
    "MA-6.other-subfield": [PERSON, r"670 \\$aA$aB"],
    "MA-11.time": ["005 14030231120000.0", PERSON],
    "MA-11.entered": [fixed(p00="081301"), PERSON],
    "MA-12.level": ["LDR 00000nz  a2200000r  4500", PERSON],
    "MA-159.punctuation": ["LDR 00000nz  a2200000nx 4500", PERSON],
    "MA-25.tolerated": [fixed(p09="d"), r"180 \\$xتاريخ", r"360 \\$aالتاريخ"],
    "MA-25.topical": [fixed(), TOPIC, r"663 \\$aانظر$bالري"],
    "MA-28.length": ["008 080501", PERSON],
    "MA-28.undefined": [fixed(p20="x"), PERSON],
    "MA-36.geographic": [fixed(p06="i", p09="e"), TOPIC],
    "MA-37.uncoded": [fixed(p11="n"), r"040 \\$aX$flcmpt", r"162 \\$aعود"],
    "MA-37.rules": [fixed(p10="z"), r"040 \\$aX", PERSON],
    "MA-38.source": [fixed(p39="u"), r"040 \\$aX", PERSON],
    "MA-40.form": [r"010 \\$a12", PERSON],
    "MA-41.prefix": [r"035 \\$a12", PERSON],
    "MA-41.source": [r"024 7\$a12", PERSON],
    "MA-43.code": ["003 مكتبة", PERSON],
    "MA-44.local": [r"043 \\$bcairo", PERSON],
    "MA-45.period": [r"045 2\$bd1950", PERSON],
    "MA-46.assigner": [r"053 \4$aPJ7846", PERSON],
    "MA-46.undifferentiated": [fixed(p32="b"), r"053 \0$aPJ7846", PERSON],
    "MA-48.no-entry": [r"100 1\$d1950-"],
    "MA-49.comma": [r"100 0\$aحداد، سمير"],
    "MA-53.subtitle": [PERSON + ".$tالأيام : سيرة"],
    "MA-59.session": [r"111 2\$aندوة الري$d(1990)", r"511 2\$wa$aندوة الماء"],
    "MA-64.renamed": [fixed(p15="a"), r"151 \\$aسيلان", r"551 \\$wb$aسريلانكا"],
    "MA-70.stop": [PERSON + "$tالأيام"],
    "MA-72.order": [TOPIC + "$vدوريات$zمصر"],
    "MA-73.form": [TOPIC + "$xدوريات"],
    "MA-77.history": [r"151 \\$aمصر$xالأحوال الاقتصادية$xتاريخ"],
    "MA-77.criticism": [r"150 \\$aالشعر العربي$xتاريخ"],
    "MA-77.place": [TOPIC + "$xتاريخ$zمصر"],
    "MA-85.no-code": [PERSON, r"500 1\$iانظر$aنجار، سمير"],
    "MA-86.self": [PERSON, "5" + PERSON[1:]],
    "MA-104.no-note": [BODY, r"510 2\$wannd$aجمعية الفجر"],
    "MA-112.phrase": [fixed(p12="ca"), SERIES, r"644 \\$af"],
    "MA-113.call-number": [SERIES, r"646 \\$ac"],
    "MA-114.rival": [SERIES, r"645 \\$at$5X", r"645 \\$an$5x"],
    "MA-121.found": [PERSON, r"675 \\$aالأعلام$bص 5"],
    "MA-126.code": [TOPIC, r"750 \0$wx$aAgriculture"],
    "MA-127.no-note": [TOPIC, r"750 \0$wb$aAgriculture"],
    "MA-128.source": [PERSON, r"856 7\$ugopher://example.org"],
    "MA-129.no-partner": [PERSON, r"880 1\$6100-01$aHaddad, Samir"],
    "MA-129.ambiguous": [PERSON, r"400 0\$6880-01$aA", r"400 0\$6880-01$aB", r"880 0\$6400-01$aس"],
    "MA-137.twice": [PERSON, r"400 0\$aسمير حداد", r"400 0\$aسمير حدّاد"],
    "MA-149.backwards": [PERSON + "،$d1974-1921"],
    "MA-153.tag": [PERSON, r"901 \\$a1"],
    "MA-153.subfield": [PERSON + "$uX"],
    "MA-156.no-label": [BODY, r"510 2\$wr$aجمعية الفجر"],
    "MA-47.not-subdivision": [fixed(), r"073 \\$aH 1095", TOPIC],
    "MA-56.holder": [r"110 1\$aمصر.$bالرئيس (1970-1981 : السادات)"],
    "MA-63.official": [r"151 \\$aفاس (المملكة المغربية)"],
    "MA-63.countries": [r"151 \\$aنهر الفرات (تركيا وسوريا والعراق)"],
    "MA-120.heading": [PERSON + "،$d1950-", r"670 \\$aالري، 1999:$b(سمير حداد)"],
    "MA-120.variant": [PERSON, r"400 0\$aأبو فراس", r"670 \\$aالري، 1999:$b(سمير حداد)"],
    "MA-150.active": [fixed(p10="c"), PERSON + "،$dاشتهر 1950"],
    "CM-5.code": [r"075 \\$aاسم هيئة$bco$2auce", r"111 2\$aندوة الري"],
    "CM-53.years": [r"110 1\$aمصر.$bالرئيس$d(1970-1981)"],
    "CM-3.government": [fixed(p28=" "), r"110 1\$aمصر.$bوزارة الري"],
    "CM-7.meeting": [r"110 2\$aندوة الري$d(1990)"],
    "CM-7.indicator": [r"110 1\$aجامعة بغداد"],
    "CM-9.stop": [BODY + "$bالمكتبة"],
    "CM-16.arabic": [r"110 2\$aWorld Grain Council", r"410 2\$aالمجلس العالمي للحبوب"],
    "CM-20.official": [r"110 1\$aالمملكة المغربية.$bوزارة الري"],
    "CM-22.script": [r"110 2\$a北京大学"],
    "CM-26.incorporation": [r"110 2\$aشركة النور ش.م.م"],
    "CM-27.leading": [r"110 2\$aH.M.S. Beagle"],
    "CM-35.calendar": [r"110 2\$aانجمن نور (1320-1340)"],
    "CM-41.parent": [BODY + ".$bمكتبة جمعية النور"],
    "CM-42.part": [r"110 2\$aقسم النشر"],
    "CM-43.administrative": [r"110 2\$aلجنة النشر"],
    "CM-44.generic": [r"110 2\$aالمكتبة المركزية"],
    "CM-46.field": [r"110 2\$aدانشکده حقوق"],
    "CM-48.ministry": [r"110 2\$aوزارة الري"],
    "CM-49.subordinate": [r"110 2\$aمحكمة النقض"],
    "CM-76.session": [r"111 2\$aالمؤتمر الحادي والعشرون للري"],
    "CM-7.jurisdiction": [r"110 2\$aقطر.$bوزارة الري"],
    "CM-46.university": [r"110 2\$aكلية الطب بجامعة حلب"],
    "CM-47.university": [r"110 2\$aمكتبة جامعة حلب"],
    "CM-53.order": [r"110 1\$aمصر.$bالرئيس (نجيب : 1953-1954)"],
    "CM-53.title": [r"110 1\$aمصر.$bالملك (1936-1952 : فاروق)"],
    "CM-60.inside": [r"110 1\$aمصر.$bلجنة الري بمجلس الشعب"],
    "CM-60.chamber": [r"110 1\$aمصر.$bلجنة الري البرلمانية"],
    "CM-63.place": [r"110 1\$aسوريا.$bمحكمة البداية بحلب"],
    "CM-67.country": [r"110 1\$aمصر.$bسفارة"],
    "CM-67.town": [r"110 1\$aمصر.$bسفارة (روما)"],
    "CM-68.town": [r"110 1\$aمصر.$bقنصلية"],
    "CM-76.repeated": [r"111 2\$aندوة الري الثانية$n(2)"],
    "CM-78.order": [r"111 2\$aندوة الري$c(دمشق :$d1990)"],
    "CM-78.parentheses": [r"111 2\$aندوة الري$d1990"],
    "CM-79.digits": [r"111 2\$aندوة الري$n(الثامنة :$d1990)"],
    "CM-101.entities": [BODY, r"510 2\$wr$iمؤسس :$aجمعية الفجر"],
    "CM-102.unreadable": [r"046 \\$qقديم", BODY],
    "CM-102.backwards": [r"046 \\$q1990$r1980", BODY],
    "CM-105.misplaced": [BODY, r"371 \\$awww.example.org"],
    "CM-106.dashes": [BODY, r"372 \\$aالزراعة -- مصر"],
    "CM-108.order": [BODY, r"372 \\$aالزراعة$s1990$2aucsh"],
    "CM-109.code": [BODY, r"377 \\$aالعربية"],
    "CM-109.source": [BODY, r"377 \7$aar"],
    "CM-112.method": [BODY, r"856 \\$uhttps://example.org"],
}
COMPLETE = {
    "MA-5.expected": [*WHOLE, PERSON],
    "MA-119.no-source": [*WHOLE, PERSON],
    "CM-110.no-source": [*WHOLE, BODY],
    "MA-116.untraced": [BOOK, r"490 1\$aكتب للجميع"],
    "MA-159.obsolete": [BOOK, r"440 \0$aكتب للجميع"],
}
OTHER, DAWN = r"100 1\$aنجار، سمير", r"110 2\$aجمعية الفجر"
IN_FILE = {
    "MA-15.unclear": [["LDR 00000xz  a2200000n  4500", PERSON], [OTHER]],
    "MA-63.former": [[r"151 \\$aكولمبو (سيلان)"], [fixed(p15="b"), r"151 \\$aسيلان", r"551 \\$wb$aسريلانكا"]],
    "MA-74.barred": [
        [TOPIC + "$zالمشرق"],
        [TOPIC],
        [r"151 \\$aالمشرق", r"667 \\$aThis heading is not valid for use as a geographic subdivision."],
    ],
    "MA-27.traced": [[fixed(p09="c"), r"150 \\$aالفلاحة", r"260 \\$aالزراعة"], [TOPIC]],
    "MA-27.untraced": [[fixed(p09="b"), r"150 \\$aالفلاحة", r"260 \\$iانظر"], [TOPIC, r"450 \\$aالفلاحة"]],
    "MA-53.name": [[PERSON + ".$tالأيام"], [OTHER]],
    "MA-55.parent": [[BODY + ".$bالمكتبة"], [DAWN]],
    "MA-75.lead": [[r"150 \\$aالري$xإدارة"], [TOPIC]],
    "MA-75.subdivision": [[TOPIC + "$xإدارة$vدوريات"], [TOPIC]],
    "MA-86.blind": [[PERSON, "5" + OTHER[1:]], [TOPIC]],
    "MA-86.variant": [[PERSON, r"500 0\$aسمير نجار"], [OTHER, r"400 0\$aسمير نجار"]],
    "MA-87.one-way": [[BODY, r"510 2\$wa$aجمعية الفجر"], [DAWN]],
    "MA-88.one-way": [[TOPIC, r"550 \\$aالري"], [r"150 \\$aالري"]],
    "MA-102.blind": [[PERSON, r"663 \\$aانظر$bنجار، سمير"], [TOPIC]],
    "MA-102.one-way": [[PERSON, r"663 \\$aانظر$bنجار، سمير"], [OTHER, "5" + PERSON[1:]]],
    "MA-103.blind": [[PERSON, r"664 \\$aانظر$bنجار، سمير"], [TOPIC]],
    "MA-103.one-way": [[PERSON, r"664 \\$aانظر$bنجار، سمير"], [OTHER]],
    "MA-123.example": [[TOPIC, r"680 \\$iانظر$aالري"], [r"150 \\$aالري"]],
    "MA-136.traced": [[PERSON], [OTHER, "4" + PERSON[1:]]],
    "MA-137.shared": [[PERSON, r"400 0\$aسمير"], [OTHER, r"400 0\$aسمير"]],
    "CM-32.renamed": [[r"046 \\$q1960", BODY + " (سيلان)"], [r"046 \\$t1972", r"151 \\$aسيلان"]],
    "CM-47.contains": [[r"110 2\$aالمكتبة العامة للجمعية الخيرية"], [r"110 2\$aالجمعية الخيرية"]],
    "CM-85.places": [[r"111 2\$aندوة الري$d(1990 :$cحلب)"], [r"111 2\$aندوة الري$d(1990 :$cحمص)"]],
    "CM-96.one-way": [[BODY, r"510 2\$wr$iالسابق :$aجمعية الفجر"], [DAWN]],
    "CM-96.cycle": [[BODY, r"510 2\$wt$aجمعية الفجر"], [DAWN, r"510 2\$wt$aجمعية النور"]],
    "CM-98.undated": [[BODY], [BODY + " (1900-1920)"], [BODY + " (1990-)"]],
}
PLACES = {"MA-74.place": (" ", "$zمصر"), "MA-74.direct": ("d", "$zمصر$zطنطا"), "MA-74.indirect": ("i", "$zطنطا (مصر)")}
ON_USE = {
    "MA-16.split": ["LDR 00000sz  a2200000n  4500", PERSON],
    "MA-17.deleted": ["LDR 00000xz  a2200000n  4500", PERSON],
    "MA-39.unsettled": [fixed(p33="c"), PERSON],
    "MA-39.undifferentiated": [fixed(p32="b"), PERSON],
    "MA-118.note": [PERSON, r"667 \\$aNot the same as: Haddad, Samir, 1950-"],
    "CM-97.years": [BODY + " (1900-1920)"],
}


def _provoked(name):
    if name == "MA-47.unused":
        return check_record(record(r"043 \\$af-ua---", BODY), fragment=True, policy=Policy(name_profile=True))
    if name == "MA-116.traced":
        return check_statement(record(BOOK, r"490 0\$aكتب للجميع"), 1, record(SERIES, r"645 \\$at"), "A")[0]
    if name in ALONE:
        return check_record(record(*ALONE[name]), fragment=True)
    if name in COMPLETE:
        return check_record(record(*COMPLETE[name]))
    if name in IN_FILE:
        first, *others = (record(*fields) for fields in IN_FILE[name])
        return check_record(first, fragment=True, others=others)
    if name in ON_USE:
        return check_use(record(*ON_USE[name]), "main", 1950)
    if name in PLACES:
        manner, places = PLACES[name]
        file = [record(fixed(p06=manner), TOPIC), record(r"151 \\$aطنطا (مصر)", r"781 \4$zمصر$zطنطا")]
        return check_subject(field(r"650 \4$aالزراعة" + places), lookup_of(file))
    return _of_the_guides_examples()


@cache
def _of_the_guides_examples():
    findings = []
    for case in cases("invalid", "record"):
        others = [parse_record(lines) for lines in case.get("others", ())]
        findings += check_record(parse_record(case["fields"]), not case.get("complete"), others)
    return findings


@pytest.mark.parametrize("name", [name for name, message in messages().items() if message.severity != "offer"])
def test_each_finding_is_given_for_its_cause(name):
    wording = re.compile(".*".join(re.escape(text) for text, *_ in Formatter().parse(messages()[name].says.en)) + ".*")
    given = [f for f in _provoked(name) if f.rule == name.partition(".")[0] and wording.fullmatch(f.message.en)]
    assert given
    assert all(given[0].message) and all(given[0].mend)


def test_the_three_languages_have_the_same_placeholders():
    for name, message in messages().items():
        for phrase in filter(None, (message.says, message.mend)):
            holes = [{hole for _, hole, *_ in Formatter().parse(text) if hole} for text in phrase]
            assert holes[0] == holes[1] == holes[2], name
            assert re.search("[\u0600-\u06ff]", phrase.ar) and re.search("[\u0600-\u06ff]", phrase.fa), name


@pytest.mark.parametrize(
    "fields",
    [
        [r"110 2\$aمحكمة العدل الدولية"],
        [r"110 2\$aاللجنة المشتركة"],
        [r"110 2\$aكلية الحقوق (طنطا، مصر)"],
        [r"110 1\$aالإمارات العربية المتحدة"],
        [r"110 2\$aدانشگاه تهران.$bدانشکده حقوق"],
        [r"111 2\$aندوة العالم الثالث$n(2 :$d1990)"],
        [r"130 \0$aالف ليلة وليلة"],
        [r"130 \4$aThe times"],
        [r"043 \\$af-ua---", BODY],
        [r"151 \\$aبحيرة ناصر (مصر والسودان)"],
        [r"110 1\$aمصر.$bالرئيس (1970-1981 : السادات)", r"500 1\$aالسادات، أنور"],
        [fixed(p10="z"), PERSON + "،$dاشتهر 1950"],
        [fixed(p10="c"), PERSON + "،$dاشتهر 1850"],
        [r"100 1\$aجارودي، روجيه", r"400 0\$aروجيه غارودي", r"400 1\$aGaraudy, R.", r"670 \\$aX:$b(روجيه جارودي)"],
        [r"100 1\$aعبدالسلام، سمير", r"400 0\$wnne$aأبو فراس", r"670 \\$aالري:$b(سمير عبد السلام)"],
        [r"110 2\$aجامعة 6 أكتوبر", r"410 2\$aجامعة ستة أكتوبر", r"670 \\$aدليل:$b(جامعة 6 أكتوبر)"],
        [fixed(p33="d"), PERSON, r"400 0\$aأبو فراس", r"670 \\$aالري:$b(سمير حداد)"],
        [r"130 \3$aLe monde"],
        [r"130 \4$aal-ʻArabī"],
        [r"130 \2$aالقرآن الكريم$xتاريخ"],
        [r"046 \\$f1901$2edtf", PERSON + "،$d1319-1390 هـ"],
        [r"046 \\$f-0383$g-0321$2edtf", r"100 0\$aAristotle"],
        [SERIES, r"645 \\$at$5X", r"645 \\$an$5Y", r"642 \\$a5$5X"],
        [r"110 2\$aAl-Nur Society", r"410 2\$wnnea$aAl Nur Society"],
    ],
    ids=lambda fields: fields[-1],
)
def test_a_near_miss_is_not_reported(fields):
    assert check_record(record(*fields), fragment=True) == []


def test_a_finding_names_its_field_and_the_gravest_comes_first():
    found = check_record(record(PERSON, r"400 00$aسمير", r"400 9\$aس. حداد"), fragment=True)
    assert [(f.rule, f.tag, f.occurrence) for f in found] == [("MA-7", "400", 2), ("MA-9", "400", 1)]


def test_braces_and_control_characters_in_a_heading_stay_text():
    [finding] = check_record(record(r"100 0\$a{lcub}0{rcub}, x"), fragment=True)
    assert '"{0}, x"' in finding.message.en
    [finding] = check_record(record("035 \\\\$a1\x1b[2J", PERSON), fragment=True)
    assert "\x1b" not in finding.message.en


def test_a_bibliographic_record_gets_no_error_and_one_warning_for_a_pair():
    book = record(
        BOOK,
        r"100 1\$aFayṣal$bI",
        r"710 2\$6880-01$aWizārat al-Rayy.",
        r"730 0\$aالكتاب المقدس.",
        r"830 \2$aالمكتبة الثقافية ؛$v5",
        r"880 2\$6710-01/(3/r$aوزارة الري.",
        r"880 1\$aبلا ربط",
        r"880 \\$6500-07/(3/r$aتبصرة",
    )
    assert [(f.rule, f.severity, f.tag) for f in check_record(book)] == [
        ("MA-129", "warning", "880"),
        ("MA-50", "warning", "100"),
        ("CM-48", "warning", "710"),
        ("MA-140", "warning", "730"),
    ]


def test_the_name_profile_knows_subfields_and_leaves_subjects_alone():
    def unused(*fields):
        return [f.tag for f in check_record(record(*fields), fragment=True, policy=Policy(name_profile=True))]

    assert unused(BODY, r"667 \\$aA", r"667 \\$aB$5X", r"680 \\$iC") == ["667", "680"]
    assert unused(TOPIC, r"680 \\$iC") == []


@pytest.mark.parametrize(("language", "severity"), [("ara", "error"), ("AR.", "error"), ("ger", "warning")])
def test_the_language_of_cataloguing_counts_however_it_is_typed(language, severity):
    found = check_record(record(rf"040 \\$b{language}", PERSON, "4" + PERSON[1:]), fragment=True)
    assert [(f.rule, f.severity) for f in found] == [("MA-136", severity)]
