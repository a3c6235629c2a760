"""Reading a whole browse list, as a client would."""


def pages(get, direction="next", **params):
    """`get` takes a path and parameters, and returns JSON."""
    page = get("/v1/browse", **params)
    yield page
    while page[direction]:
        page = get("/v1/browse", **params | {"cursor": page[direction]})
        yield page


def whole_list(get, **params):
    return [row for page in pages(get, **params) for row in page["results"]]


def expected_entries(records_by_library, rules):
    """What the library of filing rules makes of the records, with no service involved: (key, library, 001, heading)."""
    from mustanad_filing import call_numbers, record_entries, sort_key

    found = []
    for library, records in records_by_library.items():
        for record in records:
            if rules in ("dewey", "lcc"):
                entries = [(text, text) for scheme, text in call_numbers(record) if scheme == rules]
            else:
                entries = [(filed.entry, filed.heading) for filed in record_entries(record)]
            number = record.control("001").strip()
            found += [(sort_key(entry, rules).hex()[:1010], library, number, text[:600]) for entry, text in entries]
    return sorted(found)


def check_catalogue(get, records_by_library, rules, limit):
    """Every entry of the records is shown exactly once, in order. Returns how many there are."""
    rows = whole_list(get, rules=rules, index="catalogue", limit=limit)
    keys = [row["key"] for row in rows]
    assert keys == sorted(keys)
    shown = [(r["key"], r["library"], r["record"], r["heading"]) for r in rows if r["library"] in records_by_library]
    assert sorted(shown) == expected_entries(records_by_library, rules)
    return len(shown)
