"""A catalogue to which things happen, beside a clean one that is sent the same files."""

import asyncio
import random
import time

import httpx

from mustanad_formats import write_records
from mustanad_runtime.backends import open_bus
from mustanad_runtime.settings import Settings
from tests.support import workload
from tests.support.states import assert_same_up_to_ids, faults
from tools.harness.catalogue import checked
from tools.harness.servers import wait_until

BATCH = 20


def settings_of(catalogue):
    kafka, mongo = (catalogue.servers[0].servers, catalogue.servers[1].url) if catalogue.servers else (None, None)
    return Settings(data=catalogue.data, namespace=catalogue.namespace, kafka_servers=kafka, mongo_url=mongo)


def on_bus(catalogue, work):
    async def run():
        bus = open_bus(settings_of(catalogue))
        try:
            return await work(bus)
        finally:
            await bus.close()

    return asyncio.run(run())


def messages_on(catalogue, *topics):
    async def read(bus):
        async with bus.snapshot(topics) as pages:
            return [message async for page in pages for message in page]

    return on_bus(catalogue, read)


def answer(request):
    """None while the catalogue cannot answer. A refusal or a failure is never an acceptable way to say so."""
    try:
        response = request()
    except httpx.TransportError:
        return None
    return None if response.status_code == 503 else checked(response)


class Trial:
    def __init__(self, catalogue, clean, seed):
        self.catalogue, self.clean, self.seed = catalogue, clean, seed
        self.chance = random.Random(seed)
        self.acknowledged = []

    def files(self, count, size):
        return workload.files(self.seed, count, size)

    def send(self, library, records):
        """As a member's script would: again and again, until the file is acknowledged."""
        content = b"".join(write_records(records, "marcxml"))
        address = f"/v1/contributions?library={library}"
        sent = wait_until(lambda: answer(lambda: self.catalogue.admin.post(address, content=content)), "an upload")
        self.acknowledged.append((sent.json(), library, records))

    def progress(self, service):
        """A figure that rises as the service works."""
        if service == "ingest":
            found = answer(lambda: self.catalogue.public.get("/v1/libraries"))
            return found and sum(one["accepted"] + one["unchanged"] for one in found.json()["results"])
        found = answer(lambda: self.catalogue.public.get(f"/v1/services/{service}"))
        return found and sum(sum(one["positions"].values()) for one in found.json()["consumers"])

    def send_until_busy(self, service, library, records):
        """Return at a seeded moment soon after the service has got further."""
        before = wait_until(lambda: (now := self.progress(service)) is not None and [now], service)[0]
        self.send(library, records)
        wait_until(lambda: (self.progress(service) or 0) > before, f"{service} to be at work")
        time.sleep(self.chance.uniform(0, 0.1))

    def recover(self):
        for process in self.catalogue.processes.values():
            process.wait()
        for service in ("ingest", "authority", "sortkey", "search"):
            wait_until(lambda service=service: self.progress(service) is not None, service)

    def ends_as_a_clean_run(self):
        """No acknowledged record is lost, nothing is counted twice, and the stores and indexes agree."""
        for _, library, records in self.acknowledged:
            self.clean.finished(self.clean.send(library, records))
        self.recover()
        for contribution, _, records in self.acknowledged:
            ended = self.catalogue.finished(contribution)
            assert (ended["state"], ended["accepted"] + ended["unchanged"]) == ("done", len(records)), ended
        self.acknowledged = []
        found = faults(self.catalogue)
        assert not found, found
        self.clean.settle()
        assert_same_up_to_ids(self.catalogue, self.clean)
