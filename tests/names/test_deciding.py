"""Shortlists, the choice among authorities, and the partition of linked names."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_names import MAX_POSTING, Profile, cluster, clustering, decide, profile, shortlist
from tests.support.persons import groups, name, person

ROMANISED = "Ziftāwī, ʻAbd al-Sattār"
BARE = "الزفتاوي، عبد الستار"
ELDER, YOUNGER = "Ziftāwī, ʻAbd al-Sattār, 1801-1870", "Ziftāwī, ʻAbd al-Sattār, 1920-1990"
PROFILES = {"bare": person(BARE), "elder": person(ELDER), "younger": person(YOUNGER)}


def test_a_shortlist_prefers_rare_keys_ignores_full_lists_and_is_bounded():
    many = [f"n{number}" for number in range(MAX_POSTING)]
    assert shortlist(person(BARE), {"full": many}) == []
    found = shortlist(person(BARE), {"common": many[:15], "rare": ["n14"]}, limit=3)
    assert found == ["n14", "n0", "n1"]


def test_the_only_fit_is_matched():
    decision = decide(person(BARE), {"a": [person(ELDER)], "b": [person("Ziftāwī, Kamāl")]})
    assert (decision.match, [one.id for one in decision.ranked]) == ("a", ["a", "b"])


def test_two_equal_fits_share_the_probability_and_neither_is_matched():
    decision = decide(person(BARE), {"a": [person(ELDER)], "b": [person(YOUNGER)]})
    assert decision.match is None
    assert all(0.4 < one.score < 0.5 for one in decision.ranked)


def test_a_conflict_with_any_member_bars_the_match():
    assert decide(person(YOUNGER), {"a": [person(BARE)]}).match == "a"
    assert decide(person(YOUNGER), {"a": [person(BARE), person(ELDER)]}).match is None


def test_no_candidates_give_no_match():
    assert decide(person(BARE), {}) == ([], None)


def test_a_name_that_fits_two_conflicting_people_joins_neither():
    assert groups(ELDER, BARE) == [[0, 1]]
    assert groups(ELDER, BARE, YOUNGER) == [[0], [1], [2]]


def test_a_clear_lead_settles_it():
    links = [("bare", "elder", 0.999), ("bare", "younger", 0.95)]
    assert cluster(PROFILES, links) == [["bare", "elder"], ["younger"]]


def test_no_chain_joins_names_that_contradict_each_other():
    profiles = {"a": person(f"{BARE} خليل"), "b": person(BARE), "c": person(ROMANISED), "d": person(f"{BARE} يوسف")}
    found = cluster(profiles, [("a", "b", 0.99), ("b", "c", 0.98), ("c", "d", 0.97)])
    assert found == [["a", "b", "c"], ["d"]]


def test_an_authority_joins_rival_names_only_through_its_tracings():
    one, other = f"{BARE} خليل", f"{BARE} يوسف"
    assert groups(name(one, variants=[other]), one, other) == [[0, 1, 2]]
    assert [1, 2] not in [group[-2:] for group in groups(name(BARE, variants=["أبو النور"]), one, other)]


def test_a_qualified_name_does_not_part_a_heading_from_its_880_pair():
    profiles = {"alone": person(ROMANISED), "paired": person(ROMANISED, BARE), "engineer": person(f"$a{BARE}$c(مهندس)")}
    links = [("paired", "engineer", 0.999), ("alone", "paired", 0.99)]
    assert cluster(profiles, links) == [["alone", "paired"], ["engineer"]]


def test_a_heading_never_bridges_two_established_records_of_one_library():
    ours = [name(BARE, established_by="AUB"), name(ROMANISED, established_by="AUB")]
    assert all(not {0, 1} <= set(group) for group in groups(*ours, ELDER))


def test_a_cataloguers_decisions_outrank_conflicts_and_links():
    assert cluster(PROFILES, [], same=[("younger", "elder")]) == [["bare"], ["elder", "younger"]]
    assert cluster(PROFILES, [("bare", "elder", 0.999)], different=[("elder", "bare")]) == [[one] for one in PROFILES]


def test_parting_a_name_from_one_namesake_frees_it_to_join_the_other():
    links = [("bare", "elder", 0.97), ("bare", "younger", 0.97)]
    assert cluster(PROFILES, links, different=[("bare", "elder")]) == [["bare", "younger"], ["elder"]]


MANY = {**PROFILES, "romanised": person(ROMANISED), "died": person(f"{BARE}، ت. 1870")}
IDS = st.sampled_from(sorted(MANY))


@given(st.lists(st.tuples(IDS, IDS, st.sampled_from([0.91, 0.95, 0.999])), max_size=8), st.randoms())
def test_the_partition_ignores_order_and_never_holds_a_conflict(links, chance):
    links = [link for link in links if {*link[:2]} not in ({"elder", "younger"}, {"died", "younger"})]
    found = cluster(MANY, links)
    turned = [(b, a, score) for a, b, score in chance.sample(links, len(links))]
    assert cluster(dict(reversed(MANY.items())), turned) == found
    assert sorted(member for group in found for member in group) == sorted(MANY)
    assert not any("younger" in group and {"elder", "died"} & set(group) for group in found)


def crowd(size, **others):
    """Undated names that are each linked to the next two, and some more names, which the caller links."""
    profiles = {f"n{number:04}": person(ROMANISED if number % 2 else BARE) for number in range(size)}
    ids = list(profiles)
    links = [(one, other, 0.99) for step in (1, 2) for one, other in zip(ids, ids[step:], strict=False)]
    return profiles | others, links


def together(found, one, other):
    return any(one in group and other in group for group in found)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (person(ELDER), person(YOUNGER)),
        (person(f"{BARE} خليل"), person(f"{BARE} يوسف")),
        (name(BARE, established_by="AUB"), name(ROMANISED, established_by="AUB")),
    ],
    ids=["dates", "fathers", "established"],
)
def test_a_crowd_does_not_bridge_two_names_that_cannot_be_one(one, other):
    ends = [end if isinstance(end, Profile) else profile(end) for end in (one, other)]
    profiles, links = crowd(2 * clustering.CROWD, x=ends[0], y=ends[1])
    found = cluster(profiles, [*links, ("x", "n0007", 0.98), ("y", "n0200", 0.97)])
    assert len(found) == 2
    assert together(found, "x", "n0200") and ["y"] in found


def test_a_cataloguers_decision_holds_in_a_crowd_in_any_order():
    profiles, links = crowd(2 * clustering.CROWD)
    found = cluster(profiles, links, different=[("n0050", "n0190")])
    assert not together(found, "n0050", "n0190")
    assert len(found) == 2
    turned = [(b, a, score) for a, b, score in reversed(links)]
    assert cluster(dict(reversed(profiles.items())), turned, different=[("n0190", "n0050")]) == found


def test_a_name_in_a_crowd_that_fits_two_conflicting_people_is_linked_to_neither():
    profiles, links = crowd(2 * clustering.CROWD, x=person(ELDER), y=person(YOUNGER))
    found = cluster(profiles, [*links, ("x", "n0007", 0.97), ("y", "n0007", 0.97)])
    assert ["x"] in found and ["y"] in found


def test_the_comparisons_in_a_crowd_grow_with_its_size_and_not_with_the_square(monkeypatch):
    compared = []
    compare = clustering.compare
    monkeypatch.setattr(clustering, "compare", lambda *pair: compared.append(pair) or compare(*pair))
    assert len(cluster(*crowd(600))) == 1
    assert len(compared) < 10 * 600
