"""Keep the gettext catalogues in step with the code: `python -m tools.messages`, or `make messages`.

It adds new messages to each `.po` file, drops those that are gone, compiles the `.mo` files, and lists what is still to
be translated. A test calls `problems`, so CI fails on a missing or stale translation.
"""

import io
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from string import Formatter

from babel.messages import Catalog, Message
from babel.messages.extract import extract_from_dir
from babel.messages.frontend import parse_keywords
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from mustanad_i18n import DOMAIN

ROOT = Path(__file__).resolve().parents[1]
LANGUAGES = ("ar", "fa")
_METHODS = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]
_OPTIONS = {"**.html": {"silent": "false"}}
_KEYWORDS = parse_keywords(["tr:1,1t", "tr:1,2c,2t", "Plural:1,2", "_:1"])
#: Letters that betray the other language's keyboard. A letter that a message quotes stands alone, and is allowed.
_FOREIGN_LETTERS = {"ar": "یک", "fa": "يكة"}


def po_path(language: str, root: Path = ROOT) -> Path:
    """Return the path of a language's catalogue."""
    return root / "libs" / "mustanad_i18n" / "locale" / language / "LC_MESSAGES" / f"{DOMAIN}.po"


def extract(root: Path = ROOT) -> Catalog:
    """Collect every message of the libraries, the services and the console's templates."""
    template = Catalog()
    for folder in ("libs", "services"):
        for file, _, message, _, context in extract_from_dir(root / folder, _METHODS, _OPTIONS, _KEYWORDS):
            template.add(message, locations=[(f"{folder}/{file}", 0)], context=context)
    return template


def read(language: str, root: Path = ROOT) -> Catalog:
    """Read a language's catalogue."""
    with po_path(language, root).open("rb") as file:
        return read_po(file, abort_invalid=True)


def compiled(catalogue: Catalog) -> bytes:
    """Return the `.mo` form of a catalogue."""
    buffer = io.BytesIO()
    write_mo(buffer, catalogue)
    return buffer.getvalue()


def problems(root: Path = ROOT) -> Iterator[str]:
    """List each translation that is missing, stale, unreviewed or malformed, and each `.mo` that is out of date."""
    wanted = {(one.id, one.context) for one in extract(root) if one.id}
    for language in LANGUAGES:
        catalogue = read(language, root)
        messages = {(one.id, one.context): one for one in catalogue if one.id}
        yield from (f"{language}: missing: {id}" for id, _ in sorted(wanted - messages.keys(), key=str))
        for key, message in messages.items():
            if fault := _fault(message, language) if key in wanted else "not in the code":
                yield f"{language}: {fault}: {message.id}"
        if po_path(language, root).with_suffix(".mo").read_bytes() != compiled(catalogue):
            yield f"{language}: the .mo file is out of date"


def _fault(message: Message, language: str) -> str | None:
    english = message.id if isinstance(message.id, str) else message.id[-1]
    texts = [message.string] if isinstance(message.string, str) else list(message.string or [""])
    if not all(texts):
        return "not translated"
    if message.fuzzy:
        return "the English has changed, and the translation is marked fuzzy"
    for text in texts:
        # A plural form may spell out its number, as تسجيلتان does.
        if _placeholders(text) != _placeholders(english) and not (message.pluralizable and not _placeholders(text)):
            return "its placeholders differ from the English"
        if re.search(rf"\w\w[{_FOREIGN_LETTERS[language]}]", re.sub("«.*?»", "", text)):
            return "it has a letter of the other language"
    return None


def _placeholders(text: str) -> set[str]:
    try:
        return {name for _, name, _, _ in Formatter().parse(text) if name is not None}
    except ValueError:
        return {"an unmatched brace"}


def update(root: Path = ROOT) -> None:
    """Merge the code's messages into each catalogue, and compile it."""
    template = extract(root)
    for language in LANGUAGES:
        catalogue = read(language, root)
        catalogue.update(template, update_creation_date=False)
        with po_path(language, root).open("wb") as file:
            write_po(file, catalogue, width=120, ignore_obsolete=True, include_lineno=False)
        po_path(language, root).with_suffix(".mo").write_bytes(compiled(read(language, root)))


if __name__ == "__main__":
    update()
    sys.exit("\n".join(problems()) or None)
