"""The layout of a body's drawings and of the charts."""

import pytest

from mustanad_console import charts, drawings


def graph(kind, *edges):
    keys = dict.fromkeys("".join(edges))
    return {
        "nodes": [{"key": key, "start_year": 1900 + ord(key)} for key in keys],
        "edges": [{"source": source, "target": target, "kind": kind} for source, target in edges],
    }


def outline(branches):
    return "".join(one.node["key"] + (f"({outline(one.branches)})" if one.branches else "") for one in branches)


@pytest.mark.parametrize(
    ("edges", "generations"),
    [
        (("bc", "ab"), "a b c"),
        (("ac", "bc", "cd", "ce"), "ab c de"),
        (("ab", "bc", "ac"), "a b c"),
        (("ba", "ab"), "a b"),
    ],
)
def test_names_are_drawn_in_order_of_time(edges, generations):
    drawn = drawings.succession(graph("history", *edges))
    assert " ".join("".join(node["key"] for node in generation) for generation in drawn) == generations


@pytest.mark.parametrize(
    ("edges", "tree"),
    [(("bc", "ab", "bd"), "a(b(cd))"), (("ac", "bc", "cd"), "a(c(d))b(c)"), (("ab", "ba"), "a(b(a))")],
)
def test_a_hierarchy_is_drawn_from_the_top_and_a_cycle_ends(edges, tree):
    assert outline(drawings.hierarchy(graph("hierarchy", *edges))) == tree
    assert drawings.succession(graph("hierarchy", *edges)) == []


def test_a_service_that_was_down_leaves_a_gap_in_its_line():
    chart = charts.line_chart([(0, {"search": 0}), (50, {}), (100, {"search": 40})], ["search"])
    assert chart.lines == {"search": [[(charts.LEFT, charts.BOTTOM)], [(charts.RIGHT, charts.TOP)]]}


@pytest.mark.parametrize(("age", "period"), [(600, "minute"), (7200, "hour"), (5 * 86400, "day"), (60 * 86400, "week")])
def test_bars_reach_back_to_the_first_contribution(age, period):
    now = 1_800_000_030
    chart = charts.bar_chart([(now - age, 5), (now - 1, 2), (now, 1)], now)
    assert (chart.period, [bar.value for bar in chart.bars]) == (period, [5, 3])
