"""Drafts of a heading in the other script, by ALA-LC and from the words that pairs of headings teach."""

from mustanad_cataloguing.romanising.drafts import Draft, draft_heading, is_translation, lookup_keys
from mustanad_cataloguing.romanising.learning import learn_pair
from mustanad_cataloguing.romanising.lexicon import Counts, Lesson, count_lessons

__all__ = ["Counts", "Draft", "Lesson", "count_lessons", "draft_heading", "is_translation", "learn_pair", "lookup_keys"]
