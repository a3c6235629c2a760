"""Says in English, Arabic and Persian why two personal names were, or were not, taken for one."""

from collections.abc import Iterable, Iterator

from mustanad_marc.findings import Phrase
from mustanad_names.census import NO_CENSUS, Census
from mustanad_names.persons.alignment import Pair
from mustanad_names.persons.evidence import DIFFERS
from mustanad_names.persons.judging import Fit, rarest_associate
from mustanad_names.persons.person import Person
from mustanad_names.values import Reason
from mustanad_names.words import SAME_WORD
from mustanad_text.date_comparison import Agreement, compare_dates

_RARE = 7.0

_FOR = {
    "parts-agree": Phrase("These parts agree: {parts}.", "تتفق هذه الأجزاء: {parts}.", "این اجزا یکسان‌اند: {parts}."),
    "same-heading": Phrase(
        "The headings, or their 880s, are the same to the letter.",
        "الرأسان، أو حقلا 880 المقترنان بهما، متطابقان حرفيًا.",
        "دو سرعنوان، یا فیلدهای 880 آن‌ها، حرف‌به‌حرف یکسان‌اند.",
    ),
    "rare-part": Phrase(
        "Few people bear the name {parts}.", "قلّ من يحمل الاسم {parts}.", "کمتر کسی نام {parts} را دارد."
    ),
    "traced": Phrase(
        "The match is with a variant in an authority record.",
        "المطابقة مع صيغة بديلة في تسجيلة استنادية.",
        "تطابق با یکی از صورت‌های ارجاعی در پیشینهٔ مستند است.",
    ),
    "dates-agree": Phrase("The dates agree: {dates}.", "التواريخ متفقة: {dates}.", "تاریخ‌ها یکسان‌اند: {dates}."),
    "dates-converted": Phrase(
        "The dates agree once the calendars are converted: {dates}.",
        "التواريخ متفقة بعد التحويل بين التقويمين: {dates}.",
        "تاریخ‌ها پس از تبدیل تقویم یکسان‌اند: {dates}.",
    ),
    "dates-compatible": Phrase(
        "The dates fit in one life: {dates}.",
        "التواريخ تقع في عمر واحد: {dates}.",
        "تاریخ‌ها در یک عمر می‌گنجند: {dates}.",
    ),
    "title": Phrase("They appear with the same title.", "وردا مع العنوان نفسه.", "هر دو با یک عنوان آمده‌اند."),
    "associate": Phrase(
        "They appear with the same co-author.", "وردا مع المؤلف المشارك نفسه.", "هر دو با یک پدیدآور همکار آمده‌اند."
    ),
}
_FOR_NAMED = {
    "title": Phrase(
        "Both appear with the title {parts}.", "ورد كلاهما مع العنوان {parts}.", "هر دو با عنوان {parts} آمده‌اند."
    ),
    "associate": Phrase("Both appear with {parts}.", "ورد كلاهما مع {parts}.", "هر دو همراه {parts} آمده‌اند."),
}
_AGAINST = {
    "nothing-shared": Phrase(
        "The names have no part in common.", "لا يشترك الاسمان في أي جزء.", "دو نام هیچ جزء مشترکی ندارند."
    ),
    "spelling-differs": Phrase(
        "These parts are alike, but not usual spellings of one word: {parts}.",
        "هذه الأجزاء متشابهة، لكنها ليست رسمًا معتادًا لكلمة واحدة: {parts}.",
        "این اجزا به هم شبیه‌اند، ولی املای رایج یک واژه نیستند: {parts}.",
    ),
    "parts-unmatched": Phrase(
        "Only one of the names has: {parts}.",
        "ورد في أحد الاسمين فقط: {parts}.",
        "تنها در یکی از دو نام آمده است: {parts}.",
    ),
    "ism-differs": Phrase("The given names differ.", "الاسم الأول مختلف.", "نام کوچک متفاوت است."),
    "father-differs": Phrase(
        "The fathers' or second names differ.", "اسم الأب أو الاسم الثاني مختلف.", "نام پدر یا نام دوم متفاوت است."
    ),
    "lineage-order": Phrase(
        "The same names stand in different generations.",
        "الأسماء نفسها واردة في مراتب مختلفة من النسب.",
        "همان نام‌ها در نسل‌های متفاوتِ نسب آمده‌اند.",
    ),
    "ibn-or-abu": Phrase(
        "One has Ibn or Abū before a name that the other has alone.",
        "في أحدهما «ابن» أو «أبو» قبل اسم ورد مجردًا في الآخر.",
        "در یکی «ابن» یا «ابو» پیش از نامی آمده که در دیگری تنهاست.",
    ),
    "dates-near": Phrase(
        "The dates are close but not the same: {dates}.",
        "التواريخ متقاربة وغير متطابقة: {dates}.",
        "تاریخ‌ها نزدیک‌اند ولی یکسان نیستند: {dates}.",
    ),
    "dates-conflict": Phrase(
        "The dates cannot be one person's: {dates}.",
        "لا يمكن أن تكون التواريخ لشخص واحد: {dates}.",
        "این تاریخ‌ها نمی‌تواند از آنِ یک نفر باشد: {dates}.",
    ),
    "numeration-differs": Phrase("The numeration differs.", "الرقم الترتيبي مختلف.", "شمارهٔ ترتیبی متفاوت است."),
    "seniority-differs": Phrase(
        "One is called the elder and the other the younger.",
        "أحدهما يوصف بالكبير والآخر بالصغير.",
        "یکی «بزرگ» و دیگری «کوچک» خوانده شده است.",
    ),
    "persona": Phrase(
        "One stands for a spirit, a character or a school, and not for the person of that name.",
        "أحدهما يدل على روح أو شخصية متخيلة أو مدرسة، لا على صاحب الاسم نفسه.",
        "یکی نمایندهٔ روح، شخصیت داستانی یا مکتب است، نه خودِ صاحب نام.",
    ),
    "sex-differs": Phrase(
        "One is a woman's name and the other a man's.",
        "أحدهما اسم امرأة والآخر اسم رجل.",
        "یکی نام زن است و دیگری نام مرد.",
    ),
    "named-after": Phrase(
        "One is named as a relative or dependant of the other.",
        "أحدهما منسوب إلى الآخر بقرابة أو تبعية.",
        "یکی به خویشاوندی یا وابستگی با دیگری نامیده شده است.",
    ),
    "other-family": Phrase(
        "They are families of one name in different places, or with different members.",
        "هما أسرتان باسم واحد في مكانين مختلفين أو بأعلام مختلفين.",
        "دو خاندان هم‌نام‌اند، در دو جای جدا یا با نامدارانی متفاوت.",
    ),
    "family": Phrase(
        "One is a family and the other a person.", "أحدهما أسرة والآخر شخص.", "یکی خاندان است و دیگری شخص."
    ),
    "doubtful-880": Phrase(
        "The match rests on an 880 that does not resemble its own heading.",
        "تعتمد المطابقة على حقل 880 لا يشبه الرأس المقترن به.",
        "تطابق بر فیلد 880 استوار است که به سرعنوان خودش شباهتی ندارد.",
    ),
    "qualifier": Phrase(
        "One has a qualifier that the other lacks; it may be there to tell two people apart.",
        "لأحدهما مقيِّد ليس للآخر، وقد يكون للتمييز بين شخصين.",
        "یکی توضیحگری دارد که دیگری ندارد؛ شاید برای جدا کردن دو نفر آمده باشد.",
    ),
    "common-name": Phrase(
        "The name is common, and no date or title confirms it.",
        "الاسم شائع، ولا يؤيده تاريخ ولا عنوان.",
        "نام رایج است و تاریخ یا عنوانی آن را تأیید نمی‌کند.",
    ),
    "forenames-only": Phrase(
        "One name is no more than the forenames of the other, which has a surname of its own.",
        "أحد الاسمين لا يزيد على الأسماء الأولى للآخر، وللآخر اسم عائلة يخصه.",
        "یکی از دو نام تنها نام‌های کوچکِ دیگری است و آن دیگری نام خانوادگی جداگانه دارد.",
    ),
    "start-dropped": Phrase(
        "One name is the other without its first given name, and so is likelier the father's.",
        "أحد الاسمين هو الآخر دون اسمه الأول، فالأرجح أنه اسم الأب.",
        "یکی از دو نام همان دیگری است بی نام نخست، پس به احتمال بیشتر نام پدر است.",
    ),
    "one-word": Phrase(
        "One name is a single word, which others bear too, and no date or title confirms it.",
        "أحد الاسمين كلمة واحدة يحملها آخرون أيضًا، ولا يؤيده تاريخ ولا عنوان.",
        "یکی از دو نام تنها یک واژه است که دیگران نیز دارند، و تاریخ یا عنوانی آن را تأیید نمی‌کند.",
    ),
    "famous-name": Phrase(
        "One is a modern name that contains a well-known one, and no date or title joins them.",
        "أحدهما اسم حديث يتضمن اسمًا مشهورًا، ولا يجمعهما تاريخ ولا عنوان.",
        "یکی نامی امروزی است که نامی مشهور را در خود دارد، و تاریخ یا عنوانی آن دو را پیوند نمی‌دهد.",
    ),
    "several": Phrase(
        "One heading lists several people.", "أحد الرأسين يسرد عدة أشخاص.", "یکی از دو سرعنوان چند نفر را برمی‌شمارد."
    ),
    "body": Phrase(
        "One reads as the name of a body, and the other's words are not the same.",
        "أحدهما اسم هيئة فيما يبدو، وألفاظ الآخر تخالفه.",
        "یکی به نام تنالگان می‌ماند و واژه‌های دیگری با آن یکی نیست.",
    ),
    "other-surname": Phrase(
        "The surnames differ in more than one consonant.",
        "يختلف اسما العائلة في أكثر من حرف.",
        "دو نام خانوادگی در بیش از یک حرف فرق دارند.",
    ),
    "laqab-differs": Phrase(
        "Each has a laqab of its own, as brothers, or a father and son, would.",
        "لكل منهما لقب يخصه، كما يكون للأخوين أو للأب وابنه.",
        "هر یک لقبی جدا دارد، چنان‌که دو برادر یا پدر و پسر دارند.",
    ),
    "editor": Phrase(
        "One edited or translated a printed book, and the other died centuries ago.",
        "أحدهما حقق كتابًا مطبوعًا أو ترجمه، والآخر توفي قبل قرون.",
        "یکی کتابی چاپی را تصحیح یا ترجمه کرده و دیگری سده‌ها پیش درگذشته است.",
    ),
    "ending-differs": Phrase(
        "A name ends differently in the two, as a nisba or a woman's name would.",
        "يختلف آخر أحد الأسماء بينهما، كما في النسبة أو التأنيث.",
        "پایان یکی از نام‌ها در آن دو متفاوت است، چنان‌که در نسبت یا نام مؤنث.",
    ),
    "unrelated-title": Phrase(
        "A 673 says that the other's title is not this person's.",
        "ينص الحقل 673 على أن عنوان الآخر ليس لهذا الشخص.",
        "فیلد 673 می‌گوید که عنوانِ دیگری از این شخص نیست.",
    ),
    "side_by_side": Phrase(
        "One record names both, as it would two people.",
        "وردا معًا في تسجيلة واحدة، كما يرد شخصان.",
        "هر دو در یک پیشینه آمده‌اند، چنان‌که دو نفر می‌آیند.",
    ),
    "published_before_birth": Phrase(
        "One was published before the other was born, or in the other's childhood.",
        "نُشر لأحدهما قبل مولد الآخر أو في طفولته.",
        "اثر یکی پیش از تولد دیگری یا در کودکی او منتشر شده است.",
    ),
}
_BY_AGREEMENT = {
    Agreement.NEAR_MISS: "dates-near",
    Agreement.COMPATIBLE: "dates-compatible",
    Agreement.AGREE: "dates-agree",
    Agreement.EXACT: "dates-agree",
}


