"""The background jobs that read a file into the catalogue, revert it, or withdraw records."""
