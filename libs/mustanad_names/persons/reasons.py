"""Says in English, Arabic and Persian why two personal names were, or were not, taken for one."""

from collections.abc import Iterable, Iterator

from mustanad_i18n import tr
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
    "parts-agree": tr("These parts agree: {parts}."),
    "same-heading": tr("The headings, or their 880s, are the same to the letter."),
    "rare-part": tr("Few people bear the name {parts}."),
    "traced": tr("The match is with a variant in an authority record."),
    "dates-agree": tr("The dates agree: {dates}."),
    "dates-converted": tr("The dates agree once the calendars are converted: {dates}."),
    "dates-compatible": tr("The dates fit in one life: {dates}."),
    "title": tr("They appear with the same title."),
    "associate": tr("They appear with the same co-author."),
}
_FOR_NAMED = {
    "title": tr("Both appear with the title {parts}."),
    "associate": tr("Both appear with {parts}."),
}
_AGAINST = {
    "nothing-shared": tr("The names have no part in common."),
    "spelling-differs": tr("These parts are alike, but not usual spellings of one word: {parts}."),
    "parts-unmatched": tr("Only one of the names has: {parts}."),
    "ism-differs": tr("The given names differ."),
    "father-differs": tr("The fathers' or second names differ."),
    "lineage-order": tr("The same names stand in different generations."),
    "ibn-or-abu": tr("One has Ibn or Abū before a name that the other has alone."),
    "dates-near": tr("The dates are close but not the same: {dates}."),
    "dates-conflict": tr("The dates cannot be one person's: {dates}."),
    "numeration-differs": tr("The numeration differs."),
    "seniority-differs": tr("One is called the elder and the other the younger."),
    "persona": tr("One stands for a spirit, a character or a school, and not for the person of that name."),
    "sex-differs": tr("One is a woman's name and the other a man's."),
    "named-after": tr("One is named as a relative or dependant of the other."),
    "other-family": tr("They are families of one name in different places, or with different members."),
    "family": tr("One is a family and the other a person."),
    "doubtful-880": tr("The match rests on an 880 that does not resemble its own heading.", "reasons"),
    "qualifier": tr("One has a qualifier that the other lacks; it may be there to tell two people apart."),
    "common-name": tr("The name is common, and no date or title confirms it."),
    "forenames-only": tr("One name is no more than the forenames of the other, which has a surname of its own."),
    "start-dropped": tr("One name is the other without its first given name, and so is likelier the father's."),
    "one-word": tr("One name is a single word, which others bear too, and no date or title confirms it."),
    "famous-name": tr("One is a modern name that contains a well-known one, and no date or title joins them."),
    "several": tr("One heading lists several people."),
    "body": tr("One reads as the name of a body, and the other's words are not the same."),
    "other-surname": tr("The surnames differ in more than one consonant."),
    "laqab-differs": tr("Each has a laqab of its own, as brothers, or a father and son, would."),
    "editor": tr("One edited or translated a printed book, and the other died centuries ago."),
    "ending-differs": tr("A name ends differently in the two, as a nisba or a woman's name would."),
    "unrelated-title": tr("A 673 says that the other's title is not this person's."),
    "side_by_side": tr("One record names both, as it would two people."),
    "published_before_birth": tr("One was published before the other was born, or in the other's childhood."),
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
