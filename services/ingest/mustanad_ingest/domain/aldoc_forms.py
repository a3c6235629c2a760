"""The questions that the ALDOC manual answers with no catalogue. The routes and `mustanad aldoc` both ask them."""

import re
from abc import abstractmethod
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, Field

from mustanad_i18n import InputError, tr
from mustanad_text.folding import tidy
from mustanad_text.scripts import ARABIC, LATIN, script_of


def _not_blank(text: str) -> str:
    if not re.search(r"\w", text):
        raise InputError(tr("This must be given."))
    return text


Part = Annotated[str, Field(max_length=300), AfterValidator(tidy)]
Name = Annotated[Part, AfterValidator(_not_blank)]
Number = Annotated[int, Field(ge=1, le=9999)]
AnalysisLanguage = Literal["ara", "eng", "fre"]
TextKind = Literal[
    "person_heading", "title", "title_main_entry", "english_body", "french_body", "romanised_arabic_body"
]


def _language_of(text: str) -> AnalysisLanguage:
    return "eng" if script_of(text) == LATIN else "ara"


class Proposal(BaseModel):
    entry: str = Field(description="A proposal: the usage of the name's bearer outranks it.")


class Parts(BaseModel):
    """The parts of a heading."""

    @abstractmethod
    def entry(self) -> str:
        """Return the form of entry. Raises `InputError` for parts that do not go together."""


class Person(Parts):
    name: Name = Field(description="In natural order.", examples=["جمال عبد الناصر"])
    language: str | None = Field(None, pattern="^[a-z]{3}$", description="The person's, as a MARC code.")
    realm: Part = Field("", description="A monarch's state.")
    entry_element: Part = Field("", description="A compound surname, or the part by which the person is known.")

    def entry(self) -> str:
        """Return the name under its entry element (AL-50 to AL-56)."""
        from mustanad_aldoc import person_entry

        language = self.language or _language_of(self.name)
        return person_entry(self.name, language, realm=self.realm, entry_element=self.entry_element)


class ClassicalName(Parts):
    shuhra: Name = Field(description="The part by which reference works know the person.", examples=["الجاحظ"])
    shuhra_is_first: bool = Field(False, description="It opens the name in natural order.")
    khitab: Part = ""
    kunya: Part = ""
    ism: Part = ""
    patronymic: Part = ""
    other: Part = Field("", description="Any other laqab or nisba.")

    def entry(self) -> str:
        """Return the shuhra, then the other parts in order (AL-57)."""
        from mustanad_aldoc import classical_entry

        return classical_entry(**self.model_dump())


class Place(Parts):
    name: Name = Field(examples=["الزبير"])
    within: list[Name] = Field([], max_length=5, description="The places that contain it, the smallest first.")

    def entry(self) -> str:
        """Return the place with those that contain it (AL-58)."""
        from mustanad_aldoc import place_entry

        return place_entry(self.name, *self.within)


class Body(Parts):
    name: Name = Field(examples=["بدر"])
    qualifier: Part = Field("", description="A designation, a place, a host institution or a year.")

    def entry(self) -> str:
        """Return the body's name with its qualifier (AL-61, AL-62)."""
        from mustanad_aldoc import corporate_entry

        return corporate_entry(self.name, self.qualifier)


class Government(Parts):
    jurisdiction: Name = Field(examples=["مصر"])
    unit: list[Name] = Field(max_length=8, description="Each level, from the highest.", examples=[["مجلس الشعب"]])
    years: Part = Field("", description="Of a head of state or a legislature.")
    holder: Part = Field("", description="The short name of a head of state.")
    number: Number | None = Field(None, description="Of a legislature.")
    place: Part = Field("", description="Of a court or consulate, or an embassy's host country.")

    def entry(self) -> str:
        """Return the unit under its jurisdiction (AL-65, AL-66)."""
        from mustanad_aldoc import government_entry

        return government_entry(self.jurisdiction, *self.unit, **self.model_dump(exclude={"jurisdiction", "unit"}))


