"""Reads one written form of a personal name: its parts in natural order, its lineage, and what it is entered under."""

import re
from functools import lru_cache
from itertools import chain, pairwise, takewhile

from mustanad_names.persons.parts import Part, Stretch
from mustanad_names.persons.tokens import Token, read_tokens
from mustanad_names.persons.whole_names import outline
from mustanad_names.words import split_words
from mustanad_text.ordinals import ordinal_value

_MAX_PARTS = 24
_LONGEST_TEXT = 600
_LONGEST_ENTRY = 3
_MODERN_NAME = 5
# Some libraries type an underscore after the surname.
_COMMA = re.compile(r"[,،؛;:]|(?<=[ء-ي]) ?_ ?(?=[ء-ي])")
_SEVERAL = re.compile(r"[ء-ي]{2}(?: +[-–]+ *|[-–]+ +)(?!(?:[اأ]ب[وي]|ال(?:شيخ|دكتور)) ?\w+$)[ء-ي.]{2}")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_MARKUP = re.compile(
    r"عليه السلام|رضي الله عنها?|صلى الله عليه وسلم|(?<=.)رحمه الله|\([عصرهم]{1,2}\)"  # blessings
    r"|^(?:[أا] ?\.? ?)?د ?[./] ?(?=[ء-ي]{3})"  # the abbreviations of Doctor and Professor, which are no initials
    r"|<<|>>|[\x88\x89\x98\x9c]"  # the marks round a non-filing article
    r"|(?<![^\W\d_]{2})(?<![A-Z])\.(?=[hstdzHSTDZ][a-zāīū])"  # a dot before a letter, for a dot below it
    r"|\((?=[a-z]\))|(?<=\([a-z])\)"  # the brackets round a letter that may be silent
    r"|\b[dl]['’](?=[A-ZÉÈ])"  # an elided French particle
)
_REPEATED = re.compile(r"(.)(?=\1)")
_GENERATIONS = ("elder", "younger")
_NOTHING = frozenset[str]()


class Form:
    """Make it with `read_form`."""

    __slots__ = (
        "arabic", "classical", "entry", "father", "initials", "inverted", "ism", "joins", "lineage", "loose", "modern",
        "names", "near", "number", "outline", "parts", "qualifier", "said", "seniority", "several", "size", "wholes",
        "words",
    )  # fmt: skip

    def __init__(self, text: str, fuller: str = "", additions: str = "", numeration: str = "") -> None:
        written = (text, fuller, additions, numeration)
        text = _MARKUP.sub("", text[:_LONGEST_TEXT])
        self.several = bool(_SEVERAL.search(text))
        """It is a list of people, typed with dashes between them."""
        asides = list(map(_stretch, _BRACKETED.findall(text)))
        pieces = _COMMA.split(_BRACKETED.sub(" ", text) if asides else text)
        stretches = list(map(_stretch, pieces))
        added = [_stretch(piece) for piece in _COMMA.split(additions[:_LONGEST_TEXT]) if piece] if additions else []
        stated = ordinal_value(numeration) if numeration else None
        self.number = stated or max([stretch.number for stretch in stretches + added])
        groups = [stretch.parts for stretch in stretches if stretch.parts] or [s.parts for s in asides if s.parts]
        self.inverted = _is_inverted(groups)
        ordered = [*pieces[1::-1], *pieces[2:]] if self.inverted else pieces
        self.said = tuple(chain.from_iterable(map(_words, ordered)))[:_MAX_PARTS]
        """Its words as written, in natural order, without brackets and additions."""
        self.outline = outline(self.said)
        extra = [part for stretch in asides for part in stretch.parts] if stretches else []
        spelt_out = _stretch(fuller).parts if fuller else extra
        if self.inverted and spelt_out and _spells_out(spelt_out, groups[1]):
            groups[1], extra = spelt_out, []
        elif fuller:
            extra += spelt_out
        added_parts = [part for stretch in added for part in stretch.parts]
        self.qualifier = _qualifier(extra, added_parts, "(" in additions or self.inverted)
        """The words that were added to tell this person from a namesake."""
        extra += added_parts
        for part in extra:
            part.aside = True
        self.parts = parts = _arrange(groups, self.inverted, extra)[:_MAX_PARTS]
        self.names = [part for part in parts if not part.title and not part.initial]
        self.entry = [part for part in parts if part.entry]
        self.lineage = lineage = [part for part in parts if part.generation is not None]
        self.size = (sum([part.weight for part in parts if not part.aside]), written)
        """Puts any two forms in one order, the one that says less first."""
        generations = {part.generation: part for part in lineage}
        self.ism, self.father = generations.get(0), generations.get(1)
        self.classical = bool(lineage) and lineage[-1].son
        self.arabic = bool(parts) and parts[0].term.word.arabic
        self.words = tuple([part.term.word.text for part in parts])
        self.near = _NOTHING.union(*[part.term.near for part in parts])
        self.seniority, self.initials = "", False
        self.loose = False
        """It has a part that can be paired with a word of quite another spelling."""
        self.joins: dict[str, int] = {}
        """The skeleton of each two neighbouring parts written as one, and where the first stands."""
        self.wholes: dict[str, int] = {}
        for at, part in enumerate(parts):
            if part.title or part.initial or part.place:
                self.loose, self.initials = True, self.initials or part.initial
                if part.title and part.title.concept in _GENERATIONS:
                    self.seniority = self.seniority or part.title.concept
            keys = part.term.word.keys
            for key in keys:
                self.wholes[_join_key(key)] = at
            if at and not (part.son or part.initial or parts[at - 1].initial):
                for key in parts[at - 1].term.word.keys:
                    self.joins[_join_key(key + keys[0])] = at - 1
        plain = not self.loose and not (extra and any(part.aside for part in parts))
        self.modern = plain and 1 < len(parts) <= _MODERN_NAME and not (self.classical or self.number or parts[0].son)
        """It is given names and a surname, with nothing else."""


