"""Seeing a load before it is made, being warned, and taking it back."""

import json
import re
from dataclasses import replace
from itertools import count

import pytest

from mustanad_formats import write_records
from tests.support.members import Member
from tests.support.needs import ROOT
from tests.support.records import authority, book
from tests.support.states import faults
from tools.harness.catalogue import checked, mustanad

NUMBERS = count(1)


@pytest.fixture(scope="module", autouse=True)
def sound(catalogue):
    yield
    assert faults(catalogue) == []


@pytest.fixture
def member(catalogue):
    return Member(catalogue, f"L{next(NUMBERS)}")


def titled(number, title, name="Zaytūnjī, Fāyiz", *lines, **options):
    return book(number, *lines, rf"=100  1\$a{name}", f"=245  10$a{title}", **options)


def shelf(numbers):
    return [titled(number, f"Copper lamps {number}") for number in numbers]


def as_bytes(records, format="marcxml"):
    return b"".join(write_records(records, format))


def load(member, tmp_path, *contents, flags=()):
    files = [tmp_path / f"{number}.dat" for number in range(len(contents))]
    for file, content in zip(files, contents, strict=True):
        file.write_bytes(content if isinstance(content, bytes) else as_bytes(content))
    address = ("--library", member.code, "--url", member.catalogue.url, "--token", member.secret)
    return mustanad("load", *files, *address, *flags, check=False)


def exports(catalogue):
    """All but the time of an authority's last change, and its leader/05, which says that there was one."""
    paths = ("links", "records?format=mrk", "authorities?format=mrk")
    texts = [checked(catalogue.admin.get(f"/v1/exports/{path}")).text for path in paths]
    return [re.sub(r"=005  .*|(?<==LDR  \d{5})[nc](?=z)", "", text) for text in texts]


def test_a_dry_run_foretells_the_load_and_changes_nothing(catalogue, member, tmp_path):
    member.send(shelf([1, 2, 3]))
    files = [*shelf([1, 4]), titled(2, "Copper lamps, revised")], [book(3, status="d"), book(""), *shelf([4])]
    before = exports(catalogue), catalogue.get("/v1/contributions")
    foretold = json.loads(load(member, tmp_path, *files, flags=["--dry-run", "--json"]).stdout)
    assert [foretold[one] for one in ("new", "replaced", "unchanged", "withdrawn", "rejected")] == [1, 1, 2, 1, 1]
    assert (exports(catalogue), catalogue.get("/v1/contributions")) == before
    done = json.loads(load(member, tmp_path, *files, flags=["--json"]).stdout)
    assert all(done[one] == foretold[one] for one in ("records", "replaced", "unchanged", "withdrawn", "rejected"))
    assert done["contributions"] == [one["id"] for one in catalogue.get("/v1/contributions", limit=2)["results"]][::-1]


def test_a_load_and_its_revert_leave_the_exports_as_they_were(catalogue, member):
    other = Member(catalogue, "BYSTANDER", trusted=True)
    other.books(r"=100  1\$aṬanbūrjī, Yūsuf", r"=100  1\$aGhandūrjī, Nāṣīf")
    member.send([titled(1, "Salt roads", "Baghlūnī, Hind"), titled(2, "Linen harvest", "Kastanāwī, Jamīl")])
    member.send([authority(1, r"=100  1\$aLawzāwī, Karīm"), titled(3, "Amber rivers"), book(4, status="d")])
    member.send("id,name\n9,Murabbānī Laylá\n".encode())
    checked(catalogue.admin.patch(f"/v1/libraries/{member.code}", json={"trusted": True}))
    before = exports(catalogue)
    sent = member.send(
        [
            titled(1, "Marble towers", "Ṭanbūrjī, Yūsuf,$d1880-1950"),
            titled(1, "Cedar bridges", "Ṭanbūrjī, Yūsuf,$d1880-1950"),
            book(2, status="d"),
            *shelf([4, 5]),
            authority(1, r"=100  1\$aDibsānī, Mājid"),
            authority(2, r"=100  1\$aṬanbūrjī, Yūsuf", r"=400  1\$aGhandūrjī, Nāṣīf"),
            authority(9, status="d"),
        ]
    )
    assert other.id(1) == other.id(2)
    said = catalogue.run("contribution", "revert", sent["id"]).stdout
    assert "4 put back, 3 removed" in said
    assert exports(catalogue) == before
    assert checked(member.http.get(f"/v1/libraries/{member.code}/original?record=9&kind=authority")).content


