"""What goes back to the members and out to harvesters: links, the authority file, corrected records, feeds, OAI-PMH."""

from fastapi import APIRouter

from mustanad_runtime.runtime import Runtime
from mustanad_search.exports import routes
from mustanad_search.exports.changes import Changes

ROUTERS: list[APIRouter] = [routes.router]


def start(runtime: Runtime) -> None:
    changes = Changes(runtime)
    changes.start()
    runtime.provide(changes)
