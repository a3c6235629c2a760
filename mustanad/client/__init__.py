"""How a command reaches a catalogue: the API client, and the ways to connect it."""
