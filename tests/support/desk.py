"""A cataloguer at a running catalogue."""

from tests.support.records import book
from tools.harness.catalogue import checked


class Desk:
    def __init__(self, catalogue):
        self.catalogue, self.http = catalogue, catalogue.client(catalogue.token("editor"))

    def load(self, library, *headings, start=1):
        """A record for each heading; returns the authority of the first heading of each."""
        lines = [[heading] if isinstance(heading, str) else heading for heading in headings]
        self.catalogue.load(library, [book(number, *own) for number, own in enumerate(lines, start)])
        return self.ids(library)

    def ids(self, library):
        self.catalogue.settle()
        links = self.catalogue.links(library=library)
        first = {int(record): id for (_, record, _, _), id in sorted(links.items(), reverse=True)}
        return [first[number] for number in sorted(first)]

    def record(self, id):
        return self.catalogue.get(f"/v1/authorities/{id}/record")

    def post(self, path, **body):
        return checked(self.http.post(f"/v1/{path}", json=body)).json()

    def put(self, id, change, revision=None):
        found = self.record(id)
        headers = {"If-Match": f'"{revision or found["revision"]}"'}
        return self.http.put(f"/v1/authorities/{id}", json={"mnemonic": change(found["mnemonic"])}, headers=headers)

    def undo(self, outcome):
        return self.post(f"changes/{outcome['change']['id']}/undo")

    def proposals(self, id):
        return [proposal["id"] for proposal in self.catalogue.get("/v1/proposals", authority=id)["results"]]

    def history(self, id, **params):
        return self.catalogue.get(f"/v1/authorities/{id}/history", **params)["results"]
