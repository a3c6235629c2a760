"""Two assertions that every rule is stated in."""

from itertools import pairwise

from mustanad_filing import Entry, sort_key


def person(text, **more):
    return Entry(text, "person", **more)


def keys(entries, kind, rules, filer):
    key = filer.key if filer else sort_key
    return [key(Entry(entry, kind) if isinstance(entry, str) else entry, rules) for entry in entries]


def in_order(*entries, kind="title", rules="nli-fa", filer=None):
    found = keys(entries, kind, rules, filer)
    wrong = [pair for pair, (a, b) in zip(pairwise(entries), pairwise(found), strict=True) if not a < b]
    assert wrong == []


def alike(*entries, kind="title", rules="nli-fa", filer=None):
    found = keys(entries, kind, rules, filer)
    assert [entry for entry, key in zip(entries, found, strict=True) if key != found[0]] == []
