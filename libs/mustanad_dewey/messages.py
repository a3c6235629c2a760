"""What building a number has to say, in the three languages of the catalogue."""

from mustanad_i18n import tr

BAD_STEP = tr(
    "«{step}» is not a step: write T1:09, T2:44 (T1 to T6, T3A, T3B or T3C), schedule:633.11, period:62, or 0 for the "
    "separator."
)
NOT_CALLED_FOR = tr("Table 3C is added only where Table 3B, 700.4, 808 or 809 calls for it, not to {number}.")
PERIOD_OF_NO_FORM = tr("A period follows a literature and a form from Table 3, which {number} is not.")
OUT_OF_RANGE = tr("{table} {notation} is outside the range of the instruction, {range}.")
NO_INSTRUCTION = tr("No instruction adds {table} to {number}. A place goes through T1 09, and a people through T1 089.")
WRONG_CLASS = tr("{table} is added only to numbers in {classes}, not to {number}.")
ZEROS_AMBIGUOUS = tr(
    "Ambiguous: {number} ends in 0, and its count of zeros is not known. It may give {none} or {one}: give the zeros."
)
ZEROS_ASSUMED = tr("The count of zeros under {number} is not known; one is assumed.")
ZEROS_DIFFER = tr("The tables give {zeros} zeros under {number}, not the number given.")
PRINTED = tr("{number} is printed with a meaning of its own, which wins over the standard subdivision.")
STACKED = tr("No known rule allows a second standard subdivision.")
ADD_DIRECTLY = tr("An instruction under {number} adds {table} directly, without T1 {notation}.")
INSTRUCTIONS_UNKNOWN = tr("The instructions under {number} are not known, so adding {table} is not verified.")
NOTATION_UNKNOWN = tr("{table} {notation} is not in the tables at hand.")
SCHEME_NEEDED = tr(
    "Ambiguous: the meaning of {notation} depends on whether the Arab modifications are used. Give the scheme."
)
LANGUAGE_UNKNOWN = tr("Unknown: the tables at hand have no number for the language «{code}».")
NOT_IN_CLASSES = tr("{number} is not in {classes}, so no notation follows from it.")
