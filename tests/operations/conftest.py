import pytest

from tests.support.records import SAMPLE, book
from tools.harness.catalogue import RunningCatalogue, checked


@pytest.fixture(scope="package")
def original(tmp_path_factory):
    """A running embedded catalogue with the sample, a token, and a decision of each kind."""
    with RunningCatalogue(tmp_path_factory.mktemp("original"), batch_size=50) as catalogue:
        for library, path in SAMPLE.items():
            catalogue.load(library, path)
        catalogue.load("OWN", [book(1, r"=100  0\$aPen Name"), book(2, r"=100  1\$aReal, Writer")])
        catalogue.pen, catalogue.real = catalogue.links(library="OWN").values()
        catalogue.contributor = catalogue.token(library="OWN")
        admin = catalogue.admin
        merged = admin.post(f"/v1/authorities/{catalogue.real}/merge", json={"ids": [catalogue.pen], "why": "one"})
        catalogue.merge = checked(merged).json()["change"]["id"]
        checked(admin.post(f"/v1/proposals/{catalogue.get('/v1/proposals')['results'][0]['id']}/reject"))
        checked(admin.put("/v1/filing/overrides", json={"heading": "Real, Writer", "file_as": "Aardvark"}))
        checked(admin.patch("/v1/libraries/OWN", json={"name": "Renamed once"}))
        catalogue.settle()
        yield catalogue


@pytest.fixture(scope="package")
def backup(original, tmp_path_factory):
    path = tmp_path_factory.mktemp("backup") / "catalogue.backup.gz"
    original.run("backup", path)
    return path
