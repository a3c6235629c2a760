"""What one library's mistake can do to another's headings. Each test has libraries and people of its own."""

from itertools import count

import pytest

from tests.support.members import Member
from tests.support.records import authority, book
from tests.support.states import faults
from tools.harness.catalogue import checked

NUMBERS = count(1)


@pytest.fixture(scope="module", autouse=True)
def sound(catalogue):
    yield
    assert faults(catalogue) == []


@pytest.fixture
def pair(catalogue):
    number = next(NUMBERS)
    return Member(catalogue, f"A{number}"), Member(catalogue, f"B{number}")


def heading(catalogue, id):
    return catalogue.get(f"/v1/authorities/{id}/record")["heading"]


def proposal(catalogue, one, other):
    found = catalogue.get("/v1/proposals", authority=one)["results"]
    return next((p["id"] for p in found if other in [side["id"] for side in p["authorities"]]), None)


def trust(member, trusted=True):
    checked(member.catalogue.admin.patch(f"/v1/libraries/{member.code}", json={"trusted": trusted}))
    member.catalogue.settle()


def test_an_id_left_in_a_retyped_heading_renames_nobody(catalogue, pair):
    a, b = pair
    b.books(*[r"=100  1\$aZaytūnjī, Fāyiz"] * 20)
    id = b.id(1)
    b.books(rf"=100  1\$aZaytūnjī, Fāyiz$0(Mustanad){id}", start=21)
    before = b.export()
    sent = a.books(rf"=100  1\$aQurqubādhī, Salmá,$d1901-1970$0(Mustanad){id}")
    assert (b.export(), heading(catalogue, id)) == (before, "Zaytūnjī, Fāyiz")
    assert a.id(1) != id and "id-of-another" in a.warnings(sent)


@pytest.mark.parametrize(
    ("trusted", "old", "new"),
    [
        (False, "Ṭanbūrjī, Yūsuf,$d1880-1950", "Baghlūnī, Hind"),
        (True, "Ghandūrjī, Nāṣīf,$d1880-1950", "Ghandūrjī, Nāṣīf,$d1940-2010"),
    ],
)
def test_a_reused_number_leaves_the_id_with_its_entity_and_a_revert_returns_to_it(catalogue, pair, trusted, old, new):
    a, b = pair
    trust(a, trusted)
    a.send([authority(7, rf"=100  1\$a{old}")])
    b.books(rf"=100  1\$a{old}")
    id, before = b.id(1), b.export()
    sent = a.send([authority(7, rf"=100  1\$a{new}"), book(1, rf"=100  1\$a{new}")])
    assert b.export() == before and a.id(1) != id
    assert catalogue.get(f"/v1/authorities/{a.id(1)}/record")["sources"] == [f"{a.code}/7"]
    assert {"number-reused", "replaces-another"} <= a.warnings(sent)
    a.revert(sent)
    assert catalogue.get(f"/v1/authorities/{id}/record")["sources"] == [f"{a.code}/7"]


def test_an_id_that_only_the_reused_record_had_ends_and_comes_back_with_it(catalogue, pair):
    a, _ = pair
    a.send([authority(1, r"=100  1\$aSaffārīnjī, Bashshār")])
    (id,) = (hit["id"] for hit in catalogue.get("/v1/search", q="Saffārīnjī")["results"])
    sent = a.send([authority(1, r"=100  1\$aMurabbānī, Laylá")])
    assert catalogue.public.get(f"/v1/authorities/{id}").status_code == 410
    a.revert(sent)
    assert catalogue.get(f"/v1/authorities/{id}")["heading"] == "Saffārīnjī, Bashshār"


def test_a_corrected_heading_keeps_its_id_and_the_history_names_the_contribution(catalogue, pair):
    a, b = pair
    a.send([authority(1, r"=100  1\$aKharrūbjī, Wadīʻ,$d1902-")])
    b.books(r"=100  1\$aKharrūbjī, Wadīʻ,$d1902-")
    id = b.id(1)
    sent = a.send([authority(1, r"=100  1\$aKharrūbjī, Wadīʻ,$d1902-1988")])
    assert b.id(1) == id and "1902-1988" in b.record(1) and "number-reused" not in a.warnings(sent)
    latest = catalogue.get(f"/v1/authorities/{id}/history")["results"][0]
    assert (latest["action"], latest["contributions"]) == ("rename", [sent["id"]])
    assert (latest["former_heading"], latest["authorities"][id]) == ("Kharrūbjī, Wadīʻ, 1902-", heading(catalogue, id))
    assert catalogue.admin.post(f"/v1/changes/{latest['id']}/undo").status_code == 409


def test_a_record_that_traces_its_former_heading_keeps_an_id_that_no_other_library_uses(catalogue, pair):
    a, b = pair
    for number, (old, new) in enumerate((("Nāranjī, Wasīm", "Khawkhānī, Basīm"), ("Zaʻrūrī, Nasīb", "Ballūṭī, Ḥasīb"))):
        a.send([authority(number, rf"=100  1\$a{old}"), book(number, rf"=100  1\$a{old}")])
        id = a.id(number)
        b.books(*[rf"=100  1\$a{old}"] * number, r"=100  1\$aOther, Author")
        a.send([authority(number, rf"=100  1\$a{new}", rf"=400  1\$a{old}")])
        assert heading(catalogue, id) == (old if number else new) and new in a.record(number)


def replaced_by(number, old, new):
    return authority(number, rf"=100  1\$a{old}", f"=682  \\\\$iReplaced by$a{new}", status="x")


