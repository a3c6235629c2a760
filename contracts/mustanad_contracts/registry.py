"""Every event of the catalogue."""

import importlib
import pkgutil
from functools import cache

import mustanad_contracts
from mustanad_contracts.event import Event


@cache
def all_events() -> tuple[type[Event], ...]:
    """The events that this package defines, by type."""
    for module in pkgutil.iter_modules(mustanad_contracts.__path__):
        if not module.name.startswith("_"):
            importlib.import_module(f"mustanad_contracts.{module.name}")
    own = (kind for kind in Event.__subclasses__() if kind.__module__.startswith("mustanad_contracts."))
    return tuple(sorted(own, key=lambda kind: kind.event_type))
