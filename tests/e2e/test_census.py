"""The catalogue's own counts as evidence."""

import pytest

from tests.support.desk import Desk

pytestmark = pytest.mark.long_on_servers


def reasons(catalogue, id):
    (proposal,) = catalogue.get("/v1/proposals", authority=id)["results"]
    return proposal["score"], {reason["code"]: reason["text"] for reason in proposal["reasons"]}


def test_a_body_stops_being_a_co_author_once_it_is_on_many_records(catalogue):
    desk, body = Desk(catalogue), r"=710  2\$aLighthouse College.$bLibraries"
    pair = [[rf"=100  1\$a{name}", f"=245  00$a{title}", body] for name, title in NAMES]
    id, other = desk.load("BUSY", *pair)
    assert id != other
    before, said = reasons(catalogue, id)
    assert "Lighthouse College" in said["associate"]
    desk.load("BUSY", *[[body]] * 20, start=3)
    after, said = reasons(catalogue, id)
    assert after < before and "associate" not in said


NAMES = (("Ḥaddād, Jūrj", "Salt roads"), ("Ḥaddād, Jūrj Marʻī, 1910-", "Copper lamps"))
