"""The ingest service: member libraries, their contributions as received, and a verdict for each record."""
