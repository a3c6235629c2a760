"""Linking and editing, through the API. Each test has libraries and people of its own."""

import json

import pytest

from tests.support.desk import Desk
from tests.support.records import authority, book
from tools.harness.catalogue import checked

pytestmark = pytest.mark.long_on_servers


@pytest.fixture(scope="module")
def desk(catalogue):
    return Desk(catalogue)


def test_headings_link_by_key_by_880_and_by_identifier(desk):
    paired = [r"=100  1\$6880-01$aḤusayn, Ṭāhā,$d1889-1973.", r"=880  1\$6100-01/(3/r$aحسين، طه،$d1889-1973."]
    ids = desk.load(
        "LINK",
        paired,
        r"=700  1\$aHUSAYN, TAHA,$d1889-1973,$eeditor.",
        "=600  14$aحُسين، طه،$d١٨٨٩-١٩٧٣$xنقد",
        r"=100  0\$aAdūnīs,$d1930-$0(DLC)n81058326",
        r"=100  1\$aSaʻīd, ʻAlī Aḥmad,$d1930-$0http://id.loc.gov/authorities/names/n81058326.",
    )
    assert ids[0] == ids[1] == ids[2] != ids[3] == ids[4]
    found = desk.record(ids[0])
    assert found["libraries"] == {"LINK": 3}
    assert {form["script"] for form in found["forms"] if form["role"] != "variant"} == {"Arab", "Latn"}
    assert "=670" in found["mnemonic"]


def test_the_three_ghazalis_join_and_his_namesakes_stay_apart(desk):
    spellings = ["=100  1\\$aالغزالي، أبو حامد محمد بن محمد،$dت. 505 هـ", "=100  1\\$aغزالی، محمد بن محمد،$d۴۵۰-۵۰۵ق."]
    spellings += [r"=100  0\$aGhazzālī,$d1058-1111", r"=100  1\$aGhazzālī, Aḥmad ibn Muḥammad,$d-1126"]
    for number, spelling in enumerate([*spellings, "=100  1\\$aالغزالي، محمد،$d1917-1996"]):
        ids = desk.load("GHAZALI", spelling, start=number)
    assert ids[0] == ids[1] == ids[2]
    assert len(set(ids)) == 3


def test_a_corrected_heading_keeps_its_id_and_a_provisional_authority_goes_with_its_last_record(desk):
    (id,) = desk.load("LAST", r"=100  1\$aTaymūr, Maḥmūd,$d1894-")
    assert desk.load("LAST", r"=100  1\$aTaymūr, Maḥmūd,$d1894-1973") == [id]
    assert desk.record(id)["heading"].endswith("1973")
    desk.catalogue.load("LAST", [book(1, status="d")])
    assert desk.record(id)["status"] == "deleted"
    assert desk.load("LAST", r"=100  1\$aTaymūr, Maḥmūd,$d1894-1973") == [id]
    desk.post(f"authorities/{id}/establish")
    desk.catalogue.load("LAST", [book(1, status="d")])
    assert desk.record(id)["status"] == "established"


def test_a_qualifier_gives_a_proposal_and_each_decision_on_it_can_be_undone(desk):
    desk.catalogue.load("HADDAD", [authority("a1", "=100  1\\$aحداد، سمير")])
    (engineer,) = desk.load("HADDAD", "=100  1\\$aحداد، سمير$c(مهندس)")
    (proposal,) = desk.proposals(engineer)
    assert desk.catalogue.get(f"/v1/proposals/{proposal}", lang="ar")["reasons"]
    rejected = desk.post(f"proposals/{proposal}/reject", why="two people")
    assert desk.proposals(engineer) == []
    desk.undo(rejected)
    accepted = desk.post(f"proposals/{proposal}/accept")
    assert [one["status"] for one in accepted["authorities"]] == ["established", "merged"]
    assert desk.ids("HADDAD") == [accepted["authorities"][0]["id"]]
    desk.undo(accepted)
    assert (desk.ids("HADDAD"), desk.proposals(engineer)) == ([engineer], [proposal])


