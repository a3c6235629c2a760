"""The counts from which a heading is drafted in the other script: what the catalogue's own 880 pairs teach."""

from collections import Counter
from collections.abc import Sequence

from mustanad_authority.domain.model import Name, add_count
from mustanad_authority.storage.session import Session
from mustanad_cataloguing.romanising import Counts, Lesson, learn_pair, lookup_keys
from mustanad_marc.headings import NAME_TYPES, heading_script
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, fields_from_data
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Reader
from mustanad_text.scripts import ARABIC, LATIN

_WORD_COUNTS = "word_counts"


def _lessons(session: Session, name: Name) -> set[Lesson]:
    if len(name.forms) < 2 or name.type not in NAME_TYPES or not name.active:
        return set()
    forms = [
        form for form in fields_from_data(name.forms) if not name.doubted or conflict_key(form) not in name.doubted
    ]
    first = {heading_script(form): form for form in reversed(forms)}
    return session.memo.call(learn_pair, first[ARABIC], first[LATIN]) if ARABIC in first and LATIN in first else set()


async def update_word_counts(session: Session, names: Sequence[Name]) -> None:
    """Count what these names teach now, and take back what they no longer do."""
    steps: Counter[Lesson] = Counter()
    async for name in paced(names):
        lessons, counted = _lessons(session, name), {Lesson(*row) for row in name.romanised}
        if lessons != counted:
            steps.update(lessons)
            steps.subtract(counted)
            name.romanised = sorted(map(list, lessons))
            session.names.save(name.id)
    changes = [(key, lesson.entry, step) for lesson, step in steps.items() if step for key in lesson.keys]
    documents = await session.work.get_many(_WORD_COUNTS, {key for key, _, _ in changes})
    for key, entry, step in changes:
        add_count(documents.setdefault(key, {}), entry, step)
    for key, document in documents.items():
        if document:
            session.work.put(_WORD_COUNTS, key, document)
        else:
            session.work.delete(_WORD_COUNTS, key)


async def read_word_counts(reader: Reader, heading: Field) -> Counts:
    """Read the counts that a draft of this heading needs."""
    return await reader.get_many(_WORD_COUNTS, lookup_keys(heading))
