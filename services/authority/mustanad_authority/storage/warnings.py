"""What a sender should know that came to light only when its records met those of other libraries."""

from pydantic import BaseModel, Field

from mustanad_authority.domain.ids import digest
from mustanad_authority.storage.session import Session
from mustanad_contracts.records import RecordChanged
from mustanad_marc.findings import Language, Phrase
from mustanad_runtime.store import Reader, prefix

WARNINGS = "warnings"
"""`contribution/digest`: the record's number, the rule, and the message in three languages."""

_MESSAGES = {
    "number-reused": Phrase(
        "This number stood for {old}, and now for {new}. The old authority keeps its id and its headings; "
        "the new name has its own.",
        "كان هذا الرقم يدل على {old}، وصار يدل على {new}. تحتفظ التسجيلة الاستنادية القديمة بمعرّفها ورؤوسها، "
        "وللاسم الجديد معرّفه.",
        "این شماره نمایندهٔ {old} بود و اکنون نمایندهٔ {new} است. مستند پیشین شناسه و سرعنوان‌های خود را نگه می‌دارد "
        "و نام تازه شناسهٔ خود را دارد.",
    ),
    "successor-conflicts": Phrase(
        "{old} is marked as replaced by {new}, but the two cannot be one. No heading was moved.",
        "وُسم {old} بأنه استُبدل به {new}، ولا يمكن أن يكونا واحدًا. لم يُنقل أي رأس.",
        "{old} با {new} جایگزین‌شده اعلام شده است، ولی این دو نمی‌توانند یکی باشند. هیچ سرعنوانی جابه‌جا نشد.",
    ),
    "waits-for-review": Phrase(
        "This record would make other libraries' {old} into {new}. That waits as a proposal; "
        "your own headings follow your record.",
        "تجعل هذه التسجيلة {old} عند مكتبات أخرى هو {new}. ينتظر ذلك مقترحًا للمراجعة، وتتبع رؤوسكم تسجيلتكم.",
        "این پیشینه {old} را در کتابخانه‌های دیگر به {new} بدل می‌کند. این به صورت پیشنهاد در انتظار می‌ماند و "
        "سرعنوان‌های خودتان از پیشینهٔ شما پیروی می‌کنند.",
    ),
    "id-of-another": Phrase(
        "{new} carries the identifier {id}, which stands for {old}. It was not linked by it.",
        "يحمل {new} المعرّف {id}، وهو يدل على {old}. فلم يُربط به.",
        "{new} شناسهٔ {id} را دارد که از آنِ {old} است. با آن پیوند داده نشد.",
    ),
}


class RecordWarning(BaseModel):
    record: str = Field(description="Its 001.")
    rule: str
    message: str


class Warnings(BaseModel):
    total: int
    results: list[RecordWarning]


def add_warning(session: Session, event: RecordChanged, rule: str, **values: str) -> None:
    message = _MESSAGES[rule].filled(**{name: f"\u2068{text}\u2069" for name, text in values.items()})
    key = f"{event.contribution}/{digest(event.key, rule, *values.values())}"
    session.work.put(WARNINGS, key, {"record": event.control_number, "rule": rule, "message": list(message)})


async def read_warnings(reader: Reader, contribution: str, offset: int, limit: int, lang: Language) -> Warnings:
    total, results = 0, []
    async for page in reader.pages(WARNINGS, prefix(f"{contribution}/")):
        for _, one in page:
            if offset <= total < offset + limit:
                results.append(RecordWarning(**one | {"message": Phrase(*one["message"]).say(lang)}))
            total += 1
    return Warnings(total=total, results=results)
