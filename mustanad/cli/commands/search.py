"""`mustanad search`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from mustanad.cli.output import print_notice, write_json, write_table
from mustanad.cli.target import Data, Json, Target, Url

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()

_PAGE = 100
_UNAVAILABLE = 503


@commands.command()
def search(
    query: Annotated[list[str], typer.Argument(help="A name in any spelling or script, or an identifier.")],
    type: Annotated[list[str] | None, typer.Option(help="person, corporate, meeting, subject...")] = None,
    library: Annotated[list[str] | None, typer.Option(metavar="CODE", help="It has a record linked.")] = None,
    script: Annotated[list[str] | None, typer.Option(help="It has a form in this script: Arab, Latn...")] = None,
    century: Annotated[list[int] | None, typer.Option(help="Gregorian: 20 is 1901 to 2000.")] = None,
    status: Annotated[list[str] | None, typer.Option(help="provisional or established.")] = None,
    limit: Annotated[int, typer.Option(min=1, help="The most hits to show.")] = 20,
    loose: Annotated[bool, typer.Option(help="Also find other spellings, other scripts and slips.")] = True,
    data: Data = None,
    url: Url = None,
    json: Json = False,
) -> None:
    """Find authorities. A filter that is repeated takes any of its values."""
    # Bytes that are not of the terminal's encoding arrive as lone surrogates, which no address can hold.
    text = " ".join(query).encode(errors="replace").decode()[:2000]
    asked = {"q": text, "type": type, "library": library, "script": script, "century": century, "status": status}

    async def find(catalogue: "Catalogue") -> Any:
        answer = await _page(catalogue, **asked, loose=loose, limit=min(limit, _PAGE))
        while answer["next"] and (left := limit - len(answer["results"])):
            more = await _page(catalogue, **asked, loose=loose, limit=min(left, _PAGE), cursor=answer["next"])
            answer |= {"results": answer["results"] + more["results"], "next": more["next"]}
        return answer

    answer = Target(data, url).read(find, "search")
    if json:
        return write_json(answer)
    hits = answer["results"]
    if hits:
        rows = ([hit["id"], hit["type"], hit["uses"], hit["match"], _heading(hit)] for hit in hits)
        write_table(["id", "type", "works", "match", "heading"], rows)
    return print_notice(f"{len(hits)} of {answer['total']:,} shown." if hits else "No authority was found.")


def _heading(hit: dict[str, Any]) -> str:
    matched = hit["matched"]["text"]
    return str(hit["heading"]) + (f"  <  {matched}" if matched != hit["heading"] else "")


async def _page(catalogue: "Catalogue", **params: Any) -> Any:
    from mustanad.client.catalogue import RefusedError

    try:
        return await catalogue.get("/v1/search", **params)
    except RefusedError as error:
        if error.status != _UNAVAILABLE:
            raise
        print_notice(f"{error} Waiting for it.")
    await catalogue.settle(["search"])
    return await catalogue.get("/v1/search", **params)
