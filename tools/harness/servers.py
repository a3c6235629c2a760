"""Real Apache Kafka and real MongoDB on loopback, installed and started with no container."""

import base64
import hashlib
import os
import random
import re
import shutil
import socket
import subprocess
import time
import uuid
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

from filelock import FileLock
from pymongo import MongoClient

CACHE = Path(__file__).resolve().parents[2] / ".cache"
POM = Path(__file__).with_name("kafka-pom.xml")
MONGODB, MONGODB_6 = "8.0.23", "6.0.16"
_given: set[int] = set()
T = TypeVar("T")


class CannotRunError(Exception):
    """This machine lacks something that a server needs."""


#: Runs side by side are given ranges of their own.
_PORTS_FROM = int(os.environ.get("TEST_PORTS_FROM", "10000"))


def free_port(count: int = 1) -> int:
    """The first of so many free ports in a row.

    They lie below the ports that the system gives to clients, so none is taken while its server is down for a restart.
    """
    while True:
        ports = range(first := random.SystemRandom().randrange(_PORTS_FROM, _PORTS_FROM + 7000), first + count)
        with suppress(OSError):
            for port in ports:
                socket.create_server(("127.0.0.1", port)).close()
            if _given.isdisjoint(ports):
                _given.update(ports)
                return first


def wait_until(condition: Callable[[], T], what: str, seconds: float = 120) -> T:
    """Return the condition's first true value. The limit only ends a hang: nothing is timed by it."""
    deadline, pause = time.monotonic() + seconds, 0.02
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(pause)
        pause = min(0.25, pause * 1.5)
    return value


