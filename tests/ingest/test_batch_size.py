"""A batch that the store cannot take is halved."""

import asyncio

import httpx
import pytest

from mustanad.transport import AppTransport
from mustanad_formats import write_records
from mustanad_ingest.service import SERVICE
from mustanad_runtime.errors import TooLargeError
from mustanad_runtime.settings import Settings
from mustanad_runtime.web.app import create_app
from tests.support.records import book

TOKEN = "an-administrators-token"


@pytest.mark.anyio
async def test_a_file_loads_whole_when_the_store_takes_only_small_commits(tmp_path):
    app = create_app([SERVICE], Settings(data=tmp_path, admin_token=TOKEN, batch_size=16))
    options = {"base_url": "http://localhost", "headers": {"Authorization": f"Bearer {TOKEN}"}}
    async with app.router.lifespan_context(app), httpx.AsyncClient(transport=AppTransport(app), **options) as http:
        store = app.state.runtimes["ingest"].store
        commit = store.commit

        async def small_commit(scope, revision, writes):
            if len(writes.get("records", ())) > 5:
                raise TooLargeError("too large")
            await commit(scope, revision, writes)

        store.commit = small_commit
        await http.post("/v1/libraries", json={"code": "A", "name": "A"})
        content = b"".join(write_records([book(str(number)) for number in range(20)], "marcxml"))
        sent = (await http.post("/v1/contributions?library=A", content=content)).json()
        async with asyncio.timeout(60):
            while not sent["finished"]:
                await asyncio.sleep(0.05)
                sent = (await http.get(f"/v1/contributions/{sent['id']}")).json()
        assert (sent["state"], sent["accepted"]) == ("done", 20)
