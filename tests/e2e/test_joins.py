"""The program's joins and partings in the history, and undoing them. Each test has a library and people of its own."""

import pytest

from tests.faults.trial import messages_on, on_bus
from tests.support.desk import Desk
from tests.support.records import authority, book
from tests.support.states import every, faults
from tools.harness.catalogue import checked, json_lines

pytestmark = pytest.mark.long_on_servers


@pytest.fixture(scope="module")
def desk(catalogue):
    yield Desk(catalogue)
    assert faults(catalogue) == []


def undo(desk, change):
    return desk.undo({"change": change})


def actions(desk, id):
    return [change["action"] for change in desk.history(id)]


def test_a_form_that_joins_is_in_the_history_with_its_evidence_and_an_undo_parts_it_for_good(desk):
    latin, arabic = r"=100  1\$aJabartī, ʻAbd al-Raḥmān,$d1754-1822", "=100  1\\$aالجبرتي، عبد الرحمن،$d1754-1822"
    (id,) = desk.load("JOIN", latin)
    assert desk.load("JOIN", arabic, start=2) == [id, id]
    rename, join = desk.history(id)
    assert (rename["action"], rename["former_heading"]) == ("rename", "Jabartī, ʻAbd al-Raḥmān, 1754-1822")
    (evidence,) = join["evidence"]
    assert (join["action"], join["unattended"], list(join["authorities"])) == ("join", True, [id])
    assert evidence["forms"] == ["الجبرتي، عبد الرحمن، 1754-1822"]
    assert evidence["other_forms"] == ["Jabartī, ʻAbd al-Raḥmān, 1754-1822"]
    assert evidence["score"] >= 0.9 and any(reason["supports"] for reason in evidence["reasons"])
    persian = desk.catalogue.get(f"/v1/changes/{join['id']}", lang="fa")
    assert not (persian["why"][0].isascii() or persian["evidence"][0]["reasons"][0]["text"].isascii())
    assert "الجبرتي" in desk.catalogue.run("history", id).stdout
    cursor = desk.catalogue.get("/v1/feeds/JOIN")["cursor"]

    kept, own = (one["id"] for one in undo(desk, join)["authorities"])
    assert desk.ids("JOIN") == [id, own] and kept == id != own
    assert "الجبرتي" not in desk.record(id)["mnemonic"]
    assert (actions(desk, id), actions(desk, own), desk.proposals(id)) == (
        ["undo", "rename", "rename", "join"],
        ["undo"],
        [],
    )
    told = json_lines(desk.catalogue.run("feed", "--library", "JOIN", "--cursor", cursor, "--json").stdout)
    assert any(change["record"] == "2" and f"(Mustanad){own}" in "".join(change["after"]) for change in told)
    assert desk.http.post(f"/v1/changes/{join['id']}/undo").status_code == 409

    desk.catalogue.load("JOIN", [book(1, status="d"), book(2, status="d")])
    assert desk.load("JOIN", latin, arabic, arabic) == [id, own, own]


def test_forms_that_come_together_join_the_most_used_and_are_listed_only_on_request(desk):
    latin, arabic = r"=100  1\$aṬahṭāwī, Rifāʻah,$d1801-1873", "=100  1\\$aالطهطاوي، رفاعة،$d1801-1873"
    (id,) = set(desk.load("BATCH", arabic, latin, latin, latin))
    (join,) = desk.history(id)
    assert join["evidence"][0]["forms"] == ["الطهطاوي، رفاعة، 1801-1873"]
    established = desk.post(f"authorities/{id}/establish")["change"]
    listed = desk.catalogue.get("/v1/changes", joins=True, limit=1)
    assert listed["results"] == [established]
    assert desk.catalogue.get("/v1/changes", joins=True, limit=1, cursor=listed["next"])["results"] == [join]
    assert join not in every(desk.catalogue, "/v1/changes")

    undo(desk, join)
    own, *others = desk.ids("BATCH")
    assert others == [id] * 3 and own != id
    assert (desk.record(id)["status"], "الطهطاوي" in desk.record(id)["mnemonic"]) == ("established", False)


