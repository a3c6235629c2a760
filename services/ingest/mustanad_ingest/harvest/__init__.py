"""Pulling a library's changes and deletions from its OAI-PMH repository."""
