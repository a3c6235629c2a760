"""The templates, and what every one of them may use."""

from collections.abc import Iterator
from functools import cache
from urllib.parse import urlencode

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from mustanad_console import assets, bidi, marc_display
from mustanad_console.api import Json, path
from mustanad_console.drafts import FIXED_LENGTH, alternatives
from mustanad_console.language import NAMES
from mustanad_console.terms import TERMS
from mustanad_marc.mnemonic import parse_field


def address(route: str, /, **params: object) -> str:
    """A page's address. Empty parameters are left out."""
    query = urlencode({name: value for name, value in params.items() if value not in (None, "", False)}, doseq=True)
    return f"{route}?{query}" if query else route


def _highlighted(form: Json) -> Iterator[tuple[str, bool]]:
    """A matched form in pieces, each with whether the search found it."""
    text, reached = form["text"], 0
    for start, end in sorted(form["highlights"]):
        if start >= reached:
            yield from ((text[reached:start], False), (text[start:end], True))
            reached = end
    yield text[reached:], False


def _finalize(value: object) -> object:
    """Whatever a template prints, it prints no override, even where it forgot to isolate."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return bidi.harmless(value)
    return "" if value is None else value


@cache
def templates() -> Environment:
    """Make the Jinja environment, once."""
    environment = Environment(
        loader=PackageLoader("mustanad_console"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_finalize,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(
        text=bidi.isolate,
        running=bidi.running_text,
        sentence=bidi.sentence,
        highlighted=_highlighted,
        direction=bidi.direction,
        spelled=bidi.spell_out,
        field=parse_field,
        alternatives=alternatives,
        marc_rows=marc_display.rows,
        marc_row=marc_display.field_row,
    )
    environment.globals.update(
        asset=assets.address, address=address, path=path, languages=NAMES, fixed_length=FIXED_LENGTH, codes=TERMS.get
    )
    return environment
