"""The Prometheus metrics of one process."""

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector


class Metrics:
    def __init__(self) -> None:
        self.registry = registry = CollectorRegistry()
        ProcessCollector(registry=registry)
        consumer = ["service", "consumer"]
        self.handled = Counter("mustanad_events_handled", "Events handled.", consumer, registry=registry)
        self.batch_seconds = Histogram("mustanad_batch_seconds", "Time for one batch.", consumer, registry=registry)
        self.lag = Gauge("mustanad_consumer_lag", "Events not yet handled.", consumer, registry=registry)
        self.published = Counter("mustanad_events_published", "Events sent.", ["service", "topic"], registry=registry)
        self.retries = Counter("mustanad_retries", "Failures that were tried again.", ["service"], registry=registry)
        self.redone = Counter("mustanad_batches_redone", "Batches run again in a turn.", ["service"], registry=registry)
        self.outbox = Gauge("mustanad_outbox_batches", "Batches waiting to be sent.", ["service"], registry=registry)
        self.backlog = Gauge("mustanad_backlog", "Background work waiting.", ["service"], registry=registry)
        self.dead_letters = Gauge("mustanad_dead_letters", "Events set aside.", ["service"], registry=registry)
        self.faults = Gauge("mustanad_faults", "Things that need an operator.", ["service", "kind"], registry=registry)
        self.refused = Counter("mustanad_requests_refused", "Requests over a limit.", ["limit"], registry=registry)
        self.reachable = Gauge("mustanad_reachable", "1 if store and bus answer.", ["service"], registry=registry)
        self.failing = Gauge("mustanad_failing_loops", "Loops whose last step failed.", ["service"], registry=registry)
        self.cpu_seconds = Counter("mustanad_cpu_seconds", "CPU time of the process.", ["service"], registry=registry)
        self.turn_cpu_seconds = Counter(
            "mustanad_turn_cpu_seconds", "CPU time under a catalogue-wide turn.", ["service", "turn"], registry=registry
        )
        self.requests = Histogram(
            "mustanad_http_request_seconds", "Time to answer.", ["method", "route", "status"], registry=registry
        )
