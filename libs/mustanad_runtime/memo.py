"""Keeping the results of pure functions, for work that may have to be done twice."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")


class Memo:
    """It lasts for one batch, so it needs no limit. Callers share a result, and must not change it."""

    def __init__(self) -> None:
        self._results: dict[Hashable, Any] = {}

    def call(self, function: Callable[..., T], *arguments: Hashable) -> T:
        """Call a function, unless it has had these arguments."""
        return self.keyed(lambda: arguments, function, *arguments)

    def keyed(self, key: Callable[[], Hashable], function: Callable[..., T], *arguments: object) -> T:
        """Call a function, unless it has had arguments with this key. That must cover all that it reads of them."""
        whole = function, key()
        if whole not in self._results:
            self._results[whole] = function(*arguments)
        result: T = self._results[whole]
        return result

    def of_object(self, function: Callable[[Any], T], argument: object) -> T:
        """Call a function, unless it has had this very object. An equal one will not do."""
        whole = function, id(argument)
        if whole not in self._results:
            self._results[whole] = function(argument), argument  # Holding it keeps its id from being used again.
        result: T = self._results[whole][0]
        return result


class _NoMemo(Memo):
    def call(self, function: Callable[..., T], *arguments: Hashable) -> T:
        return function(*arguments)

    def keyed(self, key: Callable[[], Hashable], function: Callable[..., T], *arguments: object) -> T:
        return function(*arguments)

    def of_object(self, function: Callable[[Any], T], argument: object) -> T:
        return function(argument)


NO_MEMO: Memo = _NoMemo()
"""For work that is done once. It keeps nothing, and works out no key."""
