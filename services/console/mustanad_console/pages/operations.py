"""How the catalogue is running: in all, and for each library."""

import asyncio
import time
from datetime import datetime

from starlette.responses import Response

from mustanad_console import charts
from mustanad_console.api import Json
from mustanad_console.page_context import PageContext
from mustanad_console.routing import Pages
from mustanad_console.samples import SERVICES, Sampler, link_rates

pages = Pages()

_CONTRIBUTIONS_CHARTED = 1000


def _counted(contributions: list[Json], figure: str, now: float) -> charts.Chart:
    """A contribution counts when it finished, or now while it runs."""
    times = [datetime.fromisoformat(one["finished"]).timestamp() if one["finished"] else now for one in contributions]
    return charts.bar_chart([(when, one[figure]) for when, one in zip(times, contributions, strict=True)], now)


@pages.get("/operations")
async def overview(ctx: PageContext) -> Response:
    """Show the services' state and the charts."""
    sampler: Sampler = ctx.request.app.state.sampler
    library = ctx.query("library")
    reading, members, sent = await asyncio.gather(
        sampler.read(),
        ctx.api.optional("/v1/libraries"),
        ctx.api.optional("/v1/contributions", library=library, limit=_CONTRIBUTIONS_CHARTED),
    )
    now, samples, contributions = time.time(), list(sampler.samples), sent["results"] if sent else []
    return ctx.page(
        "operations/overview.html",
        library=library,
        services=reading.services,
        statistics=reading.statistics,
        rates=link_rates(reading.statistics) if reading.statistics else {},
        members=members and members["results"],
        throughput=sent and _counted(contributions, "records", now),
        rejects=sent and _counted(contributions, "rejected", now),
        lag=charts.line_chart([(one.time, one.lag) for one in samples], SERVICES),
        link_rate=charts.line_chart([(one.time, one.link_rate) for one in samples], [library], top=1),
        backlog=charts.line_chart([(one.time, one.backlog) for one in samples], [library]),
    )
