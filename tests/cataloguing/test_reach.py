"""Each finding and offer that the manual lists is given by a route. The applied rules are in applied_rules.py."""

from dataclasses import replace
from itertools import chain

import pytest

from mustanad_marc.mnemonic import format_record, parse_record
from tests.cataloguing.claims import ON_LOADING, cited
from tests.cataloguing.routes import Routes
from tests.cataloguing.shorthand import AUTHORITY, BOOK, cases, record
from tests.cataloguing.test_building import OFFERS
from tests.cataloguing.test_findings import ALONE, COMPLETE, IN_FILE, ON_USE, PLACES, SERIES, TOPIC, fixed

EMPTY = Routes()
#: The cases that test_findings.py leaves to the guides' examples, where they come in passing.
MORE = {
    "MA-7": [r"050 \\$aPJ7501", TOPIC],
    "MA-9": [r"100 10$aHaddad, Samir"],
    "MA-125": [TOPIC, r"750 \\$aAgriculture"],
    "CM-29": [r"110 2\$aالنور"],
    "CM-65": [r"110 1\$aمصر.$bالجيش.$bالفرقة الأولى.$bاللواء الثاني"],
}


def file_of(*records):
    """A file with a member's authority records."""
    file = Routes()
    for number, one in enumerate(records):
        controls = tuple(sorted((dict(one.controls) | {"001": str(number)}).items()))
        file.send("A", replace(one, leader=one.leader or AUTHORITY[4:], controls=controls))
    return file


def typed(one, file=EMPTY):
    """As a new record, and as an edit of one of ours, to which the route adds nothing."""
    lines = format_record(one) if one.leader else [line for line in format_record(one) if line[1:4] != "LDR"]
    ours = [] if one.control("003") else [["=003  Mustanad"]]
    for added in ([], *ours):
        answer = file.call("POST", "/v1/checks", {"mnemonic": "\n".join([*lines, *added])})
        if answer.is_success:
            yield answer.json()


def answers(wanted):
    """What the routes say of each case for a rule that is still wanted."""

    def of(table):
        return (value for name, value in table.items() if name.partition(".")[0] in wanted)

    for fields in chain(of(MORE), of(ALONE), of(COMPLETE)):
        yield from typed(record(*fields))
    for case in cases("invalid", "record"):
        if wanted & {case["rule"] * (case["kind"] == "invalid"), *case.get("expect_warnings", ())}:
            yield from typed(parse_record(case["fields"]), file_of(*map(parse_record, case.get("others", ()))))
    for first, *others in of(IN_FILE):
        yield from typed(record(*first), file_of(*(record(*fields) for fields in others)))
    for manner, places in of(PLACES):
        file = file_of(record(fixed(p06=manner), TOPIC), record(r"151 \\$aطنطا (مصر)", r"781 \4$zمصر$zطنطا"))
        yield file.check(BOOK, r"245 00$aTitle", r"650 \4$aالزراعة" + places)
    for fields in of(ON_USE):
        file = file_of(record(*(line for line in fields if line[:3] != "LDR")))
        yield file.get("/v1/authorities/m1/checks", use="main", year=1950)
    if wanted & {"MA-135", "MA-136"}:
        file = Routes()
        file.add(1, r"=100  1\$aAdib, Ali")
        yield file.check(r"100 1\$aAdib, Ali")
        yield file.check(r"100 1\$aZayn, Umar", r"400 1\$aAdib, Ali")
    if wanted & {"MA-16", "MA-17"}:
        file = Routes()
        ids = [file.add(number, rf"=100  1\$a{name}") for number, name in enumerate(("Adib, Ali", "Zayn, Umar"))]
        file.merge(*ids)
        yield file.get(f"/v1/authorities/{ids[1]}/checks", use="main")
        file.split(ids[0], [file.name_with("Adib")], [file.name_with("Zayn")])
        yield file.get(f"/v1/authorities/{ids[0]}/checks", use="main")


@pytest.mark.parametrize(("column", "severities"), [(1, ("error",)), (2, ("warning", "notice"))])
def test_each_error_and_warning_in_the_manual_is_given_by_a_route(column, severities):
    wanted = cited(column) - ON_LOADING
    for answer in answers(wanted):
        wanted -= {finding["rule"] for finding in answer["findings"] if finding["severity"] in severities}
    assert wanted == set()


def test_each_offer_in_the_manual_is_made_by_a_route():
    made = [EMPTY.check(*fields) for _, fields, _ in OFFERS]
    made.append(file_of(record(fixed(p12="a"), SERIES)).check(BOOK, r"245 00$aTitle", r"490 1\$aكتب للجميع"))
    assert cited(3) - {offer["rule"] for answer in made for offer in answer["offers"]} == set()