def test_a_merge_outlasts_reloads_and_is_undone_after_more_records_arrive(desk):
    pen, real = "=100  0\\$aبنت الشاطئ،$d1913-1998", r"=100  1\$aʻAbd al-Raḥmān, ʻĀʼishah"
    a, b = desk.load("MERGE", pen, real)
    heading = desk.record(b)["heading"]
    assert (
        checked(desk.http.post(f"/v1/authorities/{b}/merge?preview=true", json={"ids": [a]})).json()["change"] is None
    )
    assert desk.ids("MERGE") == [a, b]
    desk.catalogue.send("MERGE", [book(3, pen)])  # It races the merge, and ends on the survivor either way.
    merged = desk.post(f"authorities/{b}/merge", ids=[a], why="a pen name")
    assert desk.load("MERGE", [pen, r"=500  \\$aAgain"], real, pen, real) == [b] * 4
    assert (desk.record(b)["heading"], desk.record(b)["libraries"]) == (heading, {"MERGE": 4})
    (latest, *_) = desk.catalogue.get(f"/v1/authorities/{a}/history")["results"]
    assert (latest["action"], latest["who"], latest["why"]) == ("merge", "editor", "a pen name")
    desk.undo(merged)
    assert desk.ids("MERGE") == [a, b, a, b]
    assert "بنت" not in desk.record(b)["mnemonic"]
    assert desk.http.post(f"/v1/changes/{merged['change']['id']}/undo").status_code == 409


def test_a_split_moves_names_and_a_whole_split_deletes_the_id(desk):
    forms = [r"=100  1\$aJabartī, ʻAbd al-Raḥmān,$d1754-1822", "=100  1\\$aالجبرتي، عبد الرحمن،$d1754-1822"]
    id, same = desk.load("SPLIT", *forms)
    assert id == same
    names = {name["forms"][0][0]: name["id"] for name in desk.catalogue.get(f"/v1/authorities/{id}/names")["results"]}
    assert desk.http.post(f"/v1/authorities/{id}/split", json={"parts": [[""]]}).status_code == 422
    split = desk.post(f"authorities/{id}/split", parts=[[names["J"]]])
    assert desk.ids("SPLIT") == [split["authorities"][1]["id"], id]
    assert desk.proposals(id) == []
    desk.undo(split)
    assert desk.ids("SPLIT") == [id, id]
    whole = desk.post(f"authorities/{id}/split", parts=[[names["J"]], [names["ا"]]])
    assert (desk.record(id)["record"]["leader"][5], desk.record(id)["replaced_by"]) == ("s", desk.ids("SPLIT"))
    desk.undo(whole)
    assert desk.ids("SPLIT") == [id, id]


def test_one_heading_is_relinked_and_stays_so_when_its_field_moves(desk):
    common = "=700  1\\$aعبد الهادي، أحمد"
    first, _, other = desk.load("RELINK", common, common, r"=100  1\$aZaydān, Jirjī,$d1861-1914")
    moved = desk.post("links", library="relink", record="2", tag="700", authority=other)
    desk.catalogue.load("RELINK", [book(2, r"=700  1\$aBrockelmann, Carl", common)])
    assert desk.catalogue.links(library="RELINK")["RELINK", "2", "700", 2] == other
    desk.undo(moved)
    own = desk.post("links", library="RELINK", record="1", tag="700", authority=None)["authorities"][1]["id"]
    assert desk.ids("RELINK")[0] == own != first == desk.catalogue.links(library="RELINK")["RELINK", "2", "700", 2]


def test_an_edit_needs_the_current_etag_traces_the_old_heading_and_is_undone(desk):
    (id,) = desk.load("EDIT", r"=100  1\$aMāzinī, Ibrāhīm")
    before = desk.record(id)
    assert desk.http.put(f"/v1/authorities/{id}", json={"mnemonic": before["mnemonic"]}).status_code == 428
    edited = checked(desk.put(id, lambda text: text.replace("$aMāzinī, Ibrāhīm", "$aQādir, Zubayr", 1))).json()
    assert (desk.record(id)["heading"], desk.ids("EDIT")) == ("Qādir, Zubayr", [id])
    assert r"=400  1\$wnne$aMāzinī, Ibrāhīm" in desk.record(id)["mnemonic"]
    assert desk.put(id, lambda text: text, before["revision"]).status_code == 412
    refused = desk.put(id, lambda text: text + "\n=100  1\\$aSecond, Heading")
    assert (refused.status_code, refused.json()["findings"][0]["rule"]) == (422, "MA-6")
    assert desk.put(id, lambda text: text + "\n400 no equals sign").json()["line"] > 1
    contributor = desk.catalogue.client(desk.catalogue.token(library="EDIT"))
    assert contributor.post(f"/v1/authorities/{id}/establish").status_code == 403
    desk.undo(edited)
    assert desk.record(id)["record"]["fields"] == before["record"]["fields"]


