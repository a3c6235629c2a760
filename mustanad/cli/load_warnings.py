"""What `mustanad load` has to say besides its counts."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mustanad.cli.output import print_notice

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

_SHOWN = 10
_OF_REPLACING = ("replaces-another", "replaces-other-agency", "replaces-newer")
#: The findings of a file are looked through this far; the report has them all.
_MAX_READ = 1000


async def report_findings(catalogue: "Catalogue", contribution: dict[str, Any]) -> None:
    """Print why records were rejected, and the warnings on a contribution."""
    name, id = contribution["filename"], contribution["id"]
    if contribution["rejected"]:
        for verdict in await _verdicts(catalogue, id, outcome="rejected", limit=_SHOWN):
            cause = next(finding["message"] for finding in verdict["findings"] if finding["severity"] == "error")
            print_notice(f"{name}: record {verdict['position']} ({verdict['place']}) rejected: {cause}")
    if contribution["rejected"] > _SHOWN:
        print_notice(f"... and {contribution['rejected'] - _SHOWN:,} more: see `mustanad report {id}`")
    if contribution["records"] and contribution["rejected"] == contribution["records"]:
        print_notice(f"WARNING: every record of {name} was rejected. NOTHING WAS LOADED from it.")
    if contribution["cut_short"]:
        print_notice(f"Warning: {name} ends without closing, or in a broken record. It was probably cut short.")
    if contribution["replaced"] and contribution["warnings"]:
        verdicts = await _verdicts(catalogue, id, findings=True, limit=_MAX_READ)
        doubts = [(one, found) for one in verdicts for found in one["findings"] if found["rule"] in _OF_REPLACING]
        for verdict, found in doubts[:_SHOWN]:
            print_notice(
                f"Warning: {name}: record {verdict['position']} (number {verdict['record']}): {found['message']}"
            )
        if doubts:
            print_notice(f"`mustanad contribution revert {id}` takes {name} back.")


async def report_authority_warnings(catalogue: "Catalogue", contribution: dict[str, Any]) -> int:
    """Print the warnings that arose when the records met other libraries', and return their number."""
    answer = await catalogue.get("/v1/warnings", contribution=contribution["id"], limit=_SHOWN)
    for warning in answer["results"]:
        print_notice(f"Warning: {contribution['filename']}: record {warning['record']}: {warning['message']}")
    if answer["total"] > _SHOWN:
        print_notice(f"... and {answer['total'] - _SHOWN:,} more: see `mustanad report {contribution['id']}`")
    return int(answer["total"])


async def _verdicts(catalogue: "Catalogue", id: str, **params: Any) -> list[dict[str, Any]]:
    return list((await catalogue.get(f"/v1/contributions/{id}/verdicts", **params))["results"])


def report_interruption(files: Sequence[Path], received: Sequence[dict[str, Any]], *, served: bool) -> str:
    """Say which files will and will not be loaded after Ctrl-C."""
    when = "by the server" if served else "when the catalogue is next opened"
    lines = ["Interrupted."]
    for one in received:
        lines.append(
            f"{one['filename']} was received, and will be loaded whole {when}; "
            f"`mustanad contribution revert {one['id']}` takes it back."
        )
    lines += [f"{path.name} was not received, and will not be loaded." for path in files[len(received) :]]
    return "\n".join(lines)
