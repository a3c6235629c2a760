"""Turns the evidence on two forms into a probability, by a logistic model that tools/fit/bodies.py fits."""

import json
import math
from functools import cache

from mustanad_names.bodies.alignment import Pair
from mustanad_names.bodies.evidence import Evidence
from mustanad_names.bodies.forms import Form
from mustanad_names.bodies.qualifiers import is_country, places_clash
from mustanad_names.bodies.terms import Term
from mustanad_text.wordlists import read_data

# How much of a name each class of word is, in the share that the other name answers to.
_SIZE = {"proper": 3.0, "place": 2.5, "number": 2.0, "field": 1.5, "kind": 1.0, "quality": 1.0, "light": 0.3}
_WEIGHED_CODES = ("order-differs", "parent-absent", "qualifier-agrees", "qualifier-unsure", "session-agrees")
_SURE_IN_ONE_SCRIPT = 0.9
_SURE_ACROSS_SCRIPTS = 0.5


@cache
def _weights() -> dict[str, float]:
    weights: dict[str, float] = json.loads(read_data(__package__, "weights.json"))["weights"]
    return weights


def probability(measures: dict[str, float]) -> float:
    """Turn the model's inputs into the probability that two forms are one name."""
    weights = _weights()
    return 1 / (1 + math.exp(-max(-30.0, sum(weights.get(name, 0.0) * value for name, value in measures.items()))))


def measure(found: Evidence, a: Form, b: Form) -> dict[str, float]:
    """The model's inputs, the same whichever form comes first. Adds to `found.codes` what the wording itself shows."""
    measures = {"bias": 1.0}
    for code in _WEIGHED_CODES:
        if code in found.codes:
            measures[code] = 1.0
    if {a.language, b.language} == {"ara", "per"}:
        _as_translations(found)
    shared = _measure_pairs(found, measures, a.french != b.french, a.western or b.western)
    shares = []
    for side in (found.a, found.b):
        answered = sum(_SIZE[pair.term.group] * pair.tie.strength for pair in side.pairs)
        shares.append(answered / ((answered + sum(_SIZE[term.group] for term in side.left)) or 1))
    measures["least-share"], measures["most-share"] = sorted(shares)
    plain = not (shared.get("proper") or shared.get("place") or found.placed)
    if plain:
        measures["plain"] = 1.0
    if found.a.left or found.b.left:
        _measure_leftovers(found, measures)
    if "words-differ" not in found.codes:
        if not any(
            pair.tie.how in ("translated", "synonym") and pair.term.group != "place"
            for pair in found.a.pairs + found.b.pairs
        ):
            measures["word-for-word"] = 1.0
            if not (a.western or b.western):
                measures["arabic-wording"] = 1.0
        if not found.placed and not shared.get("place") and any(map(_is_state_organ, found.a.pairs + found.b.pairs)):
            found.codes.add("jurisdiction-absent")
            measures["jurisdiction-absent"] = 1.0
        if a.western and b.western and a.french == b.french and not found.placed and _spelt_apart(found, a, b):
            found.codes.add("spelling-differs")
        # Names that answer to each other in full are another question than names that do not, with its own weights.
        return {"complete:" + name: value for name, value in measures.items()}
    return measures


def _as_translations(found: Evidence) -> None:
    """زراعة and کشاورزی are no synonyms in one language. But many an Iranian body has a namesake in an Arab country."""
    if found.placed or any(pair.term.group == "place" for pair in found.a.pairs):
        for side in (found.a, found.b):
            side.pairs = [
                pair._replace(tie=pair.tie._replace(how="translated")) if pair.tie.how == "synonym" else pair
                for pair in side.pairs
            ]


def _spelt_apart(found: Evidence, a: Form, b: Form) -> bool:
    """A body fixes the spelling of its English name, so that another spelling may be a namesake's (MA-139)."""
    pairs = [pair for pair in found.a.pairs + found.b.pairs if pair.term.group != "kind"]
    if any(pair.term.group == "place" and pair.tie.how == "same" and not pair.term.romanised for pair in pairs):
        return False
    return a.articles != b.articles or any(
        term.text != other.text and (how in ("spelt", "joined") or term.romanised or other.romanised)
        for term, other, (_, how) in pairs
    )


def _is_state_organ(pair: Pair) -> bool:
    return pair.term.group == "kind" and all(sense.startswith("state-") for sense in pair.term.senses)


def _measure_pairs(found: Evidence, measures: dict[str, float], two_languages: bool, western: bool) -> dict[str, float]:
    shared: dict[str, float] = {}
    doubts: dict[str, float] = {}
    for term, other, (strength, how) in found.a.pairs + found.b.pairs:
        # In an English name a word that is spelt out, such as Nahda or Salam, is a proper name whatever it means.
        group = "proper" if western and term.group != "place" and (term.romanised or other.romanised) else term.group
        shared[group] = shared.get(group, 0.0) + 0.5
        if how == "same" or how == "translated":
            continue
        if how == "initials":
            measures["initials"] = 1.0
            found.codes.add("acronym")
        elif how == "synonym":
            if term.native or not two_languages:
                measures["synonym"] = 1.0
                found.codes.add("wording-differs")
        else:
            one_script = term.arabic == other.arabic
            name = "respelt" if one_script else "transliterated"
            doubts[name] = max(doubts.get(name, 0.0), 1 - strength)
            if strength < (_SURE_IN_ONE_SCRIPT if one_script else _SURE_ACROSS_SCRIPTS):
                found.codes.add("spelling-differs")
    measures.update(doubts)
    for group, most in (("proper", 2), ("place", 1), ("field", 3), ("quality", 2)):
        if group in shared:
            measures["shared-" + group] = min(shared[group], most)
    return shared


def _count(terms: list[Term]) -> dict[str, int]:
    counts: dict[str, int] = {}
    for term in terms:
        name = "country" if is_country(term) else "name" if term.group == "proper" else term.group
        counts[name] = counts.get(name, 0) + 1
    return counts


def _measure_leftovers(found: Evidence, measures: dict[str, float]) -> None:
    ours, theirs = _count(found.a.left), _count(found.b.left)
    for name in sorted(ours.keys() | theirs.keys()):
        fewer, more = sorted((ours.get(name, 0), theirs.get(name, 0)))
        measures["extra-" + name] = math.sqrt(more)
        if fewer:
            measures["rival-" + name] = 1.0
    weighty = [counts.keys() - {"light"} for counts in (ours, theirs)]
    if weighty[0] and weighty[1]:
        measures["both-have-more"] = 1.0
        if places_clash(found.a.left, found.b.left):
            measures["places-clash"] = 1.0
    if weighty[0] or weighty[1]:
        found.codes.add("words-differ")
