"""The HTTP routes of the authority service."""
