"""The filing policy, and the rows that a record gives under it. Nothing here does I/O."""
