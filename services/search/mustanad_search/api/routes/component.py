"""The script of the `<mustanad-suggest>` web component."""

from functools import cache
from importlib import resources

from fastapi import APIRouter, Request, Response

from mustanad_search.api.caching import cacheable

router = APIRouter(tags=["search"])


@cache
def _script() -> bytes:
    return resources.files("mustanad_search").joinpath("static", "mustanad-suggest.js").read_bytes()


@router.get("/v1/mustanad-suggest.js", response_class=Response, responses={200: {"content": {"text/javascript": {}}}})
async def suggest_component(request: Request) -> Response:
    """With this one script, any page can use `<mustanad-suggest>`."""
    return cacheable(request, _script(), "text/javascript", headers={"Cache-Control": "public, max-age=3600"})
