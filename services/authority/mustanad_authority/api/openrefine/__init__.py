"""The Reconciliation Service API 0.2, which OpenRefine speaks, on the catalogue's own matcher.

Suggesting entities needs the text index, so that one route belongs to the search service.
"""

from fastapi import APIRouter

from mustanad_authority.api.openrefine import routes

ROUTERS: list[APIRouter] = [routes.router]
