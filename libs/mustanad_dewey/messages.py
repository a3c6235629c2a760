"""What building a number has to say, in the three languages of the catalogue."""

from mustanad_marc.findings import Phrase

BAD_STEP = Phrase(
    "«{step}» is not a step: write T1:09, T2:44 (T1 to T6), schedule:633.11, or 0 for the separator.",
    "«{step}» ليست خطوة: اكتب T1:09 أو T2:44 (من T1 إلى T6) أو schedule:633.11، أو 0 للفاصل.",
    "«{step}» گام نیست: بنویسید T1:09 یا T2:44 (T1 تا T6) یا schedule:633.11، یا 0 برای جداکننده.",
)
OUT_OF_RANGE = Phrase(
    "{table} {notation} is outside the range of the instruction, {range}.",
    "{table} {notation} خارج مدى التعليمة: {range}.",
    "{table} {notation} بیرون از دامنهٔ دستور است: {range}.",
)
NO_INSTRUCTION = Phrase(
    "No instruction adds {table} to {number}. A place goes through T1 09, and a people through T1 089.",
    "لا توجد تعليمة بإضافة {table} إلى {number}. يضاف المكان بواسطة T1 09، والشعب بواسطة T1 089.",
    "دستوری برای افزودن {table} به {number} نیست. مکان با T1 09 و قوم با T1 089 افزوده می‌شود.",
)
WRONG_CLASS = Phrase(
    "{table} is added only to numbers in {classes}, not to {number}.",
    "لا يضاف {table} إلا إلى أرقام {classes}، لا إلى {number}.",
    "{table} تنها به شماره‌های {classes} افزوده می‌شود، نه به {number}.",
)
ZEROS_AMBIGUOUS = Phrase(
    "Ambiguous: {number} ends in 0, and its count of zeros is not known. It may give {none} or {one}: give the zeros.",
    "غير محدد: ينتهي {number} بصفر ولا يُعرف عدد أصفاره، فقد يعطي {none} أو {one}. حدِّد عدد الأصفار.",
    "مبهم: {number} به صفر ختم می‌شود و شمار صفرهایش دانسته نیست؛ {none} یا {one} ممکن است. شمار صفرها را بدهید.",
)
ZEROS_ASSUMED = Phrase(
    "The count of zeros under {number} is not known; one is assumed.",
    "لا يُعرف عدد الأصفار تحت {number}، فافتُرض صفر واحد.",
    "شمار صفرها زیر {number} دانسته نیست؛ یک صفر فرض شد.",
)
ZEROS_DIFFER = Phrase(
    "The tables give {zeros} zeros under {number}, not the number given.",
    "عدد الأصفار تحت {number} في الجداول {zeros}، لا العدد المعطى.",
    "شمار صفرها زیر {number} در جدول‌ها {zeros} است، نه شمار داده‌شده.",
)
PRINTED = Phrase(
    "{number} is printed with a meaning of its own, which wins over the standard subdivision.",
    "للرقم {number} معنى مطبوع خاص به، وهو مقدَّم على التقسيم الموحد.",
    "{number} معنای چاپ‌شدهٔ خود را دارد که بر تقسیم استاندارد مقدم است.",
)
STACKED = Phrase(
    "No known rule allows a second standard subdivision.",
    "لا تجيز قاعدة معروفة تقسيمًا موحدًا ثانيًا.",
    "هیچ قاعدهٔ شناخته‌ای تقسیم استاندارد دوم را روا نمی‌دارد.",
)
ADD_DIRECTLY = Phrase(
    "An instruction under {number} adds {table} directly, without T1 {notation}.",
    "تحت {number} تعليمة بإضافة {table} مباشرة، دون T1 {notation}.",
    "زیر {number} دستوری هست که {table} را مستقیم و بدون T1 {notation} می‌افزاید.",
)
INSTRUCTIONS_UNKNOWN = Phrase(
    "The instructions under {number} are not known, so adding {table} is not verified.",
    "تعليمات {number} غير معروفة، فلم يُتحقق من إضافة {table}.",
    "دستورهای زیر {number} دانسته نیست، پس افزودن {table} وارسی نشده است.",
)
NOTATION_UNKNOWN = Phrase(
    "{table} {notation} is not in the tables at hand.",
    "{table} {notation} ليس في الجداول المتاحة.",
    "{table} {notation} در جدول‌های موجود نیست.",
)
SCHEME_NEEDED = Phrase(
    "Ambiguous: the meaning of {notation} depends on whether the Arab modifications are used. Give the scheme.",
    "غير محدد: يتوقف معنى {notation} على استعمال التعديلات العربية. حدِّد الخطة.",
    "مبهم: معنای {notation} به کاربرد تعدیل‌های عربی بستگی دارد. طرح را تعیین کنید.",
)
LANGUAGE_UNKNOWN = Phrase(
    "Unknown: the tables at hand have no number for the language «{code}».",
    "غير معروف: ليس في الجداول المتاحة رقم للغة «{code}».",
    "نامعلوم: جدول‌های موجود شماره‌ای برای زبان «{code}» ندارند.",
)
NOT_IN_CLASSES = Phrase(
    "{number} is not in {classes}, so no notation follows from it.",
    "{number} ليس من أرقام {classes}، فلا يُشتق منه رمز.",
    "{number} از شماره‌های {classes} نیست و نشانه‌ای از آن به دست نمی‌آید.",
)