@pytest.mark.long_on_servers
def test_a_revert_leaves_what_a_later_contribution_changed_until_that_is_reverted_too(member):
    first, second, third = (member.send([titled(1, f"Salt roads {n}"), *shelf([n])]) for n in (2, 3, 4))
    assert member.revert(second)["left"] == 1
    assert member.numbers() == ["1", "2", "4"] and "Salt roads 4" in member.record(1)
    for contribution, title in ((third, "Salt roads 3"), (second, "Salt roads 2")):
        revert = member.revert(contribution)
        assert title in member.record(1)
    assert member.http.post(f"/v1/contributions/{revert['id']}/revert").status_code == 409
    member.revert(first)
    assert member.numbers() == []
    assert member.send([titled(1, "Salt roads 2"), *shelf([2])])["accepted"] == 2


def test_only_the_library_reverts_and_only_an_administrator_removes(catalogue, member):
    sent = member.send([*shelf([1, 2]), authority(1, r"=100  1\$aSaffārīnjī, Bashshār")])
    before, stranger = member.export(), Member(catalogue, "STRANGER")
    assert stranger.http.post(f"/v1/contributions/{sent['id']}/revert").status_code == 403
    assert member.http.delete(f"/v1/libraries/{member.code}").status_code == 403
    removal = json.loads(catalogue.run("library", "remove", member.code, "--json").stdout)
    assert (removal["withdrawn"], member.numbers(), catalogue.get("/v1/search", q="Saffārīnjī")["total"]) == (3, [], 0)
    member.revert(removal)
    assert member.export() == before and catalogue.get(f"/v1/libraries/{member.code}")["holdings"] == 3


def test_replace_all_withdraws_what_its_files_lack_of_their_kind(catalogue, member, tmp_path):
    member.send([*shelf(range(10)), authority(1, r"=100  1\$aRummānjī, Tawfīq")])
    holdings = replace(titled(8, "Holdings"), leader="00000nx  a22000001n 4500")
    files = shelf(range(4)), [*shelf(range(4, 8)), holdings]
    done = json.loads(load(member, tmp_path, *files, flags=["--replace-all", "--json"]).stdout)
    assert (done["withdrawn"], member.numbers()) == (1, list("012345678"))
    assert catalogue.get(f"/v1/libraries/{member.code}")["holdings"] == 10
    member.revert({"id": done["contributions"][-1]})
    assert len(member.numbers()) == 10


@pytest.mark.long_on_servers
def test_replace_all_asks_before_it_withdraws_over_a_fifth(member, tmp_path):
    member.send(shelf(range(10)))
    refused = load(member, tmp_path, shelf([*range(7), *range(20, 40)]), flags=["--replace-all"])
    assert refused.returncode == 1 and "3 of 10" in refused.stderr and "--force" in refused.stderr
    assert len(member.numbers()) == 30
    asked = member.http.post("/v1/contributions/preview?replace_all=true&force=true", content=as_bytes(shelf(range(7))))
    assert asked.json()["withdrawn"] == member.send(shelf(range(7)), replace_all=True, force=True)["withdrawn"] == 23


@pytest.mark.parametrize(
    ("format", "cut"), [("marcxml", b"</record>"), ("json", b"}]}}]}"), ("marc", b"Copper"), ("mrk", b"=001  8")]
)
@pytest.mark.long_on_servers
def test_a_file_that_was_cut_short_withdraws_nothing_even_by_force(member, format, cut):
    member.send(shelf(range(10)))
    whole = as_bytes(shelf(range(9)), format)
    sent = member.send(whole[: whole.rindex(cut) + len(cut)], replace_all=True, force=True)
    assert sent["cut_short"] and "cut short" in sent["held_back"] and len(member.numbers()) == 10