read_form = lru_cache(maxsize=15_000)(Form)
_words = lru_cache(maxsize=10_000)(split_words)


@lru_cache(maxsize=50_000)
def _join_key(skeleton: str) -> str:
    return _REPEATED.sub("", skeleton.replace("_", "").replace("h", ""))


def _stretch(text: str) -> Stretch:
    return Stretch(_tokens(text))


@lru_cache(maxsize=10_000)
def _tokens(text: str) -> list[Token]:
    return _without_description([token for word in _words(text) for token in read_tokens(word)])


def _without_description(tokens: list[Token]) -> list[Token]:
    """Cut "Lebanese writer" or "écrivain libanais" off a name whose own words have capitals."""
    named = 0
    for at, token in enumerate(tokens):
        describes = token.kind == "description" or (token.kind == "word" and token.lower_case and token.written[3:])
        # A lone word in lower case after one name is a surname that was typed so.
        typed = named == 1 and token.kind == "word" and at == len(tokens) - 1
        if (
            named
            and describes
            and not typed
            and not token.title
            and tokens[at - 1].kind in ("word", "initial", "number", "din")
        ):
            return tokens[:at]
        named += token.kind == "word" and token.written.lstrip("ʻʿ'‘")[:1].isupper()
    return tokens


def _is_inverted(groups: list[list[Part]]) -> bool:
    if len(groups) < 2 or len(groups[0]) > _LONGEST_ENTRY + 1:
        return False
    first, second = groups[:2]
    if any(part.son for part in first[1:]) and (first[0].term.given or first[0].kunya or not _is_ism(second[0])):
        return False
    if second[0].title and (not second[0].title.also_a_name or second[0].article or second[-1].place):
        # A rank and its realm (Sultan of Morocco, ملك مصر) against a title and forenames (Sir John).
        realm = second[0].title.concept not in ("sir", "doctor", "shaykh", "sayyid", "father", "professor", "hajj")
        return len(second) > 1 and not second[-1].place and (not realm or bool(second[1].term.given))
    return not second[0].place and not second[0].entry


