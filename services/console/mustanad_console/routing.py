"""What happens round every page: the guard on forms and roles, the page for each failure, and the security headers."""

import logging
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass

import httpx
from fastapi import FastAPI, Request, Response
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from mustanad_console.api import ApiError
from mustanad_console.page_context import PageContext
from mustanad_console.session import comes_from_elsewhere
from mustanad_runtime.web.problems import problem_response

log = logging.getLogger(__name__)

Handler = Callable[[PageContext], Awaitable[Response]]

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Vary": "Cookie, Accept-Language",
}
_FAILURES = {403: "forbidden", 404: "missing", 409: "conflict", 410: "missing", 412: "conflict", 500: "failed"}
#: The editor sends two inputs for each subfield of a record.
_MAX_INPUTS = 50_000


@dataclass(frozen=True, slots=True)
class Page:
    method: str
    path: str
    handler: Handler
    role: str | None


class Pages(list[Page]):
    """The pages of one module. `role` spares a visitor a form that the services would refuse."""

    def get(self, path: str, role: str | None = None) -> Callable[[Handler], Handler]:
        """Register a page, which may need a role."""
        return self._add("GET", path, role)

    def post(self, path: str, role: str | None = None) -> Callable[[Handler], Handler]:
        """Register the handler of a form, which may need a role."""
        return self._add("POST", path, role)

    def _add(self, method: str, path: str, role: str | None) -> Callable[[Handler], Handler]:
        def add(handler: Handler) -> Handler:
            self.append(Page(method, path, handler, role))
            return handler

        return add


def add_pages(app: FastAPI, api: httpx.AsyncClient, pages: Iterable[Page]) -> None:
    """Add the pages to an application."""
    for page in pages:
        methods = ["GET", "HEAD"] if page.method == "GET" else [page.method]
        app.add_api_route(page.path, _endpoint(page, api), methods=methods, include_in_schema=False)
    app.add_exception_handler(404, _unknown_address(api))


def _unknown_address(api: httpx.AsyncClient) -> Callable[[Request, Exception], Awaitable[Response]]:
    """A browser gets a page. A program, and anyone under /v1, gets the problem document."""

    async def missing(ctx: PageContext) -> Response:
        return ctx.page("failure.html", 404, kind="missing", detail="")

    page = _endpoint(Page("GET", "", missing, None), api)

    async def answer(request: Request, error: Exception) -> Response:
        wants_page = "text/html" in request.headers.get("accept", "") and not request.url.path.startswith("/v1/")
        return await (page(request) if wants_page else problem_response(request, error))

    return answer


def _endpoint(page: Page, api: httpx.AsyncClient) -> Callable[[Request], Awaitable[Response]]:
    async def answer(request: Request) -> Response:
        ctx = PageContext(request, api)
        try:
            response = await _refusal(page, ctx) or await page.handler(ctx)
        except ApiError as error:
            response = _failure(ctx, error)
        except HTTPException as error:
            response = _failure(ctx, ApiError(error.status_code, error.detail))
        except ClientDisconnect:
            response = Response(status_code=400)
        except Exception:
            log.exception("page failed", extra={"page": page.path})
            response = ctx.page("failure.html", 500, kind="failed", detail="")
        finally:
            await ctx.form.close()
        response.headers.update(_HEADERS)
        response.headers["Cache-Control"] = "no-store" if ctx.session else "private, no-cache"
        ctx.cookies.write(response)
        return response

    return answer


async def _refusal(page: Page, ctx: PageContext) -> Response | None:
    request = ctx.request
    if page.role and ctx.session is None:
        return _to_sign_in(ctx)
    if page.role and not ctx.may(page.role):
        return ctx.page("failure.html", 403, kind="forbidden", detail="")
    if page.method == "POST":
        if comes_from_elsewhere(request):
            return ctx.page("failure.html", 403, kind="forged", detail="")
        if request.headers.get("content-type", "").startswith("application/x-www-form-urlencoded"):
            ctx.form = await request.form(max_fields=_MAX_INPUTS)
        elif page.role and request.headers.get("content-type", "").startswith("multipart/form-data"):
            # A form with a file is spooled to disk, so the token is checked with its owner first.
            await ctx.api.get("/v1/whoami")
            ctx.form = await request.form(max_files=1)
        if not ctx.sent_form_token():
            return ctx.page("failure.html", 403, kind="forged", detail="")
    return None


def _to_sign_in(ctx: PageContext, ended: bool = False) -> Response:
    return ctx.go("/sign-in", next=ctx.here() if ctx.request.method != "POST" else None, ended=ended and 1)


def _failure(ctx: PageContext, error: ApiError) -> Response:
    if error.status == 401:
        ctx.sign_out()
        return _to_sign_in(ctx, ended=True)
    kind = _FAILURES.get(error.status, "unavailable" if error.unavailable else "refused")
    return ctx.page("failure.html", max(error.status, 400), kind=kind, detail=error.detail)
