"""/docs: Swagger UI, served from this process so that it works with no outside host."""

from importlib import resources

from fastapi import APIRouter, Response
from fastapi.openapi.docs import get_swagger_ui_html

from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/docs", include_in_schema=False)

_FILES = {"swagger-ui-bundle.js": "text/javascript", "swagger-ui.css": "text/css", "favicon-32x32.png": "image/png"}


@router.get("")
async def page() -> Response:
    """Serve the Swagger UI page."""
    return get_swagger_ui_html(
        openapi_url="openapi.json",
        title="Mustanad API",
        swagger_js_url="docs/swagger-ui-bundle.js",
        swagger_css_url="docs/swagger-ui.css",
        swagger_favicon_url="docs/favicon-32x32.png",
        swagger_ui_parameters={"validatorUrl": None},
    )


@router.get("/{name}")
async def file(name: str) -> Response:
    """Serve one of Swagger UI's own files."""
    if name not in _FILES:
        raise ProblemError(404, "Not Found")
    content = resources.files("fastapi_swagger.resources").joinpath(name).read_bytes()
    return Response(content, media_type=_FILES[name], headers={"Cache-Control": "max-age=86400"})
