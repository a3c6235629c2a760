"""Library codes as readers type them."""

from collections.abc import Sequence

from mustanad_runtime.store import Reader
from mustanad_search.records import LIBRARIES


async def registered_codes(reader: Reader, codes: Sequence[str]) -> list[str]:
    """Each code in the case in which it was registered. An unknown one stays as it is, and so matches nothing."""
    known = await reader.get_many(LIBRARIES, [code.casefold() for code in codes]) if codes else {}
    return [known[code.casefold()]["code"] if code.casefold() in known else code for code in codes]


async def names_of(reader: Reader, codes: Sequence[str]) -> dict[str, str]:
    known = await reader.get_many(LIBRARIES, [code.casefold() for code in codes])
    return {code: known.get(code.casefold(), {}).get("name", code) for code in codes}
