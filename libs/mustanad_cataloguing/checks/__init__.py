"""The checks of a record, by topic. Each yields findings, whose wording is in `wording`."""
