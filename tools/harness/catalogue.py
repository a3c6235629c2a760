"""A running catalogue: one embedded process, or separate ones on Kafka and MongoDB."""

import asyncio
import json
import os
import secrets
import subprocess
import sys
from pathlib import Path
from typing import Any, Self

import httpx

from mustanad import SERVICES
from mustanad.client.connection import connect_to_url
from mustanad_formats import write_records
from tools.harness.servers import Kafka, Mongo, Process, free_port, wait_until

MUSTANAD = [sys.executable, "-m", "mustanad"]


def clean_environment(**added: str) -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if not name.startswith("MUSTANAD_")} | added


def mustanad(
    *arguments: object, check: bool = True, env: dict[str, str] | None = None, **options: Any
) -> subprocess.CompletedProcess[str]:
    """Run the command as a user would."""
    command = [*MUSTANAD, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=clean_environment(**env or {}), **options)
    assert not check or done.returncode == 0, done.stderr
    return done


def json_lines(text: str) -> list[Any]:
    return [json.loads(line) for line in text.split("\n") if line]


class ServiceProcess(Process):
    def answers(self) -> bool:
        try:
            return httpx.get(f"http://127.0.0.1:{self.port}/readyz", trust_env=False, verify=False).is_success
        except httpx.TransportError:
            return False


class RunningCatalogue:
    """`servers` is None for an embedded catalogue, or the Kafka and the Mongo to run on."""

    def __init__(self, folder: Path, servers: tuple[Kafka, Mongo] | None = None, **settings: object) -> None:
        self.folder, self.data, self.servers = folder, folder / "data", servers
        self.admin_token = secrets.token_urlsafe(24)
        self.namespace = "t" + secrets.token_hex(5)
        self.env = {"MUSTANAD_ADMIN_TOKEN": self.admin_token, "MUSTANAD_NAMESPACE": self.namespace}
        ports = {name: free_port() for name in ((*SERVICES, "console") if servers else ("all",))}
        if servers:
            kafka, mongo = servers
            self.env |= {"MUSTANAD_KAFKA_SERVERS": kafka.servers, "MUSTANAD_MONGO_URL": mongo.url}
            self.env |= {f"MUSTANAD_{name.upper()}_URL": f"http://127.0.0.1:{ports[name]}" for name in SERVICES}
            self.env["MUSTANAD_KAFKA_PARTITIONS"] = "2"
        self.env |= {f"MUSTANAD_{name.upper()}": str(value) for name, value in settings.items()}
        self.processes = {name: self.process(name, port) for name, port in ports.items()}
        self.url = f"http://127.0.0.1:{ports['console' if servers else 'all']}"
        self.public = httpx.Client(base_url=self.url, timeout=120, trust_env=False, verify=False)
        self.admin = self.client(self.admin_token)

    def process(self, service: str, port: int, instance: str = "") -> ServiceProcess:
        data = self.folder / f"{service}{instance}" if self.servers else self.data
        command = [*MUSTANAD, "serve", *([] if service == "all" else [service]), "--data", data, "--port", port]
        return ServiceProcess(command, port, self.folder / f"{service}{instance}.log", clean_environment(**self.env))

    def __enter__(self) -> Self:
        try:
            for process in self.processes.values():
                process.launch()
            for process in self.processes.values():
                process.wait()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        for process in self.processes.values():
            process.kill()

    def client(self, token: str) -> httpx.Client:
        headers = {"Authorization": f"Bearer {token}"}
        return httpx.Client(base_url=self.url, headers=headers, timeout=120, trust_env=False, verify=False)

    def get(self, path: str, **params: Any) -> Any:
        """The JSON at a public route."""
        return checked(self.public.get(path, params=params)).json()

    def run(self, *arguments: object, check: bool = True) -> subprocess.CompletedProcess[str]:
        """Run a command against this catalogue, as its administrator."""
        return mustanad(*arguments, "--url", self.url, check=check, env={"MUSTANAD_TOKEN": self.admin_token})

    def register(self, library: str, trusted: bool = True) -> None:
        if self.public.get(f"/v1/libraries/{library}").status_code == 404:
            checked(self.admin.post("/v1/libraries", json={"code": library, "name": library, "trusted": trusted}))

    def token(self, role: str = "contributor", library: str | None = None) -> Any:
        if library:
            self.register(library)
        return checked(self.admin.post("/v1/tokens", json={"role": role, "library": library})).json()["token"]

    def send(self, library: str, content: Any, **params: Any) -> Any:
        """Upload records, bytes or a path, and return the queued contribution."""
        if not isinstance(content, bytes):
            is_path = hasattr(content, "read_bytes")
            content = content.read_bytes() if is_path else b"".join(write_records(content, "marcxml"))
        self.register(library)
        return checked(
            self.admin.post("/v1/contributions", params={"library": library, **params}, content=content)
        ).json()

    def finished(self, contribution: dict[str, Any]) -> Any:
        """Wait for as long as it gets further, since a large file's time depends on the machine."""
        last = None

        def moved() -> Any:
            found = self.get(f"/v1/contributions/{contribution['id']}")
            return (found["finished"] or found["records"] != last) and found

        while not (state := wait_until(moved, "the contribution", 300))["finished"]:
            last = state["records"]
        return state

    def load(self, library: str, content: Any, **params: Any) -> Any:
        """Upload, wait until it is searchable, and return the finished contribution."""
        contribution = self.finished(self.send(library, content, **params))
        self.settle()
        return contribution

    def settle(self) -> None:
        """Wait until all that was done so far has reached the readers."""

        async def wait() -> None:
            async with connect_to_url(self.url, None) as catalogue:
                await catalogue.settle()

        asyncio.run(wait())

    def links(self, **params: Any) -> dict[tuple[str, str, str, int], str]:
        """The authority of each name heading, by (library, record, tag, occurrence)."""
        rows = json_lines(checked(self.public.get("/v1/exports/links", params=params)).text)
        return {(row["library"], row["record"], row["tag"], row["occurrence"]): row["authority"] for row in rows}

    def dead_letters(self) -> list[Any]:
        paths = (f"/v1/services/{name}/dead-letters" for name in SERVICES)
        return [letter for path in paths for letter in checked(self.admin.get(path)).json()["results"]]


def checked(response: httpx.Response) -> httpx.Response:
    assert response.is_success, f"{response.request.method} {response.url}: {response.status_code} {response.text}"
    return response
