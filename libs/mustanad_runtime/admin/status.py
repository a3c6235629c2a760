"""How far a service has got. Operators watch it, and `mustanad load` waits on it."""

from pydantic import BaseModel, Field

from mustanad_runtime.messaging.consumer import ConsumerStatus
from mustanad_runtime.messaging.dead_letters import DEAD_LETTERS
from mustanad_runtime.messaging.outbox import OUTBOX
from mustanad_runtime.runtime import Runtime


class ServiceStatus(BaseModel):
    service: str
    lag: int
    consumers: list[ConsumerStatus]
    outbox: int = Field(description="Batches of events that are committed and not yet on the bus.")
    backlog: int = Field(description="Background work that is waiting.")
    dead_letters: int
    failures: list[str] = Field(description="The background loops whose last step failed, and the kind of failure.")
    refusals: list[str] = Field([], description="The failures that waiting will not cure, and what to do about each.")
    faults: dict[str, int] = Field({}, description="How many things need an operator, by kind: `failed_harvests`.")


async def service_status(runtime: Runtime) -> ServiceStatus:
    """Read in the order in which work flows, so that work on the move is never missed. It also sets the gauges."""
    consumers = [await runner.status() for runner in list(runtime.consumers.values())]
    status = ServiceStatus(
        service=runtime.name,
        lag=sum(consumer.lag for consumer in consumers),
        consumers=consumers,
        backlog=sum([await backlog() for backlog in runtime.backlogs]),
        outbox=await runtime.store.count(OUTBOX),
        dead_letters=await runtime.store.count(DEAD_LETTERS),
        failures=[f"{name}: {type(loop.failure).__name__}" for name, loop in runtime.loops.items() if loop.failure],
        refusals=runtime.refusals(),
        faults={kind: await count() for kind, count in runtime.faults.items()},
    )
    for kind, number in status.faults.items():
        runtime.metrics.faults.labels(runtime.name, kind).set(number)
    runtime.metrics.outbox.labels(runtime.name).set(status.outbox)
    runtime.metrics.backlog.labels(runtime.name).set(status.backlog)
    runtime.metrics.dead_letters.labels(runtime.name).set(status.dead_letters)
    return status
