import pytest

from mustanad_aldoc import romanise
from mustanad_cataloguing import build_heading, offers
from mustanad_cataloguing.messages import messages
from mustanad_cataloguing.years import period_in_years
from tests.cataloguing.shorthand import fixed, line, record


def body(name, **more):
    return {"type": "body", "name": name, **more}


def meeting(name, **additions):
    return {"type": "meeting", "name": name, "meeting": additions}


@pytest.mark.parametrize(
    ("parts", "heading"),
    [
        (body("نادي النور", qualifiers={"place": ["طنطا (مصر)"]}), r"110 2\$aنادي النور (طنطا، مصر)"),
        (body("نادي النور (طنطا)", qualifiers={"years": [1950, None]}), r"110 2\$aنادي النور (طنطا : 1950-)"),
        (body("نادي النور.", qualifiers={"years": ["١٩٥٠"], "estimated": True}), r"110 2\$aنادي النور (حوالي 1950)"),
        (body("Nur Co.", units=[{"name": "Library"}]), r"110 2\$aNur Co.$bLibrary"),
        (
            body("ميتشجان", type="jurisdiction", qualifiers={"government": "الحكومة العسكرية", "years": [1812, 1813]}),
            r"110 1\$aميتشجان (الحكومة العسكرية، 1812-1813)",
        ),
        (meeting("همایش آب", number=3, online=True), r"111 2\$aهمایش آب$n(3 :$cبرخط)"),
        (meeting("Water Forum", places=[["Fez", "Morocco"]]), r"111 2\$aWater Forum$c(Fez, Morocco)"),
        (meeting("ندوة الري", day=[1990, 2, 5]), r"111 2\$aندوة الري$d(1990 2 5)"),
        (meeting("ندوة الري", years=[1990]) | {"units": [{"name": "اللجنة"}]}, r"111 2\$aندوة الري$d(1990).$eاللجنة"),
        (
            body("مصر", type="jurisdiction", units=[{"name": "مجلس الشعب"}], meeting={"number": 9, "session": 2}),
            r"110 1\$aمصر.$bمجلس الشعب$n(9، دورة 2)",
        ),
    ],
)
def test_additions_are_ordered_and_punctuated(parts, heading):
    assert line(build_heading(parts).heading) == heading


def test_the_separator_of_places_and_the_pattern_of_a_day_are_settings():
    parts = meeting("ندوة الري", day=[1990, 2, 5], places=[["حلب"], ["حمص"]])
    built = build_heading(parts, place_separator="؛", day_pattern="{year}/{month:02}/{day:02}")
    assert line(built.heading) == r"111 2\$aندوة الري$d(1990/02/05 :$cحلب؛$cحمص)"


@pytest.mark.parametrize(
    ("parts", "variant"),
    [
        (body("جامعة 6 أكتوبر", qualifiers={"place": ["مصر"]}), r"410 2\$aجامعة ستة أكتوبر (مصر)"),
        (body("نادي ثلاثة وعشرون يوليو"), r"410 2\$aنادي 23 يوليو"),
        (body("شبکه سه"), r"410 2\$aشبکه 3"),
        (body("U.N.R.W.A."), r"410 2\$aUNRWA"),
        (body("جامعة القاهرة", units=[{"name": "المكتبة"}]), r"410 2\$aمكتبة جامعة القاهرة"),
        (
            body("دار الكتب", units=[{"name": "إدارة القراء", "skipped": True}, {"name": "إدارة التوثيق"}]),
            r"410 2\$aدار الكتب.$bإدارة القراء.$bإدارة التوثيق",
        ),
        (body("هيئة الري", parent={"type": "jurisdiction", "name": "مصر"}), r"410 1\$aمصر.$bهيئة الري"),
        (
            meeting("المؤتمر العلمي للري", number=4, years=[1996]) | {"parent": body("جمعية الري")},
            r"410 2\$aجمعية الري.$bمؤتمر$n(4 :$d1996)",
        ),
        (body("الهاغاناه", qualifiers={"body_type": "منظمة"}, variants=["هاجانا"]), r"410 2\$aهاجانا (منظمة)"),
        (body("الهاغاناه", qualifiers={"body_type": "منظمة"}, variants=["Haganah"]), r"410 2\$aHaganah"),
    ],
)
def test_the_variants_that_the_guide_asks_for_are_drafted(parts, variant):
    assert variant in map(line, build_heading(parts).variants)