class Process:
    """A server that listens on a port, with its output in a log file."""

    def __init__(self, command: Iterable[object], port: int, log: Path, env: dict[str, str] | None = None) -> None:
        self.command, self.port, self.log, self.env = [str(word) for word in command], port, log, env
        self.popen: subprocess.Popen[bytes] | None = None

    def launch(self) -> None:
        with self.log.open("ab") as log:
            self.popen = subprocess.Popen(self.command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=self.env)

    def start(self) -> None:
        self.launch()
        self.wait()

    def wait(self) -> None:
        def answers() -> bool:
            if self.popen is None or self.popen.poll() is not None:
                raise RuntimeError(f"{self.log.name} ended at once:\n{self.log.read_text(errors='replace')[-3000:]}")
            return self.answers()

        wait_until(answers, self.log.name)

    def answers(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def stop(self) -> int:
        """Ask it to stop, and return its exit status."""
        assert self.popen, "it was never launched"
        self.popen.terminate()
        try:
            return self.popen.wait(60)
        finally:
            self.kill()

    def kill(self) -> None:
        if self.popen:
            self.popen.kill()
            self.popen.wait()


def kafka_classpath() -> str:
    for program in ("java", "mvn"):
        if not shutil.which(program):
            raise CannotRunError(f"real Kafka needs Java 17 and Maven, and `{program}` is not installed")
    version = subprocess.run(["java", "-version"], capture_output=True, text=True).stderr
    if not (found := re.search(r'version "(\d+)', version)) or int(found[1]) < 17:
        raise CannotRunError(f"real Kafka needs Java 17 or later, and `java -version` says: {version.strip()[:100]}")
    jars = CACHE / f"kafka-{hashlib.sha256(POM.read_bytes()).hexdigest()[:12]}"
    CACHE.mkdir(exist_ok=True)
    with FileLock(CACHE / "kafka.lock"):
        if not (jars / "complete").exists():
            fetch: list[str | Path] = [
                "mvn",
                "-q",
                "-B",
                "-f",
                POM,
                "dependency:copy-dependencies",
                f"-DoutputDirectory={jars}",
            ]
            done = subprocess.run([*fetch, f"-Dmdep.markersDirectory={CACHE}"], capture_output=True, text=True)
            if done.returncode:
                raise CannotRunError(f"Maven could not fetch Kafka: {done.stdout[-1000:]}")
            (jars / "complete").touch()
    return f"{jars}{os.sep}*"


def new_cluster_id() -> str:
    return "A" + base64.urlsafe_b64encode(uuid.uuid4().bytes).decode()[1:22]


class Quorum(NamedTuple):
    """A node's place in a Kafka cluster."""

    cluster: str
    node: int
    controllers: dict[int, int]
    """Each node's controller port."""


class Kafka(Process):
    """One node in KRaft mode. `extra` is added to its properties, and `listeners` are further ports by protocol."""

    def __init__(
        self,
        folder: Path,
        port: int | None = None,
        extra: str = "",
        listeners: dict[str, int] | None = None,
        formatting: Iterable[str] = (),
        quorum: Quorum | None = None,
    ) -> None:
        port = port or free_port()
        cluster, node, controllers = quorum or Quorum(new_cluster_id(), 1, {1: free_port()})
        self.servers = f"127.0.0.1:{port}"
        ports = {"PLAINTEXT": port, "CONTROLLER": controllers[node], **(listeners or {})}
        folder.mkdir(parents=True, exist_ok=True)
        properties = folder / "server.properties"
        properties.write_text(f"""
            process.roles=broker,controller
            node.id={node}
            controller.quorum.voters={",".join(f"{id}@127.0.0.1:{number}" for id, number in controllers.items())}
            listeners={",".join(f"{name}://127.0.0.1:{number}" for name, number in ports.items())}
            controller.listener.names=CONTROLLER
            log.dirs={(folder / "log").as_posix()}
            auto.create.topics.enable=false
            offsets.topic.replication.factor=1
            offsets.topic.num.partitions=1
            transaction.state.log.replication.factor=1
            transaction.state.log.min.isr=1
            transaction.state.log.num.partitions=1
            group.initial.rebalance.delay.ms=0
            broker.session.timeout.ms=4000
            broker.heartbeat.interval.ms=500
            log.cleaner.dedupe.buffer.size=16777216
            log.index.size.max.bytes=1048576
            {extra}
        """)
        java = ["java", "-Xmx768m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", kafka_classpath()]
        if not (folder / "log").exists():
            tool: list[str | Path] = [
                *java,
                "kafka.tools.StorageTool",
                "format",
                "-t",
                cluster,
                "-c",
                properties,
                *formatting,
            ]
            done = subprocess.run(tool, capture_output=True, text=True)
            if done.returncode:
                raise RuntimeError(f"Kafka could not format its storage:\n{done.stdout}{done.stderr}")
        super().__init__([*java, "kafka.Kafka", properties], port, folder / "kafka.log")


def fetched_mongod(release: str) -> Path:
    """conda-forge's build of that release."""
    prefix = CACHE / f"mongodb-{release}"
    CACHE.mkdir(exist_ok=True)
    with FileLock(CACHE / "mongodb.lock"):
        if not (prefix / "complete").exists():
            if not shutil.which("micromamba"):
                raise CannotRunError(f"real MongoDB needs `mongod` on PATH, or `micromamba` to fetch release {release}")
            shutil.rmtree(prefix, ignore_errors=True)
            fetch: list[str | Path] = [
                "micromamba",
                "create",
                "-q",
                "-y",
                "-p",
                prefix,
                "--override-channels",
                "-c",
                "conda-forge",
            ]
            done = subprocess.run([*fetch, f"mongodb={release}"], capture_output=True, text=True)
            if done.returncode:
                raise CannotRunError(f"micromamba could not fetch MongoDB {release}: {done.stderr[-1000:]}")
            (prefix / "complete").touch()
    return prefix / "bin" / "mongod"


def mongod_for(data: Path) -> str | Path:
    """The mongod on PATH, or else a fetched one. Data that 6.0 wrote stays with 6.0, since 8.0 refuses to open it."""
    mongod: str | Path | None = shutil.which("mongod")
    engine = data / "WiredTiger.turtle"
    if engine.exists() and "major=10," in engine.read_text():
        try:
            mongod = fetched_mongod(MONGODB_6)
        except CannotRunError as error:
            if not mongod:
                raise CannotRunError(f"{data} was written by MongoDB 6.0, and {error}") from error
    mongod = mongod or fetched_mongod(MONGODB)
    done = subprocess.run([mongod, "--version"], capture_output=True, text=True)
    if done.returncode:
        raise CannotRunError(f"mongod does not run on this machine: {done.stderr.strip()}")
    return mongod


class Mongo(Process):
    """A replica set of one node, since transactions need a replica set."""

    def __init__(
        self,
        folder: Path,
        port: int | None = None,
        extra: Iterable[object] = (),
        mongod: str | Path | None = None,
        cache_gigabytes: float = 1,
    ) -> None:
        port = port or free_port()
        self.url = f"mongodb://127.0.0.1:{port}/?directConnection=true&serverSelectionTimeoutMS=5000"
        self._is_new = not (folder / "db" / "WiredTiger").exists()
        (folder / "db").mkdir(parents=True, exist_ok=True)
        options = ["--replSet", "test", "--bind_ip", "127.0.0.1", "--port", port, "--nounixsocket", "--oplogSize", 512]
        mongod = mongod or mongod_for(folder / "db")
        command = [mongod, "--dbpath", folder / "db", "--wiredTigerCacheSizeGB", cache_gigabytes, *options, *extra]
        super().__init__(command, port, folder / "mongod.log")

    def wait(self) -> None:
        super().wait()
        with MongoClient[dict[str, object]](self.url) as client:
            if self._is_new:
                self._is_new = False
                members = [{"_id": 0, "host": f"127.0.0.1:{self.port}"}]
                client.admin.command("replSetInitiate", {"_id": "test", "members": members})
            wait_until(lambda: client.admin.command("hello")["isWritablePrimary"], "a MongoDB primary")
