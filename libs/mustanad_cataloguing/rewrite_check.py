"""The one check before a heading's text is changed: it names the same thing, loses nothing, and is at least as good."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal

from rapidfuzz.distance import OSA

from mustanad_cataloguing.additions import meaning
from mustanad_cataloguing.best_dates import fullness
from mustanad_cataloguing.flaws import heading_flaws, script_language
from mustanad_cataloguing.name_words import is_respelling, name_key, name_words, unmatched
from mustanad_cataloguing.orthography import (
    WORD,
    confirmation,
    faults,
    listed_keys,
    looks_persian,
    mark_count,
    other_script_letters,
    word_key,
)
from mustanad_cataloguing.personal_names import PersonalName, is_personal, read_personal_name
from mustanad_cataloguing.sameness import compare_stated_dates, lost_words, surely_same
from mustanad_cataloguing.vocabulary import has_term
from mustanad_marc.headings import NAME_TYPES, REMEMBERED_FIELDS, authority_type, display_text, heading_script
from mustanad_marc.keys import told_apart
from mustanad_marc.record import Field
from mustanad_text.date_comparison import Agreement
from mustanad_text.date_forms import DateForm, read_date_form, settles
from mustanad_text.folding import fold, fold_digits, words
from mustanad_text.scripts import ARABIC

Standing = Literal["seen", "unsettled", "vouched", "reviewed"]
"""What is known of the form that was sent, beyond its text.

`unsettled`: it disagrees with the heading, and nothing shows which is right. `vouched`: a member's authority record or
a cataloguer says that it names this entity. `reviewed`: a cataloguer chose the heading with this form in view.
"""

_ENGLISH_DATE_WORDS = frozenset(("or", "approximately", "active", "century"))


@lru_cache(maxsize=REMEMBERED_FIELDS)
def objection(
    sent: Field,
    new: Field,
    standing: Standing = "seen",
    language: str | None = None,
    parallel: Field | None = None,
) -> str | None:
    """Why `new` must not take the place of `sent`; None if it may. Both are clean headings in one script.

    `language` is the MARC code of the language that `sent` is in, where that is known. `parallel` is the
    authorised form in the other script, which can show that a diacritic of `sent` is misplaced.
    """
    if heading_flaws(new) - heading_flaws(sent):
        return "flawed-heading"
    if standing == "reviewed":
        return None
    return next(_objections(sent, new, standing, language, parallel), None)


def _objections(
    sent: Field, new: Field, standing: Standing, language: str | None, parallel: Field | None
) -> Iterator[str]:
    is_name, vouched = authority_type(sent) in NAME_TYPES, standing == "vouched"
    if _changes_language(sent, new, language):
        yield "other-language"
    if is_personal(sent) and is_personal(new):
        yield from _of_dates(sent, new, vouched)
    if is_name and not vouched and (_is_miscoded_body(sent) or not surely_same(sent, new)):
        yield "unsure"
    if standing == "unsettled":
        yield "unsettled"
    if is_personal(sent) and is_personal(new):
        if _loses_a_part(read_personal_name(sent), read_personal_name(new), vouched, parallel):
            yield "loses-part"
    elif (
        is_name
        and not vouched
        and (lost_words(sent, new) or display_text(sent).count("(") > display_text(new).count("("))
    ):
        yield "loses-part"
    if _is_more_careless(sent, new, language, vouched, parallel):
        yield "loses-marks"


def _is_miscoded_body(sent: Field) -> bool:
    """A body and its unit under a person's tag, which the rules for a name with numeration would only spoil."""
    return is_personal(sent) and bool(sent.first("b")) and has_term(sent.subfields[0][1], "body")


def _changes_language(sent: Field, new: Field, language: str | None) -> bool:
    before, after = display_text(sent), display_text(new)
    if heading_script(sent) != ARABIC:
        gained = set(words(fold(" ".join(new.values("d"))))) - set(words(fold(before)))
        return language not in (None, "eng", "ara", "per") and not _ENGLISH_DATE_WORDS.isdisjoint(gained)
    if language == "ara":
        return looks_persian(after) and not looks_persian(before)
    return looks_persian(before) and any(letter in after for letter in "يك")


def _of_dates(sent: Field, new: Field, vouched: bool) -> Iterator[str]:
    ours, theirs = read_personal_name(sent).dates, read_personal_name(new).dates
    before, after = read_date_form(ours), read_date_form(theirs)
    if ours == theirs:
        return
    if not ours:
        if after and after.kind == "lone" and not vouched:
            yield "unclear-dates"
    elif before is None:
        if after is None or not (settles(after, ours) or _is_garbled_life(ours, after)):
            yield "garbled-dates"
    elif fullness(theirs) < fullness(ours) or (after and _is_vaguer(after, before)):
        yield "loses-dates"
    elif not vouched:
        found = compare_stated_dates(sent, new)
        swaps_event = fullness(ours)[0] and fullness(ours) == fullness(theirs) and not found.years
        mistyped = (
            after
            and found.years
            and _has_a_slip(before, after)
            and name_key(sent.subfields[0][1]) == name_key(new.subfields[0][1])
        )
        if (found.agreement < Agreement.COMPATIBLE and not mistyped) or swaps_event:
            yield "dates-differ"
        elif found.converted or (before.era in ("hijri", "solar") and after and not after.era):
            yield "other-calendar"


def _is_vaguer(new: DateForm, sent: DateForm) -> bool:
    """Whether a month, a second calendar or the only exact year would go."""
    return (sent.kind == "other" and new.kind != "other") or (sent.kind, new.kind) == ("lone", "century")


