"""What every service stands on: bus, store, outbox, consumers, settings, tokens, logs, health and metrics."""
