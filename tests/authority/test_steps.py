"""Each step of the pipeline keeps to what it declares."""

import copy
from dataclasses import fields

from mustanad_authority.pipeline import runner
from mustanad_authority.storage.pending import PendingWork
from tests.authority.headings import ADONIS, MAHFUZ, MAHFUZ_ENGLISH, MAHFUZ_LATIN, SAID, TAHA
from tests.authority.reference import NICKNAME, POET, drop, load
from tests.support.records import authority, book

LISTS = {field.name for field in fields(PendingWork)}
#: What `intake` and the commands mark before the first step.
MARKED_BEFORE = {
    "changed_names",
    "changed_contexts",
    "changed_libraries",
    "survivors",
    "to_link",
    "to_match",
    "unmerged",
}


class Watched:
    """Stands in for `PendingWork`, and notes which lists are touched."""

    def __init__(self, pending):
        vars(self).update(pending=pending, touched=set())

    def __getattr__(self, name):
        self.touched.add(name)
        return getattr(self.pending, name)

    def __setattr__(self, name, value):
        setattr(self.pending, name, value)


def test_a_step_comes_after_all_that_mark_what_it_needs():
    marked = set(MARKED_BEFORE)
    for place, step in enumerate(runner.STEPS):
        later = {name for other in runner.STEPS[place + 1 :] for name in other.marks}
        assert step.needs <= marked and step.needs.isdisjoint(later), step.run.__name__
        marked |= step.marks
    assert marked == LISTS == {name for step in runner.STEPS for name in step.needs}


def test_a_step_touches_only_what_it_declares(file, monkeypatch):
    changed = set()

    def watched(step):
        async def run(session):
            pending = session.pending
            before = {name: copy.copy(getattr(pending, name)) for name in LISTS}
            session.pending = watcher = Watched(pending)
            await step.run(session)
            session.pending = pending
            marked = {name for name in LISTS if getattr(pending, name) != before[name]}
            assert marked <= step.marks and watcher.touched <= step.needs | step.marks, step.run.__name__
            changed.update(marked)

        return step._replace(run=run)

    monkeypatch.setattr(runner, "STEPS", tuple(map(watched, runner.STEPS)))
    mahfuz, adonis, said = file.add(1, MAHFUZ_LATIN), file.add(2, ADONIS), file.add(3, SAID)
    file.add(1, MAHFUZ_ENGLISH)
    file.send("B", book(1, MAHFUZ, r"=650  \7$aالرواية"), book(2, MAHFUZ_LATIN), authority(1, r"=150  \\$aالرواية"))
    file.undo(file.split(mahfuz, [file.name_with("نجيب"), file.name_with("Najīb")]))
    file.undo(file.merge(adonis, said))
    file.add(4, TAHA)
    file.send("A", authority(1, r"=100  0\$aعميد الأدب", TAHA.replace("=100", "=400")), trusted=False)
    file.send("A", authority(1, r"=100  0\$aعميد الأدب"), trusted=False)
    load(file, POET)
    file.add(5, NICKNAME)
    drop(file, POET)
    assert changed == {name for step in runner.STEPS for name in step.marks}