def test_the_additions_are_recorded_as_attributes_but_a_hijri_year_is_not_coded():
    qualifiers = {"body_type": "شركة", "place": ["طنطا", "مصر"], "years": [1896, 1898], "institution": "بنك مصر"}
    assert list(map(line, build_heading(body("النور", qualifiers=qualifiers)).attributes)) == [
        r"046 \\$q1896$r1898$2edtf",
        r"368 \\$aشركة",
        r"370 \\$eطنطا (مصر)",
        r"373 \\$aبنك مصر",
    ]
    assert build_heading(body("نادي النور", qualifiers={"years": [1375, None]})).attributes == ()


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ([], "must be an object"),
        ({"name": "X"}, "type must be"),
        (body(" . "), "name must be a text"),
        (body("X", colour=1), "no part 'colour'"),
        (body("X", units="Y"), "units must be a list"),
        (body("X", units=[{"name": "Y", "skipped": True}]), "cannot be skipped"),
        (body("X", qualifiers={"years": [1990, 1980]}), "earlier year first"),
        (body("X", qualifiers={"years": [None]}), r"must be \[year\]"),
        (body("X", qualifiers={"years": [1990], "active": [1990]}), "not both"),
        (body("X", language="de"), "language must be"),
        (meeting("X", number="many"), "whole number"),
        (meeting("X", session=2), "needs the number"),
        (meeting("X", day=[1990, 13, 1]), "day must be"),
    ],
)
def test_a_wrong_part_is_refused_with_its_cause(parts, cause):
    with pytest.raises(ValueError, match=cause):
        build_heading(parts)


