"""Whether two forms of a name surely name one person, body or meeting, by nothing but their own words and dates.

The matcher weighs the odds that they are one. This asks for more, because a rewrite destroys the text that was sent.
"""

from mustanad_cataloguing.name_words import NameWords, are_alike, is_byname, name_key, name_words, unmatched
from mustanad_cataloguing.orthography import listed_keys
from mustanad_cataloguing.personal_names import PersonalName, is_misplaced_relator, is_personal, read_personal_name
from mustanad_cataloguing.vocabulary import split_qualifier
from mustanad_marc.headings import heading_script
from mustanad_marc.keys import told_apart
from mustanad_marc.record import Field
from mustanad_text.date_comparison import Agreement, DateComparison, compare_dates
from mustanad_text.date_forms import read_date_form, settles
from mustanad_text.dates import parse_dates
from mustanad_text.folding import fold, words
from mustanad_text.marks import marks_disagree
from mustanad_text.ordinals import ordinal_value


def compare_stated_dates(sent: Field, new: Field) -> DateComparison:
    """Compare the dates of two headings.

    Garbled dates that the new ones account for are taken as the same.
    """
    ours, theirs = read_personal_name(sent).dates, read_personal_name(new).dates
    sound = read_date_form(theirs)
    if ours and sound and read_date_form(ours) is None and settles(sound, ours):
        ours = theirs
    return compare_dates(parse_dates(ours, heading_script(sent)), parse_dates(theirs, heading_script(new)))


def surely_same(sent: Field, new: Field) -> bool:
    """Tell whether two clean names in one script surely name one entity."""
    if name_key(sent.subfields[0][1]) == name_key(new.subfields[0][1]) and told_apart(sent, new, names=True):
        return False
    if is_personal(sent) and is_personal(new):
        return _same_person(read_personal_name(sent), read_personal_name(new), compare_stated_dates(sent, new))
    return is_personal(sent) == is_personal(new) and _same_body(sent, new)


def _same_person(sent: PersonalName, new: PersonalName, dates: DateComparison) -> bool:
    if dates.agreement == Agreement.CONFLICT or _apart(sent.others) != _apart(new.others):
        return False
    numbers = [ordinal_value(person.numeration) for person in (sent, new)]
    if None not in numbers and numbers[0] != numbers[1]:
        return False
    ours, theirs = _all_words(sent), _all_words(new)
    if dates.years == 2 and dates.agreement >= Agreement.AGREE:
        return not _is_father(ours, theirs) and not _is_father(theirs, ours)
    confirmed = dates.years > 0 and dates.agreement >= Agreement.COMPATIBLE
    qualified = any(text.startswith("(") for text in new.additions) and not sent.additions
    if not confirmed and (qualified or (new.numeration and not sent.numeration)):
        return False
    only_ours, only_theirs = (
        [word for word in left if word not in listed_keys("courtesy")]
        for left in unmatched(ours.in_order, theirs.in_order)
    )
    if not listed_keys("kinship").isdisjoint(only_ours + only_theirs):
        return False
    if confirmed:
        shared = len(ours.in_order) - len(only_ours)
        return shared > 0 and (
            not (only_ours and only_theirs) or shared > 1 or _same_entry(ours, theirs) or _same_given_name(ours, theirs)
        )
    if name_key(sent.name).replace(",", "") == name_key(new.name).replace(",", ""):
        return True
    if not ours.entry and len(ours.rest) > 1 and ours.rest == theirs.entry:
        return True  # The name that a classical author is known by, without the rest: أبو حيان التوحيدي.
    if only_ours and only_theirs:
        return False
    shorter = min(len(ours.in_order), len(theirs.in_order))
    return (
        (shorter > 1 or not (only_ours or only_theirs))
        and _same_given_name(ours, theirs)
        and _in_one_order(ours, theirs)
    )


def _apart(others: tuple[tuple[str, str], ...]) -> list[str]:
    return [name_key(text) for _, text in others]


def _all_words(person: PersonalName) -> NameWords:
    """With the fuller form in the place of the initials that it spells out."""
    found, fuller = name_words(person.name), name_words(person.fuller).rest
    spelt_out = fuller and found.entry and found.rest and are_alike(found.rest[0], fuller[0])
    return NameWords(found.entry, fuller) if spelt_out else found