def explain(a: Person, b: Person, fit: Fit, ruled: Iterable[str], census: Census = NO_CENSUS) -> list[Reason]:
    """What the rules found, then the names, then the dates."""
    dates = " / ".join(sorted(_isolated(person.dates.text) for person in (a, b) if person.dates))
    compared = compare_dates(a.dates, b.dates)
    found = [(code, _rests_on(code, a, b, census)) for code in ruled] + list(_of_names(fit))
    if code := _BY_AGREEMENT.get(compared.agreement):
        found.append(("dates-converted" if compared.converted and code == "dates-agree" else code, ""))
    return [
        Reason(code.replace("_", "-"), code in _FOR, _phrase(code, parts).filled(parts=parts, dates=dates))
        for code, parts in dict.fromkeys(found)
    ]


def _phrase(code: str, parts: str) -> Phrase:
    return (_FOR_NAMED.get(code) if parts else None) or _FOR.get(code) or _AGAINST[code]


def _rests_on(code: str, a: Person, b: Person, census: Census) -> str:
    """The title or the co-author, where a context has its text."""
    if code not in _FOR_NAMED:
        return ""
    keys = a.context.titles & b.context.titles if code == "title" else {rarest_associate(a, b, census)}
    texts = [text for key, text in a.context.texts | b.context.texts if key in keys]
    return _isolated(max(texts)) if texts else ""