class Law(Parts):
    title: Part = Field("", description="Leave it out for a general collection.", examples=["قانون العمل"])
    year: Number | None = Field(None, description="Where two laws have one title.")
    language: AnalysisLanguage = "ara"

    def entry(self) -> str:
        """Return the law's uniform title (AL-68)."""
        from mustanad_aldoc import law_title

        return law_title(self.title, self.year, self.language)


class Treaty(Parts):
    date: Name = Field(description="Of signing: a year, or a date with its year first or last.", examples=["1979"])
    party: Part = Field("", description="The other party of two.")
    name: Part = Field("", description="The name of a treaty among four or more.")
    protocol: Part = Field("", description="The date of a protocol to it.")
    language: AnalysisLanguage | None = Field(None, description="By default, by the script of the party or name.")

    def entry(self) -> str:
        """Return the treaty's uniform title (AL-68)."""
        from mustanad_aldoc import treaty_title

        language = self.language or _language_of(self.party or self.name)
        return treaty_title(self.date, party=self.party, name=self.name, protocol=self.protocol, language=language)


class Meeting(Parts):
    name: Name = Field(description="Its number may still be in it.", examples=["المؤتمر العربي الرابع للطاقة"])
    date: Part = ""
    place: Part = ""
    number: Number | None = None

    def entry(self) -> str:
        """Return the meeting's name with its number, date and place (AL-63)."""
        from mustanad_aldoc import meeting_heading

        return meeting_heading(self.name, self.date, self.place, self.number)


class Capitals(Parts):
    text: Name = Field(examples=["de la mare, walter"])
    kind: TextKind = "title"

    def entry(self) -> str:
        """Return the text with its capitals (AL-81 to AL-84)."""
        from mustanad_aldoc import capitalise

        return capitalise(self.text, self.kind)


class Spellings(BaseModel):
    name: str
    spellings: list[str] = Field(description="The likeliest first. They serve for searching, and prove no identity.")
    established: str | None = Field(None, description="The form that Arabic already has, which comes first.")


class NameToSpell(BaseModel):
    name: Name
    limit: int = Field(5, ge=1, le=50)

    def in_arabic(self) -> Spellings:
        """Return the Arabic spellings of a name in Latin letters (AL-88 to AL-90)."""
        from mustanad_aldoc import arabisations, established_form

        if script_of(self.name) != LATIN:
            raise InputError(tr("Give the name in Latin letters."))
        spellings = arabisations(self.name, self.limit)
        return Spellings(name=self.name, spellings=spellings, established=established_form(self.name))

    def in_latin(self) -> Spellings:
        """Return the romanisations of a name in Arabic letters (AL-85 to AL-87)."""
        from mustanad_aldoc import romanisations

        if script_of(self.name) != ARABIC:
            raise InputError(tr("Give the name in Arabic letters."))
        return Spellings(name=self.name, spellings=romanisations(self.name, self.limit), established=None)


class FiledSymbol(BaseModel):
    position: int = Field(description="Its place among those that were given, from 1.")
    symbol: str
    latin: str | None = Field(description="Null for a number that is no symbol of the League. Those file last.")
    doubtful: bool = Field(description="Its numbers or its date can be read in more than one order.")


def filed_symbols(symbols: list[str]) -> list[FiledSymbol]:
    """Put document symbols in the order of the League's tables, leaving out blank ones (AL-80)."""
    from mustanad_aldoc import parse_symbol, symbol_sort_key

    filed = []
    for position, text in sorted(enumerate(map(tidy, symbols), 1), key=lambda one: symbol_sort_key(one[1])):
        if text:
            parsed = parse_symbol(text)
            latin, doubtful = (str(parsed), parsed.doubtful) if parsed else (None, False)
            filed.append(FiledSymbol(position=position, symbol=text, latin=latin, doubtful=doubtful))
    return filed
