"""The style sheet, the scripts and the icon, from the package. An address holds a digest, so it is cached for good."""

import hashlib
from functools import cache
from importlib import resources

from fastapi import FastAPI, HTTPException, Response

_MEDIA_TYPES = {"css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
#: The parts of console.css, in order.
_STYLES = ("base", "controls", "catalogue", "desk", "review")


@cache
def _assets() -> dict[str, tuple[bytes, str]]:
    files = {one.name: one.read_bytes() for one in resources.files("mustanad_console").joinpath("static").iterdir()}
    files["console.css"] = b"\n".join(files.pop(f"{name}.css") for name in _STYLES)
    return {name: (content, hashlib.sha256(content).hexdigest()[:10]) for name, content in files.items()}


def address(name: str) -> str:
    """Return the URL of a static file, with its digest."""
    return f"/static/{name}?v={_assets()[name][1]}"


async def _serve(name: str, v: str = "") -> Response:
    if name not in _assets():
        raise HTTPException(404)
    content, digest = _assets()[name]
    caching = "public, max-age=31536000, immutable" if v == digest else "no-cache"
    headers = {"Cache-Control": caching, "X-Content-Type-Options": "nosniff"}
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[name.rpartition(".")[2]])


def add_route(app: FastAPI) -> None:
    """Serve the static files from an application."""
    app.add_api_route("/static/{name}", _serve, include_in_schema=False)
