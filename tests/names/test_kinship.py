"""Relatives, dependants and personas who are named after a person are not that person."""

import pytest

from mustanad_names import may_conflict
from tests.support.persons import codes, compared, person


@pytest.mark.parametrize(
    ("one", "other", "reason"),
    [
        ("Ibn Qarqūshah, 1210-1280", "Bint Qarqūshah", "sex-differs"),
        ("ابن قرقوشة", "عائشة بنت قرقوشة", "sex-differs"),
        ("أبو الحنتم الواسطي", "أم الحنتم الواسطية", "sex-differs"),
        ("Abū Ḥantam", "أم حنتم", "sex-differs"),
        ("ابن المرزوقي، 1100-1170", "حفيد ابن المرزوقي", "named-after"),
        ("Sibṭ al-Khayyāṭ, ʻAbd Allāh ibn ʻAlī", "Khayyāṭ, -1105", "named-after"),
        ("Ghulām Zuḥayr", "زحير، 820-890", "named-after"),
        ("ابن أخت غانم المالقي", "غانم المالقي", "named-after"),
        ("ابن بنت الأغر", "ابن الأغر", "named-after"),
        ("سالم مولى أبي حنتم", "أبو حنتم", "named-after"),
        ("دختر قائم‌مقام فراهانی", "قائم‌مقام فراهانی", "named-after"),
        ("Wife of Zuhayr al-Ziftāwī", "Ziftāwī, Zuhayr", "named-after"),
        ("$aZiftāwī, Kamāl,$d1880-1930$c(Spirit)", "$aZiftāwī, Kamāl,$d1880-1930", "persona"),
        ("$aالزفتاوي، كمال$c(روح)", "الزفتاوي، كمال", "persona"),
        ("عنترة الزفتاوي (شخصية خيالية)", "عنترة الزفتاوي", "persona"),
        ("$aسمک زفتاوی$c(شخصیت داستانی)", "سمک زفتاوی", "persona"),
        ("$aZiftāwī, Kamāl$c(Fictitious character from Maḥfūẓ)", "$aZiftāwī, Kamāl$c(Spirit)", "persona"),
        ("$aZiftāwī, Kamāl,$jFollower of", "$aZiftāwī, Kamāl,$jWorkshop of", "persona"),
        ("Pseudo-Majrīṭī", "Majrīṭī", "persona"),
        ("Ziftāwī family", "Ziftāwī", "family"),
        ("الزفتاوي (أسرة)", "الزفتاوي", "family"),
    ],
)
def test_they_are_kept_apart_for_a_stated_reason(one, other, reason):
    found = compared(one, other)
    assert (found.verdict, found.conflict) == ("apart", True)
    assert reason in codes(found)
    assert may_conflict(person(one), person(other))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Sibṭ Ibn al-Jawzī, Yūsuf ibn Qizughlī", "سبط ابن الجوزي، يوسف بن قزغلي"),
        ("Sibṭ Ibn al-Jawzī, Yūsuf ibn Qizughlī", "Ibn al-Jawzī, Yūsuf ibn Qizughlī"),
        ("Ṣadīqī, Ghulām Ḥusayn", "صدیقی، غلامحسین"),
        ("فاطمة بنت زغدونة", "Ben Zaghdouna, Fatma"),
        ("Ibn Umm Qāsim al-Murādī", "ابن أم قاسم المرادي"),
        ("$aZiftāwī, Kamāl$c(Legendary character)", "$aالزفتاوي، كمال$c(شخصية أسطورية)"),
        ("$aالزفتاوي، كمال$c(مدير مدرسة)", "الزفتاوي، كمال"),
        ("$aالخميني،$cروح الله", "الخميني، روح الله"),
    ],
)
def test_such_a_word_in_both_or_as_a_name_is_no_conflict(one, other):
    assert not compared(one, other).conflict
