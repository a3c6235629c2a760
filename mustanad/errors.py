"""How a command fails."""


class CommandError(Exception):
    """The command cannot do its work. The message is the one line that the user sees."""
