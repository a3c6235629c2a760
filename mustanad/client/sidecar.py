"""For a large load into a folder, the authority service runs in a second process, since it does half of the work.

The command holds the folder for both. They share the bus, and the only question asked is how far the service has got.
"""

import asyncio
import json
import os
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

from fastapi import FastAPI, Response
from pydantic import BaseModel

from mustanad.errors import CommandError
from mustanad.wiring import load_service
from mustanad_contracts.records import RecordChanged
from mustanad_runtime.admin.status import service_status
from mustanad_runtime.bus.bulk import BulkBus
from mustanad_runtime.data_folder import DataFolder
from mustanad_runtime.errors import SetupError
from mustanad_runtime.garbage_collection import collect_less_often
from mustanad_runtime.logs import configure_logs
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.pacing import pause_less_often
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import running
from mustanad_runtime.settings import Settings, read_settings
from mustanad_runtime.web.problems import ProblemError

SERVICE = "authority"
_ASK, _STOP = b"status\n", b"stop\n"


@asynccontextmanager
async def run_in_subprocess(app: FastAPI, folder: Path) -> AsyncIterator[None]:
    """Run the service, and give the application the two of its routes that a load needs."""
    collect_less_often(bulk=True)
    pause_less_often()
    pipe = asyncio.subprocess.PIPE
    try:
        # -P keeps the user's own folder off the import path. Its own session keeps Ctrl+C for the command.
        child = await asyncio.create_subprocess_exec(
            sys.executable, "-P", "-m", __name__, folder, stdin=pipe, stdout=pipe, start_new_session=True
        )
    except OSError as error:
        raise CommandError(f"cannot start the {SERVICE} service: {error}") from error
    assert child.stdin and child.stdout
    questions, answers = child.stdin, child.stdout

    async def ask(question: bytes) -> Response:
        questions.write(question)
        if not (answer := await answers.readline()):
            raise ProblemError(503, f"The {SERVICE} service has stopped; run the command again to carry on.")
        return Response(answer, media_type="application/json")

    @app.get(f"/v1/services/{SERVICE}")
    async def status() -> Response:
        return await ask(_ASK)

    @app.get("/v1/warnings")
    async def warnings(contribution: str, limit: int) -> Response:
        return await ask(json.dumps([contribution, limit]).encode() + b"\n")

    try:
        yield
        questions.write(_STOP)
    except BaseException:
        with suppress(ProcessLookupError):
            child.kill()
        raise
    finally:
        await child.wait()


async def _serve(folder: Path) -> None:
    lines: asyncio.Queue[bytes] = asyncio.Queue()
    loop = asyncio.get_running_loop()

    def listen() -> None:
        while line := sys.stdin.buffer.readline():
            loop.call_soon_threadsafe(lines.put_nowait, line)
            if line == _STOP:
                return
        os._exit(1)  # The command has died, and the folder is no longer held. What was committed stays.

    threading.Thread(target=listen, daemon=True).start()
    settings = read_settings(Settings, data=folder, kafka_servers=None, mongo_url=None)
    bus = BulkBus(DataFolder(folder).bus_file, RecordChanged.topic.name)
    async with running([load_service(SERVICE)], settings, Metrics(), bus) as runtimes:
        while (question := await lines.get()) != _STOP:
            print((await _answer(runtimes[SERVICE], bus, question)).model_dump_json(), flush=True)


async def _answer(runtime: Runtime, bus: BulkBus, question: bytes) -> BaseModel:
    from mustanad_authority.storage.warnings import read_warnings  # Only this process has the service.

    if question == _ASK:
        status = await service_status(runtime)
        bus.is_draining = status.lag > 0  # The command asks only when ingest has sent all that it has.
        return status
    contribution, limit = json.loads(question)
    return await read_warnings(runtime.store, contribution, 0, limit, "en")


if __name__ == "__main__":
    configure_logs("WARNING")
    collect_less_often(bulk=True)
    try:
        asyncio.run(_serve(Path(sys.argv[1])))
    except SetupError as error:
        print(f"mustanad: {error}", file=sys.stderr, flush=True)
        os._exit(1)
    os._exit(0)  # All is closed; freeing the caches one object at a time would only keep the user waiting.