def test_line_ends_and_stray_spaces_in_a_typed_record_change_nothing(desk):
    lines = [r"=100  1\$aIdrīs, Yūsuf", r"=400  0\$aYūsuf Idrīs"]
    answers = (
        desk.http.post("/v1/authorities?preview=true", json={"mnemonic": end.join(lines)}) for end in ("\n", " \r ")
    )
    clean, untidy = (checked(answer).json()["authorities"][0]["record"]["fields"] for answer in answers)
    assert clean == untidy


def test_a_bibliographic_record_is_not_saved_as_an_authority(desk):
    heading = r"=100  1\$aḤaqqī, Yaḥyá"
    wrong = f"=LDR  00000nam a2200000 i 4500\n{heading}\n=245  10$aQindīl Umm Hāshim"
    created = desk.http.post("/v1/authorities?preview=true", json={"mnemonic": wrong})
    edited = desk.put(desk.post("authorities", mnemonic=heading)["authorities"][0]["id"], lambda _: wrong)
    for refused in (created, edited):
        assert (refused.status_code, "Leader/06" in refused.text) == (422, True)


def test_an_empty_cursor_gives_the_first_page_of_changes(desk):
    made = desk.post("authorities", mnemonic=r"=100  1\$aṢāliḥ, al-Ṭayyib")
    for path in ("/v1/changes", f"/v1/authorities/{made['authorities'][0]['id']}/history"):
        assert desk.catalogue.get(path, cursor="", limit=1)["results"] == [made["change"]]


def test_a_variant_that_an_editor_removes_does_not_come_back(desk):
    id, _ = desk.load("REMOVE", r"=100  1\$aṬahṭāwī, Rifāʻah,$d1801-1873", "=100  1\\$aالطهطاوي، رفاعة،$d1801-1873")
    checked(desk.put(id, lambda text: "\n".join(line for line in text.split("\n") if not line.startswith("=400"))))
    assert desk.load("REMOVE", r"=100  1\$aṬahṭāwī, Rifāʻah,$d1801-1873", start=3) == [id] * 3
    assert "=400" not in desk.record(id)["mnemonic"]


def test_reciprocal_references_follow_a_new_link_a_new_heading_and_a_removal(desk):
    old = desk.post("authorities", mnemonic="=110  2\\$aمعهد الرصد القديم")["authorities"][0]["id"]
    tracing = "=510  2\\$wa$aمعهد الرصد القديم"
    new = desk.post("authorities", mnemonic=f"=110  2\\$aهيئة الفلك\n{tracing}")["authorities"][0]["id"]
    assert [(one["relation"], one["authority"]) for one in desk.record(old)["relations"]] == [("successor", new)]
    assert "$wb$aهيئة الفلك" in desk.record(old)["mnemonic"]
    checked(desk.put(old, lambda text: text.replace("$aمعهد الرصد القديم", "$aدار الرصد", 1)))
    assert "$wa$aدار الرصد" in desk.record(new)["mnemonic"]
    checked(desk.put(old, lambda text: "\n".join(line for line in text.split("\n") if not line.startswith("=510"))))
    assert desk.record(old)["relations"] == desk.record(new)["relations"] == []
    assert desk.http.post("/v1/authorities", json={"mnemonic": "=110  2\\$aهيئة الفلك"}).status_code == 422