def _of_names(fit: Fit) -> Iterator[tuple[str, str]]:
    found = fit.evidence
    paired = {part for pair in fit.pairs for part in pair[:2]}
    alike = [pair for pair in fit.pairs if pair.likeness >= SAME_WORD or pair.ours.initial or pair.theirs.initial]
    if not fit.pairs:
        yield "nothing-shared", ""
        return
    if alike:
        yield "parts-agree", _listed(sorted(alike, key=lambda pair: fit.short.parts.index(pair.ours)))
    if rare := [pair.ours for pair in alike if min(pair.ours.weight, pair.theirs.weight) >= _RARE]:
        yield "rare-part", _isolated(max(rare, key=lambda part: part.weight))
    if fit.traced:
        yield "traced", ""
    if faint := [pair for pair in fit.pairs if pair not in alike]:
        yield "spelling-differs", _listed(faint)
    if left := [part for form in (fit.short, fit.long) for part in form.names if part not in paired]:
        yield "parts-unmatched", "; ".join(map(_isolated, left))
    for code, holds in (
        ("ism-differs", found.ism == DIFFERS),
        ("father-differs", found.father == DIFFERS),
        ("lineage-order", found.disorder or found.lineage_shift),
        ("ibn-or-abu", found.son_differs or found.kunya_differs),
    ):
        if holds:
            yield code, ""


def _listed(pairs: Iterable[Pair]) -> str:
    return "; ".join(" = ".join(dict.fromkeys((_isolated(pair.ours), _isolated(pair.theirs)))) for pair in pairs)


def _isolated(text: object) -> str:
    """Between directional isolates, so that Arabic in an English sentence, or the reverse, keeps its place."""
    return f"\u2068{text}\u2069"
