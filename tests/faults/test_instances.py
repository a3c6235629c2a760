"""Two instances of each service."""

from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import pytest
from prometheus_client.parser import text_string_to_metric_families

from mustanad import SERVICES
from mustanad_formats import write_records
from tests.faults.trial import messages_on
from tests.support.records import book
from tests.support.states import every
from tests.support.workload import LIBRARIES
from tools.harness.catalogue import checked
from tools.harness.servers import free_port, wait_until

#: For each service, the samples that count the work which its instances share.
SHARED_WORK = {
    "ingest": ("mustanad_records_total", {"outcome": "accepted"}),
    "authority": ("mustanad_events_handled_total", {"consumer": "records"}),
    "sortkey": ("mustanad_events_handled_total", {"consumer": "filing"}),
    "search": ("mustanad_events_handled_total", {"consumer": "records"}),
}


def address(process):
    return f"http://127.0.0.1:{process.port}"


def work_done(catalogue, service, process):
    name, labels = SHARED_WORK[service]
    families = text_string_to_metric_families(catalogue.public.get(f"{address(process)}/metrics").text)
    samples = (sample for family in families for sample in family.samples if sample.name == name)
    return sum(sample.value for sample in samples if labels.items() <= sample.labels.items())


def send_at_once(trial, doors, files):
    """Each file to an instance of ingest of its own."""

    def send(door, file):
        library, records = file
        content = b"".join(write_records(records, "marcxml"))
        sent = trial.catalogue.admin.post(f"{address(door)}/v1/contributions?library={library}", content=content)
        return checked(sent).json(), library, records

    with ThreadPoolExecutor(len(doors)) as pool:
        sent = list(pool.map(send, doors, files))
    trial.acknowledged += sent
    for contribution, *_ in sent:
        trial.catalogue.finished(contribution)


def race(trial, doors, count):
    """Two libraries send the same new names at once, spread over all partitions. Each name gets one authority."""
    tag = trial.chance.randrange(10**6)
    names = [f"=100  1\\$aRacer{'abcdefghij'[n % 10] * 3}, Rana,$d{1000 + 9 * n}-{1060 + 9 * n}" for n in range(count)]
    files = [(code, [book(f"race-{tag}-{n}", name) for n, name in enumerate(names)]) for code in LIBRARIES[:2]]
    send_at_once(trial, doors, files)
    trial.catalogue.settle()
    links = trial.catalogue.links()
    east, west = ([links[code, f"race-{tag}-{n}", "100", 1] for n in range(count)] for code in LIBRARIES[:2])
    assert east == west
    assert len(set(east)) == count


def test_two_libraries_that_send_one_new_name_at_once_get_one_embedded_authority(embedded):
    race(embedded, [embedded.catalogue.processes["all"]] * 2, 30)
    embedded.ends_as_a_clean_run()


@pytest.mark.parametrize("leaving", ["stop", pytest.param("kill", marks=pytest.mark.long)])
def test_second_instances_join_during_a_load_share_it_and_leave_during_another(distributed, leaving):
    catalogue, files = distributed.catalogue, distributed.files(100, 20)
    seconds = {name: catalogue.process(name, free_port(), instance=f"-{leaving}") for name in SERVICES}
    doors = [catalogue.processes["ingest"], seconds["ingest"]]
    try:
        for process in seconds.values():
            process.launch()
        distributed.send(*next(files))
        for process in seconds.values():
            process.wait()

        def all_have_worked():
            send_at_once(distributed, doors, [next(files), next(files)])
            catalogue.settle()
            return all(work_done(catalogue, name, process) for name, process in seconds.items())

        wait_until(all_have_worked, "the second instances to take their share")
        before = {name: work_done(catalogue, name, catalogue.processes[name]) for name in SERVICES[1:]}
        race(distributed, doors, 30)
        assert all(work_done(catalogue, name, catalogue.processes[name]) > done for name, done in before.items())
        replica = f"{address(seconds['search'])}/v1"
        wait_until(lambda: not catalogue.get(f"{replica}/services/search")["lag"], "the second index")
        hits = [sorted(hit["id"] for hit in every(catalogue, f"{root}/search")) for root in (replica, "/v1")]
        assert hits[0] == hits[1]

        distributed.send_until_busy("authority", *next(files))
        for process in seconds.values():
            process.popen.terminate() if leaving == "stop" else process.popen.kill()
        assert {process.popen.wait(60) for process in seconds.values()} == {0 if leaving == "stop" else -9}
    finally:
        for process in seconds.values():
            process.kill()
    distributed.send(*next(files))
    distributed.ends_as_a_clean_run()


@pytest.mark.long
def test_two_instances_file_side_by_side_while_the_filing_rules_change(distributed):
    catalogue, files = distributed.catalogue, distributed.files(100, 60)
    seconds = {name: catalogue.process(name, free_port(), instance="-beside") for name in ("sortkey", "search")}
    pairs = {name: (catalogue.processes[name], second) for name, second in seconds.items()}

    def change_rules(ezafe):
        checked(catalogue.admin.put("/v1/filing/profile", json={"ezafe_counts": ezafe}))

    def done():
        return {name: [work_done(catalogue, name, process) for process in pair] for name, pair in pairs.items()}

    def both_work():
        distributed.send(*next(files))
        catalogue.settle()
        return all(map(all, done().values()))

    try:
        for process in seconds.values():
            process.start()
        wait_until(both_work, "the second instances to take their share")
        before = done()
        for ezafe in (True, False):
            for _ in range(2):
                distributed.send(*next(files))
            distributed.send_until_busy("sortkey", *next(files))
            change_rules(ezafe)
        catalogue.finished(distributed.acknowledged[-1][0])
        catalogue.settle()
        for name, now in done().items():
            first, second = (after - earlier for after, earlier in zip(now, before[name], strict=True))
            assert min(first, second) >= (first + second) / 3, name
        distributed.send_until_busy("search", *next(files))
    finally:
        for process in seconds.values():
            process.kill()
    distributed.ends_as_a_clean_run()
    assert catalogue.get("/v1/browse", rules="latin")["version"] == catalogue.get("/v1/filing")["version"]
    versions = defaultdict(list)
    for message in messages_on(catalogue, "entries.v1"):
        versions[message.key].append(int(message.headers["ce_id"].rpartition("@")[2]))
    assert all(sent[-1] == max(sent) for sent in versions.values())
