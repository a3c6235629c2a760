"""One request for a page: who asks, in which language, and how to answer."""

import hmac
import secrets
from typing import Any
from urllib.parse import quote

import httpx
from markupsafe import Markup
from starlette.datastructures import FormData
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from mustanad_console.api import Api
from mustanad_console.language import NAMES, Wording, choose_language
from mustanad_console.rendering import address, templates
from mustanad_console.session import LANGUAGE_COOKIE, SESSION_COOKIE, VISITOR_COOKIE, Cookies, Session, form_token

_A_YEAR = 365 * 86400


class PageContext:
    def __init__(self, request: Request, client: httpx.AsyncClient) -> None:
        self.request, self._client = request, client
        self.cookies = Cookies(request)
        self.session = Session.from_cookie(self.cookies.get(SESSION_COOKIE))
        self.form = FormData()
        wish, accepted = self.query("lang"), request.headers.get("accept-language", "")
        self.words = Wording(choose_language(wish, self.cookies.get(LANGUAGE_COOKIE), accepted=accepted))
        if wish in NAMES:
            self.cookies.set(LANGUAGE_COOKIE, wish, _A_YEAR)
        self.api = self.api_with(self.session.token if self.session else None)
        self._visitor = self.cookies.get(VISITOR_COOKIE)

    def api_with(self, token: str | None) -> Api:
        """Return a client of the API that sends this token."""
        url = self.request.url
        return Api(self._client, f"{url.scheme}://{url.netloc}", token, self.words.language)

    def query(self, name: str, default: str = "") -> str:
        """Return a query parameter."""
        return self.request.query_params.get(name, "").strip() or default

    def whole_number(self, name: str) -> int:
        """A parameter that counts from 0."""
        text = self.query(name)
        return int(text) if text.isdecimal() and len(text) < 12 else 0

    def field(self, name: str) -> str:
        """Return a field of the posted form."""
        value = self.form.get(name)
        return value.strip() if isinstance(value, str) else ""

    def fields(self, name: str) -> list[str]:
        """Return every value of a repeated form field."""
        return [value for value in self.form.getlist(name) if isinstance(value, str)]

    def segment(self, name: str) -> str:
        """Return a path parameter."""
        return str(self.request.path_params[name])

    def may(self, role: str) -> bool:
        """Tell whether the visitor has this role or a higher one."""
        return self.session is not None and self.session.has_role(role)

    def acts_for(self, library: str) -> bool:
        """Tell whether the visitor may act for a library."""
        return self.session is not None and (self.session.role == "admin" or self.session.library == library)

    def say(self, english: str, /, **values: object) -> Markup:
        """Translate a message into the visitor's language."""
        return self.words.say(english, **values)

    def here(self, **changes: object) -> str:
        """This page's address with some parameters changed."""
        given = self.request.query_params
        kept = {name: given.getlist(name) for name in given if name != "lang"}
        return address(quote(self.request.scope["path"]), **(kept | changes))

    def form_token(self) -> str:
        """Return the token that this visitor's forms must send back.

        Before signing in, the secret is a random cookie, which a reader who sees no form never gets.
        """
        if self.session is None and not self._visitor:
            self._visitor = secrets.token_urlsafe(24)
            self.cookies.set(VISITOR_COOKIE, self._visitor)
        return form_token(self.session.token if self.session else self._visitor)

    def sent_form_token(self) -> bool:
        """Tell whether the request has the right form token."""
        sent = self.request.headers.get("x-form-token") or self.field("form_token")
        return hmac.compare_digest(sent.encode(errors="replace"), self.form_token().encode())

    def sign_out(self) -> None:
        """End the session."""
        self.session = None
        self.cookies.delete(SESSION_COOKIE)

    async def library_names(self) -> dict[str, str]:
        """Return the libraries' names by code. With ingest down there are none, and pages show the codes."""
        found = await self.api.optional("/v1/libraries")
        return {library["code"]: library["name"] for library in found["results"]} if found else {}

    def page(self, template: str, /, status: int = 200, **values: Any) -> Response:
        """Render a template as the response."""
        words = self.words
        html = (
            templates()
            .get_template(template)
            .render(values, ctx=self, words=words, _=words.say, term=words.term, count=words.count, n=words.number)
        )
        return HTMLResponse(html.encode(errors="replace"), status)

    def go(self, route: str, /, **params: object) -> Response:
        """Redirect to another page."""
        return RedirectResponse(address(route, **params), 303)
