"""The distributed form on this machine, with no containers: Kafka, MongoDB and five processes, all on loopback.

Run it as `make local`. Each server is one node with no security, so it is for trying and developing only.
"""

import argparse
import secrets
import signal
import socket
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

from mustanad import SERVICES
from tools.harness.catalogue import MUSTANAD, ServiceProcess, clean_environment
from tools.harness.servers import CACHE, CannotRunError, Kafka, Mongo, Process


def start_together(processes: list[Process], stack: ExitStack) -> None:
    for process in processes:
        process.launch()
        stack.callback(process.stop)
    for process in processes:
        process.wait()


def run(folder: Path, port: int) -> None:
    ports = {name: port + place for place, name in enumerate(("console", *SERVICES, "kafka", "mongo"))}
    for wanted in ports.values():
        try:
            socket.create_server(("127.0.0.1", wanted)).close()
        except OSError:
            sys.exit(f"Port {wanted} is in use, and seven from {port} are needed: try `make local PORT={port + 100}`.")
    print("Starting Kafka and MongoDB...", file=sys.stderr)
    kafka, mongo = Kafka(folder / "kafka", ports.pop("kafka")), Mongo(folder / "mongo", ports.pop("mongo"))
    token, url = secrets.token_urlsafe(24), f"http://127.0.0.1:{port}"
    env = clean_environment(
        MUSTANAD_KAFKA_SERVERS=kafka.servers,
        MUSTANAD_MONGO_URL=mongo.url,
        MUSTANAD_ADMIN_TOKEN=token,
        **{f"MUSTANAD_{name.upper()}_URL": f"http://127.0.0.1:{ports[name]}" for name in SERVICES},
    )
    services = [
        ServiceProcess(
            [*MUSTANAD, "serve", name, "--data", folder / name, "--port", at], at, folder / f"{name}.log", env
        )
        for name, at in ports.items()
    ]
    with ExitStack() as stack:
        start_together([kafka, mongo], stack)
        start_together(services, stack)
        print(
            f"Mustanad is serving at {url}, with its data and logs in {folder}\n"
            f"  export MUSTANAD_URL={url} MUSTANAD_TOKEN={token}\n"
            "  mustanad library add NILE && mustanad load mustanad/sample/NILE.mrk --library NILE\n"
            "Press Ctrl+C to stop.",
            flush=True,
        )
        while not (ended := [one for one in (kafka, mongo, *services) if one.popen.poll() is not None]):
            time.sleep(0.5)
        sys.exit(f"A process has ended: see {ended[0].log}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=8000, help="the console's; the next six are used too")
    parser.add_argument("--folder", type=Path, help="default: .cache/local-PORT, which outlasts a restart")
    given = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt):
            run(given.folder or CACHE / f"local-{given.port}", given.port)
    except (CannotRunError, RuntimeError, TimeoutError) as error:
        sys.exit(str(error))
