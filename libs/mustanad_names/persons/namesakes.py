"""How many other people are to be expected with all that two names share, which sets a ceiling on their score."""

from collections.abc import Iterator
from math import exp, log

from mustanad_names.census import FITTED_SIZE, Census
from mustanad_names.persons.judging import BARE_NAME, HINTED_NAME, Fit, is_hinted, only_common_words
from mustanad_names.persons.parts import Part
from mustanad_names.persons.person import Person
from mustanad_names.values import LINK_FROM
from mustanad_text.date_comparison import Agreement

#: As many namesakes as leave the best of scores just short of a link.
TOO_MANY = 1 / LINK_FROM - 1
#: The rarity from which a name that has lost a part is still linked.
_SHORTENED_NAME = 11.6
#: One namesake in this many has the same year, or the same title.
_ONE_YEAR = _ONE_TITLE = 60.0


def counted_keys(person: Person) -> set[str]:
    """Return the keys whose bearers in the catalogue bear on this person's rarity."""
    return {_key(part) for form in person.forms for part in form.names}


def expected_namesakes(fit: Fit, signs: list[str], support: float, census: Census, shortened: bool = False) -> float:
    """Estimate how many other people have all that the two names share.

    `support` is the log-odds that the `signs` from their records add.
    """
    found = fit.evidence
    if shortened or (found.long_parts_left and found.modern and not fit.traced):
        needed, crowding = _SHORTENED_NAME, census.crowding
    elif only_common_words(fit) and not found.years:
        needed, crowding = HINTED_NAME if is_hinted(fit) else BARE_NAME, census.crowding
    else:
        # The model has weighed the namesakes of a catalogue of the size that it was fitted for.
        needed, crowding = BARE_NAME, census.crowding - 1
    support = log(_ONE_TITLE) if "title" in signs else max(support, 0.0)
    years = found.years if found.dates >= Agreement.AGREE else 0
    rarity = found.shared - sum(_overrated(fit, census)) + support + years * log(_ONE_YEAR)
    return TOO_MANY * crowding * exp(needed - rarity)


def _overrated(fit: Fit, census: Census) -> Iterator[float]:
    """By how much each shared word is commoner in a large catalogue than in the shipped counts."""
    for ours, theirs, _ in fit.pairs if census.people > FITTED_SIZE else ():
        if bearers := max(census.bearers.get(_key(part), 0) for part in (ours, theirs)):
            yield max(0.0, min(ours.weight, theirs.weight) - log(census.people / bearers))


def _key(part: Part) -> str:
    return part.term.letters if part.term.crowded and part.term.letters else part.term.keys[0]