def _spells_out(fuller: list[Part], forenames: list[Part]) -> bool:
    return any(part.initial for part in forenames) and not fuller[0].title and len(fuller) >= len(forenames) - 1


def _qualifier(asides: list[Part], added: list[Part], distinguishing: bool) -> list[Part]:
    """A forename alone always has its title; a heading with a surname gets one to part it from a namesake."""
    if added and distinguishing:
        return added
    return asides if asides and asides[0].title else []


def _arrange(groups: list[list[Part]], inverted: bool, extra: list[Part]) -> list[Part]:
    """Put the parts in natural order, and settle which are titles, which the lineage and which the entry element."""
    if not groups:
        return []
    main, surname, rest = (groups[1], groups[0], groups[2:]) if inverted else (groups[0], [], groups[1:])
    trailing = [part for group in rest for part in group] + extra
    _settle_titles(main, surname, trailing)
    names = [part for part in main if not part.title]
    _trace_lineage(names, inverted)
    if inverted:
        entry = [part for part in surname if not part.title]
    elif any(part.entry for part in main + trailing):
        entry = []
    else:
        entry = _known_by([part for part in names if not part.initial])
    for part in entry:
        part.entry = True
    return main + surname + trailing


def _known_by(names: list[Part]) -> list[Part]:
    """In direct order: an opening Ibn X; else the last part, or the rarest of a closing run of nisbas."""
    if names and names[0].son:
        return names[:1]
    closing = list(takewhile(lambda part: part.article and part.generation is None, reversed(names)))
    return [max(closing, key=lambda part: part.weight)] if closing else names[-1:]


def _settle_titles(main: list[Part], surname: list[Part], trailing: list[Part]) -> None:
    """Sayyid, Amīr and Khān are titles beside a full name, and names where the name would be bare without them."""
    titled = [part for part in main + surname + trailing if part.title]
    for group in (main, surname) if titled else ():
        plain = sum(not part.title for part in group)
        for at, part in enumerate(group):
            if not part.title:
                continue
            if group is surname or part.entry:
                named = not plain and at == 0
            elif part.title.also_a_name:
                last = at == len(group) - 1 and part.title.concept not in ("khan", "agha", "mirza", *_GENERATIONS)
                named = last or (not part.article and plain + len(surname) < 2 and at == 0)
            else:
                named = not plain and not surname and at == 0
            if named:
                part.title = None
                plain += 1
    for part in titled:
        if part.title:
            part.take_as_title()


def _trace_lineage(names: list[Part], inverted: bool) -> None:
    """Number the generations: by the word ibn where there is one, else by the run of forenames, as modern names do."""
    first_son = next((at for at, part in enumerate(names) if part.son and at), None)
    if first_son is None:
        forenames = names if inverted else names[:-1]
        own = [p for p in forenames if not (p.kunya or p.son or p.place or (p.article and not _is_ism(p)))]
        own = [part for part in own if not part.laqab or len(own) == 1 or part is not own[0]]
        for generation, part in enumerate(own):
            part.generation = generation
        return
    at = first_son - 1
    while at and names[at].article and not _is_ism(names[at]):
        at -= 1
    if at and _is_ism(names[at - 1]) and _is_ism(names[at]) and not names[at].article:
        at -= 1
    if not (names[at].kunya or names[at].laqab or names[at].son or (names[at].article and not _is_ism(names[at]))):
        names[at].generation = 0
    for generation, part in enumerate((part for part in names[first_son:] if part.son), start=1):
        part.generation = generation
    for byname, part in pairwise(names[first_son:]):
        if byname.son and (byname.kunya or byname.term.compound == "din") and _is_ism(part):
            part.son, part.generation, byname.generation = True, byname.generation, None  # ibn Abī Yaʻqūb Isḥāq


def _is_ism(part: Part) -> bool:
    return bool(part.term.given or part.term.compound in ("abd", "allah")) and not (
        part.kunya or part.son or part.laqab
    )
