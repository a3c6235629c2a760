"""The console: web pages over the other services' public APIs."""

import httpx
from fastapi import FastAPI

__all__ = ["install"]


def install(app: FastAPI, api: httpx.AsyncClient) -> None:
    """Add the pages to an application. `api` reaches every service's routes."""
    from mustanad_console import assets, pages, samples
    from mustanad_console.routing import add_pages

    assets.add_route(app)
    add_pages(app, api, pages.ALL)
    samples.keep_sampling(app, api)
