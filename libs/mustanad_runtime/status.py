"""How far a service has got. Operators watch it, and `mustanad load` waits on it."""

from pydantic import BaseModel, Field

from mustanad_runtime.consumer import Feed
from mustanad_runtime.dead_letters import DEAD_LETTERS
from mustanad_runtime.outbox import OUTBOX
from mustanad_runtime.runtime import Runtime


class ConsumerStatus(BaseModel):
    name: str
    lag: int = Field(description="Offsets still to pass. Compaction can make the events fewer.")
    positions: dict[str, int] = Field(description="The next offset to handle, for each topic/partition.")
    ends: dict[str, int]


class ServiceStatus(BaseModel):
    service: str
    lag: int
    consumers: list[ConsumerStatus]
    outbox: int = Field(description="Batches of events that are committed and not yet on the bus.")
    backlog: int = Field(description="Background work that is waiting.")
    dead_letters: int
    failures: list[str] = Field(description="The background loops whose last step failed, and the kind of failure.")


async def consumer_status(runtime: Runtime, feed: Feed) -> ConsumerStatus:
    ends = await runtime.bus.ends(feed.consumer.topics)
    positions = await runtime.bus.positions(feed.group, feed.consumer.topics)
    lag = sum(max(0, end - positions.get(partition, 0)) for partition, end in ends.items())
    runtime.metrics.lag.labels(runtime.name, feed.consumer.name).set(lag)
    return ConsumerStatus(name=feed.consumer.name, lag=lag, positions=positions, ends=ends)


async def service_status(runtime: Runtime) -> ServiceStatus:
    """Read in the order in which work flows, so that work on the move is never missed. It also sets the gauges."""
    consumers = [await consumer_status(runtime, feed) for feed in list(runtime.feeds.values())]
    status = ServiceStatus(
        service=runtime.name,
        lag=sum(consumer.lag for consumer in consumers),
        consumers=consumers,
        backlog=sum([await backlog() for backlog in runtime.backlogs]),
        outbox=await runtime.store.count(OUTBOX),
        dead_letters=await runtime.store.count(DEAD_LETTERS),
        failures=[f"{name}: {type(loop.failure).__name__}" for name, loop in runtime.loops.items() if loop.failure],
    )
    runtime.metrics.outbox.labels(runtime.name).set(status.outbox)
    runtime.metrics.backlog.labels(runtime.name).set(status.backlog)
    runtime.metrics.dead_letters.labels(runtime.name).set(status.dead_letters)
    return status
