"""Moving events between a service and the bus: the outbox, consumers and dead letters."""
