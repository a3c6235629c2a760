"""Building the authorised form of a name, in each script and language, from the best parts of the forms seen."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, TypeVar

from mustanad_cataloguing.additions import addition_in, is_foreign, meaning, with_listed_spelling
from mustanad_cataloguing.best_dates import BestDates, Dated
from mustanad_cataloguing.best_name import Chosen, Seen, best_name, weight
from mustanad_cataloguing.flaws import GARBLED, heading_flaws, script_language
from mustanad_cataloguing.name_words import name_key, name_words, unmatched
from mustanad_cataloguing.orthography import (
    looks_persian,
    mark_count,
    other_script_letters,
    without_inner_maqsura,
)
from mustanad_cataloguing.personal_names import (
    PersonalName,
    is_misplaced_relator,
    is_personal,
    read_personal_name,
    write_personal_name,
)
from mustanad_cataloguing.policy import DEFAULT_POLICY, Form, Policy, rank_forms, together
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_cataloguing.vocabulary import has_term
from mustanad_marc.headings import NAME_TYPES, authority_type, heading_script
from mustanad_marc.record import Field
from mustanad_text.date_forms import read_date_form
from mustanad_text.date_writing import current_dates
from mustanad_text.ordinals import ordinal_value
from mustanad_text.scripts import ARABIC, LATIN

T = TypeVar("T")

_BETWEEN_SUBFIELDS = "\x1f"


class Authorised(NamedTuple):
    forms: list[Form]
    """One for each script and language, with the uses and libraries of all that it was built from."""
    variants: list[Form]
    """The forms seen that are fit to trace, mended where a rule can."""
    unsettled: frozenset[Field] = frozenset()
    """The clean forms that disagree with it in a spelling or a year, where nothing shows which is right."""


def build_authorised(forms: Iterable[Form], policy: Policy = DEFAULT_POLICY, dated: Iterable[Form] = ()) -> Authorised:
    """Build the authorised forms of a name from all the forms seen.

    The order of the forms does not matter. An established one lends its dates and additions, and is not rebuilt.
    The `dated` forms, such as a reference file's, lend their dates and nothing else.
    """
    cleaned = [form.with_field(field) for form in forms if (field := clean_heading(form.field)).subfields]
    trusted = [form for form in cleaned if not form.copied_dates] or cleaned
    dates = BestDates([one for form in (*trusted, *dated) if (one := _dated(form))])
    built: list[Form] = []
    unsettled = set()
    if len(trusted) < len(cleaned):
        copied = (one for form in cleaned if form not in trusted and (one := _dated(form)))
        unsettled = {one.form.field for one in copied if not dates.has(one.text)}
    for (_, script, stated), group in _by_language([form for form in cleaned if not form.established]).items():
        if script not in (ARABIC, LATIN) or authority_type(group[0].field) not in NAME_TYPES:
            built += rank_forms(group, policy)
            continue
        language = stated or _language_of(group)
        letters: Collection[str] = ()
        if len(group) > 1:
            letters = other_script_letters(form.field for form in cleaned if heading_script(form.field) != script)
        if all(is_personal(form.field) for form in group):
            field, rivals = _person(group, cleaned, dates, language, letters, policy)
        else:
            field, rivals = _body(group, language, letters, policy)
        built.append(together(group)._replace(field=field, language=stated))
        unsettled.update(form.field for form in rivals)
    variants = [form.with_field(traced) for form in trusted if (traced := _as_variant(form.field))]
    return Authorised(built, variants, frozenset(unsettled))


def _by_language(forms: Sequence[Form]) -> dict[tuple[str, str, str | None], list[Form]]:
    """A form of no known language goes with the language that its script is most used for.

    So does one whose language is only guessed from its books, unless no form in its script is known to be of another.
    """
    known = {form.language for form in forms if form.language and not form.guessed_language}
    if known:
        forms = [f._replace(language=None) if f.language is not None and f.language not in known else f for f in forms]
    uses: dict[str, dict[str, int]] = {}
    scripts = [heading_script(form.field) for form in forms]
    for form, script in zip(forms, scripts, strict=True):
        if form.language:
            counts = uses.setdefault(script, {})
            counts[form.language] = counts.get(form.language, 0) + weight(form)
    usual = {script: min([(-count, code) for code, count in counts.items()])[1] for script, counts in uses.items()}
    groups = defaultdict(list)
    for form, script in zip(forms, scripts, strict=True):
        groups[form.field.tag, script, form.language or usual.get(script)].append(form)
    return groups


def _language_of(group: Sequence[Form]) -> str:
    persian = sum(weight(form) * (1 if looks_persian(form.field.subfields[0][1]) else -1) for form in group)
    return "per" if persian > 0 else script_language(group[0].field)


def _rules(language: str, heading: Field) -> str:
    """Which of the three sets of rules serves a language."""
    return language if language == "per" and heading_script(heading) == ARABIC else script_language(heading)


def _dated(form: Form) -> Dated | None:
    text = read_personal_name(form.field).dates if is_personal(form.field) else ""
    return Dated(text, form) if text else None


def _person(
    group: Sequence[Form],
    every: Sequence[Form],
    dates: BestDates,
    language: str,
    letters: Collection[str],
    policy: Policy,
) -> tuple[Field, list[Form]]:
    language = _rules(language, group[0].field)
    miscoded = _miscoded(group)
    seen = [Seen(read_personal_name(f.field).name, f, _is_garbled(f.field) or f in miscoded) for f in group]
    chosen = best_name(seen, language, letters, policy, personal=True)
    own = [dated for form in group if (dated := _dated(form))]
    people = [read_personal_name(form.field) for form in chosen.forms]
    uses = [(one, weight(form)) for one, form in zip(people, chosen.forms, strict=True)]
    numerations = [(one.numeration, count) for one, count in uses if one.numeration and ordinal_value(one.numeration)]
    person = PersonalName(
        chosen.text,
        _commonest(numerations) or people[0].numeration,
        _fuller_form(people, language),
        _additions(chosen, every, language),
        dates.text_for(own, language),
        _commonest([(one.others, count) for one, count in uses]) or (),
    )
    indicator, field = "1" if person.inverted else _indicator(chosen.forms, "0"), chosen.forms[0].field
    if person != people[0] or indicator != field.indicators[0] or not _is_as_read(field, person):
        field = write_personal_name(person, indicator)
    return field, [*chosen.unsettled, *dates.unsettled(own, language)]


def _miscoded(group: Sequence[Form]) -> list[Form]:
    """The forms that have in $a what others, used at least half as much, rightly have in $b, $c or $q."""
    if len(group) < 2 or not any(form.field.has("bcq") for form in group):
        return []
    people = {form: read_personal_name(form.field) for form in group}
    coded: Counter[str] = Counter()
    for form, one in people.items():
        for added in {(one.numeration,), (one.fuller,), one.additions, (one.numeration, *one.additions)} - {("",), ()}:
            coded[name_key(" ".join((one.name, *added))).replace(",", "")] += weight(form)
    keys = {form: name_key(one.name).replace(",", "") for form, one in people.items()}
    uses = {key: sum(weight(form) for form in keys if keys[form] == key) for key in coded}
    return [form for form, key in keys.items() if key in coded and not form.numbered and 2 * coded[key] >= uses[key]]


def _is_as_read(heading: Field, person: PersonalName) -> bool:
    """Whether nothing was moved or left out in reading it, so that the order of its subfields can stand."""
    written = write_personal_name(person, heading.indicators[0])
    if written == heading:
        return True
    return sorted(code for code, _ in written.subfields) == sorted(code for code, _ in heading.subfields)


def _is_garbled(heading: Field) -> bool:
    return "garbled-name" in heading_flaws(heading)


def _commonest(values: Iterable[tuple[T, int]], shortest: bool = False) -> T | None:
    uses: dict[T, int] = defaultdict(int)
    for value, count in values:
        uses[value] += count
    if len(uses) < 2:
        return next(iter(uses), None)
    return min(uses, key=lambda value: (-uses[value], len(str(value).encode()) * (1 if shortest else -1), str(value)))


def _indicator(forms: Sequence[Form], usual: str) -> str:
    """The first indicator that most uses have; on a tie, the usual one."""
    uses: dict[str, int] = defaultdict(int)
    for form in forms:
        uses[form.field.indicators[0]] += weight(form)
    return min(uses, key=lambda indicator: (-uses[indicator], indicator != usual, indicator))


def _fuller_form(people: Sequence[PersonalName], language: str) -> str:
    found = [person.fuller for person in people if person.fuller and not is_foreign(person.fuller, language)]
    return without_inner_maqsura(max(found, key=lambda text: (len(text), mark_count(text), text))) if found else ""


def _additions(chosen: Chosen, every: Sequence[Form], language: str) -> tuple[str, ...]:
    """A name entered under a forename takes its title from any form, since the title says who is meant.

    A name with a surname takes one only if half of its uses have it, and so does any name take a qualifier in
    parentheses. Where several uses cite an LC number, they alone are counted.
    """
    if not any(form.field.has("c") for form in every):
        return ()
    forename = not name_words(chosen.text).entry
    candidates: dict[frozenset[str], list[tuple[tuple[str, ...], Form]]] = defaultdict(list)
    for form in every if forename else chosen.forms:
        typed = read_personal_name(form.field).additions if is_personal(form.field) else ()
        texts = tuple(filter(None, (addition_in(text, language) for text in typed if not any(map(str.isdigit, text)))))
        said = name_words(" ".join(texts)).in_order
        repeats_name = form not in chosen.forms and not unmatched(said, name_words(chosen.text).in_order)[0]
        if texts and not repeats_name and heading_script(form.field) in (ARABIC, LATIN):
            candidates[meaning(",".join(texts))].append((texts, form))
    numbered = sum(form.numbered for form in chosen.forms)

    def count(forms: Iterable[Form]) -> int:
        return sum(form.numbered if numbered > 1 else weight(form) for form in forms if form in chosen.forms)

    def wanted(found: list[tuple[tuple[str, ...], Form]]) -> bool:
        plain = forename and not any(text.startswith("(") for texts, _ in found for text in texts)
        own = count(form for _, form in found)
        return (plain and (own > 0 or numbered < 2)) or (own > 0 and 2 * own >= count(chosen.forms))

    def support(said: frozenset[str]) -> tuple[object, ...]:
        uses = sum(weight(form) for other, found in candidates.items() if other <= said for _, form in found)
        return any(form in chosen.forms for _, form in candidates[said]), uses, sorted(said)

    best = max((said for said, found in candidates.items() if wanted(found)), key=support, default=None)
    if best is None:
        return ()
    typed_so = [(t, form) for t, form in candidates[best] if t == read_personal_name(form.field).additions]
    seen = [Seen(_BETWEEN_SUBFIELDS.join(texts), form) for texts, form in typed_so or candidates[best]]
    text = best_name(seen, language, (), DEFAULT_POLICY, personal=False).text
    return tuple((with_listed_spelling(text) if language == "ara" else text).split(_BETWEEN_SUBFIELDS))


def _without_relator(heading: Field) -> Field:
    if "misplaced-relator" not in heading_flaws(heading):
        return heading
    return clean_heading(heading.with_subfields(tuple(s for s in heading.subfields if not is_misplaced_relator(*s))))


def _body(group: Sequence[Form], language: str, letters: Collection[str], policy: Policy) -> tuple[Field, list[Form]]:
    """A body's, a meeting's or a family's name is taken whole, with its qualifiers, and then respelt."""
    seen = []
    for form in group:
        field = _without_relator(form.field)
        text = _BETWEEN_SUBFIELDS.join(value for _, value in field.subfields)
        seen.append(Seen(text, form, bool(heading_flaws(field) & (GARBLED - {"inner-maqsura"}))))
    chosen = best_name(seen, _rules(language, group[0].field), letters, policy, personal=False)
    base = _without_relator(chosen.forms[0].field)
    parts = tuple(zip((code for code, _ in base.subfields), chosen.text.split(_BETWEEN_SUBFIELDS), strict=True))
    direct = base.tag != "110" or has_term(parts[0][1], "body", "worship") or len(parts) == 1
    indicator = base.indicators[0] if base.tag == "100" else _indicator(chosen.forms, "2" if direct else "1")
    if base.tag == "110" and indicator == "1" and language == "eng":
        # A country has its English name, which a rarer romanisation with the same letters must not mark: Iraq, ʻIrāq.
        names = ((form.field.subfields[0][1], weight(form)) for form in chosen.forms)
        parts = (("a", _commonest(names, shortest=True) or parts[0][1]), *parts[1:])
    return Field(base.tag, indicator + " ", parts), chosen.unsettled


def _as_variant(heading: Field) -> Field | None:
    """A form with a flaw is traced as a rule mends it: with its words in its own language. A garbled one is not."""
    flaws = heading_flaws(heading)
    if not flaws - {"old-dates"}:
        return heading
    if "garbled-name" in flaws or "inner-maqsura" in flaws:
        return None
    if not is_personal(heading):
        return None if flaws & GARBLED else _without_relator(heading)
    person, language = read_personal_name(heading), script_language(heading)
    if person.dates and read_date_form(person.dates) is None:
        return None
    additions = tuple(filter(None, (addition_in(text, language) for text in person.additions)))
    mended = person._replace(additions=additions, dates=current_dates(person.dates, language) or "")
    field = write_personal_name(mended, heading.indicators[0])
    return None if heading_flaws(field) & GARBLED else field
