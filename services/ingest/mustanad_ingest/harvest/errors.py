"""Why a harvest cannot go on."""


class HarvestError(Exception):
    """Asking again will not help until someone mends something."""


class ClientError(HarvestError):
    """An HTTP status of the 400s, with no OAI-PMH in its body."""


class TransientError(HarvestError):
    """It may work if it is tried again: after `wait` seconds, where the repository has said so."""

    def __init__(self, reason: str, wait: float | None = None) -> None:
        super().__init__(reason)
        self.wait = wait


class ProtocolError(HarvestError):
    """The repository has answered with one of OAI-PMH's own errors."""

    def __init__(self, code: str, said: str) -> None:
        super().__init__(f"The repository answered {code}: {said}" if said else f"The repository answered {code}.")
        self.code = code
