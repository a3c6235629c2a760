"""The city and country of a body, as the qualifier of its heading (AL-39, AL-40, AL-61, AL-66)."""

from functools import cache

from mustanad_aldoc.codes import Country, certain_country, country_named
from mustanad_aldoc.punctuation import in_script
from mustanad_aldoc.tables import listed, opens_with, plain, rows
from mustanad_text.scripts import script_of


def country_name(country: Country, beside: str) -> str:
    """The country's name in the script of the text beside it, where we have one."""
    script = script_of(beside)
    return next((name for name in country.names if script_of(name) == script), country.names[0])


@cache
def _cities() -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for iso, names in rows("cities.tsv"):
        for name in names.split("|"):
            found.setdefault(plain(name), set()).add(iso)
    return found


def country_of(city: str, code: str) -> Country | None:
    """The country that a code stands for, unless the code is doubtful or the city is known to lie elsewhere (AL-72)."""
    country = certain_country(code)
    return country if country and country.iso in _cities().get(plain(city), (country.iso,)) else None


def with_seat(levels: list[str], city: str, country_code: str) -> list[str]:
    """Return the levels of a body's name, the last with the places that the name does not already give.

    One record cannot show whether a name is shared, so the qualifier is added wherever it could be.
    """
    city = city.strip("/ ")
    if not levels or not (city or country_code):
        return levels
    *above, last = levels
    if not (places := _places(levels, city, country_of(city, country_code))):
        return levels
    addition = in_script(", ", last).join(places)
    return [*above, f"{last[:-1]} : {addition})" if last.endswith(")") else f"{last} ({addition})"]


def _places(levels: list[str], city: str, country: Country | None) -> list[str]:
    name, last = " ".join(levels), levels[-1]
    nation = [country_name(country, last).replace(" (", ", ").removesuffix(")")] if country else []
    if city and nation and script_of(nation[0]) != script_of(last):
        nation = []
    town = [city] if city and not _mentions(name, city) else []
    government = country_named(levels[0])
    if government or opens_with("intergovernmental", name):
        if len(levels) == 1 or last.endswith(")"):
            return []
        if opens_with("embassy", last):
            return nation if country != government else []
        return town if opens_with("local-unit", last) else []
    if _is_named_for_city(name):
        return []
    in_country = country is not None and any(_mentions(name, own) for own in country.names)
    if city and not town:
        return nation if len(_cities().get(plain(city), ())) > 1 and not in_country else []
    if in_country:
        return town if last.endswith(")") or opens_with("local-unit", last) else []
    return town if country and any(_mentions(city, own) for own in country.names) else town + nation


def _is_named_for_city(name: str) -> bool:
    return any(len(_cities().get(rest, ())) == 1 for rest in _after("university", plain(name)))


def _after(label: str, words: str) -> list[str]:
    return [words.removeprefix(f"{opening} ") for opening in listed(label) if words.startswith(f"{opening} ")]


def _mentions(name: str, place: str) -> bool:
    """Whether a place is among the words of a name, alone or after the preposition ب."""
    words = f" {plain(name)} "
    return f" {plain(place)} " in words or f" ب{plain(place)} " in words
