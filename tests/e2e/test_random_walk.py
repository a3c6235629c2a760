"""Random loads, reverts, edits, merges, splits, relinks, undos and repeated events, and what must hold after."""

import asyncio
import random
from collections import Counter, defaultdict

import pytest

from tests.faults.trial import on_bus
from tests.support.members import Member
from tests.support.records import authority, book
from tests.support.states import every, faults
from tools.harness.catalogue import RunningCatalogue, checked, json_lines

NAMES = [
    r"1\$aḤusayn, Ṭāhā,$d1889-1973",
    r"1\$aHussein, Taha,$d1889-1973",
    "1\\$aحسين، طه",
    "0\\$aطه حسين،$d1889-",
    r"1\$aMaḥfūẓ, Najīb,$d1911-2006",
    r"1\$aMaḥfūẓ, Najīb,$d1882-1974",
    "1\\$aمحفوظ، نجيب",
    "1\\$aمحفوظ، نجيب،$d1911-",
    r"0\$aGhazzālī,$d1058-1111",
    "1\\$aغزالی، محمد بن محمد،$d۴۵۰-۵۰۵ق.",
    "1\\$aالغزالي، محمد،$d1917-1996",
    "1\\$aحداد، سمير",
    "1\\$aحداد، سمير$c(مهندس)",
]
TOPICS = ["records.v1", "authorities.v1", "links.v1"]


class Walk:
    def __init__(self, catalogue, seed):
        self.catalogue, self.chance = catalogue, random.Random(seed)
        self.headings, self.old_events, self.done = {}, [], Counter()
        self.libraries = [f"W{seed}{letter}" for letter in "AB"]

    def live(self):
        return sorted(set(self.catalogue.links().values()))

    def change(self, step, method, path, **options):
        """A refusal for a good reason is a fair answer; a failure is not."""
        response = self.catalogue.admin.request(method, f"/v1/{path}", **options)
        assert response.status_code in (200, 404, 409, 412, 422), response.text
        if response.is_success:
            self.done[step] += 1

    def load(self):
        library, records = self.chance.choice(self.libraries), []
        for number in self.chance.sample(range(8), 3):
            names = self.chance.choices(NAMES, k=self.chance.randint(1, 2))
            gone = self.chance.random() < 0.2
            records.append(book(number, *(f"=700  {name}" for name in names), status="d" if gone else "n"))
            self.headings[library, str(number)] = 0 if gone else len(names)
        if self.chance.random() < 0.3:
            heading, variant, other = self.chance.sample(NAMES, 3)
            lines = [f"=100  {heading}", f"=400  {variant}", f"=500  {other}"][: self.chance.randint(1, 3)]
            records.append(authority(self.chance.randrange(2), *lines, status=self.chance.choice("nnnd")))
        self.catalogue.finished(self.catalogue.send(library, records))

    def merge(self):
        one, other = self.chance.choices(self.live(), k=2)
        self.change("merge", "POST", f"authorities/{one}/merge", json={"ids": [other]})

    def replace(self):
        one, other = self.chance.choices(self.live(), k=2)
        self.change("replace", "DELETE", f"authorities/{one}", params={"replaced_by": other})

    def split(self):
        names = {id: self.catalogue.get(f"/v1/authorities/{id}/names")["results"] for id in self.live()}
        if several := [id for id in names if len(names[id]) > 1]:
            id = self.chance.choice(several)
            parts = [[name["id"]] for name in self.chance.sample(names[id], self.chance.randint(1, 2))]
            self.change("split", "POST", f"authorities/{id}/split", json={"parts": parts})

    def edit(self):
        found = self.catalogue.get(f"/v1/authorities/{self.chance.choice(self.live())}/record")
        body = {"mnemonic": found["mnemonic"] + f"\n=667  \\\\$aNote {self.chance.random()}"}
        self.change(
            "edit", "PUT", f"authorities/{found['id']}", json=body, headers={"If-Match": str(found["revision"])}
        )

    def relink(self):
        library, record, tag, occurrence = self.chance.choice(sorted(self.catalogue.links()))
        body = {"library": library, "record": record, "tag": tag, "occurrence": occurrence}
        self.change("relink", "POST", "links", json=body | {"authority": self.chance.choice([None, *self.live()])})

    def review(self):
        for proposal in self.catalogue.get("/v1/proposals", limit=1)["results"]:
            self.change("review", "POST", f"proposals/{proposal['id']}/{self.chance.choice(['accept', 'reject'])}")

    def undo(self):
        recent = [change["id"] for change in self.catalogue.get("/v1/changes", joins=True, limit=8)["results"]]
        for id in self.chance.sample(recent, min(1, len(recent))):
            self.change("undo", "POST", f"changes/{id}/undo")

    def repeat_events(self):
        """Old events come again, out of order, and then the newest, as after a crash of the outbox's relay."""

        async def repeat(bus):
            subscription = await bus.subscribe("repeater", TOPICS)
            while sum((await bus.positions("repeater", TOPICS)).values()) < sum((await bus.ends(TOPICS)).values()):
                self.old_events += await subscription.poll(1000, 0.2)
                await subscription.commit()
            again = self.chance.sample(self.old_events, min(30, len(self.old_events)))
            newest = {(event.topic, event.key): event for event in self.old_events}
            await bus.publish(again)
            await asyncio.to_thread(self.catalogue.settle)
            await bus.publish([newest[event.topic, event.key] for event in again])
            await subscription.close()

        self.catalogue.settle()
        on_bus(self.catalogue, repeat)

    def run(self, steps):
        kinds = [self.load] * 4 + [self.merge, self.split, self.undo] * 2
        kinds += [self.edit, self.relink, self.review, self.replace]
        for number in range(steps):
            (self.chance.choice(kinds) if self.live() else self.load)()
            if number % 25 == 24:
                self.repeat_events()
            self.catalogue.settle()