CLUB = r"110 2\$aنادي النور"
OFFERS = [
    ("MA-53", [fixed(p12="a"), r"100 0\$aسمير.$tالأيام"], r"430 \2$aالأيام"),
    ("MA-61", [r"130 \2$aالقرآن الكريم.$pسورة النور"], r"430 \0$aسورة النور"),
    ("MA-91", [r"100 1\$aحداد، سمير،$d1950-"], r"400 0\$aسمير حداد،$d1950-"),
    ("MA-92", [r"110 2\$aجامع الزيتونة"], r"410 2\$aالزيتونة، جامع"),
    ("MA-9", [r"100 10$aHaddad, Samir"], r"100 1\$aHaddad, Samir"),
    ("MA-52", [r"046 \\$f1950$g2010", r"100 0\$aسمير"], r"100 0\$aسمير،$d1950-2010"),
    ("MA-68", [r"110 2\$aمهرجان جرش"], r"111 2\$aمهرجان جرش"),
    ("MA-127", [r"151 \\$aالزمالك (القاهرة، مصر : حي)"], r"781 \4$zمصر$zالزمالك (القاهرة : حي)"),
    ("MA-150", [r"100 0\$aسمير،$dاشتهر الربع الثاني من القرن 19"], r"100 0\$aسمير،$dاشتهر 1825-1849"),
    ("CM-5", [r"040 \\$bara", CLUB], r"075 \\$aاسم هيئة$bco$2auce"),
    ("CM-13", [r"110 2\$aمنظمة الدول المصدرة للنفط", r"410 2\$aأوبك"], r"110 2\$aأوبك"),
    ("CM-15", [r"040 \\$bara", r"110 2\$aNur Club", r"410 2\$aنادي النور"], CLUB),
    ("CM-21", [r"110 2\$aطنطا، كنيسة", r"410 2\$aكنيسة طنطا"], r"110 2\$aكنيسة طنطا"),
    ("CM-50", [CLUB + ".$bإدارة الرياضة.$bقسم السباحة"], CLUB + ".$bقسم السباحة"),
    ("CM-58", [r"110 1\$aمصر.$bوزير الري"], r"110 1\$aمصر.$bوزارة الري"),
    ("CM-69", [r"110 2\$aوفد مؤتمر الري", r"370 \\$cالأردن"], r"110 1\$aالأردن.$bوفد مؤتمر الري"),
    ("CM-70", [r"110 2\$aالمجمع المقدس", r"373 \\$aالكنيسة القبطية"], r"110 2\$aالكنيسة القبطية.$bالمجمع المقدس"),
    ("CM-73", [r"110 2\$aSacra Congregatio Rituum"], r"110 2\$aCatholic Church.$bCongregatio Rituum"),
    ("CM-75", [r"111 2\$aندوة الري", r"411 2\$aندوة جامعة حلب للري"], r"111 2\$aندوة جامعة حلب للري"),
    ("CM-82", [r"111 2\$aندوة الري$d(1990 :$cحلب)", r"373 \\$aجامعة حلب"], r"111 2\$aندوة الري$d(1990 :$cجامعة حلب)"),
    ("CM-20", [r"110 1\$aدولة قطر.$bوزارة الري"], r"110 1\$aقطر.$bوزارة الري"),
    ("CM-25", [r"110 2\$aمصنع النور الحائز على وسام العمل"], r"110 2\$aمصنع النور"),
    ("CM-30", [CLUB, r"370 \\$eطنطا (مصر)"], CLUB + " (طنطا، مصر)"),
    ("CM-33", [r"046 \\$q1950", CLUB], CLUB + " (1950-)"),
    ("CM-37", [CLUB, r"373 \\$aبنك مصر"], CLUB + " (بنك مصر)"),
    ("CM-39", [CLUB, r"372 \\$aكرة القدم"], CLUB + " (كرة القدم)"),
    ("CM-40", [r"110 1\$aمصر.$bمتحف النيل"], r"110 2\$aمتحف النيل (مصر)"),
    ("CM-45", [CLUB + ".$bتنمية المواهب"], None),
    ("CM-51", [CLUB + ".$bاللجنة المشتركة للري"], r"110 2\$aاللجنة المشتركة للري (نادي النور)"),
    ("CM-76", [r"111 2\$aالمؤتمر الثاني للري لعام 1990$c(حلب)"], r"111 2\$aالمؤتمر للري$n(2 :$d1990 :$cحلب)"),
    ("CM-87", [r"110 2\$aALECSO"], r"410 2\$aA.L.E.C.S.O."),
    ("CM-88", [r"110 2\$aالهاغاناه (منظمة)"], r"410 2\$aالهاجاناه (منظمة)"),
    ("CM-89", [r"110 2\$aدبیرستان ۲۲ بهمن"], r"410 2\$aدبیرستان بیست و دو بهمن"),
    ("CM-91", [r"110 1\$aمصر.$bهيئة الري", r"370 \\$eالقاهرة"], r"410 2\$aهيئة الري (القاهرة)"),
    ("CM-91", [CLUB, r"510 2\$wt$aبنك مصر"], r"410 2\$aبنك مصر.$bنادي النور"),
    ("CM-93", [r"111 2\$aندوة الري$d(1990)", r"510 2\$wr$iهيئة راعية :$aبنك مصر"], r"410 2\$aبنك مصر.$bندوة$d(1990)"),
    ("CM-7", [r"110 2\$aقطر.$bوزارة الري"], r"110 1\$aقطر.$bوزارة الري"),
    ("CM-46", [r"110 2\$aكلية الطب بجامعة حلب"], r"110 2\$aجامعة حلب.$bكلية الطب"),
    ("CM-47", [r"110 2\$aمكتبة جامعة حلب"], r"110 2\$aجامعة حلب.$bالمكتبة"),
    ("CM-53", [r"110 1\$aمصر.$bالملك (1936-1952 : فاروق)"], r"110 1\$aمصر.$bحاكم (1936-1952 : فاروق)"),
    ("CM-60", [r"110 1\$aمصر.$bلجنة الري بمجلس الشعب"], r"110 1\$aمصر.$bمجلس الشعب.$bلجنة الري"),
    ("CM-63", [r"110 1\$aسوريا.$bمحكمة البداية بحلب"], r"110 1\$aسوريا.$bمحكمة البداية"),
    ("CM-67", [r"110 1\$aمصر.$bسفارة (روما)"], r"110 1\$aمصر.$bسفارة (إيطاليا)"),
    ("CM-68", [r"110 1\$aمصر.$bقنصلية في حلب"], r"110 1\$aمصر.$bقنصلية (حلب، سوريا)"),
    ("CM-101", [CLUB, r"500 0\$wa$aسمير"], r"500 0\$wr$iعضو :$aسمير"),
    ("CM-103", [r"110 2\$aالنور (شركة)"], r"368 \\$aشركة"),
    (
        "CM-111",
        [r"046 \\$q1950", CLUB, r"510 2\$wa$aنادي الفجر"],
        r"678 1\$aنادي النور. سنة التأسيس: 1950. الاسم السابق: نادي الفجر.",
    ),
]


