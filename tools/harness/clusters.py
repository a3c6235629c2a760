"""Several Kafka brokers, and a MongoDB replica set, on loopback."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from pymongo import MongoClient
from pymongo.errors import PyMongoError

from tools.harness.servers import Kafka, Mongo, Process, Quorum, free_port, new_cluster_id, wait_until


@dataclass(frozen=True)
class KafkaCluster:
    brokers: dict[int, Kafka]
    """By node id."""

    @property
    def servers(self) -> str:
        return ",".join(broker.servers for broker in self.brokers.values())


@dataclass(frozen=True)
class ReplicaSet:
    members: Sequence[Mongo]

    @property
    def url(self) -> str:
        return f"mongodb://{','.join(f'127.0.0.1:{member.port}' for member in self.members)}/?replicaSet=test"

    def primary(self) -> Mongo:
        """Wait until there is a primary, and return it."""

        def find() -> list[Mongo]:
            for member in self.members:
                with suppress(PyMongoError), MongoClient[dict[str, object]](member.url, timeoutMS=1000) as client:
                    if client.admin.command("hello")["isWritablePrimary"]:
                        return [member]
            return []

        return wait_until(find, "a MongoDB primary")[0]


@contextmanager
def _running(servers: Sequence[Process]) -> Iterator[None]:
    with ExitStack() as stack:
        for server in servers:
            stack.callback(server.kill)
            server.launch()
        for server in servers:
            Process.wait(server)
        yield


@contextmanager
def kafka_cluster(folder: Path, size: int) -> Iterator[KafkaCluster]:
    """Run brokers that are all controllers too. By default a topic is on all of them, and a write needs a majority."""
    controllers, cluster = {node: free_port() for node in range(1, size + 1)}, new_cluster_id()
    replicated = ("default", "offsets.topic", "transaction.state.log")
    extra = "\n".join(f"{what}.replication.factor={size}" for what in replicated)
    extra += f"\nmin.insync.replicas={size // 2 + 1}\ntransaction.state.log.min.isr={size // 2 + 1}"
    brokers = {n: Kafka(folder / f"kafka{n}", extra=extra, quorum=Quorum(cluster, n, controllers)) for n in controllers}
    with _running(list(brokers.values())):
        yield KafkaCluster(brokers)


@contextmanager
def replica_set(folder: Path, size: int, cache_gigabytes: float = 1) -> Iterator[ReplicaSet]:
    """Run a new replica set, with MongoDB's own election timeout."""
    members = ReplicaSet([Mongo(folder / f"mongo{n}", cache_gigabytes=cache_gigabytes) for n in range(size)])
    with _running(members.members):
        hosts = [{"_id": number, "host": f"127.0.0.1:{one.port}"} for number, one in enumerate(members.members)]
        with MongoClient[dict[str, object]](members.members[0].url) as client:
            client.admin.command("replSetInitiate", {"_id": "test", "members": hosts})
        members.primary()
        with MongoClient[dict[str, object]](members.url, w=size) as client:
            client.harness.started.insert_one({})  # It returns once every member has joined.
        yield members