def check(catalogue, walk):
    links = catalogue.links()
    own = Counter((library, record) for library, record, _, _ in links if library in walk.libraries)
    assert own == {place: count for place, count in walk.headings.items() if count}
    records = defaultdict(set)
    for (library, record, _, _), id in links.items():
        records[id].add((library, record))
    issued = sum(catalogue.get("/v1/statistics")["statuses"].values())
    assert catalogue.public.get(f"/v1/authorities/m{issued + 1}/record").status_code == 404
    for id in (f"m{number}" for number in range(1, issued + 1)):
        stored = end = catalogue.get(f"/v1/authorities/{id}/record")
        while end["status"] == "merged":
            end = catalogue.get(f"/v1/authorities/{end['replaced_by'][0]}/record")
        served = catalogue.public.get(f"/v1/authorities/{id}", follow_redirects=True)
        if end["status"] == "deleted":
            assert (served.status_code, records[id]) == (410, set())
            continue
        shown = checked(served).json()
        assert (shown["id"], shown["heading"], shown["revision"]) == (end["id"], end["heading"], end["revision"])
        assert stored["libraries"] == Counter(library for library, _ in records[id])
        if stored is end:
            assert stored["libraries"] or stored["sources"] or stored["status"] == "established"
            hits = catalogue.get("/v1/search", q=stored["heading"], limit=100)["results"]
            assert id in [hit["id"] for hit in hits]
    proposals = catalogue.get("/v1/proposals", limit=200)
    assert proposals["total"] == len(proposals["results"])
    assert all(
        one["status"] in ("provisional", "established") for p in proposals["results"] for one in p["authorities"]
    )


@pytest.mark.long_on_servers
@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(2, 12))])
def test_every_heading_has_one_live_authority_every_id_resolves_and_search_agrees(catalogue, seed):
    walk = Walk(catalogue, seed)
    walk.run(75)
    check(catalogue, walk)
    assert walk.done["merge"] and walk.done["undo"]


#: Each is one person, in forms that are linked; no two have a word in common.
PEOPLE = {
    "Zaytūnjī": ["Zaytūnjī, Fāyiz,$d1901-1970", "Zaytūnjī, Fāyiz"],
    "Qurqubādhī": ["Qurqubādhī, Salmá,$d1920-1999", "Qurqubādhī, Salmá,$d1920-"],
    "Baghlūnī": ["Baghlūnī, Hind,$d1850-1910", "Baghlūnī, Hind"],
    "Kastanāwī": ["Kastanāwī, Jamīl,$d1870-1940", "Kastanāwī, Jamīl Rafīq,$d1870-1940"],
    "Dibsānī": ["Dibsānī, Mājid,$d1930-2001", "Dibsānī, Mājid"],
}


