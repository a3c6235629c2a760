"""The HTTP API, with the SRU and OAI-PMH protocols."""