def _same_entry(ours: NameWords, theirs: NameWords) -> bool:
    return are_alike((ours.entry or ours.rest)[0], (theirs.entry or theirs.rest)[0])


def _same_given_name(ours: NameWords, theirs: NameWords) -> bool:
    """Dropping the end of a name leaves the person; dropping its start usually gives the father."""
    one, other = ours.in_order, theirs.in_order
    if not one or not other:
        return False
    given = [next((word for word in own if not is_byname(word)), own[0]) for own in (one, other)]
    solid = one[0] == "".join(other[:2]) or other[0] == "".join(one[:2])
    return solid or are_alike(one[0], other[0]) or are_alike(*given)


def _is_father(one: NameWords, other: NameWords) -> bool:
    """The other's forenames are a given name and then all of this name. Dates get copied from father to son."""
    given, *rest = other.rest or ("",)
    size = len(one.in_order)
    whole = size > 1 and len(rest) >= size and all(map(are_alike, one.in_order, rest))
    return whole and bool(one.entry) and not is_byname(given) and given not in ("muhammad", "محمد")


def _in_one_order(ours: NameWords, theirs: NameWords) -> bool:
    """Muḥammad Aḥmad Khalaf Allāh is not Muḥammad Khalaf Allāh Aḥmad. Bynames may stand anywhere."""
    short, long = sorted(([word for word in own.in_order if not is_byname(word)] for own in (ours, theirs)), key=len)
    rest = iter(long)
    return all(any(are_alike(word, other) for other in rest) for word in short if any(are_alike(word, o) for o in long))


def share_no_word(one: Field, other: Field) -> bool:
    """Whether two names have not even a word in common, in the last level where they have several."""
    ours, theirs = (name_words("".join(_levels(field)[-1:]).partition("(")[0]).in_order for field in (one, other))
    return len(unmatched(ours, theirs)[0]) == len(ours)


def _levels(body: Field) -> list[str]:
    return [value for code, value in body.subfields if code in "ab" or (code in "eq" and body.tag[1:] == "11")]


def _same_body(sent: Field, new: Field) -> bool:
    """The same words at each level, and no other number or year. The new form may add parents and qualifiers."""
    theirs = iter(reversed(_levels(new)))
    ours = list(reversed(_levels(sent)))
    if not ours or not _same_level(ours[0], next(theirs, "")):
        return False
    in_order = all(any(_same_level(level, other) for other in theirs) for level in ours[1:])
    return in_order and set(_numbers(sent)) <= set(_numbers(new))


def _same_level(one: str, other: str) -> bool:
    ours, theirs = (split_qualifier(text + ")" * (text.count("(") > text.count(")")))[0] for text in (one, other))
    if name_key(ours) == name_key(theirs):
        return not marks_disagree(ours, theirs, names=True)
    pairs = list(zip(*(name_words(text).in_order for text in (ours, theirs)), strict=False))
    sizes = {len(name_words(text).in_order) for text in (ours, theirs)}
    # One slip in one long word: Jayash for Jaysh. العدل and العدلية, or Iran and Iraq, are two words.
    slips = [(a, b) for a, b in pairs if a != b]
    return sizes == {len(pairs)} and len(slips) <= 1 < len(pairs) and all(_is_slip(a, b) for a, b in slips)


def _is_slip(one: str, other: str) -> bool:
    return min(len(one), len(other)) > 4 and one[0] == other[0] and one[-1] == other[-1] and are_alike(one, other)


def _numbers(body: Field) -> list[str]:
    """Its years and its number, however that is written."""
    found = []
    for code, value in body.subfields:
        number = ordinal_value(value.strip("( :)")) if code == "n" else None
        found += [str(number)] if number else ["".join(filter(str.isdigit, word)) for word in words(fold(value))]
    return list(filter(None, found))


def lost_words(sent: Field, new: Field) -> list[str]:
    """The words of a body's or meeting's qualifiers that the new form lacks."""
    ours, theirs = (
        name_words(" ".join(_qualifiers(field)).replace(",", " ").replace("،", " ")) for field in (sent, new)
    )
    return unmatched(ours.rest, theirs.rest)[0]


def _qualifiers(body: Field) -> list[str]:
    stated = [value for code, value in body.subfields if code in "cdg" and not is_misplaced_relator(code, value)]
    return [*(level.partition("(")[2] for level in _levels(body)), *stated]
