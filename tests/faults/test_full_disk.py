"""A limit on the size of files, put on one running process, fails its writes as a full disk would."""

import resource
from contextlib import contextmanager

import pytest

from tests.support.needs import missing
from tools.harness.servers import wait_until


@contextmanager
def no_room(process):
    if not hasattr(resource, "prlimit"):
        missing("limiting a running process needs Linux")
    usual = resource.prlimit(process.popen.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(process.popen.pid, resource.RLIMIT_FSIZE, (1, usual[1]))
    try:
        yield
    finally:
        if process.popen.poll() is None:
            resource.prlimit(process.popen.pid, resource.RLIMIT_FSIZE, usual)


def failing(catalogue, services):
    return any(catalogue.get(f"/v1/services/{name}")["failures"] for name in services)


def test_with_no_room_readers_are_served_writers_are_told_and_the_load_goes_on_later(embedded):
    catalogue = embedded.catalogue
    embedded.send(*next(embedded.files(1, 300)))
    with no_room(catalogue.processes["all"]):
        wait_until(lambda: failing(catalogue, ["ingest", "authority", "sortkey", "search"]), "a write to fail")
        assert catalogue.admin.post("/v1/contributions?library=EAST", content=b"no room").status_code == 503
        assert catalogue.admin.post("/v1/validate", content=b"no room").status_code == 503
        assert catalogue.public.get("/v1/search?q=Najjar").status_code == 200
    embedded.ends_as_a_clean_run()


@pytest.mark.parametrize("service", ["search", pytest.param("ingest", marks=pytest.mark.long)])
def test_a_replica_with_no_room_for_its_own_files_catches_up_later(distributed, service):
    catalogue = distributed.catalogue
    with no_room(catalogue.processes[service]):
        distributed.send(*next(distributed.files(1, 40)))
        wait_until(lambda: failing(catalogue, [service]), "a write to fail")
    distributed.ends_as_a_clean_run()


@pytest.mark.long
@pytest.mark.parametrize("which", [0, 1], ids=["kafka", "mongod"])
def test_a_server_that_dies_of_a_full_disk_has_lost_nothing_when_it_is_back(distributed, which):
    server = distributed.catalogue.servers[which]
    distributed.send_until_busy("ingest", *next(distributed.files(1, 300)))
    try:
        with no_room(server):
            wait_until(lambda: server.popen.poll() is not None, "the server to give up")
    finally:
        server.kill()
        server.start()
    distributed.ends_as_a_clean_run()
