"""Browse lists in filing order: authorised headings, the dictionary catalogue, and shelf lists."""

from mustanad_runtime.runtime import Runtime
from mustanad_search.browse import generations, index, routes
from mustanad_search.browse.browser import Browser

ROUTERS = [routes.router]


def start(runtime: Runtime) -> None:
    runtime.provide(Browser(runtime))
    runtime.consume(index.CONSUMER)
    runtime.repeat("browse-clearing", lambda: generations.clear_retired(runtime), every=60)
