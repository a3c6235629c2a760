"""The failures that the runtime tells apart from a fault in the code: outages, bad set-up, and refused requests."""

from mustanad_i18n import Phrase


class UnavailableError(Exception):
    """The store or the bus cannot be used just now. The same work may be tried again."""


class TooLargeError(ValueError):
    """The store cannot take a document or a commit of this size. Less at a time may succeed."""


class SetupError(Exception):
    """The service cannot work as it or its servers are set up. The message says what to do."""


class RequestError(Exception):
    """A request cannot be met. `web.problems` gives each subclass its HTTP status; `details` join the answer."""

    def __init__(self, message: Phrase, **details: object) -> None:
        super().__init__(message.en)
        self.message, self.details = message, details


class InvalidError(RequestError):
    """The request is wrong in itself, whatever the catalogue holds."""


class NotFoundError(RequestError):
    """The request names something that does not exist."""


class ConflictError(RequestError):
    """The request does not fit the present state of what it names."""


class StaleError(RequestError):
    """What the request would change has changed since the caller read it."""


class ExpiredError(RequestError):
    """The request names something that once existed, and will not return."""


class NotReadyError(RequestError):
    """The service is still building what the request needs."""
