"""The console: web pages over the other services' public APIs."""

import httpx
from fastapi import FastAPI
from fastapi.responses import RedirectResponse


def install(app: FastAPI, api: httpx.AsyncClient) -> None:
    """Add the pages to an application. `api` reaches every service's routes."""
    app.add_api_route("/", lambda: RedirectResponse("/docs"), include_in_schema=False)
