"""The best dates among all the forms of a person's name, and how each language's heading writes them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from mustanad_cataloguing.best_name import weight
from mustanad_cataloguing.orthography import WORD, faults, mark_count
from mustanad_cataloguing.policy import Form
from mustanad_marc.headings import heading_script
from mustanad_text.date_comparison import Agreement, DateComparison, compare_dates
from mustanad_text.date_forms import DateForm, Year, date_signs, read_date_form, settles
from mustanad_text.date_writing import current_dates, with_careful_words, write_dates
from mustanad_text.dates import Dates, parse_dates


class Dated(NamedTuple):
    """A form, and its dates as typed."""

    text: str
    form: Form


class _Candidate:
    """Sound dates, with the forms that give just these years."""

    def __init__(self, value: DateForm, sources: list[Dated]) -> None:
        self.value, self.sources = value, sorted(sources, key=lambda one: (one.text, one.form.field))
        self.uses = sum(max(weight(one.form), 1) for one in sources)
        self.numbered = sum(one.form.numbered for one in sources)
        self.established = any(one.form.established for one in sources)
        readings = [parse_dates(one.text, heading_script(one.form.field)) for one in self.sources]
        # An era that one form states holds for the same years in another.
        self.dates: Dates | None = max(readings, key=lambda dates: dates is not None and dates.marked)

    def against(self, other: "_Candidate") -> DateComparison:
        return compare_dates(self.dates, other.dates)

    @property
    def backing(self) -> int:
        return self.uses + 2 * self.numbered

    @property
    def is_very_long(self) -> bool:
        """A life of a hundred years is possible, but beside a shorter one it is more likely a slip."""
        born, died = self.value.first, self.value.last
        return bool(self.value.kind == "life" and born and died and min(died.numbers) - max(born.numbers) >= 100)

    @property
    def calendar(self) -> str:
        return self.dates.best.calendar if self.dates else "gregorian"


def fullness(text: str) -> tuple[int, int]:
    """How much sound dates say: how many of birth and death, and then how well they place the person otherwise.

    A lone year says least, since it may be of the birth, the death or a book.
    """
    form, dates = read_date_form(text), parse_dates(text)
    if form is None or dates is None:
        return (0, 0)
    events = sum(span.last - span.first < 50 for span in (dates.best.birth, dates.best.death) if span)
    return events, {"lone": 1, "century": 2}.get(form.kind, 3)


def years_differ(one: DateForm, other: DateForm) -> bool:
    """Whether two dates in one calendar give the same event different years."""
    pairs = ((one.first, other.first), (one.last, other.last)) if one.kind == other.kind else ()
    return any(ours and theirs and set(ours.numbers).isdisjoint(theirs.numbers) for ours, theirs in pairs)


def _without_era(form: DateForm) -> DateForm:
    """The years alone, where the era is one that is often left unsaid."""
    years = (form.first, form.last)
    if any(year and year.era in ("bce", "before-hijra") for year in years):
        return form
    return DateForm(form.kind, *(year and year._replace(era=None) for year in years))


class BestDates:
    """The sound dates of one person's forms, best first: the fullest of those that no others outweigh."""

    def __init__(self, dated: Sequence[Dated]) -> None:
        by_value: dict[tuple[DateForm, str], list[Dated]] = defaultdict(list)
        for one in dated:
            if form := read_date_form(one.text):
                by_value[_without_era(form), one.text if form.kind == "other" else ""].append(one)
        found = [_Candidate(value, sources) for (value, _), sources in by_value.items()]
        self._ranked = sorted(found, key=lambda one: self._rank(one, found)) if len(found) > 1 else found

    @staticmethod
    def _rank(one: _Candidate, found: Sequence[_Candidate]) -> tuple[object, ...]:
        events, closeness = fullness(one.sources[0].text)
        years = [year for year in (one.value.first, one.value.last) if year]
        # "1108 or 1109" and "approximately 1108" say what the sources allow; a bare year may only have lost that.
        caution = sum(len(year.numbers) + year.about + year.doubtful for year in years)
        return (
            _is_outweighed(one, found),
            -events,
            -closeness,
            -one.backing,
            one.is_very_long,
            -caution,
            one.sources[0].text,
        )

    def has(self, text: str) -> bool:
        """Tell whether these dates are among the sound ones that were seen."""
        form = read_date_form(text)
        return form is not None and any(one.value == _without_era(form) for one in self._ranked)

    def _chosen(self, own: Sequence[Dated], language: str) -> _Candidate | None:
        """The best in the calendar that this language's forms use; or if they are undated, in one that it can take."""
        if not self._ranked:
            return None
        texts = {one.text for one in own}
        only, *others = self._ranked
        if not others and only.value.kind != "other" and any(source.text in texts for source in only.sources):
            return only if _one_calendar(only, only) else None
        used = [one for one in self._ranked if texts & {source.text for source in one.sources}]
        used = used or [one for one in self._ranked if any(settles(one.value, text) for text in texts)]
        usable = [one for one in self._ranked if one.value.kind != "other" or self._text(one, own, language)]
        if not used:
            calendars = ("gregorian",) if language == "eng" else ("gregorian", "hijri")
            return next((one for one in usable if one.calendar in calendars), None)
        lead = max(used, key=lambda one: sum(other.uses for other in used if _one_calendar(one, other)))
        return next((one for one in usable if _one_calendar(one, lead)), None)

    def text_for(self, own: Sequence[Dated], language: str) -> str:
        """The `$d` of the heading in a language, given the dates of the forms in that language."""
        chosen = self._chosen(own, language)
        return self._text(chosen, own, language) if chosen else ""

    @staticmethod
    def _text(chosen: _Candidate, own: Sequence[Dated], language: str) -> str:
        """As this language's forms write these years, if any does so well; else written anew."""
        uses: dict[str, int] = defaultdict(int)
        for one in chosen.sources:
            if one in own and current_dates(one.text, language) == one.text:
                uses[one.text] += weight(one.form)
        era = chosen.dates is not None and chosen.dates.marked and chosen.calendar != "gregorian"
        if typed := [text for text in uses if not era or ((dates := parse_dates(text)) and dates.marked)]:
            best = typed[0]
            if len(typed) > 1:
                best = min(typed, key=lambda t: (_slips(t, language), "-" not in t, -uses[t], len(t), t))
            return with_careful_words(best, language) if language == "ara" else best
        if chosen.value.kind == "other":
            return _years_alone(chosen.dates, language)
        marked = (form for one in chosen.sources if (form := read_date_form(one.text)) and form.era)
        value = next(marked, chosen.value) if era else chosen.value
        return write_dates(value, language, " ".join(one.text for one in own if one in chosen.sources))

    def unsettled(self, own: Sequence[Dated], language: str) -> list[Form]:
        """The forms that give another year than the heading, which has no clearly better backing."""
        chosen = self._chosen(own, language) if len(self._ranked) > 1 else None
        if chosen is None:
            return []
        rivals = [
            one
            for one in self._ranked
            if _one_calendar(one, chosen)
            and years_differ(one.value, chosen.value)
            and (chosen.is_very_long or not one.is_very_long)
            and not (chosen.established or chosen.numbered > one.numbered or chosen.uses >= 3 * one.uses)
        ]
        return [source.form for one in rivals for source in one.sources if source in own]


