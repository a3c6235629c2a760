"""Proposals in clusters, deciding many as one change, and choosing another form as the heading."""

import pytest

from mustanad_authority.commands.edit import prefer_form
from mustanad_authority.commands.review import decide_proposals
from mustanad_authority.pipeline.proposals import PROPOSALS, proposal_id
from mustanad_authority.pipeline.review_queue import Filter, read_page
from mustanad_authority.storage import reviewers
from mustanad_authority.storage.collections import META
from mustanad_authority.storage.worklist import FLAWED
from mustanad_cataloguing import Policy
from mustanad_marc.mnemonic import format_field
from mustanad_runtime.errors import InvalidError, NotFoundError

NAMES = ("علي، محمد", "علي، محمد،$d1901-1970", "علي، محمد،$d1950-", "حسن، أحمد", "حسن، أحمد،$d1920-1990")


@pytest.fixture
def pairs(file):
    """A bare name that fits two dated people, and another that fits one."""
    bare, elder, younger, one, other = (file.add(n, rf"=100  1\$a{name}") for n, name in enumerate(NAMES))
    pairs = proposal_id(bare, elder), proposal_id(bare, younger), proposal_id(one, other)
    assert set(file.store.all(PROPOSALS)) == set(pairs)
    return pairs


def page(file, wanted=Filter(), cursor=None, limit=10, taken=()):  # noqa: B008
    return file.run(lambda session: read_page(session, wanted, cursor, limit, taken, clustered=True))


def decide(file, accept=(), reject=()):
    return file.command("review", lambda editor: decide_proposals(editor, accept, reject))


def state(file):
    proposals = {id: (one["score"], one["doubts"]) for id, one in file.store.all(PROPOSALS).items()}
    return proposals, [(file.link(n), file[file.link(n)].heading) for n in range(len(NAMES))]


def test_each_cluster_comes_whole_and_once_however_it_is_paged(file, pairs):
    first = page(file, limit=1)
    second = page(file, cursor=first.next, limit=1)
    assert sorted(map(sorted, first.clusters + second.clusters)) == [sorted(pairs[:2]), [pairs[2]]]
    assert second.next is None


def test_a_cluster_that_a_colleague_has_begun_is_left_out(file, pairs):
    assert page(file, taken={pairs[1]}).clusters == [[pairs[2]]]


@pytest.mark.parametrize(
    ("wanted", "count"),
    [
        (Filter(doubt="common", library="A", type="person", min_score=0.3), 2),
        (Filter(doubt="spelling"), 0),
        (Filter(library="B"), 0),
        (Filter(type="meeting"), 0),
        (Filter(min_score=0.95), 0),
        (Filter(max_score=0.2), 0),
    ],
)
def test_filters(file, pairs, wanted, count):
    assert len(page(file, wanted).clusters) == count


def test_one_undo_reverses_a_whole_review_and_its_counts(file, pairs):
    before = state(file)
    change = decide(file, [pairs[0], pairs[2]], [pairs[1]])
    assert (file.link(0), file.link(3), file.store.all(PROPOSALS)) == (file.link(1), file.link(4), {})
    assert file.link(2) != file.link(0)
    counts = file.run(lambda session: reviewers.read_decisions(session.work))["tester"]
    assert (counts["accepted"], counts["rejected"]) == (2, 1)
    file.undo(change)
    assert (state(file), file.history("part")) == (before, [])
    counts = file.run(lambda session: reviewers.read_decisions(session.work))["tester"]
    assert (counts["accepted"], counts["rejected"]) == (0, 0)


def test_a_selection_that_would_join_two_people_or_is_stale_changes_nothing(file, pairs):
    before = state(file)
    with pytest.raises(InvalidError, match="conflict"):
        decide(file, pairs)
    with pytest.raises(InvalidError, match="marked as different"):
        decide(file, [pairs[2]], [pairs[2]])
    with pytest.raises(NotFoundError):
        decide(file, [pairs[2], "m98-m99"])
    assert state(file) == before


def prefer(file, id, text, parallel=False):
    async def operation(editor):
        await prefer_form(editor, await editor.open(id), text, parallel=parallel)

    return file.command("edit", operation)


def preferred(file, id):
    return [form["text"] for form in file[id].published["forms"] if form["role"] != "variant"]


@pytest.fixture(params=["7XX", "880"])
def taha(file, request):
    file.store.commit({META: {"policy": Policy(other_scripts=request.param).to_data()}})
    forms = ["1\\$aحسين، طه،", "1\\$aحسين، طه،", "0\\$aطه حسين،", "1\\$aḤusayn, Ṭāhā,", "1\\$aHussein, Taha,"]
    (id,) = {file.add(n, f"=100  {form}$d1889-1973") for n, form in enumerate(forms)}
    assert preferred(file, id) == ["حسين، طه، 1889-1973", "Ḥusayn, Ṭāhā, 1889-1973"]
    return id


@pytest.mark.parametrize(
    ("text", "parallel", "expected"),
    [
        ("طه حسين، 1889-1973", False, ["طه حسين، 1889-1973", "Ḥusayn, Ṭāhā, 1889-1973"]),
        ("Hussein, Taha, 1889-1973", True, ["حسين، طه، 1889-1973", "Hussein, Taha, 1889-1973"]),
        ("Hussein, Taha, 1889-1973", False, ["Hussein, Taha, 1889-1973", "حسين، طه، 1889-1973"]),
        ("Ḥusayn, Ṭāhā, 1889-1973", False, ["Ḥusayn, Ṭāhā, 1889-1973", "حسين، طه، 1889-1973"]),
    ],
)
def test_a_form_becomes_the_heading_and_no_form_is_lost(file, taha, text, parallel, expected):
    before = [format_field(field) for field in file[taha].record.fields]
    forms = {form["text"] for form in file[taha].published["forms"]}
    change = prefer(file, taha, text, parallel)
    assert (preferred(file, taha), {form["text"] for form in file[taha].published["forms"]}) == (expected, forms)
    file.undo(change)
    assert [format_field(field) for field in file[taha].record.fields] == before


def test_the_worklist_has_the_most_used_first_and_a_choice_settles_a_dispute(file):
    garbled = file.add(1, r"=100  1\$aZaydān, Jirj_ī")
    file.add(2, r"=100  1\$aTaymūr, Maḥmūd,$d1894-1973")
    disputed = file.add(3, r"=100  1\$aTaymūr, Maḥmūd,$d1894-1974")

    def listed():
        return [(key.partition("/")[2], row["flaws"]) for key, row in sorted(file.store.all(FLAWED).items())]

    assert listed() == [(disputed, ["unsettled"]), (garbled, ["garbled-name"])]
    prefer(file, disputed, file[disputed].heading)
    file.withdraw(1)
    assert listed() == []
