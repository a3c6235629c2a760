"""Signing in with a token, and out."""

from starlette.responses import Response

from mustanad_console.api import ApiError
from mustanad_console.page_context import PageContext
from mustanad_console.routing import Pages
from mustanad_console.session import SESSION_COOKIE, TOKEN, Session, local_address

pages = Pages()

_LOOPBACK = ("localhost", "127.0.0.1", "::1")


def _form(ctx: PageContext, following: str, refused: bool = False) -> Response:
    exposed = not ctx.cookies.secure and ctx.request.url.hostname not in _LOOPBACK
    return ctx.page("sign_in.html", 422 if refused else 200, next=following, refused=refused, exposed=exposed)


@pages.get("/sign-in")
async def sign_in_form(ctx: PageContext) -> Response:
    """Show the form."""
    return _form(ctx, local_address(ctx.query("next")))


@pages.post("/sign-in")
async def sign_in(ctx: PageContext) -> Response:
    """Check the token, and start a session."""
    token, following = ctx.field("token"), local_address(ctx.field("next"))
    if not TOKEN.fullmatch(token):
        return _form(ctx, following, refused=True)
    try:
        identity = await ctx.api_with(token).get("/v1/whoami")
    except ApiError as error:
        if error.status != 401:
            raise
        return _form(ctx, following, refused=True)
    session = Session(token, identity["holder"], identity["role"], identity["library"])
    ctx.cookies.set(SESSION_COOKIE, session.to_cookie())
    return ctx.go(following)


@pages.post("/sign-out")
async def sign_out(ctx: PageContext) -> Response:
    """End the session."""
    ctx.sign_out()
    return ctx.go("/")
