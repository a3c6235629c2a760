"""The authority service's checking routes, called in process over a file in memory."""

import asyncio
from functools import cache
from typing import get_args

import httpx
from fastapi import FastAPI

from mustanad_authority.api import dependencies
from mustanad_authority.api.routes import checks
from mustanad_authority.domain.profiles import ProfileCache
from mustanad_authority.storage.session import Session
from mustanad_runtime.audience import Audience
from mustanad_runtime.auth import Caller
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_runtime.web.problems import add_problem_handlers
from tests.authority.memory import MemoryFile


@cache
def _app():
    app = FastAPI()
    app.include_router(checks.router)
    add_problem_handlers(app)
    return app


def _dependency(annotated):
    return get_args(annotated)[1].dependency


class Routes(MemoryFile):
    def read_session(self):
        return Session(UnitOfWork(self.store, 0), ProfileCache())

    def call(self, method, path, body=None, **params):
        async def file():
            return self

        async def audience():
            return Audience(Caller("tester", "editor", "A"))

        async def send():
            async with httpx.AsyncClient(transport=httpx.ASGITransport(_app()), base_url="http://authority") as client:
                return await client.request(method, path, json=body, params=params)

        _app().dependency_overrides = {
            _dependency(dependencies.File): file,
            _dependency(dependencies.CurrentAudience): audience,
        }
        return asyncio.run(send())

    def get(self, path, **params):
        return self.call("GET", path, **params).raise_for_status().json()

    def check(self, *fields, **params):
        """Post lines in the shorthand of these tests, or in mnemonic form."""
        typed = "\n".join(field if field[0] == "=" else f"={field[:3]}  {field[4:]}" for field in fields)
        return self.call("POST", "/v1/checks", {"mnemonic": typed}, **params).raise_for_status().json()

    def build(self, **parts):
        return self.call("POST", "/v1/headings", parts)