def person_in(text):
    (found,) = (name for name in PEOPLE if name in text)
    return found


class CarelessWalk:
    """Two libraries, of which the second leaves ids in retyped fields, reuses numbers and traces strangers."""

    def __init__(self, catalogue, seed):
        self.catalogue, self.chance = catalogue, random.Random(seed)
        self.careful, self.careless = (Member(catalogue, f"C{seed}{letter}") for letter in "AB")
        self.sent, self.meaning, self.done = [], {}, Counter()

    def name(self, among=tuple(PEOPLE)):
        return "1\\$a" + self.chance.choice(PEOPLE[self.chance.choice(among)])

    def send(self, member, records, **params):
        self.sent.append((member, member.send(records, **params)))
        self.done["withdrawn"] += self.sent[-1][1]["withdrawn"]

    def books(self, **params):
        member = self.chance.choice([self.careful, self.careless])
        self.send(member, [book(n, f"=100  {self.name()}") for n in self.chance.sample(range(6), 3)], **params)

    def replace_all(self):
        self.books(replace_all=True, force=True)

    def leftover_id(self):
        id = self.chance.choice(sorted(self.meaning))
        self.send(self.careless, [book(self.chance.randrange(6), f"=100  {self.name()}$0(Mustanad){id}")])

    def reused_number(self):
        """A number never traces one whom it also stands for: that would be a renaming, which may keep the id."""
        number, people = self.chance.randrange(2), list(PEOPLE)
        own, traced = (people[:3], people[3:]) if number else (people[2:], people[:2])
        lines = [f"=100  {self.name(own)}", f"=400  {self.name(traced)}"][: self.chance.randint(1, 2)]
        self.send(self.careless, [authority(number, *lines)])

    def revert(self):
        member, contribution = self.sent.pop(self.chance.randrange(max(0, len(self.sent) - 3), len(self.sent)))
        self.done["reverted"] += member.revert(contribution)["accepted"]

    def check(self):
        """An id keeps its person, and so do the careful library's books.

        An id leads to another person only while the careless library's own record says that the two are one.
        """
        for hit in every(self.catalogue, "/v1/search"):
            self.meaning.setdefault(hit["id"], person_in(hit["heading"]))
        for id, person in self.meaning.items():
            stored = end = self.catalogue.get(f"/v1/authorities/{id}/record")
            while end["status"] == "merged":
                end = self.catalogue.get(f"/v1/authorities/{end['replaced_by'][0]}/record")
            traced = end["sources"] and person in end["mnemonic"]
            assert person_in(stored["heading"]) == person, id
            assert person_in(end["heading"]) == person or end["status"] == "deleted" or traced, id
        for row in json_lines(self.careful.http.get("/v1/exports/links", params={"library": self.careful.code}).text):
            assert self.meaning[row["authority"]] == person_in(row["heading"]), row

    def run(self, steps):
        kinds = [self.books, self.reused_number, self.revert] * 2 + [self.replace_all, self.leftover_id]
        for _ in range(steps):
            (self.chance.choice(kinds) if self.meaning and self.sent else self.books)()
            self.check()


@pytest.mark.long_on_servers
@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(2, 12))])
def test_no_id_passes_to_another_entity_whatever_a_second_library_sends_or_takes_back(backend, tmp_path, seed):
    with RunningCatalogue(tmp_path, backend) as catalogue:
        walk = CarelessWalk(catalogue, seed)
        walk.run(25 if backend else 150)
        for _ in range(100):  # A short walk may not have met both by chance.
            if walk.done["reverted"] and walk.done["withdrawn"]:
                break
            walk.run(1)
        assert walk.done["reverted"] and walk.done["withdrawn"]
        assert faults(catalogue) == [] == catalogue.dead_letters()
