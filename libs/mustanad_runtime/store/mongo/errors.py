"""Telling MongoDB's failures apart."""

from collections.abc import Iterator
from contextlib import contextmanager

from pymongo.errors import BulkWriteError, ConfigurationError, DocumentTooLarge, OperationFailure, PyMongoError

from mustanad_runtime.errors import TooLargeError, UnavailableError

_SNAPSHOT_TOO_OLD = 239
_DUPLICATE_KEY = 11000
#: A document; a transaction, for the oplog (257) or for the storage engine's cache (388).
_TOO_LARGE = {10334, 17419, 17420, 257, 388}


def _codes(error: PyMongoError) -> set[int | None]:
    if isinstance(error, BulkWriteError):
        return {one["code"] for one in error.details["writeErrors"]}
    return {error.code} if isinstance(error, OperationFailure) else set()


def first_duplicate(error: BulkWriteError) -> int | None:
    """Return the place of the write at which a bulk stopped, if it stopped only because that one's key exists."""
    if _codes(error) != {_DUPLICATE_KEY} or error.details["writeConcernErrors"]:
        return None
    return int(error.details["writeErrors"][0]["index"])


def lacks_sessions(error: Exception) -> bool:
    """Tell whether the driver refused a session, in this error or its cause.

    With `directConnection` it may connect to a member that is still starting. It then takes that connection to have no
    sessions for as long as it is open.
    """
    return any(
        isinstance(one, ConfigurationError) and "Sessions are not supported" in str(one)
        for one in (error, error.__cause__)
    )


@contextmanager
def reaching_the_server() -> Iterator[None]:
    """Raise `TooLargeError` for what no retry can store, and `UnavailableError` for any other failure."""
    try:
        yield
    except DocumentTooLarge as error:
        raise TooLargeError(f"too large for MongoDB: {error}") from error
    except PyMongoError as error:
        if _codes(error) & _TOO_LARGE:
            raise TooLargeError(f"too large for MongoDB: {str(error)[:300]}") from error
        if _SNAPSHOT_TOO_OLD in _codes(error):
            advice = "raise minSnapshotHistoryWindowInSeconds on the servers above the time that a backup takes"
            raise UnavailableError(f"MongoDB no longer has the snapshot: {advice}") from error
        raise UnavailableError(f"MongoDB: {str(error)[:300]}") from error
