"""What `mustanad verify` asks of sortkey."""

from collections.abc import AsyncIterator

from mustanad_runtime.admin.audits import Audit, Entry, Page
from mustanad_runtime.runtime import Runtime
from mustanad_sortkey.pipeline.sources import SOURCES


async def records(runtime: Runtime) -> AsyncIterator[Page]:
    """List each bibliographic record with its version."""
    async for page in runtime.store.pages(SOURCES):
        yield [Entry(key, f"version {source['revision']}") for key, source in page if "/" in key]


async def revisions(runtime: Runtime) -> AsyncIterator[Page]:
    """List each authority with its revision."""
    async for page in runtime.store.pages(SOURCES):
        yield [Entry(id, f"revision {source['revision']}") for id, source in page if "/" not in id]


async def filings(runtime: Runtime) -> AsyncIterator[Page]:
    """List the version and generation in which each source was last filed."""
    async for page in runtime.store.pages(SOURCES):
        yield [Entry(key, f"version {one['version']} of generation {one['generation']}") for key, one in page]


AUDITS: dict[str, Audit] = {"records": records, "revisions": revisions, "filings": filings}
