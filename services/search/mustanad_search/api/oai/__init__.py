"""OAI-PMH 2.0: the authorities, and each library's corrected records."""
