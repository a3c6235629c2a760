"""Signing in with a token, and out."""

from starlette.responses import Response

from mustanad_console.api import ApiError
from mustanad_console.routing import Pages
from mustanad_console.session import SESSION_COOKIE, TOKEN, Session, local_address
from mustanad_console.visit import Visit

pages = Pages()

_LOOPBACK = ("localhost", "127.0.0.1", "::1")


def _form(visit: Visit, following: str, refused: bool = False) -> Response:
    exposed = not visit.cookies.secure and visit.request.url.hostname not in _LOOPBACK
    return visit.page("sign_in.html", 422 if refused else 200, next=following, refused=refused, exposed=exposed)


@pages.get("/sign-in")
async def sign_in_form(visit: Visit) -> Response:
    return _form(visit, local_address(visit.query("next")))


@pages.post("/sign-in")
async def sign_in(visit: Visit) -> Response:
    token, following = visit.field("token"), local_address(visit.field("next"))
    if not TOKEN.fullmatch(token):
        return _form(visit, following, refused=True)
    try:
        identity = await visit.api_with(token).get("/v1/whoami")
    except ApiError as error:
        if error.status != 401:
            raise
        return _form(visit, following, refused=True)
    session = Session(token, identity["holder"], identity["role"], identity["library"])
    visit.cookies.set(SESSION_COOKIE, session.to_cookie())
    return visit.go(following)


@pages.post("/sign-out")
async def sign_out(visit: Visit) -> Response:
    visit.sign_out()
    return visit.go("/")