def test_an_undo_takes_along_the_same_form_sent_back_with_our_id_and_leaves_later_forms(desk):
    latin, arabic = r"=100  1\$aManfalūṭī, Muṣṭafá Luṭfī,$d1876-1924", "=100  1\\$aالمنفلوطي، مصطفى لطفي،$d1876-1924"
    (id,) = set(desk.load("ALONG", latin, latin, arabic))
    later = [f"{arabic}$0(Mustanad){id}", f"{latin}$0(DLC)n00000025"]
    assert desk.load("ALONG", *later, start=4) == [id] * 5
    numbered, join = desk.history(id)
    assert numbered["evidence"][0]["forms"] == ["Manfalūṭī, Muṣṭafá Luṭfī, 1876-1924"]
    own = undo(desk, join)["authorities"][1]["id"]
    assert desk.ids("ALONG") == [id, id, own, own, id]


def test_a_join_follows_its_forms_through_a_merge_and_is_undone_there(desk):
    forms = [r"=100  1\$aZaydān, Jirjī,$d1861-1914"] * 2 + ["=100  1\\$aزيدان، جرجي،$d1861-1914"]
    joined, _, _, survivor = desk.load("CARRY", *forms, r"=100  0\$aṢāḥib al-Hilāl")
    desk.post(f"authorities/{survivor}/merge", ids=[joined])
    assert actions(desk, survivor) == ["merge", "join"]
    own = undo(desk, desk.history(survivor)[1])["authorities"][1]["id"]
    assert desk.ids("CARRY") == [survivor, survivor, own, survivor] and own != survivor
    assert desk.record(joined)["replaced_by"] == [survivor]


def test_a_merge_that_follows_from_an_edit_is_the_programs_and_has_its_evidence(desk):
    real, pen = desk.load(
        "TRACED", r"=100  1\$aNāṣif, Malak Ḥifnī,$d1886-1918", r"=100  0\$aBāḥithat al-Bādiyah,$d1886-1918"
    )
    assert real != pen
    checked(desk.put(real, lambda text: text + "\n=700  04$aBāḥithat al-Bādiyah,$d1886-1918"))
    assert desk.ids("TRACED") == [real, real]
    (merge,) = desk.history(pen)
    assert (merge["action"], merge["unattended"]) == ("merge", True)
    assert merge["evidence"][0]["forms"] == ["Bāḥithat al-Bādiyah, 1886-1918"]
    undo(desk, merge)
    assert desk.ids("TRACED") == [real, pen]


def test_a_parting_is_in_both_histories_and_an_undo_brings_the_form_back_for_good(desk):
    heading, pen = r"=100  1\$aKhūrī, Bishārah ʻAbd Allāh,$d1885-1968", r"0\$aAkhṭal al-Ṣaghīr,$d1885-"
    desk.catalogue.load("PART", [authority("a", heading, f"=400  {pen}")])
    (id,) = desk.load("PART", f"=100  {pen}")
    (join,) = desk.history(id)
    desk.catalogue.load("PART", [authority("a", heading)])
    (own,) = desk.ids("PART")
    (parting,) = desk.history(own)
    assert (parting["action"], list(parting["authorities"]), desk.history(id)[0]) == ("part", [id, own], parting)
    assert parting["evidence"][0]["forms"] == ["Akhṭal al-Ṣaghīr, 1885-"]
    assert desk.http.post(f"/v1/changes/{join['id']}/undo").status_code == 409

    undo(desk, parting)
    desk.catalogue.load("PART", [authority("a", heading, r"=667  \\$aSent again")])
    assert (desk.ids("PART"), desk.record(own)["replaced_by"]) == ([id], [id])
    assert actions(desk, id) == ["undo", "part", "join"]


def test_records_that_come_again_add_nothing_to_the_history(desk):
    desk.load("AGAIN", r"=100  1\$aKawākibī, ʻAbd al-Raḥmān,$d1855-1902", "=100  1\\$aالكواكبي، عبد الرحمن،$d1855-1902")
    before = every(desk.catalogue, "/v1/changes", joins=True)
    assert before[0]["action"] == "join"
    messages = messages_on(desk.catalogue, "records.v1")
    on_bus(desk.catalogue, lambda bus: bus.publish(messages))
    desk.catalogue.settle()
    assert every(desk.catalogue, "/v1/changes", joins=True) == before