def test_units_are_tied_to_their_parent_and_sessions_to_their_series(desk):
    parent, unit, series, third, fourth = desk.load(
        "BODIES",
        "=110  2\\$aجامعة البحرين",
        "=110  2\\$aجامعة البحرين.$bكلية التربية",
        "=111  2\\$aمؤتمر البترول العربي",
        "=111  2\\$aمؤتمر البترول العربي$n(3 :$d1961 :$cالإسكندرية)",
        "=111  2\\$aمؤتمر البترول العربي$n(4 :$d1963 :$cبيروت)",
    )

    def relations(id):
        return [(one["relation"], one["authority"]) for one in desk.record(id)["relations"]]

    assert relations(unit) == [("hierarchical_superior", parent)]
    assert relations(parent) == [("hierarchical_subordinate", unit)]
    assert sorted(relations(series)) == sorted([("session", third), ("session", fourth)])


def test_subjects_link_by_key_and_variant_whenever_their_authority_arrives(desk):
    subjects = ["=650  \\4$aالهاتف$xتاريخ", "=650  \\4$aالتليفون", "=655  \\4$aالهاتف"]
    desk.catalogue.load("TERMS", [book(number, line) for number, line in enumerate(subjects)])
    made = desk.post("authorities", mnemonic="=150  \\\\$aالهاتف\n=450  \\\\$aالتليفون")["authorities"][0]["id"]
    desk.catalogue.settle()
    assert desk.record(made)["libraries"] == {"TERMS": 2}
    deleted = checked(desk.http.delete(f"/v1/authorities/{made}")).json()
    assert deleted["authorities"][0]["record"]["leader"][5] == "d"
    desk.undo(deleted)
    desk.catalogue.settle()
    assert (desk.record(made)["status"], desk.record(made)["libraries"]) == ("established", {"TERMS": 2})


def test_a_name_in_use_can_be_replaced_but_not_deleted(desk):
    wrong, right = desk.load("REPLACE", r"=110  2\$aMaṭbaʻah al-Amīrīyah", r"=110  2\$aBulaq Press")
    assert desk.http.delete(f"/v1/authorities/{wrong}").status_code == 409
    replaced = checked(desk.http.delete(f"/v1/authorities/{wrong}", params={"replaced_by": right})).json()
    assert (desk.ids("REPLACE"), desk.record(wrong)["record"]["leader"][5]) == ([right, right], "x")
    desk.undo(replaced)
    assert desk.ids("REPLACE") == [wrong, right]


def test_our_own_id_links_a_heading_that_has_something_in_common_with_it_and_no_other(desk):
    poet, novelist = desk.load("CITED", r"=100  1\$aSayyāb, Badr Shākir", r"=100  1\$aKanafānī, Ghassān")
    cited = (rf"=100  1\$a{name}$0(Mustanad){poet}" for name in ("Kanafānī, Ghassān", "Sayyāb, Abū Ghaylān"))
    assert desk.load("CITED", *cited, start=3) == [poet, novelist, novelist, poet]


def test_checks_across_the_file_find_a_blind_reference_and_a_missing_parent(desk):
    lines = ["=110  2\\$aجمعية النجوم.$bلجنة الكسوف", "=510  2\\$wa$aنادي لا وجود له"]
    desk.catalogue.load("CHECKS", [authority("a1", *lines)])
    found = [json.loads(line) for line in desk.catalogue.run("check", "--json").stdout.splitlines()]
    (own,) = (one for one in found if "الكسوف" in one["heading"])
    assert {"MA-55", "MA-86"} <= {finding["rule"] for finding in own["findings"]}


def test_the_commands_edit_merge_and_undo(desk, tmp_path):
    a, b = desk.load("COMMAND", r"=100  1\$aShawqī, Aḥmad,$d1868-1932", r"=100  0\$aAmīr al-Shuʻarāʼ")
    run, path = desk.catalogue.run, tmp_path / "record.mrk"
    path.write_text(run("authority", "show", a).stdout + "=678  0\\$aشاعر مصري\n", "utf-16", newline="\r\n")
    run("authority", "edit", a, path, "--revision", desk.record(a)["revision"], "--why", "a note")
    assert "شاعر مصري" in desk.record(a)["mnemonic"]
    merged = json.loads(run("authority", "merge", b, "--into", a, "--json").stdout)
    assert desk.ids("COMMAND") == [a, a]
    run("undo", merged["change"]["id"])
    assert desk.ids("COMMAND") == [a, b]
    assert "a note" in run("history", a).stdout


