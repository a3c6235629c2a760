"""Running a CQL query on the text index."""

import operator
import re
from collections.abc import Mapping

from tantivy import Occur, Query

from mustanad_search.api.sru.cql import Boolean, Clause, Node
from mustanad_search.api.sru.diagnostics import DiagnosticError, Fault
from mustanad_search.api.sru.indexes import index_of
from mustanad_search.fulltext import searcher
from mustanad_search.fulltext.analyzer import stems, terms
from mustanad_search.fulltext.documents import schema
from mustanad_search.fulltext.index import Snapshot
from mustanad_search.fulltext.query import ParsedQuery, all_authorities, any_of, facet, filtered, prefix_query, term
from mustanad_search.fulltext.searcher import Results

#: What these ask for is what every search does.
_HARMLESS = {"relevant", "ignorecase", "ignoreaccents", "word", "masked", "stem", "fuzzy", "phonetic"}
_MAX_WORDS = 40
_MAX_ENDINGS = 2000
_ESCAPED = re.compile(r"\\(.)", re.DOTALL)
# A question mark after a year or a bracket belongs to the heading.
_MASK = re.compile(r"\*\S|(?<![^\s])\*|(?<=[^\W\d])\?")
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_OCCUR = {"and": (Occur.Must, Occur.Must), "or": (Occur.Should, Occur.Should), "not": (Occur.Must, Occur.MustNot)}


def unescape(text: str) -> str:
    """Remove CQL's backslashes from a term."""
    return _ESCAPED.sub(r"\1", text)


def _words(clause: Clause) -> str:
    """The term with no `*` left in it but those that truncate a word."""
    if unknown := [name for name in clause.modifiers if name not in (*_HARMLESS, "unmasked")]:
        raise DiagnosticError(Fault.UNSUPPORTED_RELATION_MODIFIER, unknown[0])
    text = _ESCAPED.sub(lambda found: " " if found[1] in "*?^" else found[1], clause.term)
    if not clause.term.strip():
        raise DiagnosticError(Fault.EMPTY_TERM_UNSUPPORTED)
    if "unmasked" in clause.modifiers or clause.relation in ("==", "exact"):
        return text.replace("*", " ")
    if "^" in text:
        raise DiagnosticError(Fault.ANCHORING_CHARACTER_NOT_SUPPORTED)
    if _MASK.search(text):
        raise DiagnosticError(Fault.MASKING_CHARACTER_NOT_SUPPORTED, "only * at the end of a word")
    return text


class CqlSearch:
    """Runs CQL on one snapshot of the index.

    `libraries` gives each library's code as registered, by its lower case.
    """

    def __init__(self, snapshot: Snapshot, libraries: Mapping[str, str]) -> None:
        self._snapshot, self._libraries, self._words_left = snapshot, libraries, _MAX_WORDS

    def run(self, node: Node) -> Results:
        """Run a parsed query.

        One plain clause is answered as /v1/search would answer it.
        """
        if isinstance(node, Clause) and node.relation in ("=", "scr"):
            index = index_of(node)
            if index.kind == "words" and "*" not in (text := _words(node)) and text.strip():
                return searcher.search(self._snapshot, text, {"type": index.types})
        return Results(self._snapshot, self._query(node))

    def _query(self, node: Node) -> Query:
        if isinstance(node, Boolean):
            sides = self._query(node.left), self._query(node.right)
            return Query.boolean_query(list(zip(_OCCUR[node.operator], sides, strict=True)))
        index = index_of(node)
        if index.kind == "all":
            return all_authorities()
        if index.kind == "words":
            return filtered(self._by_words(node), {"type": index.types})
        if index.name == "century" and node.relation in _COMPARE:
            compare, limit = _COMPARE[node.relation], _century(node.term)
            return filtered(all_authorities(), {"century": [c for c in range(-50, 31) if compare(c, limit)] or [0]})
        if node.relation not in ("=", "==", "exact", "scr", "any"):
            raise DiagnosticError(Fault.UNSUPPORTED_RELATION, node.relation)
        values = unescape(node.term).split() if node.relation == "any" else [unescape(node.term).strip()]
        if index.kind == "number":
            return any_of(map(searcher.identifier_query, values))
        return any_of(facet(index.name, self._facet(index.name, value)) for value in values)

    def _facet(self, name: str, value: str) -> str:
        if name == "century":
            return str(_century(value))
        if name == "library":
            return self._libraries.get(value.casefold(), value)
        return value.title() if name == "script" else value.lower()

    def _by_words(self, clause: Clause) -> Query:
        text, snapshot = _words(clause), self._snapshot
        read = stems(terms(text))
        self._words_left -= max(len(read), text.count("*"))
        if self._words_left < 0:
            raise DiagnosticError(Fault.TOO_MANY_CHARACTERS_IN_QUERY, f"more than {_MAX_WORDS} words")
        if clause.relation in ("==", "exact"):
            return searcher.ids_query(
                [hit.entry.id for hit in searcher.find_by_heading(snapshot, text, {}, best=False)]
            )
        if clause.relation == "adj":
            _, star, later = text.partition("*")
            if later.strip():
                raise DiagnosticError(Fault.MASKING_CHARACTER_NOT_SUPPORTED, "with adj, * only on the last word")
            return self._truncated_phrase(read) if star and read else _phrase(read)
        if clause.relation not in ("=", "scr", "all", "any"):
            raise DiagnosticError(Fault.UNSUPPORTED_RELATION, clause.relation)
        begun = [word.removesuffix("*") for word in text.split() if word.endswith("*")]
        queries = [ParsedQuery(word, snapshot, unfinished=True, loose=False) for word in begun]
        if whole := " ".join(word for word in text.split() if not word.endswith("*")):
            queries.append(ParsedQuery(whole, snapshot))
        if clause.relation == "any":
            return any_of(parsed.any_word() for parsed in queries)
        return Query.boolean_query([(Occur.Must, parsed.all_words()) for parsed in queries if parsed.words])

    def _truncated_phrase(self, read: list[str]) -> Query:
        """The last word is expanded here, since tantivy's own phrase-prefix query silently stops at 50 words."""
        *whole, start = read
        if not whole:
            return prefix_query("words", start)
        endings = self._snapshot.terms("words", start, _MAX_ENDINGS + 1)
        if len(endings) > _MAX_ENDINGS:
            raise DiagnosticError(Fault.MASKED_WORDS_TOO_SHORT, f"over {_MAX_ENDINGS} words begin with {start}")
        return any_of(_phrase([*whole, ending]) for ending in endings)


def _phrase(read: list[str]) -> Query:
    if len(read) < 2:
        return any_of(term("words", stem) for stem in read)
    return Query.phrase_query(schema(), "words", [*read])


def _century(text: str) -> int:
    if not re.fullmatch(r"-?\d{1,2}", text.strip()):
        raise DiagnosticError(Fault.TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION, text)
    return int(text)
