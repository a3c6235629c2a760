from mustanad_cataloguing import (
    check_in_file,
    check_subject,
    check_subjects,
    index_keys,
    lookup_of,
    needed_keys,
    replacement,
    replacement_keys,
    subject_keys,
    subjects_keys,
)
from tests.cataloguing.shorthand import field, fixed, record
from tests.cataloguing.test_findings import IN_FILE

DELETED = "LDR 00000dz  a2200000n  4500"


def rules(first, *others):
    return [(f.rule, f.severity) for f in check_in_file(first, lookup_of([first, *others]))]


def fetched_in_batches(own, file):
    """As a service does it: only the keys asked for, until no key is new."""
    index, answers = lookup_of(file), {}
    while keys := needed_keys(own, [found for records in answers.values() for found in records]) - set(answers):
        answers |= {key: index.get(key, []) for key in keys}
    return answers


def test_the_keys_asked_for_are_enough_for_every_check():
    for fields in IN_FILE.values():
        own, *others = (record(*each) for each in fields)
        assert check_in_file(own, fetched_in_batches(own, others)) == check_in_file(own, lookup_of(others)) != []


def test_a_long_cycle_is_found_by_climbing():
    terms = [record(rf"150 \\$aterm {n}", rf"550 \\$wg$aterm {(n + 1) % 6}") for n in range(6)]
    assert [f.rule for f in check_in_file(terms[0], fetched_in_batches(terms[0], terms))] == ["MA-88"]
    assert rules(terms[0], *terms[1:5], record(r"150 \\$aterm 5")) == []


def test_a_cycle_higher_up_is_not_blamed_on_a_term_below_it():
    a, b = record(r"150 \\$aA", r"550 \\$wg$aB"), record(r"150 \\$aB", r"550 \\$wg$aA")
    assert rules(record(r"150 \\$aC", r"550 \\$wg$aA"), a, b) == []


def test_headings_conflict_only_within_one_file_and_while_both_live():
    topic = record(fixed(p11="a"), r"150 \\$aخرائط")
    assert rules(topic, record(fixed(p11="a"), r"150 \\$aخرائط.")) == [("MA-135", "error")]
    assert rules(topic, record(fixed(p11="c"), r"150 \\$aخرائط")) == []
    assert rules(topic, record(fixed(p11="a"), r"155 \\$aخرائط")) == []
    assert rules(topic, record(DELETED, fixed(p11="a"), r"150 \\$aخرائط")) == []
    assert index_keys(record(DELETED, r"150 \\$aخرائط")) == set()


def test_a_clash_with_a_provisional_record_is_a_warning():
    name = r"100 0\$aمحمد علي"
    assert rules(record(name), record(fixed(p33="d"), name)) == [("MA-135", "warning")]


def test_a_record_does_not_conflict_with_its_stored_version():
    stored = ("001 m1", "003 Mustanad", r"100 0\$aمحمد علي")
    assert check_in_file(record(*stored, r"667 \\$aNote"), lookup_of([record(*stored)])) == []


def test_a_link_resolves_by_id_even_a_former_one_and_without_the_pseudonym_note():
    own = record("001 m1", r"100 1\$aحداد، سمير", r"500 0\$aاسم قديم$0(Mustanad)m9", r"500 0\$aراصد،$cاسم مستعار")
    merged = record("001 m2", r"035 \\$z(Mustanad)m9", r"100 0\$aاسم جديد", r"500 1\$aس.$0(Mustanad)m1")
    assert rules(own, merged, record(r"100 0\$aراصد", r"500 1\$aحداد، سمير")) == []


def test_a_jurisdiction_established_as_a_place_is_a_parent():
    assert rules(record(r"110 1\$aمصر.$bوزارة الري"), record(r"151 \\$aمصر")) == []


def test_a_code_answers_a_designator_and_any_later_answers_any_earlier():
    old = record(r"110 2\$aجمعية الفجر", r"510 2\$wr$iنتاج اندماج :$aجمعية النور")
    assert rules(old, record(r"110 2\$aجمعية النور", r"510 2\$wa$aجمعية الفجر")) == []


def test_a_subject_is_checked_from_its_longest_established_part():
    file = [
        record(fixed(p06=" "), r"150 \\$aالزراعة"),
        record(fixed(p06="i"), r"150 \\$aالزراعة$xتمويل"),
        record(fixed(p09="d"), r"185 \\$vدوريات"),
        record(r"151 \\$aتونس"),
        record(r"151 \\$aمصر$xتجارة"),
    ]

    def found(text):
        heading, index = field(text), lookup_of(file)
        return [f.rule for f in check_subject(heading, {key: index.get(key) for key in subject_keys(heading)})]

    assert found(r"650 \4$aالزراعة$xتمويل$zمصر$zطنطا$y1900-1950$vدوريات.") == []
    assert found(r"650 \4$aالزراعة$zمصر") == ["MA-74"]
    assert found(r"650 \4$aالزراعة$xدوريات") == ["MA-75"]
    assert found(r"651 \4$aتونس$xتجارة") == []
    assert found(r"650 \4$aالزراعة$xتجارة") == ["MA-75"]


def test_the_subjects_of_a_book_are_checked_each_in_its_place():
    book = record(r"245 00$aX", r"650 \4$aالري", r"650 \4$aالري$xمجهول", r"690 \\$aX$xY")
    index = lookup_of([record(r"150 \\$aالري")])
    findings = check_subjects(book, {key: index.get(key) for key in subjects_keys(book)})
    assert [(f.rule, f.tag, f.occurrence) for f in findings] == [("MA-75", "650", 2)]


def test_a_replaced_record_passes_to_the_one_record_that_it_names_or_that_traces_it():
    def taking_over(note, *file, status="x"):
        old = record(f"LDR 00000{status}z  a2200000n  4500", "001 m1", r"150 \\$aالتليفون", *note)
        index = lookup_of(file)
        return replacement(old, {key: index.get(key) for key in replacement_keys(old)})

    tracing = record("001 m2", r"150 \\$aالهاتف", r"450 \\$aالتليفون")
    other = record("001 m3", r"150 \\$aالاتصالات")
    assert taking_over([], tracing, other) == taking_over([r"682 \\$aالهاتف"], tracing, other) == tracing
    assert taking_over([r"682 \\$aالاتصالات."], other) == taking_over([r"682 \\$aX$0(Mustanad)m3"], other) == other
    assert taking_over([r"682 \\$aالاتصالات"], tracing, other) is None
    assert taking_over([], other) is None
    assert taking_over([], tracing, status="s") is None
