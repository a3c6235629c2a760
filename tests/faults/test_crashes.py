"""SIGKILL, of the services and of the servers under them."""

import pytest

from mustanad import SERVICES
from tests.faults.trial import answer
from tools.harness.servers import wait_until

long = pytest.mark.long


def kill_in_turn(trial, victims, size):
    processes = trial.catalogue.processes
    for victim, file in zip(victims, trial.files(len(victims), size), strict=True):
        trial.send_until_busy(victim, *file)
        process = processes.get(victim) or processes["all"]
        process.kill()
        process.launch()
    trial.ends_as_a_clean_run()


def test_each_service_is_killed_during_a_load(trial):
    kill_in_turn(trial, SERVICES[::-1], 60)


@long
def test_services_are_killed_again_and_again(trial):
    kill_in_turn(trial, trial.chance.sample(SERVICES * 2, 8), 80)


def test_the_broker_is_killed_and_meanwhile_files_are_taken_and_readers_served(distributed):
    catalogue, (first, second) = distributed.catalogue, distributed.files(2, 60)
    kafka, _ = catalogue.servers
    distributed.send_until_busy("search", *first)
    kafka.kill()
    try:
        distributed.send(*second)
        catalogue.finished(distributed.acknowledged[-1][0])
        for path in ("/v1/search", "/v1/browse", "/v1/statistics", "/v1/exports/links"):
            assert catalogue.public.get(path).status_code == 200
        assert all(process.answers() for process in catalogue.processes.values())
    finally:
        kafka.start()
    assert catalogue.processes["search"].log.read_text().count("Unable connect") < 50
    distributed.ends_as_a_clean_run()


def test_mongod_is_killed_and_meanwhile_nothing_is_acknowledged(distributed):
    catalogue, (first, second) = distributed.catalogue, distributed.files(2, 60)
    _, mongo = catalogue.servers
    distributed.send_until_busy("authority", *first)
    mongo.kill()
    try:
        refused = catalogue.admin.post("/v1/contributions?library=EAST", content=b"never acknowledged")
        assert (refused.status_code, "retry-after" in refused.headers) == (503, True)
    finally:
        mongo.start()
    distributed.send(*second)
    distributed.ends_as_a_clean_run()


@long
def test_everything_is_killed_at_once(distributed):
    catalogue = distributed.catalogue
    *earlier, last = distributed.files(3, 100)
    for file in earlier:
        distributed.send(*file)
    distributed.send_until_busy("authority", *last)
    everything = [*catalogue.servers, *catalogue.processes.values()]
    for process in everything:
        process.kill()
    for process in everything:
        process.start()
    distributed.ends_as_a_clean_run()


@long
def test_the_servers_are_stopped_in_good_order_and_the_metrics_say_so(distributed):
    catalogue = distributed.catalogue
    metrics = f"http://127.0.0.1:{catalogue.processes['authority'].port}/metrics"

    def reachable(value):
        return (
            f'mustanad_reachable{{service="authority"}} {value}' in answer(lambda: catalogue.public.get(metrics)).text
        )

    for server, file in zip(catalogue.servers, distributed.files(2, 100), strict=True):
        distributed.send_until_busy("authority", *file)
        server.stop()
        try:
            assert reachable(0)
        finally:
            server.start()
        wait_until(lambda: reachable(1), "the metric to recover")
    distributed.ends_as_a_clean_run()


OWN_ROUTES = {
    "ingest": ["/v1/libraries", "/v1/contributions", "/v1/whoami"],
    "authority": ["/v1/statistics", "/v1/authorities/m1/record", "/v1/proposals"],
    "sortkey": ["/v1/sort-keys?text=Najjar", "/v1/filing"],
    "search": ["/v1/search?q=Najjar", "/v1/browse", "/v1/exports/links", "/oai?verb=Identify"],
}


@pytest.mark.parametrize("survivor", ["search", *(pytest.param(name, marks=long) for name in SERVICES[:3])])
def test_a_service_serves_while_all_the_others_are_down(distributed, survivor):
    catalogue = distributed.catalogue
    distributed.send(*next(distributed.files(1, 20)))
    catalogue.finished(distributed.acknowledged[0][0])
    admin = catalogue.client(catalogue.token("admin"))
    catalogue.settle()
    others = [catalogue.processes[name] for name in SERVICES if name != survivor]
    for process in others:
        process.popen.terminate()
    try:
        assert [process.popen.wait(60) for process in others] == [0, 0, 0]
        for name, paths in OWN_ROUTES.items():
            statuses = {admin.get(path).status_code for path in (*paths, f"/v1/services/{name}/dead-letters")}
            assert statuses == {200 if name == survivor else 503}, name
        assert catalogue.public.get("/sign-in").status_code == 200
    finally:
        for process in others:
            process.kill()
            process.launch()
    distributed.ends_as_a_clean_run()
