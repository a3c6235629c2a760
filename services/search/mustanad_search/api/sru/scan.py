"""The scan operation: headings and see references in filing order, from the browse lists."""

from dataclasses import replace

from mustanad_filing import RULE_SETS, EntryType
from mustanad_search.api.sru import cql
from mustanad_search.api.sru.cql_to_query import unescape
from mustanad_search.api.sru.diagnostics import DiagnosticError, Fault
from mustanad_search.api.sru.indexes import index_of
from mustanad_search.api.sru.request import SruRequest
from mustanad_search.api.xml import element, text_element
from mustanad_search.browse.browser import Browser, BrowseRequest
from mustanad_search.browse.schemas import BrowseRow
from mustanad_search.fulltext.index_manager import IndexManager
from mustanad_search.fulltext.searcher import find_by_heading
from mustanad_text.folding import fold, words

DEFAULT_TERMS, MAX_TERMS = 20, 100
_MAX_PAGES = 20
_FILED_AS: dict[str, tuple[EntryType, ...]] = {
    "person": ("person",),
    "corporate": ("corporate",),
    "meeting": ("meeting",),
    "title": ("uniform_title", "series", "title"),
}


async def _rows(
    browser: Browser, opening: BrowseRequest, types: set[EntryType], count: int, back: bool
) -> list[BrowseRow]:
    """Up to `count` rows on one side of the opening, the nearest first, each heading once."""
    rows: dict[str, BrowseRow] = {}
    size = 2 * count + 10
    for _ in range(_MAX_PAGES):
        page = await browser.page(opening, size, size if back else 0)
        for row in page.results[: page.anchor][::-1] if back else page.results:
            wanted = row.kind in ("heading", "see") and (not types or row.type in types)
            if wanted and (row.heading not in rows or row.kind == "heading"):
                rows[row.heading] = row
        cursor = page.previous if back else page.next
        if len(rows) >= count or cursor is None:
            break
        opening, size = replace(opening, cursor=cursor), 200
    return list(rows.values())[:count]


def _letters(text: str) -> str:
    return "".join(words(fold(text)))


async def scan(request: SruRequest, browser: Browser, indexes: IndexManager) -> list[str]:
    """Answer a scan request."""
    clause = cql.parse(request.required("scanClause"))
    if not isinstance(clause, cql.Clause):
        raise DiagnosticError(Fault.QUERY_SYNTAX_ERROR, "a scan takes one clause")
    if (index := index_of(clause)).kind != "words":
        raise DiagnosticError(Fault.UNSUPPORTED_INDEX, f"{index.context}.{index.name} cannot be scanned")
    if clause.relation not in ("=", "==", "exact", "scr"):
        raise DiagnosticError(Fault.UNSUPPORTED_RELATION, clause.relation)
    most = min(request.number("maximumTerms", DEFAULT_TERMS, 1), MAX_TERMS)
    position = request.number("responsePosition", 1, -(10**11))
    if not 0 <= position <= most + 1:
        raise DiagnosticError(Fault.RESPONSE_POSITION_OUT_OF_RANGE, str(position))
    rules = next((name for name in RULE_SETS if name == request.given.get("x-rules", "nli-fa")), None)
    if rules is None or rules in ("dewey", "lcc"):
        raise DiagnosticError(Fault.UNSUPPORTED_PARAMETER_VALUE, "x-rules")

    types: set[EntryType] = {filed for kind in index.types for filed in _FILED_AS.get(kind, ("subject",))}
    text = unescape(clause.term)
    opening = BrowseRequest(text, rules, type=next(iter(types)) if len(types) == 1 else None)
    before = max(0, position - 1)
    earlier = await _rows(browser, opening, types, before + 1, back=True)
    later = await _rows(browser, opening, types, most + 2, back=False)
    rows, start = [*earlier[::-1], *later], max(0, len(earlier) - before)
    if position == 0 and later and _letters(later[0].heading) == _letters(text):
        start += 1
    end = min(len(rows), len(earlier) if position > most else start + most)

    terms = []
    async with indexes.snapshot() as snapshot:
        for at, row in enumerate(rows[start:end], start):
            count = len(find_by_heading(snapshot, row.heading, {"type": index.types}, best=False))
            first, last = at == 0, at == len(rows) - 1
            terms.append(
                element(
                    "zs:term",
                    text_element("zs:value", row.heading),
                    text_element("zs:numberOfRecords", str(count)),
                    text_element("zs:displayTerm", f"{row.heading} > {row.target}" if row.target else row.heading),
                    text_element(
                        "zs:whereInList",
                        "only" if first and last else "first" if first else "last" if last else "inner",
                    ),
                )
            )
    return [element("zs:terms", *terms)] if terms else []
