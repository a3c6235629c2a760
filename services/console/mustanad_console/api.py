"""Calling the services' public routes on a visitor's behalf."""

from collections.abc import AsyncIterable, Mapping
from io import BytesIO
from typing import Any
from urllib.parse import quote

import httpx

from mustanad_marc.record import Record

#: An answer of the API, as its OpenAPI document describes it.
Json = Any


class ApiError(Exception):
    """A problem document, or no answer at all (503)."""

    def __init__(self, status: int, detail: str = "", problem: Mapping[str, Json] | None = None) -> None:
        super().__init__(detail)
        self.status, self.detail, self.problem = status, detail, problem or {}

    @property
    def unavailable(self) -> bool:
        return self.status >= 500


def path(*segments: object) -> str:
    """A path whose segments stay segments, whatever they hold."""
    quoted = (quote(str(segment), safe="") for segment in segments)
    return "".join("/" + (segment if segment.strip(".") else "-") for segment in quoted)


def if_match(revision: str) -> dict[str, str]:
    """Make the If-Match header for a revision."""
    return {"If-Match": f'"{quote(revision)}"'} if revision else {}


class Api:
    def __init__(
        self, client: httpx.AsyncClient, origin: str = "", token: str | None = None, language: str | None = None
    ) -> None:
        """`origin` is the scheme and host that the reader used, so that addresses in answers are the reader's."""
        self._client, self._origin, self._language = client, origin, language
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}
        if origin:
            self._headers["X-Forwarded-Proto"] = origin.partition(":")[0]

    async def get(self, route: str, /, **params: Any) -> Json:
        """Get the JSON at a route."""
        return await self.call("GET", route, params=params)

    async def post(self, route: str, body: Json = None, /, revision: str = "", **params: Any) -> Json:
        """Post JSON to a route, and return the answer."""
        return await self.call("POST", route, body=body, params=params, headers=if_match(revision))

    async def optional(self, route: str, /, **params: Any) -> Json:
        """Get JSON that a page can do without: None if the service is down or has no such thing."""
        try:
            return await self.get(route, **params)
        except ApiError as error:
            if error.unavailable or error.status in (404, 410):
                return None
            raise

    async def marc(self, route: str, **params: Any) -> Record:
        """The one record that a route gives as MARCXML."""
        from mustanad_formats import read_records

        response = await self.open("GET", route, params={"format": "marcxml", **params})
        try:
            items = list(read_records(BytesIO(await response.aread())))
        except httpx.TransportError as error:
            raise ApiError(503) from error
        finally:
            await response.aclose()
        if not items or items[0].record is None:
            raise ApiError(502)
        return items[0].record

    async def call(self, method: str, route: str, **options: Any) -> Json:
        """Make any request, and return its JSON or raise `ApiError`."""
        response = await self.open(method, route, **options)
        try:
            return response.json() if await response.aread() else None
        except (httpx.TransportError, ValueError) as error:
            raise ApiError(503) from error
        finally:
            await response.aclose()

    async def open(
        self,
        method: str,
        route: str,
        *,
        params: Mapping[str, Any] | None = None,
        body: Json = None,
        content: AsyncIterable[bytes] | None = None,
        headers: Mapping[str, str] | None = None,
        patient: bool = False,
    ) -> httpx.Response:
        """A successful response with its body still unread. The caller closes it. `patient` sets no time limit."""
        given = {"lang": self._language, **(params or {})}
        try:
            request = self._client.build_request(
                method,
                self._origin + route,
                params={name: value for name, value in given.items() if value is not None and value != ""},
                json=body,
                content=content,
                headers={"Accept": "application/json", **self._headers, **(headers or {})},
                timeout=None if patient else self._client.timeout,
            )
        except (httpx.InvalidURL, UnicodeEncodeError) as error:
            raise ApiError(400, str(error)) from error
        try:
            response = await self._client.send(request, stream=True, follow_redirects=False)
            if response.is_success:
                return response
            await response.aread()
        except httpx.TransportError as error:
            raise ApiError(503) from error
        raise _refusal(response)


def _refusal(response: httpx.Response) -> ApiError:
    try:
        problem = dict(response.json())
    except (ValueError, TypeError):
        problem = {}
    return ApiError(response.status_code, str(problem.get("detail", "")), problem)