@pytest.mark.parametrize(("rule", "fields", "offered"), OFFERS)
def test_an_offer_is_made_from_what_the_record_holds(rule, fields, offered):
    [offer] = [offer for offer in offers(record(*fields)) if offer.rule == rule]
    assert offered in map(line, offer.fields) if offered else offer.fields == ()


def test_every_offer_is_tried_above():
    named = [name.partition(".")[0] for name, message in messages().items() if message.severity == "offer"]
    assert sorted(named) == sorted([*["CM-88"] * 3, "MA-116", *(rule for rule, _, _ in OFFERS)])


def test_what_the_record_already_traces_is_not_offered():
    assert offers(record(r"100 1\$aحداد، سمير", r"400 0\$aسمير حداد.")) == []
    assert offers(record(r"110 2\$aMaarif ve Huruf Cemiyeti")) == []


def test_a_romanisation_is_drafted_only_for_a_name_that_has_none():
    def drafts(*fields):
        return [
            line(own) for offer in offers(record(*fields), romanise) if offer.rule == "CM-88" for own in offer.fields
        ]

    assert drafts(r"110 2\$aنَادِي القَمَر.$bالمَكْتَبَة") == [r"410 2\$aNadi al-qamar.$bal-Maktaba"]
    assert drafts(CLUB, r"410 2\$aNur Club") == []


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("active 19th century", (1800, 1899)),
        ("fl. last quarter of the 18th cent.", (1775, 1799)),
        ("اشتهر أواخر القرن التاسع عشر", (1860, 1899)),
        ("اشتهر أوائل القرن 19", None),
        ("القرن 7 هـ", None),
        ("القرن 7", None),
        ("اشتهر 1850", None),
    ],
)
def test_a_vague_period_becomes_years_only_where_the_guide_gives_them(text, years):
    assert period_in_years(text) == years


def test_a_chamber_keeps_its_legislature_and_a_topic_its_tag():
    assert "CM-50" not in [offer.rule for offer in offers(record(r"110 1\$aليسوتو.$bالبرلمان.$bمجلس الشيوخ"))]
    assert offers(record(r"150 \\$aمتحف الأطفال")) == offers(record(r"151 \\$aبحيرة ناصر (مصر والسودان)")) == []


@pytest.mark.parametrize(
    ("name", "moved"),
    [
        ("مؤتمر الري الثاني (1990 : حلب)", [r"111 2\$aمؤتمر الري$n(2 :$d1990 :$cحلب)"]),
        ("مؤتمر الري 1990 (2 : 6 أكتوبر)", [r"111 2\$aمؤتمر الري$n(2 :$d1990 :$c6 أكتوبر)"]),
        ("مؤتمر الري 2000 (1990)", []),
        ("مؤتمر الري الثاني (1990-1991)", []),
        ("مؤتمر الري الثاني (؟)", []),
    ],
)
def test_the_number_and_year_among_a_meetings_additions_are_no_places(name, moved):
    made = offers(record(rf"111 2\$a{name}"))
    assert [line(own) for offer in made if offer.rule == "CM-76" for own in offer.fields] == moved