@pytest.mark.long_on_servers
def test_the_sender_is_warned_of_a_replacement_that_looks_wrong(member, tmp_path):
    stamp, agency = "=005  20200101000000.0", "=003  ONE"
    member.send([titled(n, "Copper lamps of the coast", "Zaytūnjī, Fāyiz", agency, stamp) for n in (1, 2, 3, 4)])
    said = load(
        member,
        tmp_path,
        [
            titled(1, "Marble towers", "Baghlūnī, Hind", agency, stamp),
            titled(2, "Copper lamps of the coast", "Zaytūnjī, Fāyiz", "=003  TWO", stamp),
            titled(3, "Copper lamps of the coast", "Zaytūnjī, Fāyiz", agency, "=005  20100101000000.0"),
            titled(4, "Copper lamps of the coast, revised", "Zaytūnjī, Fāyiz", agency, "=005  20210101000000.0"),
        ],
    )
    warned = dict(re.findall(r"\(number (\d)\): This (\w+ \w+)", said.stderr))
    assert warned == {"1": "replaces a", "2": "has 003", "3": "is older"}
    assert "4 replaced" in said.stdout and "contribution revert" in said.stderr


@pytest.mark.long_on_servers
def test_it_is_said_loudly_when_every_record_was_rejected(member, tmp_path):
    assert "NOTHING WAS LOADED" in load(member, tmp_path, [book(""), book("")]).stderr


@pytest.mark.long_on_servers
def test_two_lists_that_number_their_rows_from_one_both_stay(catalogue, member):
    poets, judges = "id,name,born\n1,Fustuqjī Amīn,18395\n2,Jawzāwī Labīb,12 May 1950\n", "id,name\n1,Tūtanjī Adīb\n"
    member.send(poets.encode())
    second = member.send(judges.encode())
    assert [member.send(text.encode())["accepted"] for text in (poets, judges)] == [0, 0]
    assert member.send(poets.replace("18395", "1950-05-12").replace("Labīb", "Labīb Bey").encode())["replaced"] == 1
    found = catalogue.run("export", "authorities", "--library", member.code, "--format", "mrk").stdout
    assert len(re.findall("=100.*", found)) == 3 and len(re.findall(r"=100.*\$d1950-", found)) == 2
    later = member.send("id,name,born\n1,Tūtanjī Adīb,1931\n".encode())
    assert [member.revert(one)["accepted"] for one in (later, second)] == [1, 1]
    assert catalogue.get(f"/v1/libraries/{member.code}")["holdings"] == 2


@pytest.mark.parametrize("format", ["marcxml", "marc", "json", "mrk"])
@pytest.mark.long_on_servers
def test_an_export_loads_as_the_same_records_with_a_control_character_in_a_number(catalogue, member, format):
    records = [{"leader": "00000nam a2200000 i 4500", "fields": [{"001": n}]} for n in ("a\x01b", "c\x1bd", "e\x1ff")]
    member.send(json.dumps(records).encode())
    again = member.send(
        member.http.get("/v1/exports/records", params={"library": member.code, "format": format}).content
    )
    assert (again["rejected"], catalogue.get(f"/v1/libraries/{member.code}")["holdings"]) == (0, 3)


@pytest.mark.long_on_servers
def test_koha_records_are_known_by_their_999c_and_keep_their_001(catalogue, member, tmp_path):
    export = (ROOT / "tests/cases/koha-export.mrk").read_bytes()
    assert json.loads(load(member, tmp_path, export, flags=["--id-field", "999c", "--json"]).stdout)["accepted"] == 3
    checked(member.http.put(f"/v1/libraries/{member.code}/settings", json={"id_field": "999c"}))
    assert member.send(export)["unchanged"] == 3
    assert "=001" not in member.record(101) and "=001  ocm123" in member.record(103) and "$c103" in member.record(103)
    sent = member.send([book(5), authority(12, r"=100  1\$aMishmishānī, Ṣubḥī")])
    assert (sent["accepted"], sent["rejected"]) == (1, 1) and "id-field-missing" in member.warnings(sent)
    assert member.http.put(f"/v1/libraries/{member.code}/settings", json={"id_field": "999"}).status_code == 422
