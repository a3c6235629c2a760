"""What a catalogue knows of its own size, and of how often it has met a word or a co-author."""

from collections.abc import Mapping
from dataclasses import dataclass, field

#: The shipped odds hold in a catalogue of up to this many personal names.
FITTED_SIZE = 25_000
#: A co-author on this many records counts for half, and on that many for nothing.
BUSY_FROM, UBIQUITOUS_FROM = 5, 20


@dataclass(frozen=True, slots=True)
class Census:
    people: int = 0
    """How many personal names there are."""
    bearers: Mapping[str, int] = field(default_factory=dict)
    """How many of them are filed under a key. Only the keys of `counted_keys` are asked for."""
    records: Mapping[str, int] = field(default_factory=dict)
    """On how many records a co-author stands, by its key in a `Context`. Those under `BUSY_FROM` may be left out."""

    @property
    def crowding(self) -> float:
        """How many times as many namesakes there are as where the model was fitted."""
        return max(1.0, self.people / FITTED_SIZE)

    def worth_of(self, associate: str) -> float:
        """The share of a rare co-author's weight that this one has."""
        return worth_of_associate(self.records.get(associate, 0))


NO_CENSUS = Census()


def worth_of_associate(records: int) -> float:
    """Return the weight, from 0 to 1, of a co-author who is on this many records."""
    return 0.0 if records >= UBIQUITOUS_FROM else 0.5 if records >= BUSY_FROM else 1.0
