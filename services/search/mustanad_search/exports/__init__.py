"""What goes back to the members and out to harvesters: links, authorities, corrected records, feeds and OAI-PMH."""

from fastapi import APIRouter

from mustanad_runtime.runtime import Runtime
from mustanad_runtime.settings import read_settings
from mustanad_search.authorities import Follower
from mustanad_search.exports import oai, routes, suggestions, upgrading
from mustanad_search.exports.changes import RECORD_FOLLOWER, Changes
from mustanad_search.exports.settings import Exporter, ExportSettings

ROUTERS: list[APIRouter] = [routes.router, oai.router, suggestions.router]


def start(runtime: Runtime) -> Follower:
    """The follower must be given to the consumer of authorities, so that a datestamp never precedes its record."""
    runtime.provide(Exporter(runtime, read_settings(ExportSettings)))
    runtime.consume(RECORD_FOLLOWER)
    upgrading.start(runtime)
    return Changes(runtime).follow_authorities
