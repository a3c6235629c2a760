"""The two kinds of failure that the runtime tells apart from a fault in a handler."""


class UnavailableError(Exception):
    """The store or the bus cannot be used just now. The same work may be tried again."""


class SetupError(Exception):
    """The service cannot start as it is set up. The message says what to do."""
