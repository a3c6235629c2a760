"""A parser of CQL, the query language of SRU."""

import re
from typing import NamedTuple

from mustanad_search.api.sru.diagnostics import DiagnosticError, Fault

_MAX_CHARACTERS = 2000
_MAX_BOOLEANS = 24
_MAX_DEPTH = 24
_TOKEN = re.compile(r'\s*(?:"((?:[^"\\]|\\.)*)"|(<>|<=|>=|==|[()=<>/])|([^\s()=<>/"]+))', re.DOTALL)
_COMPARISONS = ("=", "==", "<>", "<", ">", "<=", ">=")
_BOOLEANS = ("and", "or", "not", "prox")


class Clause(NamedTuple):
    """A search clause: an index, a relation and a term."""

    context: str
    """The prefix of the index in lower case, or the URI that the query assigns to it; empty if it has none."""
    name: str
    relation: str
    modifiers: tuple[str, ...]
    term: str
    """With its backslashes, which tell a masking character from a plain one."""


class Boolean(NamedTuple):
    """Two queries joined by `and`, `or` or `not`."""

    operator: str
    left: "Node"
    right: "Node"


Node = Clause | Boolean


class _Token(NamedTuple):
    text: str
    kind: str
    """`quoted`, `word`, or the symbol itself; `end` after the last."""

    @property
    def keyword(self) -> str:
        return self.text.lower() if self.kind == "word" else ""


def _tokens(query: str) -> list[_Token]:
    found, at = [], 0
    while at < len(query):
        if (token := _TOKEN.match(query, at)) is None:
            raise DiagnosticError(Fault.QUERY_SYNTAX_ERROR, "a quotation mark is not closed")
        quoted, symbol, word = token.groups()
        found.append(_Token(symbol, symbol) if symbol else _Token(word, "word") if word else _Token(quoted, "quoted"))
        at = token.end()
    return [*found, _Token("the end of the query", "end")]


class _Parser:
    def __init__(self, query: str) -> None:
        self._left = _tokens(query.strip())[::-1]
        self._booleans = 0

    @property
    def next(self) -> _Token:
        return self._left[-1]

    def _take(self, *kinds: str) -> _Token | None:
        return self._left.pop() if self.next.kind in kinds else None

    def unexpected(self, wanted: str) -> DiagnosticError:
        return DiagnosticError(Fault.QUERY_SYNTAX_ERROR, f"expected {wanted} at {self.next.text}")

    def _term(self) -> str:
        if token := self._take("word", "quoted"):
            return token.text
        raise self.unexpected("a term")

    def _modifiers(self) -> tuple[str, ...]:
        names = []
        while self._take("/"):
            names.append(self._term().lower().removeprefix("cql."))
            if self._take(*_COMPARISONS):
                self._term()
        return tuple(names)

    def query(self, prefixes: dict[str, str], depth: int) -> Node:
        if depth > _MAX_DEPTH:
            raise DiagnosticError(Fault.INVALID_OR_UNSUPPORTED_USE_OF_PARENTHESES, f"more than {_MAX_DEPTH} deep")
        while self._take(">"):
            first = self._term()
            prefixes = prefixes | ({first.lower(): self._term()} if self._take("=") else {"": first})
        node = self._clause(prefixes, depth)
        while (operator := self.next.keyword) in _BOOLEANS:
            self._left.pop()
            self._booleans += 1
            if operator == "prox":
                raise DiagnosticError(Fault.PROXIMITY_NOT_SUPPORTED)
            if self._booleans > _MAX_BOOLEANS:
                raise DiagnosticError(Fault.TOO_MANY_BOOLEAN_OPERATORS_IN_QUERY, str(_MAX_BOOLEANS))
            if modifiers := self._modifiers():
                raise DiagnosticError(Fault.UNSUPPORTED_BOOLEAN_MODIFIER, modifiers[0])
            node = Boolean(operator, node, self._clause(prefixes, depth))
        return node

    def _clause(self, prefixes: dict[str, str], depth: int) -> Node:
        if self._take("("):
            node = self.query(prefixes, depth + 1)
            if not self._take(")"):
                raise self.unexpected(")")
            return node
        first = self._term()
        if self.next.kind not in _COMPARISONS and self.next.keyword in ("", "sortby", *_BOOLEANS):
            return Clause("cql", "serverchoice", "=", (), first)
        relation = self._left.pop().text.lower().removeprefix("cql.")
        modifiers = self._modifiers()
        if self.next.kind == "end" and relation not in _COMPARISONS:
            raise DiagnosticError(Fault.QUERY_SYNTAX_ERROR, "put a term of several words in quotation marks")
        prefix, _, name = first.lower().rpartition(".")
        return Clause(prefixes.get(prefix, prefix), name, relation, modifiers, self._term())


def parse(query: str) -> Node:
    """Parse a query into a tree, or raise `DiagnosticError`."""
    if len(query) > _MAX_CHARACTERS:
        raise DiagnosticError(Fault.TOO_MANY_CHARACTERS_IN_QUERY, str(_MAX_CHARACTERS))
    parser = _Parser(query)
    node = parser.query({}, 0)
    if parser.next.keyword == "sortby":
        raise DiagnosticError(Fault.SORT_NOT_SUPPORTED, "results are ranked; scan gives filing order")
    if parser.next.kind != "end":
        raise parser.unexpected("and, or or not")
    return node
