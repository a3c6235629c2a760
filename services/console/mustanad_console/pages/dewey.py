"""Building a Dewey number, and taking one apart."""

from starlette.responses import Response

from mustanad_console.api import ApiError, Json, path
from mustanad_console.page_context import PageContext
from mustanad_console.routing import Pages

pages = Pages()

_SCHEMES = ("arab", "standard")


async def _routes(ctx: PageContext) -> str:
    """The visitor's library has routes of its own, if it has supplied tables."""
    if ctx.session and ctx.session.library:
        own = path("v1", "dewey", "libraries", ctx.session.library)
        if await ctx.api.optional(f"{own}/explain", number="000"):
            return own
    return "/v1/dewey"


@pages.get("/dewey")
async def dewey(ctx: PageContext) -> Response:
    """Build a number from a base and steps, or explain the base alone where there are no steps."""
    number, steps, languages = ctx.query("number"), ctx.query("steps").split(), ctx.query("languages")
    scheme = ctx.query("scheme") if ctx.query("scheme") in _SCHEMES else None
    routes, language = await _routes(ctx), ctx.words.language
    built: Json = None
    explained: Json = None
    refusal = None
    try:
        if languages:
            asked = await ctx.api.get(f"{routes}/dictionary", languages=languages, scheme=scheme, language=language)
            number, steps = asked["number"], []
        if number and steps:
            wanted = {"base": number, "steps": steps, "scheme": scheme, "language": language}
            built = await ctx.api.post(f"{routes}/build", wanted)
        elif number:
            explained = await ctx.api.get(f"{routes}/explain", number=number, scheme=scheme, language=language)
    except ApiError as error:
        if error.status != 422:
            raise
        refusal = error
    return ctx.page(
        "browse/dewey.html", built=built, explained=explained, refusal=refusal, own_tables=routes != "/v1/dewey"
    )
