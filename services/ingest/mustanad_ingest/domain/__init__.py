"""Contributions, verdicts and the rules for admitting a record. Nothing here does I/O."""