def _years_alone(dates: Dates | None, language: str) -> str:
    """Dates with a month or a day, as plain years; nothing for vaguer ones."""
    spans = (dates.best.birth, dates.best.death) if dates and dates.best.calendar == "gregorian" else ()
    if not any(spans) or any(span and (span.approximate or not 0 < span.first == span.last) for span in spans):
        return ""
    return write_dates(DateForm("life", *(span and Year((span.first,)) for span in spans)), language)


def _bears_out(one: _Candidate, other: _Candidate) -> bool:
    found = one.against(other)
    return found.agreement >= Agreement.COMPATIBLE and (found.converted or not years_differ(one.value, other.value))


def _is_outweighed(one: _Candidate, found: Sequence[_Candidate]) -> bool:
    """Established dates contradict these; or others do that have as much backing as all that side with these."""
    for rival in found:
        if rival is not one and not one.established and not _bears_out(rival, one):
            allies = (
                other for other in found if other is one or (_bears_out(other, one) and not _bears_out(other, rival))
            )
            if rival.established or rival.backing >= sum(other.backing for other in allies):
                return True
    return False


def _one_calendar(one: _Candidate, other: _Candidate) -> bool:
    found = one.against(other)
    return not found.converted if found.agreement >= Agreement.COMPATIBLE else one.calendar == other.calendar


def _slips(text: str, language: str) -> int:
    """An abbreviation of "approximately", such as حو., counts as one."""
    if language == "eng":
        return 0
    abbreviated = sum(sign.kind == "about" and len(sign.text) < 3 for sign in date_signs(text))
    return 2 * abbreviated + sum(faults(word, language) - mark_count(word) for word in WORD.findall(text))
