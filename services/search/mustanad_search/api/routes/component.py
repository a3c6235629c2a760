"""The script of the `<mustanad-suggest>` web component."""

import json
from functools import cache
from importlib import resources

from fastapi import APIRouter, Request, Response

from mustanad_i18n import Phrase, tr
from mustanad_search.api.caching import cacheable

router = APIRouter(tags=["search"])


_WORDS = {
    "label": tr("Search for a name"),
    "none": tr("No name was found"),
    "failed": tr("Suggestions are not available"),
    "some": tr("Suggestions: "),
}


@cache
def _script() -> bytes:
    words = {code: {name: getattr(phrase, code) for name, phrase in _WORDS.items()} for code in Phrase._fields}
    source = resources.files("mustanad_search").joinpath("static", "mustanad-suggest.js").read_text("utf-8")
    return source.replace("{/* the translations */}", json.dumps(words, ensure_ascii=False)).encode()


@router.get("/v1/mustanad-suggest.js", response_class=Response, responses={200: {"content": {"text/javascript": {}}}})
async def suggest_component(request: Request) -> Response:
    """With this one script, any page can use `<mustanad-suggest>`."""
    return cacheable(request, _script(), "text/javascript", headers={"Cache-Control": "public, max-age=3600"})
