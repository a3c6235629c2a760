"""Remembering what a rule made of a word, since a catalogue uses the same words over and over."""

from collections.abc import Callable
from typing import TypeVar

Answer = TypeVar("Answer")
_MAX_WORDS = 60_000
_LONGEST_WORD = 80


class Memo(dict[str, Answer]):
    """`memo[word]` is `rule(word)`, at the cost of one look-up after the first time. Its size is bounded."""

    def __init__(self, rule: Callable[[str], Answer]) -> None:
        super().__init__()
        self._rule = rule

    def __missing__(self, word: str) -> Answer:
        answer = self._rule(word)
        if len(word) <= _LONGEST_WORD:
            if len(self) >= _MAX_WORDS:
                self.clear()
            self[word] = answer
        return answer