def test_a_successor_that_conflicts_takes_no_heading(catalogue, pair):
    a, b = pair
    trust(a)
    old, new = "Ṣanawbarjī, Rafīq,$d1850-1910", "Ṣanawbarjī, Rafīq,$d1930-1999"
    a.send([authority(1, rf"=100  1\$a{old}"), authority(2, rf"=100  1\$a{new}")])
    b.books(rf"=100  1\$a{old}")
    before = b.export()
    sent = a.send([replaced_by(1, old, new.replace("$d", " "))])
    assert b.export() == before and "successor-conflicts" in a.warnings(sent)


def test_an_unlike_successor_takes_the_senders_headings_and_waits_for_the_others(catalogue, pair):
    a, b = pair
    old, new = "Dibsānī, Mājid", "Rummānjī, Tawfīq"
    a.send([authority(1, rf"=100  1\$a{old}"), authority(2, rf"=100  1\$a{new}"), book(1, rf"=100  1\$a{old}")])
    b.books(rf"=100  1\$a{old}")
    id, before = b.id(1), b.export()
    sent = a.send([replaced_by(1, old, new)])
    assert b.export() == before and new in a.record(1)
    assert proposal(catalogue, id, a.id(1)) and "waits-for-review" in a.warnings(sent)
    a.revert(sent)
    assert a.id(1) == b.id(1) == id and catalogue.get("/v1/proposals", authority=id)["results"] == []


def test_a_variant_governs_its_own_librarys_books_and_waits_for_another_librarys(catalogue, pair):
    a, b = pair
    pen_name = r"=100  1\$aYāsamīnjī, Nadīm"
    b.books(pen_name)
    a.books(pen_name)
    id, before = b.id(1), b.export()
    sent = a.send([authority(1, r"=100  1\$aKastanāwī, Jamīl", r"=400  1\$aYāsamīnjī, Nadīm")])
    assert b.export() == before and "Kastanāwī, Jamīl" in a.record(1)
    assert "waits-for-review" in a.warnings(sent)
    checked(catalogue.admin.post(f"/v1/proposals/{proposal(catalogue, id, a.id(1))}/accept", json={}))
    catalogue.settle()
    assert a.id(1) == b.id(1) and "Kastanāwī, Jamīl" in b.record(1)


def test_a_heading_that_arrives_after_the_variant_is_not_renamed_either(catalogue, pair):
    a, b = pair
    pen_name = r"=100  1\$aBunduqjī, Samīḥ"
    a.send([authority(1, r"=100  1\$aLawzāwī, Karīm", r"=400  1\$aBunduqjī, Samīḥ"), book(1, pen_name)])
    id = a.id(1)
    b.books(pen_name)
    assert a.id(1) == id != b.id(1) and "Lawzāwī" in a.record(1) and "Bunduqjī" in b.record(1)


@pytest.mark.parametrize(
    ("tag", "one", "other"),
    [("00", "Fustuqjī, Amīn", "Jawzāwī, Labīb"), ("10", "Jāmiʻat al-Sāḥil al-Azraq", "Jāmiʻat Wādī al-Rummān")],
)
def test_two_of_anothers_authorities_are_merged_only_once_the_sender_is_trusted(catalogue, pair, tag, one, other):
    a, b = pair
    b.books(rf"=1{tag}  1\$a{one}", rf"=1{tag}  1\$a{other}")
    ids, before = (b.id(1), b.id(2)), b.export()
    a.send([authority(1, rf"=1{tag}  1\$a{one}", rf"=4{tag}  1\$a{other}")])
    assert b.export() == before and proposal(catalogue, *ids)
    trust(a)
    assert b.id(1) == b.id(2)
    trust(a, False)
    assert (b.id(1), b.id(2)) == ids


@pytest.mark.parametrize(
    ("trusted", "own", "other"),
    [(False, "Tīnāwī, Ḥabīb", "Mishmishānī, Ṣubḥī"), (True, "Tūtanjī, Adīb", "Safarjalānī, Munīr")],
)
def test_nobody_overrules_a_librarys_established_record_for_its_own_headings(catalogue, pair, trusted, own, other):
    a, b = pair
    trust(a, trusted)
    b.send([authority(1, rf"=100  1\$a{own}"), book(1, rf"=100  1\$a{own}")])
    id = b.id(1)
    a.send([authority(1, rf"=100  1\$a{other}", rf"=400  1\$a{own}")])
    assert own in b.record(1) and b.id(1) == id


def test_a_subject_means_something_else_only_to_the_library_that_says_so(catalogue, pair):
    a, b = pair
    for member in pair:
        member.books(r"=650  \0$aDovecotes", r"=650  \0$aWindlasses")
    b.send([authority(1, r"=150  \\$aWindlasses")])
    before = b.export()
    a.send([authority(1, r"=150  \\$aGranaries", r"=450  \\$aDovecotes", r"=450  \\$aWindlasses")])
    assert b.export() == before and "Granaries" in a.record(1) and "Granaries" in a.record(2)
    trust(a)
    assert "Dovecotes" not in b.record(1) and "Windlasses" in b.record(2)


def test_only_an_administrator_grants_trust(catalogue, pair):
    a, _ = pair
    assert catalogue.get(f"/v1/libraries/{a.code}")["trusted"] is False
    assert a.http.patch(f"/v1/libraries/{a.code}", json={"trusted": True}).status_code == 403
    catalogue.run("library", "add", "CENTRAL", "--trusted")
    catalogue.run("library", "set", a.code, "--trusted")
    assert [catalogue.get(f"/v1/libraries/{code}")["trusted"] for code in ("CENTRAL", a.code)] == [True, True]
