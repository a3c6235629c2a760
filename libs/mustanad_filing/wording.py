"""What each rule says when a key is explained. {before} is the text that the rule met, and {after} what it files as."""

from typing import NamedTuple

from mustanad_i18n import Phrase, tr


class Reason(NamedTuple):
    """One step of an explanation, before its placeholders are filled in."""

    rule: str
    says: Phrase
    likelier: bool = False
    """The spelling cannot settle the matter, and the likelier reading is taken."""


REASONS = {
    "letter-by-letter": Reason("PF-1", tr("Filed letter by letter: spaces do not count.")),
    "word-by-word": Reason(
        "PF-1", tr("Filed word by word: a shorter word comes before a longer one that begins with it.")
    ),
    "punctuation": Reason("PF-2", tr("Punctuation does not count.")),
    "article": Reason(
        "PF-3",
        tr("The ال of «{before}» is read as the article, and is skipped at the start of an entry."),
        likelier=True,
    ),
    "not-article": Reason("PF-3", tr("The ال of «{before}» is read as part of the word, and counts."), likelier=True),
    "article-reference": Reason("PF-3", tr("A reference from a title with its article files under الف.")),
    "initial": Reason(
        "PF-4", tr("The Latin initial «{before}» files as «{after}», before the names that begin with that letter.")
    ),
    "madda": Reason("PF-5", tr("آ files before ا.")),
    "hamza": Reason("PF-6", tr("A hamza files as the letter that carries it: ئ as ی, أ and إ as ا, ؤ as و.")),
    "final-hamza": Reason(
        "PF-6", tr("«{before}» is read without an ezafe, so its final ء does not count."), likelier=True
    ),
    "hamza-ezafe": Reason("PF-6", tr("«{before}» is read with an ezafe, and files as «{after}»."), likelier=True),
    "silent-ezafe": Reason("PF-6", tr("The ezafe after a silent ه does not count, however it is written.")),
    "ezafe-counts": Reason("PF-6", tr("By this catalogue's policy, the ezafe of «{before}» files as ی.")),
    "silent-vav": Reason("PF-7", tr("A silent و counts.")),
    "maqsura": Reason("PF-8", tr("«{before}» is read with an alef maqsura, and files as «{after}»."), likelier=True),
    "ibn": Reason("PF-9", tr("ابن between two names files as بن.")),
    "ibn-as-written": Reason("PF-9", tr("ابن follows no name here, and files as written."), likelier=True),
    "abu": Reason("PF-10", tr("ابا, ابو and ابی file as written.")),
    "banu": Reason("PF-11", tr("بنی and بنو file as written.")),
    "two-spellings": Reason("PF-12", tr("«{before}» has two spellings, and files under «{after}».")),
    "own-spelling": Reason("PF-12", tr("A reference from the spelling «{before}» files under that spelling.")),
    "marks": Reason("PF-13", tr("Shadda, vowel marks and tatweel do not count.")),
    "silent-he": Reason("PF-14", tr("A final ه counts, sounded or not.")),
    "be-joined": Reason("PF-15", tr("به makes an adverb here, and files joined to it as ب."), likelier=True),
    "be-apart": Reason(
        "PF-15", tr("The ب of «{before}» is the preposition, and files apart: «{after}»."), likelier=True
    ),
    "ta-sounded": Reason("PF-16", tr("The ة of «{before}» is read as sounded, and files as ت."), likelier=True),
    "ta-silent": Reason("PF-16", tr("The ة of «{before}» is read as not sounded, and files as ه."), likelier=True),
    "tanwin": Reason("PF-17", tr("Tanwin does not count; the letter that carries it does.")),
    "sign": Reason("PF-18", tr("The sign «{before}» files as it is spoken: «{after}».")),
    "numeral": Reason("PF-19", tr("The numeral «{before}» files as it is spoken: «{after}».")),
    "surname-first": Reason(
        "PF-20",
        tr("Only the surname is compared with other entries, and it comes before those that are spelled like it."),
    ),
    "name-as-subject": Reason(
        "PF-21", tr("A name as subject follows the same name as author, and comes before the name with subdivisions.")
    ),
    "title-main": Reason("PF-22", tr("A title that is a main entry comes before equal titles and subjects.")),
    "by-main-entry": Reason("PF-22", tr("Equal titles and subjects file by their main entry, then by title.")),
    "addition": Reason("PF-23", tr("«{before}» is a relator, title or blessing, and does not count.")),
    "dates": Reason("PF-23", tr("Persons of one name file by their dates, here {after} on the common time line.")),
    "by-title": Reason("PF-24", tr("Under one name, works file by title, then by main entry, year and edition.")),
    "latin-title": Reason("PF-25", tr("Under one name, a title in the Latin script comes before the others.")),
    "units": Reason("PF-26", tr("A body comes before its units, which file by name.")),
    "reference": Reason(
        "PF-27", tr("A reference or explanatory entry comes before the other entries with its heading.")
    ),
    "series": Reason("PF-28", tr("A series files by its number, or by main entry where it has none.")),
    "period": Reason(
        "PF-29",
        tr(
            "The date or period files by time, here {after} on the common time line, and does not count against "
            "other entries."
        ),
    ),
    "number": Reason("PF-30", tr("The number {after} files by its value, and does not count against other entries.")),
    "numbered-part": Reason("PF-31", tr("Part {after} files by its number, after the parts that are known by name.")),
    "blessing": Reason("PF-32", tr("«{before}» files in full: «{after}».")),
    "uniform-title": Reason("PF-33", tr("The uniform title decides the place of the work.")),
    "dewey-class": Reason("PF-34", tr("The class number files by its decimal value, {after}.")),
    "dewey-expansion": Reason("PF-34", tr("The Iranian expansion «{before}» files just before {after}.")),
    "author-mark": Reason(
        "PF-34",
        tr("The author mark «{after}» files by its letter, its digits as a decimal fraction, then its work letters."),
    ),
    "shelf-tail": Reason("PF-34", tr("«{before}» files by value, after the same call number without it.")),
    "unclassed": Reason(
        "PF-34", tr("No class number of this scheme was found, so the entry files after all that have one.")
    ),
    "lc-class": Reason(
        "PF-35",
        tr(
            "The class {after} files by its letters, its whole number by value, then its extension as a decimal "
            "fraction."
        ),
    ),
    "cutter": Reason(
        "PF-35", tr("The cutter «{after}» files by its letter, then by its digits as a decimal fraction.")
    ),
    "ar-letters": Reason(
        "AR-1",
        tr(
            "Filed word by word in the Arabic alphabet: أ إ آ as ا, ؤ as و, ئ and ى as ي, ة as ه, digits by value"
            " before letters."
        ),
    ),
    "ar-article": Reason("AR-2", tr("The ال of «{before}» is read as the article, and is skipped."), likelier=True),
    "ar-compound": Reason("AR-3", tr("«{before}» files as two words, «{after}», whether it is joined or not.")),
    "ar-kinship": Reason("AR-4", tr("By this catalogue's policy, «{before}» does not count.")),
    "latin-letters": Reason(
        "LA-1",
        tr(
            "Filed word by word, without case, diacritics or the signs for ʻayn and alif; digits by value before "
            "letters."
        ),
    ),
    "latin-article": Reason("LA-2", tr("The leading «{before}» is the article, and is skipped.")),
    "other-script": Reason(
        "block", tr("The heading is in another script than the rule set's, and files in the block of that script.")
    ),
    "non-sort": Reason(
        "non-filing", tr("A non-filing indicator or non-sort mark says what is skipped, and overrules the word lists.")
    ),
    "override": Reason(
        "override", tr("A cataloguer has set the filing form «{after}», which files letter for letter.")
    ),
}