def _is_garbled_life(garbled: str, sound: DateForm) -> bool:
    """Whether it has one of a life's years, and each of its other numbers is a digit or two years from one of them."""
    years = [str(number) for numbers in _years(sound) for number in numbers]
    typed = re.findall("[0-9]+", fold_digits(garbled))
    near = (any(OSA.distance(own, year) <= 1 or abs(int(own) - int(year)) <= 2 for year in years) for own in typed)
    return all(_years(sound)) and all(len(own) <= 4 for own in typed) and not set(typed).isdisjoint(years) and all(near)


def _has_a_slip(sent: DateForm, new: DateForm) -> bool:
    """One digit is wrong or two have changed places. Years that are close are rather two sources' opinions."""
    pairs = [(a[0], b[0]) for a, b in zip(_years(sent), _years(new), strict=True) if a and b and set(a).isdisjoint(b)]
    return len(pairs) == 1 and all(abs(a - b) > 2 and OSA.distance(str(a), str(b)) == 1 for a, b in pairs)


def _loses_a_part(sent: PersonalName, new: PersonalName, vouched: bool, parallel: Field | None) -> bool:
    """A title, numeration or fuller form; or words of the name, where no dates make up for them.

    A part that was typed in the other script is not lost if the heading in that script has it.
    """
    if vouched:
        return False
    parts = (new.name, new.fuller, new.numeration, *new.additions, *(parallel.values("abcq") if parallel else ()))
    kept = name_words(" ".join(parts).replace(",", " ").replace("،", " "))
    for addition in sent.additions:
        translated = meaning(addition) <= meaning(",".join(new.additions))
        if not translated and unmatched(name_words(addition).in_order, kept.in_order)[0]:
            return True
    if sent.numeration and not new.numeration and unmatched(name_words(sent.numeration).rest, kept.rest)[0]:
        return True
    if unmatched(name_words(sent.fuller).rest, kept.rest)[0]:
        return True
    if name_key(sent.name) == name_key(new.name):
        return False
    ours = name_words(sent.name).in_order
    not_in_full = unmatched([word for word in ours if len(word) > 1], [word for word in kept.rest if len(word) > 1])[0]
    if any(word[0] in kept.rest and word[0] not in ours for word in not_in_full):
        return True  # It would be cut down to its initial.
    left = [word for word in unmatched(ours, kept.rest)[0] if word not in listed_keys("courtesy")]
    # Nor do they where a name in its own language would give way to a romanisation: Zwemer, Zuwaymir.
    romanised = mark_count(new.name) and sent.name.isascii() and len(ours) > len(name_words(new.name).in_order)
    return bool(left) and (not new.dates or bool(romanised))


def _is_more_careless(sent: Field, new: Field, language: str | None, vouched: bool, parallel: Field | None) -> bool:
    """Whether a word loses a hamza or a diacritic, or gains a slip."""
    before, after = (read_personal_name(f).name if is_personal(f) else display_text(f) for f in (sent, new))
    persian = heading_script(sent) == ARABIC and (language == "per" or looks_persian(after))
    rules, same_letters = "per" if persian else script_language(sent), name_key(before) == name_key(after)
    if not vouched and same_letters and "garbled-name" not in heading_flaws(sent) and told_apart(sent, new, names=True):
        return True
    if rules == "eng" and not vouched and mark_count(before) and not mark_count(after) and is_respelling(before, after):
        return True
    if rules == "ara" and not vouched and before.startswith("ال") and fold(after).startswith(fold(before[2:6])):
        return True  # The entry element would lose its article.
    letters = other_script_letters([parallel] if parallel and rules == "eng" else [])
    ours, theirs = WORD.findall(before), WORD.findall(after)
    lost = sum(map(mark_count, ours)) - sum(map(mark_count, theirs)) if same_letters else 0
    for word in ours:
        others = [other for other in theirs if word_key(other) == word_key(word)]
        if not others or word in others:
            continue
        other = max(others, key=mark_count)
        fewer = mark_count(word) - mark_count(other)
        if fewer > 0 and confirmation(other, letters) < 2 + 2 * (confirmation(word, letters) > 1):
            return True
        lost -= max(fewer, 0)
        slips = faults(other, rules, is_personal(sent)) > faults(word, rules, is_personal(sent))
        if slips and not fewer and rules != "eng" and not vouched:
            return True
    return lost > 0


def differences(sent: Field, new: Field) -> tuple[str, ...]:
    """What a rewrite that passed the check does, as codes of `wording.corrections`."""
    found = []
    personal = is_personal(sent) and is_personal(new)
    before, after = (read_personal_name(f) if personal else PersonalName(display_text(f)) for f in (sent, new))
    if name_key(before.name) != name_key(after.name) or sent.tag != new.tag:
        found.append("authorised-form")
    elif before.name != after.name:
        found.append("spelling")
    if before.dates != after.dates:
        sound, other = read_date_form(before.dates), read_date_form(after.dates)
        same = sound and other and _years(sound) == _years(other)
        kind = "added" if not before.dates else "mended" if sound is None else "reworded" if same else "completed"
        found.append(f"dates-{kind}")
    if before[1:4] != after[1:4]:
        found.append("addition")
    if "misplaced-relator" in heading_flaws(sent):
        found.append("relator")
    return tuple(found) or ("coding",)


def _years(dates: DateForm) -> list[tuple[int, ...]]:
    return [year.numbers if year else () for year in (dates.first, dates.last)]
