"""What each finding of a comparison means for the verdict, and how it is put to a cataloguer."""

from collections.abc import Iterable, Iterator
from typing import Literal

from mustanad_marc.findings import Phrase
from mustanad_names.bodies.evidence import Evidence
from mustanad_names.bodies.terms import Term
from mustanad_names.values import Reason

Force = Literal["supports", "notes", "cataloguer", "conflict"]

_FINDINGS: dict[str, tuple[Force, str, str, str]] = {
    "qualifier-agrees": ("supports", "The qualifiers agree.", "المحدِّدات متفقة.", "توضیحگرها با هم می‌خوانند."),
    "years-agree": ("supports", "The years agree.", "السنوات متفقة.", "سال‌ها با هم می‌خوانند."),
    "session-agrees": (
        "supports",
        "They are the same session.",
        "الدورة واحدة في الرأسين.",
        "هر دو یک دوره از همایش‌اند.",
    ),
    "same-ruler": (
        "supports",
        "They name the same ruler, whatever the title.",
        "الحاكم واحد في الرأسين، أيًّا كان لقبه.",
        "هر دو یک فرمانروا را نام می‌برند، با هر لقبی.",
    ),
    "variant": (
        "supports",
        "An authority record gives this form as a variant.",
        "تورد تسجيلة استنادية هذه الصيغة إحالةً.",
        "پیشینهٔ مستند این صورت را ارجاع داده است.",
    ),
    "direct-and-subordinate": (
        "supports",
        "One is entered directly, the other under its parent or jurisdiction.",
        "أحدهما مدخل مباشر والآخر تحت الهيئة الأم أو الدولة.",
        "یکی مستقیم و دیگری زیر تنالگان مادر یا حوزهٔ حکومتی آمده است.",
    ),
    "level-skipped": (
        "notes",
        "One leaves out a level of the hierarchy.",
        "يُسقط أحدهما مستوى من التسلسل الإداري.",
        "یکی از آن‌ها سطحی از سلسله‌مراتب را انداخته است.",
    ),
    "qualifier-absent": (
        "notes",
        "Only one has a qualifier of place.",
        "لأحدهما فقط محدِّد مكاني.",
        "تنها یکی توضیحگر مکان دارد.",
    ),
    "words-differ": (
        "cataloguer",
        "Nothing in the other name answers to: {words}.",
        "لا مقابل في الاسم الآخر لـ: {words}.",
        "در نام دیگر برابری برای این‌ها نیست: {words}.",
    ),
    "wording-differs": (
        "cataloguer",
        "They use different words of like meaning, as an earlier and a later name may.",
        "يستعملان ألفاظًا مختلفة متقاربة المعنى، كما يقع بين اسم سابق واسم لاحق.",
        "واژه‌هایی متفاوت ولی هم‌معنا دارند، چنان‌که در نام پیشین و پسین پیش می‌آید.",
    ),
    "spelling-differs": (
        "cataloguer",
        "A name in them is spelt differently.",
        "يختلف رسم أحد الأعلام فيهما.",
        "املای یکی از نام‌ها در آن دو فرق دارد.",
    ),
    "order-differs": (
        "cataloguer",
        "The words stand in a different order.",
        "ترتيب الكلمات مختلف.",
        "ترتیب واژه‌ها فرق دارد.",
    ),
    "acronym": (
        "cataloguer",
        "One has the initials of the other, which other bodies may share.",
        "في أحدهما الحروف الأولى من الآخر، وقد تشاركه فيها هيئات أخرى.",
        "یکی سرواژهٔ دیگری است، که شاید تنالگان‌های دیگر هم آن را داشته باشند.",
    ),
    "jurisdiction-absent": (
        "cataloguer",
        "Every government has such a body, and the country is not given in both.",
        "لكل حكومة هيئة بهذا الاسم، والدولة غير مذكورة في كليهما.",
        "هر دولتی چنین نهادی دارد و کشور در هر دو نیامده است.",
    ),
    "place-absent": (
        "cataloguer",
        "Only one heading says where the body is, perhaps because another body has this name.",
        "لا يذكر المكان إلا أحد الرأسين، وربما لأن هيئة أخرى تحمل هذا الاسم.",
        "تنها یک سرعنوان مکان را آورده است، شاید از آن رو که تنالگان دیگری همین نام را دارد.",
    ),
    "branch-or-seat": (
        "cataloguer",
        "One names a branch in the place that the other has as its qualifier, which may be that branch or the seat.",
        "يسمّي أحدهما فرعًا في المكان الذي يجعله الآخر محدِّدًا، وقد يكون المقصود ذلك الفرع أو المقر.",
        "یکی شعبه‌ای را در همان جایی نام می‌برد که توضیحگر دیگری است؛ شاید همان شعبه باشد و شاید مرکز.",
    ),
    "shared-title": (
        "supports",
        "Both stand with the same title.",
        "يرد كلاهما مع العنوان نفسه.",
        "هر دو با یک عنوان آمده‌اند.",
    ),
    "parent-absent": (
        "cataloguer",
        "The unit's name is too general to be known without its parent.",
        "اسم الوحدة أعم من أن يُعرف دون الهيئة الأم.",
        "نام واحد عام‌تر از آن است که بی تنالگان مادر شناخته شود.",
    ),
    "qualifier-unsure": (
        "cataloguer",
        "The qualifiers do not answer to each other.",
        "المحدِّدات غير متقابلة.",
        "توضیحگرها برابر هم نیستند.",
    ),
    "years-unsure": (
        "cataloguer",
        "The years do not confirm each other.",
        "سنوات أحدهما لا تؤكد سنوات الآخر.",
        "سال‌های یکی سال‌های دیگری را تأیید نمی‌کند.",
    ),
    "session-unsure": (
        "cataloguer",
        "Number and year do not show that they are one session.",
        "لا يثبت الرقم والسنة أنهما دورة واحدة.",
        "شماره و سال نشان نمی‌دهد که یک دوره باشند.",
    ),
    "doubtful-pairing": (
        "cataloguer",
        "The match rests on an 880 that does not resemble its own heading.",
        "يقوم التطابق على حقل 880 لا يشبه الرأس المقترن به.",
        "تطابق بر فیلد 880 استوار است که به سرعنوان خودش شباهتی ندارد.",
    ),
    "variants-only": (
        "cataloguer",
        "They share only a variant.",
        "لا يشتركان إلا في صيغة إحالة.",
        "تنها در یک صورت ارجاعی مشترک‌اند.",
    ),
    "jurisdiction-differs": (
        "conflict",
        "They belong to different jurisdictions.",
        "يتبعان دولتين أو سلطتين مختلفتين.",
        "به دو حوزهٔ حکومتی متفاوت تعلق دارند.",
    ),
    "parent-differs": (
        "conflict",
        "They are units of different bodies.",
        "هما وحدتان في هيئتين مختلفتين.",
        "واحدهای دو تنالگان متفاوت‌اند.",
    ),
    "unit-and-parent": (
        "conflict",
        "One is a unit of the other.",
        "أحدهما وحدة تابعة للآخر.",
        "یکی واحد تابع دیگری است.",
    ),
    "place-differs": ("conflict", "They are in different places.", "هما في مكانين مختلفين.", "در دو جای متفاوت‌اند."),
    "qualifier-differs": (
        "conflict",
        "Their qualifiers tell them apart.",
        "المحدِّدات تفرّق بينهما.",
        "توضیحگرها آن دو را از هم جدا می‌کند.",
    ),
    "years-differ": ("conflict", "Their years differ.", "سنواتهما مختلفة.", "سال‌هایشان فرق دارد."),
    "session-differs": (
        "conflict",
        "They are different sessions: the number or date differs.",
        "هما دورتان مختلفتان في الرقم أو التاريخ.",
        "دو دورهٔ متفاوت‌اند: شماره یا تاریخ فرق دارد.",
    ),
    "session-and-series": (
        "conflict",
        "One is a single session, the other the whole series.",
        "أحدهما دورة واحدة والآخر السلسلة كلها.",
        "یکی یک دوره است و دیگری کل سلسلهٔ همایش‌ها.",
    ),
}
_AGREE = Phrase("These words agree: {words}.", "تتفق هذه الكلمات: {words}.", "این واژه‌ها با هم می‌خوانند: {words}.")

CONFLICTS = frozenset(code for code, (force, *_) in _FINDINGS.items() if force == "conflict")
FOR_A_CATALOGUER = frozenset(code for code, (force, *_) in _FINDINGS.items() if force == "cataloguer")


def _listing(words: Iterable[str]) -> str:
    return "; ".join(sorted(set(words)))


def _equation(a: Term, b: Term) -> str:
    return " = ".join(sorted({a.written, b.written}))


def explain(found: Evidence) -> Iterator[Reason]:
    if pairs := found.a.pairs + found.b.pairs:
        yield Reason("words-agree", True, _AGREE.filled(words=_listing(_equation(x, y) for x, y, _ in pairs)))
    left = _listing(term.written for term in found.a.left + found.b.left)
    for code, (force, *wording) in _FINDINGS.items():
        if code in found.codes:
            yield Reason(code, force == "supports", Phrase(*wording).filled(words=left))