def test_the_policy_chooses_the_preferred_script(desk):
    id, _ = desk.load(
        "POLICY", r"=100  1\$aManfalūṭī, Muṣṭafá Luṭfī,$d1876-1924", "=100  1\\$aالمنفلوطي، مصطفى لطفي،$d1876-1924"
    )
    assert desk.record(id)["heading"].startswith("المنفلوطي")
    desk.catalogue.run("policy", "scripts=Latn,Arab")
    assert desk.record(id)["heading"].startswith("Manfalūṭī")
    assert desk.catalogue.admin.patch("/v1/policy", json={"scripts": ["Klingon"]}).status_code == 422
    desk.catalogue.run("policy", "scripts=Arab,Latn")


def test_an_880_that_names_someone_else_stays_out_of_the_record_and_keeps_its_text(desk):
    wrong = [r"=100  1\$6880-01$aHurgronje, Snouck", r"=880  1\$6100-01$aمبارك، زكي"]
    dutch, egyptian = desk.load("DOUBT", wrong, "=100  1\\$aمبارك، زكي")
    assert dutch != egyptian
    assert "مبارك" not in desk.record(dutch)["mnemonic"]
    assert "مبارك، زكي" in desk.catalogue.public.get("/v1/exports/records/DOUBT/1").text


def test_a_members_replaced_record_sends_its_headings_to_the_successor_that_it_names(desk):
    old, new = "=110  2\\$aرابطة الأدب الحديث", "=110  2\\$aجماعة أبولو"
    desk.catalogue.load("SUCCEED", [authority("old", old)])
    (before,) = desk.load("SUCCEED", old)
    gone = authority("old", old, "=682  \\\\$iحل محله$aجماعة أبولو", status="x")
    desk.catalogue.load("SUCCEED", [gone, authority("new", new)])
    (after,) = desk.ids("SUCCEED")
    assert (desk.record(after)["sources"], desk.record(before)["replaced_by"]) == (["SUCCEED/new"], [after])


def test_each_library_keeps_its_own_treatment_of_a_series(desk):
    fixed = "=008  260101n| azaaaaana          |n ana     d"
    for library, analysis in (("SERIES1", "f"), ("SERIES2", "n")):
        desk.catalogue.load(
            library, [authority("s", fixed, "=130  \\0$aعالم المعرفة", f"=644  \\\\$a{analysis}$5{library}")]
        )
    desk.catalogue.load("SERIES1", [book(1, "=830  \\0$aعالم المعرفة ؛$v12")])
    (hit,) = desk.catalogue.get("/v1/search", q="عالم المعرفة", type="title")["results"]
    assert desk.record(hit["id"])["libraries"] == {"SERIES1": 1}
    path = f"/v1/authorities/{hit['id']}/treatment"
    assert [desk.catalogue.get(path, library=code)["analysis"] for code in ("SERIES1", "SERIES2")] == ["f", "n"]


def test_several_records_are_edited_all_or_none_and_undone_together(desk):
    ids = desk.load("TOGETHER", r"=100  1\$aNuʻaymah, Mīkhāʼīl", r"=100  1\$aAbū Māḍī, Īlīyā")
    found = [desk.record(id) for id in ids]
    edits = [
        {"id": one["id"], "revision": one["revision"], "mnemonic": one["mnemonic"] + "\n=678  0\\$aMahjar"}
        for one in found
    ]
    stale = desk.http.patch("/v1/authorities", json={"edits": [edits[0], edits[1] | {"revision": 99}]})
    assert (stale.status_code, desk.record(ids[0])["revision"]) == (412, found[0]["revision"])
    edited = checked(desk.http.patch("/v1/authorities", json={"edits": edits})).json()
    assert all("Mahjar" in desk.record(id)["mnemonic"] for id in ids)
    desk.undo(edited)
    assert not any("Mahjar" in desk.record(id)["mnemonic"] for id in ids)


def test_an_880_pair_joins_its_two_sides_even_where_they_look_like_two_people(desk):
    latin, arabic = r"$aGibran, Kahlil,$d1883-1931", "$aجبران، خليل،$d1883-1931"
    paired = [rf"=100  1\$6880-01{latin}", rf"=880  1\$6100-01{arabic}"]
    assert len(set(desk.load("PAIRED", rf"=100  1\{latin}", rf"=100  1\{arabic}", paired))) == 1
