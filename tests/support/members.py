"""Member libraries that work with their own tokens."""

from mustanad_formats import write_records
from tests.support.records import book
from tools.harness.catalogue import checked


class Member:
    def __init__(self, catalogue, code, trusted=False):
        catalogue.register(code, trusted)
        self.catalogue, self.code = catalogue, code
        self.secret = catalogue.token(library=code)
        self.http = catalogue.client(self.secret)

    def send(self, content, **params):
        """Returns the finished contribution, once it is searchable."""
        content = content if isinstance(content, bytes) else b"".join(write_records(content, "marcxml"))
        return self.wait(self.http.post("/v1/contributions", params=params, content=content))

    def wait(self, response):
        finished = self.catalogue.finished(checked(response).json())
        self.catalogue.settle()
        return finished

    def books(self, *headings, start=1):
        return self.send([book(number, heading) for number, heading in enumerate(headings, start)])

    def revert(self, contribution):
        return self.wait(self.http.post(f"/v1/contributions/{contribution['id']}/revert"))

    def id(self, number):
        return next(
            id for (_, record, *_), id in self.catalogue.links(library=self.code).items() if record == str(number)
        )

    def record(self, number):
        return checked(self.http.get(f"/v1/exports/records/{self.code}/{number}?format=mrk")).text

    def export(self):
        return checked(self.http.get("/v1/exports/records", params={"library": self.code, "format": "mrk"})).text

    def numbers(self):
        return [line[6:] for line in self.export().splitlines() if line.startswith("=001")]

    def warnings(self, contribution):
        """The rules of all that the sender is warned of."""
        verdicts = checked(self.http.get(f"/v1/contributions/{contribution['id']}/verdicts")).json()["results"]
        own = [found for verdict in verdicts for found in verdict["findings"] if found["severity"] != "notice"]
        later = self.catalogue.get("/v1/warnings", contribution=contribution["id"])["results"]
        return {found["rule"] for found in own + later}
