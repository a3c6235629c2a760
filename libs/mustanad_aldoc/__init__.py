"""ALDOC and other ISIS records: profiles, checks, codes, forms of entry and the crosswalk to MARC 21."""

from mustanad_aldoc.arabising import arabisations, established_form
from mustanad_aldoc.bodies import corporate_entry, meeting_heading
from mustanad_aldoc.capitals import capitalise
from mustanad_aldoc.codes import countries, decode, languages, leading_role, state
from mustanad_aldoc.conversion import Conversion, convert, recognise
from mustanad_aldoc.field_checks import check_field
from mustanad_aldoc.governments import government_entry, law_title, place_entry, treaty_title
from mustanad_aldoc.master import master_file
from mustanad_aldoc.persons import classical_entry, person_entry
from mustanad_aldoc.printing import printed_entry
from mustanad_aldoc.profiles import Profile, ProfileError, load_profile, profile_names
from mustanad_aldoc.romanising import romanisations, romanise
from mustanad_aldoc.symbols import Symbol, parse_symbol, symbol_sort_key

__all__ = [
    "Conversion",
    "Profile",
    "ProfileError",
    "Symbol",
    "arabisations",
    "capitalise",
    "check_field",
    "classical_entry",
    "convert",
    "corporate_entry",
    "countries",
    "decode",
    "established_form",
    "government_entry",
    "languages",
    "law_title",
    "leading_role",
    "load_profile",
    "master_file",
    "meeting_heading",
    "parse_symbol",
    "person_entry",
    "place_entry",
    "printed_entry",
    "profile_names",
    "recognise",
    "romanisations",
    "romanise",
    "state",
    "symbol_sort_key",
    "treaty_title",
]
