"""Mustanad: the command line, and the one place that wires the services into a process."""

#: In the order in which work flows through them.
SERVICES = ("ingest", "authority", "sortkey", "search")

DEFAULT_PORTS = {"console": 8000, "ingest": 8001, "authority": 8002, "sortkey": 8003, "search": 8004}
