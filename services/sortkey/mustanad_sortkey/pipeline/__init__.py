"""Filing each record and authority as it arrives, and again when the rules change."""
