"""The collections of libraries, tokens, uploads, contributions and verdicts."""
